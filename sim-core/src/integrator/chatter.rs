//! Recognises a force that flips back and forth for ever, such as `-sign(v)` on a body at rest.
//!
//! Error control would follow it in steps as short as the tolerance. Fixed steps average it.

use super::runge_kutta::{Allowance, RungeKutta, Span};
use super::tableau::RESULT;
use crate::dynamics::Dynamics;

/// Attempts between checks. Crossing one ordinary jump takes about half as many.
const PATIENCE: u32 = 100;
/// Attempts before the first check, if the last frame chattered.
const SHORT_PATIENCE: u32 = 20;
/// Steps this many times shorter than the fixed step are worth a check.
const CRAWL: f64 = 16.0;
/// Smooth motion changes a velocity by far more than this many allowed errors in a step.
const FIRST_ORDER: f64 = 1e4;

/// The step, in seconds, with which chatter is followed.
pub(super) fn fixed_step(frame_time: f64) -> f64 {
    1e-4_f64.clamp(frame_time / 4096.0, frame_time / 64.0)
}

/// Counts attempted steps, and notices when they get nowhere.
pub(super) struct Watch {
    attempts_left: u32,
    /// The time that the steps should reach by then.
    expected: f64,
    fixed_step: f64,
}

impl Watch {
    pub fn new(time: f64, fixed_step: f64, chattered_before: bool) -> Self {
        let attempts_left = if chattered_before {
            SHORT_PATIENCE
        } else {
            PATIENCE
        };
        Self {
            attempts_left,
            expected: time + f64::from(PATIENCE) * fixed_step / CRAWL,
            fixed_step,
        }
    }

    pub fn is_crawling(&mut self, time: f64) -> bool {
        self.attempts_left -= 1;
        if self.attempts_left > 0 {
            return false;
        }
        let is_behind = time < self.expected;
        *self = Self::new(time, self.fixed_step, false);
        is_behind
    }

    /// Whether a bounded, jumping force on `body` is what limited the step just tried. This
    /// overwrites that step.
    pub fn finds_chatter(
        &self,
        method: &mut RungeKutta,
        dynamics: &mut Dynamics,
        span: Span<'_>,
        body: usize,
        allowance: Allowance,
    ) -> bool {
        let spread = method.acceleration_spread(body, RESULT);
        let is_first_order = (0..3).all(|axis| {
            let allowed = allowance.of(axis + 3, span.state[body].0[axis + 3].abs());
            spread[axis] * span.length < FIRST_ORDER * allowed
        });
        // A stiff force also shortens the steps, but it grows with a longer one.
        let mut spreads_over = |length| {
            let applied = method
                .probe(dynamics, Span { length, ..span })
                .unwrap_or(f64::NAN);
            [method.acceleration_spread(body, 4).iter().sum(), applied]
        };
        let (long, short) = (
            spreads_over(4.0 * self.fixed_step),
            spreads_over(self.fixed_step),
        );
        // Near a singular position the joints' forces jump too, but those are no one's formula.
        let has_joints = !dynamics.mechanism.is_idle();
        let is_applied = !has_joints || long[1] < 2.0 * short[1];
        let is_jump = is_first_order && long[0] < 2.0 * short[0] && is_applied;
        // Past a pole the force falls away. Past a jump it does not.
        let beyond: f64 = (1..4).map(|stage| method.acceleration(body, stage)).sum();
        is_jump && method.acceleration(body, 0) < 100.0 * beyond
    }
}
