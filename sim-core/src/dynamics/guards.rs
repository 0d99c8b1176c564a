//! The conditions under which an active set goes on fitting, each as a margin.

use super::Workspace;
use super::active_set::{ActiveSet, FrictionState, Origin, Unilateral};
use super::constraints::UnilateralRows;
use crate::base::{Fault, Vector};
use crate::model::Model;
use crate::numerics::{CONTRADICTED, Margin, Solver};

/// Guards are this many times looser than the choice of the active set, so that a fresh choice
/// passes them, and a guard that fails does change the choice.
const LEEWAY: f64 = 100.0;
/// A rope may be this far past its length, as a share of the scene's, before it is drawn in.
pub(super) const OVERSTRETCHED: f64 = 1e-6;
/// A slide's end is located within this share of the speed that counts as still, so that the
/// next choice finds it at rest.
const STOPPED: f64 = 0.01;

#[derive(Default)]
pub(crate) struct Guards {
    /// By row: how far past its length a slack rope was when the step began.
    overstretch: Vec<f64>,
    /// By body row.
    velocity: Vec<Vector>,
}

impl Guards {
    /// Measures slack ropes from where they are in `work`, which is at the start of a step.
    pub(super) fn begin_step(&mut self, work: &Workspace) {
        let (tolerance, rows) = (
            work.kinematics.tolerance,
            &work.constraints.solver.equations.rows,
        );
        self.overstretch.resize(rows.len(), 0.0);
        for (_, row) in work.constraints.ropes() {
            let [_, slop] = tolerance.resolution_and_slop(rows[row].size);
            self.overstretch[row] =
                (-rows[row].error).clamp(0.0, OVERSTRETCHED * tolerance.length + slop);
        }
    }

    /// Adds the margins of the evaluation in `work`. An active set always gives the same list.
    pub fn read(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        active: &ActiveSet,
        margins: &mut Vec<Margin>,
    ) -> Result<(), Fault> {
        let Workspace {
            kinematics,
            constraints,
            acceleration,
            ..
        } = work;
        for &index in &kinematics.joints {
            let installed = &model.constraints[index];
            if installed.active_when.is_some() {
                let is_wanted = installed.is_wanted(&mut kinematics.now)?;
                margins.push(Margin::that(is_wanted == active.joints[index].is_engaged));
            }
        }
        let has_unilaterals = !active.unilaterals.is_empty();
        if !has_unilaterals && (model.joints.is_empty() || constraints.ropes().next().is_none()) {
            return Ok(());
        }
        kinematics.now.world.bodies.velocities(&mut self.velocity);
        let (equations, velocity) = (&constraints.solver.equations, &self.velocity);
        let is_slack = |&(index, _): &_| active.all().find(Origin::Joint(index)).is_none();
        for (_, row) in constraints.ropes().filter(is_slack) {
            let [resolution, _] = kinematics
                .tolerance
                .resolution_and_slop(equations.rows[row].size);
            margins.push(Margin {
                closing: -equations.speed(row, velocity),
                ..Margin::above_zero(
                    equations.rows[row].error + self.overstretch[row],
                    resolution,
                )
            });
        }
        if has_unilaterals {
            constraints.solver.measure(acceleration, |row| row.bias);
            let (solver, precision) = (&constraints.solver, LEEWAY * active.precision);
            let solution = Solution {
                solver,
                velocity,
                acceleration,
                precision,
            };
            for (unilateral, rows) in active.unilaterals.iter().zip(&constraints.unilaterals) {
                solution.guard_points(unilateral, rows, margins);
                solution.guard_friction(unilateral.friction, rows, margins);
            }
        }
        Ok(())
    }
}

struct Solution<'a> {
    solver: &'a Solver,
    velocity: &'a [Vector],
    acceleration: &'a [Vector],
    precision: f64,
}

impl Solution<'_> {
    /// A point pushes, stays on its feature, and is not contradicted by the others.
    fn guard_points(
        &self,
        unilateral: &Unilateral,
        rows: &UnilateralRows,
        margins: &mut Vec<Margin>,
    ) {
        for ((row, point), room) in rows
            .cone
            .normals
            .clone()
            .zip(unilateral.points())
            .zip(rows.room)
        {
            if point.is_pressed {
                let tolerance = self.precision * self.solver.force_scale(row);
                margins.push(Margin::above_zero(self.solver.multipliers[row], tolerance));
                margins.push(Margin::above_zero(room + rows.slop, rows.slop));
                margins.push(self.stays_still(row, LEEWAY * CONTRADICTED));
            }
        }
    }

    fn guard_friction(
        &self,
        state: FrictionState,
        rows: &UnilateralRows,
        margins: &mut Vec<Margin>,
    ) {
        let (
            cone,
            Solver {
                equations,
                multipliers,
                ..
            },
        ) = (&rows.cone, self.solver);
        let Some(tangent) = cone.tangent else { return };
        match state {
            FrictionState::Frictionless => margins.push(Margin::that(cone.coefficients[0] == 0.0)),
            FrictionState::Sticking => {
                let normal: f64 = multipliers[cone.normals.clone()].iter().sum();
                let spare = cone.coefficients[0] * normal - multipliers[tangent].abs();
                let tolerance = self.precision * cone.scale(self.solver);
                margins.push(Margin::above_zero(spare, tolerance));
                margins.push(self.stays_still(tangent, LEEWAY * CONTRADICTED));
            }
            FrictionState::Unused | FrictionState::Impending { .. } => {
                margins.push(self.stays_still(tangent, self.precision));
            }
            FrictionState::Sliding { sign, creep } => {
                let slip = -sign * equations.speed(tangent, self.velocity);
                let speeds = equations.magnitude(tangent, self.velocity);
                let still = rows.still(speeds, self.solver.scale[tangent]);
                margins.push(Margin::above_zero(slip + creep, STOPPED * still));
            }
        }
    }

    /// That the acceleration along `row` stays within `share` of its scale.
    fn stays_still(&self, row: usize, share: f64) -> Margin {
        let equations = &self.solver.equations;
        let acceleration = equations.along(row, self.acceleration) + equations.rows[row].bias;
        Margin::above_zero(-acceleration.abs(), share * self.solver.scale[row])
    }
}
