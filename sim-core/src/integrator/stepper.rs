//! Chooses the steps of a frame.

use super::chatter::{self, Watch};
use super::events::Events;
use super::runge_kutta::{RungeKutta, Span, StepError};
use super::{Motion, Progress};
use crate::crowd::Crowd;
use crate::dynamics::Dynamics;
use crate::error::{ErrorKind, Fault, Rounded};
use crate::mechanism::{Halt, Impacts};
use crate::scene::Settings;
use crate::simulation::Log;
use crate::world::storage::FIRST_BODY;

/// The most attempts in one frame. This turns what would be a hang into an error.
const MOST_ATTEMPTS: u32 = 2_000_000;
/// The shortest step, in units of the rounding of the time.
const SHORTEST_IN_ULPS: f64 = 8.0;
/// At the shortest step, a jump in a force may leave this many allowed errors.
const PARDONABLE: f64 = 1e5;
/// How many such steps one frame may have. A singularity needs ever more of them.
const MOST_PARDONS: u32 = 16;

/// The attempts in one frame after which holds are taken to be the cause, and become a crowd.
const MOST_ATTEMPTS_WITH_FRICTION: u32 = 20_000;
/// A drive chatters if this many steps, each below this share of the frame, drift too far.
const MOST_CRAWLS: u32 = 1000;
const CRAWL: f64 = 1e-3;

/// Joints under huge forces are locked if this many steps are below this share of the frame.
const MOST_CREEPS: u32 = 3000;
const CREEP: f64 = 1e-7;

pub(crate) struct Stepper {
    pub progress: Progress,
    /// Whether the first stage's rates are those of `progress`.
    pub has_rates: bool,
    pub(super) events: Events,
    pub(super) crowd: Crowd,
    pub(super) method: RungeKutta,
    /// A step's result before it is projected.
    pub(super) drifted: Vec<Motion>,
    pub(super) frame_time: f64,
}

/// What a frame's steps have run into so far.
struct Trouble {
    attempts: u32,
    pardons: u32,
    /// Very short steps that were given up for their drift.
    crawls: u32,
    /// Attempts below `CREEP`.
    creeps: u32,
    /// The latest fault, and the end of the step that had it.
    fault: Option<(Fault, f64)>,
    watch: Watch,
}

impl Stepper {
    pub fn new(dynamics: &Dynamics, settings: &Settings) -> Self {
        let state: Vec<Motion> = dynamics.state().collect();
        Self {
            method: RungeKutta::new(state.len()),
            progress: Progress {
                state,
                step: settings.frame_time,
                modes: dynamics.mechanism.modes.clone(),
                ..Progress::default()
            },
            has_rates: false,
            events: Events::default(),
            crowd: Crowd::default(),
            drifted: Vec::new(),
            frame_time: settings.frame_time,
        }
    }

    /// Works out again the rates that the present frame ended with.
    pub fn refresh_rates(&mut self, dynamics: &mut Dynamics) -> bool {
        dynamics.now.look_ahead_from(self.progress.time);
        self.evaluate(dynamics, self.progress.time, Impacts::Resolve)
            .is_ok()
    }

    /// Evaluates the forces in the present state, in modes that fit it, as the first stage.
    pub(super) fn evaluate(
        &mut self,
        dynamics: &mut Dynamics,
        time: f64,
        impacts: Impacts,
    ) -> Result<(), Halt> {
        dynamics.evaluate_settled(time, &mut self.progress.state, impacts)?;
        dynamics.write_rates(&mut self.method.rates[0]);
        self.events
            .first_guards
            .clone_from(&dynamics.mechanism.guards);
        self.has_rates = true;
        Ok(())
    }

