//! One step of `y' = f(t, y)` over a flat state, with its error and its dense output.
//!
//! A [`Method`] sees only a [`System`] and a [`Scale`] for each component. The caller chooses the
//! steps, and may change the state and the equations between them.

mod dense_output;
mod dop853;
mod dopri5;
mod radau;
mod runge_kutta;
mod sparsity;
mod spectral_radius;
mod stiffness;
#[cfg(test)]
mod tests;

pub(crate) use self::dense_output::DenseOutput;
pub(crate) use self::dop853::DOP853;
pub(crate) use self::dopri5::DOPRI5;
pub(crate) use self::radau::Radau;
pub(crate) use self::runge_kutta::{CLASSICAL, EULER};
pub(crate) use self::sparsity::Sparsity;
pub(crate) use self::stiffness::{Stiffness, hidden_rate};
use crate::base::Fault;

/// Rates are taken to be linear over much less than this share of a component's `unit`.
const DETAIL: f64 = 0.01;
/// The least relative change for a difference quotient: it leaves five digits above rounding.
const LEAST_INCREMENT: f64 = 2e-11;

/// A system of differential equations.
pub(crate) trait System {
    /// Writes `f(time, state)`. A fault ends the step, and a shorter one may avoid it.
    fn rates(&mut self, time: f64, state: &[f64], rates: &mut [f64]) -> Result<(), Fault>;

    /// Takes from a step's `error` any part that is known to do no harm.
    fn discount(&mut self, _error: &mut [f64]) {}

    /// What each rate may depend on. A mistake slows the implicit method, and leaves it right.
    fn sparsity(&self, components: usize) -> Sparsity {
        Sparsity::dense(components)
    }
}

/// The error allowed in one component: relative above `floor`, and absolute below it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub relative: f64,
    /// In the component's unit.
    pub floor: f64,
}

impl Scale {
    #[inline(always)]
    pub fn allowed(self, value: f64) -> f64 {
        self.relative * (self.floor + value.abs())
    }

    /// A typical size. A component whose error is always absolute, as an angle's is, has 1.
    fn unit(self) -> f64 {
        match self.relative > f64::EPSILON {
            true => self.floor,
            false => 1.0,
        }
    }

    /// The change for a difference quotient, which balances rounding against curvature.
    fn increment(self, value: f64) -> f64 {
        let detail = DETAIL * self.unit();
        let balanced = (f64::EPSILON * (detail + value.abs()) * detail).sqrt();
        balanced.max(LEAST_INCREMENT * value.abs())
    }
}

/// Where a step starts, and how long it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span<'a> {
    pub time: f64,
    pub length: f64,
    pub state: &'a [f64],
    pub scales: &'a [Scale],
}

impl Span<'_> {
    fn increments(self) -> impl Iterator<Item = f64> {
        (self.scales.iter().zip(self.state)).map(|(scale, &value)| scale.increment(value))
    }
}

/// The worst error of a step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StepError {
    /// As a multiple of what is allowed. 0 if the method has no estimate.
    pub ratio: f64,
    pub component: usize,
    /// The factor on the step's length that should bring the ratio just under 1.
    pub growth: f64,
}

impl StepError {
    /// For a step that gave no finite result.
    pub fn infinite(component: usize) -> Self {
        Self {
            ratio: f64::INFINITY,
            component,
            growth: 0.0,
        }
    }
}

/// What a step has worked out.
#[derive(Debug, Default)]
pub(crate) struct Stages {
    /// The rates at each stage. The caller gives the first, at the start of the step.
    pub rates: Vec<Vec<f64>>,
    /// The time of each stage that made the result, as a share of the step.
    pub nodes: &'static [f64],
    pub result: Vec<f64>,
    trial: Vec<f64>,
}

impl Stages {
    pub fn new(components: usize) -> Self {
        let mut stages = Self::default();
        stages.resize(components);
        stages
    }

    pub fn resize(&mut self, components: usize) {
        self.hold(1);
        let lists = self
            .rates
            .iter_mut()
            .chain([&mut self.result, &mut self.trial]);
        lists.for_each(|it| it.resize(components, 0.0));
    }

    /// Makes room for the rates of `count` stages.
    #[inline]
    fn hold(&mut self, count: usize) {
        if self.rates.len() < count {
            self.rates.resize(count, vec![0.0; self.trial.len()]);
        }
    }
}

/// A way of taking steps.
pub(crate) trait Method {
    /// Takes the step into `stages`.
    fn step(
        &mut self,
        system: &mut dyn System,
        span: Span<'_>,
        stages: &mut Stages,
    ) -> Result<StepError, Fault>;

    /// Fits `dense` to the step just taken.
    fn interpolate(
        &mut self,
        system: &mut dyn System,
        span: Span<'_>,
        stages: &mut Stages,
        dense: &mut DenseOutput,
    ) -> Result<(), Fault>;
}
