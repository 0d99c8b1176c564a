//! A place among the tokens, and what can be told from there by looking ahead.

use super::token::{Token, TokenKind};

pub(super) struct Cursor<'a> {
    pub text: &'a str,
    /// The last is `End`.
    pub tokens: &'a [Token],
    /// The index of the next token.
    pub next: usize,
}

impl<'a> Cursor<'a> {
    pub fn ahead(&self, distance: usize) -> Token {
        self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> Token {
        self.tokens[self.next]
    }

    pub fn previous(&self) -> Option<Token> {
        self.next.checked_sub(1).map(|index| self.tokens[index])
    }

    pub fn advance(&mut self) -> Token {
        let token = self.peek();
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        token
    }

    pub fn written(&self, token: Token) -> &'a str {
        token.span.of(self.text)
    }

    pub fn is_word(&self, token: Token, word: &str) -> bool {
        token.kind == TokenKind::Name && self.written(token).eq_ignore_ascii_case(word)
    }

    /// Whether the next token can only be the start of an operand.
    pub fn starts_operand(&self) -> bool {
        use TokenKind::{Braces, Capture, Name, Number, Open};
        matches!(
            self.peek().kind,
            Number(_) | Name | Capture(_) | Braces | Open(_)
        )
    }

    pub fn at_infix_not(&self) -> bool {
        let next = self.ahead(1).kind;
        matches!(
            next,
            TokenKind::Name | TokenKind::Number(_) | TokenKind::Capture(_)
        ) && self.is_word(self.peek(), "not")
    }

    /// The tokens from `first` to the end of the brackets around it, without those in deeper ones.
    pub fn siblings(&self, first: usize) -> impl Iterator<Item = (usize, TokenKind)> {
        let mut depth = 0;
        let tokens = self.tokens.iter().enumerate().skip(first);
        tokens
            .map_while(move |(index, token)| {
                depth += i32::from(matches!(token.kind, TokenKind::Open(_)));
                depth -= i32::from(matches!(token.kind, TokenKind::Close(_)));
                (depth >= 0).then_some((depth == 0).then_some((index, token.kind)))
            })
            .flatten()
    }

    /// Whether the bar that follows a value opens a magnitude, as in `2|v|`.
    pub fn bar_has_partner(&self) -> bool {
        self.siblings(self.next)
            .filter(|(_, kind)| *kind == TokenKind::Bar)
            .count()
            % 2
            == 0
    }

    /// Whether the lone bar that follows a value stands before another, as in `a | b`.
    pub fn bar_is_or(&self) -> bool {
        use TokenKind::{Bar, Capture, Name, Number, Open};
        matches!(
            self.ahead(1).kind,
            Number(_) | Name | Capture(_) | Open(_) | Bar
        )
    }
}
