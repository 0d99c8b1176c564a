//! Text to tokens.

use super::token::{Bracket, Operator, Token, TokenKind};
use crate::compiler::diagnostic::{Diagnostic, MAX_MISTAKES};
use crate::compiler::span::Span;
use crate::compiler::table::habits;

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub position: usize,
    pub tokens: Vec<Token>,
    pub mistakes: &'a mut Vec<Diagnostic>,
}

/// The last token is always `End`.
pub fn tokenize(text: &str, mistakes: &mut Vec<Diagnostic>) -> Vec<Token> {
    let mut lexer = Lexer {
        text,
        position: 0,
        tokens: Vec::new(),
        mistakes,
    };
    let mut end = 0;
    while lexer.mistakes.len() <= MAX_MISTAKES
        && let Some(first) = lexer.skip_blanks()
    {
        let start = lexer.position;
        if let Some(kind) = lexer.token(first) {
            end = lexer.position;
            lexer.tokens.push(Token {
                kind,
                span: Span::new(start, end),
            });
        }
    }
    lexer.tokens.push(Token {
        kind: TokenKind::End,
        span: Span::at(end),
    });
    lexer.tokens
}

/// The ASCII character that a typographic one shows.
pub(super) fn plain(letter: char) -> char {
    match letter {
        '−' | '–' | '‐' | '‑' | '‒' => '-',
        '×' | '·' | '⋅' | '∙' | '∗' => '*',
        '÷' | '∕' => '/',
        _ => letter,
    }
}

/// White space, and what pasted text holds but does not show.
pub(super) fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}')
}

fn starts_name(letter: char) -> bool {
    letter == '_' || unicode_ident::is_xid_start(letter)
}

/// Whether `name` can be a variable in Rust, written plainly or after `r#`.
pub fn is_rust_name(name: &str) -> bool {
    let bare = name.strip_prefix("r#").unwrap_or(name);
    // `unicode_ident` may know newer letters than this rustc, which would panic at them.
    let is_known =
        |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | '\u{300}'..='\u{36f}');
    bare.starts_with(starts_name)
        && bare.chars().all(is_known)
        && bare.chars().all(unicode_ident::is_xid_continue)
        && !matches!(bare, "_" | "Self" | "crate" | "super")
        && name != "r#self"
}

impl<'a> Lexer<'a> {
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// Gives the first character that is not blank, and leaves it unread.
    fn skip_blanks(&mut self) -> Option<char> {
        loop {
            let letter = self.rest().chars().next()?;
            if !is_blank(letter) {
                return Some(letter);
            }
            self.position += letter.len_utf8();
        }
    }

    /// Reads `letter` if it comes next. White space does not matter, even inside `<=`.
    fn eat(&mut self, letter: char) -> bool {
        let before = self.position;
        let found = self.skip_blanks() == Some(letter);
        self.position = if found {
            self.position + letter.len_utf8()
        } else {
            before
        };
        found
    }

    /// Gives `None` for text that is reported and then passed over.
    fn token(&mut self, first: char) -> Option<TokenKind> {
        let start = self.position;
        if let [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] = self.rest().as_bytes() {
            return Some(self.number());
        }
        self.position += first.len_utf8();
        Some(match plain(first) {
            '(' => TokenKind::Open(Bracket::Round),
            ')' => TokenKind::Close(Bracket::Round),
            '[' => TokenKind::Open(Bracket::Square),
            ']' => TokenKind::Close(Bracket::Square),
            '.' => TokenKind::Dot,
            ',' => TokenKind::Comma,
            '|' => TokenKind::Bar,
            '{' => self.braces(start),
            'π' | '√' => TokenKind::Name,
            letter if starts_name(letter) => self.name(start),
            '*' if self.eat('*') => TokenKind::DoubleStar,
            '/' if self.rest().starts_with(['/', '*']) => return self.comment(start),
            letter => match self.operator(letter, start) {
                Some(operator) => TokenKind::Operator(operator),
                None => return self.foreign_symbol(letter, start),
            },
        })
    }

    fn operator(&mut self, first: char, start: usize) -> Option<Operator> {
        Some(match first {
            '=' if self.eat('=') => {
                self.eat('=');
                self.misspelled(start, Operator::Equal)
            }
            '=' if self.eat('<') => self.misspelled(start, Operator::LessOrEqual),
            '=' if self.eat('>') => self.misspelled(start, Operator::GreaterOrEqual),
            '>' if self.eat('<') => self.misspelled(start, Operator::NotEqual),
            '~' if self.eat('=') => self.misspelled(start, Operator::NotEqual),
            // Fortran's `/=` compares, and C's divides.
            '/' if self.eat('=') => self.doubtful(start, Operator::NotEqual, &["<>", "/"]),
            '!' if self.eat('=') => match self.eat('=') {
                true => self.misspelled(start, Operator::NotEqual),
                false => Operator::NotEqual,
            },
            '<' if self.eat('>') => Operator::NotEqual,
            '<' if self.eat('=') => Operator::LessOrEqual,
            '>' if self.eat('=') => Operator::GreaterOrEqual,
            '≠' => Operator::NotEqual,
            '≤' | '⩽' => Operator::LessOrEqual,
            '≥' | '⩾' => Operator::GreaterOrEqual,
            '<' => Operator::Less,
            '>' => Operator::Greater,
            '=' => Operator::Equal,
            '+' => Operator::Plus,
            '-' => Operator::Minus,
            '*' => Operator::Times,
            '/' => Operator::Divide,
            '^' => Operator::Power,
            '%' => Operator::Remainder,
            _ => return None,
        })
    }

    /// A name, with any modules before it: `np.linalg.norm` or `std::f64::consts::PI`.
    fn name(&mut self, mut start: usize) -> TokenKind {
        let is_field = self
            .tokens
            .last()
            .is_some_and(|last| last.kind == TokenKind::Dot);
        loop {
            // Unicode lets a name hold the middle dot, which is a product here.
            let ends_name =
                |letter| !unicode_ident::is_xid_continue(letter) || matches!(letter, '·' | 'π');
            self.position += self.rest().find(ends_name).unwrap_or(self.rest().len());
            let after_module = match self.rest().strip_prefix('.') {
                Some(after) => habits::is_module(&self.text[start..self.position]).then_some(after),
                None => self.rest().strip_prefix("::"),
            };
            match after_module {
                Some(after) if !is_field && after.starts_with(starts_name) => {
                    self.position = self.text.len() - after.len()
                }
                _ => return TokenKind::Name,
            }
            start = self.position;
        }
    }

    fn braces(&mut self, start: usize) -> TokenKind {
        let rest = self.rest();
        let mut depth = 1;
        let closer = rest.find(|letter| {
            depth += i32::from(letter == '{') - i32::from(letter == '}');
            depth == 0
        });
        let Some(length) = closer else {
            return self.unclosed_brace(start);
        };
        let name = rest[..length].trim_matches(is_blank);
        let name_start = self.text.len() - rest.trim_start_matches(is_blank).len();
        self.position += length + 1;
        if is_rust_name(name) {
            TokenKind::Capture(Span::new(name_start, name_start + name.len()))
        } else {
            TokenKind::Braces
        }
    }
}
