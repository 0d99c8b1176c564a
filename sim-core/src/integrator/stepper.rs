//! Chooses the steps of a frame.

use serde::{Deserialize, Serialize};

use super::Motion;
use super::chatter::{self, Watch};
use super::runge_kutta::{Allowance, RungeKutta, Span, StepError};
use crate::dynamics::Dynamics;
use crate::error::{Error, ErrorKind, Fault, Rounded};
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

/// Where the integration stands: all that carries over from one frame to the next.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Progress {
    pub time: f64,
    /// By body row, from `FIRST_BODY`.
    pub state: Vec<Motion>,
    /// The length to try next.
    step: f64,
    /// The scene's greatest extent so far, up to 1 m.
    length: f64,
    chatters: bool,
}

impl Progress {
    /// Like `clone_from`, in the memory already held.
    pub fn copy_from(&mut self, other: &Self) {
        let mut state = std::mem::take(&mut self.state);
        state.clone_from(&other.state);
        *self = Self { state, ..*other };
    }
}

pub(crate) struct Stepper {
    pub progress: Progress,
    /// Whether the first stage's rates are those of `progress`.
    pub has_rates: bool,
    method: RungeKutta,
    tolerance: f64,
    frame_time: f64,
}

/// What a frame's steps have run into so far.
struct Trouble {
    attempts: u32,
    pardons: u32,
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
                ..Progress::default()
            },
            has_rates: false,
            tolerance: settings.tolerance,
            frame_time: settings.frame_time,
        }
    }

    /// Evaluates the forces at exactly the present time, as a completed frame shows them.
    pub fn evaluate_frame(&mut self, dynamics: &mut Dynamics) -> Result<(), Fault> {
        let Progress { time, state, .. } = &mut self.progress;
        dynamics.rates(*time, state, &mut self.method.rates[0])?;
        dynamics.read_driven(state);
        self.has_rates = true;
        if self.progress.length < 1.0 {
            self.progress.length = dynamics.extent().clamp(self.progress.length, 1.0);
        }
        Ok(())
    }

    /// Integrates to `end`.
    pub fn advance(
        &mut self,
        dynamics: &mut Dynamics,
        end: f64,
        log: &mut Log,
    ) -> Result<(), Error> {
        let fixed_step = chatter::fixed_step(self.frame_time);
        let chattered = std::mem::take(&mut self.progress.chatters);
        let mut trouble = Trouble {
            attempts: 0,
            pardons: 0,
            fault: None,
            watch: Watch::new(self.progress.time, fixed_step, chattered),
        };
        while self.progress.time < end {
            let time = self.progress.time;
            self.prepare(dynamics).map_err(|fault| fault.at(time))?;
            let stop = end.min(dynamics.now.smooth_span[1]);
            let target = self.next_time(stop);
            let is_taken = if self.progress.chatters {
                let span = span(&self.progress, target);
                let step = self.method.classical_step(dynamics, span);
                step.map(|()| true)
            } else {
                self.attempt(dynamics, target, &mut trouble, log)
            };
            if is_taken.map_err(|fault| fault.at(time))? {
                std::mem::swap(&mut self.progress.state, &mut self.method.result);
                self.progress.time = target;
                self.has_rates = false;
                log.stats.steps += 1;
            } else {
                log.stats.rejected_steps += 1;
            }
        }
        Ok(())
    }

    /// Makes the first stage's rates current.
    fn prepare(&mut self, dynamics: &mut Dynamics) -> Result<(), Fault> {
        let Progress { time, state, .. } = &mut self.progress;
        dynamics.now.look_ahead_from(*time);
        let inside = dynamics.now.inside_smooth_span(*time);
        if !self.has_rates || inside != *time {
            dynamics.rates(inside, state, &mut self.method.rates[0])?;
            dynamics.read_driven(state);
            self.has_rates = true;
        }
        Ok(())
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

    fn allowance(&self) -> Allowance {
        let length = self.progress.length;
        Allowance {
            tolerance: self.tolerance,
            length: if length > 0.0 { length } else { 1.0 },
        }
    }

    /// Tries a step to `target`, and chooses the next length. Returns whether the step is good.
    fn attempt(
        &mut self,
        dynamics: &mut Dynamics,
        target: f64,
        trouble: &mut Trouble,
        log: &mut Log,
    ) -> Result<bool, Fault> {
        let (allowance, span) = (self.allowance(), span(&self.progress, target));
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
        if trouble.watch.is_crawling(time) && error.ratio.is_finite() {
            let method = &mut self.method;
            if (trouble.watch).finds_chatter(method, dynamics, span, error.body, allowance) {
                self.start_chattering(dynamics, error, log);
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
        Err(fault.unwrap_or_else(|| singular(dynamics, error)))
    }

    fn start_chattering(&mut self, dynamics: &Dynamics, error: StepError, log: &mut Log) {
        self.progress.chatters = true;
        self.progress.step = chatter::fixed_step(self.frame_time);
        log.warnings.once("chatter", self.progress.time, || {
            let ((label, cause), step) = (culprit(dynamics, error), Rounded(self.progress.step));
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

fn span(progress: &Progress, target: f64) -> Span<'_> {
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
