//! Typed tree to Rust, as text: rustc reads one string far faster than it takes tokens one by one.
//!
//! A formula is one function, which names nothing but its own parameter and the runtime, so nothing
//! of the user's can shadow it. All its literals carry their types, and all that is known of it at
//! compile time is one string, so that rustc has little to check.

mod captures;
mod description;
mod encoding;
mod pairs;
mod plan;
mod sections;
mod size;
mod template;
mod writer;

pub use pairs::nest;
pub use size::too_complex;

use super::check::{Stage, Typed};
use super::span::Span;
use super::table::{Kind, Role, Type};
use captures::{Captures, Used};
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

pub struct Program {
    /// What the formula stores, to be nested in pairs.
    pub captures: Vec<Stored>,
    /// Its code: the type `__Formula`, and what that implements. `__rt` is the runtime.
    pub items: [String; 2],
}

/// A Rust value, and the runtime's function that converts it for the use that it has.
pub struct Stored {
    pub name: String,
    pub conversion: &'static str,
    /// Where the text first has it in this use.
    pub span: Span,
}

pub fn generate(typed: &Typed, text: &str, location: &Location) -> Program {
    let root = typed.root();
    let plan = Plan::new(typed, &[root]);
    let captures = Captures::of(typed, &plan);
    let writer = Writer::new(typed, &captures, &plan, Sections::new(typed, &plan));
    let Description {
        reads,
        notes,
        annotation,
    } = description::describe(typed, &captures);

    // `formula-runtime/src/facts.rs` reads this.
    let Location { file, line, column } = location;
    let (names, tree) = (names(&captures), encoding::encode(typed, &captures, &plan));
    let (file, text) = (escaped(file), escaped(text));
    let facts = format!("\"{line} {column} {reads} {notes} {names} {tree} {file}\0{text}\"");

    let gives = if typed.terms[root].gives == Type::Vector {
        "__rt::Vector"
    } else {
        "f64"
    };
    let ((generics, bound), kept) = (captures.types(), writer.kept());
    let of_trait = without_defaults(
        &[&bound, &kept, stage(typed), gives],
        &["()", "()", "()", "f64"],
    );
    let of_scope = without_defaults(&[&bound, &kept], &["()", "()"]);
    let (statements, value) = (writer.statements(root), writer.number(root));
    let implementation = format!(
        "impl<{generics}>__rt::Generated<{of_trait}>for __Formula{{\
         #[inline(always)]fn run(__x:&mut __rt::Scope<'_,{of_scope}>)->{gives}\
         {{__x.facts={facts};{annotation}{statements}{value}}}}}"
    );
    Program {
        captures: captures.used.iter().map(Stored::from).collect(),
        items: ["struct __Formula;".to_owned(), implementation],
    }
}

impl From<&Used<'_>> for Stored {
    fn from(used: &Used<'_>) -> Self {
        let conversion = match used.capture.id_of {
            None if used.is_lazy => "NumberInFormula::defer",
            None => "NumberInFormula::convert",
            Some(Kind::Body) => "BodyInFormula::convert",
            Some(Kind::Point) => "PointInFormula::convert",
            Some(Kind::Constraint) => "ConstraintInFormula::convert",
            Some(Kind::Output) => "OutputInFormula::convert",
            Some(Kind::Input) => "InputInFormula::convert",
            Some(Kind::Variable) => "VariableInFormula::convert",
        };
        Self {
            name: used.capture.name.clone(),
            conversion,
            span: used.span,
        }
    }
}

/// A list of type arguments, up to the last that has to be given.
fn without_defaults(arguments: &[&str], defaults: &[&str]) -> String {
    let mut count = arguments.len();
    while count > 0 && arguments[count - 1] == defaults[count - 1] {
        count -= 1;
    }
    arguments[..count].join(",")
}

/// `name=kind;` for each capture. A number has no kind.
fn names(captures: &Captures<'_>) -> String {
    let mut names = String::new();
    for Used { capture, .. } in &captures.used {
        names += &format!("{}={};", capture.name, capture.id_of.map_or("", Kind::name));
    }
    names
}

/// As it is written inside a string literal.
fn escaped(text: &str) -> String {
    let quoted = format!("{text:?}");
    quoted[1..quoted.len() - 1].to_owned()
}

/// What the formula's own text names, to the runtime's trait `Stage`.
fn stage(typed: &Typed) -> &'static str {
    match typed.terms[typed.root()].stage {
        Stage::Fixed | Stage::World => "()",
        Stage::Body if typed.uses(Role::Other) => "__rt::NeedsOther",
        Stage::Body if typed.uses(Role::This) => "__rt::NeedsSelf",
        Stage::Body => "__rt::NeedsNothing",
    }
}
