//! Telling a decimal comma, as in `3,14`, from one between arguments, as in `length(3,14)`.

use super::cursor::Cursor;
use super::token::{Bracket, Token, TokenKind};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::table::{self, habits};

/// What a comma between two digits is, inside one pair of brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Commas {
    Separate,
    InNumbers,
    /// `max(1,5, t)` and `(t + 1,5)` make sense both ways.
    Either,
}

/// Whether the token at `index` is a comma between a whole number and more digits.
fn is_comma_in_number(cursor: &Cursor<'_>, index: usize) -> bool {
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

/// What the commas are among the arguments of `name`, whose opener comes next.
pub(super) fn in_call(cursor: &Cursor<'_>, name: &str) -> Commas {
    let (mut in_numbers, mut others, mut semicolons, mut spaced) = (0, 0, 0, false);
    for (index, kind) in cursor.siblings(cursor.next + 1) {
        match kind {
            TokenKind::Semicolon => semicolons += 1,
            TokenKind::Comma if is_comma_in_number(cursor, index) => in_numbers += 1,
            TokenKind::Comma => {
                others += 1;
                spaced |= cursor.tokens[index].span.end < cursor.tokens[index + 1].span.start;
            }
            _ => {}
        }
    }
    let as_written = in_numbers + others + semicolons + 1;
    let is_square = cursor.peek().kind == TokenKind::Open(Bracket::Square);
    if in_numbers == 0 || is_square || table::takes_count(name, as_written) {
        return Commas::Separate;
    }
    let fits_without =
        table::takes_count(name, others + 1) || habits::takes_count(name, others + 1);
    match habits::takes_count(name, as_written) {
        // Those who write `max(1,5; 2)` mean decimal commas.
        _ if semicolons > 0 => Commas::InNumbers,
        true if spaced && fits_without => Commas::Either,
        false if (others == 0 || spaced) && fits_without => Commas::InNumbers,
        _ => Commas::Separate,
    }
}

/// Reads a number with commas in it, if one comes next.
pub(super) fn number_with_commas(cursor: &mut Cursor<'_>, commas: Commas) -> Option<Diagnostic> {
    if commas == Commas::Separate || !is_comma_in_number(cursor, cursor.next + 1) {
        return None;
    }
    let follows_opener = cursor
        .previous()
        .is_some_and(|token| matches!(token.kind, TokenKind::Open(_)));
    let mut span = cursor.advance().span;
    while is_comma_in_number(cursor, cursor.next) {
        cursor.advance();
        span = span.to(cursor.advance().span);
    }
    let written = span.of(cursor.text);
    let parts: Vec<&str> = written.split(',').collect();
    let is_thousand = |part: &&str| {
        part.split('.')
            .next()
            .is_some_and(|digits| digits.len() == 3)
    };
    let in_thousands =
        !written.starts_with('0') && parts[0].len() <= 3 && parts[1..].iter().all(is_thousand);
    // Nobody writes three zeros after a decimal comma.
    let is_decimal =
        parts.len() == 2 && !written.contains('.') && !(in_thousands && parts[1] == "000");

    let mistake = Diagnostic::new(span, "a number holds no comma");
    let mut readings = Vec::new();
    readings.extend(in_thousands.then(|| parts.concat()));
    readings.extend(is_decimal.then(|| parts.join(".")));
    let fills_brackets = follows_opener && matches!(cursor.peek().kind, TokenKind::Close(_));
    let may_be_list = (commas == Commas::Either || fills_brackets) && parts[1] != "000";
    Some(match &readings[..] {
        [] => Diagnostic::new(span, "commas only separate the arguments of a function"),
        _ if may_be_list => mistake
            .note("two values are written `a, b`, and a vector `vector(x, y)`")
            .ask(readings),
        [only] => mistake.respell(only),
        _ => mistake
            .note("a comma can mark thousands, or decimals")
            .ask(readings),
    })
}
