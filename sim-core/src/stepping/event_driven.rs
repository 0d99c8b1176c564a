//! The event-driven scheme: smooth steps, each cut at its first event and put back on its
//! constraints, with the active set settled in between.

use super::Run;
use super::events::{Cause, Event, Events};
use super::implicit;
use super::step::{Flow, Lookout, Step};
use super::step_control::StepControl;
use crate::base::{ErrorKind, Fault};
use crate::dynamics::{Halt, Impacts, Projection, bodies_in_doubt};
use crate::model::Model;
use crate::numerics::{CLASSICAL, DOP853, DenseOutput, EULER, Method, Radau, Scale, Span, Stages};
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
/// widest gap between stages.
const HORIZON: f64 = 0.25;

#[derive(Default)]
pub(super) struct EventDriven {
    /// The bodies of each collision since this was cleared.
    pub colliders: Vec<usize>,
    stages: Stages,
    dense: DenseOutput,
    radau: Radau,
    scales: Vec<Scale>,
    lookout: Lookout,
    events: Events,
    /// A step's result before it is projected.
    drifted: Vec<f64>,
}

impl EventDriven {
    pub fn new(model: &Model) -> Self {
        Self {
            stages: Stages::new(model.rows().len() * COMPONENTS),
            ..Self::default()
        }
    }

    /// Settles the present state, and keeps its rates as the first stage of the next step.
    pub fn evaluate(&mut self, run: &mut Run<'_>, time: f64, impacts: Impacts) -> Result<(), Halt> {
        let state = &mut run.progress.unsettled_at(time);
        run.settler.settle(run.model, run.work, state, impacts)?;
        run.work.write_rates(run.model, &mut self.stages.rates[0]);
        Ok(())
    }

    /// Integrates to `end`. The present state `is_evaluated` if `evaluate` last saw it.
    pub fn advance(&mut self, run: &mut Run<'_>, end: f64, is_evaluated: bool) -> Result<(), Halt> {
        let mut has_rates = is_evaluated;
        let scales = run.work.kinematics.tolerance.scales();
        if self.scales.first_chunk() != Some(&scales) {
            self.scales = scales.repeat(run.model.rows().len());
        }
        let mut control = StepControl::new(run.progress, run.model.settings.frame_time);
        // A snapshot holds no Jacobian, so none may outlive a frame.
        self.radau.forget();
        while run.progress.time < end {
            let (time, now) = (run.progress.time, &mut run.work.kinematics.now);
            now.look_ahead_from(time);
            let (inside, stop) = (now.inside_smooth_span(time), end.min(now.smooth_span[1]));
            if run.progress.active.is_stale || inside != time {
                self.radau.forget();
            }
            if !has_rates || inside != time {
                self.evaluate(run, inside, Impacts::Resolve)?;
            }
            let (radau, stages) = (&mut self.radau, &mut self.stages);
            implicit::look_for_stiffness(run, &mut control, radau, &self.scales, stages);
            let target = control.target(time, stop);
            let reached = self.try_step(run, &mut control, target);
            // Sliding friction can make a force grow without bound (Painlevé).
            let is_stuck = match &reached {
                Err(fault) => fault.kind() != ErrorKind::Value,
                Ok(_) => control.attempts > MOST_ATTEMPTS_WITH_FRICTION,
            };
            if is_stuck && run.progress.active.slides() || run.settler.ledger.budget.is_exceeded() {
                return Err(bodies_in_doubt(run.model, run.work, &run.progress.active));
            }
            let reached = reached?;
            implicit::account(run, &mut self.radau, reached.map(|(time, _)| time));
            has_rates = reached.is_none();
            let Some((time, event)) = reached else {
                run.log.stats.rejected_steps += 1;
                continue;
            };
            self.accept(run, time, event);
        }
        (run.progress.step, run.progress.chatters) = (control.length, control.chatters);
        Ok(())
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
        let is_static =
            !active.unilaterals.is_empty() && !run.work.kinematics.now.changes_by_itself;
        let is_at_rest = is_static && is_at_rest(span, &self.stages.rates[0]);
        let method: &mut dyn Method = match (is_at_rest, control.chatters) {
            (true, _) => &mut { EULER },
            (_, true) => &mut { CLASSICAL },
            _ if progress.stiffness.is_stiff() => &mut self.radau,
            _ => &mut { DOP853 },
        };
        self.lookout.horizon = (!margins.is_empty()).then_some(HORIZON * span.length);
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
        };
        if is_at_rest {
            control.length = model.settings.frame_time;
            return step.take().map(|_| Some((target, None)));
        }
        if !control.attempt(step, warnings)? {
            return Ok(None);
        }
        if !model.has_constraints() {
            return Ok(Some((target, None)));
        }
        let ended = self.events.first(step, margins).and_then(|event| {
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
            Ok(ended) => return Ok(Some(ended)),
        }
        Ok(None)
    }

    /// Makes the step's result the state, and reacts to the event that ended it.
    fn accept(&mut self, run: &mut Run<'_>, time: f64, event: Option<Event>) {
        let (model, progress, work) = (run.model, &mut *run.progress, &mut *run.work);
        std::mem::swap(&mut progress.motion, &mut self.stages.result);
        progress.time = time;
        progress.active.is_stale = event.is_some();
        if let Some(Cause::Collision(pieces)) = event.map(|event| event.cause) {
            self.colliders.extend(model.pieces.bodies(pieces));
        }
        work.constraints.store_travel(&mut progress.active);
        // The derivatives of formulas that read other bodies go by the latest accelerations.
        if !model.driven.is_empty() || !model.joints.is_empty() {
            (work.kinematics.now.expected_acceleration).clone_from(&work.acceleration);
        }
        run.log.stats.steps += 1;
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
    let time = work.kinematics.now.inside_smooth_span(time);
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
