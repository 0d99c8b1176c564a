//! A pair of gears.
//!
//! The equation is between velocities, `ω_b + ratio·ω_a = 0`, so that the ratio may change and
//! the gears may engage at any angle. Its derivative is `α_b + ratio·α_a + ratio'·ω_a`.

use super::{Common, Constraint, ConstraintPlan, Joint, Measure, Role, Target};
use crate::build::Site;
use crate::error::Fault;
use crate::quantity::Quantity;
use crate::quantity::parameter::{Limit, Parameter};
use crate::vector::Vec2;
use crate::world::Axes;
use crate::{BodyId, Number, Vector};

/// Ties the spins of two bodies together, with torques alone. They do not collide. It does not
/// hold them in place: pin each one too.
#[derive(Clone, Debug)]
#[must_use = "a gear does nothing until it is added to a scene"]
pub struct Gear {
    common: Common,
    ratio: Quantity,
}

constraint_builder!(Gear);

impl Gear {
    /// Keeps `b`'s spin at `-ratio` times `a`'s. A belt or an internal gear has a negative ratio.
    pub fn new(a: BodyId, b: BodyId, ratio: impl Number) -> Self {
        Self {
            common: Common::new([a.into(), b.into()]),
            ratio: Quantity::new(ratio),
        }
    }
}

impl ConstraintPlan for Gear {
    fn sort(&self) -> &'static str {
        "gear"
    }

    fn common(&self) -> &Common {
        &self.common
    }

    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.join_bodies(Axes::along(Vec2::X));
        let ratio = site.parameter("ratio", &self.ratio, Limit::Finite);
        Box::new(Meshed { ratio })
    }
}

struct Meshed {
    ratio: Parameter,
}

impl Constraint for Meshed {
    fn role(&self) -> Role<'_> {
        Role::Joint
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        let [ratio, ratio_rate, _] = joint.now.with_derivatives(&self.ratio)?;
        let measure = Measure {
            value: 0.0,
            gradient: [ratio, 1.0].map(|couple| Vector::new(0.0, 0.0, couple)),
            curvature: ratio_rate * joint.ends[0].spin,
        };
        joint.hold(measure, Target::Velocity([0.0; 2]));
        Ok(())
    }
}
