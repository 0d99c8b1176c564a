//! A massless rod between two points.

use super::{Common, Constraint, ConstraintPlan, Joint, Role};
use crate::build::Site;
use crate::error::Fault;
use crate::quantity::Quantity;
use crate::quantity::parameter::Parameter;
use crate::{EndPoint, Number};

/// Keeps two points a fixed distance apart. It has no mass, and turns freely at both ends.
#[derive(Clone, Debug)]
#[must_use = "a rod does nothing until it is added to a scene"]
pub struct Rod {
    common: Common,
    length: Option<Quantity>,
}

constraint_builder!(Rod);

impl Rod {
    /// A rod as long as the points are apart at the start.
    pub fn new(p1: impl Into<EndPoint>, p2: impl Into<EndPoint>) -> Self {
        Self {
            common: Common::new([p1.into(), p2.into()]),
            length: None,
        }
    }

    /// Sets the length. The bodies are moved at the start to fit it.
    pub fn length(mut self, length: impl Number) -> Self {
        self.length = Some(Quantity::new(length));
        self
    }
}

impl ConstraintPlan for Rod {
    fn sort(&self) -> &'static str {
        "rod"
    }

    fn common(&self) -> &Common {
        &self.common
    }

    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.require_two_bodies();
        let length = site.length(self.length.as_ref(), site.constraint().length());
        Box::new(Distance { length })
    }
}

struct Distance {
    length: Parameter,
}

impl Constraint for Distance {
    fn role(&self) -> Role<'_> {
        Role::Joint
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        let length = joint.following(&self.length)?;
        joint.hold(joint.distance(), length);
        Ok(())
    }
}
