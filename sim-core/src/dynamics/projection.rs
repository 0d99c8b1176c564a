//! Moves the bodies the least distance, weighted by mass, that makes the equations hold.
//!
//! This is coordinate projection: Gauss-Newton rounds on the positions, then one solve for the
//! velocities.

use super::active_set::{Active, ActiveSet, FrictionState, Unilateral};
use super::constraints::UnilateralRows;
use super::guards::OVERSTRETCHED;
use super::tolerance::Tolerance;
use super::{Workspace, locks};
use crate::base::{Fault, Vector, largest, reset};
use crate::model::Model;
use crate::numerics::{Choice, Friction, Rank, Row, Solver};
use crate::world::Motion;

/// The most that one round turns a body, in radians. A longer stride could land on another way of
/// assembling the mechanism.
const STRIDE: f64 = 0.25;
/// Rounds for a step's drift, and for a gap of any size: enough strides for several turns.
const DRIFT_ROUNDS: u32 = 6;
const ASSEMBLY_ROUNDS: u32 = 200;
/// After a move this small, in radians or as a share of the scene, the gap left is only rounding.
const CONVERGED: f64 = 1e-7;
/// A dependent row contradicts the others if its gap is this share of the scene, its speed this
/// share of the bodies', or its acceleration this share of the largest. Each derivative is noisier.
const LOCKED_GAP: f64 = 1e-6;
const LOCKED_SPEED: f64 = 1e-5;
const LOCKED_ACCELERATION: f64 = 1e-3;
/// In scenes a second: slower contradictions are a step's error among bodies at rest.
const SLOWEST_LOCK: f64 = 1e-7;
/// A joint with less than this share of the strain is not named when assembly fails.
const BYSTANDER: f64 = 0.03;
/// A gap or speed of this many tolerances, within these shares of the scene, is more than drift.
const JUMP: (f64, [f64; 2]) = (1e2, [1e-10, 1e-7]);
/// The rounding of a gap, as a share of the coordinates from which it comes.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// Both lists are by body row.
#[derive(Default)]
pub(crate) struct Projection {
    displacement: Vec<Vector>,
    pub(super) velocity: Vec<Vector>,
}

impl Projection {
    /// Removes the drift that a step has left in `motion`.
    pub fn project(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        active: Active<'_>,
        time: f64,
        motion: &mut [f64],
    ) -> Result<(), Fault> {
        self.close_gaps(model, work, active, time, motion, DRIFT_ROUNDS)?;
        self.fit_velocities(model, work, motion)
    }

    /// Closes the joints' gaps, and draws in ropes that are too short for where their ends are.
    pub fn assemble(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        active: &mut ActiveSet,
        time: f64,
        motion: &mut [f64],
    ) -> Result<(), Fault> {
        let (tolerance, mut ropes) = (work.kinematics.tolerance, Vec::new());
        let before = work.notices.awaits_assembly().then(|| motion.to_vec());
        for _ in 0..ASSEMBLY_ROUNDS {
            let unmoved = (ropes.len() > 1).then(|| motion.to_vec());
            let mut close = |ropes, motion: &mut _| {
                let taut = active.joints_with(ropes);
                self.close_gaps(model, work, taut, time, motion, ASSEMBLY_ROUNDS)
            };
            match (close(&ropes, motion), unmoved) {
                // Ropes that cannot all be taut at once may yet all be short enough.
                (Err(_), Some(unmoved)) => {
                    motion.copy_from_slice(&unmoved);
                    close(&ropes[..1], motion)?;
                }
                (closed, _) => closed?,
            }
            work.kinematics.pose(model, time, motion)?;
            work.write_equations(model, active.joints_with(&[]))?;
            let overstretched = work.constraints.limits().filter(|&(_, row)| {
                let row = &work.equations().rows[row];
                let [_, slop] = tolerance.resolution_and_slop(row.size);
                row.error < -0.5 * (OVERSTRETCHED * tolerance.length + slop)
            });
            ropes = (overstretched.map(|(origin, _)| Unilateral::of_joint(origin, 0.0, true)))
                .collect();
            if ropes.is_empty() {
                work.constraints.store_travel(active);
                if let Some(before) = before {
                    (work.notices).note_assembly(model, &work.kinematics, &before);
                }
                return Ok(());
            }
        }
        let rows = &work.equations().rows;
        let mut self_stress = vec![0.0; rows.len()];
        for (_, row) in work.constraints.limits() {
            self_stress[row] = f64::from(rows[row].error < OVERSTRETCHED * tolerance.length);
        }
        Err(locks::lock(model, work, &self_stress))
    }

