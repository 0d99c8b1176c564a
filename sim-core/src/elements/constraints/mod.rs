//! Constraints: springs, loads, joints and drives.
//!
//! Each kind is one file. It holds the builder that users see, which is a [`ConstraintPlan`], and
//! the [`Constraint`] that the plan becomes in a running scene: its equations and its picture.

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

            fn into_entry(self) -> $crate::elements::object::Entry {
                use $crate::elements::object::{Entry, Item};
                let common = Box::new(self.common.clone());
                Entry(Item::Constraint(common, std::sync::Arc::new(self)))
            }
        }
    };
}

/// Lets a builder with a `common` field engage without moving its bodies.
macro_rules! engages_in_place {
    ($(#[$doc:meta])* $builder:ident) => {
        impl $builder {
            /// Makes it hold the bodies as they are each time that its `active_when` engages it, where
            /// it would otherwise move them to close its gap.
            ///
            $(#[$doc])*
            pub fn engages_in_place(mut self) -> Self {
                self.common.engages_in_place = true;
                self
            }
        }
    };
}

mod actuator;
#[macro_use]
mod bearing;
mod damper;
mod drive;
mod end;
mod floor_friction;
mod gear;
mod joint;
mod load;
mod motor;
mod pin;
mod rod;
mod rope;
mod site;
mod slot;
mod spring;
mod torsion;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

pub use self::actuator::Actuator;
pub use self::damper::Damper;
pub use self::drive::Drive;
pub(crate) use self::end::End;
pub use self::floor_friction::FloorFriction;
pub use self::gear::Gear;
pub(crate) use self::joint::{Catch, Joint};
pub use self::load::{Force, Torque};
pub use self::motor::Motor;
pub use self::pin::{Pin, RigidJoint};
pub use self::rod::Rod;
pub use self::rope::{Pulley, Rope, Separator};
pub use self::slot::Slot;
pub use self::spring::Spring;
pub use self::torsion::{TorsionDamper, TorsionSpring};
use super::picture::Figure;
use super::point::{Anchor, EndPoint, Point};
use super::site::{Name, Site};
use crate::base::{BodyId, Fault, Vector};
use crate::quantity::{Instant, Number, Parameter, Quantity};
use crate::world::World;

/// What every constraint's builder holds.
#[derive(Clone, Debug)]
pub(crate) struct Common {
    pub kind: Name<'static>,
    pub ends: Vec<Anchor>,
    pub active_when: Option<Quantity>,
    pub engages_in_place: bool,
    pub name: Option<String>,
}

impl Common {
    pub fn new(kind: &'static str, ends: impl IntoIterator<Item = EndPoint>) -> Self {
        Self {
            kind: kind.into(),
            ends: ends.into_iter().map(|end| end.0).collect(),
            active_when: None,
            engages_in_place: false,
            name: None,
        }
    }

    /// The points of `a` and of `b` that are at the global `(x, y)` at the start.
    pub fn at(kind: &'static str, a: BodyId, b: BodyId, x: impl Number, y: impl Number) -> Self {
        let mut common = Self::new(kind, [Point::global(a, x, y).into()]);
        common.ends.push(Anchor::AtFirstEnd(b));
        common
    }
}

/// A constraint as the user described it.
pub(crate) trait ConstraintPlan: fmt::Debug + Send + Sync {
    /// Its ends are in the world by now, as `site.constraint()`.
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint>;
}

/// How a constraint acts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Only through forces that it works out itself.
    Load,
    /// Likewise, but it also has limits.
    LimitedLoad,
    /// Through equations, with whatever forces they need.
    Joint,
    /// Through inequalities alone, so that it may be slack.
    OneSided,
}

/// A constraint in a running scene.
pub(crate) trait Constraint: Send + Sync {
    fn role(&self) -> Role {
        Role::Load
    }

    /// Whether `loads` may write anything.
    fn has_loads(&self) -> bool {
        matches!(self.role(), Role::Load | Role::LimitedLoad)
    }

    /// Writes the force and couple that it applies at each end. They start as zeros.
    fn loads(&self, _now: &mut Instant, _ends: &[End], _loads: &mut [Vector]) -> Result<(), Fault> {
        Ok(())
    }

    /// States its equations: always the same ones, in the same order.
    fn equations(&self, _joint: &mut Joint<'_>) -> Result<(), Fault> {
        Ok(())
    }

    /// That of its limits.
    fn elasticity(&self) -> &Parameter {
        const { &Parameter::ZERO }
    }

    /// What its equations must allow for, in terms of its own, to hold the ends as they are now.
    fn offset(&self, _now: &mut Instant, _ends: &[End]) -> Result<Vector, Fault> {
        Ok(Vector::ZERO)
    }

    /// How it looks. `size` is 1, or less among many constraints.
    fn picture(&self, size: f64) -> Vec<Figure>;
}

/// A constraint with its place in the world.
#[derive(Clone)]
pub(crate) struct Installed {
    pub constraint: Arc<dyn Constraint>,
    pub active_when: Option<Parameter>,
    /// Its part of `World::ends`.
    pub ends: Range<usize>,
    /// The row of the body at each end.
    pub bodies: Vec<usize>,
    pub id: u32,
    pub label: String,
    /// Whether its bodies pass through each other while it acts.
    pub joins_bodies: bool,
    pub engages_in_place: bool,
    pub has_formulas: bool,
    pub has_loads: bool,
    pub kind: Name<'static>,
    pub name: Option<String>,
}

impl Installed {
    #[inline]
    pub fn is_one_sided(&self) -> bool {
        self.constraint.role() == Role::OneSided
    }

    /// The share of the speed that comes back from one of its catches.
    pub fn elasticity_of(&self, catch: Catch, world: &World) -> Result<f64, Fault> {
        match catch {
            Catch::Length | Catch::Stop => self.constraint.elasticity().value(world),
            Catch::Knot(_) | Catch::Friction => Ok(0.0),
        }
    }

    /// The bodies that it keeps from colliding, the lower row first.
    pub fn joined_bodies(&self) -> Option<[usize; 2]> {
        let pair = [*self.bodies.iter().min()?, *self.bodies.iter().max()?];
        self.joins_bodies.then_some(pair)
    }

    /// 1 while its `active_when` holds and none of its bodies waits, or else 0. See `Instant::truth`.
    #[inline]
    pub fn activity(&self, now: &mut Instant) -> Result<f64, Fault> {
        if now.world.bodies.any_waits(&self.bodies) {
            return Ok(0.0);
        }
        (self.active_when.as_ref()).map_or(Ok(1.0), |condition| now.truth(condition))
    }

    #[inline]
    pub fn is_wanted(&self, now: &mut Instant) -> Result<bool, Fault> {
        Ok(self.activity(now)? != 0.0)
    }
}
