//! Typed tree to Rust, as text: rustc reads one string far faster than it takes tokens one by one.
//!
//! The code names nothing but its own parameters and the runtime, so nothing of the user's can
//! shadow it, and all its literals carry their types, so that rustc has nothing to infer.

mod description;
mod plan;
mod size;
mod switches;
mod writer;

pub use size::too_complex;

use super::check::{Capture, Stage, TermKind, Typed};
use super::span::Span;
use super::table::{Kind, Role, Type};
use description::Description;
use writer::Writer;

/// Where the formula stands in the user's program.
#[derive(Default)]
pub struct Location {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

pub struct Program {
    /// The elements of the tuple that the formula stores.
    pub captures: Vec<Stored>,
    /// The items that the formula is made of. `__rt` is the runtime.
    pub items: Vec<String>,
    /// The runtime's function that makes the formula.
    pub constructor: &'static str,
    /// Its arguments after the captures.
    pub arguments: String,
}

/// A Rust value, and the runtime's trait that converts it for the use that it has.
pub struct Stored {
    pub name: String,
    pub conversion: &'static str,
    /// Where the text first has it in this use.
    pub span: Span,
}

pub fn generate(typed: &Typed, text: &str, location: &Location) -> Program {
    let captures = distinct_captures(typed);
    let Description { facts, annotation } = description::describe(typed, &captures, text, location);
    let writer = Writer::new(typed, &captures, &[typed.root()]);
    let (root, value) = (&typed.terms[typed.root()], writer.number(typed.root()));
    let (before_loop, in_loop) = (writer.before_loop(), &writer.in_loop);

    let is_staged = root.stage == Stage::Body;
    let gives = if root.gives == Type::Vector {
        "__rt::Vector"
    } else {
        "f64"
    };
    let (returns, result) = match is_staged {
        true => (
            format!("impl __rt::PerBody<'_,{gives}>"),
            format!("#[inline(always)]move|__s,__o|{{{in_loop}{value}}}"),
        ),
        false => (gives.to_owned(), value),
    };
    let stored = |capture: &&Capture| {
        if capture.id_of.is_some() {
            "__rt::CapturedId,"
        } else {
            "f64,"
        }
    };
    let stored: String = captures.iter().map(stored).collect();
    let parameters = format!("__w:&__rt::World,__c:({stored})");

    let place = if is_staged { ",__p:__rt::Place" } else { "" };
    let mut items = vec![format!(
        "#[inline(always)]fn __formula({parameters}{place})->(__rt::Facts,{returns}){{{before_loop}({facts},{result})}}"
    )];
    let mut arguments = "__formula,()".to_owned();
    if !annotation.is_empty() {
        items.push(format!(
            "fn __notes(__n:&mut __rt::Notes<'_,'_>,{parameters}){{{annotation}}}"
        ));
        arguments = "__formula,__notes".to_owned();
    }
    if is_staged {
        arguments += needs(typed);
    }
    Program {
        captures: captures
            .into_iter()
            .map(|capture| Stored::new(capture, typed))
            .collect(),
        items,
        constructor: if is_staged { "staged" } else { "plain" },
        arguments,
    }
}

impl Stored {
    fn new(capture: &Capture, typed: &Typed) -> Self {
        let first = typed
            .terms
            .iter()
            .find(|term| matches!(&term.kind, TermKind::Capture(used) if used == capture));
        let conversion = match capture.id_of {
            None => "NumberInFormula",
            Some(Kind::Body) => "BodyInFormula",
            Some(Kind::Point) => "PointInFormula",
            Some(Kind::Constraint) => "ConstraintInFormula",
            Some(Kind::Output) => "OutputInFormula",
            Some(Kind::Input) => "InputInFormula",
        };
        Self {
            name: capture.name.clone(),
            conversion,
            span: first.map_or(Span::at(0), |term| term.span),
        }
    }
}

fn distinct_captures(typed: &Typed) -> Vec<&Capture> {
    let mut captures = Vec::new();
    for term in &typed.terms {
        if let TermKind::Capture(capture) = &term.kind {
            captures.push(capture);
        }
    }
    captures.sort_unstable();
    captures.dedup();
    captures
}

fn needs(typed: &Typed) -> &'static str {
    match (typed.uses(Role::This), typed.uses(Role::Other)) {
        (_, true) => ",__rt::NeedsOther",
        (true, _) => ",__rt::NeedsSelf",
        _ => ",__rt::NeedsNothing",
    }
}
