//! The event-driven scheme: smooth steps, each cut at its first event and put back on its
//! constraints, with the active set settled in between.

use super::Run;
use super::events::{Cause, Event, Events};
use super::grazes::Grazes;
use super::implicit;
use super::schedule::bracket_closures;
use super::step::{Flow, Lookout, Step};
use super::step_control::StepControl;
use super::triggers::{Cascade, next_period};
use crate::base::{ErrorKind, Fault, largest};
use crate::dynamics::{Fallback, Halt, Occasion, Projection, Tolerance, bodies_in_doubt};
use crate::model::Model;
use crate::numerics::{
    CLASSICAL, DOP853, DOPRI5, DenseOutput, EULER, Method, Radau, Scale, Span, Stages,
};
use crate::quantity::ALWAYS;
use crate::world::{COMPONENTS, FIRST_BODY, Motion, row_of_component};

/// The attempts in one frame after which friction is taken to be the cause.
const MOST_ATTEMPTS_WITH_FRICTION: u32 = 20_000;
/// A body is at rest if it moves by less than this share of the allowed error in a second.
const AT_REST: f64 = 1e-5;
/// Projection may move a body by this many allowed errors. More means a step has gone astray.
const DRIFT: f64 = 100.0;
/// A step below this share of the frame is not shortened for drift: a jump or a singular position
/// causes drift that no step cures.
const SHORTEST_FOR_DRIFT: f64 = 1e-5;
/// How far ahead a stage looks for a guard that is about to fail, as a share of the step: about the
/// widest gap between stages, in the usual method and in that of a flurry.
const HORIZONS: [f64; 2] = [0.25, 0.5];
/// How far inside a step, as a share of the time, a large field is evaluated at its ends: clear of
/// the rounding of a switch there.
const INSIDE: f64 = 16.0 * f64::EPSILON;
/// The share of a change of speed that is lost in locating a switch, or in solving for a slide.
const SWITCH_NOISE: f64 = 1e-13;

#[derive(Default)]
pub(super) struct EventDriven {
    /// The bodies of each collision since this was cleared.
    pub colliders: Vec<usize>,
    /// The steps that have been tried since these were set to 0, and those cut short at an event.
    pub attempts: u64,
    pub cuts: u64,
    /// It halts before an attempt past this many.
    pub allowance: Option<u32>,
    stages: Stages,
    dense: DenseOutput,
    radau: Radau,
    scales: Vec<Scale>,
    lookout: Lookout,
    events: Events,
    grazes: Grazes,
    cascade: Cascade,
    /// A step's result before it is projected.
    drifted: Vec<f64>,
    inside: Vec<f64>,
}

impl EventDriven {
    pub fn new(model: &Model) -> Self {
        Self {
            stages: Stages::new(model.components()),
            ..Self::default()
        }
    }

    pub fn refit(&mut self, model: &Model) {
        self.stages.resize(model.components());
        self.scales.clear();
    }

    pub fn has_used_allowance(&self) -> bool {
        self.allowance.is_some_and(|it| self.attempts > it.into())
    }

    /// Settles the present state, and keeps its rates as the first stage of the next step.
    pub fn evaluate(&mut self, run: &mut Run<'_>, occasion: Occasion) -> Result<(), Halt> {
        let state = &mut run.progress.unsettled();
        run.settler.settle(run.model, run.work, state, occasion)?;
        run.work.write_rates(run.model, &mut self.stages.rates[0]);
        let jolt = std::mem::take(&mut run.settler.switching.jolt);
        allow_for_noise(run, jolt * run.model.settings.frame_time);
        Ok(())
    }

    /// Evaluates the present state, and fires the events that are due in it until no more are.
    /// Returns whether any has fired.
    pub fn react(&mut self, run: &mut Run<'_>, occasion: Occasion) -> Result<bool, Halt> {
        if run.model.triggers.is_empty() {
            return self.evaluate(run, occasion).map(|()| false);
        }
        let fired = run.progress.fired.len();
        self.cascade.begin(run);
        loop {
            self.evaluate(run, occasion)?;
            if !self.cascade.fire(run)? {
                return Ok(run.progress.fired.len() > fired);
            }
        }
    }

