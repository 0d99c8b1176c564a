//! Building tokens, and the two ways in which a macro can speak to its user.

use proc_macro::{Delimiter, Group, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

/// Reads Rust that this crate wrote.
pub fn rust(code: &str) -> TokenStream {
    code.parse().expect("generated code has balanced brackets")
}

/// The same, as if the user had written it at `span`.
pub fn rust_at(code: &str, span: Span) -> TokenStream {
    respan(rust(code), span)
}

fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let moved = tokens.into_iter().map(|mut token| {
        if let TokenTree::Group(inner) = &token {
            token = group(inner.delimiter(), respan(inner.stream(), span));
        }
        token.set_span(span);
        token
    });
    moved.collect()
}

pub fn group(delimiter: Delimiter, inside: TokenStream) -> TokenTree {
    Group::new(delimiter, inside).into()
}

pub fn punct(symbol: char) -> TokenTree {
    Punct::new(symbol, Spacing::Alone).into()
}

/// As an expression its type is unknown, so that no second error follows from it. rustc underlines
/// the whole call, which runs from `first` to `last`.
pub fn error(message: &str, [first, last]: [Span; 2]) -> TokenStream {
    let mut call = rust_at("::core::compile_error!", first);
    call.extend(rust_at(&format!("({})", Literal::string(message)), last));
    call
}

/// On stable Rust, the only warning that a macro can cause is for the use of something deprecated.
/// A macro serves best, since rustc prints its name without a path.
pub fn warning(lint: &str, message: &str, span: Span) -> TokenStream {
    let note = Literal::string(message);
    rust_at(
        &format!("{{ #[deprecated = {note}] macro_rules! {lint} {{ () => {{}} }} {lint}!(); }}"),
        span,
    )
}

/// The same for a run of tokens. rustc underlines the macro's path, so that takes two names to run
/// from `first` to `last`.
pub fn warning_across(lint: &str, message: &str, [first, last]: [Span; 2]) -> TokenStream {
    let note = Literal::string(message);
    let mut block = rust(&format!(
        "mod formula {{ #[deprecated = {note}] macro_rules! {lint} {{ () => {{}} }} #[allow(deprecated)] pub(super) use {lint}; }}"
    ));
    block.extend([
        rust_at("formula::", first),
        rust_at(&format!("{lint}!();"), last),
    ]);
    group(Delimiter::Brace, block).into()
}
