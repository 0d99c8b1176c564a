//! Chooses between explicit and implicit steps, by what each costs.
//!
//! After many short explicit steps, a few evaluations show whether some mode is far faster than the
//! motion. If so, one long implicit step is tried, and its success changes the method. From then on
//! the work of the implicit steps is set against that of the explicit ones which they replace.
//! A jump or a pole also shortens the steps, but fails the trial or soon runs out of credit.

use super::radau::Radau;
use super::spectral_radius::{in_increments, spectral_radius};
use super::{Method, Span, Stages, System};

/// The evaluations in an explicit step.
const EXPLICIT_WORK: f64 = 12.0;
/// DOP853 is stable up to about this product of the step and the spectral radius: its reach.
const STABLE_REACH: f64 = 6.0;
/// Above the first reach, stability limits the steps. Below the second, the fastest mode does not.
/// Between them it may, through the error that it causes even when it is not excited.
const REACHES: [f64; 2] = [2.0, 0.1];
/// A mode is not excited if it is this many times faster than the motion.
const SEPARATION: f64 = 10.0;
/// A true slope is the same, to within a share, over this multiple of the increment. The slope
/// across a jump is not.
const OTHER_SIDE: f64 = -4.0;
const STRAIGHT: f64 = 0.25;
/// How far the motion is followed to find its speed of change, in the fastest mode's time constants.
const GLANCE: f64 = 0.01;
/// The short steps before the first look, and the most between two. A look that finds nothing
/// doubles the wait. It costs less than one step.
const PATIENCE: [u32; 2] = [64, 1024];
/// Steps are short if this many fit into the longest.
const SHORT: f64 = 4.0;
/// A trial waits until the short steps have cost this many times what it will.
const THRIFT: f64 = 32.0;
/// A trial step replaces explicit ones that would cost this many times as much.
const GAIN: f64 = 2.0;
/// The most credit, as the work of so many implicit steps. The method starts with half.
const MOST_CREDIT: f64 = 16.0;

/// All that the choice of method remembers. The default starts with explicit steps.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Stiffness {
    /// The short explicit steps since the last look, and how many more than usual to wait for.
    pub short_steps: u32,
    pub delay: u32,
    /// The reach of the last explicit steps.
    pub reach: f64,
    /// The work that implicit steps have lately saved, in evaluations. They last while it does.
    pub credit: f64,
}

impl Stiffness {
    pub fn is_stiff(&self) -> bool {
        self.credit > 0.0
    }

    /// Counts an explicit step of `length`, and returns whether it is time to `examine`.
    #[inline]
    pub fn is_due(&mut self, length: f64, longest: f64) -> bool {
        let is_short = !self.is_stiff() && SHORT * length <= longest;
        self.short_steps = self.short_steps.saturating_add(is_short.into());
        is_short && self.short_steps >= PATIENCE[0].saturating_add(self.delay)
    }

    /// Looks at the start of the explicit step `span`, whose first rates are in `stages`. If steps
    /// are to be implicit from here, returns the length of the first, which is at most `longest`.
    #[cold]
    pub fn examine(
        &mut self,
        radau: &mut Radau,
        system: &mut dyn System,
        span: Span<'_>,
        longest: f64,
        stages: &mut Stages,
    ) -> Option<f64> {
        let steps = std::mem::take(&mut self.short_steps);
        let waited = PATIENCE[0].saturating_add(self.delay);
        self.delay = waited.saturating_mul(2).min(PATIENCE[1]) - PATIENCE[0];
        let radius = hidden_rate(system, span, stages)?;
        let work = radau.analyse(system, span.state.len());
        let length = (GAIN * work / EXPLICIT_WORK * span.length).max(GAIN * STABLE_REACH / radius);
        if length > longest {
            return None;
        }
        let wait = (THRIFT * work / EXPLICIT_WORK) as u32;
        if steps < wait {
            (self.short_steps, self.delay) = (steps, wait - PATIENCE[0]);
            return None;
        }
        radau.forget();
        let trial = radau.step(system, Span { length, ..span }, stages);
        radau.work = 0.0;
        trial.ok().filter(|error| error.ratio <= 1.0)?;
        self.reach = (radius * span.length).min(STABLE_REACH);
        self.credit = 0.5 * MOST_CREDIT * work;
        Some(length)
    }

    /// Accounts for an implicit attempt that gained `time`, which is 0 if it was rejected.
    pub fn charge(&mut self, radau: &mut Radau, time: f64) {
        let saved = EXPLICIT_WORK * time * radau.spectral_radius() / self.reach;
        let most = MOST_CREDIT * radau.step_work();
        self.credit = (self.credit + saved - std::mem::take(&mut radau.work)).max(0.0);
        if self.credit >= most {
            (self.credit, self.delay) = (most, 0);
        }
    }
}

/// The spectral radius in 1/s, if it is what limits the step and the motion does not show it.
/// The Jacobian is applied by differences, as in Sommeijer, Shampine and Verwer's RKC.
pub(crate) fn hidden_rate(
    system: &mut dyn System,
    span: Span<'_>,
    stages: &mut Stages,
) -> Option<f64> {
    stages.hold(3);
    let (direction, state) = (&mut stages.result, &mut stages.trial);
    let [base, rates, earlier] = stages.rates.first_chunk_mut()?;
    // The change of the rates for a move of `factor` times `along`, divided by that factor.
    let mut slope = |delay: f64, factor: f64, along: &[f64], slopes: &mut [f64]| {
        for ((value, start), along) in state.iter_mut().zip(span.state).zip(along) {
            *value = start + factor * along;
        }
        system.rates(span.time + delay, state, slopes).ok()?;
        for (slope, base) in slopes.iter_mut().zip(&*base) {
            *slope = (*slope - base) / factor;
        }
        Some(())
    };
    let radius = spectral_radius(span, direction, |direction| {
        slope(0.0, 1.0, direction, rates)?;
        earlier.copy_from_slice(direction);
        direction.copy_from_slice(rates);
        Some(())
    })?;
    let reach = radius * span.length;
    if reach < REACHES[1] {
        return None;
    }
    slope(0.0, OTHER_SIDE, earlier, direction)?;
    let size = |values: &[f64]| in_increments(span, values.iter().copied());
    let difference = direction.iter().zip(&*rates).map(|(a, b)| a - b);
    if in_increments(span, difference) > STRAIGHT * size(rates) {
        return None;
    }
    if reach < REACHES[0] {
        let moment = GLANCE / radius;
        slope(moment, moment, base, rates)?;
        return (SEPARATION * size(rates) < radius * size(base)).then_some(radius);
    }
    Some(radius)
}
