//! Joints that hold two bodies together at a point.

use super::joint::{Joint, Target};
use super::{Common, Constraint, ConstraintPlan, Role};
use crate::base::{BodyId, Fault};
use crate::elements::picture::{Colour, Figure, Mark};
use crate::elements::point::EndPoint;
use crate::elements::site::Site;
use crate::quantity::Number;
use crate::world::Axes;

/// A hinge: two bodies share a point, and turn freely about it. They do not collide.
#[derive(Clone, Debug)]
#[must_use = "a joint does nothing until it is added to a scene"]
pub struct Pin {
    common: Common,
}

constraint_builder!(Pin);

impl Pin {
    /// Joins `a` and `b` where the global point `(x, y)` is at the start.
    pub fn new(a: BodyId, b: BodyId, x: impl Number, y: impl Number) -> Self {
        let common = Common::at("pin", a, b, x, y);
        Self { common }
    }

    /// Joins two points. If they start apart, the bodies are moved to bring them together.
    pub fn between(p1: impl Into<EndPoint>, p2: impl Into<EndPoint>) -> Self {
        let common = Common::new("pin", [p1.into(), p2.into()]);
        Self { common }
    }
}

impl ConstraintPlan for Pin {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.join_bodies(Axes::Global);
        Box::new(Together { angle: None })
    }
}

/// A weld: two bodies move as one, and do not collide. Formulas read the force and the torque
/// that it carries.
#[derive(Clone, Debug)]
#[must_use = "a joint does nothing until it is added to a scene"]
pub struct RigidJoint {
    common: Common,
}

constraint_builder!(RigidJoint);

impl RigidJoint {
    /// Joins `a` and `b` where the global point `(x, y)` is at the start.
    pub fn new(a: BodyId, b: BodyId, x: impl Number, y: impl Number) -> Self {
        let common = Common::at("rigid_joint", a, b, x, y);
        Self { common }
    }
}

impl ConstraintPlan for RigidJoint {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.join_bodies(Axes::Global);
        let angle = Some(site.constraint().dp().r);
        Box::new(Together { angle })
    }
}

struct Together {
    /// The relative angle to keep, if any.
    angle: Option<f64>,
}

impl Constraint for Together {
    fn role(&self) -> Role<'_> {
        Role::Joint
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        joint.hold_together();
        if let Some(angle) = self.angle {
            joint.hold(joint.rotation_from(angle), Target::ZERO);
        }
        Ok(())
    }

    fn picture(&self, size: f64) -> Vec<Figure> {
        vec![Figure::Joint(vec![match self.angle {
            None => Mark::disc(4.5 * size, Colour::PAPER),
            Some(_) => Mark::square(4.5 * size, Colour::INK),
        }])]
    }
}
