//! Advances the islands of a large scene apart, so that an event stops only the bodies near it.
//!
//! An island is what constraints, formulas and events couple, with all that it may touch during the
//! frame. Each batch of islands is copied out as a small scene, and goes through the frame as any
//! scene does. If a body has then been near one that its batch lacked, both start again together.
//! How a frame is divided follows from the state alone, so a resumed run divides it alike.

mod batch;
mod neighbours;
mod plan;
mod publisher;
mod renumbering;

use self::batch::{Batch, Bench, Whole};
use self::neighbours::Neighbours;
use self::plan::Plan;
use self::publisher::Publisher;
use super::frame::Physics;
use super::log::Stats;
use crate::dynamics::Workspace;
use crate::model::{Clusters, List, Model};
use crate::world::FIRST_BODY;

/// Rounds of joining islands before the scene is taken as a whole. The room that a body is given
/// doubles with each, so they suffice for an impact that travels through thousands.
const ROUNDS: i32 = 16;
/// What things cost, in steps of one body: a step beyond its bodies, and, for each body, an event
/// and being copied out and back.
const STEP: u64 = 8;
const EVENT: u64 = 2;
const COPYING: u64 = 2;
/// The steps that a scene of moving bodies may take as a whole before anything is known of it.
const FEW_STEPS: u32 = 4;

/// What came of dividing a frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Division {
    Done,
    /// Only the log has changed, and the scene must go through the frame as a whole.
    Refused,
}

/// The scratch memory for it.
pub(super) struct Divider {
    neighbours: Neighbours,
    plan: Plan,
    bench: Bench,
    publisher: Publisher,
}

/// The steps that the scene may take as a whole in its first frame. Scenery makes them dearer.
pub(super) fn first_allowance(model: &Model, clusters: &Clusters) -> u32 {
    let moving: usize = clusters.all.iter().map(|it| it.size).sum();
    let all = model.rows().len() + model.variables.len();
    (f64::from(FEW_STEPS) * moving as f64 / all as f64).round() as u32
}

/// The same after a frame that took these `steps` as a whole, within an `allowance` or, if it could
/// not be divided, without one.
pub(super) fn next_allowance(allowance: Option<u32>, steps: u64) -> u32 {
    let steps = u32::try_from(steps).unwrap_or(u32::MAX);
    match allowance {
        Some(allowance) => allowance.min(steps.saturating_add(1).saturating_mul(FEW_STEPS)),
        // Looking for islands costs a third of a step, which only a short frame would notice.
        None if 2 * u64::from(steps) <= FEW_STEPS.into() => FEW_STEPS,
        None => 0,
    }
}

impl Divider {
    pub fn new(model: &Model, clusters: &Clusters, work: &Workspace, physics: &Physics) -> Self {
        Self {
            neighbours: Neighbours::new(model, clusters, &physics.progress.motion),
            plan: Plan::default(),
            bench: Bench::new(model, work.world()),
            publisher: Publisher::new(model, clusters),
        }
    }

    /// For when the scene has been advanced as a whole, or an input has been set.
    pub fn forget(&mut self) {
        self.publisher.forget();
    }

    /// Advances to a completed frame at `end`. Of `work`, only the world is kept up to date.
    pub fn frame(
        &mut self,
        (model, clusters): (&Model, &Clusters),
        work: &mut Workspace,
        physics: &mut Physics,
        end: f64,
    ) -> Division {
        let machine = &mut self.bench.stepper.work.forces.machine;
        machine.arch = work.forces.machine.arch;
        let (world, mut spent) = (work.world(), Stats::default());
        let whole = Whole {
            model,
            clusters,
            world,
            physics,
        };
        let reached = self.advance(whole, end, &mut spent);
        let (stats, frame) = (&mut physics.log.stats, physics.progress.frame + 1);
        let size = model.members.len() + model.variables.len();
        stats.force_evaluations += spent.force_evaluations.div_ceil(size as u64);
        stats.steps += spent.steps;
        stats.rejected_steps += spent.rejected_steps;
        stats.implicit_steps += spent.implicit_steps;
        if !reached.is_some_and(|time| self.publisher.prepare(model, work, time, frame)) {
            return Division::Refused;
        }
        let results = || self.plan.batches.iter().map(|it| it.physics.log.stats);
        stats.impacts += results().map(|it| it.impacts).sum::<u64>();
        stats.crowd_frames += u64::from(results().any(|it| it.crowd_frames > 0));
        physics.progress.allowance = Some(allowance_after(&self.plan.batches, size));
        (self.publisher).publish((model, clusters), &self.plan, work, physics);
        Division::Done
    }

