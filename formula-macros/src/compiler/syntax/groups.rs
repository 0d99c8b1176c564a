//! Tokens to a tree: brackets, bars and the lists inside them.

use super::braces;
use super::commas::{self, Commas};
use super::parser::{Parsed, Parser, Stop};
use super::token::{Bracket, Token, TokenKind};
use super::tree::{Arguments, NodeId, NodeKind};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::span::Span;

/// A bracket or bar that is open.
pub(super) struct Group {
    /// `None` for a bar.
    pub bracket: Option<Bracket>,
    pub commas: Commas,
}

/// A bracket or bar without a partner.
pub struct Imbalance {
    pub span: Span,
    /// Whether it is an opener, so that its partner belongs after it.
    pub opens: bool,
    pub partner: &'static str,
}

impl Imbalance {
    /// A closer is easily typed once too often. An opener or a bar was put there for a purpose.
    pub fn may_be_spare(&self) -> bool {
        !self.opens && self.partner != "|"
    }
}

impl Parser<'_> {
    pub(super) fn whole_formula(&mut self) -> Parsed {
        let values = self.list()?;
        let stray = self.cursor.peek();
        let partner = match stray.kind {
            TokenKind::Close(bracket) => bracket.opener(),
            TokenKind::Bar => "|",
            _ => return self.one_value(&values, None),
        };
        Err(Stop::Unbalanced(Imbalance {
            span: stray.span,
            opens: false,
            partner,
        }))
    }

    pub(super) fn arguments(&mut self, bracket: Bracket, name: &str) -> Parsed<Arguments> {
        let commas = commas::in_call(&self.cursor, name);
        let (span, values) = self.group(Group {
            bracket: Some(bracket),
            commas,
        })?;
        Ok(Arguments {
            bracket: Some(bracket),
            span,
            values,
        })
    }

    pub(super) fn parentheses(&mut self, bracket: Bracket) -> Parsed {
        let (span, values) = self.group(Group {
            bracket: Some(bracket),
            commas: match bracket {
                Bracket::Round => Commas::Either,
                Bracket::Square => Commas::Separate,
            },
        })?;
        let [inner] = values[..] else {
            return self.one_value(&values, Some(span));
        };
        if bracket == Bracket::Square {
            self.report(braces::square_brackets(self.text, span))?;
        }
        Ok(self.tree.push(NodeKind::Parentheses(inner), span))
    }

    pub(super) fn magnitude(&mut self) -> Parsed {
        let commas = self
            .groups
            .last()
            .map_or(Commas::InNumbers, |outer| outer.commas);
        let (span, values) = self.group(Group {
            bracket: None,
            commas,
        })?;
        let inner = values[0];
        if self.cursor.peek().kind != TokenKind::Dot || self.cursor.ahead(1).kind != TokenKind::Name
        {
            return Ok(self.tree.push(NodeKind::Magnitude(inner), span));
        }
        let dot = self.cursor.peek().span;
        let mut fields = dot;
        while self.cursor.peek().kind == TokenKind::Dot
            && self.cursor.ahead(1).kind == TokenKind::Name
        {
            self.cursor.advance();
            fields = dot.to(self.cursor.advance().span);
        }
        let mut mistake = Diagnostic::new(fields, "the bars give a number, which has no fields")
            .help("the bars go around the whole vector: move the last `|` to the end");
        if !self.tree.is_atom(inner) {
            mistake = mistake.wrap(self.tree.span(inner), "(", ")");
        }
        self.report(
            mistake
                .remove(Span::new(span.end - 1, span.end))
                .insert(fields.end, "|"),
        )?;
        Ok(self.tree.push(NodeKind::Invalid, span.to(fields)))
    }

    /// Reads from the opener, which comes next, to its closer.
    fn group(&mut self, group: Group) -> Parsed<(Span, Vec<NodeId>)> {
        let opener = self.cursor.advance().span;
        let bracket = group.bracket;
        self.groups.push(group);
        let values = self.nested(opener, |parser| {
            match (bracket, parser.cursor.peek().kind) {
                (None, _) => Ok(vec![parser.expression()?]),
                (_, TokenKind::Close(_) | TokenKind::End) => Ok(Vec::new()),
                _ => parser.list(),
            }
        })?;
        self.groups.pop();

        let closer = self.cursor.advance();
        match (bracket, closer.kind) {
            (None, TokenKind::Bar) => {}
            (Some(open), TokenKind::Close(close)) if open == close => {}
            (Some(open), TokenKind::Close(close))
                if self.groups.iter().all(|outer| outer.bracket != Some(close)) =>
            {
                let message = format!("`{}` cannot close `{}`", close.closer(), open.opener());
                self.report(Diagnostic::new(closer.span, message).respell(open.closer()))?;
            }
            (Some(_), TokenKind::Bar)
                if self.groups.iter().all(|outer| outer.bracket.is_some()) =>
            {
                return Err(Stop::Unbalanced(Imbalance {
                    span: closer.span,
                    opens: false,
                    partner: "|",
                }));
            }
            _ => {
                let partner = bracket.map_or("|", Bracket::closer);
                return Err(Stop::Unbalanced(Imbalance {
                    span: opener,
                    opens: true,
                    partner,
                }));
            }
        }
        Ok((opener.to(closer.span), values))
    }

    /// One value or more, up to a closer or the end.
    fn list(&mut self) -> Parsed<Vec<NodeId>> {
        let mut values = vec![self.expression()?];
        let mut semicolons = Vec::new();
        loop {
            let separator = self.cursor.peek();
            match separator.kind {
                TokenKind::Close(_) | TokenKind::Bar | TokenKind::End => break,
                TokenKind::Comma => self.cursor.next += 1,
                TokenKind::Semicolon if !self.groups.is_empty() => {
                    semicolons.push(self.cursor.advance().span)
                }
                _ => {
                    self.stray_token(&mut values)?;
                    continue;
                }
            }
            values.push(self.expression()?);
        }
        if let Some(&first) = semicolons.first() {
            let mistake = Diagnostic::new(first, "arguments are separated by commas")
                .help("write `,` for `;`");
            self.report(
                semicolons
                    .iter()
                    .fold(mistake, |mistake, &span| mistake.replace(span, ",")),
            )?;
        }
        Ok(values)
    }

    /// Passes over a token that cannot follow a value, and over the value after it.
    fn stray_token(&mut self, values: &mut [NodeId]) -> Parsed<()> {
        let Token { kind, span } = self.cursor.advance();
        let mistake = Diagnostic::new(
            span,
            format!("{} cannot follow a value", quote(span.of(self.text))),
        );
        let last = values.len() - 1;
        let mut whole = self.tree.span(values[last]).to(span);
        self.report(match kind {
            TokenKind::Semicolon if self.cursor.peek().kind == TokenKind::End => {
                Diagnostic::new(span, "a formula does not end with `;`")
                    .help("remove it")
                    .remove(span)
            }
            TokenKind::Semicolon => mistake.note("a formula is one value, and has no statements"),
            TokenKind::Colon => mistake.note("a formula has no ranges").ask(["/"]),
            _ => mistake,
        })?;
        if self.starts_value() {
            let skipped = self.expression()?;
            whole = whole.to(self.tree.span(skipped));
        }
        values[last] = self.tree.push(NodeKind::Invalid, whole);
        Ok(())
    }

    /// The value of a list outside a call, in `brackets` or as the whole formula.
    fn one_value(&mut self, values: &[NodeId], brackets: Option<Span>) -> Parsed {
        let span = brackets.unwrap_or_else(|| {
            self.tree
                .span(values[0])
                .to(self.tree.span(values[values.len() - 1]))
        });
        let reported = values
            .iter()
            .any(|&value| matches!(self.tree.kind(value), NodeKind::Invalid));
        let mistake = Diagnostic::new(span, "commas only separate the arguments of a function");
        let mistake = mistake.help("a vector is written `vector(x, y)`");
        match (values, brackets) {
            (&[value], _) => return Ok(value),
            _ if reported => {}
            ([], _) => self.report(Diagnostic::new(
                span,
                "a value is missing between these brackets",
            ))?,
            (_, Some(_)) => self.report(mistake.replace_ends(span, "vector(", ")"))?,
            (_, None) => self.report(mistake)?,
        }
        Ok(self.tree.push(NodeKind::Invalid, span))
    }

    pub(super) fn in_bars(&self) -> bool {
        self.groups
            .last()
            .is_some_and(|group| group.bracket.is_none())
    }
}
