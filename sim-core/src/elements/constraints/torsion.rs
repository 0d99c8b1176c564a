//! A spring and a damper that act on the rotation between two bodies.

use std::f64::consts::TAU;

use super::end::End;
use super::{Common, Constraint, ConstraintPlan};
use crate::base::{BodyId, Fault, Vec2, Vector};
use crate::elements::picture::{Colour, Figure, Mark};
use crate::elements::site::Site;
use crate::quantity::{Instant, Limit, Parameter, Quantity};

/// Puts the torque `stiffness * (rest_angle - angle)` on `b`, and its opposite on `a`. The angle
/// is `b`'s minus `a`'s. It does not hold the bodies together: add a pin for that.
#[derive(Clone, Debug)]
#[must_use = "a spring does nothing until it is added to a scene"]
pub struct TorsionSpring {
    common: Common,
    stiffness: Quantity,
    rest_angle: Option<Quantity>,
}

constraint_builder!(TorsionSpring);

impl TorsionSpring {
    /// A spring of 1 N·m/rad that is at rest as it starts.
    pub fn new(a: BodyId, b: BodyId) -> Self {
        Self {
            common: Common::new("torsion_spring", [a.into(), b.into()]),
            stiffness: 1.0.into(),
            rest_angle: None,
        }
    }

    number_setters! {
        /// Sets the stiffness, in N·m/rad.
        stiffness(stiffness) => stiffness;
        /// Sets the value of `b`'s angle minus `a`'s at which the spring gives no torque.
        rest_angle(radians) => rest_angle;
    }
}

impl ConstraintPlan for TorsionSpring {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        let angle = Quantity::or(&self.rest_angle, site.constraint().dp().r);
        Box::new(Torsion {
            stiffness: site.parameter("stiffness", &self.stiffness, Limit::Finite),
            rest_angle: site.parameter("rest_angle", &angle, Limit::Finite),
            damping: Parameter::ZERO,
            marks: spiral,
        })
    }
}

/// Resists `b`'s spin relative to `a` with a torque of `coefficient` times that spin.
#[derive(Clone, Debug)]
#[must_use = "a damper does nothing until it is added to a scene"]
pub struct TorsionDamper {
    common: Common,
    coefficient: Quantity,
}

constraint_builder!(TorsionDamper);

impl TorsionDamper {
    /// A damper of 1 N·m·s/rad.
    pub fn new(a: BodyId, b: BodyId) -> Self {
        Self {
            common: Common::new("torsion_damper", [a.into(), b.into()]),
            coefficient: 1.0.into(),
        }
    }

    number_setters! {
        /// Sets the coefficient, in N·m·s/rad.
        coefficient(coefficient) => coefficient;
    }
}

impl ConstraintPlan for TorsionDamper {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        Box::new(Torsion {
            stiffness: Parameter::ZERO,
            rest_angle: Parameter::ZERO,
            damping: site.parameter("coefficient", &self.coefficient, Limit::Finite),
            marks: brake_shoes,
        })
    }
}

struct Torsion {
    stiffness: Parameter,
    rest_angle: Parameter,
    damping: Parameter,
    marks: fn(f64) -> Vec<Mark>,
}

impl Constraint for Torsion {
    fn loads(&self, now: &mut Instant, ends: &[End], loads: &mut [Vector]) -> Result<(), Fault> {
        let twist = ends[1].angle - ends[0].angle - now.value(&self.rest_angle)?;
        let spin = ends[1].spin - ends[0].spin;
        let torque = -now.value(&self.stiffness)? * twist - now.value(&self.damping)? * spin;
        (loads[0].r, loads[1].r) = (-torque, torque);
        Ok(())
    }

    fn picture(&self, size: f64) -> Vec<Figure> {
        vec![Figure::Held((self.marks)(size))]
    }
}

fn spiral(size: f64) -> Vec<Mark> {
    let turns = (0..=60).map(|n| f64::from(n) / 20.0);
    let points = turns.map(|turn| Vec2::from_angle(turn * TAU) * (3.0 + 4.5 * turn) * size);
    vec![Mark::line(points.map(Into::into), Colour::INK, 1.4)]
}

fn brake_shoes(size: f64) -> Vec<Mark> {
    let shoe = |from| Mark::arc(11.0 * size, [from, 2.2], Colour::INK, 3.0);
    vec![shoe(0.5), shoe(3.6)]
}
