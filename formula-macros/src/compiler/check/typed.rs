//! The typed tree, stored flat with arguments before what is applied to them.

use crate::compiler::span::Span;
use crate::compiler::table::{Entry, Kind, Parameter, Reads, Role, Type};

pub type TermId = usize;

/// The last term is the root.
#[derive(Debug, Default)]
pub struct Typed {
    pub terms: Vec<Term>,
}

#[derive(Debug)]
pub struct Term {
    pub kind: TermKind,
    pub gives: Type,
    pub span: Span,
    pub stage: Stage,
    /// Its value, if that is known at compile time.
    pub constant: Option<f64>,
}

#[derive(Debug)]
pub enum TermKind {
    Literal,
    Capture(Capture),
    Apply(&'static Entry, Vec<TermId>),
}

/// One way in which a formula uses a Rust value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Capture {
    pub name: String,
    /// The kind of object whose ID it stands for; `None` where it is a number.
    pub id_of: Option<Kind>,
}

/// How often a value can change, least often first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Never: it is made of literals and Rust values.
    Fixed,
    /// With the world.
    World,
    /// With each body, or pair of bodies, of a force field.
    Body,
}

impl Typed {
    pub fn root(&self) -> TermId {
        self.terms.len() - 1
    }

    /// The row that gives `term`, and its arguments.
    pub fn applied(&self, term: TermId) -> Option<(&'static Entry, &[TermId])> {
        match &self.terms[term].kind {
            TermKind::Apply(entry, arguments) => Some((entry, arguments)),
            _ => None,
        }
    }

    pub fn applications(&self) -> impl Iterator<Item = (TermId, &'static Entry, &[TermId])> {
        (0..self.terms.len()).filter_map(|term| {
            self.applied(term)
                .map(|(entry, arguments)| (term, entry, arguments))
        })
    }

    /// The kind and the ID, if `term` is `body[n]` or one of its kin, or `lookup(n, x)`.
    pub fn looked_up(&self, term: TermId) -> Option<(Kind, TermId)> {
        let (entry, arguments) = self.applied(term)?;
        match *entry.parameters {
            [Parameter::Id(kind), ..] => Some((kind, arguments[0])),
            _ => None,
        }
    }

    pub fn uses(&self, role: Role) -> bool {
        self.applications().any(|(_, entry, _)| entry.role == role)
    }

    pub(super) fn literal(&mut self, value: f64, span: Span) -> TermId {
        self.push(Term {
            kind: TermKind::Literal,
            gives: Type::Number,
            span,
            stage: Stage::Fixed,
            constant: Some(value),
        })
    }

    pub(super) fn capture(&mut self, name: &str, span: Span) -> TermId {
        let kind = TermKind::Capture(Capture {
            name: name.trim_start_matches("r#").to_owned(),
            id_of: None,
        });
        self.push(Term {
            kind,
            gives: Type::Number,
            span,
            stage: Stage::Fixed,
            constant: None,
        })
    }

    /// The arguments must have types that `entry` accepts.
    pub(super) fn apply(
        &mut self,
        entry: &'static Entry,
        mut arguments: Vec<TermId>,
        span: Span,
    ) -> TermId {
        for (parameter, argument) in entry.parameters.iter().zip(&mut arguments) {
            let term = &mut self.terms[*argument];
            match (*parameter, &mut term.kind) {
                (Parameter::Id(kind), TermKind::Capture(capture)) => capture.id_of = Some(kind),
                (Parameter::ObjectOrId(kind), _) if term.gives == Type::Number => {
                    let span = term.span;
                    *argument =
                        self.apply(crate::compiler::table::lookup(kind), vec![*argument], span);
                }
                _ => {}
            }
        }
        let own_stage = match (entry.role, entry.reads) {
            (Role::This | Role::Other | Role::Random, _) => Stage::Body,
            (_, Reads::Nothing) => Stage::Fixed,
            _ => Stage::World,
        };
        let given = || arguments.iter().map(|&argument| &self.terms[argument]);
        let stage = given().map(|term| term.stage).fold(own_stage, Stage::max);
        let constant = entry.fold.and_then(|fold| {
            let values: Option<Vec<f64>> = given().map(|term| term.constant).collect();
            Some(fold(&values?))
        });
        self.push(Term {
            kind: TermKind::Apply(entry, arguments),
            gives: entry.gives,
            span,
            stage,
            constant,
        })
    }

    fn push(&mut self, term: Term) -> TermId {
        self.terms.push(term);
        self.root()
    }
}
