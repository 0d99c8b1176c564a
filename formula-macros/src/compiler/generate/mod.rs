//! Typed tree to Rust, as text: rustc reads one string far faster than it takes tokens one by one.
//!
//! The code names nothing but its own parameters and the runtime, so nothing of the user's can
//! shadow it, and all its literals carry their types, so that rustc has nothing to infer.

mod description;
mod switches;
mod writer;

use super::check::{Capture, Stage, TermKind, Typed};
use super::table::{Role, Type};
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
    /// The runtime's function that makes the formula.
    pub constructor: &'static str,
    /// Its arguments after the captures. `__rt` is the runtime.
    pub arguments: String,
    /// Whether `arguments` names `__rt`.
    pub names_runtime: bool,
}

/// A Rust value, and the runtime's function that converts it for the use that it has.
pub struct Stored {
    pub name: String,
    pub conversion: String,
}

/// Clippy would judge the user's formula by Rust's idioms, in code that the user cannot see.
const ALLOW: &str = "#[allow(clippy::all,clippy::pedantic,clippy::nursery)]";

pub fn generate(typed: &Typed, text: &str, location: &Location) -> Program {
    let captures = distinct_captures(typed);
    let description = description::write(typed, &captures, text, location);
    let is_staged = typed.terms[typed.root()].stage == Stage::Body;
    let writer = Writer::new(typed, &captures, &[typed.root()]);
    let value = writer.number(typed.root());
    let arguments = match is_staged {
        true => format!(
            "{ALLOW}{description},{ALLOW}{{{}}}",
            stages(typed, &captures, &writer, &value)
        ),
        false => format!(
            "{ALLOW}{description},{ALLOW}#[inline(always)]|__w,__f,__c|{{{}{value}}}",
            writer.before_loop
        ),
    };
    let stored = |capture: &&Capture| Stored {
        name: capture.name.clone(),
        conversion: capture
            .id_of
            .map_or("number".to_owned(), |kind| format!("{}_id", kind.name())),
    };
    Program {
        captures: captures.iter().map(stored).collect(),
        constructor: if is_staged { "staged" } else { "plain" },
        arguments,
        names_runtime: is_staged,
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

/// A closure cannot return one that borrows the world, so the two stages need a trait.
fn stages(typed: &Typed, captures: &[&Capture], writer: &Writer<'_>, value: &str) -> String {
    let gives = if typed.terms[typed.root()].gives == Type::Vector {
        "Vector"
    } else {
        "Number"
    };
    let needs = match (typed.uses(Role::This), typed.uses(Role::Other)) {
        (_, true) => "NeedsOther",
        (true, _) => "NeedsSelf",
        _ => "NeedsNothing",
    };
    let stored = |capture: &&Capture| {
        if capture.id_of.is_some() {
            "__rt::CapturedId,"
        } else {
            "__rt::Number,"
        }
    };
    let stored: String = captures.iter().map(stored).collect();
    let Writer {
        before_loop,
        in_loop,
        ..
    } = writer;
    format!(
        "struct Text;\
         impl __rt::Stages for Text{{\
             type Gives=__rt::{gives};type Needs=__rt::{needs};type Captures=({stored});\
             #[inline(always)]\
             fn prepare<'w>(__w:&'w __rt::World,__f:__rt::Functions,__c:Self::Captures)\
             ->impl __rt::PerBody<'w,Self::Gives>{{\
                 {before_loop}\
                 __rt::per_body(#[inline(always)]move|__s,__o|{{{in_loop}{value}}})\
             }}\
         }}\
         &Text"
    )
}
