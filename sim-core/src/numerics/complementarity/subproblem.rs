//! Solves a problem of a few unknowns among many rows, on a copy of the rows that matter.
//!
//! An impact between two bodies of a pile then costs what it would if they were alone.

use super::cone::{Cone, Load, Unknown};
use super::problem::Problem;
use super::{Budget, Pivoting};
use crate::base::{refill, reset};
use crate::numerics::sparse::{Row, Solver};

#[derive(Default)]
pub(crate) struct Subproblem {
    solver: Solver,
    pivoting: Pivoting,
    /// The rows that are copied, rising.
    rows: Vec<usize>,
    /// By block: whether an unknown moves it.
    is_moved: Vec<bool>,
}

impl Subproblem {
    /// Writes the `problem`'s outcome and multipliers. Returns false if it is better solved whole,
    /// or has failed. The `unknowns` must be released, and none may have `Load::Fixed`.
    pub fn solve(
        &mut self,
        problem: &mut Problem<'_>,
        unknowns: &[Unknown],
        budget: &mut Budget,
    ) -> bool {
        let count = problem.solver.equations.rows.len();
        self.choose_rows(problem, unknowns);
        if 2 * self.rows.len() > count {
            return false;
        }
        self.copy(problem.solver, unknowns);
        let mut part = Problem {
            solver: &mut self.solver,
            outcome: problem.outcome,
            ..*problem
        };
        if self.pivoting.solve(&mut part, budget).is_err() {
            return false;
        }
        // It is charged like the whole, since its caller goes through every row between two.
        budget.spent += count as u64;
        reset(&mut problem.solver.multipliers, count);
        for (&row, &multiplier) in self.rows.iter().zip(&self.solver.multipliers) {
            problem.solver.multipliers[row] = multiplier;
        }
        true
    }

    /// The unknowns' rows, and all that always hold if one of those is on the same block.
    fn choose_rows(&mut self, problem: &Problem<'_>, unknowns: &[Unknown]) {
        let equations = &problem.solver.equations;
        refill(
            &mut self.rows,
            unknowns.iter().flat_map(|it| it.cone.rows()),
        );
        reset(&mut self.is_moved, problem.free.len());
        for term in self.rows.iter().flat_map(|&row| equations.terms_of(row)) {
            self.is_moved[term.block] = problem.inverse_mass[term.block].moves();
        }
        let held = (0..equations.rows.len()).filter(|&row| equations.rows[row].is_enforced);
        let is_reached = |row| (equations.terms_of(row).iter()).any(|it| self.is_moved[it.block]);
        let bears = |it: &Unknown| it.cone.load != Load::Normals;
        if unknowns.iter().any(bears) || held.clone().any(is_reached) {
            self.rows.extend(held);
        }
        self.rows.sort_unstable();
    }

    fn copy(&mut self, whole: &Solver, unknowns: &[Unknown]) {
        let equations = &mut self.solver.equations;
        equations.clear();
        for &row in &self.rows {
            let first = equations.terms.len();
            (equations.terms).extend_from_slice(whole.equations.terms_of(row));
            equations.rows.push(Row {
                terms: first..equations.terms.len(),
                ..whole.equations.rows[row]
            });
        }
        let place = |row: usize| self.rows.partition_point(|&it| it < row);
        let renumbered = |unknown: &Unknown| {
            let cone = &unknown.cone;
            let cone = Cone {
                normals: place(cone.normals.start)..place(cone.normals.end),
                tangent: cone.tangent.map(place),
                load: match &cone.load {
                    Load::Bearing(rows) => Load::Bearing(place(rows.start)..place(rows.end)),
                    other => other.clone(),
                },
                ..*cone
            };
            Unknown { cone, ..*unknown }
        };
        refill(&mut self.pivoting.unknowns, unknowns.iter().map(renumbered));
    }
}
