//! What a formula says about itself, so that the physics can plan and explain.

use std::fmt;
use std::ops::BitOr;

use super::expression::Place;
use crate::base::ObjectKind;
use crate::world::World;

/// A formula's text, and where it stands in the user's program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// The formula as written.
    pub text: &'static str,
    /// The Rust file.
    pub file: &'static str,
    /// The line, from 1.
    pub line: u32,
    /// The column, from 1.
    pub column: u32,
}

impl Source {
    #[doc(hidden)]
    pub const fn new(text: &'static str, file: &'static str, line: u32, column: u32) -> Self {
        Self {
            text,
            file,
            line,
            column,
        }
    }
}

/// Prints the text on one line, then the file and line.
impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.text.split_whitespace().collect::<Vec<_>>().join(" ");
        write!(f, "`{text}` at {}:{}", self.file, self.line)
    }
}

/// The kinds of changing thing that an expression reads. Combine them with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reads(u8);

impl Reads {
    /// Nothing that changes.
    pub const NOTHING: Self = Self(0);
    /// `time`.
    pub const TIME: Self = Self(1);
    /// `frame()` or `rand()`, which step from frame to frame.
    pub const FRAME: Self = Self(2);
    /// Positions, velocities, or a property that may be a formula itself, such as a mass.
    pub const STATE: Self = Self(4);
    /// Accelerations, forces or meters: results of the last completed frame.
    pub const LAST_FRAME: Self = Self(8);
    /// An input.
    pub const INPUT: Self = Self(16);
    /// All of these, as for a closure, which cannot tell.
    pub const ANYTHING: Self = Self(31);

    /// The set with these bits: the sum of the constants' `bits()`.
    pub const fn from_bits(bits: u8) -> Self {
        Self(bits & Self::ANYTHING.0)
    }

    /// The set as bits.
    pub const fn bits(self) -> u8 {
        self.0
    }

    /// Whether the two sets share anything.
    pub const fn any_of(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Reads {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// What an expression has told a `Description`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Facts {
    pub source: Option<Source>,
    pub reads: Reads,
    pub objects: Vec<(ObjectKind, f64)>,
    pub columns: Vec<(f64, usize)>,
    pub computes_ids: bool,
    pub reads_any_body: bool,
}

/// Collects what an expression says about itself.
#[derive(Debug)]
pub struct Description<'w> {
    world: &'w World,
    place: Place,
    pub(crate) facts: Facts,
}

impl<'w> Description<'w> {
    pub(crate) fn new(world: &'w World, place: Place) -> Self {
        Self {
            world,
            place,
            facts: Facts::default(),
        }
    }

    /// The world in which to work out computed IDs.
    pub fn world(&self) -> &'w World {
        self.world
    }

    /// Where the expression stands.
    pub fn place(&self) -> Place {
        self.place
    }

    /// Gives the formula's text and location.
    pub fn source(&mut self, source: Source) {
        self.facts.source = Some(source);
    }

    /// Adds to the kinds of changing thing that it reads.
    pub fn reads(&mut self, reads: Reads) {
        self.facts.reads = self.facts.reads | reads;
    }

    /// It names this object. A missing one is warned of.
    pub fn object(&mut self, kind: ObjectKind, id: f64) {
        self.facts.objects.push((kind, id));
        if kind == ObjectKind::Input {
            self.reads(Reads::INPUT);
        }
    }

    /// It reads this column of the meter `id`: 0 for `x`, 1 to 4 for `y1` to `y4`.
    pub fn column(&mut self, id: f64, column: usize) {
        self.facts.columns.push((id, column));
        self.reads(Reads::LAST_FRAME);
    }

    /// One of the IDs that it gave depends on the world, so it is asked again each frame.
    pub fn computes_ids(&mut self) {
        self.facts.computes_ids = true;
    }

    /// It reads bodies that it cannot name, as `kinetic()` does.
    pub fn reads_any_body(&mut self) {
        self.facts.reads_any_body = true;
    }
}
