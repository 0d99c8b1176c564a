//! Ehle's Radau IIA method with seven stages: implicit, L-stable and of order thirteen.
//!
//! A step is the polynomial whose slopes at the nodes are the rates there. Its defect elsewhere
//! gives the error, which shrinks as the step's eighth power. So the tolerance holds inside the
//! step, and its end is far more accurate. The rest follows Hairer and Wanner's RADAU.

mod factors;
mod jacobian;
mod newton;
mod tableau;
#[cfg(test)]
mod tests;

use self::factors::Number;
use self::newton::{Matrices, Newton, Outcome};
use self::tableau::{BETWEEN_NODES, ByStage, EIGENVALUES, NODES, STAGES, TABLEAU};
use super::{DenseOutput, Method, Span, Stages, StepError, System};
use crate::base::{Fault, refill, reset};

/// The share of the step that the error allows which is taken next, to make a rejection rare.
const SAFETY: f64 = 0.85;
/// The most growth of a step. The last polynomial is a poor guess further on.
const MOST_GROWTH: f64 = 3.0;
/// Growth below this is not worth new factors.
const LEAST_GROWTH: f64 = 1.2;
/// The factor on a step whose iteration failed: with a guess to start from, and without.
const AFTER_DIVERGENCE: [f64; 2] = [0.5, 0.2];
/// A Jacobian is kept while the iteration needs no more rounds than this.
const FEW_ROUNDS: i32 = 3;
/// Beyond that, steps are sized for about this many. Many more would soon fail.
const AIMED_ROUNDS: f64 = 6.0;
/// A step may let a fast transient of this many allowed errors die out without following it.
const FAINT_TRANSIENT: f64 = 100.0;
/// Lengths within this share of each other use the same factors.
const SAME_LENGTH: f64 = 1e-6;

/// It remembers a Jacobian and a guess from step to step, until it is told to `forget`.
#[derive(Debug, Default)]
pub(crate) struct Radau {
    matrices: Matrices,
    newton: Newton,
    /// When the Jacobian was evaluated, if it is still of use.
    jacobian_time: Option<f64>,
    /// The changes over the latest step that converged, with its start and length.
    polynomial: DenseOutput,
    polynomial_span: Option<[f64; 2]>,
    /// The time spent since this was last taken, in evaluations. The algebra counts too.
    pub(super) work: f64,
}

impl Radau {
    /// For when the equations change, and wherever a run must not depend on what came before.
    pub fn forget(&mut self) {
        (self.jacobian_time, self.polynomial_span, self.work) = (None, None, 0.0);
    }

    /// Whether it has tried a step that is yet to be charged for.
    pub fn has_worked(&self) -> bool {
        self.work > 0.0
    }

    /// Of the latest Jacobian, in 1/s.
    pub(super) fn spectral_radius(&self) -> f64 {
        self.matrices.jacobian.spectral_radius
    }

    /// Asks for the sparsity, and returns the `work` of an easy step with a new Jacobian.
    pub(super) fn analyse(&mut self, system: &dyn System, components: usize) -> f64 {
        (self.matrices.structure).fit(system.sparsity(components), components);
        self.step_work()
    }

    pub(super) fn step_work(&self) -> f64 {
        let costs = self.matrices.structure.costs;
        costs.jacobian + EIGENVALUES.len() as f64 * costs.factor + 2.0 * self.round_work() + 1.0
    }

    fn round_work(&self) -> f64 {
        STAGES as f64 + EIGENVALUES.len() as f64 * self.matrices.structure.costs.solve
    }

    /// Solves for the stages, with a new Jacobian if there is none.
    fn iterate(
        &mut self,
        system: &mut dyn System,
        span: Span<'_>,
        rates: &[f64],
    ) -> Result<Outcome, Fault> {
        let matrices = &mut self.matrices;
        let costs = matrices.structure.costs;
        if self.jacobian_time.is_none() {
            self.work += costs.jacobian;
            (matrices.jacobian).evaluate(system, &matrices.structure, span, rates)?;
            (self.jacobian_time, matrices.length) = (Some(span.time), 0.0);
        }
        if (matrices.length - span.length).abs() > SAME_LENGTH * span.length {
            self.work += EIGENVALUES.len() as f64 * costs.factor;
            if !matrices.factor(span.length) {
                return Ok(Outcome::default());
            }
        }
        self.guess(span);
        self.work += self.round_work();
        let outcome = self.newton.solve(system, span, &mut self.matrices)?;
        self.work += f64::from(outcome.rounds - 1) * self.round_work();
        Ok(outcome)
    }

    /// Carries the last polynomial on, if there is one.
    fn guess(&mut self, span: Span<'_>) {
        let Some([start, length]) = self.polynomial_span else {
            return reset(&mut self.newton.changes, span.state.len());
        };
        let shares = NODES.map(|node| (span.time - start + node * span.length) / length);
        let changes = (0..span.state.len()).map(|i| {
            let values = shares.map(|share| self.polynomial.at(i, share));
            ByStage::from_fn(|stage, _| values[stage + 1] - values[0])
        });
        refill(&mut self.newton.changes, changes);
    }

