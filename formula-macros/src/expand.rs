//! Joins what the compiler wrote to the user's own tokens.

use std::sync::LazyLock;

use proc_macro::{Delimiter, Ident, Span, TokenStream, TokenTree};

use crate::compiler::{self, Location, Program, Request, Stored};
use crate::invocation::{Invocation, Named, Source};
use crate::tokens::{error, group, punct, rust, rust_at, warning, warning_across};

/// Clippy would judge a formula by Rust's idioms, in code that the user cannot see. Only Clippy is
/// told not to, because the attribute would slow every `cargo check` of a formula by a tenth.
static ITEM_ATTRIBUTE: LazyLock<&str> = LazyLock::new(|| {
    let compiler = std::env::current_exe().unwrap_or_default();
    match compiler.file_stem().is_some_and(|name| name == "rustc") {
        true => "",
        false => "#[allow(clippy::all,clippy::pedantic,clippy::nursery)]",
    }
});

pub fn expand(invocation: &Invocation) -> TokenStream {
    let source = &invocation.source;
    let is_quoted = matches!(source, Source::Quoted(..));
    let [span, _] = source.ends(compiler::Span::at(0));
    let named: Vec<String> = invocation
        .named
        .iter()
        .map(|argument| argument.name.clone())
        .collect();
    let location = Location {
        file: span.file(),
        line: span.line(),
        column: span.column(),
    };
    let outcome = compiler::compile(
        Request {
            text: source.text(),
            is_quoted,
            levels: invocation.levels,
            named: &named,
        },
        &location,
    );

    let mut errors: Vec<TokenStream> = outcome
        .errors
        .iter()
        .map(|message| error(&message.text, source.ends(message.span)))
        .collect();
    let mut block: TokenStream = outcome
        .warnings
        .iter()
        .map(|(lint, message)| match source {
            Source::Quoted(_, span) => warning(lint.name(), &message.text, *span),
            Source::Unquoted(_) => {
                warning_across(lint.name(), &message.text, source.ends(message.span))
            }
        })
        .collect();
    if let Some(program) = &outcome.program {
        errors.extend(
            invocation
                .named
                .iter()
                .filter_map(|argument| unused(argument, program)),
        );
        if errors.is_empty() {
            block.extend(further_mentions(invocation, program));
            block.extend(construction(invocation, program));
        }
    }
    for (place, error) in errors.into_iter().enumerate() {
        block.extend((place > 0).then(|| punct(';')).into_iter().chain(error));
    }
    group(Delimiter::Brace, block).into()
}

fn unused(Named { name, span, .. }: &Named, program: &Program) -> Option<TokenStream> {
    let message = format!(
        "the formula never uses the argument `{name}`\nhelp: write `{{{name}}}` in it, or remove the argument"
    );
    program
        .captures
        .iter()
        .all(|capture| capture.name != *name)
        .then(|| error(&message, [*span; 2]))
}

/// `use $crate::__private as __rt; items; __rt::formula((__rt::Trait::convert(&capture), ..), __Formula)`
///
/// Each step here is a call into rustc, so the pieces are few and large.
fn construction(invocation: &Invocation, program: &Program) -> Vec<TokenStream> {
    let Program { captures, items } = program;
    let items: String = items
        .iter()
        .flat_map(|item| [*ITEM_ATTRIBUTE, item])
        .collect();
    let import = [
        Ident::new("use", Span::call_site()).into(),
        invocation.root.clone(),
    ];
    let mut code = vec![import.into_iter().collect()];
    if captures.is_empty() {
        code.push(rust(&format!(
            "::__private as __rt;{items}__rt::formula((),__Formula)"
        )));
        return code;
    }
    code.push(rust(&format!("::__private as __rt;{items}")));
    // Each named argument is evaluated once, in the order given.
    for (place, argument) in invocation.named.iter().enumerate() {
        code.push(rust(&format!("let __argument{place} = &")));
        code.push(
            [
                group(Delimiter::Parenthesis, argument.value.clone()),
                punct(';'),
            ]
            .into_iter()
            .collect(),
        );
    }
    let converted = captures.iter().map(|capture| {
        let reference = group(Delimiter::Parenthesis, reference_to(capture, invocation));
        let conversion = rust(&format!("__rt::{}", capture.conversion));
        [conversion, reference.into()].into_iter().collect()
    });
    let nested = compiler::nest(
        &converted.collect::<Vec<TokenStream>>(),
        &|first, second| {
            let pair = [first, punct(',').into(), second];
            group(Delimiter::Parenthesis, pair.into_iter().collect()).into()
        },
    );
    let arguments = nested.into_iter().chain([rust(",__Formula")]).collect();
    code.extend([
        rust("__rt::formula"),
        group(Delimiter::Parenthesis, arguments).into(),
    ]);
    code
}

/// A value of the wrong type is reported at the span of these tokens.
fn reference_to(Stored { name, span, .. }: &Stored, invocation: &Invocation) -> TokenStream {
    if let Some(place) = invocation
        .named
        .iter()
        .position(|argument| argument.name == *name)
    {
        let span = Span::call_site().located_at(invocation.named[place].span);
        return TokenTree::from(Ident::new(&format!("__argument{place}"), span)).into();
    }
    let [name_span, _] = invocation.source.ends(compiler::Span::at(span.start + 1));
    borrowed(name, name_span)
}

/// A variable is stored once, however often it is written. Renaming it must find the others too.
fn further_mentions(invocation: &Invocation, program: &Program) -> TokenStream {
    let Source::Unquoted(tokens) = &invocation.source else {
        return TokenStream::new();
    };
    let further = tokens.captures().filter(|&(name, place, _)| {
        program.captures.iter().all(|stored| stored.span != place)
            && invocation
                .named
                .iter()
                .all(|argument| argument.name != name)
    });
    further
        .flat_map(|(name, _, span)| [rust("let _ ="), borrowed(name, span), punct(';').into()])
        .collect()
}

fn borrowed(name: &str, span: Span) -> TokenStream {
    // Raw, since the name may be a keyword in the user's edition.
    let variable = if name == "self" {
        Ident::new(name, span)
    } else {
        Ident::new_raw(name, span)
    };
    rust_at("&", span)
        .into_iter()
        .chain([variable.into()])
        .collect()
}
