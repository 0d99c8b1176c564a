//! A viscous damper between two points.

use super::{Common, Constraint, ConstraintPlan, End, Line};
use crate::build::Site;
use crate::error::Fault;
use crate::quantity::Quantity;
use crate::quantity::parameter::{Limit, Parameter};
use crate::{EndPoint, Number, Vector, World};

/// A dashpot. It resists a change of its length with `coefficient` times the rate of that change.
#[derive(Clone, Debug)]
#[must_use = "a damper does nothing until it is added to a scene"]
pub struct Damper {
    common: Common,
    coefficient: Quantity,
}

constraint_builder!(Damper);

impl Damper {
    /// A damper of 1 N·s/m.
    pub fn new(p1: impl Into<EndPoint>, p2: impl Into<EndPoint>) -> Self {
        Self {
            common: Common::new([p1.into(), p2.into()]),
            coefficient: 1.0.into(),
        }
    }

    /// Sets the coefficient, in N·s/m.
    pub fn coefficient(mut self, coefficient: impl Number) -> Self {
        self.coefficient = Quantity::new(coefficient);
        self
    }
}

impl ConstraintPlan for Damper {
    fn sort(&self) -> &'static str {
        "damper"
    }

    fn common(&self) -> &Common {
        &self.common
    }

    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        let coefficient = site.parameter("coefficient", &self.coefficient, Limit::Finite);
        Box::new(Viscous { coefficient })
    }
}

struct Viscous {
    coefficient: Parameter,
}

impl Constraint for Viscous {
    fn loads(&self, world: &World, ends: &[End], loads: &mut [Vector]) -> Result<(), Fault> {
        let line = Line::between(&ends[0], &ends[1]);
        loads.copy_from_slice(&line.pushing(-self.coefficient.value(world)? * line.rate()));
        Ok(())
    }
}
