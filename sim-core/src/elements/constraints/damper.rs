//! A viscous damper between two points.

use super::end::{End, Line};
use super::{Common, Constraint, ConstraintPlan};
use crate::base::{Fault, Vector};
use crate::elements::picture::{Colour, Figure, Mark, SPAN};
use crate::elements::point::EndPoint;
use crate::elements::site::Site;
use crate::quantity::{Instant, Limit, Parameter, Quantity};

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
            common: Common::new("damper", [p1.into(), p2.into()]),
            coefficient: 1.0.into(),
        }
    }

    number_setters! {
        /// Sets the coefficient, in N·s/m.
        coefficient(coefficient) => coefficient;
    }
}

impl ConstraintPlan for Damper {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        let coefficient = site.parameter("coefficient", &self.coefficient, Limit::Finite);
        Box::new(Viscous { coefficient })
    }
}

struct Viscous {
    coefficient: Parameter,
}

impl Constraint for Viscous {
    fn loads(&self, now: &mut Instant, ends: &[End], loads: &mut [Vector]) -> Result<(), Fault> {
        let line = Line::between(&ends[0], &ends[1]);
        loads.copy_from_slice(&line.pushing(-now.value(&self.coefficient)? * line.rate()));
        Ok(())
    }

    fn picture(&self, size: f64) -> Vec<Figure> {
        let line = |points: &[(f64, f64)], width| {
            let points = points.iter().map(|&(x, y)| (x * SPAN, y * size));
            Mark::line(points, Colour::INK, width)
        };
        vec![Figure::Link(vec![
            line(&[(0.0, 0.0), (0.38, 0.0)], 1.7),
            line(&[(0.62, 9.0), (0.38, 9.0), (0.38, -9.0), (0.62, -9.0)], 1.7),
            line(&[(0.5, 5.5), (0.5, -5.5)], 3.5),
            line(&[(0.5, 0.0), (1.0, 0.0)], 1.7),
        ])]
    }
}
