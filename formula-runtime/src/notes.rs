//! What generated code says about a formula, and who listens.
//!
//! It speaks in tuples and numbers, which rustc checks several times faster than calls or paths.

use sim_core::plumbing::{Description, Reads};
use sim_core::{ObjectKind, Source};

/// What is known of a formula at compile time: its text, file, line and column, the bits of what
/// it `Reads`, and the constant ones of its notes.
pub type Facts = &'static (
    &'static str,
    &'static str,
    u32,
    u32,
    u8,
    &'static [(u8, f64)],
);

pub(crate) fn source(&(text, file, line, column, ..): Facts) -> Source {
    Source::new(text, file, line, column)
}

/// A note is a topic and a number. Topics below `FIRST_COLUMN` are these kinds, with an ID.
const KINDS: [ObjectKind; 5] = [
    ObjectKind::Body,
    ObjectKind::Point,
    ObjectKind::Constraint,
    ObjectKind::Output,
    ObjectKind::Input,
];
/// This topic and the next four are a meter's columns, with the meter's ID.
const FIRST_COLUMN: u8 = 5;
/// A time at which the formula may jump or kink.
const SWITCH: u8 = 10;
/// It reads bodies that it cannot name. The number means nothing.
const ANY_BODY: u8 = 255;

/// Whoever has asked about a formula.
pub enum Notes<'a, 'w> {
    /// `Formula::objects`
    Objects(&'a mut Vec<(ObjectKind, f64)>),
    /// A simulation.
    Physics(&'a mut Description<'w>),
}

impl Notes<'_, '_> {
    pub(crate) fn facts(&mut self, facts: Facts) {
        let &(.., reads, notes) = facts;
        if let Self::Physics(description) = self {
            description.source(source(facts));
            description.reads(Reads::from_bits(reads));
        }
        for &(topic, number) in notes {
            self.note(topic, number);
        }
    }

    /// Takes one note.
    pub fn note(&mut self, topic: u8, number: f64) {
        match (self, KINDS.get(usize::from(topic))) {
            (Self::Objects(objects), Some(&kind)) if !objects.contains(&(kind, number)) => {
                objects.push((kind, number))
            }
            (Self::Objects(_), _) => {}
            (Self::Physics(description), Some(&kind)) => description.object(kind, number),
            (Self::Physics(description), None) => match topic {
                SWITCH if number.is_finite() => description.switch_at(number),
                SWITCH => {}
                ANY_BODY => description.reads_any_body(),
                column => description.column(number, usize::from(column - FIRST_COLUMN)),
            },
        }
    }

    /// Takes a note whose ID depends on the world.
    pub fn computed(&mut self, topic: u8, id: f64) {
        if let Self::Physics(description) = self {
            description.computes_ids();
            self.note(topic, id);
        }
    }
}
