//! Telling a decimal comma, as in `3,14`, from one between arguments, as in `length(3,14)`.

use super::parser::{Parsed, Parser};
use super::token::{Token, TokenKind};
use super::tree::NodeKind;
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::table;

impl Parser<'_> {
    /// Whether the token at `index` is a comma between a whole number and more digits.
    fn is_comma_in_number(&self, index: usize) -> bool {
        let [whole, comma, fraction, ..] = self.tokens[index.saturating_sub(1)..] else {
            return false;
        };
        let is_number = |token: Token| matches!(token.kind, TokenKind::Number(_));
        comma.kind == TokenKind::Comma
            && is_number(whole)
            && is_number(fraction)
            && whole.span.end + 1 == fraction.span.start
            && self
                .written(whole)
                .bytes()
                .all(|byte| byte.is_ascii_digit())
            && (!self.written(fraction).contains('.')
                || self.written(fraction).find('.') == Some(3))
    }

    pub(super) fn at_decimal_comma(&self) -> bool {
        self.is_comma_in_number(self.next + 1)
            && self.groups.last().is_none_or(|group| group.decimal_commas)
    }

    /// Whether the arguments of `name`, whose opener comes next, only fit it with decimal commas.
    pub(super) fn call_has_decimal_commas(&self, name: &str) -> bool {
        if self.ahead(2).kind == TokenKind::Close(super::Bracket::Square) {
            return false;
        }
        let (mut in_numbers, mut others, mut spaced) = (0, 0, false);
        for (index, kind) in self.siblings(self.next + 1) {
            match kind {
                TokenKind::Semicolon => return self.semicolon_call_has_decimal_commas(name),
                TokenKind::Comma if self.is_comma_in_number(index) => in_numbers += 1,
                TokenKind::Comma => {
                    others += 1;
                    spaced |= self.tokens[index].span.end < self.tokens[index + 1].span.start;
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
    fn semicolon_call_has_decimal_commas(&self, name: &str) -> bool {
        let separators = self
            .siblings(self.next + 1)
            .filter(|(_, kind)| matches!(kind, TokenKind::Comma | TokenKind::Semicolon));
        !table::takes_count(name, separators.count() + 1)
    }

    pub(super) fn decimal_comma(&mut self) -> Parsed {
        let mut span = self.advance().span;
        let mut commas = 0;
        while self.is_comma_in_number(self.next) {
            self.advance();
            span = span.to(self.advance().span);
            commas += 1;
        }
        let written = span.of(self.text);
        let in_thousands = !written.starts_with('0')
            && written.split(',').skip(1).all(|part| {
                part.split('.')
                    .next()
                    .is_some_and(|digits| digits.len() == 3)
            });
        let joined = written.replace(',', "");
        let decimal = Diagnostic::new(span, "a number has a decimal point, not a comma");
        self.report(
            match (commas == 1 && !written.contains('.'), in_thousands) {
                (true, true) => decimal
                    .note(format!("if the comma marks thousands, write `{joined}`"))
                    .respell(&written.replace(',', ".")),
                (true, false) => decimal.respell(&written.replace(',', ".")),
                (false, true) => {
                    Diagnostic::new(span, "a number has no commas between its thousands")
                        .respell(&joined)
                }
                (false, false) => {
                    Diagnostic::new(span, "commas only separate the arguments of a function")
                }
            },
        )?;
        Ok(self.tree.push(NodeKind::Invalid, span))
    }
}
