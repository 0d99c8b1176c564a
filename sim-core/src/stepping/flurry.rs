//! Keeps steps short, and cheap, while collisions come thick and fast.
//!
//! All of a step past its first event is wasted, and the pairs that must be searched grow with its
//! length. So a step reaches only a few times as far as events have lately been apart. Such a step is
//! far shorter than accuracy needs, and a method with fewer stages serves.

use crate::numerics::StepError;

/// A step reaches this many mean gaps between events. That mean gives this weight to the latest.
const REACH: f64 = 3.0;
const WEIGHT: f64 = 0.4;
/// The factor on the mean after a step with no event.
const LULL: f64 = 3.0;
/// The shortest reach, as a share of the frame. Nothing is saved below it.
const SHORTEST: f64 = 1e-3;
/// The share of the allowed error that the cheap method may make: about what the usual one does.
const STRICTNESS: f64 = 1e-3;
/// The share of the length that its error allows which is tried next.
const SAFETY: f64 = 0.8;

/// Of one frame. Times are in seconds.
#[derive(Default)]
pub(super) struct Flurry {
    frame_time: f64,
    last_event: Option<f64>,
    mean_gap: Option<f64>,
    /// The longest step for which the cheap method is worth trying.
    cheap_length: f64,
}

impl Flurry {
    pub fn new(frame_time: f64) -> Self {
        Self {
            frame_time,
            cheap_length: f64::INFINITY,
            ..Self::default()
        }
    }

    /// The longest step that is worth taking.
    pub fn reach(&self) -> f64 {
        let reach = |gap: f64| (REACH * gap).max(SHORTEST * self.frame_time);
        self.mean_gap.map_or(f64::INFINITY, reach)
    }

    /// After a step to `time`, which may have ended at a change in the contacts.
    pub fn note(&mut self, time: f64, has_event: bool) {
        if !has_event {
            self.mean_gap = self.mean_gap.map(|_| LULL * self.reach() / REACH);
        } else if let Some(gap) = self.last_event.replace(time).map(|last| time - last) {
            self.mean_gap = Some(
                self.mean_gap
                    .map_or(gap, |mean| mean + WEIGHT * (gap - mean)),
            );
        }
    }

    /// Whether to try the cheap method for a step of this `length`, where accuracy allows `longest`.
    pub fn is_brief(&self, length: f64, longest: f64) -> bool {
        self.reach() < 0.5 * longest && length <= self.cheap_length
    }

    /// Whether a step of the cheap method is good.
    pub fn accepts(&mut self, length: f64, error: StepError) -> bool {
        // The error goes as the fifth power of the length, and a fourth root is near enough.
        let ratio = error.ratio / STRICTNESS;
        // A very short step's error is only rounding, and says nothing against longer ones.
        let allowed = SAFETY * length * ratio.sqrt().sqrt().recip();
        self.cheap_length = match ratio <= 1.0 {
            true => allowed.max(self.cheap_length),
            false => allowed,
        };
        ratio <= 1.0
    }
}
