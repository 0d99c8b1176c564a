//! A pair of gears.
//!
//! The equation is between velocities, `ω_b + ratio·ω_a = 0`, so that the ratio may change and
//! the gears may engage at any angle. Its derivative is `α_b + ratio·α_a + ratio'·ω_a`.

use std::f64::consts::TAU;

use super::joint::{Joint, Measure, Target};
use super::{Common, Constraint, ConstraintPlan, Role};
use crate::base::{BodyId, Each, Fault, Vec2, Vector};
use crate::elements::picture::{Colour, Figure, Mark};
use crate::elements::site::Site;
use crate::quantity::{Limit, Number, Parameter, Quantity, Usage};
use crate::world::Axes;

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
            common: Common::new("gear", [a.into(), b.into()]),
            ratio: Quantity::new(ratio),
        }
    }
}

impl ConstraintPlan for Gear {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.join_bodies(Axes::along(Vec2::X));
        let ratio = site.parameter("ratio", &self.ratio, Limit::Finite);
        let ratio = site.used_as(Usage::Velocity, ratio);
        Box::new(Meshed { ratio })
    }
}

struct Meshed {
    ratio: Parameter,
}

impl Constraint for Meshed {
    fn role(&self) -> Role {
        Role::Joint
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        let [ratio, ratio_rate, _] = joint.now.with_derivatives(&self.ratio)?;
        let measure = Measure {
            value: 0.0,
            gradient: [ratio, 1.0].each(|couple| Vector::new(0.0, 0.0, couple)),
            curvature: ratio_rate * joint.ends[0].spin,
        };
        joint.hold(measure, Target::Velocity([0.0; 2]));
        Ok(())
    }

    fn picture(&self, size: f64) -> Vec<Figure> {
        let corner = |n: u8| {
            let radius = if n % 4 < 2 { 13.0 } else { 9.5 };
            (Vec2::from_angle(TAU * f64::from(n) / 32.0) * radius * size).into()
        };
        let teeth = Mark::polygon((0..32).map(corner), Colour::ANCHORED);
        let cog = |end| Figure::At(end, vec![teeth.clone()]);
        let line = Mark::bar(0.0, 1.0, Colour::FAINT_INK, 1.0);
        vec![Figure::Span(0, vec![line]), cog(0), cog(1)]
    }
}