    /// Integrates to `end`, or to an event that stops the run. The present state `is_evaluated` if
    /// `evaluate` last saw it.
    pub fn advance(&mut self, run: &mut Run<'_>, end: f64, is_evaluated: bool) -> Result<(), Halt> {
        let (mut has_rates, mut smooth_since) = (is_evaluated, f64::NEG_INFINITY);
        let mut control = StepControl::new(run.progress, run.model.settings.frame_time);
        // A snapshot holds no Jacobian, so none may outlive a frame.
        self.radau.forget();
        while run.progress.time < end {
            let (model, time, now) = (run.model, run.progress.time, &mut run.work.kinematics.now);
            let spent = run.settler.ledger.budget.spent;
            has_rates &= !now.look_ahead_from(time) && now.is_sampling == control.chatters;
            now.is_sampling = control.chatters;
            now.smooth_span[0] = now.smooth_span[0].max(smooth_since);
            let mut hop = None;
            if !model.followed_closures.is_empty() && !control.chatters {
                now.enter(time, &run.progress.motion);
                hop = bracket_closures(model, now, control.target(time, end) - time);
            }
            let (stop, margin) = (
                end.min(now.smooth_span[1]),
                INSIDE * time.max(1e-6 * model.settings.frame_time),
            );
            if model.analysis.timed.is_some() {
                now.kernel_span = [time + margin, f64::INFINITY];
            }
            if !has_rates && self.react(run, Occasion::Step)? {
                control.forget_flips(time);
                self.radau.forget();
                if run.progress.stops {
                    break;
                }
                // What an action sets off is as much the scene's own doing as the action.
                let budget = &mut run.settler.ledger.budget;
                budget.limit += budget.spent - spent;
                has_rates = true;
                continue;
            }
            self.fit_scales(run);
            let (radau, stages) = (&mut self.radau, &mut self.stages);
            if implicit::turns_stiff(run, &mut control, radau, &self.scales, stages) {
                has_rates = true;
                continue;
            }
            let pause = stop.min(next_period(model, &run.progress.latches));
            let (planned, now) = (control.target(time, pause), &mut run.work.kinematics.now);
            let scheduled =
                (run.schedule).first(model, now, &run.settler.switching.timed, [time, planned])?;
            let target = scheduled.unwrap_or(planned);
            if model.analysis.timed.is_some() {
                now.kernel_span[1] = target * (1.0 - INSIDE);
            }
            self.attempts += 1;
            if self.has_used_allowance() {
                return Err(Halt::Crowded(Vec::new(), Fallback::ManyEvents));
            }
            let reached = self.try_step(run, &mut control, target);
            // Sliding friction can make a force grow without bound (Painlevé).
            let is_stuck = match &reached {
                Err(fault) => fault.kind() != ErrorKind::Value,
                Ok(_) => control.attempts > MOST_ATTEMPTS_WITH_FRICTION,
            };
            if is_stuck && run.progress.active.slides() || run.settler.ledger.budget.is_exceeded() {
                let cause = [Fallback::ManyEvents, Fallback::Painleve][usize::from(is_stuck)];
                return Err(bodies_in_doubt(
                    run.model,
                    run.work,
                    &run.progress.active,
                    cause,
                ));
            }
            let reached = reached?;
            implicit::account(run, &mut self.radau, reached.map(|(time, _)| time));
            has_rates = reached.is_none();
            let Some((time, event)) = reached else {
                run.log.stats.rejected_steps += 1;
                continue;
            };
            if let Some(Cause::Switch(_)) = event.map(|it| it.cause) {
                let gains = model
                    .rows()
                    .map(|row| self.stages.rates[0].v(row).magnitude());
                allow_for_noise(run, largest(gains) * (target - run.progress.time));
            }
            self.accept(run, time, event);
            // An implicit step costs the same whatever its length.
            if !run.progress.stiffness.is_stiff() {
                control.flurry.note(time, run.progress.active.is_stale);
            }
            self.cuts += u64::from(time < planned);
            if event.is_some() || time < planned || time == stop {
                self.radau.forget();
            }
            if time == target && event.is_none() {
                // These have an end that is known, so the work of meeting them is no sign of a crowd.
                let is_scheduled = target < planned || hop.is_some();
                run.settler.ledger.budget.limit +=
                    u64::from(is_scheduled) * (run.settler.ledger.budget.spent - spent);
                smooth_since = hop
                    .filter(|_| time == stop && stop < end)
                    .map_or(smooth_since, |over| self.hop(run, over.min(end)));
            }
        }
        run.work.kinematics.now.kernel_span = ALWAYS;
        (run.progress.step, run.progress.chatters) = (control.length, control.chatters);
        Ok(())
    }

