//! Chooses which points press and which contacts slip, so that none pulls, sinks in or breaks
//! Coulomb's law. It works alike for impulses and for forces.
//!
//! It guesses, solves, and changes the guesses that the solution refutes: all at once while that
//! helps, and then one at a time. Friction can make that cycle, so the one is picked at random.

use super::guards::CONTRADICTED;
use super::unknown::{Dice, IDLE, Unknown};
use crate::dynamics::Mobility;
use crate::solver::{Choice, Rank, Row, Solver};
use crate::vector::Vector;

/// The relative error within which a guess stands, unless the search drags on.
const FINEST: f64 = 1e-11;
const COARSEST: f64 = 1e-7;
/// Rounds of changing everything that may pass without fewer refuted guesses.
const GRACE: u32 = 3;

#[derive(Clone, Copy, Debug)]
enum Change {
    Press(usize),
    Release(usize),
    Slip(f64),
    Stick,
}

#[derive(Debug)]
pub(super) enum Failure {
    /// No forces can keep the rows. These multipliers, by row, fight each other.
    Locked(Vec<f64>),
    Undecided,
}

/// What is solved: `J·motion + constant` must not be negative.
pub(super) struct Problem<'a> {
    pub solver: &'a mut Solver,
    pub mobility: &'a [Mobility],
    /// By body: the motion without any of the multipliers, and with them.
    pub free: &'a [Vector],
    pub outcome: &'a mut Vec<Vector>,
    pub constant: fn(&Row) -> f64,
    pub work: &'a mut u64,
}

#[derive(Debug, Default)]
pub(super) struct Pivoting {
    pub unknowns: Vec<Unknown>,
    /// The relative error of the latest solution.
    pub precision: f64,
    changes: Vec<(usize, Change)>,
    conflict: Vec<f64>,
}

impl Pivoting {
    /// Rows that belong to no unknown stay as they are.
    pub fn solve(&mut self, problem: &mut Problem<'_>, budget: u64) -> Result<(), Failure> {
        let count = self.unknowns.len();
        let (mut fewest, mut grace, mut dice) = (usize::MAX, GRACE, Dice(1));
        self.precision = FINEST;
        for round in 1..=100 + 20 * count {
            if round % (20 + 4 * count) == 0 {
                self.precision = (10.0 * self.precision).min(COARSEST);
            }
            if *problem.work > budget {
                break;
            }
            self.try_guesses(problem);
            self.changes.clear();
            self.resolve_conflict(problem)?;
            if self.changes.is_empty() {
                self.find_refuted(problem);
            }
            if self.changes.is_empty() {
                self.find_idle_slips(problem);
                if !self.changes.is_empty() {
                    fewest = usize::MAX;
                }
            }
            if self.changes.is_empty() && !self.break_away(problem) {
                return Ok(());
            }
            if self.changes.len() < fewest {
                (fewest, grace) = (self.changes.len().max(1), GRACE);
            } else if self
                .changes
                .iter()
                .any(|&(index, _)| !self.unknowns[index].has_changed)
            {
                // A load is still spreading to holds that it had not reached.
            } else if grace > 0 {
                grace -= 1;
            } else {
                let (index, change) = self.changes[dice.below(self.changes.len())];
                self.changes.clear();
                if dice.below(3) == 0 {
                    self.unknowns[index].shuffle(&mut dice);
                } else {
                    self.changes.push((index, change));
                }
            }
            self.apply_changes(problem);
        }
        Err(Failure::Undecided)
    }

    fn try_guesses(&self, problem: &mut Problem<'_>) {
        let (solver, outcome) = (&mut *problem.solver, &mut *problem.outcome);
        for unknown in &self.unknowns {
            let rows = &mut solver.equations.rows;
            let drag = unknown.push.unwrap_or(0.0) * unknown.friction();
            for (row, is_pressed) in rows[unknown.normals()].iter_mut().zip(unknown.is_pressed) {
                (row.is_enforced, row.drag) = (is_pressed, drag);
            }
            if let Some(tangent) = unknown.held.tangent {
                rows[tangent].is_enforced = unknown.rubbing().is_some() && unknown.push.is_none();
            }
        }
        solver.factor(problem.mobility, Rank::Once);
        let preloads = || (self.unknowns.iter()).flat_map(|u| u.normals().zip(u.preload));
        problem.free.clone_into(outcome);
        preloads().for_each(|(row, preload)| solver.push(row, preload, outcome));
        solver.enforce(outcome, problem.constant, Choice::LeastNorm);
        for (row, preload) in preloads() {
            solver.multipliers[row] += preload;
            solver.add_drag(row, preload);
        }
        solver.measure(outcome, problem.constant);
        let rows = solver.multipliers.len() * (4 + solver.dependent_rows().count());
        *problem.work += (1 + rows / 8 + outcome.len() / 32) as u64;
    }

