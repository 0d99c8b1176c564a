//! Tokens to a tree: names, their arguments, and fields.

use super::parser::{Parsed, Parser};
use super::token::{Bracket, Operator, TokenKind};
use super::tree::{Arguments, NodeId, NodeKind, Word};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::table;

impl Parser<'_> {
    pub(super) fn variable_or_call(&mut self) -> Parsed {
        let mut word = self.word()?;
        if word.arguments.is_none()
            && self.peek().kind == TokenKind::Operator(Operator::Power)
            && matches!(self.ahead(1).kind, TokenKind::Number(_))
            && self.ahead(2).kind == TokenKind::Open(Bracket::Round)
            && table::brackets_needed(&word.name) == Some(Bracket::Round)
        {
            return self.raised_function(word);
        }
        if word.arguments.is_none()
            && (self.starts_operand() || self.peek().kind == TokenKind::Bar && !self.in_bars())
        {
            word.arguments = self.unbracketed_argument(&word)?;
        }
        let span = word.whole_span();
        Ok(self.tree.push(NodeKind::Word(word), span))
    }

    /// Reads the rest of `sin^2(t)`.
    fn raised_function(&mut self, mut word: Word) -> Parsed {
        let power = self.advance().span.to(self.advance().span);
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
        let first = self.peek();
        let value = match first.kind {
            TokenKind::Braces => {
                self.advance();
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
        let mut span = self.advance().span;
        let mut name = match span.of(self.text) {
            "π" => "pi".to_owned(),
            written => written.to_ascii_lowercase(),
        };
        if let TokenKind::Name | TokenKind::Number(_) = self.peek().kind {
            let joined = name.clone() + &self.written(self.peek()).to_ascii_lowercase();
            if table::has_word(&joined) {
                span = span.to(self.advance().span);
                self.report(Diagnostic::new(span, "a name holds no spaces").respell(&joined))?;
                name = joined;
            }
        }
        let arguments = match self.peek().kind {
            TokenKind::Open(bracket) => Some(self.arguments(bracket, &name)?),
            _ => None,
        };
        Ok(Word {
            name,
            span,
            arguments,
        })
    }

    pub(super) fn field(&mut self, base: NodeId) -> Parsed {
        let dot = self.advance().span;
        let start = self.tree.span(base);
        match self.peek().kind {
            TokenKind::Name => {
                let word = self.word()?;
                let span = start.to(word.whole_span());
                Ok(self.tree.push(NodeKind::Field(base, word), span))
            }
            TokenKind::Bar if self.ahead(1).kind == TokenKind::Name => self.bars_around_field(base),
            _ => {
                let mistake = Diagnostic::new(dot, "the name of a field is missing after `.`");
                self.report(mistake.help("name a field, or remove the `.`").remove(dot))?;
                Ok(self.tree.push(NodeKind::Invalid, start.to(dot)))
            }
        }
    }

    /// Reads the rest of `body[2].|a|` as `|body[2].a|`.
    fn bars_around_field(&mut self, base: NodeId) -> Parsed {
        let (start, bar) = (self.tree.span(base), self.advance().span);
        let word = self.word()?;
        let span = start.to(word.whole_span());
        let mut inner = self.tree.push(NodeKind::Field(base, word), span);
        while self.peek().kind == TokenKind::Dot && self.ahead(1).kind == TokenKind::Name {
            inner = self.field(inner)?;
        }
        let closer = (self.peek().kind == TokenKind::Bar).then(|| self.advance().span);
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
