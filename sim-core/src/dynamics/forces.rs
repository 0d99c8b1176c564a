//! The applied forces: those of fields, springs and loads.

use super::kinematics::Kinematics;
use crate::base::{Fault, Vector};
use crate::elements::Machine;
use crate::model::Model;
use crate::world::World;

pub(crate) struct Forces {
    pub machine: Machine,
    /// How many times they have been evaluated since this was last taken.
    pub evaluations: u64,
    /// By body row: the resultant, with the torque about the mass centre.
    pub total: Vec<Vector>,
    /// Each field's part of that, in the order of `Model::fields`.
    pub(super) fields: Vec<Vec<Vector>>,
    /// Follows `World::ends`: the force and the couple at each.
    pub loads: Vec<Vector>,
}

impl Forces {
    pub(super) fn new(model: &Model, world: &World) -> Self {
        let total = vec![Vector::ZERO; model.members.len()];
        Self {
            machine: Machine::new(model.settings.threads),
            evaluations: 0,
            fields: vec![total.clone(); model.fields.len()],
            total,
            loads: vec![Vector::ZERO; world.ends.len()],
        }
    }

    /// Adds up the forces, and writes the accelerations. Returns whether those are finite.
    pub(super) fn apply(
        &mut self,
        model: &Model,
        kinematics: &mut Kinematics,
        acceleration: &mut [Vector],
    ) -> Result<bool, Fault> {
        let now = &mut kinematics.now;
        self.evaluations += 1;
        self.total.fill(Vector::ZERO);
        for ((_, field), forces) in model.fields.iter().zip(&mut self.fields) {
            field.apply(&now.world, &mut self.machine, forces)?;
            for (total, force) in self.total.iter_mut().zip(forces) {
                *total += *force;
            }
        }
        self.loads.fill(Vector::ZERO);
        for installed in &model.constraints {
            if installed.is_wanted(now)? {
                let ends = &kinematics.ends[installed.ends.clone()];
                let loads = &mut self.loads[installed.ends.clone()];
                installed.constraint.loads(now, ends, loads)?;
                for (end, load) in ends.iter().zip(loads) {
                    self.total[end.body] += load.about_centre(end.arm);
                }
            }
        }
        // Infinity times 0 is NaN, so one sum finds a bad force on any body.
        let mut all = 0.0;
        let bodies = self.total.iter().zip(&kinematics.inverse_mass);
        for (acceleration, (&force, inverse_mass)) in acceleration.iter_mut().zip(bodies) {
            *acceleration = inverse_mass.times(force);
            all += (acceleration.x + acceleration.y + acceleration.r) * 0.0;
        }
        for driven in model.driven.iter().filter(|_| all == 0.0) {
            acceleration[driven.row] = now.expected_acceleration[driven.row];
        }
        Ok(all == 0.0)
    }
}
