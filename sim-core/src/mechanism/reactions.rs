//! Turns the multipliers into the forces that formulas read.

use super::{Held, Mechanism};
use crate::dynamics::{Dynamics, Model};
use crate::solver::Solver;
use crate::vector::Vector;
use crate::world::readings::ContactReading;

impl Held {
    /// What `multipliers` put on each body, if this is a contact.
    pub(super) fn reading(&self, solver: &Solver, multipliers: &[f64]) -> Option<ContactReading> {
        let on_each = |row: usize| {
            let terms = solver.equations.terms_of(row);
            [0, 1].map(|side| terms[side].jacobian * multipliers[row])
        };
        let add = |[a, b]: [Vector; 2], [c, d]: [Vector; 2]| [a + c, b + d];
        Some(ContactReading {
            pair: self.bodies?,
            normal: self
                .normals
                .clone()
                .map(on_each)
                .fold([Vector::ZERO; 2], add),
            friction: on_each(self.tangent?),
        })
    }
}

impl Dynamics {
    /// Adds the latest multipliers' forces to `force`, and the joints' to `loads` too.
    pub fn add_reactions(&mut self) {
        if self.mechanism.is_idle() {
            return;
        }
        let solver = &self.mechanism.solver;
        solver.add_forces(&solver.multipliers, &mut self.force);
        (self.mechanism).add_joint_loads(&self.model, &solver.multipliers, &mut self.loads);
    }
}

impl Mechanism {
    /// Adds to `loads` the force and couple that `multipliers` put at each acting joint's ends.
    pub fn add_joint_loads(&self, model: &Model, multipliers: &[f64], loads: &mut [Vector]) {
        for acting in &self.acting {
            let loads = &mut loads[model.constraints[acting.index].ends.clone()];
            for row in acting.rows.clone() {
                for (load, term) in loads.iter_mut().zip(self.solver.equations.terms_of(row)) {
                    *load +=
                        Vector::from_parts(term.jacobian.linear(), term.couple) * multipliers[row];
                }
            }
        }
    }

    /// Adds to `contacts` the forces of the latest evaluation, and the frame's impulses spread over
    /// its `duration`.
    pub fn read_contacts(&mut self, duration: f64, contacts: &mut Vec<ContactReading>) {
        if !self.modes.holds.is_empty() {
            let solver = &self.solver;
            contacts.extend(
                self.held
                    .iter()
                    .filter_map(|h| h.reading(solver, &solver.multipliers)),
            );
        }
        contacts.extend(
            self.impulses
                .drain(..)
                .map(|impulse| impulse.times(duration.recip())),
        );
    }
}
