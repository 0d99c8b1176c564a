//! Symbols that are not the language's, and how it spells what they mean.

use super::lexer::Lexer;
use super::token::{Operator, TokenKind};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::span::Span;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
const SUPERSCRIPTS_PLAINLY: &str = "0123456789-+";

impl Lexer<'_> {
    fn since(&self, start: usize) -> Span {
        Span::new(start, self.position)
    }

    pub(super) fn misspelled(&mut self, start: usize, operator: Operator) -> Operator {
        let span = self.since(start);
        let message = format!(
            "{} is not an operator in a formula",
            quote(span.of(self.text))
        );
        self.mistakes
            .push(Diagnostic::new(span, message).respell(operator.symbol()));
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
            _ if SUPERSCRIPTS.contains(letter) => return self.superscript(start),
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
            '°' => (
                mistake
                    .help("angles are in radians: multiply by `pi/180`")
                    .replace(span, "*pi/180"),
                None,
            ),
            '√' => (self.square_root(mistake), None),
            '∞' => (mistake.respell("(1/0)"), Some(TokenKind::Invalid)),
            '½' => (mistake.respell("0.5"), Some(TokenKind::Number(0.5))),
            '—' => (
                mistake.respell("-"),
                Some(TokenKind::Operator(Operator::Minus)),
            ),
            '\\' => (
                mistake.help("to divide, write `/`").replace(span, "/"),
                Some(TokenKind::Invalid),
            ),
            '$' | '@' => (self.sigil(mistake), Some(TokenKind::Invalid)),
            '}' | '#' | '"' | '\'' | '`' | '‘' | '’' | '“' | '”' => {
                (mistake.help("remove it").remove(span), None)
            }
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

    fn square_root(&self, mistake: Diagnostic) -> Diagnostic {
        let (root, operand) = (mistake.span, self.next_word(&['.', '[', ']']));
        let mistake = mistake.help("write `sqrt(..)`");
        if self.text[operand.end..].starts_with('(') {
            mistake.replace(root, "sqrt")
        } else {
            mistake.replace(root, "sqrt(").insert(operand.end, ")")
        }
    }

    /// `$k` and `${k}`, as shells and templates write a value from outside.
    fn sigil(&mut self, mistake: Diagnostic) -> Diagnostic {
        let (sigil, name) = (mistake.span, self.next_word(&['_']));
        let mistake = mistake.help("a Rust value goes in braces, as in `{k}`");
        self.position = name.end;
        if name.start == name.end {
            mistake.remove(sigil)
        } else {
            mistake.replace(sigil, "{").insert(name.end, "}")
        }
    }

    fn superscript(&mut self, start: usize) -> Option<TokenKind> {
        let after = self.rest().trim_start_matches(|c| SUPERSCRIPTS.contains(c));
        self.position = self.text.len() - after.len();
        let span = self.since(start);
        let lowered = |raised| {
            let index = SUPERSCRIPTS.chars().position(|c| c == raised)?;
            SUPERSCRIPTS_PLAINLY.chars().nth(index)
        };
        let exponent: String = span.of(self.text).chars().filter_map(lowered).collect();
        let mistake = Diagnostic::new(span, "a power is not written with raised digits");
        self.mistakes.push(mistake.respell(&format!("^{exponent}")));
        None
    }

    pub(super) fn comment(&mut self, start: usize) -> Option<TokenKind> {
        let rest = self.rest();
        let block = rest.starts_with('*');
        let length = if block {
            rest.find("*/").map(|at| at + 2)
        } else {
            rest.find('\n')
        };
        let body = rest[1..].trim_start();
        if (block && length.is_none())
            || body.starts_with(|c: char| c.is_ascii_digit() && rest.starts_with('/'))
        {
            self.position += 1;
            return Some(TokenKind::Operator(self.mistyped_division(start)));
        }
        self.position += length.unwrap_or(rest.len());
        let span = self.since(start);
        let mistake = Diagnostic::new(span, "a formula cannot hold a comment");
        self.mistakes
            .push(mistake.help("move it into the Rust code").remove(span));
        None
    }

    fn mistyped_division(&mut self, start: usize) -> Operator {
        let span = self.since(start);
        let mistake = Diagnostic::new(
            span,
            format!(
                "{} is not an operator in a formula",
                quote(span.of(self.text))
            ),
        );
        self.mistakes
            .push(mistake.help("to divide, write `a/b`; to round down as well, `floor(a/b)`"));
        Operator::Divide
    }

    /// Passes over `Math.` or `std::f64::consts::`, whose first name has just been read.
    pub(super) fn skip_module_path(&mut self, start: usize) -> bool {
        let is_module = |name: &str| matches!(name, "Math" | "math" | "np" | "numpy");
        if self.rest().starts_with('.') && is_module(self.since(start).of(self.text)) {
            self.position += 1;
        } else if self.rest().starts_with("::") {
            let path = self.next_word(&['_', ':']).of(self.text);
            self.position += path.rfind("::").map_or(0, |at| at + 2);
        } else {
            return false;
        }
        let span = self.since(start);
        let mistake = Diagnostic::new(span, "the names in a formula have no module before them");
        self.mistakes.push(
            mistake
                .help(format!("remove {}", quote(span.of(self.text))))
                .remove(span),
        );
        true
    }

    pub(super) fn unclosed_brace(&mut self, start: usize) -> TokenKind {
        let mistake = Diagnostic::new(self.since(start), "this `{` is never closed");
        self.position = self.next_word(&['_']).end;
        let mistake = mistake.help("a Rust value is written `{name}`");
        self.mistakes.push(mistake.insert(self.position, "}"));
        TokenKind::Invalid
    }
}
