//! The conditions under which an active set goes on fitting, each as a margin.

use super::Workspace;
use super::active_set::{ActiveSet, FrictionState, Unilateral};
use super::constraints::UnilateralRows;
use super::waiting::{self, Scope};
use crate::base::{Fault, Vector};
use crate::model::Model;
use crate::numerics::{CONTRADICTED, Margin, Row, Solver};

/// Guards are this many times looser than the choice of the active set, so that a fresh choice
/// passes them, and a guard that fails does change the choice.
const LEEWAY: f64 = 100.0;
/// A rope may be this far past its length, as a share of the scene's, before it is drawn in.
pub(super) const OVERSTRETCHED: f64 = 1e-6;
/// A slide's end is located within this share of the speed that counts as still, so that the
/// next choice finds it at rest.
const STOPPED: f64 = 0.01;
/// On a floor, a slip that began from rest takes its own direction at this many times the speed
/// below which it would be taken for rest.
const UNDER_WAY: f64 = 2.0;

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
        let (tolerance, rows) = (work.kinematics.tolerance, &work.equations().rows);
        self.overstretch.resize(rows.len(), 0.0);
        for (_, row) in work.constraints.limits() {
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
        let (kinematics, constraints) = (&mut work.kinematics, &mut work.constraints);
        for &index in &kinematics.joints {
            let installed = &model.constraints[index];
            if installed.active_when.is_some() {
                let is_wanted = installed.is_wanted(&mut kinematics.now)?;
                margins.push(Margin::that(is_wanted == active.joints[index].is_engaged));
            }
        }
        if !model.gates.is_empty() {
            let is_due = waiting::due(model, kinematics, Scope::InHand)
                .next()
                .transpose()?;
            margins.push(Margin::that(is_due.is_none()));
        }
        let has_unilaterals = !active.unilaterals.is_empty();
        if !has_unilaterals && (model.joints.is_empty() || constraints.catches.is_empty()) {
            return Ok(());
        }
        kinematics.now.world.bodies.velocities(&mut self.velocity);
        let (equations, velocity) = (&constraints.solver.equations, &self.velocity);
        let is_slack = |&(origin, _): &_| active.all().find(origin).is_none();
        for (_, row) in constraints.limits().filter(is_slack) {
            let Row { error, size, .. } = equations.rows[row];
            let [resolution, _] = kinematics.tolerance.resolution_and_slop(size);
            margins.push(Margin {
                closing: -equations.speed(row, velocity),
                ..Margin::above_zero(error + self.overstretch[row], resolution)
            });
        }
        if has_unilaterals {
            let solver = &mut constraints.solver;
            solver.measure(&work.acceleration, |row| row.bias);
            let mut solution = Solution {
                solver,
                velocity,
                acceleration: &work.acceleration,
                precision: LEEWAY * active.precision,
                margins,
            };
            for (unilateral, rows) in active.unilaterals.iter().zip(&constraints.unilaterals) {
                solution.guard_points(unilateral, rows);
                solution.guard_friction(unilateral, rows);
            }
        }
        Ok(())
    }
}

/// A solved evaluation, and the list to which its margins are added.
struct Solution<'a> {
    solver: &'a Solver,
    velocity: &'a [Vector],
    acceleration: &'a [Vector],
    precision: f64,
    margins: &'a mut Vec<Margin>,
}

impl Solution<'_> {
    /// A point pushes, stays on its feature, and is not contradicted by the others.
    fn guard_points(&mut self, unilateral: &Unilateral, rows: &UnilateralRows) {
        let points = rows.cone.normals.clone().zip(unilateral.points());
        for ((row, point), room) in points.zip(rows.room) {
            if point.is_pressed {
                let tolerance = self.precision * self.solver.force_scale(row);
                self.keep_above_zero(self.solver.multipliers[row], tolerance);
                self.keep_above_zero(room + rows.slop, rows.slop);
                self.keep_still(row, LEEWAY * CONTRADICTED);
            }
        }
    }

    fn guard_friction(&mut self, unilateral: &Unilateral, rows: &UnilateralRows) {
        let (cone, solver) = (&rows.cone, self.solver);
        let Some(tangent) = cone.tangent else { return };
        let ([at_rest, _], equations) = (cone.coefficients, &solver.equations);
        let tolerance = self.precision * cone.scale(solver);
        // With its side held, a load that passes through 0 shows as a negative one.
        let sided = cone
            .bearing(&solver.multipliers)
            .filter(|_| cone.has_sides());
        let load = sided.map_or_else(
            || cone.load_of(&solver.multipliers),
            |it| it.dot(unilateral.heading.0),
        );
        let (slip, speeds) = rows.slip(equations, self.velocity);
        let pull = cone.tangents().map(|row| solver.scale[row]).sum();
        match unilateral.friction {
            FrictionState::Frictionless => return self.margins.push(Margin::that(at_rest == 0.0)),
            FrictionState::Unused => {
                return (cone.tangents()).for_each(|row| self.keep_still(row, self.precision));
            }
            FrictionState::Sticking => {
                let force = cone.along_tangents(|row| solver.multipliers[row]);
                self.keep_above_zero(at_rest * load - force.length(), tolerance);
                (cone.tangents()).for_each(|row| self.keep_still(row, LEEWAY * CONTRADICTED));
            }
            FrictionState::Starting => {
                let gain =
                    equations.along(tangent, self.acceleration) + equations.rows[tangent].bias;
                self.keep_above_zero(-gain, self.precision * pull);
                let fastest = UNDER_WAY * rows.lowest_bounce(speeds, pull);
                self.keep_above_zero(fastest - slip.length(), fastest);
            }
            FrictionState::Impending { .. } => self.keep_still(tangent, self.precision),
            FrictionState::Sliding { sign, creep } => {
                self.keep_above_zero(creep - sign * slip.x, STOPPED * rows.still(speeds, pull));
            }
        }
        if sided.is_some() {
            self.keep_above_zero(at_rest * load, tolerance);
        }
    }

    /// The acceleration along `row` stays within `share` of its scale.
    fn keep_still(&mut self, row: usize, share: f64) {
        let equations = &self.solver.equations;
        let acceleration = equations.along(row, self.acceleration) + equations.rows[row].bias;
        self.keep_above_zero(-acceleration.abs(), share * self.solver.scale[row]);
    }

    fn keep_above_zero(&mut self, value: f64, tolerance: f64) {
        self.margins.push(Margin::above_zero(value, tolerance));
    }
}
