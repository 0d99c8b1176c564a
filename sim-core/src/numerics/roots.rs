//! The search for the first event in a step.
//!
//! An event is the instant at which a margin turns negative. The step, whose time runs from 0 to
//! 1, is split until no margin can cross zero and come back within a part. The first part that ends
//! with a negative margin is then narrowed by the Illinois method of Dowell and Jarratt.

#[cfg(test)]
mod tests;

use crate::base::Fault;

/// An event is located at least this closely, as a share of the step: near the rounding of a share.
const NARROWEST: f64 = 1e-15;

/// How far a condition is from failing, in a unit of its own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Margin {
    pub value: f64,
    /// The event is located once the value is negative by no more than this.
    pub tolerance: f64,
    /// How fast the value shrinks in a second, if that is known.
    pub closing: f64,
}

impl Margin {
    /// `value` may fall below 0 by `tolerance`.
    pub fn above_zero(value: f64, tolerance: f64) -> Self {
        Self {
            value: value + tolerance,
            tolerance,
            closing: 0.0,
        }
    }

    /// For a condition that gives no warning before it fails.
    pub fn that(holds: bool) -> Self {
        Self::above_zero(if holds { 1.0 } else { -1.0 }, 0.0)
    }

    pub fn fails(&self) -> bool {
        self.value < 0.0
    }
}

/// The margins at one instant.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sample {
    pub share: f64,
    pub margins: Vec<Margin>,
}

impl Sample {
    pub fn fails(&self) -> bool {
        self.margins.iter().any(Margin::fails)
    }
}

/// Margins that are worked out together. None is negative at the start of the step.
pub(crate) trait EventFunction {
    /// Adds the margins at `share` of the step, always in the same order.
    fn margins(&mut self, share: f64, margins: &mut Vec<Margin>) -> Result<(), Fault>;

    /// Where to split an interval, or `None` if no margin can cross zero twice in it.
    fn split(&mut self, from: &Sample, to: &Sample) -> Option<f64>;

    /// The least share of the step that it can tell apart.
    fn resolution(&self) -> f64 {
        0.0
    }
}

/// The memory of a search.
#[derive(Debug, Default)]
pub(crate) struct EventSearch {
    /// The latest instant that is known to be clear, and the ends of the parts after it.
    clear: Sample,
    ahead: Vec<Sample>,
    spare: Vec<Sample>,
    /// The place of a margin that failed at the latest event.
    pub failed: usize,
}

impl EventSearch {
    /// The share of the step, up to `end`, that is just past the first event.
    pub fn first(
        &mut self,
        function: &mut impl EventFunction,
        end: f64,
    ) -> Result<Option<f64>, Fault> {
        self.spare.append(&mut self.ahead);
        let start = self.sample(function, 0.0)?;
        self.pass(start);
        let mut to = self.sample(function, end)?;
        loop {
            let is_inside = |&share: &f64| self.clear.share + NARROWEST < share && share < to.share;
            if let Some(share) = function.split(&self.clear, &to).filter(is_inside) {
                let nearer = self.sample(function, share)?;
                self.ahead.push(std::mem::replace(&mut to, nearer));
            } else if to.fails() {
                return self.locate(function, to).map(Some);
            } else {
                self.pass(to);
                let Some(next) = self.ahead.pop() else {
                    return Ok(None);
                };
                to = next;
            }
        }
    }

    fn sample(&mut self, function: &mut impl EventFunction, share: f64) -> Result<Sample, Fault> {
        let mut margins = self.spare.pop().unwrap_or_default().margins;
        margins.clear();
        function.margins(share, &mut margins)?;
        Ok(Sample { share, margins })
    }

    fn pass(&mut self, sample: Sample) {
        self.spare.push(std::mem::replace(&mut self.clear, sample));
    }

    fn locate(&mut self, function: &mut impl EventFunction, mut to: Sample) -> Result<f64, Fault> {
        let (mut weights, mut last_failed) = ([1.0; 2], None);
        let mut earlier_width = to.share - self.clear.share;
        let narrowest = function.resolution().max(NARROWEST);
        for round in 1_u32.. {
            let width = to.share - self.clear.share;
            let pairs = self.clear.margins.iter().zip(&to.margins);
            let failing = pairs.filter(|(_, after)| after.fails());
            if width <= narrowest || failing.clone().all(|(_, m)| m.value >= -m.tolerance) {
                break;
            }
            let crossings = failing.map(|(before, after)| {
                let aim = -0.5 * after.tolerance;
                let above = weights[0] * (before.value - aim);
                above / (above + weights[1] * (aim - after.value).max(0.0))
            });
            let secant = crossings.fold(1.0, f64::min);
            // Halving takes over where a margin jumps or the secant creeps.
            let creeps = round.is_multiple_of(3)
                && width > 0.25 * std::mem::replace(&mut earlier_width, width);
            let is_useful = !creeps && (0.0..=1.0).contains(&secant);
            let part = if is_useful { secant } else { 0.5 };
            // A secant that lands on an end has found the root, and a step just inside proves it.
            let stride = (part * width).clamp(0.5 * narrowest, width - 0.5 * narrowest);
            let trial = self.sample(function, self.clear.share + stride)?;
            let fails = trial.fails();
            let replaced = if fails { &mut to } else { &mut self.clear };
            self.spare.push(std::mem::replace(replaced, trial));
            weights[usize::from(fails)] = 1.0;
            if last_failed.replace(fails) == Some(fails) {
                weights[usize::from(!fails)] *= 0.5;
            }
        }
        let share = to.share;
        self.failed = to.margins.iter().position(Margin::fails).unwrap_or(0);
        self.spare.push(to);
        Ok(share)
    }
}
