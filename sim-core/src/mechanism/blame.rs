//! Names the constraints that cannot all hold, or that repeat each other.

use crate::dynamics::Dynamics;
use crate::error::{ErrorKind, Fault, listed};
use crate::warning::Warnings;

/// A row takes part in a fight if its multiplier is at least this share of the largest.
const TAKES_PART: f64 = 1e-4;

impl Dynamics {
    /// The fault for multipliers, by row, that fight each other.
    #[cold]
    pub fn lock_among(&self, fight: &[f64]) -> Fault {
        let names = self.names_among(fight);
        let verb = match names.len() {
            1 => "cannot hold",
            2 => "cannot both hold",
            _ => "cannot all hold",
        };
        let has_begun = self.now.world.time > f64::MIN_POSITIVE;
        let state = match has_begun {
            true => "is locked",
            false => "cannot be assembled",
        };
        let rows = &self.mechanism.solver.equations.rows;
        let is_driven = !self.model.driven.is_empty()
            || rows
                .iter()
                .any(|row| row.rate != 0.0 || row.sets_acceleration)
            || self
                .model
                .constraints
                .iter()
                .any(|c| c.has_formulas && c.joins_bodies);
        let hint = match has_begun && !is_driven {
            true => {
                ". If they lie in a straight line, a load across it needs an infinite force: give them some slack"
            }
            false => "",
        };
        let problem = format!("the mechanism {state}: {} {verb}{hint}", listed(&names));
        Fault::new(ErrorKind::Mechanism, problem)
    }

    fn names_among(&self, fight: &[f64]) -> Vec<String> {
        let is_involved = involvement(fight);
        let joints = self
            .mechanism
            .acting
            .iter()
            .filter(|a| a.rows.clone().any(&is_involved));
        let joints = joints.map(|a| self.model.constraints[a.index].label.clone());
        let contacts = self
            .mechanism
            .held
            .iter()
            .filter(|held| held.rows().any(&is_involved));
        let contacts = contacts.filter_map(|held| held.bodies).map(|bodies| {
            let [a, b] = bodies.map(|body| &self.model.members[body].label);
            format!("the contact of {a} with {b}")
        });
        joints.chain(contacts).collect()
    }

    pub(super) fn has_joints_among(&self, fight: &[f64]) -> bool {
        let mut rows = self
            .mechanism
            .acting
            .iter()
            .flat_map(|acting| acting.rows.clone());
        rows.any(involvement(fight))
    }

    /// The fault of a lock, if the joints' latest forces dwarf those that are applied.
    pub fn lock_ahead(&self) -> Option<Fault> {
        let multipliers = &self.mechanism.solver.multipliers;
        let applied = self
            .force
            .iter()
            .fold(0.0, |most, f| (f.magnitude() + f.r.abs()).max(most));
        let is_strained = multipliers
            .iter()
            .any(|multiplier| multiplier.abs() > 1e6 * applied);
        (is_strained && !self.mechanism.is_idle()).then(|| self.lock_among(multipliers))
    }

    /// Warns, once, if the latest evaluation could not tell how joints share their load.
    pub fn warn_of_redundancy(&mut self, warnings: &mut Warnings) {
        const TOPIC: &str = "redundancy";
        let mechanism = &mut self.mechanism;
        if mechanism.joints.is_empty()
            || !mechanism.solver.is_redundant()
            || warnings.has_given(TOPIC)
        {
            return;
        }
        let joint_rows = mechanism.acting.last().map_or(0, |acting| acting.rows.end);
        let balanced = &mut mechanism.balanced;
        balanced.clear();
        balanced.resize(mechanism.solver.multipliers.len(), 0.0);
        for (row, weight) in mechanism.solver.dependent_rows().zip(1..) {
            // Unequal weights keep two balanced sets from cancelling on a row.
            balanced[row] = f64::from(weight).sqrt();
        }
        mechanism.solver.self_balanced_part(balanced);
        if (0..joint_rows).any(involvement(balanced)) {
            warnings.once(TOPIC, self.now.world.time, || {
                let names = listed(&self.names_among(&self.mechanism.balanced));
                format!(
                    "the forces of {names} are indeterminate, because the constraints are \
                     redundant or at a singular position. The least-norm forces are reported"
                )
            });
        }
    }
}

/// With no multipliers to go by, every row counts.
pub(super) fn involvement(fight: &[f64]) -> impl Fn(usize) -> bool {
    let largest = fight.iter().fold(0.0, |most, value| value.abs().max(most));
    move |row| {
        fight
            .get(row)
            .is_none_or(|value| value.abs() >= TAKES_PART * largest || value.is_nan())
    }
}
