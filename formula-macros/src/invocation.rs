//! The macro's arguments: `#[allow(lint)] "text", name = value`, with or without the quotes.

use proc_macro::{Delimiter, Ident, Span, TokenStream, TokenTree};

use crate::compiler::wording::{list, nearest, quote};
use crate::compiler::{self, Level, Levels, Lint};
use crate::unquoted::Unquoted;

pub struct Invocation {
    /// `$crate`
    pub root: TokenTree,
    pub levels: Levels,
    pub source: Source,
    pub named: Vec<Named>,
}

pub enum Source {
    /// Captured names carry the literal's span, to be looked up where the user wrote them.
    Quoted(String, Span),
    Unquoted(Unquoted),
}

impl Source {
    pub fn text(&self) -> &str {
        match self {
            Self::Quoted(text, _) => text,
            Self::Unquoted(tokens) => &tokens.text,
        }
    }

    /// The first and the last token that hold `part` of the text.
    pub fn ends(&self, part: compiler::Span) -> [Span; 2] {
        match self {
            Self::Quoted(_, span) => [*span; 2],
            Self::Unquoted(tokens) => tokens.ends(part),
        }
    }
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

const NEEDS_TEXT: &str =
    "a formula is written out in the macro, as in `formula!(\"2*t\")` or `formula! { 2*t }`";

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
            return misuse(Span::call_site(), NEEDS_TEXT);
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
        let (source, arguments) = source(rest)?;
        Ok(Self {
            root: root.clone(),
            levels,
            source,
            named: named_arguments(arguments)?,
        })
    }
}

/// The formula that `tokens` start with, and the tokens after it.
fn source(tokens: &[TokenTree]) -> Result<(Source, &[TokenTree]), Misuse> {
    let Some((first, rest)) = tokens.split_first() else {
        return misuse(Span::call_site(), NEEDS_TEXT);
    };
    if let Some(quoted) = string_literal(first) {
        return Ok((quoted?, rest));
    }
    // Any other comma is the formula's own mistake, as in `3,14`.
    let ends_formula = |place: usize| match &tokens[place..] {
        [comma] => is_punct(comma, ','),
        [comma, argument @ ..] => is_punct(comma, ',') && name_and_value(argument).is_some(),
        [] => true,
    };
    let length = (0..tokens.len())
        .find(|&place| ends_formula(place))
        .unwrap_or(tokens.len());
    let (formula, rest) = tokens.split_at(length);
    let formula = match formula {
        [only] => &unwrapped(only.clone().into()),
        _ => formula,
    };
    match formula {
        [] => misuse(first.span(), NEEDS_TEXT),
        [TokenTree::Ident(name), bang, TokenTree::Group(_)] if is_punct(bang, '!') => {
            text_from_elsewhere(name.span())
        }
        _ => Ok((Source::Unquoted(Unquoted::new(formula)), rest)),
    }
}

/// `None` if `token` is no literal with quotes.
fn string_literal(token: &TokenTree) -> Option<Result<Source, Misuse>> {
    let [TokenTree::Literal(literal)] = &unwrapped(token.clone().into())[..] else {
        return None;
    };
    let written = literal.to_string();
    // Most formulas have no escapes, and need not pay for a parser.
    let plain = written
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    if let Some(text) = plain.filter(|text| !text.contains('\\')) {
        return Some(Ok(Source::Quoted(text.to_owned(), literal.span())));
    }
    written.contains('"').then(|| {
        match syn::parse::<syn::LitStr>(TokenTree::from(literal.clone()).into()) {
            Ok(parsed) if parsed.suffix().is_empty() => {
                Ok(Source::Quoted(parsed.value(), literal.span()))
            }
            _ => misuse(literal.span(), NEEDS_TEXT),
        }
    })
}

fn text_from_elsewhere<T>(span: Span) -> Result<T, Misuse> {
    let note = "note: it is compiled with your program, so its text cannot come from a variable or another macro";
    misuse(
        span,
        format!("{NEEDS_TEXT}\n{note}\nhelp: a Rust value goes in braces: `formula!(\"{{k}}*t\")`"),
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

/// The parts of `name = value`.
fn name_and_value(argument: &[TokenTree]) -> Option<(Ident, &[TokenTree])> {
    let [name, equals, value @ ..] = argument else {
        return None;
    };
    let is_assignment =
        is_punct(equals, '=') && value.first().is_some_and(|first| !is_punct(first, '='));
    match &unwrapped(name.clone().into())[..] {
        [TokenTree::Ident(name)] if is_assignment => Some((name.clone(), value)),
        _ => None,
    }
}

/// Splits at each comma but those between the angle brackets of `f::<A, B>()` or `<T as U<A, B>>::C`.
fn split_arguments(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    let (mut depth, mut previous) = (0_usize, None);
    tokens.split(move |token| {
        let symbol = match token {
            TokenTree::Punct(punct) => Some(punct.as_char()),
            _ => None,
        };
        match (std::mem::replace(&mut previous, symbol), symbol) {
            // After a value it compares or shifts.
            (None | Some('<' | '?'), Some('<')) if depth == 0 => {}
            (_, Some('<')) => depth += 1,
            (Some('-'), Some('>')) => {}
            (_, Some('>')) => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && symbol == Some(',')
    })
}

fn named_arguments(tokens: &[TokenTree]) -> Result<Vec<Named>, Misuse> {
    if let Some(first) = tokens.first().filter(|first| !is_punct(first, ',')) {
        return misuse(
            first.span(),
            "the formula's text is one literal, and only `, name = value` can follow it",
        );
    }
    let mut named: Vec<Named> = Vec::new();
    for argument in split_arguments(tokens).filter(|argument| !argument.is_empty()) {
        let Some((name, value)) = name_and_value(argument) else {
            let help =
                "help: write `formula!(\"{k}*t\", k = 2.0)`; a variable in scope needs only `{k}`";
            return misuse(
                argument[0].span(),
                format!("an argument of a formula needs a name and a value\n{help}"),
            );
        };
        let (span, name) = (name.span(), bare(&name));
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
