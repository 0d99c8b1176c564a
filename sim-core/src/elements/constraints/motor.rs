//! A pin with a drive on its rotation.

use std::f64::consts::TAU;

use super::bearing::{Bearing, BearingPlan, finger_angles};
use super::drive::{Drive, Driving};
use super::end::End;
use super::joint::Joint;
use super::{Common, Constraint, ConstraintPlan, Role};
use crate::base::{BodyId, Fault, Vec2, Vector};
use crate::elements::picture::{Colour, Figure, Mark};
use crate::elements::site::Site;
use crate::quantity::{Instant, Limit, Number, Parameter, Quantity};
use crate::world::Axes;

/// A pin that turns `b` relative to `a`, counter-clockwise. The bodies do not collide.
///
/// While its `active_when` is 0, the pin is gone too. To let it coast, drive it with a force of 0,
/// or add a [`Pin`](crate::Pin) in the same place.
#[derive(Clone, Debug)]
#[must_use = "a motor does nothing until it is added to a scene"]
pub struct Motor {
    common: Common,
    drive: Drive,
    bearing: BearingPlan,
}

constraint_builder!(Motor);
hinge_builder!(Motor);

impl Motor {
    /// Joins `a` and `b` where the global point `(x, y)` is at the start.
    pub fn new(a: BodyId, b: BodyId, x: impl Number, y: impl Number, drive: Drive) -> Self {
        let common = Common::at("motor", a, b, x, y);
        Self {
            common,
            drive,
            bearing: BearingPlan::default(),
        }
    }
}

impl ConstraintPlan for Motor {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.join_bodies(Axes::Global);
        Box::new(DrivenPin {
            first_angle: site.constraint().dp().r,
            drive: self.drive.build(site, Limit::Finite),
            bearing: self.bearing.build(site),
            finger: finger_angles(site),
        })
    }
}

struct DrivenPin {
    first_angle: f64,
    drive: Driving,
    bearing: Bearing,
    finger: [f64; 2],
}

impl Constraint for DrivenPin {
    fn role(&self) -> Role {
        Role::Joint
    }

    fn has_loads(&self) -> bool {
        !self.drive.sets_the_motion()
    }

    fn loads(&self, now: &mut Instant, _: &[End], loads: &mut [Vector]) -> Result<(), Fault> {
        let torque = self.drive.force(now)?;
        (loads[0].r, loads[1].r) = (-torque, torque);
        Ok(())
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        joint.hold_together();
        let (rotation, load) = (joint.rotation_from(self.first_angle), joint.last_rows(2));
        if let Some(target) = self.drive.target(joint)? {
            joint.hold(rotation, target);
        }
        self.bearing.equations(joint, rotation, load)
    }

    fn elasticity(&self) -> &Parameter {
        &self.bearing.elasticity
    }

    fn picture(&self, size: f64) -> Vec<Figure> {
        let mut marks = vec![Mark::disc(10.0 * size, Colour::DRIVE)];
        let rim = |n| Vec2::from_angle(TAU * f64::from(n) / 3.0) * (10.0 * size);
        marks.extend((0..3).map(|n| Mark::line([(0.0, 0.0), rim(n).into()], Colour::INK, 1.4)));
        marks.push(Mark::disc(3.5 * size, Colour::PAPER));
        let mut figures = self.bearing.hinge_picture(self.finger, size);
        figures.push(Figure::Joint(marks));
        figures
    }
}
