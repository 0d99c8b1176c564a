//! What a formula says about the objects that it names, and who listens.

use sim_core::plumbing::{Description, Place};
use sim_core::{ObjectKind, World};

use crate::compiled::{Captured, Inspect};
use crate::facts::Noted;
use crate::functions::place_of_capture;

/// A note is a topic and a number. Topics below `FIRST_COLUMN` are these kinds, with an ID.
const KINDS: [ObjectKind; 6] = [
    ObjectKind::Body,
    ObjectKind::Point,
    ObjectKind::Constraint,
    ObjectKind::Output,
    ObjectKind::Input,
    ObjectKind::Variable,
];
/// This topic and the next four are a meter's columns, with the meter's ID.
const FIRST_COLUMN: u8 = 6;
/// It reads bodies that it cannot name. The number means nothing.
const ANY_BODY: u8 = 255;

/// Whoever has asked about a formula.
pub(crate) enum Listener<'a, 'w> {
    /// `Formula::objects`
    Objects(&'a mut Vec<(ObjectKind, f64)>),
    /// A simulation.
    Physics(&'a mut Description<'w>),
}

impl Listener<'_, '_> {
    /// Takes the notes of a formula, and of those that it captures.
    pub(crate) fn hear(&mut self, code: &dyn Inspect, world: &World, place: Place) {
        let facts = code.facts();
        if let Self::Physics(description) = self {
            description.reads(facts.reads);
        }
        for (topic, noted) in facts.notes() {
            match noted {
                Noted::Constant(number) => self.note(topic, number),
                Noted::Capture(index) => match code.capture(index) {
                    Captured::Number(id) => self.note(topic, id),
                    Captured::Id(id) => self.note(topic, id.given()),
                    Captured::Formula(id) if id.is_per_body() => self.note(ANY_BODY, 0.0),
                    Captured::Formula(id) => {
                        self.computed(topic, id.value(world, place_of_capture(place, index)));
                    }
                },
            }
        }
        let (mut formulas, mut per_body) = (0, 0);
        for index in 0..facts.captures().count() {
            if let Captured::Formula(inner) = code.capture(index) {
                let bit = 1 << index.min(63);
                formulas |= bit;
                per_body |= if inner.is_per_body() { bit } else { 0 };
                self.hear(inner, world, place_of_capture(place, index));
            }
        }
        code.inspect(world, place, &mut |note| {
            // An ID that depends on `self` has no one value to tell.
            if note.captures & per_body != 0 {
                return self.note(ANY_BODY, 0.0);
            }
            if note.reads_world || note.captures & formulas != 0 {
                self.computed(note.topic, note.number);
            } else {
                self.note(note.topic, note.number);
            }
        });
    }

    fn note(&mut self, topic: u8, number: f64) {
        match (self, KINDS.get(usize::from(topic))) {
            (Self::Objects(objects), Some(&kind)) if !objects.contains(&(kind, number)) => {
                objects.push((kind, number))
            }
            (Self::Objects(_), _) => {}
            (Self::Physics(description), Some(&kind)) => description.object(kind, number),
            (Self::Physics(description), None) if topic == ANY_BODY => description.reads_any_body(),
            (Self::Physics(description), None) => {
                description.column(number, usize::from(topic - FIRST_COLUMN));
            }
        }
    }

    /// Takes a note whose ID depends on the world.
    fn computed(&mut self, topic: u8, id: f64) {
        if let Self::Physics(description) = self {
            description.computes_ids();
            self.note(topic, id);
        }
    }
}
