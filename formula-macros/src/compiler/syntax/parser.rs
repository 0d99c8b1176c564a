//! Tokens to a tree: the operators, by precedence climbing.

use super::cursor::Cursor;
use super::groups::{Group, Imbalance};
use super::statements;
use super::token::{Operator, Precedence, Token, TokenKind};
use super::tree::{Arguments, NodeId, NodeKind, Tree, Word};
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::diagnostic::{Diagnostic, MAX_MISTAKES};
use crate::compiler::span::Span;

/// Bounds the recursion of the parser, the only stage that recurses.
pub const MAX_NESTING: usize = 128;

/// Why there is no tree.
pub enum Stop {
    /// A bracket or bar has no partner, so the structure around it is unknown.
    Unbalanced(Imbalance),
    /// The reason is among the mistakes.
    Reported,
}

pub(super) type Parsed<T = NodeId> = Result<T, Stop>;

pub(super) struct Parser<'a> {
    pub text: &'a str,
    pub cursor: Cursor<'a>,
    pub tree: Tree,
    /// The brackets and bars that are open, outermost first.
    pub groups: Vec<Group>,
    depth: usize,
    mistakes: &'a mut Vec<Diagnostic>,
}

/// What joins two operands.
enum Infix {
    Operator(Operator),
    /// `&&`, `||` or a word, in so many tokens, that the language writes as this function.
    Function(&'static str, usize),
    Missing,
    Invalid,
}

pub fn parse(text: &str, tokens: &[Token], mistakes: &mut Vec<Diagnostic>) -> Result<Tree, Stop> {
    let mut cursor = Cursor {
        text,
        tokens,
        next: 0,
    };
    if let Some(mistake) = statements::keywords(&cursor) {
        mistakes.push(mistake);
        return Err(Stop::Reported);
    }
    mistakes.extend(statements::skip_preamble(&mut cursor));
    let mut parser = Parser {
        text,
        cursor,
        tree: Tree::default(),
        groups: Vec::new(),
        depth: 0,
        mistakes,
    };
    parser.whole_formula()?;
    Ok(parser.tree)
}

impl Parser<'_> {
    pub(super) fn report(&mut self, mistake: Diagnostic) -> Parsed<()> {
        self.mistakes.push(mistake);
        if self.mistakes.len() > MAX_MISTAKES {
            Err(Stop::Reported)
        } else {
            Ok(())
        }
    }

