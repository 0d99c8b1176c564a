//! A drive on the distance between two points.

use super::drive::{Drive, Driving};
use super::end::{End, Line};
use super::joint::Joint;
use super::{Common, Constraint, ConstraintPlan, Role};
use crate::base::{Fault, Vector};
use crate::elements::picture::{Colour, Figure, Mark};
use crate::elements::point::EndPoint;
use crate::elements::site::Site;
use crate::quantity::{Instant, Limit};

/// A massless cylinder between two points, which turns freely at both ends. If a force drive
/// pulls its ends together, they jam there with a warning.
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
        let common = Common::new("actuator", [p1.into(), p2.into()]);
        Self { common, drive }
    }
}

impl ConstraintPlan for Actuator {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        site.require_two_bodies();
        if site.constraint().length() == 0.0 {
            site.problem("has both ends in one place, so it has no direction");
        }
        let length = site.constraint().length();
        Box::new(Cylinder(self.drive.build(site, Limit::Positive), length))
    }
}

/// With its length at the start.
struct Cylinder(Driving, f64);

impl Constraint for Cylinder {
    fn role(&self) -> Role {
        if self.0.sets_the_motion() {
            Role::Joint
        } else {
            Role::LimitedLoad
        }
    }

    fn loads(&self, now: &mut Instant, ends: &[End], loads: &mut [Vector]) -> Result<(), Fault> {
        let line = Line::between(&ends[0], &ends[1]);
        loads.copy_from_slice(&line.pushing(self.0.force(now)?));
        Ok(())
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        if let Some(target) = self.0.target(joint)? {
            joint.hold(joint.distance(), target);
        }
        joint.knot(0, self.1);
        Ok(())
    }

    fn picture(&self, size: f64) -> Vec<Figure> {
        let piston = Mark::bar(0.0, 1.0, Colour::INK, 3.0 * size);
        let barrel = Mark::bar(0.12, 0.58, Colour::DRIVE, 8.0 * size);
        vec![Figure::Link(vec![piston, barrel])]
    }
}
