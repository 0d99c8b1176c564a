//! A massless rod between two points.

use super::end::End;
use super::joint::{Joint, KNOT, Target};
use super::{Common, Constraint, ConstraintPlan, Role};
use crate::base::{ErrorKind, Fault, Vector};
use crate::elements::picture::{Colour, Figure, Mark};
use crate::elements::point::EndPoint;
use crate::elements::site::Site;
use crate::quantity::{Instant, Parameter, Quantity};

/// Keeps two points a fixed distance apart. It has no mass, and turns freely at both ends.
#[derive(Clone, Debug)]
#[must_use = "a rod does nothing until it is added to a scene"]
pub struct Rod {
    common: Common,
    length: Option<Quantity>,
}

constraint_builder!(Rod);
engages_in_place! {
    /// It is then as long as its ends are apart, and later changes of its `length` add to that.
    Rod
}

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
        let label = site.label.clone();
        Box::new(Distance { length, label })
    }
}

struct Distance {
    length: Parameter,
    label: String,
}

impl Constraint for Distance {
    fn role(&self) -> Role {
        Role::Joint
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        let mut length = joint.now.with_derivatives(&self.length)?;
        length[0] += joint.offset.x;
        joint.hold(joint.distance(), Target::Position(length));
        Ok(())
    }

    fn offset(&self, now: &mut Instant, ends: &[End]) -> Result<Vector, Fault> {
        let (distance, length) = (ends[0].p.distance(ends[1].p), now.value(&self.length)?);
        if distance <= KNOT * length {
            let problem = format!(
                "{} engages with both ends in one place: use a pin",
                self.label
            );
            return Err(Fault::new(ErrorKind::Mechanism, problem));
        }
        Ok(Vector::new(distance - length, 0.0, 0.0))
    }

    fn picture(&self, size: f64) -> Vec<Figure> {
        let rod = Mark::bar(0.0, 1.0, Colour::FAINT_INK, 4.0 * size);
        vec![Figure::Link(vec![rod])]
    }
}
