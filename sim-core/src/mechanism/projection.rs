//! Moves the bodies the least distance, weighted by mass, that makes the equations hold.

use crate::dynamics::Dynamics;
use crate::error::Fault;
use crate::integrator::Motion;
use crate::solver::{Choice, Rank, Row};
use crate::vector::Vector;
use crate::world::storage::FIRST_BODY;

/// The most that one round of Newton's method turns a body, in radians. A longer stride could
/// land on another way of assembling the mechanism.
const STRIDE: f64 = 0.25;
/// After a move this small, relative to the scene, the gap left is only rounding.
const CONVERGED: f64 = 1e-7;
/// A dependent row with this relative gap contradicts the others.
const LOCKED: f64 = 1e-6;

impl Dynamics {
    /// Removes the drift that a step has left in `state`.
    pub fn project(&mut self, time: f64, state: &mut [Motion]) -> Result<(), Fault> {
        self.close_gaps(time, state, 6)?;
        self.fit_velocities(state)
    }

    /// Keeps what the joints noted in the latest equations.
    pub fn remember(&mut self) {
        for acting in &self.mechanism.acting {
            self.mechanism.modes.memory[acting.index] = acting.memory;
        }
    }

    /// Newton's method on the positions, for up to `rounds`. It leaves the equations factored.
    pub fn close_gaps(
        &mut self,
        time: f64,
        state: &mut [Motion],
        rounds: u32,
    ) -> Result<(), Fault> {
        let length = self.allowance.length;
        // The multipliers that were largest for the gap they closed: those nearest a lock.
        let mut strained = (0.0, Vec::new());
        for round in 0..rounds {
            self.pose(time, state)?;
            self.factor_without_friction()?;
            let (solver, motion) = (&mut self.mechanism.solver, &mut self.mechanism.motion);
            let enforced = || solver.equations.rows.iter().filter(|row| row.is_enforced);
            if enforced().all(|row| row.error.abs() <= 2.0 * f64::EPSILON * row.size) {
                return Ok(());
            }
            let gap = enforced().fold(0.0, |widest, row| row.error.abs().max(widest));
            let rounding =
                64.0 * f64::EPSILON * enforced().fold(0.0, |most, row| row.size.max(most));
            motion.clear();
            motion.resize(self.mobility.len(), Vector::ZERO);
            solver.enforce(motion, |row| row.error, Choice::Any);
            let strain = solver.multipliers.iter().map(|m| m.abs()).sum::<f64>() / gap;
            if !strain.is_finite() {
                break;
            }
            if round > 1 && strain > strained.0 {
                strained = (strain, solver.multipliers.clone());
            }
            let (shift, turn) = motion.iter().fold((0.0, 0.0), |(shift, turn), m| {
                (
                    m.linear().abs().max_element().max(shift),
                    m.r.abs().max(turn),
                )
            });
            let share = (STRIDE / turn).min(1.0);
            for (body, &step) in state.iter_mut().zip(&motion[FIRST_BODY..]) {
                *body = Motion::new(body.p() + step * share, body.v());
            }
            if shift <= CONVERGED * length + rounding && turn <= CONVERGED {
                return self.check_dependent_rows(|row| row.error, |_| LOCKED * length + rounding);
            }
        }
        Err(self.lock_among(&strained.1))
    }

    /// Makes the velocities keep the factored equations.
    pub fn fit_velocities(&mut self, state: &mut [Motion]) -> Result<(), Fault> {
        self.gather_velocities();
        let (solver, motion) = (&mut self.mechanism.solver, &mut self.mechanism.motion);
        solver.enforce(motion, |row| row.rate, Choice::Any);
        let slowest = 0.1 * LOCKED * self.allowance.length;
        self.check_dependent_rows(|row| row.rate, |speeds| 10.0 * LOCKED * speeds + slowest)?;
        self.store_velocities(state);
        Ok(())
    }

    /// Copies `mechanism.motion` into the velocities of `state`.
    pub(super) fn store_velocities(&self, state: &mut [Motion]) {
        for (body, &velocity) in state.iter_mut().zip(&self.mechanism.motion[FIRST_BODY..]) {
            *body = Motion::new(body.p(), velocity);
        }
    }

    /// Factors the equations with each multiplier pushing along its own row.
    pub fn factor_without_friction(&mut self) -> Result<(), Fault> {
        self.write_equations()?;
        let solver = &mut self.mechanism.solver;
        solver
            .equations
            .rows
            .iter_mut()
            .for_each(|row| row.drag = 0.0);
        solver.factor(&self.mobility, Rank::Once);
        Ok(())
    }

    /// Fails if `mechanism.motion` misses a dependent row by more than is `allowed` for the size of
    /// what adds up along it.
    fn check_dependent_rows(
        &mut self,
        constant: fn(&Row) -> f64,
        allowed: impl Fn(f64) -> f64,
    ) -> Result<(), Fault> {
        let (solver, motion) = (&mut self.mechanism.solver, &self.mechanism.motion);
        let mut misses = Vec::new();
        for row in solver.dependent_rows() {
            let constant = constant(&solver.equations.rows[row]);
            let miss = solver.equations.along(row, motion) + constant;
            if miss.abs() > allowed(solver.equations.magnitude(row, motion) + constant.abs()) {
                misses.resize(solver.multipliers.len(), 0.0);
                misses[row] = miss;
            }
        }
        if misses.is_empty() {
            return Ok(());
        }
        solver.self_balanced_part(&mut misses);
        Err(self.lock_among(&misses))
    }

    /// Whether a position or velocity has jumped away from the latest equations, as when an input
    /// that a drive reads is set.
    pub(super) fn has_jumped(&mut self) -> bool {
        self.gather_velocities();
        let (solver, velocity) = (&self.mechanism.solver, &self.mechanism.motion);
        let (equations, length) = (&solver.equations, self.allowance.length);
        let share = (1e2 * self.allowance.tolerance).clamp(1e-10, 1e-7);
        equations.rows.iter().enumerate().any(|(index, row)| {
            let speed = equations.speed(index, velocity).abs();
            row.is_enforced
                && (row.error.abs() > share * length + 64.0 * f64::EPSILON * row.size
                    || speed > share * length
                        && speed > share * (length + equations.magnitude(index, velocity)))
        })
    }
}
