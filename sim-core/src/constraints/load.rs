//! Forces and torques that come from outside the scene.

use super::{Common, Constraint, ConstraintPlan, End};
use crate::build::Site;
use crate::error::Fault;
use crate::quantity::Quantity;
use crate::quantity::parameter::{Limit, Parameter};
use crate::world::Axes;
use crate::{BodyId, EndPoint, Number, Vector, World};

/// A force at a point, in global axes.
#[derive(Clone, Debug)]
#[must_use = "a force does nothing until it is added to a scene"]
pub struct Force {
    common: Common,
    components: [Quantity; 2],
}

constraint_builder!(Force);

impl Force {
    /// The force `(fx, fy)`, in newtons, at `point`.
    pub fn new(point: impl Into<EndPoint>, fx: impl Number, fy: impl Number) -> Self {
        Self {
            common: Common::new([point.into()]),
            components: [Quantity::new(fx), Quantity::new(fy)],
        }
    }
}

impl ConstraintPlan for Force {
    fn sort(&self) -> &'static str {
        "force"
    }

    fn common(&self) -> &Common {
        &self.common
    }

    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.set_axes(Axes::Global);
        Box::new(Load([
            site.parameter("x component", &self.components[0], Limit::Finite),
            site.parameter("y component", &self.components[1], Limit::Finite),
            Parameter::Constant(0.0),
        ]))
    }
}

/// A torque on a body.
#[derive(Clone, Debug)]
#[must_use = "a torque does nothing until it is added to a scene"]
pub struct Torque {
    common: Common,
    torque: Quantity,
}

constraint_builder!(Torque);

impl Torque {
    /// A counter-clockwise torque, in N·m.
    pub fn new(body: BodyId, torque: impl Number) -> Self {
        Self {
            common: Common::new([body.into()]),
            torque: Quantity::new(torque),
        }
    }
}

impl ConstraintPlan for Torque {
    fn sort(&self) -> &'static str {
        "torque"
    }

    fn common(&self) -> &Common {
        &self.common
    }

    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.set_axes(Axes::Global);
        Box::new(Load([
            Parameter::Constant(0.0),
            Parameter::Constant(0.0),
            site.parameter("value", &self.torque, Limit::Finite),
        ]))
    }
}

struct Load([Parameter; 3]);

impl Constraint for Load {
    fn loads(&self, world: &World, _: &[End], loads: &mut [Vector]) -> Result<(), Fault> {
        let [x, y, r] = &self.0;
        loads[0] = Vector::new(x.value(world)?, y.value(world)?, r.value(world)?);
        Ok(())
    }
}