    /// Advances every batch to one time, which it returns: `end`, unless an event stops the run.
    fn advance(&mut self, whole: Whole<'_>, end: f64, spent: &mut Stats) -> Option<f64> {
        let (model, clusters, progress) = (whole.model, whole.clusters, &whole.physics.progress);
        (self.neighbours).guess(model, whole.physics, end - progress.time);
        self.plan.clear(clusters);
        for round in 0..ROUNDS {
            self.neighbours.search(model, whole.physics);
            if !(self.plan).revise((model, clusters), &self.neighbours.pairs, progress) {
                return None;
            }
            let (spare, mut has_strayed) = (2_f64.powi(round) - 1.0, false);
            let reached = loop {
                let batches = &mut self.plan.batches;
                let stopped = (batches.iter()).filter(|it| it.is_done && it.physics.progress.stops);
                let stop = stopped.fold(end, |time, it| time.min(it.physics.progress.time));
                (batches.iter_mut()).for_each(|it| it.is_done &= it.physics.progress.time == stop);
                if batches.iter().all(|it| it.is_done) {
                    break stop;
                }
                if stop == progress.time {
                    return None;
                }
                has_strayed |= self.advance_batches(whole, stop, spare, spent)?;
            };
            if !has_strayed {
                return Some(reached);
            }
        }
        None
    }

    /// Advances those that are not done. Returns whether a body has left its box.
    ///
    /// A fault may come of a collision that was left out, so it is for the whole scene to report.
    fn advance_batches(
        &mut self,
        whole: Whole<'_>,
        end: f64,
        spare: f64,
        spent: &mut Stats,
    ) -> Option<bool> {
        let (model, clusters, mut has_strayed) = (whole.model, whole.clusters, false);
        renumbering::deal(&mut self.plan, model, clusters, &whole.physics.progress);
        for batch in self.plan.batches.iter_mut().filter(|it| !it.is_done) {
            batch.advance(&mut self.bench, whole, end).ok()?;
            let stats = batch.physics.log.stats;
            spent.steps += stats.steps;
            spent.rejected_steps += stats.rejected_steps;
            spent.implicit_steps += stats.implicit_steps;
            spent.force_evaluations += stats.force_evaluations * size_of(batch);
            for (here, row) in batch.rows() {
                let trail = batch.trails[here - FIRST_BODY];
                has_strayed |= self.neighbours.cover(model, row, trail, spare);
            }
        }
        Some(has_strayed)
    }
}

fn size_of(batch: &Batch) -> u64 {
    (batch.selection[List::Bodies].len() + batch.selection[List::Variables].len()) as u64
}

/// The steps that a scene of this `size` may take as a whole after a divided frame: none, unless
/// that would have been cheaper. It would have had every event, and the shortest of the steps.
fn allowance_after(batches: &[Batch], size: usize) -> u32 {
    let (mut divided, mut smooth, mut cuts) = (0, 0, 0);
    for batch in batches {
        let stats = batch.physics.log.stats;
        let steps = stats.steps + stats.rejected_steps;
        divided += (steps + EVENT * batch.cuts + COPYING) * (STEP + size_of(batch));
        (smooth, cuts) = (
            smooth.max(steps.saturating_sub(batch.cuts)),
            cuts + batch.cuts,
        );
    }
    match (smooth + (1 + EVENT) * cuts) * (STEP + size as u64) < divided {
        true => u32::try_from(2 * (smooth + cuts + 1)).unwrap_or(u32::MAX),
        false => 0,
    }
}
