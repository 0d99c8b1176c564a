//! Moves the bodies the least distance, weighted by mass, that makes the equations hold.

use super::Grip;
use super::blame::involvement;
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
/// A joint with less than this share of the strain is not named when assembly fails.
const BYSTANDER: f64 = 0.03;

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
                let fight = self.contradiction(|row| row.error, |_| LOCKED * length + rounding);
                return fight.map_or(Ok(()), |fight| Err(self.lock_among(&fight)));
            }
        }
        // Newton's method only passes near the lock, so bystanders carry a little of the strain.
        let mut fight = strained.1;
        let least = BYSTANDER * fight.iter().fold(0.0, |most, m| m.abs().max(most));
        fight
            .iter_mut()
            .filter(|m| m.abs() < least)
            .for_each(|m| *m = 0.0);
        Err(self.lock_among(&fight))
    }

    /// Makes the velocities keep the factored equations.
    pub fn fit_velocities(&mut self, state: &mut [Motion]) -> Result<(), Fault> {
        self.gather_velocities();
        let (solver, motion) = (&mut self.mechanism.solver, &mut self.mechanism.motion);
        solver.enforce(motion, |row| row.rate, Choice::Any);
        let slowest = 0.1 * LOCKED * self.allowance.length;
        if let Some(fight) =
            self.contradiction(|row| row.rate, |speeds| 10.0 * LOCKED * speeds + slowest)
        {
            return Err(self.lock_among(&fight));
        }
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
        for (hold, held) in self.mechanism.modes.holds.iter().zip(&self.mechanism.held) {
            // These do not slip either, and rounding must not make them creep.
            if let (Grip::Idle | Grip::AtLimit { .. }, Some(tangent)) = (hold.grip, held.tangent) {
                solver.equations.rows[tangent].is_enforced = true;
            }
        }
        solver.factor(&self.mobility, Rank::Once);
        Ok(())
    }

    /// The multipliers that fight, if `mechanism.motion` misses a dependent row by more than is
    /// `allowed` for the size of what adds up along it.
    fn contradiction(
        &mut self,
        constant: fn(&Row) -> f64,
        allowed: impl Fn(f64) -> f64,
    ) -> Option<Vec<f64>> {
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
            return None;
        }
        solver.self_balanced_part(&mut misses);
        Some(misses)
    }

    /// Fails if an acceleration drive contradicts other joints. No gap or speed would show that.
    pub(super) fn check_acceleration_drives(&mut self) -> Result<(), Fault> {
        let solver = &self.mechanism.solver;
        if self.mechanism.is_idle()
            || !solver.is_redundant()
            || !solver
                .equations
                .rows
                .iter()
                .any(|row| row.sets_acceleration)
        {
            return Ok(());
        }
        self.mechanism
            .solver
            .measure(&self.acceleration, |row| row.bias);
        let scale = self
            .mechanism
            .solver
            .scale
            .iter()
            .copied()
            .fold(0.0, f64::max);
        self.mechanism.motion.clone_from(&self.acceleration);
        let Some(fight) = self.contradiction(|row| row.bias, |_| 1e3 * LOCKED * scale) else {
            return Ok(());
        };
        let is_involved = involvement(&fight);
        let mut rows = self.mechanism.solver.equations.rows.iter().enumerate();
        match rows.any(|(index, row)| row.sets_acceleration && is_involved(index)) {
            true => Err(self.lock_among(&fight)),
            false => Ok(()),
        }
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
