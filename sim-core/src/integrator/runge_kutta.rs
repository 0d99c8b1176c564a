//! One Runge-Kutta step, with its error and its interpolant.

use super::Motion;
use super::tableau::{COUPLING, ERRORS, NODES, RESULT, STAGES, Weights};
use crate::collision::{GRAIN, SLOP};
use crate::dynamics::Dynamics;
use crate::error::Fault;
use crate::vector::Vector;

/// The classical fourth-order method: the coupling and time of its later stages, then its result.
const CLASSICAL: [(Weights, f64); 3] = [(&[(0, 0.5)], 0.5), (&[(1, 0.5)], 0.5), (&[(2, 1.0)], 1.0)];
const CLASSICAL_RESULT: Weights = &[
    (0, 1.0 / 6.0),
    (1, 1.0 / 3.0),
    (2, 1.0 / 3.0),
    (3, 1.0 / 6.0),
];

/// A body is at rest if it moves by less than this share of the allowed error in a second.
const AT_REST: f64 = 1e-5;

/// The error allowed in one step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub tolerance: f64,
    /// The length, in metres, below which errors count as absolute ones.
    pub length: f64,
}

impl Allowance {
    /// Takes the scene's extent, which is 0 while everything is a point at the origin.
    pub fn set_length(&mut self, extent: f64) {
        self.length = if extent > 0.0 { extent } else { 1.0 };
    }

    /// Like `Pair::grain` and `Pair::slop`, for a rope whose coordinates are as large as `size`.
    pub fn grain_and_slop(self, size: f64) -> [f64; 2] {
        let rounding = 8.0 * f64::EPSILON * size;
        [
            GRAIN * self.length + rounding,
            SLOP * self.length + 8.0 * rounding,
        ]
    }

    /// For one component of a `Motion`, at a given size.
    #[inline(always)]
    pub fn of(self, component: usize, size: f64) -> f64 {
        match component {
            // Whole turns make an angle large, but no less important.
            2 => self.tolerance + f64::EPSILON * size,
            5 => self.tolerance * (1.0 + size),
            _ => self.tolerance * (self.length + size),
        }
    }
}

/// The worst error of a step, as a multiple of what is allowed.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct StepError {
    pub ratio: f64,
    /// The index in the state of the body that has it.
    pub body: usize,
}

/// A step's start and length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span<'a> {
    pub time: f64,
    pub length: f64,
    pub state: &'a [Motion],
}

pub(super) struct RungeKutta {
    /// The rates at each stage. The caller keeps the first current.
    pub rates: [Vec<Motion>; STAGES],
    pub result: Vec<Motion>,
    /// Whether the latest step was of the fourth order.
    pub was_classical: bool,
    trial: Vec<Motion>,
}

impl RungeKutta {
    pub fn new(bodies: usize) -> Self {
        let zeros = vec![Motion::default(); bodies];
        Self {
            rates: std::array::from_fn(|_| zeros.clone()),
            result: zeros.clone(),
            was_classical: false,
            trial: zeros,
        }
    }

    /// Takes an eighth-order step into `result`.
    pub fn step(
        &mut self,
        dynamics: &mut Dynamics,
        span: Span<'_>,
        allowance: Allowance,
    ) -> Result<StepError, Fault> {
        self.was_classical = false;
        for stage in 1..RESULT {
            self.stage(dynamics, span, stage, COUPLING[stage], NODES[stage])?;
        }
        combine(&self.rates, span, COUPLING[RESULT], &mut self.result);
        Ok(self.error(span, allowance))
    }

    /// Takes a fourth-order step into `result`. Its weights are all positive, so a force that
    /// keeps jumping is averaged, not amplified.
    pub fn classical_step(&mut self, dynamics: &mut Dynamics, span: Span<'_>) -> Result<(), Fault> {
        self.was_classical = true;
        for (stage, (coupling, node)) in (1..).zip(CLASSICAL) {
            self.stage(dynamics, span, stage, coupling, node)?;
        }
        combine(&self.rates, span, CLASSICAL_RESULT, &mut self.result);
        // Where the two middle stages disagree, the stages' velocities overshoot a jump and would
        // make a body at rest creep. The velocities at the step's ends do not.
        for (body, (result, start)) in self.result.iter_mut().zip(span.state).enumerate() {
            for axis in 0..3 {
                let [a, b, c, d] = [0, 1, 2, 3].map(|stage| self.rates[stage][body].0[axis + 3]);
                if 4.0 * (b - c).abs() > (d - a).abs() {
                    let speed = 0.5 * (start.0[axis + 3] + result.0[axis + 3]);
                    result.0[axis] = start.0[axis] + span.length * speed;
                }
            }
        }
        Ok(())
    }