    fn fit_scales(&mut self, run: &Run<'_>) {
        let scales = run.work.kinematics.tolerance.scales();
        let (model, tolerance) = (run.model, run.work.kinematics.tolerance);
        if self.scales.first_chunk() != Some(&scales) {
            self.scales = scales.repeat(model.rows().len());
            self.scales
                .extend(model.variables.iter().map(|it| tolerance.for_variable(it)));
        }
    }

    /// Carries the bodies over a closure's jump, to `time`, at their velocities. Returns that time.
    fn hop(&mut self, run: &mut Run<'_>, time: f64) -> f64 {
        let (progress, now) = (&mut *run.progress, &mut run.work.kinematics.now);
        for row in run.model.rows().filter(|&row| !now.world.bodies.waits(row)) {
            let (p, v) = (progress.motion.p(row), progress.motion.v(row));
            progress.motion.set(row, p + v * (time - progress.time), v);
        }
        (progress.time, now.smooth_span) = (time, [time, f64::INFINITY]);
        time
    }

    /// Tries a step toward `target`. If it is good, returns when it ends, and the event there.
    fn try_step(
        &mut self,
        run: &mut Run<'_>,
        control: &mut StepControl,
        target: f64,
    ) -> Result<Option<(f64, Option<Event>)>, Fault> {
        let (model, progress, settler) = (run.model, &*run.progress, &mut *run.settler);
        let (active, margins) = (&progress.active, &settler.margins);
        let span = Span {
            time: progress.time,
            length: target - progress.time,
            state: &progress.motion,
            scales: &self.scales,
        };
        // Resting contacts would be solved a dozen times over to the same end.
        let is_held = !(active.unilaterals.is_empty() && active.branches.sliding.is_empty());
        let is_static = is_held && !model.changes_by_itself;
        let is_at_rest = is_static && is_at_rest(span, &self.stages.rates[0]);
        if is_at_rest {
            // What a slide leaves of the force that it cancels must not add up to a motion.
            let noise = SWITCH_NOISE * largest(active.branches.sliding.iter().map(|it| it.gain));
            let rates = self.stages.rates[0].iter_mut();
            rates.filter(|it| it.abs() < noise).for_each(|it| *it = 0.0);
        }
        let is_explicit = !(is_at_rest || control.chatters || progress.stiffness.is_stiff());
        let is_brief = is_explicit && control.flurry.is_brief(span.length, control.length);
        let method: &mut dyn Method = match (is_at_rest, control.chatters) {
            (true, _) => &mut { EULER },
            (_, true) => &mut { CLASSICAL },
            _ if progress.stiffness.is_stiff() => &mut self.radau,
            _ if is_brief => &mut { DOPRI5 },
            _ => &mut { DOP853 },
        };
        self.lookout.horizon =
            (!margins.is_empty()).then_some(HORIZONS[usize::from(is_brief)] * span.length);
        self.lookout.is_alarmed = false;
        let flow = Flow {
            model,
            active,
            work: run.work,
            guards: &mut settler.guards,
            lookout: &mut self.lookout,
        };
        let (stages, dense, warnings) = (&mut self.stages, &mut self.dense, &mut run.log.warnings);
        let step = &mut Step {
            flow,
            method,
            span,
            stages,
            dense,
            is_interpolated: false,
            inside: &mut self.inside,
        };
        if is_at_rest {
            control.length = model.settings.frame_time;
            return step.take().map(|_| Some((target, None)));
        }
        let is_good = match is_brief {
            true => control.attempt_briefly(step),
            false => control.attempt(step, warnings)?,
        };
        if !is_good || self.grazes.reject(step, control)? {
            return Ok(None);
        }
        let watches = &settler.switching.moving;
        if !model.has_constraints() && watches.is_empty() && model.triggers.is_empty() {
            return Ok(Some((target, None)));
        }
        let can_follow = self.events.can_follow(step, watches);
        if matches!(can_follow, Ok(false)) && control.reject_unresolved(span) {
            return Ok(None);
        }
        let found =
            can_follow.and_then(|_| self.events.first(step, margins, watches, &progress.latches));
        let ended = found.and_then(|event| {
            let time = cut(step, event).map_or(target, |time| time.min(target));
            self.drifted.clone_from(&step.stages.result);
            project(step, &mut settler.projection, time).map(|()| (time, event))
        });
        let can_be_cured =
            !control.chatters && span.length > SHORTEST_FOR_DRIFT * model.settings.frame_time;
        match ended {
            Err(fault) => control.reject_for(fault, span)?,
            Ok(_) if can_be_cured && has_drifted(step, &self.drifted) => {
                let change = |row: usize| self.drifted.v(row) - step.stages.result.v(row);
                let size = |&row: &usize| change(row).magnitude() + change(row).r.abs();
                let furthest = model.rows().max_by(|a, b| size(a).total_cmp(&size(b)));
                control.reject_for_drift(step, furthest.unwrap_or(FIRST_BODY), warnings);
            }
            Ok(ended) => {
                if let Some(Cause::Switch(row)) = ended.1.map(|event| event.cause) {
                    control.note_flip(step, row, warnings);
                }
                return Ok(Some(ended));
            }
        }
        Ok(None)
    }

