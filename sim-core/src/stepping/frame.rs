//! One frame: crowds by time-stepping, and every other body from event to event.
//!
//! When following the events halts, the frame starts again with the bodies at fault in a crowd.

use super::Run;
use super::crowd::{Crowd, TimeStepping, busiest};
use super::event_driven::EventDriven;
use super::islands::{self, Divider, Division};
use super::log::Log;
use super::progress::Progress;
use super::schedule::Schedule;
use super::trails::Trails;
use crate::base::{ErrorKind, Fault, Rounded, reset};
use crate::dynamics::{
    Fallback, Halt, Occasion, Published, Scope, Settler, Tolerance, Turnover, Workspace, locks,
    overlaps,
};
use crate::model::{Clusters, Model};
use crate::numerics::Budget;
use crate::quantity::{ALWAYS, Reads};
use crate::world::{Motion, World};

/// Fresh starts of one frame before every body that could be at fault joins the crowd.
const RETRIES: u32 = 4;
/// The `Budget` of a frame's events, and more for each body: a few thousand bounces of a few
/// bodies, or a hundred among hundreds.
const BUDGET: [f64; 2] = [4e5, 20.0];
/// Frames longer than this, in seconds, get more work in proportion, up to a limit.
const USUAL_FRAME: f64 = 0.02;
const MOST_BUDGETS: f64 = 50.0;
/// With no more colliding bodies than this in a frame, collisions are not what used up its budget.
const FEW_COLLIDERS: usize = 10;
/// Assembly that moves a body by more than this share of the scene earns a warning.
const LARGE_GAP: f64 = 0.1;

/// Why a frame failed, and at what time.
type Failed = (Fault, f64);

/// The physical state on a completed frame.
#[derive(Clone, Debug, Default)]
pub(crate) struct Physics {
    pub progress: Progress,
    /// Written only once a frame has succeeded.
    pub published: Published,
    pub log: Log,
}

/// All the scratch memory of a run. `load` makes it ready to go on from any state.
pub(crate) struct Stepper {
    pub work: Workspace,
    settler: Settler,
    schedule: Schedule,
    schemes: Schemes,
    /// The progress at the start of the frame, to return to if it fails.
    checkpoint: Progress,
    pub(super) trails: Trails,
    divider: Option<Box<Divider>>,
    /// Whether divided frames have left all of `work` but its world behind.
    is_behind: bool,
}

struct Schemes {
    event_driven: EventDriven,
    time_stepping: TimeStepping,
    crowd: Crowd,
    /// The bodies that have halted this frame, and start it again in the crowd.
    suspects: Vec<usize>,
    /// Why the first of them did.
    cause: Option<Fallback>,
    /// Whether forces or events read what completing a frame changes.
    forces_read_last_frame: bool,
}

impl Stepper {
    /// With the state before frame 0.
    pub fn new(model: &Model, world: World, log: Log) -> (Self, Physics) {
        // Derivatives and properties that read the state also see the last frame.
        let has_those =
            !(model.driven.is_empty() && model.varying.is_empty() && model.joints.is_empty());
        let schemes = Schemes {
            event_driven: EventDriven::new(model),
            time_stepping: TimeStepping::default(),
            crowd: Crowd::default(),
            suspects: Vec::new(),
            cause: None,
            forces_read_last_frame: model.forces_read(Reads::LAST_FRAME)
                || has_those && model.forces_read(Reads::STATE)
                || model.is_coupled
                || model.watches_forces
                || !model.triggers.is_empty(),
        };
        let (progress, work) = (Progress::new(model, &world), Workspace::new(model, world));
        let physics = Physics {
            progress,
            published: Published::new(&work.kinematics),
            log,
        };
        let stepper = Self {
            work,
            settler: Settler::default(),
            schedule: Schedule::default(),
            schemes,
            checkpoint: Progress::default(),
            trails: Trails::default(),
            divider: None,
            is_behind: false,
        };
        (stepper, physics)
    }