    /// Takes Euler's step into `result`, if everything is at rest but for rounding.
    pub fn step_at_rest(&mut self, span: Span<'_>, allowance: Allowance) -> bool {
        let is_still = |rates: &Motion| {
            (0..3).all(|axis| {
                let speed = rates.0[axis].abs() + rates.0[axis + 3].abs() * span.length;
                speed * span.length.max(1.0) <= AT_REST * allowance.of(axis, 0.0)
            })
        };
        let is_at_rest = self.rates[0].iter().all(is_still);
        if is_at_rest {
            combine(&self.rates, span, &[(0, 1.0)], &mut self.result);
        }
        is_at_rest
    }

    /// The stages of a fourth-order step with the clock held, to see how forces answer the motion.
    /// Returns how much the applied forces vary over them.
    pub fn probe(&mut self, dynamics: &mut Dynamics, span: Span<'_>) -> Result<f64, Fault> {
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for (stage, (coupling, _)) in (1..).zip(CLASSICAL) {
            self.stage(dynamics, span, stage, coupling, 0.0)?;
            let applied = dynamics.blend_of_applied_forces();
            (low, high) = (low.min(applied), high.max(applied));
        }
        Ok(high - low)
    }

    /// The size of the acceleration of `body` at one stage.
    pub fn acceleration(&self, body: usize, stage: usize) -> f64 {
        self.rates[stage][body].0[3..].iter().map(|a| a.abs()).sum()
    }

    /// The time of each stage of the latest step, as a share of it, and the velocity of `body` there.
    #[inline]
    pub fn velocities(&self, body: usize) -> impl Iterator<Item = (f64, Vector)> {
        let nodes = if self.was_classical {
            &[0.0, 0.5, 0.5, 1.0]
        } else {
            &NODES[..RESULT]
        };
        (nodes.iter().zip(&self.rates)).map(move |(&node, rates)| (node, rates[body].p()))
    }

    pub fn stage(
        &mut self,
        dynamics: &mut Dynamics,
        span: Span<'_>,
        stage: usize,
        coupling: Weights,
        node: f64,
    ) -> Result<(), Fault> {
        combine(&self.rates, span, coupling, &mut self.trial);
        let time = (dynamics.now).inside_smooth_span(span.time + node * span.length);
        dynamics.rates(time, &self.trial, &mut self.rates[stage])
    }

    fn error(&self, span: Span<'_>, allowance: Allowance) -> StepError {
        let (mut fifth, mut third, mut worst) = (0.0_f64, 0.0_f64, 0);
        for (body, (start, end)) in span.state.iter().zip(&self.result).enumerate() {
            let high = weighted(&self.rates, ERRORS[0], body);
            let low = weighted(&self.rates, ERRORS[1], body);
            for component in 0..6 {
                let size = start.0[component].abs().max(end.0[component].abs());
                let scale = span.length / allowance.of(component, size);
                let error = high.0[component].abs() * scale;
                if !(error + end.0[component]).is_finite() {
                    let ratio = f64::INFINITY;
                    return StepError { ratio, body };
                }
                if error > fifth {
                    (fifth, worst) = (error, body);
                }
                third = third.max(low.0[component].abs() * scale);
            }
        }
        // Dormand and Prince's blend of the two estimates, which shrinks as an eighth power.
        let blend = fifth.hypot(0.1 * third).max(f64::MIN_POSITIVE);
        StepError {
            ratio: fifth * (fifth / blend),
            body: worst,
        }
    }

    /// How far the acceleration of `body` strays over the first `stages` stages.
    pub fn acceleration_spread(&self, body: usize, stages: usize) -> [f64; 3] {
        let first = &self.rates[0][body].0;
        [3, 4, 5].map(|component| {
            let others = self.rates[1..stages].iter();
            let strays = others.map(|rates| (rates[body].0[component] - first[component]).abs());
            strays.fold(0.0, f64::max)
        })
    }
}

#[inline(always)]
pub(super) fn weighted(rates: &[Vec<Motion>; STAGES], weights: Weights, body: usize) -> Motion {
    let mut sum = Motion::default();
    for &(stage, weight) in weights {
        sum = sum.plus(&rates[stage][body], weight);
    }
    sum
}

fn combine(rates: &[Vec<Motion>; STAGES], span: Span<'_>, weights: Weights, out: &mut [Motion]) {
    /// Bodies whose sums stay in the first-level cache while the stages stream past.
    const BATCH: usize = 128;
    for (first, sums) in (0..).step_by(BATCH).zip(out.chunks_mut(BATCH)) {
        sums.fill(Motion::default());
        for &(stage, weight) in weights {
            for (sum, rate) in sums.iter_mut().zip(&rates[stage][first..]) {
                *sum = sum.plus(rate, weight);
            }
        }
        for (sum, start) in sums.iter_mut().zip(&span.state[first..]) {
            *sum = start.plus(sum, span.length);
        }
    }
}
