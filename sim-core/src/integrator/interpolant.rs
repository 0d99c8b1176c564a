//! The motion inside a step, as a polynomial.

use super::Motion;
use super::runge_kutta::{RungeKutta, Span, weighted};
use super::tableau::{COUPLING, DENSE, NODES, RESULT, STAGES};
use crate::dynamics::Dynamics;
use crate::error::Fault;

/// Of seventh order for an eighth-order step, and a cubic for a fourth-order one.
#[derive(Default)]
pub(super) struct Interpolant {
    /// By body: the state at the start, then the polynomial's terms.
    terms: Vec<[Motion; 8]>,
    pub is_current: bool,
}

impl Interpolant {
    /// Fits the step that `method` has just taken, unless that is done already.
    pub fn fit(
        &mut self,
        method: &mut RungeKutta,
        dynamics: &mut Dynamics,
        span: Span<'_>,
    ) -> Result<(), Fault> {
        if self.is_current {
            return Ok(());
        }
        let end = dynamics.now.inside_smooth_span(span.time + span.length);
        dynamics.rates(end, &method.result, &mut method.rates[RESULT])?;
        let stages = if method.was_classical { RESULT } else { STAGES };
        for stage in RESULT + 1..stages {
            method.stage(dynamics, span, stage, COUPLING[stage], NODES[stage])?;
        }
        self.terms.clear();
        self.terms
            .extend(span.state.iter().enumerate().map(|(body, &start)| {
                let (zero, h) = (Motion::default(), span.length);
                let change = method.result[body].plus(&start, -1.0);
                let first = zero.plus(&method.rates[0][body], h).plus(&change, -1.0);
                let last = change
                    .plus(&first, -1.0)
                    .plus(&method.rates[RESULT][body], -h);
                let [a, b, c, d] = DENSE.map(|weights| match method.was_classical {
                    true => zero,
                    false => zero.plus(&weighted(&method.rates, weights, body), h),
                });
                [start, change, first, last, a, b, c, d]
            }));
        self.is_current = true;
        Ok(())
    }

    /// One body's state at `share` of the step.
    #[inline]
    pub fn at(&self, body: usize, share: f64) -> Motion {
        let terms = &self.terms[body];
        // Horner's rule, with the factors `share` and `1 - share` in turn.
        (0..7).rev().fold(terms[7], |sum, index| {
            terms[index].plus(&sum, if index % 2 == 0 { share } else { 1.0 - share })
        })
    }

    pub fn write(&self, share: f64, state: &mut [Motion]) {
        for (body, motion) in state.iter_mut().enumerate() {
            *motion = self.at(body, share);
        }
    }
}