    /// Integrates to `end`.
    pub(super) fn advance(
        &mut self,
        dynamics: &mut Dynamics,
        end: f64,
        log: &mut Log,
    ) -> Result<(), Halt> {
        let fixed_step = chatter::fixed_step(self.frame_time);
        let chattered = std::mem::take(&mut self.progress.chatters);
        let mut trouble = Trouble {
            attempts: 0,
            pardons: 0,
            creeps: 0,
            crawls: if chattered {
                MOST_CRAWLS - MOST_CRAWLS / 20
            } else {
                0
            },
            fault: None,
            watch: Watch::new(self.progress.time, fixed_step, chattered),
        };
        while self.progress.time < end {
            let time = self.progress.time;
            dynamics.now.look_ahead_from(time);
            let inside = dynamics.now.inside_smooth_span(time);
            if !self.has_rates || inside != time {
                self.evaluate(dynamics, inside, Impacts::Resolve)?;
            }
            let target = self.next_time(end.min(dynamics.now.smooth_span[1]));
            let reached = self.try_step(dynamics, target, &mut trouble, log);
            // Sliding friction can make a force grow without bound (Painlevé).
            let slides = dynamics.mechanism.modes.slides();
            let is_stuck = match &reached {
                Err(fault) => fault.kind() != ErrorKind::Value,
                Ok(_) => trouble.attempts > MOST_ATTEMPTS_WITH_FRICTION,
            };
            if slides && is_stuck || dynamics.mechanism.work > dynamics.mechanism.budget {
                return Err(Halt::Crowded(dynamics.bodies_in_doubt()));
            }
            if let Some(time) = reached? {
                std::mem::swap(&mut self.progress.state, &mut self.method.result);
                self.progress.time = time;
                self.has_rates = false;
                dynamics.expect_latest_accelerations();
                log.stats.steps += 1;
            } else {
                log.stats.rejected_steps += 1;
            }
        }
        Ok(())
    }

    /// Tries a step toward `target`, and returns the time that it reaches if it is good.
    fn try_step(
        &mut self,
        dynamics: &mut Dynamics,
        target: f64,
        trouble: &mut Trouble,
        log: &mut Log,
    ) -> Result<Option<f64>, Fault> {
        let length = target - self.progress.time;
        // Resting contacts would be solved a dozen times over to the same end.
        let is_static =
            !dynamics.mechanism.modes.holds.is_empty() && !dynamics.now.changes_by_itself;
        if is_static && (self.method).step_at_rest(span(&self.progress, target), dynamics.allowance)
        {
            self.progress.step = self.frame_time;
            return Ok(Some(target));
        }
        (dynamics.mechanism.is_suspect, dynamics.mechanism.horizon) = (false, 0.25 * length);
        if self.progress.chatters {
            (self.method).classical_step(dynamics, span(&self.progress, target))?;
            self.progress.step = chatter::fixed_step(self.frame_time);
        } else if !self.attempt(dynamics, target, trouble, log)? {
            return Ok(None);
        }
        if !dynamics.has_events() {
            return Ok(Some(target));
        }
        let reached = self.end_at_first_event(dynamics, target);
        if !matches!(reached, Ok(Some(_))) {
            self.progress.step = 0.3 * length;
        }
        if matches!(reached, Ok(None)) && length < CRAWL * self.frame_time {
            trouble.crawls += 1;
            if trouble.crawls > MOST_CRAWLS {
                let body = self.furthest_drifted();
                self.start_chattering(dynamics, body, log);
            }
        }
        match reached {
            Err(fault) if length > 1.1 * self.shortest_step() => {
                trouble.fault = Some((fault, target));
                Ok(None)
            }
            _ => reached,
        }
    }

    /// Where the next step should end. It leaves no sliver before `stop`.
    fn next_time(&self, stop: f64) -> f64 {
        let Progress { time, step, .. } = self.progress;
        let step = step.max(self.shortest_step());
        match stop - time {
            left if left <= 1.02 * step => stop,
            left if left < 2.0 * step => time + 0.5 * left,
            _ => time + step,
        }
    }

    fn shortest_step(&self) -> f64 {
        // Near time 0 rounding sets no limit, but a search for one must end.
        SHORTEST_IN_ULPS * f64::EPSILON * self.progress.time.max(1e-6 * self.frame_time)
    }

