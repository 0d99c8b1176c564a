//! Where generated code writes down what a formula is and reads.

use sim_core::plumbing::{Description, Reads};
use sim_core::{BodyId, ConstraintId, IdOf, InputId, ObjectKind, OutputId, PointId, Source, World};

/// Whoever has asked. Each keeps only what it asked for.
pub enum Notes<'a, 'w> {
    /// `Formula::source`
    Source(&'a mut Source),
    /// `Formula::objects`
    Objects(&'a mut Vec<(ObjectKind, f64)>),
    /// A simulation.
    Physics(&'a mut Description<'w>),
}

macro_rules! mentions {
    ($($method:ident: $handle:ty, $kind:ident;)*) => {$(
        /// The formula names the object of this kind with this ID.
        pub fn $method(&mut self, id: impl IdOf<$handle>) {
            self.object(ObjectKind::$kind, id.number());
        }
    )*};
}

impl<'w> Notes<'_, 'w> {
    /// The formula's text, its place, and the bits of what it `Reads`.
    pub fn source(
        &mut self,
        text: &'static str,
        file: &'static str,
        line: u32,
        column: u32,
        reads: u8,
    ) {
        let source = Source::new(text, file, line, column);
        match self {
            Self::Source(wanted) => **wanted = source,
            Self::Objects(_) => {}
            Self::Physics(description) => {
                description.source(source);
                description.reads(Reads::from_bits(reads));
            }
        }
    }

    mentions! {
        body: BodyId, Body;
        point: PointId, Point;
        constraint: ConstraintId, Constraint;
        input: InputId, Input;
        output: OutputId, Output;
    }

    fn object(&mut self, kind: ObjectKind, id: f64) {
        match self {
            Self::Objects(objects) if !objects.contains(&(kind, id)) => objects.push((kind, id)),
            Self::Physics(description) => description.object(kind, id),
            _ => {}
        }
    }

    /// The formula reads this column of a meter.
    pub fn column(&mut self, meter: impl IdOf<OutputId>, column: usize) {
        if let Self::Physics(description) = self {
            description.column(meter.number(), column);
        }
    }

    /// One of the formula's IDs depends on the world.
    pub fn computes_ids(&mut self) {
        if let Self::Physics(description) = self {
            description.computes_ids();
        }
    }

    /// The formula may jump or kink at `time`.
    pub fn switch_at(&mut self, time: f64) {
        if let (Self::Physics(description), true) = (self, time.is_finite()) {
            description.switch_at(time);
        }
    }

    /// The world, if there is one. A `for` loop can take it out without naming `Some`.
    pub fn world(&self) -> std::option::IntoIter<&'w World> {
        match self {
            Self::Physics(description) => Some(description.world()).into_iter(),
            _ => None.into_iter(),
        }
    }
}
