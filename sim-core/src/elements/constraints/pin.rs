//! Joints that hold two bodies together at a point.

use super::bearing::{Bearing, BearingPlan, finger_angles};
use super::end::End;
use super::joint::{Joint, Target};
use super::{Common, Constraint, ConstraintPlan, Role};
use crate::base::{BodyId, Fault, Vec2, Vector};
use crate::elements::picture::{Colour, Figure, Mark};
use crate::elements::point::EndPoint;
use crate::elements::site::Site;
use crate::quantity::{Instant, Number, Parameter, Quantity};
use crate::world::Axes;

/// A hinge: two bodies share a point, and turn freely about it. They do not collide.
#[derive(Clone, Debug)]
#[must_use = "a joint does nothing until it is added to a scene"]
pub struct Pin {
    common: Common,
    bearing: BearingPlan,
}

constraint_builder!(Pin);
hinge_builder!(Pin);
engages_in_place! {
    /// The hinge is then where `b`'s point is, or `a`'s if `b` is anchored.
    Pin
}

impl Pin {
    /// Joins `a` and `b` where the global point `(x, y)` is at the start.
    pub fn new(a: BodyId, b: BodyId, x: impl Number, y: impl Number) -> Self {
        let common = Common::at("pin", a, b, x, y);
        Self {
            common,
            bearing: BearingPlan::default(),
        }
    }

    /// Joins two points. If they start apart, the bodies are moved to bring them together.
    pub fn between(p1: impl Into<EndPoint>, p2: impl Into<EndPoint>) -> Self {
        let common = Common::new("pin", [p1.into(), p2.into()]);
        Self {
            common,
            bearing: BearingPlan::default(),
        }
    }
}

impl ConstraintPlan for Pin {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        Together::build(site, &self.bearing, false)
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
engages_in_place! {
    /// The weld is then where `b`'s point is, or `a`'s if `b` is anchored.
    RigidJoint
}

impl RigidJoint {
    /// Joins `a` and `b` where the global point `(x, y)` is at the start.
    pub fn new(a: BodyId, b: BodyId, x: impl Number, y: impl Number) -> Self {
        let common = Common::at("rigid_joint", a, b, x, y);
        Self { common }
    }
}

impl ConstraintPlan for RigidJoint {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        Together::build(site, &BearingPlan::default(), true)
    }
}

struct Together {
    is_rigid: bool,
    /// The relative angle at the start.
    angle: f64,
    /// The end whose point moves in its body when it engages in place.
    carrier: usize,
    bearing: Bearing,
    finger: [f64; 2],
}

impl Together {
    fn build(site: &mut Site<'_>, bearing: &BearingPlan, is_rigid: bool) -> Box<Self> {
        site.join_bodies(Axes::Global);
        let second = site.constraint().p2().body().row();
        Box::new(Self {
            is_rigid,
            angle: site.constraint().dp().r,
            carrier: usize::from(!site.draft.members[second].is_free),
            bearing: bearing.build(site),
            finger: finger_angles(site),
        })
    }
}

impl Constraint for Together {
    fn role(&self) -> Role {
        Role::Joint
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        match joint.offset.linear() {
            Vec2::ZERO => joint.hold_together(),
            _ => joint.hold_at_offset(self.carrier),
        }
        if self.is_rigid {
            joint.hold(
                joint.rotation_from(self.angle + joint.offset.r),
                Target::ZERO,
            );
        } else if !self.bearing.is_plain() {
            let (rotation, load) = (joint.rotation_from(self.angle), joint.last_rows(2));
            self.bearing.equations(joint, rotation, load)?;
        }
        Ok(())
    }

    fn elasticity(&self) -> &Parameter {
        &self.bearing.elasticity
    }

    fn offset(&self, _: &mut Instant, ends: &[End]) -> Result<Vector, Fault> {
        let (base, held) = (ends[self.carrier], ends[1 - self.carrier]);
        let place = Vec2::from_angle(-base.angle).rotate(held.p - base.p);
        Ok(Vector::from_parts(
            place,
            ends[1].angle - ends[0].angle - self.angle,
        ))
    }

    fn picture(&self, size: f64) -> Vec<Figure> {
        let mut figures = self.bearing.hinge_picture(self.finger, size);
        figures.push(Figure::Joint(vec![match self.is_rigid {
            false => Mark::disc(4.5 * size, Colour::PAPER),
            true => Mark::square(4.5 * size, Colour::INK),
        }]));
        figures
    }
}
