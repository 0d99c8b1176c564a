//! The simplified Newton iteration for the stages of one step.
//!
//! The eigenvectors of Butcher's matrix split each correction into one linear system for each
//! eigenvalue, each as large as the state. The idea is Butcher's and Bickart's.

use super::factors::{Factors, Number};
use super::jacobian::Jacobian;
use super::tableau::{ByStage, EIGENVALUES, NODES, STAGES, TABLEAU};
use crate::base::{Fault, refill, reset};
use crate::numerics::ode::sparsity::Structure;
use crate::numerics::ode::{Span, System};

/// The iteration ends when what is left to correct is this share of the allowed error. What is
/// left has the same sign step after step, so it adds up.
const CONVERGED: f64 = 1e-3;
/// It gives up if it would need more rounds than this. A shorter step is then cheaper.
const MOST_ROUNDS: i32 = 10;
/// A correction or residual that keeps this share of its size has stopped shrinking.
const STALLED: f64 = 0.5;

/// The matrices `eigenvalue / length - J`.
#[derive(Debug, Default)]
pub(super) struct Matrices {
    pub structure: Structure,
    pub jacobian: Jacobian,
    /// The length of step that the factors are for, or 0.
    pub length: f64,
    factors: [Factors; EIGENVALUES.len()],
    ordered: Vec<Number>,
}

impl Matrices {
    /// Returns whether they are all regular.
    pub fn factor(&mut self, length: f64) -> bool {
        let is_regular = (self.factors.iter_mut().zip(EIGENVALUES)).all(|(it, eigenvalue)| {
            it.factor(&self.structure, &self.jacobian, eigenvalue / length)
        });
        self.length = if is_regular { length } else { 0.0 };
        is_regular
    }

    /// Solves the system of one eigenvalue in place.
    pub fn solve(&mut self, mode: usize, values: &mut [Number]) {
        let components = &self.structure.components;
        refill(&mut self.ordered, components.iter().map(|&i| values[i]));
        self.factors[mode].solve(&self.structure, &mut self.ordered);
        // This stands for the components in no group.
        let inverse = self.length / EIGENVALUES[mode];
        values.iter_mut().for_each(|value| *value *= inverse);
        for (&i, &value) in components.iter().zip(&self.ordered) {
            values[i] = value;
        }
    }
}

/// How an iteration ended.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outcome {
    pub has_converged: bool,
    pub rounds: i32,
    /// The component with the largest last correction.
    pub component: usize,
}

/// Each list is by component.
#[derive(Debug, Default)]
pub(super) struct Newton {
    /// The state at each stage, less that at the start: a guess, and then the solution.
    pub changes: Vec<ByStage>,
    /// The rates at each stage, less the slopes of the polynomial there.
    residuals: Vec<ByStage>,
    first_residuals: Vec<f64>,
    corrections: Vec<ByStage>,
    state: Vec<f64>,
    rates: Vec<f64>,
    mode: Vec<Number>,
}

impl Newton {
    pub fn solve(
        &mut self,
        system: &mut dyn System,
        span: Span<'_>,
        matrices: &mut Matrices,
    ) -> Result<Outcome, Fault> {
        let (mut outcome, mut previous) = (Outcome::default(), f64::INFINITY);
        for round in 1..=MOST_ROUNDS {
            self.find_residuals(system, span)?;
            if round == 1 {
                self.first_residuals = self.residuals.iter().map(ByStage::amax).collect();
            }
            let size;
            (size, outcome.component) = self.correct(span, matrices);
            outcome.rounds = round;
            // A Jacobian that is far too stiff makes small corrections that cure nothing.
            let (is_solved, is_stalled) = self.judge_residuals(span, &matrices.jacobian.noise);
            let contraction = size / std::mem::replace(&mut previous, size);
            let left = size * contraction / (1.0 - contraction);
            let is_close = round > 1 && contraction < 1.0 && left <= CONVERGED && !is_stalled;
            // Corrections that have stopped shrinking may be the rounding of the rates.
            let negligible = if contraction > STALLED {
                1.0
            } else {
                CONVERGED
            };
            outcome.has_converged = is_close || is_solved && size <= negligible;
            let left_at_last = left * contraction.powi(MOST_ROUNDS - round);
            // The second correction may be as large as the first, where it mends a velocity.
            let is_hopeless = round > 2 && (contraction >= 1.0 || left_at_last > CONVERGED);
            if outcome.has_converged || is_hopeless || !size.is_finite() {
                break;
            }
        }
        Ok(outcome)
    }

    fn find_residuals(&mut self, system: &mut dyn System, span: Span<'_>) -> Result<(), Fault> {
        let slopes = TABLEAU.slopes / -span.length;
        refill(
            &mut self.residuals,
            self.changes.iter().map(|it| slopes * it),
        );
        reset(&mut self.rates, span.state.len());
        for stage in 0..STAGES {
            let values = span.state.iter().zip(&self.changes);
            refill(&mut self.state, values.map(|(start, it)| start + it[stage]));
            let time = span.time + NODES[stage + 1] * span.length;
            system.rates(time, &self.state, &mut self.rates)?;
            for (residuals, rate) in self.residuals.iter_mut().zip(&self.rates) {
                residuals[stage] += rate;
            }
        }
        Ok(())
    }

    /// Returns the largest correction, as a multiple of the allowed error, and its component.
    fn correct(&mut self, span: Span<'_>, matrices: &mut Matrices) -> (f64, usize) {
        reset(&mut self.corrections, span.state.len());
        for (mode, [left, right]) in TABLEAU.modes.iter().enumerate() {
            let part =
                |residuals: &ByStage| (0..STAGES).map(|i| left[i] * residuals[i]).sum::<Number>();
            refill(&mut self.mode, self.residuals.iter().map(part));
            matrices.solve(mode, &mut self.mode);
            for (corrections, part) in self.corrections.iter_mut().zip(&self.mode) {
                *corrections += right.map(|weight| (weight * part).re);
            }
        }
        for (changes, corrections) in self.changes.iter_mut().zip(&self.corrections) {
            *changes += corrections;
        }
        self.worst(span, self.corrections.iter().map(|it| it.abs().mean()))
    }

    /// The largest of `errors` as a multiple of what is allowed, and its component.
    pub fn worst(&self, span: Span<'_>, errors: impl Iterator<Item = f64>) -> (f64, usize) {
        let mut worst = (0.0, 0);
        for (i, error) in errors.enumerate() {
            let ratio = error.abs() / self.allowed(span, i);
            if !ratio.is_finite() {
                return (f64::INFINITY, i);
            }
            if ratio > worst.0 {
                worst = (ratio, i);
            }
        }
        worst
    }

    fn allowed(&self, span: Span<'_>, i: usize) -> f64 {
        let (start, change) = (span.state[i], self.changes[i][STAGES - 1]);
        span.scales[i].allowed(start.abs().max((start + change).abs()))
    }

    /// Whether every residual is negligible, and whether one that is not has stalled.
    fn judge_residuals(&self, span: Span<'_>, noise: &[f64]) -> (bool, bool) {
        let (mut is_solved, mut is_stalled) = (true, false);
        for (i, residuals) in self.residuals.iter().enumerate() {
            let (residual, allowed) = (residuals.amax(), self.allowed(span, i) / span.length);
            is_solved &= residual <= CONVERGED * allowed + noise[i];
            is_stalled |= residual > (allowed + noise[i]).max(STALLED * self.first_residuals[i]);
        }
        (is_solved, is_stalled)
    }
}
