//! What a formula says about itself: its source, what it reads, and its notes.
//!
//! The bits and topics here are those of `formula-runtime/src/notes.rs`, which this crate cannot name.

use std::collections::BTreeSet;

use super::Location;
use super::switches::{self, Switch};
use super::writer::{Writer, literal};
use crate::compiler::check::{Capture, Stage, TermId, TermKind, Typed};
use crate::compiler::table::{Reads, Role};

const FIRST_COLUMN: u8 = 5;
const SWITCH: u8 = 10;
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
    /// A constant expression of the runtime's type `Facts`.
    pub facts: String,
    /// The statements that give the notes which are not constant. Often there are none.
    pub annotation: String,
}

/// A kind of object or a meter's column, and the term that is its ID.
struct Mention {
    topic: u8,
    id: TermId,
}

pub fn describe(
    typed: &Typed,
    captures: &[&Capture],
    text: &str,
    location: &Location,
) -> Description {
    let (mut reads, mut constants, mut mentions) = (0, Vec::new(), Vec::new());
    for (term, entry, arguments) in typed.applications() {
        reads |= bit(entry.reads);
        if matches!(entry.role, Role::Group | Role::Total) {
            constants.push((ANY_BODY, 0.0));
        }
        let mention = match entry.role {
            Role::Column(column) => typed
                .looked_up(arguments[0])
                .map(|(_, id)| (FIRST_COLUMN + column, id)),
            _ => typed.looked_up(term).map(|(kind, id)| (kind as u8, id)),
        };
        let Some((topic, id)) = mention else { continue };
        match typed.terms[id].constant {
            Some(id) => constants.push((topic, id)),
            // An ID that depends on `self` has no one value to tell.
            None if typed.terms[id].stage == Stage::Body => constants.push((ANY_BODY, 0.0)),
            None => mentions.push(Mention { topic, id }),
        }
    }
    let mut switches = if reads & bit(Reads::Time) == 0 {
        Vec::new()
    } else {
        switches::find(typed)
    };
    switches.retain(|switch| {
        switch
            .constant_time(typed)
            .map(|time| constants.push((SWITCH, time)))
            .is_none()
    });

    let notes = distinct(
        constants
            .iter()
            .map(|&(topic, number)| format!("({topic}u8,{}),", literal(number))),
    );
    let Location { file, line, column } = location;
    Description {
        facts: format!("&({text:?},{file:?},{line}u32,{column}u32,{reads}u8,&[{notes}])"),
        annotation: annotation(typed, captures, &mentions, &switches),
    }
}

fn annotation(
    typed: &Typed,
    captures: &[&Capture],
    mentions: &[Mention],
    switches: &[Switch],
) -> String {
    if mentions.is_empty() && switches.is_empty() {
        return String::new();
    }
    let ids = mentions.iter().map(|mention| mention.id);
    let wanted: Vec<TermId> = ids.chain(switches.iter().flat_map(Switch::terms)).collect();
    let writer = Writer::new(typed, captures, &wanted);
    let mentioned = mentions.iter().map(|&Mention { topic, id }| {
        let (term, id) = (&typed.terms[id], writer.number(id));
        match (&term.kind, term.stage) {
            (TermKind::Capture(_), _) => format!("__n.note({topic}u8,{id}.given());"),
            (_, Stage::Fixed) => format!("__n.note({topic}u8,{id});"),
            _ => format!("__n.computed({topic}u8,{id});"),
        }
    });
    let switched = switches
        .iter()
        .map(|switch| format!("__n.note({SWITCH}u8,{});", switch.time(&writer)));
    writer.before_loop().to_owned() + &distinct(mentioned.chain(switched))
}

/// Joins the pieces in order, without repeats.
fn distinct(pieces: impl Iterator<Item = String>) -> String {
    let mut seen = BTreeSet::new();
    pieces.filter(|piece| seen.insert(piece.clone())).collect()
}
