//! Typed tree to Rust, as text: rustc reads one string far faster than it takes tokens one by one.
//!
//! A formula is one closure, which names nothing but its own parameters and the runtime, so nothing
//! of the user's can shadow it. All its literals carry their types, and all that is known of it at
//! compile time is one string, so that rustc has little to check.

mod captures;
mod description;
mod encoding;
mod pairs;
mod plan;
mod sections;
mod size;
mod switches;
mod template;
mod writer;

pub use pairs::nest;
pub use size::too_complex;

use super::check::{Capture, Stage, TermKind, Typed};
use super::span::Span;
use super::table::{Kind, Role};
use captures::Captures;
use description::Description;
use plan::Plan;
use sections::Sections;
use writer::Writer;

/// Where the formula stands in the user's program.
#[derive(Default)]
pub struct Location {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

/// `__rt` is the runtime.
pub struct Program {
    /// The runtime's function that makes the formula.
    pub constructor: &'static str,
    /// What the formula stores. Nested in pairs, they are the first argument.
    pub captures: Vec<Stored>,
    /// The next arguments, which only tell types.
    pub markers: String,
    /// The last argument.
    pub closure: String,
}

/// A Rust value, and the runtime's trait that converts it for the use that it has.
pub struct Stored {
    pub name: String,
    pub conversion: &'static str,
    /// Where the text first has it in this use.
    pub span: Span,
}

pub fn generate(typed: &Typed, text: &str, location: &Location) -> Program {
    let (root, captures) = (typed.root(), Captures::of(typed));
    let plan = Plan::new(typed, &[root]);
    let writer = Writer::new(typed, &captures, &plan, Sections::new(typed, &plan));
    let Description {
        reads,
        notes,
        annotation,
    } = description::describe(typed, &captures);

    // `formula-runtime/src/facts.rs` reads this.
    let Location { file, line, column } = location;
    let (names, tree) = (names(&captures), encoding::encode(typed, &captures, &plan));
    let facts = format!(
        r#""{line}\0{column}\0{reads}\0{notes}\0{names}\0{tree}\0{}\0{}""#,
        escaped(file),
        escaped(text)
    );

    let (constructor, bodies, needs) = match typed.terms[root].stage {
        Stage::Body => ("of_bodies", ",__s,__o", needs(typed)),
        _ => ("of_world", "", ""),
    };
    let (statements, value) = (writer.statements(root), writer.number(root));
    Program {
        constructor,
        markers: writer.kept() + needs,
        closure: format!(
            "#[inline(always)]|__x{bodies}|{{__x.facts={facts};{annotation}{statements}{value}}}"
        ),
        captures: captures
            .distinct
            .iter()
            .map(|capture| Stored::new(capture, typed))
            .collect(),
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

/// `name=kind;` for each capture. A number has no kind.
fn names(captures: &Captures<'_>) -> String {
    let mut names = String::new();
    for Capture { name, id_of } in &captures.distinct {
        names += &format!("{name}={};", id_of.map_or("", Kind::name));
    }
    names
}

/// As it is written inside a string literal.
fn escaped(text: &str) -> String {
    let quoted = format!("{text:?}");
    quoted[1..quoted.len() - 1].to_owned()
}

fn needs(typed: &Typed) -> &'static str {
    match (typed.uses(Role::This), typed.uses(Role::Other)) {
        (_, true) => ",__rt::NeedsOther",
        (true, _) => ",__rt::NeedsSelf",
        _ => ",__rt::NeedsNothing",
    }
}
