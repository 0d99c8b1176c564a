//! The macro's arguments: `#[allow(lint)] "text", name = value`.

use proc_macro::{Delimiter, Ident, Span, TokenStream, TokenTree};

use crate::compiler::wording::{list, nearest, quote};
use crate::compiler::{Level, Levels, Lint};

pub struct Invocation {
    /// `$crate`
    pub root: TokenTree,
    pub levels: Levels,
    pub text: String,
    /// That of the literal. Captured names carry it, to be looked up where the user wrote them.
    pub span: Span,
    pub named: Vec<Named>,
}

pub struct Named {
    /// Without any `r#`.
    pub name: String,
    pub span: Span,
    pub value: TokenStream,
}

/// A mistake outside the formula's text.
pub struct Misuse {
    pub span: Span,
    pub message: String,
}

fn misuse<T>(span: Span, message: impl Into<String>) -> Result<T, Misuse> {
    Err(Misuse {
        span,
        message: message.into(),
    })
}

const NEEDS_LITERAL: &str = "a formula is a string literal, as in `formula!(\"2*t\")`";

fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if *punct == symbol)
}

/// Looks inside the invisible brackets that `macro_rules!` puts around what it has matched.
fn unwrapped(tokens: TokenStream) -> Vec<TokenTree> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    match &tokens[..] {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
            unwrapped(group.stream())
        }
        _ => tokens,
    }
}

impl Invocation {
    pub fn parse(input: TokenStream) -> Result<Self, Misuse> {
        let tokens: Vec<TokenTree> = input.into_iter().collect();
        let Some((root, mut rest)) = tokens.split_first() else {
            return misuse(Span::call_site(), NEEDS_LITERAL);
        };
        let mut levels = Levels::default();
        while let [hash, TokenTree::Group(attribute), after @ ..] = rest
            && is_punct(hash, '#')
        {
            set_levels(
                &mut levels,
                &unwrapped(attribute.stream()),
                attribute.span(),
            )?;
            rest = after;
        }
        let Some((literal, rest)) = rest.split_first() else {
            return misuse(Span::call_site(), NEEDS_LITERAL);
        };
        let (text, span) = string_literal(literal)?;
        Ok(Self {
            root: root.clone(),
            levels,
            text,
            span,
            named: named_arguments(rest)?,
        })
    }
}

fn string_literal(token: &TokenTree) -> Result<(String, Span), Misuse> {
    if let [TokenTree::Literal(literal)] = &unwrapped(token.clone().into())[..] {
        let written = literal.to_string();
        // Most formulas have no escapes, and need not pay for a parser.
        let plain = written
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        if let Some(text) = plain.filter(|text| !text.contains('\\')) {
            return Ok((text.to_owned(), literal.span()));
        }
        if let Ok(parsed) = syn::parse::<syn::LitStr>(TokenTree::from(literal.clone()).into())
            && parsed.suffix().is_empty()
        {
            return Ok((parsed.value(), literal.span()));
        }
    }
    let note = "note: it is compiled with your program, so its text cannot come from a variable or another macro";
    misuse(
        token.span(),
        format!(
            "{NEEDS_LITERAL}\n{note}\nhelp: a Rust value goes in braces: `formula!(\"{{k}}*t\")`"
        ),
    )
}

fn set_levels(levels: &mut Levels, attribute: &[TokenTree], span: Span) -> Result<(), Misuse> {
    const FORMS: &str =
        "a formula takes only `#[allow(lint)]`, `#[warn(lint)]` and `#[deny(lint)]`";
    let [TokenTree::Ident(level), TokenTree::Group(lints)] = attribute else {
        return misuse(attribute.first().map_or(span, TokenTree::span), FORMS);
    };
    let level = match level.to_string().as_str() {
        "allow" => Level::Allow,
        "warn" => Level::Warn,
        "deny" | "forbid" => Level::Deny,
        _ => return misuse(level.span(), FORMS),
    };
    for token in lints
        .stream()
        .into_iter()
        .filter(|token| !is_punct(token, ','))
    {
        let name = token.to_string();
        let Some(&lint) = Lint::ALL.iter().find(|lint| lint.name() == name) else {
            let names = Lint::ALL.map(Lint::name);
            let help = match nearest(&name, names).first() {
                Some(similar) => format!("help: did you mean `{similar}`?"),
                None => format!("note: the lints are {}", list(names.map(quote), "and")),
            };
            return misuse(
                token.span(),
                format!("unknown formula lint {}\n{help}", quote(&name)),
            );
        };
        levels.set(lint, level);
    }
    Ok(())
}

/// `formula!` has matched each value as an expression, so a comma here separates two arguments.
fn named_arguments(tokens: &[TokenTree]) -> Result<Vec<Named>, Misuse> {
    if let Some(first) = tokens.first().filter(|first| !is_punct(first, ',')) {
        return misuse(
            first.span(),
            "the formula's text is one literal, and only `, name = value` can follow it",
        );
    }
    let mut named: Vec<Named> = Vec::new();
    for argument in tokens
        .split(|token| is_punct(token, ','))
        .filter(|argument| !argument.is_empty())
    {
        let (name, value) = match argument {
            [TokenTree::Ident(name), equals, value @ ..]
                if is_punct(equals, '=') && !value.is_empty() =>
            {
                (name, value)
            }
            _ => {
                let help = "help: write `formula!(\"{k}*t\", k = 2.0)`; a variable in scope needs only `{k}`";
                return misuse(
                    argument[0].span(),
                    format!("an argument of a formula needs a name and a value\n{help}"),
                );
            }
        };
        let (span, name) = (name.span(), bare(name));
        if named.iter().any(|earlier| earlier.name == name) {
            return misuse(span, format!("the argument `{name}` is given twice"));
        }
        named.push(Named {
            name,
            span,
            value: value.iter().cloned().collect(),
        });
    }
    Ok(named)
}

fn bare(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").to_owned()
}