    /// Makes the step's result the state, and reacts to the event that ended it.
    fn accept(&mut self, run: &mut Run<'_>, time: f64, event: Option<Event>) {
        let (model, progress, work) = (run.model, &mut *run.progress, &mut *run.work);
        let span = Span {
            time: progress.time,
            length: time - progress.time,
            state: &progress.motion,
            scales: &self.scales,
        };
        (run.trails).add_step(&work.world().bodies, span, &self.stages);
        std::mem::swap(&mut progress.motion, &mut self.stages.result);
        progress.time = time;
        // Settling sees by itself whether a switch has upset the active set.
        progress.active.is_stale =
            event.is_some_and(|it| matches!(it.cause, Cause::Collision(_) | Cause::Guard));
        if let Some(Cause::Collision(pieces)) = event.map(|event| event.cause) {
            self.colliders.extend(model.pieces.bodies(pieces));
        }
        work.constraints.store_travel(&mut progress.active);
        work.constraints.store_headings(&mut progress.active);
        // The derivatives of formulas that read other bodies go by the latest accelerations.
        if !model.driven.is_empty() || !model.joints.is_empty() {
            (work.kinematics.now.expected_acceleration).clone_from(&work.acceleration);
        }
        run.log.stats.steps += 1;
    }
}

/// Keeps the tolerance above the rounding of a change of speed that a switch cuts or cancels. It
/// would otherwise shrink without limit with a scene that is held still at the origin.
fn allow_for_noise(run: &mut Run<'_>, change: f64) {
    let relative = run.model.settings.tolerance;
    let least = (SWITCH_NOISE * change / relative).min(1.0);
    if least > run.progress.extent {
        run.progress.extent = least;
        run.work.kinematics.tolerance = Tolerance::new(relative, least);
    }
}

/// Whether nothing moves but for rounding.
fn is_at_rest(span: Span<'_>, rates: &[f64]) -> bool {
    (0..rates.len()).filter(|i| i % COMPONENTS < 3).all(|i| {
        let speed = rates[i].abs() + rates[i + 3].abs() * span.length;
        speed * span.length.max(1.0) <= AT_REST * span.scales[i].allowed(0.0)
    })
}

/// Makes the motion at an event inside the step its result, and returns the time then.
fn cut(step: &mut Step<'_>, event: Option<Event>) -> Option<f64> {
    let share = event.filter(|event| event.share < 1.0)?.share;
    debug_assert!(step.is_interpolated, "an inner event needs dense output");
    step.dense.write(share, &mut step.stages.result);
    Some(step.time_at(share))
}

/// Puts the step's result back on its constraints, and its driven bodies on their paths.
fn project(step: &mut Step<'_>, projection: &mut Projection, time: f64) -> Result<(), Fault> {
    let (model, active, work) = (step.flow.model, step.flow.active, &mut *step.flow.work);
    let result = &mut step.stages.result;
    if !active.all().is_empty(model) {
        projection.project(model, work, active.all(), time, result)?;
    } else if !model.driven.is_empty() {
        work.kinematics.pose(model, time, result)?;
    }
    work.kinematics.read_driven(model, result);
    Ok(())
}

/// Whether projection has moved a free body further than a good step leaves it astray.
fn has_drifted(step: &Step<'_>, before: &[f64]) -> bool {
    let (work, after) = (&*step.flow.work, &step.stages.result);
    // Removing a velocity across the constraints costs energy only as its square.
    let for_speeds = DRIFT.max(0.3 / work.kinematics.tolerance.relative.sqrt());
    (0..after.len()).any(|i| {
        let allowed = [DRIFT, for_speeds][i / 3 % 2] * step.span.scales[i].allowed(after[i]);
        (after[i] - before[i]).abs() > allowed && work.moves(row_of_component(i))
    })
}
