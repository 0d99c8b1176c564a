//! Chooses the length of each step of a frame, and tells why when none will do.

use super::chatter;
use super::flurry::Flurry;
use super::progress::Progress;
use super::step::{Flow, Step};
use crate::base::{ErrorKind, Fault, Rounded, Topic, Warnings};
use crate::dynamics::{blame, locks};
use crate::numerics::{Span, StepError, hidden_rate};

/// The most attempts in one frame. This turns what would be a hang into an error.
const MOST_ATTEMPTS: u32 = 2_000_000;
/// The shortest step, in units of the rounding of the time.
const SHORTEST_IN_ULPS: f64 = 8.0;
/// The least and the most by which a step's length is multiplied for the next.
const GROWTH: [f64; 2] = [0.2, 6.0];
/// The same, after a step that could not be brought back onto its constraints.
const AFTER_DRIFT: f64 = 0.3;
/// At the shortest step, a jump in a force may leave this many allowed errors.
const PARDONABLE: f64 = 1e5;
/// How many such steps one frame may have. A singularity needs ever more of them.
const MOST_PARDONS: u32 = 16;
/// A drive chatters if this many steps, each below this share of the frame, drift too far.
const DRIFTING: (u32, f64) = (1000, 1e-3);
/// Joints under huge forces are locked if this many steps are below this share of the frame.
const CREEPING: (u32, f64) = (3000, 1e-7);
/// Attempts between checks for chatter: crossing one ordinary jump takes about half as many. The
/// second is for the first check after a frame that chattered.
const PATIENCE: [u32; 2] = [100, 20];
/// Steps this many times shorter than the fixed step are worth such a check.
const CRAWL: f64 = 16.0;
/// Switches in a row that must be as close together as that to chatter.
const FLIPS: u32 = 40;
/// A step is shortened until what its switches read is resolved, but not below this share of the
/// frame: a kink that no switch marks is never resolved.
const SHORTEST_FOR_FITS: f64 = 1e-6;

#[derive(Default)]
pub(super) struct StepControl {
    /// The length to try next, in seconds.
    pub length: f64,
    /// Whether steps are fixed for the rest of the frame.
    pub chatters: bool,
    pub attempts: u32,
    pub flurry: Flurry,
    frame_time: f64,
    pardons: u32,
    drifts: u32,
    creeps: u32,
    /// The attempt at which to check for chatter, and the time from which the pace is judged.
    next_check: (u32, f64),
    /// Switches since a time.
    flips: (u32, f64),
    /// The latest fault, and the end of the step that had it.
    fault: Option<(Fault, f64)>,
}

impl StepControl {
    pub fn new(progress: &Progress, frame_time: f64) -> Self {
        Self {
            length: progress.step,
            flurry: Flurry::new(frame_time),
            frame_time,
            flips: (0, progress.time),
            drifts: u32::from(progress.chatters) * (DRIFTING.0 - DRIFTING.0 / 20),
            next_check: (PATIENCE[usize::from(progress.chatters)], progress.time),
            ..Self::default()
        }
    }

    /// Where the step from `time` should end. It leaves no sliver before `stop`.
    pub fn target(&self, time: f64, stop: f64) -> f64 {
        let length = self
            .length
            .min(self.flurry.reach())
            .max(self.shortest(time));
        match stop - time {
            left if left <= 1.02 * length => stop,
            left if left < 2.0 * length => time + 0.5 * left,
            _ => time + length,
        }
    }

    fn shortest(&self, time: f64) -> f64 {
        // Near time 0 rounding sets no limit, but a search for one must end.
        SHORTEST_IN_ULPS * f64::EPSILON * time.max(1e-6 * self.frame_time)
    }

    fn can_shorten(&self, span: Span<'_>) -> bool {
        span.length > 1.1 * self.shortest(span.time)
    }

    /// Takes a step by the cheap method of a flurry. Returns whether it is good.
    pub fn attempt_briefly(&mut self, step: &mut Step<'_>) -> bool {
        self.attempts += 1;
        let error = step.take().unwrap_or(StepError::infinite(0));
        self.flurry.accepts(step.span.length, error)
    }

    /// Takes a step, and chooses the next length. Returns whether the step is good.
    pub fn attempt(&mut self, step: &mut Step<'_>, warnings: &mut Warnings) -> Result<bool, Fault> {
        let Span { time, length, .. } = step.span;
        let fixed = chatter::fixed_step(self.frame_time);
        if self.chatters {
            step.take()?;
            chatter::remove_creep(step.span, step.flow.model.rows().len(), step.stages);
            self.length = fixed;
            return Ok(true);
        }
        self.fault.take_if(|(_, end)| *end <= time);
        let error = step.take().unwrap_or_else(|fault| {
            self.fault = Some((fault, time + length));
            StepError::infinite(0)
        });
        let (model, row) = (step.flow.model, step.flow.model.owner(error.component));
        let failure = |flow: &Flow<'_>, what: &str, remedy: &str| {
            let (label, cause) = (model.cause(row), blame::strongest_on(model, flow.work, row));
            let problem = format!("{label} {what}{cause}{remedy}");
            Fault::new(ErrorKind::Accuracy, problem)
        };
        let lock = |flow: &Flow<'_>| locks::lock_ahead(model, flow.work, flow.active.all());

