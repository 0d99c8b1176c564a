//! The complementarity problem of the ropes and contacts that have no gap.

use super::{Fallback, Halt, Workspace, locks};
use crate::base::{Vector, largest};
use crate::model::Model;
use crate::numerics::{Budget, Failure, Pivoting, Problem, Row, Subproblem};
use crate::world::ContactReading;

/// The share of an effort that counts as an acceleration. Joints take up most of it, and near a jam
/// it has no bound.
const HELD: f64 = 0.03;

/// What the events of a frame have cost and caused so far.
#[derive(Debug, Default)]
pub(crate) struct Ledger {
    pub budget: Budget,
    pub impacts: u64,
    pub impulses: Vec<ContactReading>,
}

/// What impacts and resting forces are both solved with.
pub(super) struct Complementarity<'a> {
    pub model: &'a Model,
    pub work: &'a mut Workspace,
    pub pivoting: &'a mut Pivoting,
    pub subproblem: &'a mut Subproblem,
    pub ledger: &'a mut Ledger,
    /// For each unilateral, the size of the accelerations around it.
    pub accelerations: Vec<f64>,
}

impl Complementarity<'_> {
    /// Sets `accelerations` from the latest ones, from those of the applied forces alone, and from any
    /// `Constraints::efforts`. A hinge that rests on its stop has only the last. Without them, the
    /// rounding of its speed would pass for a motion.
    pub fn measure_accelerations(&mut self, efforts: Option<&[Vector]>) {
        let (work, acceleration) = (&*self.work, &self.work.acceleration);
        let bodies = work.kinematics.inverse_mass.iter().zip(&work.forces.total);
        let free: Vec<Vector> = bodies.map(|(mass, &force)| mass.times(force)).collect();
        let (equations, unilaterals) = (work.equations(), work.constraints.unilaterals.iter());
        let around = |row: usize| {
            let constrained = equations.magnitude(row, acceleration);
            let held = efforts.map_or(0.0, |it| HELD * equations.magnitude(row, it));
            let greatest = equations.magnitude(row, &free).max(constrained).max(held);
            greatest + equations.rows[row].bias.abs()
        };
        let sizes = unilaterals.map(|it| largest(it.cone.rows().map(around)));
        self.accelerations = sizes.collect();
    }

    /// Solves for the pivoting's unknowns, and writes what becomes of the `free` motion.
    pub fn solve(
        &mut self,
        free: &[Vector],
        outcome: &mut Vec<Vector>,
        constant: fn(&Row) -> f64,
    ) -> Result<(), Failure> {
        let mut problem = Problem {
            solver: &mut self.work.constraints.solver,
            inverse_mass: &self.work.kinematics.inverse_mass,
            free,
            outcome,
            constant,
        };
        self.pivoting.solve(&mut problem, &mut self.ledger.budget)
    }

    /// Likewise for impulses, on only the rows that matter. Returns whether that has served.
    pub fn solve_apart(&mut self, velocity: &[Vector], outcome: &mut Vec<Vector>) -> bool {
        let mut problem = Problem {
            solver: &mut self.work.constraints.solver,
            inverse_mass: &self.work.kinematics.inverse_mass,
            free: velocity,
            outcome,
            constant: |row| row.rate,
        };
        (self.subproblem).solve(
            &mut problem,
            &self.pivoting.unknowns,
            &mut self.ledger.budget,
        )
    }

    /// A lock that joints take part in is an error. For anything else there is time-stepping.
    pub fn halt_for(&self, failure: &Failure) -> Halt {
        if let Some(lock) = locks::lock_for(self.model, self.work, failure) {
            return lock.into();
        }
        let rows = self.pivoting.unknowns.iter().flat_map(|u| u.cone.rows());
        let terms = rows.flat_map(|row| self.work.equations().terms_of(row));
        let bodies = terms.map(|term| term.block);
        let cause = match failure {
            _ if self.ledger.budget.is_exceeded() => Fallback::ManyEvents,
            Failure::Infeasible(_) => Fallback::Intrusion,
            Failure::Wedged(_) | Failure::Undecided => Fallback::Undecided,
        };
        let moving = bodies.filter(|&body| self.work.moves(body));
        Halt::Crowded(moving.collect(), cause)
    }
}
