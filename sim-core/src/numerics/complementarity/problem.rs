//! Solves for the multipliers under one set of guesses.
//!
//! That is one linear solve, unless a joint's friction is at its limit. A bearing's load is then
//! the length `|λ|`, whose linearisation about a heading `h` is `h·λ`. A plane's friction must oppose
//! its slip, and the linearisation of that is a soft row across the heading. Either way, turning the
//! heading to the latest solution is Newton's method.

use super::cone::{Load, Unknown};
use crate::base::{Vec2, Vector, largest};
use crate::numerics::sparse::{Choice, InverseMass, Rank, Row, Solver};

/// The relative error in a friction at which its heading is found, and at which it passes once it
/// has stopped shrinking.
const ALIGNED: [f64; 2] = [1e-14, 1e-9];
/// Rounds that Newton's method gets to find its way, and in all.
const ROUNDS: [u32; 2] = [5, 80];
/// The least softness of a row across a heading: well above that at which it would count as
/// dependent.
const FIRMEST: f64 = 1e-7;

/// What is solved. Rows that belong to no unknown stay as they are.
pub(crate) struct Problem<'a> {
    pub solver: &'a mut Solver,
    pub inverse_mass: &'a [InverseMass],
    /// By block: the motion without any of the multipliers, and with them.
    pub free: &'a [Vector],
    pub outcome: &'a mut Vec<Vector>,
    pub constant: fn(&Row) -> f64,
}

/// Whether a load that is one multiplier may change its sign.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sides {
    Held,
    Free,
}

impl Problem<'_> {
    pub(super) fn result(&self, row: usize) -> f64 {
        let equations = &self.solver.equations;
        equations.along(row, self.outcome) + (self.constant)(&equations.rows[row])
    }

    /// Solves the equations that the guesses of `unknowns` make active. Returns how many linear
    /// solves that took, as an error if the headings were not found.
    pub fn solve(
        &mut self,
        unknowns: &mut [Unknown],
        (rank, choice): (Rank, Choice),
        sides: Sides,
    ) -> Result<u32, u32> {
        let turns = |it: &Unknown| match it.cone.load {
            _ if it.drag() == 0.0 => false,
            Load::Normals => false,
            Load::Bearing(_) => sides == Sides::Free || !it.cone.has_sides(),
            Load::Fixed => !it.keeps_sign,
        };
        for unknown in unknowns.iter() {
            unknown.impose(&mut self.solver.equations);
            if turns(unknown) && unknown.cone.load == Load::Fixed {
                let across = &mut self.solver.equations.rows[unknown.cone.tangents().end - 1];
                (across.is_enforced, across.softness) = (true, 1.0);
            }
        }
        let (mut round, mut last) = (0, f64::INFINITY);
        loop {
            round += 1;
            self.solve_linear(unknowns, rank, choice);
            if !unknowns.iter().any(turns) {
                return Ok(round);
            }
            self.solver.measure(self.outcome, self.constant);
            let error = largest(
                unknowns
                    .iter()
                    .filter(|it| turns(it))
                    .map(|it| self.error(it)),
            );
            let has_stalled = error > 0.9 * std::mem::replace(&mut last, error);
            if error <= ALIGNED[0] || error <= ALIGNED[1] && (has_stalled || round == ROUNDS[1]) {
                return Ok(round);
            } else if has_stalled && round >= ROUNDS[0] || round == ROUNDS[1] {
                return Err(round);
            }
            (unknowns.iter_mut().filter(|it| turns(it))).for_each(|it| self.turn(it));
        }
    }

    fn solve_linear(&mut self, unknowns: &[Unknown], rank: Rank, choice: Choice) {
        let (solver, outcome) = (&mut *self.solver, &mut *self.outcome);
        solver.factor(self.inverse_mass, rank);
        let given = || {
            unknowns.iter().flat_map(|it| {
                let fixed = it.cone.tangent.filter(|_| it.cone.load == Load::Fixed);
                (it.normals().zip(it.preload)).chain(fixed.map(|row| (row, it.drag())))
            })
        };
        self.free.clone_into(outcome);
        given().for_each(|(row, multiplier)| solver.push(row, multiplier, outcome));
        solver.enforce(outcome, self.constant, choice);
        for (row, multiplier) in given() {
            solver.multipliers[row] += multiplier;
            solver.add_friction(row, multiplier);
        }
    }

    /// The relative error that the heading leaves in the latest solution.
    fn error(&self, unknown: &Unknown) -> f64 {
        let (solver, cone) = (&*self.solver, &unknown.cone);
        let share = |error: f64, size: f64| if error == 0.0 { 0.0 } else { error / size };
        if let Some(load) = cone.bearing(&solver.multipliers) {
            let missed = load.length() - unknown.heading.0.dot(load);
            return share(unknown.coefficient() * missed, cone.scale(solver));
        }
        let across = cone.tangents().end - 1;
        let excess = 0.5 * (solver.multipliers[across] / unknown.coefficient()).powi(2);
        let size = cone.along_tangents(|row| solver.scale[row]).length();
        let is_free = solver.diagonal[across] > 0.0;
        excess.max(share(self.result(across).abs(), size) * f64::from(is_free))
    }

    fn turn(&mut self, unknown: &mut Unknown) {
        if let Some(load) = unknown.cone.bearing(&self.solver.multipliers) {
            unknown.heading.0 = load.normalize_or(unknown.heading.0);
            return unknown.impose(&mut self.solver.equations);
        }
        let (cone, across) = (&unknown.cone, unknown.cone.tangents().end - 1);
        let force: Vec2 = cone.along_tangents(|row| self.solver.multipliers[row]);
        let slip = cone.along_tangents(|row| self.result(row)).length();
        let softness = slip / (unknown.coefficient() * self.solver.diagonal[across]);
        unknown.slip(force, &mut self.solver.equations);
        self.solver.equations.rows[across].softness = softness.max(FIRMEST).min(FIRMEST.recip());
    }
}
