//! A spring and a damper that act on the rotation between two bodies.

use super::{Common, Constraint, ConstraintPlan, End};
use crate::build::Site;
use crate::error::Fault;
use crate::quantity::Quantity;
use crate::quantity::parameter::{Limit, Parameter};
use crate::{BodyId, Number, Vector, World};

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
            common: Common::new([a.into(), b.into()]),
            stiffness: 1.0.into(),
            rest_angle: None,
        }
    }

    /// Sets the stiffness, in N·m/rad.
    pub fn stiffness(mut self, stiffness: impl Number) -> Self {
        self.stiffness = Quantity::new(stiffness);
        self
    }

    /// Sets the value of `b`'s angle minus `a`'s at which the spring gives no torque.
    pub fn rest_angle(mut self, radians: impl Number) -> Self {
        self.rest_angle = Some(Quantity::new(radians));
        self
    }
}

impl ConstraintPlan for TorsionSpring {
    fn sort(&self) -> &'static str {
        "torsion spring"
    }

    fn common(&self) -> &Common {
        &self.common
    }

    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        let angle = (self.rest_angle.clone()).unwrap_or(site.constraint().dp().r.into());
        Box::new(Torsion {
            stiffness: site.parameter("stiffness", &self.stiffness, Limit::Finite),
            rest_angle: site.parameter("rest angle", &angle, Limit::Finite),
            damping: Parameter::Constant(0.0),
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
            common: Common::new([a.into(), b.into()]),
            coefficient: 1.0.into(),
        }
    }

    /// Sets the coefficient, in N·m·s/rad.
    pub fn coefficient(mut self, coefficient: impl Number) -> Self {
        self.coefficient = Quantity::new(coefficient);
        self
    }
}

impl ConstraintPlan for TorsionDamper {
    fn sort(&self) -> &'static str {
        "torsion damper"
    }

    fn common(&self) -> &Common {
        &self.common
    }

    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        Box::new(Torsion {
            stiffness: Parameter::Constant(0.0),
            rest_angle: Parameter::Constant(0.0),
            damping: site.parameter("coefficient", &self.coefficient, Limit::Finite),
        })
    }
}

struct Torsion {
    stiffness: Parameter,
    rest_angle: Parameter,
    damping: Parameter,
}

impl Constraint for Torsion {
    fn loads(&self, world: &World, ends: &[End], loads: &mut [Vector]) -> Result<(), Fault> {
        let twist = ends[1].angle - ends[0].angle - self.rest_angle.value(world)?;
        let spin = ends[1].spin - ends[0].spin;
        let torque = -self.stiffness.value(world)? * twist - self.damping.value(world)? * spin;
        (loads[0].r, loads[1].r) = (-torque, torque);
        Ok(())
    }
}
