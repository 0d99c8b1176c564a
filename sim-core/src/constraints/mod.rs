//! Constraints: springs, loads, joints and drives.
//!
//! Each kind is one file. It holds the builder that users see, which is a [`ConstraintPlan`], and
//! the [`Constraint`] that the plan becomes in a running scene.

/// Gives a builder with a `common` field what every constraint has.
macro_rules! constraint_builder {
    ($builder:ident) => {
        impl $builder {
            /// Lets the constraint act only while `condition` is not 0.
            pub fn active_when(mut self, condition: impl $crate::Number) -> Self {
                self.common.active_when = Some($crate::quantity::Quantity::new(condition));
                self
            }

            /// Names the constraint in messages and pictures.
            pub fn name(mut self, name: impl Into<String>) -> Self {
                self.common.name = Some(name.into());
                self
            }
        }

        impl $crate::Object for $builder {
            type Handle = $crate::ConstraintId;

            fn handle(id: u32) -> Self::Handle {
                $crate::ConstraintId(id)
            }

            fn into_entry(self) -> $crate::scene::object::Entry {
                let plan = std::sync::Arc::new(self);
                $crate::scene::object::Entry($crate::scene::object::Item::Constraint(plan))
            }
        }
    };
}

mod damper;
mod end;
mod load;
mod spring;
mod torsion;

use std::fmt;
use std::ops::Range;

pub use damper::Damper;
pub(crate) use end::{End, Line};
pub use load::{Force, Torque};
pub use spring::Spring;
pub use torsion::{TorsionDamper, TorsionSpring};

use crate::build::Site;
use crate::error::Fault;
use crate::quantity::Quantity;
use crate::quantity::parameter::Parameter;
use crate::scene::point::{Anchor, EndPoint};
use crate::vector::{Vec2, Vector};
use crate::world::World;

/// What every constraint's builder holds.
#[derive(Clone, Debug)]
pub(crate) struct Common {
    pub ends: Vec<Anchor>,
    pub active_when: Option<Quantity>,
    pub name: Option<String>,
}

impl Common {
    pub fn new(ends: impl IntoIterator<Item = EndPoint>) -> Self {
        Self {
            ends: ends.into_iter().map(|end| end.0).collect(),
            active_when: None,
            name: None,
        }
    }
}

/// A constraint as the user described it.
pub(crate) trait ConstraintPlan: fmt::Debug + Send + Sync {
    /// What messages call it, such as `spring`.
    fn sort(&self) -> &'static str;

    fn common(&self) -> &Common;

    /// Its ends are in the world by now, as `site.constraint()`.
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint>;
}

/// A constraint in a running scene.
pub(crate) trait Constraint: Send + Sync {
    /// Writes the force and couple that it applies at each end. They start as zeros.
    fn loads(&self, world: &World, ends: &[End], loads: &mut [Vector]) -> Result<(), Fault>;
}

/// A constraint with its place in the world.
pub(crate) struct Installed {
    pub constraint: Box<dyn Constraint>,
    pub active_when: Option<Parameter>,
    /// Its part of `World::ends`.
    pub ends: Range<usize>,
    pub id: u32,
    pub label: String,
    pub sort: &'static str,
    pub name: Option<String>,
    /// A slot's path, for pictures: from the mass centre of `p1`'s body, in that body's axes.
    pub track: Vec<Vec2>,
}

impl Installed {
    #[inline]
    pub fn is_wanted(&self, world: &World) -> Result<bool, Fault> {
        (self.active_when.as_ref()).map_or(Ok(true), |condition| condition.holds(world))
    }
}
