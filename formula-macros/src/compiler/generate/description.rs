//! What a formula says about itself: what it reads, and its notes.
//!
//! The bits and topics here are those of `formula-runtime/src/notes.rs`, which this crate cannot name.

use std::collections::BTreeSet;

use super::captures::Captures;
use super::plan::Plan;
use super::sections::Sections;
use super::writer::Writer;
use crate::compiler::check::{Stage, TermId, TermKind, Typed};
use crate::compiler::table::{Reads, Role};

const FIRST_COLUMN: u8 = 6;
const ANY_BODY: u8 = 255;

fn bit(reads: Reads) -> u8 {
    match reads {
        Reads::Nothing | Reads::Objects => 0,
        Reads::Time => 1,
        Reads::Frame => 2,
        Reads::State => 4,
        Reads::Results => 8,
        Reads::Input => 16,
    }
}

pub struct Description {
    /// The bits of what it reads.
    pub reads: u8,
    /// `topic=number;` for each constant note, then `topic=@index;` for each ID that is a capture.
    pub notes: String,
    /// The statement that gives the other notes. Often there is none.
    pub annotation: String,
}

/// A kind of object or a meter's column, and the term that is its ID.
struct Mention {
    topic: u8,
    id: TermId,
}

pub fn describe(typed: &Typed, captures: &Captures<'_>) -> Description {
    let (mut reads, mut notes, mut captured, mut mentions) =
        (0, Vec::new(), Vec::new(), Vec::new());
    for (term, entry, arguments) in typed.applications() {
        reads |= bit(entry.reads);
        if matches!(entry.role, Role::Group | Role::Total) {
            notes.push(format!("{ANY_BODY}=0;"));
        }
        let mention = match entry.role {
            Role::Column(column) => typed
                .looked_up(arguments[0])
                .map(|(_, id)| (FIRST_COLUMN + column, id)),
            _ => typed.looked_up(term).map(|(kind, id)| (kind as u8, id)),
        };
        let Some((topic, id)) = mention else { continue };
        match (typed.terms[id].constant, &typed.terms[id].kind) {
            (Some(id), _) => notes.push(format!("{topic}={id:?};")),
            (_, TermKind::Capture(capture)) => {
                captured.push(format!("{topic}=@{};", captures.index(capture)));
            }
            // An ID that depends on `self` has no one value to tell.
            _ if typed.terms[id].stage == Stage::Body => notes.push(format!("{ANY_BODY}=0;")),
            _ => mentions.push(Mention { topic, id }),
        }
    }
    Description {
        reads,
        notes: distinct(notes.into_iter().chain(captured)),
        annotation: annotation(typed, captures, &mentions),
    }
}

fn annotation(typed: &Typed, captures: &Captures<'_>, mentions: &[Mention]) -> String {
    if mentions.is_empty() {
        return String::new();
    }
    let wanted: Vec<TermId> = mentions.iter().map(|mention| mention.id).collect();
    let plan = Plan::new(typed, &wanted);
    let writer = Writer::new(typed, captures, &plan, Sections::undivided(typed));
    let masks = captures.masks(typed);
    let mentioned = mentions.iter().map(|&Mention { topic, id }| {
        let (reads_world, mask) = (typed.terms[id].stage > Stage::Fixed, masks[id]);
        let id = writer.number(id);
        format!("__x.note({topic}u8,{id},{reads_world},{mask}u64);")
    });
    let (statements, notes) = (writer.statements(typed.root()), distinct(mentioned));
    format!("if __x.takes_notes(){{{statements}{notes}}}")
}

/// Joins the pieces in order, without repeats.
fn distinct(pieces: impl Iterator<Item = String>) -> String {
    let mut seen = BTreeSet::new();
    pieces.filter(|piece| seen.insert(piece.clone())).collect()
}
