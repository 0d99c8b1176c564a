//! Signorini's condition with Coulomb's friction in a plane: a linear complementarity problem.
//!
//! On each normal row the multiplier and the result `J·motion + constant` are not negative, and one
//! of them is 0. On each tangent the multiplier is within the friction's limit, and the result is
//! 0 unless it is at that limit. It works alike for impulses and for forces.
//!
//! The method is the block principal pivoting of Júdice and Pires. It guesses which rows are
//! active, solves, and changes the guesses that the solution refutes: all at once while that helps,
//! and then one at a time. With friction Murty's least-index rule can cycle, so the one is picked
//! at random.

mod cone;
#[cfg(test)]
mod tests;

pub(crate) use self::cone::{Cone, Friction, Unknown};
use super::sparse::{Choice, InverseMass, Rank, Row, Solver};
use crate::base::{Vector, largest, reset};

/// The relative error within which a guess stands: a little above the rounding of a well-posed
/// solve at first, and looser as the search drags on.
const FINEST: f64 = 1e-11;
const COARSEST: f64 = 1e-7;
/// A dependent row that misses its result by this share is contradicted, not just rounded.
pub(crate) const CONTRADICTED: f64 = 1e-6;
/// A row with less than this share of a self-stress has only its rounding.
const SLIGHT: f64 = 1e-7;
/// Rounds of changing everything that may pass without fewer refuted guesses.
const GRACE: u32 = 3;

#[derive(Clone, Copy, Debug)]
enum Pivot {
    Press(usize),
    Release(usize),
    Slip(f64),
    Stick,
}

#[derive(Debug)]
pub(crate) enum Failure {
    /// No multipliers can keep the rows. This self-stress, by row, would grow without bound.
    Infeasible(Vec<f64>),
    Undecided,
}

/// Work done and work allowed, in units of about one small solve.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Budget {
    pub spent: u64,
    pub limit: u64,
}

impl Budget {
    pub fn is_exceeded(self) -> bool {
        self.spent > self.limit
    }
}

/// What is solved. Rows that belong to no unknown stay as they are.
pub(crate) struct Problem<'a> {
    pub solver: &'a mut Solver,
    pub inverse_mass: &'a [InverseMass],
    /// By block: the motion without any of the multipliers, and with them.
    pub free: &'a [Vector],
    pub outcome: &'a mut Vec<Vector>,
    pub constant: fn(&Row) -> f64,
}

impl Problem<'_> {
    fn result(&self, row: usize) -> f64 {
        let equations = &self.solver.equations;
        equations.along(row, self.outcome) + (self.constant)(&equations.rows[row])
    }

    /// Solves the equations that the guesses of `unknowns` make active.
    fn try_guesses(&mut self, unknowns: &[Unknown], budget: &mut Budget) {
        let (solver, outcome) = (&mut *self.solver, &mut *self.outcome);
        for unknown in unknowns {
            let rows = &mut solver.equations.rows;
            let friction = match unknown.friction {
                Friction::AtLimit(sign) => sign * unknown.coefficient(),
                Friction::Sticking | Friction::Unused => 0.0,
            };
            for (row, is_pressed) in rows[unknown.normals()].iter_mut().zip(unknown.is_pressed) {
                (row.is_enforced, row.friction) = (is_pressed, friction);
            }
            if let Some(tangent) = unknown.cone.tangent {
                rows[tangent].is_enforced = unknown.sticking().is_some();
            }
        }
        solver.factor(self.inverse_mass, Rank::Once);
        let preloads = || unknowns.iter().flat_map(|u| u.normals().zip(u.preload));
        self.free.clone_into(outcome);
        preloads().for_each(|(row, preload)| solver.push(row, preload, outcome));
        solver.enforce(outcome, self.constant, Choice::LeastNorm);
        for (row, preload) in preloads() {
            solver.multipliers[row] += preload;
            solver.add_friction(row, preload);
        }
        solver.measure(outcome, self.constant);
        let rows = solver.multipliers.len() * (4 + solver.dependent_rows().count());
        budget.spent += (1 + rows / 8 + outcome.len() / 32) as u64;
    }
}

#[derive(Debug, Default)]
pub(crate) struct Pivoting {
    /// The first guess, and then the solution.
    pub unknowns: Vec<Unknown>,
    /// The relative error of the latest solution.
    pub precision: f64,
    pivots: Vec<(usize, Pivot)>,
    self_stress: Vec<f64>,
}

impl Pivoting {
    pub fn solve(&mut self, problem: &mut Problem<'_>, budget: &mut Budget) -> Result<(), Failure> {
        let count = self.unknowns.len();
        let (mut fewest, mut grace, mut dice) = (usize::MAX, GRACE, Dice(1));
        self.precision = FINEST;
        for round in 1..=100 + 20 * count {
            if round % (20 + 4 * count) == 0 {
                self.precision = (10.0 * self.precision).min(COARSEST);
            }
            if budget.is_exceeded() {
                break;
            }
            problem.try_guesses(&self.unknowns, budget);
            self.pivots.clear();
            self.resolve_contradiction(problem)?;
            if self.pivots.is_empty() {
                self.find_refuted(problem);
            }
            if self.pivots.is_empty() && self.call_on_friction(problem) {
                fewest = usize::MAX;
            }
            if self.pivots.is_empty() && !self.break_away(problem) {
                return Ok(());
            }
            let is_new = |&(index, _): &(usize, Pivot)| !self.unknowns[index].has_changed;
            if self.pivots.len() < fewest {
                (fewest, grace) = (self.pivots.len().max(1), GRACE);
            } else if self.pivots.iter().any(is_new) {
                // A load is still spreading to rows that it had not reached.
            } else if grace > 0 {
                grace -= 1;
            } else {
                let (index, pivot) = self.pivots[dice.below(self.pivots.len())];
                self.pivots.clear();
                match dice.below(3) {
                    0 => self.unknowns[index].shuffle(|limit| dice.below(limit)),
                    _ => self.pivots.push((index, pivot)),
                }
            }
            self.apply_pivots(problem);
        }
        Err(Failure::Undecided)
    }

