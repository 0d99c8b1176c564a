//! Joins what the compiler wrote to the user's own tokens.

use proc_macro::{Delimiter, Ident, Span, TokenStream, TokenTree};

use crate::compiler::{self, Location, Program, Request};
use crate::invocation::{Invocation, Named};
use crate::tokens::{error, group, punct, rust, rust_at, segment, warning};

pub fn expand(invocation: &Invocation) -> TokenStream {
    let &Invocation {
        ref text,
        levels,
        span,
        ..
    } = invocation;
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
            text,
            levels,
            named: &named,
        },
        &location,
    );

    let mut errors: Vec<TokenStream> = outcome
        .errors
        .iter()
        .map(|message| error(message, span))
        .collect();
    let mut block: TokenStream = outcome
        .warnings
        .iter()
        .map(|(lint, message)| warning(lint.name(), message, span))
        .collect();
    if let Some(program) = &outcome.program {
        errors.extend(
            invocation
                .named
                .iter()
                .filter_map(|argument| unused(argument, program)),
        );
        if errors.is_empty() {
            block.extend([construction(invocation, program)]);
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
        .then(|| error(&message, *span))
}

/// `$crate::__private::constructor((conversion(&capture), ..), arguments)`
fn construction(invocation: &Invocation, program: &Program) -> TokenStream {
    let here = Span::call_site();
    let runtime = || {
        [invocation.root.clone()]
            .into_iter()
            .chain(segment("__private", here))
    };
    let mut code: Vec<TokenTree> = Vec::new();
    // Each named argument is evaluated once, in the order given.
    for (place, argument) in invocation.named.iter().enumerate() {
        code.extend(rust(&format!("let __argument{place} = &")));
        code.extend([
            group(Delimiter::Parenthesis, argument.value.clone()),
            punct(';'),
        ]);
    }

    let mut captures: Vec<TokenTree> = Vec::new();
    for capture in &program.captures {
        captures.extend(runtime().chain(segment(&capture.conversion, here)));
        captures.extend([
            group(
                Delimiter::Parenthesis,
                reference_to(&capture.name, invocation),
            ),
            punct(','),
        ]);
    }
    let mut arguments: TokenStream = [
        group(Delimiter::Parenthesis, captures.into_iter().collect()),
        punct(','),
    ]
    .into_iter()
    .collect();
    arguments.extend([rust(&program.arguments)]);

    if program.names_runtime {
        code.extend(
            rust("use")
                .into_iter()
                .chain(runtime())
                .chain(rust("as __rt;")),
        );
    }
    code.extend(runtime().chain(segment(program.constructor, here)));
    code.push(group(Delimiter::Parenthesis, arguments));
    code.into_iter().collect()
}

/// A value of the wrong type is reported at the span of these tokens.
fn reference_to(name: &str, invocation: &Invocation) -> TokenStream {
    let span = invocation.span;
    if let Some(place) = invocation
        .named
        .iter()
        .position(|argument| argument.name == name)
    {
        let span = Span::call_site().located_at(invocation.named[place].span);
        return TokenTree::from(Ident::new(&format!("__argument{place}"), span)).into();
    }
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
