//! Explicit Runge-Kutta methods, each given by its Butcher tableau.

use super::dense_output::DenseOutput;
use super::{Method, Span, Stages, StepError, System};
use crate::base::{Fault, refill};

/// The stages to add up, each with its weight. Zero weights are left out.
pub(super) type Weights = &'static [(usize, f64)];

/// Components whose sums stay in registers while the stages stream past.
const WIDTH: usize = 6;
/// The share of the step that the error allows which is taken next, to make a rejection rare.
const SAFETY: f64 = 0.9;

#[derive(Clone, Copy, Debug)]
pub(crate) struct RungeKutta {
    /// Each stage's time as a share of the step, and how its state is made from earlier stages.
    pub(super) nodes: &'static [f64],
    pub(super) coupling: &'static [Weights],
    /// The stage whose state is the result, and the first that serves only the dense output.
    pub(super) result: usize,
    pub(super) stepping: usize,
    /// The result's differences from two of lower order. The second may be left empty.
    pub(super) errors: Option<[Weights; 2]>,
    /// The terms of the dense output after Hermite's cubic.
    pub(super) dense: [Weights; 4],
}

/// Euler's first-order method.
pub(crate) const EULER: RungeKutta = RungeKutta {
    nodes: &[0.0, 1.0],
    coupling: &[&[], &[(0, 1.0)]],
    result: 1,
    stepping: 1,
    errors: None,
    dense: [&[]; 4],
};

/// Kutta's classical fourth-order method. Its weights are all positive, so a rate that keeps
/// jumping is averaged, not amplified.
#[rustfmt::skip]
pub(crate) const CLASSICAL: RungeKutta = RungeKutta {
    nodes: &[0.0, 0.5, 0.5, 1.0, 1.0],
    coupling: &[
        &[], &[(0, 0.5)], &[(1, 0.5)], &[(2, 1.0)],
        &[(0, 1.0 / 6.0), (1, 1.0 / 3.0), (2, 1.0 / 3.0), (3, 1.0 / 6.0)],
    ],
    result: 4,
    stepping: 4,
    ..EULER
};

impl Method for RungeKutta {
    fn step(
        &mut self,
        system: &mut dyn System,
        span: Span<'_>,
        stages: &mut Stages,
    ) -> Result<StepError, Fault> {
        stages.nodes = &self.nodes[..self.stepping];
        for stage in 1..self.result {
            self.evaluate(system, span, stage, stages)?;
        }
        let weights = self.coupling[self.result];
        advance(span, &stages.rates, weights, &mut stages.result);
        for stage in self.result..self.stepping {
            self.evaluate(system, span, stage, stages)?;
        }
        Ok(self.error(system, span, stages))
    }

    fn interpolate(
        &mut self,
        system: &mut dyn System,
        span: Span<'_>,
        stages: &mut Stages,
        dense: &mut DenseOutput,
    ) -> Result<(), Fault> {
        for stage in self.stepping..self.nodes.len() {
            self.evaluate(system, span, stage, stages)?;
        }
        let (rates, result, h) = (&stages.rates, &stages.result, span.length);
        let cubic = |(i, &start): (usize, &f64)| {
            let change = result[i] - start;
            let first = rates[0][i] * h - change;
            let last = change - first - rates[self.result][i] * h;
            [start, change, first, last, 0.0, 0.0, 0.0, 0.0]
        };
        refill(&mut dense.terms, span.state.iter().enumerate().map(cubic));
        for (term, weights) in (4..).zip(self.dense).filter(|it| !it.1.is_empty()) {
            weigh(rates, weights, &mut stages.trial);
            for (terms, sum) in dense.terms.iter_mut().zip(&stages.trial) {
                terms[term] = sum * h;
            }
        }
        Ok(())
    }
}

impl RungeKutta {
    #[inline]
    fn evaluate(
        &self,
        system: &mut dyn System,
        span: Span<'_>,
        stage: usize,
        stages: &mut Stages,
    ) -> Result<(), Fault> {
        stages.hold(stage + 1);
        let (rates, trial) = (&mut stages.rates, &mut stages.trial);
        let time = span.time + self.nodes[stage] * span.length;
        if stage == self.result {
            return system.rates(time, &stages.result, &mut rates[stage]);
        }
        advance(span, rates, self.coupling[stage], trial);
        system.rates(time, trial, &mut rates[stage])
    }

    /// Dormand and Prince's blend of two estimates, which shrinks as the step's eighth power. A
    /// lone estimate stands as it is.
    fn error(&self, system: &mut dyn System, span: Span<'_>, stages: &mut Stages) -> StepError {
        let mut worst = [(0.0, 0); 2];
        let errors = self.errors.into_iter().flatten();
        for (worst, weights) in worst.iter_mut().zip(errors.filter(|it| !it.is_empty())) {
            weigh(&stages.rates, weights, &mut stages.trial);
            system.discount(&mut stages.trial);
            let ends = span.state.iter().zip(&stages.result);
            let sums = stages.trial.iter().zip(span.scales);
            for (i, ((sum, scale), (start, end))) in sums.zip(ends).enumerate() {
                let error = sum.abs() * (span.length / scale.allowed(start.abs().max(end.abs())));
                if !(error + end).is_finite() {
                    return StepError::infinite(i);
                }
                if error > worst.0 {
                    *worst = (error, i);
                }
            }
        }
        let [(fifth, component), (third, _)] = worst;
        let ratio = fifth * (fifth / f64::hypot(fifth, 0.1 * third).max(f64::MIN_POSITIVE));
        StepError {
            ratio,
            component,
            growth: SAFETY / ratio.sqrt().sqrt().sqrt(),
        }
    }
}

/// Writes the state that the weighted `rates` lead to.
#[inline]
fn advance(span: Span<'_>, rates: &[Vec<f64>], weights: Weights, state: &mut [f64]) {
    weigh(rates, weights, state);
    for (value, start) in state.iter_mut().zip(span.state) {
        *value = start + *value * span.length;
    }
}

#[inline]
fn weigh(rates: &[Vec<f64>], weights: Weights, sums: &mut [f64]) {
    #[inline(always)]
    fn sums_from<const N: usize>(rates: &[Vec<f64>], weights: Weights, first: usize) -> [f64; N] {
        weights.iter().fold([0.0; N], |sums, &(stage, weight)| {
            let rates = &rates[stage][first..first + N];
            std::array::from_fn(|i| sums[i] + rates[i] * weight)
        })
    }
    let (groups, rest) = sums.as_chunks_mut::<WIDTH>();
    for (index, group) in groups.iter_mut().enumerate() {
        *group = sums_from(rates, weights, index * WIDTH);
    }
    for (index, sum) in (groups.len() * WIDTH..).zip(rest) {
        [*sum] = sums_from(rates, weights, index);
    }
}