    fn run<'a>(
        &'a mut self,
        model: &'a Model,
        progress: &'a mut Progress,
        log: &'a mut Log,
    ) -> (Run<'a>, &'a mut Schemes) {
        let run = Run {
            model,
            progress,
            log,
            work: &mut self.work,
            settler: &mut self.settler,
            schedule: &mut self.schedule,
            trails: &mut self.trails,
        };
        (run, &mut self.schemes)
    }

    /// Makes the world show `physics`, and works out again the evaluation that it ended with.
    pub fn load(&mut self, model: &Model, physics: &Physics) {
        self.divider = None;
        self.show(model, physics);
        let (mut progress, mut log) = (physics.progress.clone(), Log::default());
        if progress.reuses_evaluation {
            self.work.kinematics.now.look_ahead_from(progress.time);
            let (mut run, schemes) = self.run(model, &mut progress, &mut log);
            // It succeeded on the saved frame. If a closure has changed since, the next step says so.
            let _ = (schemes.event_driven).evaluate(&mut run, Occasion::Frame);
            self.show(model, physics);
        }
        self.work.forces.evaluations = 0;
    }

    /// Makes it ready for another excerpt of the same scene, whose world it has been given.
    pub(super) fn refit(&mut self, model: &Model, physics: &Physics) {
        self.work.refit(model);
        self.settler.switching = Default::default();
        self.settler.margins.clear();
        self.schemes.event_driven.refit(model);
        reset(&mut self.trails.0, model.rows().len());
        self.show(model, physics);
    }

    /// The steps of the last frame that were cut short at an event.
    pub(super) fn cuts(&self) -> u64 {
        self.schemes.event_driven.cuts
    }

    fn show(&mut self, model: &Model, physics: &Physics) {
        let (kinematics, progress) = (&mut self.work.kinematics, &physics.progress);
        kinematics.tolerance = Tolerance::new(model.settings.tolerance, progress.extent);
        kinematics.now.enter(progress.time, &progress.motion);
        (kinematics.now.world.bodies).set_waiting(&progress.active.waiting);
        kinematics.now.world.present = None;
        kinematics.now.rates.fill([0.0; 2]);
        physics.published.show(model, kinematics, progress.frame);
        (kinematics.now.is_sampling, kinematics.now.kernel_span) = (false, ALWAYS);
        self.schedule.forget();
        self.is_behind = false;
    }

    /// Assembles the mechanism, and completes frame 0.
    pub fn start(&mut self, model: &Model, physics: &mut Physics) -> Result<(), Fault> {
        let (progress, work) = (&mut physics.progress, &mut self.work);
        work.kinematics.now.look_ahead_from(0.0);
        work.kinematics.now.enter(0.0, &progress.motion);
        (self.settler.switching).choose(model, &mut work.kinematics, Occasion::Frame)?;
        work.kinematics.read_driven(model, &mut progress.motion);
        let (extent, given) = (work.kinematics.extent(), progress.motion.clone());
        progress.extent = extent.min(1.0);
        work.kinematics.tolerance = Tolerance::new(model.settings.tolerance, progress.extent);
        (self.settler.turnover).switch(model, work, &mut progress.unsettled(), Scope::All)?;
        (self.settler).fit_joints(model, work, &mut progress.unsettled())?;
        let moves =
            (model.rows()).map(|row| ((progress.motion.p(row) - given.p(row)).magnitude(), row));
        let furthest = moves.max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((distance, row)) = furthest.filter(|it| it.0 > LARGE_GAP * extent) {
            let (label, distance) = (model.label(row), Rounded(distance));
            let message =
                format!("{label} was moved {distance} m at the start, to fit its constraints");
            physics.log.warnings.add(0.0, message);
        }
        overlaps::allow(model, work, &mut progress.active);
        overlaps::warn(model, &progress.active, &mut physics.log.warnings);
        self.frame(model, physics, 0.0).map_err(|(fault, _)| fault)
    }

    /// Advances to a completed frame at `end`. If that fails, says when, and changes only the log.
    pub fn frame(&mut self, model: &Model, physics: &mut Physics, end: f64) -> Result<(), Failed> {
        let Published { shown, seen, .. } = &physics.published;
        if shown.inputs != seen.inputs {
            self.schedule.forget();
            physics.progress.reuses_evaluation = false;
            self.divider.iter_mut().for_each(|it| it.forget());
        }
        // The readings are empty if frame 0 has failed.
        let can_divide = end > physics.progress.time && !shown.readings.points.is_empty();
        match model.clusters.as_ref().filter(|_| can_divide) {
            Some(clusters) => self.whole_or_divided(model, clusters, physics, end),
            None => self.as_a_whole(model, physics, end, None).map(drop),
        }
    }

    /// Tries the frame as a whole while that takes few steps, and otherwise island by island.
    fn whole_or_divided(
        &mut self,
        model: &Model,
        clusters: &Clusters,
        physics: &mut Physics,
        end: f64,
    ) -> Result<(), Failed> {
        let first = || islands::first_allowance(model, clusters);
        let mut allowance = Some(physics.progress.allowance.unwrap_or_else(first));
        if allowance == Some(0) || !self.as_a_whole(model, physics, end, allowance)? {
            let new = || Box::new(Divider::new(model, clusters, &self.work, physics));
            let divider = self.divider.get_or_insert_with(new);
            (self.is_behind, self.work.notices) = (true, Default::default());
            if divider.frame((model, clusters), &mut self.work, physics, end) == Division::Done {
                return Ok(());
            }
            (allowance, physics.progress.reuses_evaluation) = (None, false);
            self.as_a_whole(model, physics, end, None)?;
        }
        let steps = self.schemes.event_driven.attempts;
        physics.progress.allowance = Some(islands::next_allowance(allowance, steps));
        Ok(())
    }

    /// Returns whether the frame was done within the `allowance` of steps. If not, only the log has
    /// changed.
    fn as_a_whole(
        &mut self,
        model: &Model,
        physics: &mut Physics,
        end: f64,
        allowance: Option<u32>,
    ) -> Result<bool, Failed> {
        if self.is_behind {
            self.show(model, physics);
        }
        self.divider.iter_mut().for_each(|it| it.forget());
        self.schemes.event_driven.allowance = allowance;
        let done = self.attempt(model, physics, end);
        physics.log.stats.force_evaluations += std::mem::take(&mut self.work.forces.evaluations);
        done
    }

    /// Tries the frame again and again, with more bodies in the crowd, until it is done.
    fn attempt(&mut self, model: &Model, physics: &mut Physics, end: f64) -> Result<bool, Failed> {
        // A frame that starts again has lost the evaluation.
        let is_evaluated = std::mem::take(&mut physics.progress.reuses_evaluation);
        self.checkpoint.clone_from(&physics.progress);
        let start = physics.progress.time;
        self.schemes.suspects.clear();
        self.schemes.cause = None;
        for retry in 0..=RETRIES {
            let (mut run, schemes) = self.run(model, &mut physics.progress, &mut physics.log);
            let Err(halt) = schemes.advance(&mut run, end, is_evaluated && retry == 0) else {
                // A frame that stops at once may still have had impacts.
                let stop = Some(run.progress.time).filter(|&it| it > start);
                schemes.complete(
                    &mut run,
                    &mut physics.published,
                    stop.unwrap_or(end) - start,
                );
                physics.progress.gaits.clear();
                return Ok(true);
            };
            let time = physics.progress.time;
            physics.progress.clone_from(&self.checkpoint);
            self.show(model, physics);
            // Too many events are the doing of those that collided, not of bystanders.
            let colliders = &self.schemes.event_driven.colliders;
            let is_spent = self.settler.ledger.budget.is_exceeded();
            let is_overworked = is_spent && colliders.len() > FEW_COLLIDERS;
            let scheme = &self.schemes.event_driven;
            let is_too_long = scheme.has_used_allowance() || is_spent && scheme.allowance.is_some();
            if let Halt::Crowded(_, cause) = halt {
                self.schemes.cause.get_or_insert(cause);
            }
            match halt {
                Halt::Fault(fault) => return Err((fault, time)),
                _ if is_too_long => return Ok(false),
                _ if retry + 1 == RETRIES => self.schemes.suspects.extend(model.rows()),
                _ if retry == 0 && is_overworked => {
                    let (mut run, schemes) =
                        self.run(model, &mut physics.progress, &mut physics.log);
                    let found = busiest(&mut run, end, &schemes.event_driven.colliders);
                    self.show(model, physics);
                    self.schemes.suspects = found.map_err(|fault| (fault, start))?;
                }
                Halt::Crowded(bodies, _) => self.schemes.suspects.extend(bodies),
            }
        }
        let problem = "no joint's `active_when` gives the same answer twice".to_owned();
        Err((Fault::new(ErrorKind::Mechanism, problem), start))
    }
}

