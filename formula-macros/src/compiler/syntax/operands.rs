//! Tokens to a tree: what stands between the operators, with its arguments and fields.

use super::commas::{self, Commas};
use super::parser::{Parsed, Parser};
use super::shorthand::{self, Extent};
use super::token::{Bracket, Operator, Precedence, TokenKind};
use super::tree::{Arguments, NodeId, NodeKind, Word};
use super::{braces, joints, quantities};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::span::Span;
use crate::compiler::table::{self, habits::Origin};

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
        loop {
            operand = match self.cursor.peek().kind {
                TokenKind::Dot => self.field(operand)?,
                TokenKind::Superscript | TokenKind::Degree => {
                    let mark = self.cursor.advance();
                    self.report(shorthand::raised_mark(self.text, mark))?;
                    self.tree
                        .push(NodeKind::Invalid, self.tree.span(operand).to(mark.span))
                }
                _ => return Ok(operand),
            };
        }
    }

    pub(super) fn primary(&mut self) -> Parsed {
        let token = self.cursor.peek();
        let kind = match token.kind {
            TokenKind::Number(value) => return self.number(value),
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

    fn number(&mut self, value: f64) -> Parsed {
        let commas = self
            .groups
            .last()
            .map_or(Commas::InNumbers, |group| group.commas);
        let mistake = commas::number_with_commas(&mut self.cursor, commas)
            .or_else(|| quantities::read(&mut self.cursor, value));
        let Some(mistake) = mistake else {
            return Ok(self
                .tree
                .push(NodeKind::Number(value), self.cursor.advance().span));
        };
        let span = mistake.span;
        self.report(mistake)?;
        Ok(self.tree.push(NodeKind::Number(value), span))
    }

    fn missing_value(&mut self) -> Parsed {
        self.report(joints::missing_value(&self.cursor))?;
        Ok(self
            .tree
            .push(NodeKind::Invalid, Span::at(self.cursor.peek().span.start)))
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
        if shorthand::at_exponential(&self.cursor) {
            return self.exponential();
        }
        let mut word = self.word()?;
        if word.arguments.is_none()
            && let Some(bracket) = table::brackets_needed(&word.name)
        {
            if let Some(mistake) = shorthand::raised_function(&mut self.cursor, &word) {
                self.report(mistake)?;
                let argument = self.nested(word.span, Self::primary)?;
                return Ok(self
                    .tree
                    .push(NodeKind::Invalid, word.span.to(self.tree.span(argument))));
            }
            if self.cursor.starts_operand()
                || self.cursor.peek().kind == TokenKind::Bar && !self.in_bars()
            {
                word.arguments = Some(self.unbracketed_argument(&word, bracket)?);
            }
        }
        if word.span.of(self.text) == "√" && word.bracket().is_some() {
            self.report(
                Diagnostic::new(word.span, "`√` has no meaning in a formula").respell("sqrt"),
            )?;
        }
        let span = word.whole_span();
        Ok(self.tree.push(NodeKind::Word(word), span))
    }

    /// Reads `e^-2t` as a call of `exp`.
    fn exponential(&mut self) -> Parsed {
        let head = self.cursor.advance().span.to(self.cursor.advance().span);
        let (first, mut span) = self.nested(head, |parser| parser.factors(false))?;
        while self.cursor.peek().kind == TokenKind::Operator(Operator::Power) {
            self.cursor.advance();
            span = span.to(self.nested(head, |parser| parser.factors(false))?.1);
        }
        self.report(shorthand::exponential(
            &self.cursor,
            head,
            span,
            Extent::of(self.text, &self.tree, first, span),
        ))?;
        Ok(self.push_call("exp", head, vec![first], head.to(span)))
    }

    /// Reads factors that have no operator between them, up to a function. Gives the first, and
    /// the span of all.
    fn factors(&mut self, across_spaces: bool) -> Parsed<(NodeId, Span)> {
        if self.cursor.at_grouping_braces() {
            let span = self.cursor.advance().span;
            return Ok((self.tree.push(NodeKind::Invalid, span), span));
        }
        let first = self.signed()?;
        let mut span = self.tree.span(first);
        let is_closed = Extent::of(self.text, &self.tree, first, span) == Extent::Group
            || matches!(self.tree.kind(first), NodeKind::Magnitude(_));
        while !is_closed && shorthand::at_factor(&self.cursor, across_spaces) {
            let next = self.operand()?;
            span = span.to(self.tree.span(next));
        }
        Ok((first, span))
    }

    /// Reads the argument of `sin 2t`, `body 1` or `body{ball}`.
    fn unbracketed_argument(&mut self, word: &Word, bracket: Bracket) -> Parsed<Arguments> {
        let (value, span) = match bracket {
            Bracket::Square if !self.cursor.at_grouping_braces() => {
                let id = self.nested(word.span, Self::primary)?;
                (id, self.tree.span(id))
            }
            _ => self.nested(word.span, |parser| parser.factors(true))?,
        };
        let extent = Extent::of(self.text, &self.tree, value, span);
        self.report(shorthand::unbracketed(
            &self.cursor,
            word,
            bracket,
            span,
            extent,
        ))?;
        Ok(Arguments {
            bracket: None,
            span,
            values: vec![value],
        })
    }

    fn word(&mut self) -> Parsed<Word> {
        let mut span = self.cursor.advance().span;
        let written = span.of(self.text);
        let module = written
            .rfind(['.', ':'])
            .map(|last| Span::new(span.start, span.start + last + 1));
        let mut name = match &self.text[module.map_or(span.start, |module| module.end)..span.end] {
            "π" => "pi".to_owned(),
            "√" => "sqrt".to_owned(),
            name => name.to_ascii_lowercase(),
        };
        let origin = match self.cursor.peek().kind {
            _ if module.is_some() => Origin::Library,
            _ if self.tree.is_from_spreadsheet => Origin::Spreadsheet,
            TokenKind::Open(Bracket::Square) if written.starts_with(char::is_uppercase) => {
                Origin::Mathematica
            }
            _ => Origin::Unknown,
        };
        // `constraint force` is one name, but `A sin(t)` is no `asin` and `sqr t` no `sqrt`.
        let second = self.cursor.peek();
        let may_join = match second.kind {
            TokenKind::Name => name.len() > 1 && self.cursor.written(second).len() > 1,
            kind => matches!(kind, TokenKind::Number(_)),
        };
        if may_join
            && let joined = name.clone() + &self.cursor.written(second).to_ascii_lowercase()
            && table::has_word(&joined)
        {
            span = span.to(self.cursor.advance().span);
            self.report(Diagnostic::new(span, "a name holds no spaces").respell(&joined))?;
            name = joined;
        }
        let arguments = match self.cursor.peek().kind {
            TokenKind::Open(bracket) => Some(self.arguments(bracket, &name)?),
            _ => None,
        };
        Ok(Word {
            name,
            span,
            module,
            origin,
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
                self.report(joints::lone_dot(&self.cursor, dot))?;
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