    /// Tries a step to `target`, and chooses the next length. Returns whether the step is good.
    fn attempt(
        &mut self,
        dynamics: &mut Dynamics,
        target: f64,
        trouble: &mut Trouble,
        log: &mut Log,
    ) -> Result<bool, Fault> {
        let (allowance, span) = (dynamics.allowance, span(&self.progress, target));
        let (time, length) = (span.time, span.length);
        trouble.fault.take_if(|(_, end)| *end <= time);
        let error = (self.method.step(dynamics, span, allowance)).unwrap_or_else(|fault| {
            trouble.fault = Some((fault, target));
            let ratio = f64::INFINITY;
            StepError { ratio, body: 0 }
        });

        trouble.attempts += 1;
        if trouble.attempts > MOST_ATTEMPTS {
            return Err(self.too_fast(dynamics, error));
        }
        // On the brink of a lock, rounding keeps the steps just above the shortest for a long time.
        trouble.creeps += u32::from(length < CREEP * self.frame_time);
        if let Some(lock) = (trouble.creeps > MOST_CREEPS)
            .then(|| dynamics.lock_ahead())
            .flatten()
        {
            return Err(lock);
        }
        let is_short = self.progress.step < chatter::fixed_step(self.frame_time) / 2.0;
        if trouble.watch.is_crawling(time) && is_short && error.ratio.is_finite() {
            let method = &mut self.method;
            if (trouble.watch).finds_chatter(method, dynamics, span, error.body, allowance) {
                self.start_chattering(dynamics, error.body, log);
            }
            return Ok(false);
        }

        // The error grows as the eighth power of the step.
        let factor = (0.9 / error.ratio.sqrt().sqrt().sqrt()).clamp(0.2, 6.0);
        let was_cut_short = factor >= 1.0 && length < self.progress.step;
        let planned = if was_cut_short {
            self.progress.step
        } else {
            0.0
        };
        self.progress.step = (length * factor).max(planned).min(self.frame_time);
        if error.ratio <= 1.0 || length > 1.1 * self.shortest_step() {
            return Ok(error.ratio <= 1.0);
        }
        trouble.pardons += 1;
        if error.ratio <= PARDONABLE && trouble.pardons <= MOST_PARDONS {
            return Ok(true);
        }
        let fault = trouble.fault.take().map(|(fault, _)| fault);
        Err(fault
            .or_else(|| dynamics.lock_ahead())
            .unwrap_or_else(|| singular(dynamics, error)))
    }

    fn start_chattering(&mut self, dynamics: &Dynamics, body: usize, log: &mut Log) {
        self.progress.chatters = true;
        self.progress.step = chatter::fixed_step(self.frame_time);
        log.warnings.once("chatter", self.progress.time, || {
            let (row, step) = (FIRST_BODY + body, Rounded(self.progress.step));
            let (label, cause) = (&dynamics.model.members[row].label, dynamics.formula_on(row));
            format!(
                "the force on {label} chatters, flipping back and forth without end{cause}. \
                 While it does, steps are fixed at {step} s and the tolerance is not kept"
            )
        });
    }

    fn too_fast(&self, dynamics: &Dynamics, error: StepError) -> Fault {
        let ((label, cause), step) = (culprit(dynamics, error), Rounded(self.progress.step));
        let problem = format!(
            "the force on {label} needs steps of {step} s, over {MOST_ATTEMPTS} in one \
             frame{cause}. Make it less stiff, or shorten the frame time"
        );
        Fault::new(ErrorKind::Accuracy, problem)
    }
}

pub(super) fn span(progress: &Progress, target: f64) -> Span<'_> {
    Span {
        time: progress.time,
        length: target - progress.time,
        state: &progress.state,
    }
}

fn singular(dynamics: &Dynamics, error: StepError) -> Fault {
    let (label, cause) = culprit(dynamics, error);
    let problem = format!(
        "the force on {label} grows toward infinity, and no step is small enough to follow \
         it{cause}"
    );
    Fault::new(ErrorKind::Accuracy, problem)
}

/// The body with the worst error, and what acts on it most.
fn culprit(dynamics: &Dynamics, error: StepError) -> (&str, String) {
    let row = FIRST_BODY + error.body;
    (
        &dynamics.model.members[row].label,
        dynamics.strongest_on(row),
    )
}
