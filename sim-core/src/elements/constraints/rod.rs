//! A massless rod between two points.

use super::joint::Joint;
use super::{Common, Constraint, ConstraintPlan, Role};
use crate::base::Fault;
use crate::elements::picture::{Colour, Figure, Mark};
use crate::elements::point::EndPoint;
use crate::elements::site::Site;
use crate::quantity::{Parameter, Quantity};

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
            common: Common::new("rod", [p1.into(), p2.into()]),
            length: None,
        }
    }

    number_setters! {
        /// Sets the length. The bodies are moved at the start to fit it.
        length(length) => length;
    }
}

impl ConstraintPlan for Rod {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.require_two_bodies();
        let length = site.length(self.length.as_ref());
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

    fn picture(&self, size: f64) -> Vec<Figure> {
        let rod = Mark::bar(0.0, 1.0, Colour::FAINT_INK, 4.0 * size);
        vec![Figure::Link(vec![rod])]
    }
}
