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

mod actuator;
mod damper;
mod drive;
mod end;
mod gear;
mod joint;
mod load;
mod motor;
mod pin;
mod rod;
mod rope;
mod slot;
mod spline;
mod spring;
mod torsion;

use std::fmt;
use std::ops::Range;

pub use actuator::Actuator;
pub use damper::Damper;
pub use drive::Drive;
pub(crate) use end::{End, Line};
pub use gear::Gear;
pub(crate) use joint::{Joint, Measure, Target};
pub use load::{Force, Torque};
pub use motor::Motor;
pub use pin::{Pin, RigidJoint};
pub use rod::Rod;
pub use rope::{Pulley, Rope, Separator};
pub use slot::Slot;
pub use spring::Spring;
pub use torsion::{TorsionDamper, TorsionSpring};

use crate::build::Site;
use crate::error::Fault;
use crate::quantity::Quantity;
use crate::quantity::parameter::Parameter;
use crate::scene::point::{Anchor, EndPoint, Point};
use crate::vector::{Vec2, Vector};
use crate::world::World;
use crate::{BodyId, Number};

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

    /// The points of `a` and of `b` that are at the global `(x, y)` at the start.
    pub fn at(a: BodyId, b: BodyId, x: impl Number, y: impl Number) -> Self {
        let mut common = Self::new([Point::global(a, x, y).into()]);
        common.ends.push(Anchor::AtFirstEnd(b));
        common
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

/// How a constraint acts.
#[derive(Clone, Copy)]
pub(crate) enum Role<'c> {
    /// Only through forces that it works out itself.
    Load,
    /// Through equations, with whatever forces they need.
    Joint,
    /// Through one inequality, which it meets with this elasticity.
    OneSided(&'c Parameter),
}

/// A constraint in a running scene.
pub(crate) trait Constraint: Send + Sync {
    fn role(&self) -> Role<'_> {
        Role::Load
    }

    /// Writes the force and couple that it applies at each end. They start as zeros.
    fn loads(&self, _world: &World, _ends: &[End], _loads: &mut [Vector]) -> Result<(), Fault> {
        Ok(())
    }

    /// States its equations: always the same ones, in the same order.
    fn equations(&self, _joint: &mut Joint<'_>) -> Result<(), Fault> {
        Ok(())
    }
}

/// A constraint with its place in the world.
pub(crate) struct Installed {
    pub constraint: Box<dyn Constraint>,
    pub active_when: Option<Parameter>,
    /// Its part of `World::ends`.
    pub ends: Range<usize>,
    pub id: u32,
    pub label: String,
    /// Whether its bodies pass through each other while it acts.
    pub joins_bodies: bool,
    pub has_formulas: bool,
    pub sort: &'static str,
    pub name: Option<String>,
    /// A slot's path, for pictures: from the mass centre of `p1`'s body, in that body's axes.
    pub track: Vec<Vec2>,
}

impl Installed {
    /// Its elasticity, if it is one-sided.
    #[inline]
    pub fn elasticity(&self) -> Option<&Parameter> {
        match self.constraint.role() {
            Role::OneSided(elasticity) => Some(elasticity),
            _ => None,
        }
    }

    /// The row of the body at each end.
    pub fn bodies(&self, world: &World) -> impl Iterator<Item = usize> {
        (world.ends[self.ends.clone()].iter()).map(|&point| world.points[point].body)
    }

    /// Whether `rows`, by body, marks any of its bodies.
    pub fn has_end_among(&self, world: &World, rows: &[bool]) -> bool {
        self.bodies(world).any(|body| rows[body])
    }

    /// The bodies that it keeps from colliding, the lower row first.
    pub fn joined_bodies(&self, world: &World) -> Option<[usize; 2]> {
        let pair = [self.bodies(world).min()?, self.bodies(world).max()?];
        self.joins_bodies.then_some(pair)
    }

    #[inline]
    pub fn is_wanted(&self, world: &World) -> Result<bool, Fault> {
        (self.active_when.as_ref()).map_or(Ok(true), |condition| condition.holds(world))
    }
}
