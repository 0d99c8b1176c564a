//! What is written after a number as a part of it: a power of ten, a percent sign or a unit.

use super::cursor::Cursor;
use super::token::{Operator, Precedence, Token, TokenKind};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::span::Span;
use crate::compiler::table::habits::{self, Unit};

/// Reads the number that comes next, whose value is `value`, if it has any of these after it.
pub(super) fn read(cursor: &mut Cursor<'_>, value: f64) -> Option<Diagnostic> {
    let (mistake, length) = power_of_ten(cursor)
        .or_else(|| percentage(cursor, value))
        .or_else(|| with_unit(cursor))?;
    cursor.next += length;
    Some(mistake)
}

/// The span of the next `length` tokens.
fn span_of(cursor: &Cursor<'_>, length: usize) -> Span {
    cursor.peek().span.to(cursor.ahead(length - 1).span)
}

fn operator(token: Option<Token>) -> Option<Operator> {
    match token?.kind {
        TokenKind::Operator(operator) => Some(operator),
        TokenKind::DoubleStar => Some(Operator::Power),
        _ => None,
    }
}

/// `6.67 x 10^-11`
fn power_of_ten(cursor: &Cursor<'_>) -> Option<(Diagnostic, usize)> {
    let before_power = match cursor.ahead(1) {
        next if cursor.is_word(next, "x10") => 2,
        next if cursor.is_word(next, "x") && cursor.ahead(2).kind == TokenKind::Number(10.0) => 3,
        _ => return None,
    };
    let (power, length) = cursor.whole_exponent(before_power)?;
    let mistake = Diagnostic::new(
        span_of(cursor, before_power + length),
        "a power of ten is written with `e`",
    );
    let number = format!("{}e{power}", cursor.written(cursor.peek()));
    Some((mistake.respell(&number), before_power + length))
}

/// `10%`, where no value follows that would make it a remainder.
fn percentage(cursor: &Cursor<'_>, value: f64) -> Option<(Diagnostic, usize)> {
    let ends_there = match cursor.ahead(2).kind {
        TokenKind::Operator(next) => next.precedence() != Precedence::Sum,
        next => matches!(
            next,
            TokenKind::End | TokenKind::Close(_) | TokenKind::Comma | TokenKind::Semicolon
        ),
    };
    if cursor.ahead(1).kind != TokenKind::Operator(Operator::Remainder) || !ends_there {
        return None;
    }
    // Moving the decimal point rounds once, where a division would round twice.
    let fraction: f64 = format!("{value}e-2").parse().ok()?;
    let mistake = Diagnostic::new(
        span_of(cursor, 2),
        "`%` gives a remainder, and is no percent sign",
    );
    let is_added = cursor.next > 1
        && operator(cursor.previous()).is_some_and(|before| before.precedence() == Precedence::Sum)
        && !matches!(
            cursor.tokens[cursor.next - 2].kind,
            TokenKind::Operator(_) | TokenKind::Open(_) | TokenKind::Comma
        )
        && operator(Some(cursor.ahead(2)))
            .is_none_or(|after| after.precedence() != Precedence::Product);
    let mistake = match operator(cursor.previous()) {
        // A calculator takes `t + 10%` for a tenth more than `t`.
        Some(sign) if is_added => {
            let sign = sign.symbol();
            mistake.ask([
                format!("{sign} {fraction}"),
                format!("*(1 {sign} {fraction})"),
            ])
        }
        _ => mistake.respell(&fraction.to_string()),
    };
    Some((mistake, 2))
}

/// The units after the next token with their powers, and the count of tokens up to their end.
fn units(cursor: &Cursor<'_>) -> (Vec<(Unit, i32)>, usize) {
    /// No unit is made of more, and the limit keeps the search short.
    const MOST_UNITS: usize = 6;
    let (mut units, mut length) = (Vec::new(), 1);
    while units.len() < MOST_UNITS {
        let (skipped, sign) = match operator(Some(cursor.ahead(length))) {
            Some(Operator::Divide) if length > 1 => (1, -1),
            Some(Operator::Times) if length > 1 => (1, 1),
            _ => (0, 1),
        };
        let name = cursor.written(cursor.ahead(length + skipped));
        let Some(unit) = habits::unit(name) else {
            break;
        };
        let (power, raised) = cursor
            .whole_exponent(length + skipped + 1)
            .unwrap_or((1, 0));
        units.push((unit, power.saturating_mul(sign)));
        length += skipped + 1 + raised;
    }
    (units, length)
}

/// `9.81 m/s^2` and `30°`
fn with_unit(cursor: &Cursor<'_>) -> Option<(Diagnostic, usize)> {
    if !matches!(cursor.ahead(1).kind, TokenKind::Name | TokenKind::Degree) {
        return None;
    }
    let (units, length) = units(cursor);
    let next = cursor.ahead(length);
    if units.is_empty() || next.kind.starts_operand() || next.kind == TokenKind::Dot {
        return None;
    }
    // In `2h/g` and `2 m g` these are no hours and grams.
    let names = || (1..length).map(|place| cursor.written(cursor.ahead(place)));
    let is_algebra = names().all(|name| name.chars().count() == 1)
        && names().any(|name| matches!(name, "g" | "h" | "C"));
    if is_algebra && units.len() > 1 {
        return None;
    }
    let number = cursor.written(cursor.peek());
    let mut in_si = number.to_owned();
    for (unit, power) in &units {
        in_si += &match (unit.factor, power) {
            (None, _) => continue,
            (Some(factor), 1) => format!("*{factor}"),
            (Some(factor), -1) if factor.parse::<f64>().is_ok() => format!("/{factor}"),
            (Some(factor), _) => format!("*pow({factor}, {power})"),
        };
    }
    let is_sign = |token: &&Token| {
        matches!(
            token.kind,
            TokenKind::Operator(Operator::Plus | Operator::Minus)
        )
    };
    let before_signs = cursor.tokens[..cursor.next]
        .iter()
        .rev()
        .find(|token| !is_sign(token));
    let (before, after) = (operator(before_signs.copied()), operator(Some(next)));
    let is_below = matches!(
        before,
        Some(Operator::Divide | Operator::Power | Operator::Remainder)
    );
    if in_si != number && (is_below || after == Some(Operator::Power)) {
        in_si = format!("({in_si})");
    }
    let mistake = Diagnostic::new(span_of(cursor, length), "a number has no unit after it")
        .note("units are SI, and angles are in radians");

    // One letter may as well be a variable: `2m`, `0.5 m*t`.
    let letter =
        Some(cursor.written(cursor.ahead(1))).filter(|name| name.len() == 1 && units.len() == 1);
    let in_product =
        is_below || after.is_some_and(|after| after.precedence() == Precedence::Product);
    let mistake = match letter {
        Some(name) if cursor.clings(1) || in_product || length > 2 || in_si != number => {
            let power = cursor.ahead(1).span.end..mistake.span.end;
            mistake.ask([in_si, format!("{number}*{{{name}}}{}", &cursor.text[power])])
        }
        // `2ft` may be twice a frequency times the time.
        _ if cursor.clings(1) && cursor.written(cursor.ahead(1)) == "ft" => {
            mistake.ask([in_si, format!("{number}*{{f}}*t")])
        }
        // `1/2 cm` is half a centimetre, and `t/2 ms` a ratio.
        _ if is_below
            && in_si != number
            && cursor.next > 1
            && matches!(cursor.tokens[cursor.next - 2].kind, TokenKind::Number(_)) =>
        {
            mistake.ask([in_si])
        }
        _ => mistake.respell(&in_si),
    };
    Some((mistake, length))
}
