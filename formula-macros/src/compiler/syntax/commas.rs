//! Telling a decimal comma, as in `3,14`, from one between arguments, as in `length(3,14)`.

use super::cursor::Cursor;
use super::token::{Token, TokenKind};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::table;

/// Whether the token at `index` is a comma between a whole number and more digits.
pub(super) fn is_comma_in_number(cursor: &Cursor<'_>, index: usize) -> bool {
    let [whole, comma, fraction, ..] = cursor.tokens[index.saturating_sub(1)..] else {
        return false;
    };
    let is_number = |token: Token| matches!(token.kind, TokenKind::Number(_));
    comma.kind == TokenKind::Comma
        && is_number(whole)
        && is_number(fraction)
        && whole.span.end + 1 == fraction.span.start
        && cursor
            .written(whole)
            .bytes()
            .all(|byte| byte.is_ascii_digit())
        && (!cursor.written(fraction).contains('.')
            || cursor.written(fraction).find('.') == Some(3))
}

/// Whether the arguments of `name`, whose opener comes next, only fit it with decimal commas.
pub(super) fn call_has_decimal_commas(cursor: &Cursor<'_>, name: &str) -> bool {
    if cursor.ahead(2).kind == TokenKind::Close(super::Bracket::Square) {
        return false;
    }
    let (mut in_numbers, mut others, mut spaced) = (0, 0, false);
    for (index, kind) in cursor.siblings(cursor.next + 1) {
        match kind {
            TokenKind::Semicolon => return semicolon_call_has_decimal_commas(cursor, name),
            TokenKind::Comma if is_comma_in_number(cursor, index) => in_numbers += 1,
            TokenKind::Comma => {
                others += 1;
                spaced |= cursor.tokens[index].span.end < cursor.tokens[index + 1].span.start;
            }
            _ => {}
        }
    }
    let as_written = in_numbers + others + 1;
    in_numbers > 0
        && (others == 0 || spaced)
        && table::takes_count(name, others + 1)
        && !table::takes_count(name, as_written)
        && table::habits::rewrite(name, as_written).is_none()
}

/// Those who write `max(1,5; 2)` mean decimal commas, unless the count says otherwise.
fn semicolon_call_has_decimal_commas(cursor: &Cursor<'_>, name: &str) -> bool {
    let separators = cursor
        .siblings(cursor.next + 1)
        .filter(|(_, kind)| matches!(kind, TokenKind::Comma | TokenKind::Semicolon));
    !table::takes_count(name, separators.count() + 1)
}

/// Reads a number with commas in it.
pub(super) fn decimal_comma(cursor: &mut Cursor<'_>) -> Diagnostic {
    let mut span = cursor.advance().span;
    let mut commas = 0;
    while is_comma_in_number(cursor, cursor.next) {
        cursor.advance();
        span = span.to(cursor.advance().span);
        commas += 1;
    }
    let written = span.of(cursor.text);
    let in_thousands = !written.starts_with('0')
        && written.split(',').skip(1).all(|part| {
            part.split('.')
                .next()
                .is_some_and(|digits| digits.len() == 3)
        });
    let joined = written.replace(',', "");
    let decimal = Diagnostic::new(span, "a number has a decimal point, not a comma");
    match (commas == 1 && !written.contains('.'), in_thousands) {
        (true, true) => decimal
            .note(format!("if the comma marks thousands, write `{joined}`"))
            .respell(&written.replace(',', ".")),
        (true, false) => decimal.respell(&written.replace(',', ".")),
        (false, true) => {
            Diagnostic::new(span, "a number has no commas between its thousands").respell(&joined)
        }
        (false, false) => Diagnostic::new(span, "commas only separate the arguments of a function"),
    }
}