    /// Rows that contradict each other would build up a self-stress, until the first of them lets
    /// go or slips. This is the ratio test of the simplex method.
    fn resolve_contradiction(&mut self, problem: &mut Problem<'_>) -> Result<(), Failure> {
        reset(&mut self.self_stress, problem.solver.multipliers.len());
        let mut worst: f64 = 0.0;
        for row in problem.solver.dependent_rows() {
            let (miss, scale) = (problem.result(row), problem.solver.scale[row]);
            if miss.abs() > 10.0 * self.precision * scale {
                self.self_stress[row] = -miss;
                worst = worst.max(miss.abs() / scale);
            }
        }
        if worst == 0.0 {
            return Ok(());
        }
        problem.solver.self_stress(&mut self.self_stress);
        let (growth, multipliers) = (&self.self_stress, &problem.solver.multipliers);
        let slight = SLIGHT * largest(growth.iter().copied());
        let (mut first, mut takes_part) = (None, false);
        let mut consider = |room: f64, rate: f64, pivot| {
            takes_part |= rate.abs() > slight;
            if rate > slight && first.is_none_or(|(soonest, _)| room / rate < soonest) {
                first = Some((room / rate, pivot));
            }
        };
        for (index, unknown) in self.unknowns.iter().enumerate() {
            for (point, row) in unknown.normals().enumerate() {
                let own = multipliers[row] - unknown.preload[point];
                consider(own, -growth[row], (index, Pivot::Release(point)));
            }
            if let Some(tangent) = unknown.sticking() {
                let sign = growth[tangent].signum();
                let room = unknown.limit(multipliers) - sign * multipliers[tangent];
                let rate = growth[tangent].abs() - unknown.limit(growth);
                consider(room, rate, (index, Pivot::Slip(sign)));
            }
        }
        self.pivots.extend(first.map(|(_, pivot)| pivot));
        if first.is_none() && takes_part && worst > CONTRADICTED {
            return Err(Failure::Infeasible(self.self_stress.clone()));
        }
        Ok(())
    }

    fn find_refuted(&mut self, problem: &Problem<'_>) {
        let (solver, precision) = (&*problem.solver, self.precision);
        let is_negative =
            |sign: f64, row| sign * problem.result(row) < -precision * solver.scale[row];
        for (index, unknown) in self.unknowns.iter().enumerate() {
            let before = self.pivots.len();
            for (point, row) in unknown.normals().enumerate() {
                let own = solver.multipliers[row] - unknown.preload[point];
                let is_pressed = unknown.is_pressed[point];
                if is_pressed && own < -precision * solver.force_scale(row) {
                    self.pivots.push((index, Pivot::Release(point)));
                } else if unknown.may_press[point] && !is_pressed && is_negative(1.0, row) {
                    self.pivots.push((index, Pivot::Press(point)));
                }
            }
            let is_open_to_change = self.pivots.len() == before && !unknown.keeps_sign;
            let Some(tangent) = unknown.rubbing().filter(|_| is_open_to_change) else {
                continue;
            };
            let force = solver.multipliers[tangent];
            let excess = force.abs() - unknown.limit(&solver.multipliers);
            let pivot = match unknown.friction {
                Friction::AtLimit(sign) if is_negative(-sign, tangent) => Pivot::Stick,
                Friction::Sticking if excess > precision * unknown.cone.scale(solver) => {
                    Pivot::Slip(force.signum())
                }
                _ => continue,
            };
            self.pivots.push((index, pivot));
        }
    }

    /// Friction that was unused is called on last, once all else fits.
    fn call_on_friction(&mut self, problem: &Problem<'_>) -> bool {
        let slips = |row| problem.result(row).abs() > self.precision * problem.solver.scale[row];
        for (index, unknown) in self.unknowns.iter().enumerate() {
            if unknown.friction == Friction::Unused && unknown.rubbing().is_some_and(slips) {
                self.pivots.push((index, Pivot::Stick));
            }
        }
        !self.pivots.is_empty()
    }

    /// Lowers to kinetic friction each cone that static friction cannot hold.
    fn break_away(&mut self, problem: &Problem<'_>) -> bool {
        let mut any = false;
        for unknown in self.unknowns.iter_mut().filter(|u| !u.has_slipped) {
            if let (Some(tangent), Friction::AtLimit(sign)) = (unknown.rubbing(), unknown.friction)
            {
                let slip = -sign * problem.result(tangent);
                unknown.has_slipped = slip > self.precision * problem.solver.scale[tangent];
                any |= unknown.has_slipped;
            }
        }
        any
    }

    fn apply_pivots(&mut self, problem: &Problem<'_>) {
        for &(index, pivot) in &self.pivots {
            let unknown = &mut self.unknowns[index];
            unknown.has_changed = true;
            match pivot {
                Pivot::Release(point) => unknown.is_pressed[point] = false,
                Pivot::Slip(sign) => unknown.friction = Friction::AtLimit(sign),
                Pivot::Stick => unknown.friction = Friction::Sticking,
                Pivot::Press(point) => unknown.press(point, |tangent| problem.result(tangent)),
            }
        }
    }
}

/// Knuth's linear congruential generator: the same picks on every run.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = (self.0.wrapping_mul(6_364_136_223_846_793_005)).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }
}
