//! Reading a number.

use super::lexer::{Lexer, plain};
use super::token::TokenKind;
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::span::Span;

const RUST_SUFFIXES: [&str; 6] = ["f64", "f32", "u32", "i32", "_f64", "_f32"];

impl Lexer<'_> {
    pub(super) fn number(&mut self) -> TokenKind {
        let start = self.position;
        self.digits();
        if self.at_decimal_point() {
            self.position += 1;
            self.digits();
        }
        self.position += exponent_length(self.rest());
        let span = Span::new(start, self.position);
        let written = span.of(self.text);
        let plainly: String = written.chars().filter(|&c| c != '_').map(plain).collect();
        let value: f64 = plainly.parse().unwrap_or(f64::NAN);

        if let Some(mistake) = self.malformed_tail(span) {
            self.mistakes.push(mistake);
        } else if written.contains('_') {
            let mistake = Diagnostic::new(span, "a number has no `_` between its digits");
            self.mistakes.push(mistake.respell(&plainly));
        } else if !value.is_finite() {
            let mistake = Diagnostic::new(span, format!("{} is too large", quote(written)));
            self.mistakes
                .push(mistake.note("the largest number is about 1.8e308"));
        } else {
            return TokenKind::Number(value);
        }
        TokenKind::Invalid
    }

    fn digits(&mut self) {
        loop {
            match self.rest().as_bytes() {
                [b'0'..=b'9', ..] | [b'_', b'0'..=b'9', ..] => self.position += 1,
                _ => return,
            }
        }
    }

    /// In `body[1.p.x` the dot starts a field, but in `1.e3` it belongs to the number.
    fn at_decimal_point(&self) -> bool {
        self.rest().strip_prefix('.').is_some_and(|after| {
            !after.starts_with(|c: char| c.is_ascii_alphabetic()) || exponent_length(after) > 0
        })
    }

    /// Takes what clings to the number at `number` and cannot be anything else.
    fn malformed_tail(&mut self, number: Span) -> Option<Diagnostic> {
        let rest = self.rest();
        let word = &rest[..rest
            .find(|c: char| !c.is_ascii_alphanumeric() && c != '_')
            .unwrap_or(rest.len())];
        if matches!(rest.as_bytes(), [b'.', b'0'..=b'9' | b'.', ..]) {
            self.position += rest
                .find(|c: char| !c.is_ascii_digit() && c != '.')
                .unwrap_or(rest.len());
            let span = Span::new(number.start, self.position);
            let mistake = Diagnostic::new(
                span,
                format!("{} is not a number", quote(span.of(self.text))),
            );
            return Some(
                mistake.note("a number has at most one decimal point, and none in its exponent"),
            );
        }
        if word.is_empty() {
            return None;
        }
        let tail = Span::new(number.end, number.end + word.len());
        let hexadecimal = word
            .strip_prefix('x')
            .filter(|_| number.of(self.text) == "0");
        // `2f` may be a product, but `2.0f` is C.
        let is_c_float = word.eq_ignore_ascii_case("f") && number.of(self.text).contains('.');
        let fortran_exponent = rest.strip_prefix(['d', 'D']).map_or(0, signed_digits);
        let mistake = if fortran_exponent > 0 {
            self.position += 1 + fortran_exponent;
            let (whole, power) = (
                Span::new(number.start, self.position),
                &rest[1..=fortran_exponent],
            );
            let mistake = Diagnostic::new(
                whole,
                format!("{} is not a number", quote(whole.of(self.text))),
            );
            return Some(mistake.ask([format!("{}e{power}", number.of(self.text))]));
        } else if is_c_float || RUST_SUFFIXES.contains(&word) {
            Diagnostic::new(tail, "a number takes no type suffix")
                .help("remove it")
                .remove(tail)
        } else if let Some(Ok(value)) = hexadecimal.map(|digits| u64::from_str_radix(digits, 16)) {
            Diagnostic::new(number.to(tail), "numbers are written in decimal")
                .respell(&value.to_string())
        } else if word.eq_ignore_ascii_case("e") && !rest[1..].trim_start().starts_with(['^', '*'])
        {
            let sign = usize::from(matches!(rest[1..].trim_end(), "+" | "-"));
            self.position += sign;
            Diagnostic::new(
                Span::new(number.start, tail.end + sign),
                "this number's exponent has no digits",
            )
            .help("write the power of ten right after the `e`, as in `1.5e-3`")
        } else {
            return None;
        };
        self.position += word.len();
        Some(mistake)
    }
}

/// The bytes that an exponent such as `e-22` takes at the start of `text`, or 0.
fn exponent_length(text: &str) -> usize {
    match text.strip_prefix(['e', 'E']).map_or(0, signed_digits) {
        0 => 0,
        length => 1 + length,
    }
}

/// The bytes that digits, with any sign before them, take at the start of `text`, or 0.
fn signed_digits(text: &str) -> usize {
    let digits = text
        .strip_prefix(|c| matches!(plain(c), '+' | '-'))
        .unwrap_or(text);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.len() < digits.len() {
        text.len() - rest.len()
    } else {
        0
    }
}
