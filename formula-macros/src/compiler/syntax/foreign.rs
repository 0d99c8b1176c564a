//! Symbols that are not the language's, and how it spells what they mean.

use super::lexer::{Lexer, is_rust_name};
use super::token::{Operator, TokenKind};
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::diagnostic::{Diagnostic, Turn};
use crate::compiler::span::Span;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
const SUPERSCRIPTS_PLAINLY: &str = "0123456789-+";

/// `⁻²` as `-2`.
pub(super) fn lowered(raised: &str) -> String {
    let lower = |raised| {
        SUPERSCRIPTS_PLAINLY
            .chars()
            .nth(SUPERSCRIPTS.chars().position(|c| c == raised)?)
    };
    raised.chars().filter_map(lower).collect()
}

impl Lexer<'_> {
    fn since(&self, start: usize) -> Span {
        Span::new(start, self.position)
    }

    fn not_an_operator(&self, start: usize) -> Diagnostic {
        let span = self.since(start);
        Diagnostic::new(
            span,
            format!(
                "{} is not an operator in a formula",
                quote(span.of(self.text))
            ),
        )
    }

    pub(super) fn misspelled(&mut self, start: usize, operator: Operator) -> Operator {
        // Until `k == 1` has become `{k} == 1`, one `=` would make it look like an assignment.
        let turn = if operator == Operator::Equal {
            Turn::Last
        } else {
            Turn::Syntax
        };
        self.mistakes.push(
            self.not_an_operator(start)
                .respell(operator.symbol())
                .in_turn(turn),
        );
        operator
    }

    pub(super) fn doubtful(
        &mut self,
        start: usize,
        operator: Operator,
        readings: &[&str],
    ) -> Operator {
        self.mistakes
            .push(self.not_an_operator(start).ask(readings));
        operator
    }

    pub(super) fn foreign_symbol(&mut self, letter: char, start: usize) -> Option<TokenKind> {
        match letter {
            '&' => {
                self.position += usize::from(self.rest().starts_with('&'));
                return Some(TokenKind::Ampersand);
            }
            '!' | '~' | '¬' => return Some(TokenKind::Not),
            '?' => return Some(TokenKind::Question),
            ':' => return Some(TokenKind::Colon),
            ';' => return Some(TokenKind::Semicolon),
            '#' if self.rest().starts_with(' ') => return self.comment(start),
            '°' => return Some(TokenKind::Degree),
            _ if SUPERSCRIPTS.contains(letter) => {
                let after = self.rest().trim_start_matches(|c| SUPERSCRIPTS.contains(c));
                self.position = self.text.len() - after.len();
                return Some(TokenKind::Superscript);
            }
            _ => {}
        }
        let span = self.since(start);
        let shown = match letter.escape_debug().len() {
            _ if letter == '`' => "a backtick".to_owned(),
            ..=2 if !letter.is_control() => format!("`{letter}`"),
            _ => format!("the character U+{:04X}", u32::from(letter)),
        };
        let mistake = Diagnostic::new(span, format!("{shown} has no meaning in a formula"));
        let (mistake, kind) = match letter {
            '∞' => (mistake.respell("(1/0)"), Some(TokenKind::Invalid)),
            // In `1½` it is added.
            '½' if self.text[..start]
                .trim_end()
                .ends_with(|c: char| c.is_ascii_digit()) =>
            {
                (mistake, None)
            }
            '½' => (mistake.respell("(1/2)"), Some(TokenKind::Number(0.5))),
            '—' => (
                mistake.respell("-"),
                Some(TokenKind::Operator(Operator::Minus)),
            ),
            // MATLAB's `a\b` is `b/a`.
            '\\' => (mistake.ask(["/"]), Some(TokenKind::Invalid)),
            '$' | '@' => (self.sigil(mistake), Some(TokenKind::Invalid)),
            '\'' | '’' | '′' => (
                mistake.note("a formula takes no derivatives: a body has `v` and `a`"),
                None,
            ),
            '}' | '#' | '"' | '`' | '‘' | '“' | '”' => (mistake, None),
            // Full-width forms lie at a fixed distance from their ASCII twins.
            '！'..='～' => {
                let twin = char::from_u32(u32::from(letter) - 0xfee0).unwrap_or(letter);
                (mistake.respell(&twin.to_string()), Some(TokenKind::Invalid))
            }
            _ => (mistake, Some(TokenKind::Invalid)),
        };
        self.mistakes.push(mistake);
        kind
    }

    /// The span of the letters, digits and `also` that come next.
    fn next_word(&self, also: &[char]) -> Span {
        let rest = self.rest();
        let length = rest.find(|c: char| !c.is_alphanumeric() && !also.contains(&c));
        Span::new(self.position, self.position + length.unwrap_or(rest.len()))
    }

    /// `$k` and `${k}`, as shells and templates write a value from outside.
    fn sigil(&mut self, mistake: Diagnostic) -> Diagnostic {
        let (sigil, name) = (mistake.span, self.next_word(&['_']));
        let mistake = mistake.help("a Rust value goes in braces, as in `{k}`");
        self.position = name.end;
        match self.rest().chars().next() {
            Some('{') if name.start == name.end => mistake.remove(sigil),
            // A spreadsheet's `$A$1`.
            Some('$') => mistake,
            _ if is_rust_name(name.of(self.text)) => {
                mistake.replace(sigil, "{").insert(name.end, "}")
            }
            _ => mistake,
        }
    }

    pub(super) fn comment(&mut self, start: usize) -> Option<TokenKind> {
        let rest = self.rest();
        let block = rest.starts_with('*');
        let length = if block {
            rest.find("*/").map(|at| at + 2)
        } else {
            rest.find('\n')
        };
        // Python's `//` divides, so what follows it is a comment only if it reads as prose.
        let body = &rest[1..length.unwrap_or(rest.len()).max(1)];
        let is_prose = body
            .split_whitespace()
            .take(2)
            .filter(|word| word.chars().all(char::is_alphabetic))
            .count()
            == 2;
        if self.text[start..].starts_with("//") && !is_prose || block && length.is_none() {
            self.position += 1;
            let mistake = self
                .not_an_operator(start)
                .note("nor can a formula hold a comment");
            self.mistakes
                .push(mistake.help("to divide, write `a/b`; to round down as well, `floor(a/b)`"));
            return Some(TokenKind::Operator(Operator::Divide));
        }
        self.position += length.unwrap_or(rest.len());
        let span = self.since(start);
        let mistake = Diagnostic::new(span, "a formula cannot hold a comment");
        self.mistakes
            .push(mistake.help("move it into the Rust code").remove(span));
        None
    }

    pub(super) fn unclosed_brace(&mut self, start: usize) -> TokenKind {
        let mistake = Diagnostic::new(self.since(start), "this `{` is never closed");
        self.position = self.next_word(&['_']).end;
        let mistake = mistake.help("a Rust value is written `{name}`");
        self.mistakes.push(mistake.insert(self.position, "}"));
        TokenKind::Invalid
    }
}
