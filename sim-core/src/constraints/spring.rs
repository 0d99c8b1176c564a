//! A linear spring between two points.

use super::{Common, Constraint, ConstraintPlan, End, Line};
use crate::build::Site;
use crate::error::Fault;
use crate::quantity::Quantity;
use crate::quantity::parameter::{Limit, Parameter};
use crate::{EndPoint, Number, Vector, World};

/// A massless spring. It pushes its ends apart with `stiffness * (rest_length - length)`.
#[derive(Clone, Debug)]
#[must_use = "a spring does nothing until it is added to a scene"]
pub struct Spring {
    common: Common,
    stiffness: Quantity,
    rest_length: Option<Quantity>,
}

constraint_builder!(Spring);

impl Spring {
    /// A spring of 50 N/m that is at rest as it starts.
    pub fn new(p1: impl Into<EndPoint>, p2: impl Into<EndPoint>) -> Self {
        Self {
            common: Common::new([p1.into(), p2.into()]),
            stiffness: 50.0.into(),
            rest_length: None,
        }
    }

    /// Sets the stiffness, in N/m.
    pub fn stiffness(mut self, stiffness: impl Number) -> Self {
        self.stiffness = Quantity::new(stiffness);
        self
    }

    /// Sets the length at which the spring gives no force.
    pub fn rest_length(mut self, length: impl Number) -> Self {
        self.rest_length = Some(Quantity::new(length));
        self
    }
}

impl ConstraintPlan for Spring {
    fn sort(&self) -> &'static str {
        "spring"
    }

    fn common(&self) -> &Common {
        &self.common
    }

    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        let length = (self.rest_length.clone()).unwrap_or(site.constraint().length().into());
        Box::new(Hooke {
            stiffness: site.parameter("stiffness", &self.stiffness, Limit::Finite),
            rest_length: site.parameter("rest length", &length, Limit::NotNegative),
        })
    }
}

struct Hooke {
    stiffness: Parameter,
    rest_length: Parameter,
}

impl Constraint for Hooke {
    fn loads(&self, world: &World, ends: &[End], loads: &mut [Vector]) -> Result<(), Fault> {
        let line = Line::between(&ends[0], &ends[1]);
        let compression = self.rest_length.value(world)? - line.length;
        loads.copy_from_slice(&line.pushing(self.stiffness.value(world)? * compression));
        Ok(())
    }
}
