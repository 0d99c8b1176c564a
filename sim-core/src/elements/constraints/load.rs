//! Forces and torques that come from outside the scene.

use super::end::End;
use super::{Common, Constraint, ConstraintPlan};
use crate::base::{BodyId, Fault, Vector};
use crate::elements::picture::Figure;
use crate::elements::point::EndPoint;
use crate::elements::site::Site;
use crate::quantity::{Instant, Limit, Number, Parameter, Quantity};
use crate::world::Axes;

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
            common: Common::new("force", [point.into()]),
            components: [Quantity::new(fx), Quantity::new(fy)],
        }
    }
}

impl ConstraintPlan for Force {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.set_axes(Axes::Global);
        let x = site.parameter("x_component", &self.components[0], Limit::Finite);
        let y = site.parameter("y_component", &self.components[1], Limit::Finite);
        Box::new(Load([x, y, Parameter::ZERO], Figure::ForceArrow))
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
            common: Common::new("torque", [body.into()]),
            torque: Quantity::new(torque),
        }
    }
}

impl ConstraintPlan for Torque {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.set_axes(Axes::Global);
        let torque = site.parameter("value", &self.torque, Limit::Finite);
        let components = [Parameter::ZERO, Parameter::ZERO, torque];
        Box::new(Load(components, Figure::TorqueArrow))
    }
}

struct Load([Parameter; 3], Figure);

impl Constraint for Load {
    fn loads(&self, now: &mut Instant, _: &[End], loads: &mut [Vector]) -> Result<(), Fault> {
        let [x, y, r] = &self.0;
        loads[0] = Vector::new(now.value(x)?, now.value(y)?, now.value(r)?);
        Ok(())
    }

    fn picture(&self, _: f64) -> Vec<Figure> {
        vec![self.1.clone()]
    }
}
