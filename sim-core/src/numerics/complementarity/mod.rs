//! Signorini's condition with Coulomb's friction in a plane: a linear complementarity problem.
//!
//! On each normal row the multiplier and the result `J·motion + constant` are not negative, and one
//! of them is 0. On each tangent the multiplier is within the friction's limit, and the result is
//! 0 unless it is at that limit. It works alike for impulses and for forces.
//!
//! The method is the block principal pivoting of Júdice and Pires. It guesses which rows are
//! active, solves, and changes the guesses that the solution refutes: all at once while that helps,
//! and then one at a time. With friction Murty's least-index rule can cycle, so the one is picked
//! at random, and a search that drags on starts again from an iterative estimate.

mod cone;
mod estimate;
mod problem;
mod subproblem;
#[cfg(test)]
mod tests;

pub(crate) use self::cone::{Cone, Friction, Heading, Load, Unknown};
pub(crate) use self::problem::{Problem, Sides};
pub(crate) use self::subproblem::Subproblem;
use super::sparse::{Choice, Rank};
use crate::base::{Each, Vec2, largest, reset};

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
/// A load spreads by one row a round. After this many, it is guessed to reach all frictionless rows.
const SPREADING: u32 = 8;
/// After this many rounds, and one more for each cone, the guesses are estimated afresh. Each
/// estimate takes the next of these shares of its corrections.
const PATIENCE: usize = 10;
const RELAXATIONS: [f64; 3] = [0.9, 0.5, 0.1];

#[derive(Clone, Copy, Debug)]
enum Pivot {
    Press(usize),
    Release(usize),
    /// With the friction's direction, along the tangents.
    Slip(Vec2),
    Stick,
}

#[derive(Debug)]
pub(crate) enum Failure {
    /// No multipliers can keep the rows. This self-stress, by row, would grow without bound.
    Infeasible(Vec<f64>),
    /// Likewise if friction sticks, and no way was found for it to slip.
    Wedged(Vec<f64>),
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

#[derive(Debug, Default)]
pub(crate) struct Pivoting {
    /// The first guess, and then the solution.
    pub unknowns: Vec<Unknown>,
    /// The relative error of the latest solution.
    pub precision: f64,
    pivots: Vec<(usize, Pivot)>,
    self_stress: Vec<f64>,
    /// The latest self-stress that friction could have held without bound.
    wedge: Option<Vec<f64>>,
}

impl Pivoting {
    pub fn solve(&mut self, problem: &mut Problem<'_>, budget: &mut Budget) -> Result<(), Failure> {
        let count = self.unknowns.len();
        let (mut fewest, mut grace, mut dice) = (usize::MAX, GRACE, Dice(1));
        let mut spreading = 0;
        let mut relaxations = RELAXATIONS.into_iter();
        (self.precision, self.wedge) = (FINEST, None);
        for round in 1..=100 + 20 * count {
            if round % (20 + 4 * count) == 0 {
                self.precision = (10.0 * self.precision).min(COARSEST);
            }
            if budget.is_exceeded() {
                return Err(Failure::Undecided);
            }
            if round % (PATIENCE + count) == 0
                && let Some(relaxation) = relaxations.next()
            {
                budget.spent += estimate::guess_afresh(problem, &mut self.unknowns, relaxation);
                (fewest, grace) = (usize::MAX, GRACE);
            }
            let is_aligned = self.try_guesses(problem, budget);
            self.pivots.clear();
            self.resolve_contradiction(problem)?;
            if self.pivots.is_empty() {
                self.find_refuted(problem);
            }
            if self.pivots.is_empty() && !is_aligned {
                self.unknowns[dice.below(count)].shuffle(|limit| dice.below(limit));
                continue;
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
                spreading += 1;
                if spreading == SPREADING {
                    self.press_unreached();
                }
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
        Err(self
            .wedge
            .take()
            .map_or(Failure::Undecided, Failure::Wedged))
    }

    /// Returns whether the headings were found.
    fn try_guesses(&mut self, problem: &mut Problem<'_>, budget: &mut Budget) -> bool {
        let method = (Rank::Once, Choice::LeastNorm);
        let solved = problem.solve(&mut self.unknowns, method, Sides::Free);
        let (solver, Ok(solves) | Err(solves)) = (&mut *problem.solver, solved);
        solver.measure(problem.outcome, problem.constant);
        for unknown in self.unknowns.iter_mut().filter(|it| it.drag() == 0.0) {
            let load = unknown
                .cone
                .bearing(&solver.multipliers)
                .unwrap_or_default();
            unknown.heading.0 = load.normalize_or(unknown.heading.0);
        }
        let rows = solver.multipliers.len() * (4 + solver.dependent_rows().count());
        budget.spent += u64::from(solves) * (1 + rows / 8 + problem.outcome.len() / 32) as u64;
        solved.is_ok()
    }

    fn press_unreached(&mut self) {
        for (index, unknown) in self.unknowns.iter().enumerate() {
            let is_unreached = !unknown.has_changed && !unknown.is_pressed[0];
            if is_unreached && unknown.may_press[0] && unknown.cone.tangent.is_none() {
                self.pivots.push((index, Pivot::Press(0)));
            }
        }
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
            if unknown.sticking().is_some() {
                let [force, gain] =
                    [multipliers, growth].each(|it| unknown.cone.along_tangents(|row| it[row]));
                let room = unknown.limit(multipliers) - gain.normalize_or_zero().dot(force);
                let grows = f64::from(unknown.cone.load != Load::Fixed);
                let rate = gain.length() - grows * unknown.limit(growth);
                consider(room, rate, (index, Pivot::Slip(gain)));
            }
        }
        self.pivots.extend(first.map(|(_, pivot)| pivot));
        if first.is_none() && takes_part && worst > CONTRADICTED {
            // It is a lock only if no friction in it can slip instead.
            for (index, unknown) in self.unknowns.iter().enumerate() {
                let gain = unknown.cone.along_tangents(|row| growth[row]);
                if unknown.sticking().is_some() && gain.length() > slight {
                    self.pivots.push((index, Pivot::Slip(gain)));
                }
            }
            if self.pivots.is_empty() {
                return Err(Failure::Infeasible(growth.clone()));
            }
            self.wedge = Some(growth.clone());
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
            let force = unknown.cone.along_tangents(|row| solver.multipliers[row]);
            let excess = force.length() - unknown.limit(&solver.multipliers);
            let pivot = match unknown.friction {
                Friction::AtLimit(sign) if is_negative(-sign, tangent) => Pivot::Stick,
                Friction::Sticking if excess > precision * unknown.cone.scale(solver) => {
                    Pivot::Slip(force)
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
            let is_idle = unknown.friction == Friction::Unused && unknown.rubbing().is_some();
            if is_idle && unknown.cone.tangents().any(slips) {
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

    fn apply_pivots(&mut self, problem: &mut Problem<'_>) {
        for &(index, pivot) in &self.pivots {
            let unknown = &mut self.unknowns[index];
            unknown.has_changed = true;
            match pivot {
                Pivot::Release(point) => unknown.is_pressed[point] = false,
                Pivot::Slip(direction) => unknown.slip(direction, &mut problem.solver.equations),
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