    /// Rows that contradict each other would fight with ever greater multipliers, until the first
    /// of them lets go or slips.
    fn resolve_conflict(&mut self, problem: &mut Problem<'_>) -> Result<(), Failure> {
        self.conflict.clear();
        self.conflict.resize(problem.solver.multipliers.len(), 0.0);
        let mut worst: f64 = 0.0;
        for row in problem.solver.dependent_rows() {
            let (miss, scale) = (problem.result(row), problem.solver.scale[row]);
            if miss.abs() > 10.0 * self.precision * scale {
                self.conflict[row] = -miss;
                worst = worst.max(miss.abs() / scale);
            }
        }
        if worst == 0.0 {
            return Ok(());
        }
        problem.solver.self_balanced_part(&mut self.conflict);
        let (growth, multipliers) = (&self.conflict, &problem.solver.multipliers);
        let slight = 1e-7 * growth.iter().fold(0.0, |most, g| g.abs().max(most));
        let (mut first, mut takes_part) = (None, false);
        let mut consider = |room: f64, rate: f64, change| {
            takes_part |= rate.abs() > slight;
            if rate > slight && first.is_none_or(|(soonest, _)| room / rate < soonest) {
                first = Some((room / rate, change));
            }
        };
        for (index, unknown) in self.unknowns.iter().enumerate() {
            for (point, row) in unknown.normals().enumerate() {
                let own = multipliers[row] - unknown.preload[point];
                consider(own, -growth[row], (index, Change::Release(point)));
            }
            if let Some(tangent) = unknown.rubbing().filter(|_| unknown.push.is_none()) {
                let limit =
                    |of: &[f64]| unknown.friction() * of[unknown.normals()].iter().sum::<f64>();
                let push = growth[tangent].signum();
                let room = limit(multipliers) - push * multipliers[tangent];
                consider(
                    room,
                    growth[tangent].abs() - limit(growth),
                    (index, Change::Slip(push)),
                );
            }
        }
        self.changes.extend(first.map(|(_, change)| change));
        if first.is_none() && takes_part && worst > CONTRADICTED {
            return Err(Failure::Locked(self.conflict.clone()));
        }
        Ok(())
    }

    fn find_refuted(&mut self, problem: &Problem<'_>) {
        let (solver, precision) = (&*problem.solver, self.precision);
        let is_negative =
            |sign: f64, row| sign * problem.result(row) < -precision * solver.scale[row];
        for (index, unknown) in self.unknowns.iter().enumerate() {
            let before = self.changes.len();
            for (point, row) in unknown.normals().enumerate() {
                let own = solver.multipliers[row] - unknown.preload[point];
                if unknown.is_pressed[point] && own < -precision * solver.force_scale(row) {
                    self.changes.push((index, Change::Release(point)));
                } else if unknown.may_press[point]
                    && !unknown.is_pressed[point]
                    && is_negative(1.0, row)
                {
                    self.changes.push((index, Change::Press(point)));
                }
            }
            let is_open_to_change = self.changes.len() == before && !unknown.keeps_push;
            let Some(tangent) = unknown.rubbing().filter(|_| is_open_to_change) else {
                continue;
            };
            let (force, normals) = (
                solver.multipliers[tangent],
                &solver.multipliers[unknown.normals()],
            );
            let excess = force.abs() - unknown.friction() * normals.iter().sum::<f64>();
            match unknown.push {
                Some(push) if is_negative(-push, tangent) => {
                    self.changes.push((index, Change::Stick))
                }
                None if excess > precision * unknown.held.friction_scale(solver) => {
                    self.changes.push((index, Change::Slip(force.signum())));
                }
                _ => {}
            }
        }
    }

    /// Friction is called on last, once all else fits.
    fn find_idle_slips(&mut self, problem: &Problem<'_>) {
        for (index, unknown) in self.unknowns.iter().enumerate() {
            let slips =
                |row: usize| problem.result(row).abs() > self.precision * problem.solver.scale[row];
            if unknown.push == Some(IDLE) && unknown.rubbing().is_some_and(slips) {
                self.changes.push((index, Change::Stick));
            }
        }
    }

    /// Lowers to kinetic friction each contact that static friction cannot hold.
    fn break_away(&mut self, problem: &Problem<'_>) -> bool {
        let mut any = false;
        for unknown in self.unknowns.iter_mut().filter(|u| !u.has_slipped) {
            if let (Some(tangent), Some(push)) = (unknown.rubbing(), unknown.push) {
                let slip = -push * problem.result(tangent);
                unknown.has_slipped = slip > self.precision * problem.solver.scale[tangent];
                any |= unknown.has_slipped;
            }
        }
        any
    }

    fn apply_changes(&mut self, problem: &Problem<'_>) {
        for &(index, change) in &self.changes {
            let unknown = &mut self.unknowns[index];
            unknown.has_changed = true;
            match change {
                Change::Release(point) => unknown.is_pressed[point] = false,
                Change::Slip(push) => unknown.push = Some(push),
                Change::Stick => unknown.push = None,
                Change::Press(point) => {
                    let is_free = !unknown.keeps_push && unknown.push != Some(IDLE);
                    let is_fresh = is_free && unknown.rubbing().is_none();
                    if let Some(tangent) = unknown.held.tangent.filter(|_| is_fresh) {
                        // Sticking and slipping are tried in turn, as either may end in a pull.
                        unknown.presses += 1;
                        let against_slip = -problem.result(tangent).signum();
                        unknown.push = unknown.presses.is_multiple_of(2).then_some(against_slip);
                    }
                    unknown.is_pressed[point] = true;
                }
            }
        }
    }
}

impl Problem<'_> {
    /// `J·motion + constant` along `row`, in the latest solution.
    pub fn result(&self, row: usize) -> f64 {
        let equations = &self.solver.equations;
        equations.along(row, self.outcome) + (self.constant)(&equations.rows[row])
    }
}
