//! A place among the tokens, and what can be told from there by looking ahead.

use super::foreign::lowered;
use super::lexer::{is_blank, plain};
use super::token::{Bracket, Operator, Precedence, Token, TokenKind};
use crate::compiler::table::{self, habits};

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
        self.peek().kind.starts_operand()
    }

    /// Whether no space stands before the token at `distance`.
    pub fn clings(&self, distance: usize) -> bool {
        let before = (self.next + distance)
            .checked_sub(1)
            .and_then(|index| self.tokens.get(index));
        before.is_some_and(|before| before.span.end == self.ahead(distance).span.start)
    }

    /// Whether the token at `distance` names a function, ours or another language's.
    pub fn is_function(&self, distance: usize) -> bool {
        let name = self.written(self.ahead(distance)).to_ascii_lowercase();
        name == "√"
            || table::brackets_needed(&name) == Some(Bracket::Round)
            || habits::takes_count(&name, 1)
    }

    /// Whether braces come next that group, as in TeX, and name no Rust value.
    pub fn at_grouping_braces(&self) -> bool {
        match self.peek().kind {
            TokenKind::Capture(name) => name.of(self.text) == "t",
            kind => kind == TokenKind::Braces,
        }
    }

    /// The value of `^2`, `**-2`, `^(-2)`, `^{-2}` or `⁻²` at `distance`, and its count of tokens.
    pub fn whole_exponent(&self, distance: usize) -> Option<(i32, usize)> {
        let whole = |text: &str| {
            text.chars()
                .filter(|&c| !is_blank(c))
                .map(plain)
                .collect::<String>()
                .parse()
                .ok()
        };
        match self.ahead(distance).kind {
            TokenKind::Superscript => {
                Some((whole(&lowered(self.written(self.ahead(distance))))?, 1))
            }
            TokenKind::Operator(Operator::Power) | TokenKind::DoubleStar => {
                (1..=4).find_map(|last| {
                    let text = self
                        .ahead(distance + 1)
                        .span
                        .to(self.ahead(distance + last).span)
                        .of(self.text);
                    let inside = text
                        .strip_prefix(['(', '{'])
                        .and_then(|rest| rest.strip_suffix([')', '}']));
                    Some((whole(inside.unwrap_or(text))?, last + 1))
                })
            }
            _ => None,
        }
    }

    /// The end of the product that the next token is a part of, if it is one.
    pub fn end_of_product(&self) -> Option<usize> {
        let goes_on = |&(index, kind): &(usize, TokenKind)| match kind {
            TokenKind::Operator(operator) => operator.precedence() == Precedence::Product,
            TokenKind::Close(_) | TokenKind::Dot => true,
            TokenKind::Name => !["and", "or"]
                .iter()
                .any(|word| self.is_word(self.tokens[index], word)),
            _ => kind.starts_operand(),
        };
        let (last, _) = self.siblings(self.next).take_while(goes_on).last()?;
        Some(self.tokens[last].span.end)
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
