//! A linear spring between two points.

use super::end::{End, Line};
use super::{Common, Constraint, ConstraintPlan};
use crate::base::{Fault, Vector};
use crate::elements::picture::{Colour, Figure, Mark, SPAN};
use crate::elements::point::EndPoint;
use crate::elements::site::Site;
use crate::quantity::{Instant, Limit, Parameter, Quantity};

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
            common: Common::new("spring", [p1.into(), p2.into()]),
            stiffness: 50.0.into(),
            rest_length: None,
        }
    }

    number_setters! {
        /// Sets the stiffness, in N/m.
        stiffness(stiffness) => stiffness;
        /// Sets the length at which the spring gives no force.
        rest_length(length) => rest_length;
    }
}

impl ConstraintPlan for Spring {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        let length = Quantity::or(&self.rest_length, site.constraint().length());
        Box::new(Hooke {
            stiffness: site.parameter("stiffness", &self.stiffness, Limit::Finite),
            rest_length: site.parameter("rest_length", &length, Limit::NotNegative),
        })
    }
}

struct Hooke {
    stiffness: Parameter,
    rest_length: Parameter,
}

impl Constraint for Hooke {
    fn loads(&self, now: &mut Instant, ends: &[End], loads: &mut [Vector]) -> Result<(), Fault> {
        let line = Line::between(&ends[0], &ends[1]);
        let compression = now.value(&self.rest_length)? - line.length;
        loads.copy_from_slice(&line.pushing(now.value(&self.stiffness)? * compression));
        Ok(())
    }

    fn picture(&self, size: f64) -> Vec<Figure> {
        let along = |n: u8| 0.14 + 0.72 * (f64::from(n) + 0.5) / 14.0;
        let peak = |n: u8| (along(n), [8.0, -8.0][usize::from(n % 2)]);
        let points = [(0.0, 0.0), (0.14, 0.0)].into_iter();
        let points = (points.chain((0..14).map(peak))).chain([(0.86, 0.0), (1.0, 0.0)]);
        let points = points.map(|(x, y)| (x * SPAN, y * size));
        let zigzag = Mark::line(points, Colour::INK, 1.7 * size.sqrt());
        vec![Figure::Link(vec![zigzag])]
    }
}
