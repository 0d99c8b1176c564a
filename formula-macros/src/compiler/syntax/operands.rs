//! Tokens to a tree: what stands between the operators, with its arguments and fields.

use super::parser::{Parsed, Parser};
use super::token::{Bracket, Operator, Precedence, Token, TokenKind};
use super::tree::{Arguments, NodeId, NodeKind, Word};
use super::{braces, commas};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::span::Span;
use crate::compiler::table;

impl Parser<'_> {
    pub(super) fn starts_value(&self) -> bool {
        match self.cursor.peek().kind {
            TokenKind::Operator(Operator::Plus | Operator::Minus)
            | TokenKind::Not
            | TokenKind::Invalid => true,
            TokenKind::Bar => !self.in_bars(),
            _ => self.cursor.starts_operand(),
        }
    }

    /// An operand with the signs before it.
    pub(super) fn signed(&mut self) -> Parsed {
        let first = self.cursor.next;
        while let TokenKind::Operator(Operator::Plus | Operator::Minus) = self.cursor.peek().kind {
            self.cursor.advance();
        }
        let signs = &self.cursor.tokens[first..self.cursor.next];
        let mut operand = self.operand()?;
        if self.cursor.peek().kind == TokenKind::DoubleStar {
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
        let stars = self.cursor.advance().span;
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
        while self.cursor.peek().kind == TokenKind::Dot {
            operand = self.field(operand)?;
        }
        Ok(operand)
    }

    pub(super) fn primary(&mut self) -> Parsed {
        let token = self.cursor.peek();
        let kind = match token.kind {
            TokenKind::Number(_) if self.at_decimal_comma() => {
                let mistake = commas::decimal_comma(&mut self.cursor);
                let span = mistake.span;
                self.report(mistake)?;
                return Ok(self.tree.push(NodeKind::Invalid, span));
            }
            TokenKind::Number(value) => NodeKind::Number(value),
            TokenKind::Capture(name) => NodeKind::Capture(name),
            TokenKind::Name if !self.cursor.at_infix_not() => return self.variable_or_call(),
            TokenKind::Name | TokenKind::Not => return self.negation(),
            TokenKind::Open(bracket) => return self.parentheses(bracket),
            TokenKind::Bar => return self.magnitude(),
            TokenKind::Invalid => NodeKind::Invalid,
            TokenKind::Braces => {
                self.report(braces::mistake(self.text, token.span))?;
                NodeKind::Invalid
            }
            _ => return self.missing_value(),
        };
        self.cursor.advance();
        Ok(self.tree.push(kind, token.span))
    }

    fn at_decimal_comma(&self) -> bool {
        commas::is_comma_in_number(&self.cursor, self.cursor.next + 1)
            && self.groups.last().is_none_or(|group| group.decimal_commas)
    }

    fn missing_value(&mut self) -> Parsed {
        let (found, previous) = (self.cursor.peek(), self.cursor.previous());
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
                format!(
                    "a value is missing before {}",
                    quote(self.cursor.written(found))
                ),
            ),
        };
        self.report(mistake)?;
        Ok(self
            .tree
            .push(NodeKind::Invalid, Span::at(found.span.start)))
    }

    /// Reads `!a` or `not a > b` as a call of `not`.
    fn negation(&mut self) -> Parsed {
        let symbol = self.cursor.advance();
        let loosest = if symbol.kind == TokenKind::Name {
            Precedence::Equality
        } else {
            Precedence::Operand
        };
        let operand = self.nested(symbol.span, |parser| parser.binary(loosest))?;
        let span = self.tree.span(operand);
        let message = format!(
            "{} is not an operator in a formula",
            quote(self.cursor.written(symbol))
        );
        let mistake = Diagnostic::new(symbol.span, message).help("write `not(a)`");
        let before = Span::new(symbol.span.start, span.start);
        self.report(match self.tree.kind(operand) {
            NodeKind::Parentheses(_) => mistake.replace(before, "not"),
            _ => mistake.replace(before, "not(").insert(span.end, ")"),
        })?;
        Ok(self.push_call("not", symbol.span, vec![operand], symbol.span.to(span)))
    }

    fn variable_or_call(&mut self) -> Parsed {
        let mut word = self.word()?;
        if word.arguments.is_none()
            && self.cursor.peek().kind == TokenKind::Operator(Operator::Power)
            && matches!(self.cursor.ahead(1).kind, TokenKind::Number(_))
            && self.cursor.ahead(2).kind == TokenKind::Open(Bracket::Round)
            && table::brackets_needed(&word.name) == Some(Bracket::Round)
        {
            return self.raised_function(word);
        }
        if word.arguments.is_none()
            && (self.cursor.starts_operand()
                || self.cursor.peek().kind == TokenKind::Bar && !self.in_bars())
        {
            word.arguments = self.unbracketed_argument(&word)?;
        }
        let span = word.whole_span();
        Ok(self.tree.push(NodeKind::Word(word), span))
    }

    /// Reads the rest of `sin^2(t)`.
    fn raised_function(&mut self, mut word: Word) -> Parsed {
        let power = self.cursor.advance().span.to(self.cursor.advance().span);
        word.arguments = Some(self.arguments(Bracket::Round, &word.name)?);
        let span = word.whole_span();
        let mistake = Diagnostic::new(power, "a power goes after the function's arguments");
        self.report(
            mistake
                .help("move it there")
                .remove(power)
                .insert(span.end, power.of(self.text)),
        )?;
        Ok(self.tree.push(NodeKind::Word(word), span))
    }

    /// Reads the argument of `sin t`, `body 1` or `body{ball}`.
    fn unbracketed_argument(&mut self, word: &Word) -> Parsed<Option<Arguments>> {
        let Some(bracket) = table::brackets_needed(&word.name) else {
            return Ok(None);
        };
        let (open, close) = (bracket.opener(), bracket.closer());
        let first = self.cursor.peek();
        let value = match first.kind {
            TokenKind::Braces => {
                self.cursor.advance();
                self.tree.push(NodeKind::Invalid, first.span)
            }
            _ if bracket == Bracket::Square => self.nested(word.span, Self::primary)?,
            _ => self.nested(word.span, Self::operand)?,
        };
        let span = self.tree.span(value);
        let kind = if bracket == Bracket::Square {
            "square brackets"
        } else {
            "parentheses"
        };
        let mistake = Diagnostic::new(span, format!("`{}` needs {kind} around this", word.name))
            .help(format!("write `{}{open}..{close}`", word.name));
        self.report(match first.kind {
            TokenKind::Braces => mistake.replace_ends(span, open, close),
            _ => mistake
                .replace(word.span.until(span), open)
                .insert(span.end, close),
        })?;
        Ok(Some(Arguments {
            bracket: None,
            span,
            values: vec![value],
        }))
    }

    fn word(&mut self) -> Parsed<Word> {
        let mut span = self.cursor.advance().span;
        let mut name = match span.of(self.text) {
            "π" => "pi".to_owned(),
            written => written.to_ascii_lowercase(),
        };
        if let TokenKind::Name | TokenKind::Number(_) = self.cursor.peek().kind {
            let joined =
                name.clone() + &self.cursor.written(self.cursor.peek()).to_ascii_lowercase();
            if table::has_word(&joined) {
                span = span.to(self.cursor.advance().span);
                self.report(Diagnostic::new(span, "a name holds no spaces").respell(&joined))?;
                name = joined;
            }
        }
        let arguments = match self.cursor.peek().kind {
            TokenKind::Open(bracket) => Some(self.arguments(bracket, &name)?),
            _ => None,
        };
        Ok(Word {
            name,
            span,
            arguments,
        })
    }

    fn field(&mut self, base: NodeId) -> Parsed {
        let dot = self.cursor.advance().span;
        let start = self.tree.span(base);
        match self.cursor.peek().kind {
            TokenKind::Name => {
                let word = self.word()?;
                let span = start.to(word.whole_span());
                Ok(self.tree.push(NodeKind::Field(base, word), span))
            }
            TokenKind::Bar if self.cursor.ahead(1).kind == TokenKind::Name => {
                self.bars_around_field(base)
            }
            _ => {
                let mistake = Diagnostic::new(dot, "the name of a field is missing after `.`");
                self.report(mistake.help("name a field, or remove the `.`").remove(dot))?;
                Ok(self.tree.push(NodeKind::Invalid, start.to(dot)))
            }
        }
    }

    /// Reads the rest of `body[2].|a|` as `|body[2].a|`.
    fn bars_around_field(&mut self, base: NodeId) -> Parsed {
        let (start, bar) = (self.tree.span(base), self.cursor.advance().span);
        let word = self.word()?;
        let span = start.to(word.whole_span());
        let mut inner = self.tree.push(NodeKind::Field(base, word), span);
        while self.cursor.peek().kind == TokenKind::Dot
            && self.cursor.ahead(1).kind == TokenKind::Name
        {
            inner = self.field(inner)?;
        }
        let closer =
            (self.cursor.peek().kind == TokenKind::Bar).then(|| self.cursor.advance().span);
        let end = closer.unwrap_or(self.tree.span(inner));
        let mistake = Diagnostic::new(
            bar.to(end),
            "the bars go around the whole vector, not around its field",
        );
        self.report(
            mistake
                .help("move the first `|` to the front")
                .insert(start.start, "|")
                .remove(bar),
        )?;
        Ok(self.tree.push(NodeKind::Invalid, start.to(end)))
    }
}
