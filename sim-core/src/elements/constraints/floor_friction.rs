//! Dry friction against the background, for a scene that is seen from above.

use super::joint::Joint;
use super::{Common, Constraint, ConstraintPlan, Role};
use crate::base::Fault;
use crate::elements::picture::{Colour, Figure, Mark};
use crate::elements::point::EndPoint;
use crate::elements::site::Site;
use crate::quantity::{Limit, Number, Parameter, Quantity};
use crate::world::Axes;

/// Friction between a point and the floor, in a scene that is seen from above.
///
/// While the point moves, a force of `limit` opposes its velocity. At rest it sticks, until holding
/// it would take more than that. One point does not resist spin, so give a body several.
#[derive(Clone, Debug)]
#[must_use = "friction does nothing until it is added to a scene"]
pub struct FloorFriction {
    common: Common,
    limit: Quantity,
}

constraint_builder!(FloorFriction);

impl FloorFriction {
    /// Friction of up to `limit` newtons at `point`: the coefficient times the weight that it bears.
    pub fn new(point: impl Into<EndPoint>, limit: impl Number) -> Self {
        Self {
            common: Common::new("floor_friction", [point.into()]),
            limit: Quantity::new(limit),
        }
    }
}

impl ConstraintPlan for FloorFriction {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.set_axes(Axes::Global);
        Box::new(Pad(site.parameter(
            "limit",
            &self.limit,
            Limit::NotNegative,
        )))
    }
}

struct Pad(Parameter);

impl Constraint for Pad {
    fn role(&self) -> Role {
        Role::Joint
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        let limit = joint.now.value(&self.0)?;
        joint.rub_on_floor(limit);
        Ok(())
    }

    fn picture(&self, size: f64) -> Vec<Figure> {
        vec![Figure::At(
            0,
            vec![Mark::square(4.0 * size, Colour::FAINT_INK)],
        )]
    }
}
