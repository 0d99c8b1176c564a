//! A pin with a drive on its rotation.

use super::drive::Driving;
use super::{Common, Constraint, ConstraintPlan, End, Joint, Role};
use crate::build::Site;
use crate::error::Fault;
use crate::quantity::parameter::Limit;
use crate::world::Axes;
use crate::{BodyId, Drive, Number, Vector, World};

/// A pin that turns `b` relative to `a`, counter-clockwise. The bodies do not collide.
///
/// While its `active_when` is 0, the pin is gone too. To let it coast, drive it with a force of 0,
/// or add a [`Pin`](crate::Pin) in the same place.
#[derive(Clone, Debug)]
#[must_use = "a motor does nothing until it is added to a scene"]
pub struct Motor {
    common: Common,
    drive: Drive,
}

constraint_builder!(Motor);

impl Motor {
    /// Joins `a` and `b` where the global point `(x, y)` is at the start.
    pub fn new(a: BodyId, b: BodyId, x: impl Number, y: impl Number, drive: Drive) -> Self {
        let common = Common::at(a, b, x, y);
        Self { common, drive }
    }
}

impl ConstraintPlan for Motor {
    fn sort(&self) -> &'static str {
        "motor"
    }

    fn common(&self) -> &Common {
        &self.common
    }

    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.join_bodies(Axes::Global);
        Box::new(DrivenPin {
            first_angle: site.constraint().dp().r,
            drive: self.drive.build(site, Limit::Finite),
        })
    }
}

struct DrivenPin {
    first_angle: f64,
    drive: Driving,
}

impl Constraint for DrivenPin {
    fn role(&self) -> Role<'_> {
        Role::Joint
    }

    fn loads(&self, world: &World, _: &[End], loads: &mut [Vector]) -> Result<(), Fault> {
        let torque = self.drive.force(world)?;
        (loads[0].r, loads[1].r) = (-torque, torque);
        Ok(())
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        joint.hold_together();
        if let Some(target) = self.drive.target(joint)? {
            joint.hold(joint.rotation_from(self.first_angle), target);
        }
        Ok(())
    }
}