    /// It leaves the equations factored.
    fn close_gaps(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        active: Active<'_>,
        time: f64,
        motion: &mut [f64],
        rounds: u32,
    ) -> Result<(), Fault> {
        let length = work.kinematics.tolerance.length;
        // The multipliers that were largest for the gap they closed: those nearest a lock.
        let (mut worst, mut strained) = (0.0, Vec::new());
        for round in 0..rounds {
            work.kinematics.pose(model, time, motion)?;
            factor_without_friction(model, work, active)?;
            let (solver, displacement) = (&mut work.constraints.solver, &mut self.displacement);
            let enforced = || solver.equations.rows.iter().filter(|row| row.is_enforced);
            if enforced().all(|row| row.error.abs() <= 2.0 * f64::EPSILON * row.size) {
                return Ok(());
            }
            let gap = largest(enforced().map(|row| row.error));
            let rounding = ROUNDING * largest(enforced().map(|row| row.size));
            reset(displacement, model.members.len());
            solver.enforce(displacement, |row| row.error, Choice::Any);
            let strain = solver.multipliers.iter().map(|m| m.abs()).sum::<f64>() / gap;
            if !strain.is_finite() {
                break;
            }
            if round > 1 && strain > worst {
                (worst, strained) = (strain, solver.multipliers.clone());
            }
            let shift = largest(displacement.iter().map(|d| d.linear().abs().max_element()));
            let turn = largest(displacement.iter().map(|d| d.r));
            let share = (STRIDE / turn).min(1.0);
            for row in model.rows() {
                let p = motion.p(row) + displacement[row] * share;
                motion.set(row, p, motion.v(row));
            }
            if shift <= CONVERGED * length + rounding && turn <= CONVERGED {
                let allowed = |_| LOCKED_GAP * length + rounding;
                let found = contradiction(solver, displacement, |row| row.error, allowed);
                return found.map_or(Ok(()), |stress| Err(locks::lock(model, work, &stress)));
            }
        }
        // The rounds only pass near the lock, so bystanders carry a little of the strain.
        let least = BYSTANDER * largest(strained.iter().copied());
        (strained.iter_mut().filter(|m| m.abs() < least)).for_each(|m| *m = 0.0);
        Err(locks::lock(model, work, &strained))
    }

    /// Makes the velocities keep the factored equations.
    pub fn fit_velocities(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        motion: &mut [f64],
    ) -> Result<(), Fault> {
        work.world().bodies.velocities(&mut self.velocity);
        let length = work.kinematics.tolerance.length;
        let solver = &mut work.constraints.solver;
        solver.enforce(&mut self.velocity, |row| row.rate, Choice::Any);
        let allowed = |speeds| LOCKED_SPEED * speeds + SLOWEST_LOCK * length;
        if let Some(stress) = contradiction(solver, &self.velocity, |row| row.rate, allowed) {
            return Err(locks::lock(model, work, &stress));
        }
        for row in model.rows() {
            motion.set(row, motion.p(row), self.velocity[row]);
        }
        Ok(())
    }

    /// Whether a position or velocity has jumped away from the latest equations, as when an input
    /// that a drive reads is set.
    pub(super) fn has_jumped(&mut self, work: &Workspace) -> bool {
        work.world().bodies.velocities(&mut self.velocity);
        let Tolerance { relative, length } = work.kinematics.tolerance;
        let (equations, (tolerances, [least, most])) = (work.equations(), JUMP);
        let share = (tolerances * relative).clamp(least, most);
        equations.rows.iter().enumerate().any(|(index, row)| {
            let speed = equations.speed(index, &self.velocity).abs();
            let is_fast = || speed > share * (length + equations.magnitude(index, &self.velocity));
            let is_far = row.error.abs() > share * length + ROUNDING * row.size;
            row.is_enforced && (is_far || speed > share * length && is_fast())
        })
    }
}

/// Writes and factors the equations with each multiplier pushing along its own row.
pub(crate) fn factor_without_friction(
    model: &Model,
    work: &mut Workspace,
    active: Active<'_>,
) -> Result<(), Fault> {
    work.write_equations(model, active)?;
    let (solver, unilaterals) = (&mut work.constraints.solver, &work.constraints.unilaterals);
    for (unilateral, UnilateralRows { cone, .. }) in active.unilaterals.iter().zip(unilaterals) {
        let mut unknown = unilateral.as_unknown(cone.clone());
        unknown.friction = match unilateral.friction {
            FrictionState::Frictionless
            | FrictionState::Starting
            | FrictionState::Sliding { .. } => Friction::Unused,
            // These do not slip, and rounding must not make them creep.
            _ => Friction::Sticking,
        };
        unknown.impose(&mut solver.equations);
    }
    solver.factor(&work.kinematics.inverse_mass, Rank::Once);
    Ok(())
}

/// Fails if an acceleration drive contradicts other joints. No gap or speed would show that.
pub(super) fn check_acceleration_drives(model: &Model, work: &mut Workspace) -> Result<(), Fault> {
    let (solver, acceleration) = (&mut work.constraints.solver, &work.acceleration);
    let mut rows = solver.equations.rows.iter();
    if !solver.is_redundant() || !rows.any(|row| row.sets_acceleration) {
        return Ok(());
    }
    solver.measure(acceleration, |row| row.bias);
    let allowed = LOCKED_ACCELERATION * largest(solver.scale.iter().copied());
    let Some(stress) = contradiction(solver, acceleration, |row| row.bias, |_| allowed) else {
        return Ok(());
    };
    let takes_part = locks::part_of(&stress);
    let mut rows = solver.equations.rows.iter().enumerate();
    match rows.any(|(index, row)| row.sets_acceleration && takes_part(index)) {
        true => Err(locks::lock(model, work, &stress)),
        false => Ok(()),
    }
}

/// The self-stress that grows if `motion` misses a dependent row by more than is `allowed` for the
/// size of what adds up along it.
fn contradiction(
    solver: &mut Solver,
    motion: &[Vector],
    constant: fn(&Row) -> f64,
    allowed: impl Fn(f64) -> f64,
) -> Option<Vec<f64>> {
    let mut misses = Vec::new();
    for row in solver.dependent_rows() {
        let constant = constant(&solver.equations.rows[row]);
        let miss = solver.equations.along(row, motion) + constant;
        if miss.abs() > allowed(solver.equations.magnitude(row, motion) + constant.abs()) {
            misses.resize(solver.multipliers.len(), 0.0);
            misses[row] = miss;
        }
    }
    (!misses.is_empty()).then(|| {
        solver.self_stress(&mut misses);
        misses
    })
}
