//! A drive on the distance between two points.

use super::drive::Driving;
use super::{Common, Constraint, ConstraintPlan, End, Joint, Line, Role};
use crate::build::Site;
use crate::error::Fault;
use crate::quantity::parameter::Limit;
use crate::{Drive, EndPoint, Vector, World};

/// A massless cylinder between two points, which turns freely at both ends.
#[derive(Clone, Debug)]
#[must_use = "an actuator does nothing until it is added to a scene"]
pub struct Actuator {
    common: Common,
    drive: Drive,
}

constraint_builder!(Actuator);

impl Actuator {
    /// An actuator whose force or length follows `drive`. A positive force pushes the ends apart.
    pub fn new(p1: impl Into<EndPoint>, p2: impl Into<EndPoint>, drive: Drive) -> Self {
        let common = Common::new([p1.into(), p2.into()]);
        Self { common, drive }
    }
}

impl ConstraintPlan for Actuator {
    fn sort(&self) -> &'static str {
        "actuator"
    }

    fn common(&self) -> &Common {
        &self.common
    }

    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.require_two_bodies();
        if site.constraint().length() == 0.0 {
            site.problem("has both ends in one place, so it has no direction");
        }
        Box::new(Cylinder(self.drive.build(site, Limit::Positive)))
    }
}

struct Cylinder(Driving);

impl Constraint for Cylinder {
    fn role(&self) -> Role<'_> {
        if self.0.sets_the_motion() {
            Role::Joint
        } else {
            Role::Load
        }
    }

    fn loads(&self, world: &World, ends: &[End], loads: &mut [Vector]) -> Result<(), Fault> {
        let line = Line::between(&ends[0], &ends[1]);
        loads.copy_from_slice(&line.pushing(self.0.force(world)?));
        Ok(())
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        if let Some(target) = self.0.target(joint)? {
            joint.hold(joint.distance(), target);
        }
        Ok(())
    }
}
