//! Tokens to a tree: what stands between the operators.

use super::parser::{Parsed, Parser};
use super::token::{Operator, Precedence, Token, TokenKind};
use super::tree::{NodeId, NodeKind};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::span::Span;

impl Parser<'_> {
    /// Whether the next token can only be the start of an operand.
    pub(super) fn starts_operand(&self) -> bool {
        use TokenKind::{Braces, Capture, Name, Number, Open};
        matches!(
            self.peek().kind,
            Number(_) | Name | Capture(_) | Braces | Open(_)
        )
    }

    pub(super) fn starts_value(&self) -> bool {
        match self.peek().kind {
            TokenKind::Operator(Operator::Plus | Operator::Minus)
            | TokenKind::Not
            | TokenKind::Invalid => true,
            TokenKind::Bar => !self.in_bars(),
            _ => self.starts_operand(),
        }
    }

    /// An operand with the signs before it.
    pub(super) fn signed(&mut self) -> Parsed {
        let first = self.next;
        while let TokenKind::Operator(Operator::Plus | Operator::Minus) = self.peek().kind {
            self.advance();
        }
        let signs = &self.tokens[first..self.next];
        let mut operand = self.operand()?;
        if self.peek().kind == TokenKind::DoubleStar {
            operand = self.double_star(operand)?;
        }
        for sign in signs.iter().rev() {
            if let TokenKind::Operator(operator) = sign.kind {
                let span = sign.span.to(self.tree.span(operand));
                operand = self.tree.push(NodeKind::Sign(operator, operand), span);
            }
        }
        Ok(operand)
    }

    /// Reads the rest of `base ** exponent`, which binds tighter than `^` does.
    fn double_star(&mut self, left: NodeId) -> Parsed {
        let stars = self.advance().span;
        self.report(
            Diagnostic::new(stars, "`**` is not an operator in a formula")
                .note("`^` binds no tighter than `*`, so a power in a product needs parentheses")
                .respell("^"),
        )?;
        let right = self.nested(stars, Self::signed)?;
        let kind = NodeKind::Binary {
            operator: Operator::Power,
            symbol: None,
            left,
            right,
        };
        Ok(self
            .tree
            .push(kind, self.tree.span(left).to(self.tree.span(right))))
    }

    pub(super) fn operand(&mut self) -> Parsed {
        let mut operand = self.primary()?;
        while self.peek().kind == TokenKind::Dot {
            operand = self.field(operand)?;
        }
        Ok(operand)
    }

    pub(super) fn primary(&mut self) -> Parsed {
        let token = self.peek();
        let kind = match token.kind {
            TokenKind::Number(_) if self.at_decimal_comma() => return self.decimal_comma(),
            TokenKind::Number(value) => NodeKind::Number(value),
            TokenKind::Capture(name) => NodeKind::Capture(name),
            TokenKind::Name if !self.at_infix_not() => return self.variable_or_call(),
            TokenKind::Name | TokenKind::Not => return self.negation(),
            TokenKind::Open(bracket) => return self.parentheses(bracket),
            TokenKind::Bar => return self.magnitude(),
            TokenKind::Invalid => NodeKind::Invalid,
            TokenKind::Braces => {
                self.report(self.braces_mistake(token.span))?;
                NodeKind::Invalid
            }
            _ => return self.missing_value(),
        };
        self.advance();
        Ok(self.tree.push(kind, token.span))
    }

    fn missing_value(&mut self) -> Parsed {
        let (found, previous) = (self.peek(), self.previous());
        let at_close = matches!(found.kind, TokenKind::End | TokenKind::Close(_));
        let mistake = match previous {
            None if found.kind == TokenKind::End => {
                Diagnostic::new(found.span, "this formula is empty")
                    .help("a formula is a number or a vector, such as `2*t`")
            }
            Some(Token {
                kind: TokenKind::Operator(_) | TokenKind::Comma,
                span,
            }) if at_close => Diagnostic::new(
                span,
                format!("a value is missing after {}", quote(span.of(self.text))),
            )
            .help(format!(
                "add one, or remove the {}",
                quote(span.of(self.text))
            ))
            .remove(span),
            _ if found.kind == TokenKind::End => {
                Diagnostic::new(found.span, "the formula ends where a value should follow")
            }
            _ => Diagnostic::new(
                found.span,
                format!("a value is missing before {}", quote(self.written(found))),
            ),
        };
        self.report(mistake)?;
        Ok(self
            .tree
            .push(NodeKind::Invalid, Span::at(found.span.start)))
    }

    fn braces_mistake(&self, span: Span) -> Diagnostic {
        let inside = self.text[span.start + 1..span.end - 1].trim();
        let mistake = Diagnostic::new(span, "braces hold only the name of a Rust value");
        if matches!(inside, "" | "0") {
            return mistake.help("name the value, as in `formula!(\"{k}\", k = 2.0)`");
        }
        let starts_as_rust = inside.starts_with(|c: char| c.is_alphabetic() || c == '_');
        if starts_as_rust
            && let Some((name, _)) = inside.split_once(':').filter(|_| !inside.contains("::"))
        {
            return mistake
                .note("the value is taken whole, and never formatted")
                .respell(&format!("{{{name}}}"));
        }
        let by_name = "pass a Rust expression by name: `formula!(\"{k}\", k = spring.stiffness)`";
        if starts_as_rust && !inside.contains(['+', '-', '*', '/', '^', '<', '>', '=']) {
            return mistake.help(by_name);
        }
        let mistake = mistake
            .help("to group, use parentheses")
            .replace_ends(span, "(", ")");
        if starts_as_rust {
            mistake.note(format!("you can also {by_name}"))
        } else {
            mistake
        }
    }

    fn at_infix_not(&self) -> bool {
        let next = self.ahead(1).kind;
        matches!(
            next,
            TokenKind::Name | TokenKind::Number(_) | TokenKind::Capture(_)
        ) && self.is_word(self.peek(), "not")
    }

    /// Reads `!a` or `not a > b` as a call of `not`.
    fn negation(&mut self) -> Parsed {
        let symbol = self.advance();
        let loosest = if symbol.kind == TokenKind::Name {
            Precedence::Equality
        } else {
            Precedence::Operand
        };
        let operand = self.nested(symbol.span, |parser| parser.binary(loosest))?;
        let span = self.tree.span(operand);
        let message = format!(
            "{} is not an operator in a formula",
            quote(self.written(symbol))
        );
        let mistake = Diagnostic::new(symbol.span, message).help("write `not(a)`");
        let before = Span::new(symbol.span.start, span.start);
        self.report(match self.tree.kind(operand) {
            NodeKind::Parentheses(_) => mistake.replace(before, "not"),
            _ => mistake.replace(before, "not(").insert(span.end, ")"),
        })?;
        Ok(self.push_call("not", symbol.span, vec![operand], symbol.span.to(span)))
    }
}