impl Schemes {
    /// Takes every body to `end`, with the `suspects` in a crowd, and evaluates the forces there.
    fn advance(&mut self, run: &mut Run<'_>, end: f64, is_evaluated: bool) -> Result<(), Halt> {
        let (duration, ledger) = (end - run.progress.time, &mut run.settler.ledger);
        let budgets = (duration / USUAL_FRAME).clamp(1.0, MOST_BUDGETS);
        let limit = (budgets * (BUDGET[0] + BUDGET[1] * run.model.rows().len() as f64)) as u64;
        (ledger.budget, ledger.impacts) = (Budget { spent: 0, limit }, 0);
        ledger.impulses.clear();
        run.settler.turnover = Turnover::default();
        run.work.notices = Default::default();
        self.event_driven.colliders.clear();
        (self.event_driven.attempts, self.event_driven.cuts) = (0, 0);
        run.trails.restart();
        (run.trails).add_pose(&run.work.world().bodies, &run.progress.motion);

        run.work.crowd_reactions = None;
        self.crowd.gather(run, end, &self.suspects)?;
        if self.crowd.bodies.is_empty() {
            self.event_driven.advance(run, end, is_evaluated)?;
        } else {
            self.time_stepping.advance(run, &self.crowd, end)?;
            self.advance_beside_crowd(run, end)?;
        }
        if !run.model.triggers.is_empty() && !run.progress.stops {
            // Frame 0 shows the velocities that the user gave, and what holds then has not turned.
            let occasion = if duration > 0.0 {
                Occasion::Step
            } else {
                Occasion::Frame
            };
            self.event_driven.react(run, occasion)?;
        }
        run.progress.frame += u64::from(duration > 0.0);
        run.work.kinematics.now.world.frame = run.progress.frame;
        self.event_driven.evaluate(run, Occasion::Frame)
    }