    /// Writes the result and the stages' rates, and keeps the polynomial.
    fn conclude(&mut self, span: Span<'_>, stages: &mut Stages) {
        stages.hold(NODES.len());
        stages.nodes = &NODES;
        reset(&mut self.polynomial.terms, span.state.len());
        for (i, changes) in self.newton.changes.iter().enumerate() {
            stages.result[i] = span.state[i] + changes[STAGES - 1];
            let slopes = TABLEAU.slopes * changes / span.length;
            for (rates, &slope) in stages.rates[1..].iter_mut().zip(&slopes) {
                rates[i] = slope;
            }
            let terms = TABLEAU.terms * changes;
            self.polynomial.terms[i][1..=STAGES].copy_from_slice(terms.as_slice());
        }
        self.polynomial_span = Some([span.time, span.length]);
    }

    /// The error that the polynomial's defect at the start implies. It sees a jump before the first
    /// node, which nothing else does.
    fn error_at_start(&mut self, span: Span<'_>, rates: &[f64]) -> (f64, usize) {
        let mut errors = self.defects(span, rates, &TABLEAU.first_slope);
        let first = self.filter(span, &mut errors);
        if first.0 > FAINT_TRANSIENT {
            return first;
        }
        // In a stiff component that was the distance from the slow motion at the start. A second
        // filtering leaves what remains of it at the end.
        let shift = EIGENVALUES[0] / span.length;
        errors.iter_mut().for_each(|error| *error *= shift);
        let second = self.filter(span, &mut errors);
        if second.0 < first.0 { second } else { first }
    }

    /// Likewise between two nodes. A stiff component is right at the nodes of a step of any length,
    /// so only this holds its dense output, and with it the events, to the tolerance.
    fn error_inside(
        &mut self,
        system: &mut dyn System,
        span: Span<'_>,
        state: &mut [f64],
    ) -> Result<(f64, usize), Fault> {
        for (i, value) in state.iter_mut().enumerate() {
            *value = span.state[i] + self.polynomial.at(i, BETWEEN_NODES);
        }
        let mut rates = vec![0.0; state.len()];
        self.work += 1.0;
        system.rates(span.time + BETWEEN_NODES * span.length, state, &mut rates)?;
        let mut errors = self.defects(span, &rates, &TABLEAU.slope_between);
        Ok(self.filter(span, &mut errors))
    }

    /// The `rates` at some instant, less the polynomial's `slope` there.
    fn defects(&self, span: Span<'_>, rates: &[f64], slope: &ByStage) -> Vec<Number> {
        let defect = |(rate, changes)| Number::from(rate - slope.dot(changes) / span.length);
        rates.iter().zip(&self.newton.changes).map(defect).collect()
    }

    /// Turns defects into errors by Shampine's filter, which keeps them bounded in stiff components.
    /// Returns the worst as a multiple of what is allowed, and its component.
    fn filter(&mut self, span: Span<'_>, defects: &mut [Number]) -> (f64, usize) {
        self.matrices.solve(0, defects);
        self.newton
            .worst(span, defects.iter().map(|error| error.re))
    }
}

impl Method for Radau {
    fn step(
        &mut self,
        system: &mut dyn System,
        span: Span<'_>,
        stages: &mut Stages,
    ) -> Result<StepError, Fault> {
        if self.polynomial_span.is_none() && !self.analyse(system, span.state.len()).is_finite() {
            self.work = f64::INFINITY;
            return Ok(StepError::infinite(0));
        }
        let mut outcome = self.iterate(system, span, &stages.rates[0])?;
        if !outcome.has_converged && self.jacobian_time != Some(span.time) {
            self.jacobian_time = None;
            outcome = self.iterate(system, span, &stages.rates[0])?;
        }
        if !outcome.has_converged {
            return Ok(StepError {
                growth: AFTER_DIVERGENCE[usize::from(self.polynomial_span.is_none())],
                ..StepError::infinite(outcome.component)
            });
        }
        self.conclude(span, stages);
        let start = self.error_at_start(span, &stages.rates[0]);
        let inside = self.error_inside(system, span, &mut stages.trial)?;
        let (ratio, component) = if inside.0 > start.0 { inside } else { start };
        let mut growth = (SAFETY / ratio.sqrt().sqrt().sqrt()).min(MOST_GROWTH);
        if outcome.rounds > FEW_ROUNDS {
            growth = growth.min((AIMED_ROUNDS / f64::from(outcome.rounds)).sqrt());
            self.jacobian_time.take_if(|_| ratio <= 1.0);
        } else if (1.0..LEAST_GROWTH).contains(&growth) {
            growth = 1.0;
        }
        Ok(StepError {
            ratio,
            component,
            growth,
        })
    }

    fn interpolate(
        &mut self,
        _: &mut dyn System,
        span: Span<'_>,
        _: &mut Stages,
        dense: &mut DenseOutput,
    ) -> Result<(), Fault> {
        dense.terms.clone_from(&self.polynomial.terms);
        for (terms, &start) in dense.terms.iter_mut().zip(span.state) {
            terms[0] = start;
        }
        Ok(())
    }
}