        self.attempts += 1;
        if self.attempts > MOST_ATTEMPTS {
            let needed = Rounded(self.length);
            let what = format!("needs steps of {needed} s, over {MOST_ATTEMPTS} in one frame");
            let remedy = ". Make it less stiff, or shorten the frame time";
            return Err(failure(&step.flow, &what, remedy));
        }
        // On the brink of a lock, rounding keeps the steps just above the shortest for a long time.
        self.creeps += u32::from(length < CREEPING.1 * self.frame_time);
        if let Some(Some(lock)) = (self.creeps > CREEPING.0).then(|| lock(&step.flow)) {
            return Err(lock);
        }
        if self.is_crawling(time, fixed) && self.length < fixed / 2.0 && error.ratio.is_finite() {
            // A steep force looks like a jump to a long step, but an implicit one can follow it.
            if chatter::limits(step, row)
                && hidden_rate(&mut step.flow, step.span, step.stages).is_none()
            {
                self.start_chattering(step, row, warnings);
            }
            return Ok(false);
        }

        let growth = error.growth.clamp(GROWTH[0], GROWTH[1]);
        let was_cut_short = growth >= 1.0 && length < self.length;
        let planned = if was_cut_short { self.length } else { 0.0 };
        self.length = (length * growth).max(planned).min(self.frame_time);
        if error.ratio <= 1.0 || self.can_shorten(step.span) {
            return Ok(error.ratio <= 1.0);
        }
        self.pardons += 1;
        if error.ratio <= PARDONABLE && self.pardons <= MOST_PARDONS {
            return Ok(true);
        }
        let what = "grows toward infinity, and no step is small enough to follow it";
        let fault = self.fault.take().map(|(fault, _)| fault);
        let fault = fault.or_else(|| lock(&step.flow));
        Err(fault.unwrap_or_else(|| failure(&step.flow, what, "")))
    }

    /// Gives up a step in which the body in `row` drifted too far from its constraints.
    pub fn reject_for_drift(&mut self, step: &Step<'_>, row: usize, warnings: &mut Warnings) {
        self.length = AFTER_DRIFT * step.span.length;
        self.drifts += u32::from(step.span.length < DRIFTING.1 * self.frame_time);
        if self.drifts > DRIFTING.0 && step.span.length < DRIFTING.1 * self.frame_time {
            self.start_chattering(step, row, warnings);
        }
    }

    /// Gives up a step in which what the switches read is not resolved, unless it is very short.
    pub fn reject_unresolved(&mut self, span: Span<'_>) -> bool {
        span.length > SHORTEST_FOR_FITS * self.frame_time && self.shorten(span)
    }

    /// Gives up a step for a shorter one, if there is any.
    pub fn shorten(&mut self, span: Span<'_>) -> bool {
        let is_long = self.can_shorten(span);
        if is_long {
            self.length = AFTER_DRIFT * span.length;
        }
        is_long
    }

    /// Counts a switch or a jump that the step has reached, and that acts on the body in `row`.
    pub fn note_flip(&mut self, step: &Step<'_>, row: usize, warnings: &mut Warnings) {
        let (time, fixed) = (step.span.time, chatter::fixed_step(self.frame_time));
        self.flips.0 += 1;
        if self.flips.0 == FLIPS
            && time
                < std::mem::replace(&mut self.flips, (0, time)).1 + f64::from(FLIPS) * fixed / CRAWL
        {
            self.start_chattering(step, row, warnings);
        }
    }

    /// Switches that fire events are no chatter, however fast they come.
    pub fn forget_flips(&mut self, time: f64) {
        self.flips = (0, time);
    }

    /// Gives up a step that could not be ended, or the frame if no shorter step is possible.
    pub fn reject_for(&mut self, fault: Fault, span: Span<'_>) -> Result<(), Fault> {
        if !self.can_shorten(span) {
            return Err(fault);
        }
        self.length = AFTER_DRIFT * span.length;
        self.fault = Some((fault, span.time + span.length));
        Ok(())
    }

    /// Whether it is time to check, and the attempts since the last check got nowhere.
    fn is_crawling(&mut self, time: f64, fixed: f64) -> bool {
        let (attempt, since) = self.next_check;
        if self.attempts >= attempt {
            self.next_check = (self.attempts + PATIENCE[0], time);
        }
        self.attempts >= attempt && time < since + f64::from(PATIENCE[0]) * fixed / CRAWL
    }

    fn start_chattering(&mut self, step: &Step<'_>, row: usize, warnings: &mut Warnings) {
        (self.chatters, self.length) = (true, chatter::fixed_step(self.frame_time));
        warnings.once(Topic::Chatter, step.span.time, || {
            let (Flow { model, work, .. }, length) = (&step.flow, Rounded(self.length));
            let (label, cause) = (model.cause(row), blame::formula_on(model, work, row));
            format!(
                "{label} chatters, flipping back and forth without end{cause}. While \
                 it does, steps are fixed at {length} s, the tolerance is not kept, and readings of \
                 forces and accelerations are unreliable"
            )
        });
    }
}