    /// Advances the other bodies, which see the crowd's go in straight lines to where they end.
    fn advance_beside_crowd(&mut self, run: &mut Run<'_>, end: f64) -> Result<(), Halt> {
        let (model, duration) = (run.model, end - run.progress.time);
        let (motion, arrival) = (&mut run.progress.motion, &mut self.time_stepping.motion);
        let others_move = !model.driven.is_empty() || model.rows().any(|row| run.work.moves(row));
        let has_logic = !(model.variables.is_empty() && model.triggers.is_empty());
        if has_logic {
            run.work.crowd_reactions = Some(run.progress.crowd.forces.reactions.clone());
        }
        if duration > 0.0 && (others_move || has_logic || !model.gates.is_empty()) {
            let mut means = Vec::new();
            for &row in &self.crowd.bodies {
                let (start, mean) = (
                    motion.p(row),
                    (arrival.p(row) - motion.p(row)) * duration.recip(),
                );
                motion.set(row, start, mean);
                means.extend(has_logic.then_some(mean));
            }
            self.event_driven.advance(run, end, false)?;
            for (&row, mean) in self.crowd.bodies.iter().zip(means) {
                // An action's velocity stands, and a stop leaves the body on its way.
                let (p, v) = (run.progress.motion.p(row), run.progress.motion.v(row));
                let p = if run.progress.stops {
                    p
                } else {
                    arrival.p(row)
                };
                let v = if v == mean { arrival.v(row) } else { v };
                arrival.set(row, p, v);
            }
        } else {
            for row in model.rows() {
                let (p, v) = (motion.p(row), motion.v(row));
                motion.set(row, p + v * duration, v);
            }
            run.progress.time = end;
        }
        for &row in &self.crowd.bodies {
            run.progress.motion.set(row, arrival.p(row), arrival.v(row));
        }
        Ok(())
    }

    /// Publishes a frame that lasted `duration`.
    fn complete(&mut self, run: &mut Run<'_>, published: &mut Published, duration: f64) {
        let (model, progress, work) = (run.model, &mut *run.progress, &mut *run.work);
        let (log, ledger) = (&mut *run.log, &run.settler.ledger);
        let has_crowd = !self.crowd.bodies.is_empty();
        run.trails.add_pose(&work.world().bodies, &progress.motion);
        work.kinematics.now.is_sampling = false;
        work.kinematics.now.world.present = None;
        if has_crowd && model.reads_own_instant {
            let message = "forces on the bodies of a crowd still read the last frame, in spite of `without_lag`";
            log.warnings.add(progress.time, message.into());
        }
        if has_crowd && (self.cause.is_some() || self.crowd.bodies != progress.crowd.bodies) {
            let (cause, start) = (
                self.cause.unwrap_or(Fallback::Contagion),
                progress.time - duration,
            );
            cause.warn(
                model,
                &self.suspects,
                &self.crowd.bodies,
                start,
                &mut log.warnings,
            );
        }
        run.settler.turnover.warn(model, &mut log.warnings);
        work.notices.warn(&mut log.warnings);
        locks::warn_of_redundancy(model, work, &mut log.warnings);
        overlaps::shed(model, &work.world().bodies, &mut progress.active);
        log.stats.impacts += ledger.impacts;
        log.stats.crowd_frames += u64::from(has_crowd && duration > 0.0);
        let impacts = ledger.impulses.iter().map(|it| it.times(duration.recip()));
        let reactions = has_crowd.then_some(&progress.crowd.forces.reactions);
        published.publish(model, work, progress.active.all(), impacts, reactions);
        // A snapshot holds no guess at them.
        work.kinematics.now.rates.fill([0.0; 2]);
        self.crowd.release(run, !self.suspects.is_empty());
        let (progress, work) = (&mut *run.progress, &mut *run.work);
        // The guards were read with the old tolerance.
        let has_same_guards = progress.extent >= 1.0 || run.settler.margins.is_empty();
        if progress.extent < 1.0 {
            progress.extent = work.kinematics.extent().clamp(progress.extent, 1.0);
            work.kinematics.tolerance = Tolerance::new(model.settings.tolerance, progress.extent);
        }
        let has_same_branches = run.settler.switching.is_repeatable && !progress.chatters
            || model.analysis.switched.is_none();
        progress.reuses_evaluation = has_same_guards
            && has_same_branches
            && !(has_crowd || progress.active.is_stale || self.forces_read_last_frame);
    }
}
