//! Tokens to a tree: the operators, by precedence climbing.

use super::cursor::Cursor;
use super::groups::{Group, Imbalance};
use super::token::{Operator, Precedence, Token, TokenKind};
use super::tree::{Arguments, NodeId, NodeKind, Tree, Word};
use super::{joints, statements};

use crate::compiler::diagnostic::{Diagnostic, MAX_MISTAKES, Turn};
use crate::compiler::span::Span;
use crate::compiler::table::habits::Origin;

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
    /// The letter `x`, between spaces.
    Cross,
    Missing,
    Invalid,
}

pub fn parse(text: &str, tokens: &[Token], mistakes: &mut Vec<Diagnostic>) -> Result<Tree, Stop> {
    let mut cursor = Cursor {
        text,
        tokens,
        next: 0,
    };
    let preamble = statements::skip_preamble(&mut cursor);
    let is_from_spreadsheet = preamble
        .as_ref()
        .is_some_and(|mistake| mistake.turn == Turn::Last);
    mistakes.extend(preamble);
    if let Some(mistake) = statements::keywords(&cursor) {
        mistakes.push(mistake);
        return Err(Stop::Reported);
    }
    let mut parser = Parser {
        text,
        cursor,
        tree: Tree {
            nodes: Vec::new(),
            is_from_spreadsheet,
        },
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
            let help = "make a part of it a formula of its own, and capture that: `{part}`";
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
                Infix::Operator(_) | Infix::Cross | Infix::Invalid => 1,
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
            _ if self.cursor.is_word(token, "x")
                && self.cursor.ahead(1).kind.starts_operand()
                && !self.cursor.clings(0)
                && !self.cursor.clings(1) =>
            {
                (Infix::Cross, Precedence::Product)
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
                self.report(joints::infix_function(
                    &self.cursor,
                    &self.tree,
                    name,
                    symbol,
                    [left, right],
                ))?;
                return Ok(self.push_call(name, symbol, vec![left, right], span));
            }
            Infix::Cross => {
                self.report(joints::letter_for_times(&self.tree, symbol, right))?;
                NodeKind::Invalid
            }
            Infix::Missing if !self.tree.is_invalid(left) => {
                self.report(joints::missing_operator(self.text, &self.tree, left, right))?;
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
                module: None,
                origin: Origin::Unknown,
                arguments,
            }),
            span,
        )
    }
}
