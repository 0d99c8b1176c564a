//! What can stand where a physical number goes: an `f64`, a formula or a closure.

pub(crate) mod bounds;
pub(crate) mod description;
pub(crate) mod expression;
pub(crate) mod parameter;

use std::fmt;
use std::sync::Arc;

use self::bounds::{IsNumber, Number};
use self::description::Description;
use self::expression::{Expression, Place};
use crate::world::World;

/// A [`Number`] with its type erased.
pub(crate) trait AnyNumber: Send + Sync {
    fn evaluate(&self, world: &World, place: Place) -> f64;
    fn tell(&self, description: &mut Description<'_>);
}

impl<T: Number> AnyNumber for T {
    fn evaluate(&self, world: &World, place: Place) -> f64 {
        self.value(world, place).number()
    }

    fn tell(&self, description: &mut Description<'_>) {
        Expression::describe(self, description);
    }
}

/// A number as the user gave it, before it has a place in a running scene.
#[derive(Clone)]
pub(crate) enum Quantity {
    Constant(f64),
    Computed(Arc<dyn AnyNumber>),
}

impl Quantity {
    pub fn new(number: impl Number) -> Self {
        match (&number as &dyn std::any::Any).downcast_ref::<f64>() {
            Some(&constant) => Self::Constant(constant),
            None => Self::Computed(Arc::new(number)),
        }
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
            Self::Constant(constant) => constant.fmt(f),
            Self::Computed(_) => f.write_str("<formula>"),
        }
    }
}