    /// Runs `parse` one level of nesting deeper.
    pub(super) fn nested<T>(
        &mut self,
        opener: Span,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            let message = format!("this formula is nested more than {MAX_NESTING} levels deep");
            let help = "compute a part of it in a meter of its own, or write a Rust closure";
            self.mistakes
                .push(Diagnostic::new(opener, message).help(help));
            return Err(Stop::Reported);
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub(super) fn expression(&mut self) -> Parsed {
        let value = self.binary(Precedence::Or)?;
        match self.cursor.peek().kind {
            TokenKind::Question => {
                self.nested(self.cursor.peek().span, |parser| parser.conditional(value))
            }
            _ => Ok(value),
        }
    }

    /// Reads the rest of `condition ? a : b` as a call of `if`.
    fn conditional(&mut self, condition: NodeId) -> Parsed {
        let question = self.cursor.advance().span;
        let mistake = Diagnostic::new(question, "a formula has no `? :` operator")
            .help("write `if(condition, a, b)`");
        let start = self.tree.span(condition);
        let a = if self.starts_value() {
            self.expression()?
        } else {
            condition
        };
        if self.cursor.peek().kind != TokenKind::Colon || a == condition {
            self.report(mistake)?;
            return Ok(self
                .tree
                .push(NodeKind::Invalid, start.to(self.tree.span(a))));
        }
        let colon = self.cursor.advance().span;
        let b = self.expression()?;
        let span = start.to(self.tree.span(b));
        let mistake = mistake
            .insert(span.start, "if(")
            .replace(start.until(self.tree.span(a)), ", ")
            .replace(self.tree.span(a).until(self.tree.span(b)), ", ")
            .insert(span.end, ")");
        self.report(Diagnostic {
            span: question.to(colon),
            ..mistake
        })?;
        Ok(self.push_call("if", question, vec![condition, a, b], span))
    }

    pub(super) fn binary(&mut self, loosest: Precedence) -> Parsed {
        let mut left = self.signed()?;
        while let Some((infix, precedence)) = self.infix()
            && precedence >= loosest
        {
            let first = self.cursor.peek().span;
            self.cursor.next += match infix {
                Infix::Missing => 0,
                Infix::Function(_, tokens) => tokens,
                Infix::Operator(_) | Infix::Invalid => 1,
            };
            let symbol = first.to(self.cursor.previous().map_or(first, |token| token.span));
            let right = match infix {
                Infix::Invalid if !self.starts_value() => left,
                _ => self.binary(precedence.tighter())?,
            };
            left = self.join(infix, symbol, left, right)?;
        }
        Ok(left)
    }

    fn infix(&self) -> Option<(Infix, Precedence)> {
        let token = self.cursor.peek();
        Some(match token.kind {
            TokenKind::Operator(operator) => (Infix::Operator(operator), operator.precedence()),
            TokenKind::Close(_) | TokenKind::Comma | TokenKind::End => return None,
            TokenKind::Invalid => (Infix::Invalid, Precedence::Product),
            TokenKind::Ampersand => (Infix::Function("and", 1), Precedence::And),
            TokenKind::Bar if self.in_bars() => return None,
            TokenKind::Bar if self.cursor.ahead(1).kind == TokenKind::Bar => {
                (Infix::Function("or", 2), Precedence::Or)
            }
            TokenKind::Bar if self.cursor.bar_has_partner() => {
                (Infix::Missing, Precedence::Product)
            }
            TokenKind::Bar if self.cursor.bar_is_or() => (Infix::Function("or", 1), Precedence::Or),
            TokenKind::Bar | TokenKind::Not => return None,
            _ if self.cursor.is_word(token, "and") => (Infix::Function("and", 1), Precedence::And),
            _ if self.cursor.is_word(token, "or") => (Infix::Function("or", 1), Precedence::Or),
            _ if self.cursor.is_word(token, "mod") => {
                (Infix::Function("mod", 1), Precedence::Product)
            }
            _ if self.cursor.starts_operand() => (Infix::Missing, Precedence::Product),
            _ => return None,
        })
    }

    fn join(&mut self, infix: Infix, symbol: Span, left: NodeId, right: NodeId) -> Parsed {
        let (left_span, right_span) = (self.tree.span(left), self.tree.span(right));
        let span = left_span.to(right_span);
        let kind = match infix {
            Infix::Operator(operator) => NodeKind::Binary {
                operator,
                symbol: Some(symbol),
                left,
                right,
            },
            Infix::Function(name, _) => {
                let message = format!(
                    "{} is not an operator in a formula",
                    quote(symbol.of(self.text))
                );
                let mistake =
                    Diagnostic::new(symbol, message).help(format!("write `{name}(a, b)`"));
                self.report(
                    mistake
                        .wrap(span, format!("{name}("), ")")
                        .replace(left_span.until(right_span), ", "),
                )?;
                return Ok(self.push_call(name, symbol, vec![left, right], span));
            }
            Infix::Missing if !matches!(self.tree.kind(left), NodeKind::Invalid) => {
                self.report(self.missing_operator(left, right))?;
                NodeKind::Binary {
                    operator: Operator::Times,
                    symbol: None,
                    left,
                    right,
                }
            }
            Infix::Missing | Infix::Invalid => NodeKind::Invalid,
        };
        Ok(self.tree.push(kind, span))
    }

    fn missing_operator(&self, left: NodeId, right: NodeId) -> Diagnostic {
        let (left_span, right_span) = (self.tree.span(left), self.tree.span(right));
        let gap = left_span.until(right_span);
        let digits = right_span.of(self.text);
        let in_number = digits.len() == 3
            && digits.bytes().all(|byte| byte.is_ascii_digit())
            && left_span
                .of(self.text)
                .ends_with(|c: char| c.is_ascii_digit());
        if in_number {
            return Diagnostic::new(gap, "a number has no space between its digits")
                .help("remove it")
                .remove(gap);
        }
        let message = format!(
            "an operator is missing before {}",
            quote(right_span.of(self.text))
        );
        Diagnostic::new(right_span, message)
            .help("to multiply, write `*`")
            .replace(gap, "*")
    }

    /// A call that stands for something written another way, which has been reported.
    pub(super) fn push_call(
        &mut self,
        name: &str,
        name_span: Span,
        values: Vec<NodeId>,
        span: Span,
    ) -> NodeId {
        let arguments = Some(Arguments {
            bracket: None,
            span,
            values,
        });
        self.tree.push(
            NodeKind::Word(Word {
                name: name.to_owned(),
                span: name_span,
                arguments,
            }),
            span,
        )
    }
}
