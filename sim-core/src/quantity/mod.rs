//! What can stand where a physical number goes: an `f64`, a formula or a closure.

mod analysis;
mod bounds;
mod branches;
mod derivatives;
mod description;
mod expression;
mod instant;
mod parameter;
mod pass;
mod table;

use std::fmt;
use std::sync::Arc;

pub(crate) use self::analysis::{Analysis, Mover, Pace, SwitchFacts, Traced, Usage};
pub use self::bounds::{
    BodyLaw, FitsEachBody, FitsEachPair, FitsGlobal, IsNumber, Number, PairLaw, Query,
};
pub(crate) use self::branches::{Branches, Sliding};
pub(crate) use self::description::Facts;
pub use self::description::{Description, Reads, Source};
pub use self::expression::{
    EachBody, EachPair, Expression, FieldExpression, NeedsNothing, NeedsOther, NeedsSelf, Place,
    Traceable,
};
pub(crate) use self::instant::{ALWAYS, Instant};
pub(crate) use self::parameter::{Limit, Parameter, Placed};
pub use self::pass::Pass;
pub(crate) use self::pass::carefully;
pub(crate) use self::table::{Table, Tables};
use crate::base::Digest;
use crate::world::World;

/// A [`Number`] with its type erased.
pub(crate) trait AnyNumber: Send + Sync {
    fn evaluate(&self, world: &World, place: Place) -> f64;
    fn tell(&self, description: &mut Description<'_>);
    fn as_formula(&self) -> Option<&dyn Traceable>;
}

impl<T: Number> AnyNumber for T {
    fn evaluate(&self, world: &World, place: Place) -> f64 {
        self.value(world, place).number()
    }

    fn tell(&self, description: &mut Description<'_>) {
        Expression::describe(self, description);
    }

    fn as_formula(&self) -> Option<&dyn Traceable> {
        self.traceable()
    }
}

/// A number as the user gave it, before it has a place in a running scene.
#[derive(Clone)]
pub(crate) enum Quantity {
    Constant(f64),
    /// What stands in for a number that was not given.
    Default(f64),
    Computed(Arc<dyn AnyNumber>),
}

impl Quantity {
    pub fn new(number: impl Number) -> Self {
        match (&number as &dyn std::any::Any).downcast_ref::<f64>() {
            Some(&constant) => Self::Constant(constant),
            None => Self::Computed(Arc::new(number)),
        }
    }

    /// The number that was `given`, or else a default.
    pub fn or(given: &Option<Self>, default: f64) -> Self {
        given.clone().unwrap_or(Self::Default(default))
    }

    /// Adds to `digest` a constant's bits, or a formula's text without its spacing and case.
    pub fn added_to(&self, digest: Digest) -> Digest {
        let number = match self {
            Self::Constant(value) | Self::Default(value) => return digest.numbers([*value]),
            Self::Computed(number) => number,
        };
        let mut description = Description::new(World::empty(), Place::default());
        number.tell(&mut description);
        let text = description.facts.source.map_or("", |source| source.text);
        digest.text(&text.split_whitespace().collect::<String>().to_lowercase())
    }
}

impl From<f64> for Quantity {
    fn from(constant: f64) -> Self {
        Self::Constant(constant)
    }
}

impl fmt::Debug for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(constant) | Self::Default(constant) => constant.fmt(f),
            Self::Computed(_) => f.write_str("<formula>"),
        }
    }
}
