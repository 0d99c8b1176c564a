//! What other languages put around a value: keywords, labels and a spreadsheet's `=`.

use super::cursor::Cursor;
use super::token::{Operator, TokenKind};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::span::Span;

/// `if c then a else b` and its kin have too little in common with a formula to read on.
pub(super) fn keywords(cursor: &Cursor<'_>) -> Option<Diagnostic> {
    let text = cursor.text;
    let find = |word| {
        let found = cursor
            .tokens
            .iter()
            .find(|&&token| cursor.is_word(token, word));
        found.map(|token| token.span)
    };
    let (then, otherwise) = (find("then"), find("else"));
    let keyword = then.or(otherwise)?;
    let mut mistake = Diagnostic::new(
        keyword,
        format!("a formula has no {}", quote(keyword.of(text))),
    )
    .help("a choice is written `if(condition, a, b)`");
    if let (Some(then), Some(otherwise)) = (then, otherwise)
        && cursor.is_word(cursor.peek(), "if")
        && then < otherwise
    {
        let condition = cursor.peek().span.until(then).of(text).trim();
        let (a, b) = (
            then.until(otherwise).of(text).trim(),
            text[otherwise.end..].trim(),
        );
        mistake = mistake.replace(
            Span::new(0, text.len()),
            format!("if({condition}, {a}, {b})"),
        );
    }
    Some(mistake)
}

/// Passes over a spreadsheet's `=`, or a label such as `Fy:`.
pub(super) fn skip_preamble(cursor: &mut Cursor<'_>) -> Option<Diagnostic> {
    let (length, message) = match (cursor.peek().kind, cursor.ahead(1).kind) {
        (TokenKind::Operator(Operator::Equal), _) => (1, "a formula does not start with `=`"),
        (TokenKind::Name, TokenKind::Colon) => (2, "a formula does not start with a label"),
        _ => return None,
    };
    let span = cursor.peek().span.to(cursor.ahead(length - 1).span);
    cursor.next = length;
    Some(
        Diagnostic::new(span, message)
            .help("remove it")
            .remove(span),
    )
}
