//! The applied forces: those of fields, springs and loads.

use super::kinematics::Kinematics;
use crate::base::{ConstraintId, FORCE_FIELDS, Fault, Vector, reset};
use crate::elements::{Machine, add_pair_force};
use crate::model::{FieldTarget, FieldTerm, Model};
use crate::quantity::{Instant, Limit};
use crate::world::World;

pub(crate) struct Forces {
    pub machine: Machine,
    /// How many times they have been evaluated since this was last taken.
    pub evaluations: u64,
    /// By body row: the resultant, with the torque about the mass centre.
    pub total: Vec<Vector>,
    /// Each field's part of that, in the order of `Model::fields`.
    pub fields: Vec<Vec<Vector>>,
    /// Follows `World::ends`: the force and the couple at each.
    pub loads: Vec<Vector>,
}

impl Forces {
    pub(super) fn new(model: &Model, world: &World) -> Self {
        let mut forces = Self {
            machine: Machine::new(model.settings.threads),
            evaluations: 0,
            fields: vec![Vec::new(); model.fields.len()],
            total: Vec::new(),
            loads: Vec::new(),
        };
        forces.refit(model, world);
        forces
    }

    pub(super) fn refit(&mut self, model: &Model, world: &World) {
        for by_body in self.fields.iter_mut().chain([&mut self.total]) {
            reset(by_body, model.members.len());
        }
        reset(&mut self.loads, world.ends.len());
    }

    /// Writes only `fields`, with no branch held. Returns whether they are finite on these `rows`.
    pub fn apply_fields(&mut self, model: &Model, world: &World, rows: &[usize]) -> bool {
        let mut fields = model.fields.iter().zip(&mut self.fields);
        rows.is_empty()
            || fields.all(|((_, field), forces)| {
                field.apply(
                    world,
                    field.constant().unchecked(world),
                    &mut self.machine,
                    forces,
                );
                rows.iter().all(|&row| forces[row].is_finite())
            })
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
        for ((index, field), forces) in model.fields.iter().zip(&mut self.fields) {
            let (constant, time) = (now.value(field.constant())?, now.world.time);
            now.world.time = time.min(now.kernel_span[1]).max(now.kernel_span[0]);
            field.apply(&now.world, constant, &mut self.machine, forces);
            now.world.time = time;
            if FORCE_FIELDS[*index].0 == ConstraintId::FORCE_FIELD {
                hold_branches(model, now, forces);
            }
            for &row in now.world.bodies.waiting() {
                forces[row] = Vector::ZERO;
            }
            for (total, force) in self.total.iter_mut().zip(forces) {
                *total += *force;
            }
        }
        self.loads.fill(Vector::ZERO);
        for installed in model.constraints.iter().filter(|it| it.has_loads) {
            let activity = installed.activity(now)?;
            if activity != 0.0 {
                let ends = &kinematics.ends[installed.ends.clone()];
                let loads = &mut self.loads[installed.ends.clone()];
                installed.constraint.loads(now, ends, loads)?;
                for (end, load) in ends.iter().zip(loads) {
                    *load = *load * activity;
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

/// Replaces what the custom field's kernel gave by its laws on their held branches.
fn hold_branches(model: &Model, now: &mut Instant, forces: &mut [Vector]) {
    if let Some(FieldTarget::Pair(_)) = model.field_terms.first().map(|term| term.target) {
        forces.fill(Vector::ZERO);
    }
    for &FieldTerm { formula, target } in &model.field_terms {
        let held = now.held(formula, Limit::Finite, |value| value);
        let (world, traced) = (&now.world, model.analysis.formula(formula));
        let free = || {
            Some(
                traced?
                    .root
                    .free_value(&model.analysis.graph, world, &mut now.scratch),
            )
        };
        let value = held.or_else(free).unwrap_or(f64::NAN);
        match target {
            FieldTarget::Body(row, axis) => {
                let mut components: [f64; 3] = forces[row].into();
                components[axis] = value;
                forces[row] = components.into();
            }
            FieldTarget::Pair(rows) if world.bodies.any_waits(&rows) => {}
            FieldTarget::Pair(rows) => add_pair_force(world, rows, value, forces),
        }
    }
}
