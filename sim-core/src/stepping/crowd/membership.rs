//! Which bodies are in the crowd.

use std::sync::Arc;

use crate::base::{Fault, Vector, reset};
use crate::dynamics::{MOST_CONTACTS, Occasion, Origin, Scope, Workspace};
use crate::model::{Islands, Model};
use crate::stepping::Run;
use crate::world::Motion;

/// The most frames that a crowd waits before its events are tried again.
const LONGEST_WAIT: u32 = 64;
/// An island with this many times fewer collisions than the busiest one is a bystander.
const BYSTANDER: usize = 10;
/// The room that a moving body gets beyond its path, as a share of its size.
const ELBOW_ROOM: f64 = 0.02;

/// The present frame's crowd.
#[derive(Default)]
pub(crate) struct Crowd {
    /// Rows, rising.
    pub bodies: Vec<usize>,
    /// Whether only applied forces could stir it, were it at rest.
    pub is_undisturbed: bool,
    /// By row.
    is_member: Vec<bool>,
}

impl Crowd {
    /// Makes a crowd of the last frame's, the `suspects`, and all that they may touch until `end`.
    /// The other bodies are left in hand, and the crowd's unilaterals leave the active set.
    pub fn gather(&mut self, run: &mut Run<'_>, end: f64, suspects: &[usize]) -> Result<(), Fault> {
        let (model, before) = (run.model, &run.progress.crowd.bodies);
        self.bodies.clear();
        if before.is_empty() && suspects.is_empty() {
            return Ok(());
        }
        let is_everyone = before.len() == model.members.iter().filter(|m| m.is_free).count();
        let is_still = |row| run.progress.motion.v(row) == Vector::ZERO;
        if is_everyone
            && model.driven.is_empty()
            && model.gates.is_empty()
            && model.rows().all(is_still)
        {
            self.bodies.clone_from(before);
            run.work.near.pairs.clear();
        } else {
            pose(run)?;
            let state = &mut run.progress.unsettled();
            state.active.is_stale |=
                (run.settler.turnover).switch(model, run.work, state, Scope::All)?;
            let mut islands = islands_ahead(run, end)?;
            let before = run.progress.crowd.bodies.iter();
            let counts = islands.count(before.chain(suspects).copied());
            self.bodies = model.rows().filter(|&row| counts[row] > 0).collect();
        }
        reset(&mut self.is_member, model.members.len());
        for &row in &self.bodies {
            self.is_member[row] = true;
        }
        self.take_in_hand(model, run.work, false);
        self.is_undisturbed =
            !run.settler.turnover.has_happened && self.is_undisturbed(model, run.work);

        let unilaterals = &mut run.progress.active.unilaterals;
        let count = unilaterals.len();
        unilaterals.retain(|unilateral| match unilateral.origin {
            Origin::Joint(index, _) => !self.has_any_of(&model.constraints[index].bodies),
            Origin::Contact(pieces) => !self.has_any_of(&model.pieces.bodies(pieces)),
        });
        run.progress.active.is_stale |= unilaterals.len() < count;
        Ok(())
    }

    /// Lets forces move only its `members`, or only the other bodies.
    pub fn take_in_hand(&self, model: &Model, work: &mut Workspace, members: bool) {
        (work.kinematics).take_in_hand(model, |row| self.is_member[row], members);
    }

    fn has_any_of(&self, rows: &[usize]) -> bool {
        rows.iter().any(|&row| self.is_member[row])
    }

    fn is_undisturbed(&self, model: &Model, work: &Workspace) -> bool {
        let stirs = |&row: &usize| {
            let is_driven = || model.driven.iter().any(|driven| driven.row == row);
            !self.is_member[row] && (work.world().bodies.v(row) != Vector::ZERO || is_driven())
        };
        let is_stirred = |rows: &[usize]| self.has_any_of(rows) && rows.iter().any(stirs);
        let mut joints = model.joints.iter().map(|&index| &model.constraints[index]);
        model.varying.is_empty()
            && !(work.near.pairs.iter()).any(|&pieces| is_stirred(&model.pieces.bodies(pieces)))
            && !joints
                .any(|it| is_stirred(&it.bodies) || it.has_formulas && self.has_any_of(&it.bodies))
    }

    /// Chooses who stays in the crowd after a frame. It `has_relapsed` if following events failed.
    pub fn release(&self, run: &mut Run<'_>, has_relapsed: bool) {
        let (model, work, progress) = (run.model, &mut *run.work, &mut *run.progress);
        let state = &mut progress.crowd;
        if self.bodies.is_empty() {
            state.backoff /= 2;
            return;
        }
        if run.settler.turnover.has_happened && state.forces.resting_under.is_some() {
            Arc::make_mut(&mut state.forces).resting_under = None;
        }
        // Each failure in a row doubles the wait, so that failures take a shrinking share of the work.
        if has_relapsed && state.patience == 0 {
            state.patience = state.backoff;
            state.backoff = (2 * state.backoff).clamp(1, LONGEST_WAIT);
        } else {
            state.patience = state.patience.saturating_sub(1);
        }
        let is_at_rest = state.forces.resting_under.is_some();
        if state.patience > 0 || is_at_rest && state.bodies == self.bodies && state.is_large {
            state.bodies.clone_from(&self.bodies);
        } else {
            let contacts = state.forces.reactions.contacts.iter().map(|it| it.pair);
            state.bodies =
                Islands::of_constraints(model).with_more_contacts_than(MOST_CONTACTS / 2, contacts);
            state.is_large = !state.bodies.is_empty();
            // Stragglers stay with a crowd at rest, or their leaving would wake it.
            if is_at_rest && state.is_large {
                state.bodies.clone_from(&self.bodies);
            }
        }
        progress.active.is_stale |= state.bodies != self.bodies;
        work.kinematics.take_in_hand(model, |_| false, false);
    }
}

/// The rows of the islands that have the most of the colliding `bodies`.
pub(crate) fn busiest(run: &mut Run<'_>, end: f64, bodies: &[usize]) -> Result<Vec<usize>, Fault> {
    pose(run)?;
    let counts = islands_ahead(run, end)?.count(bodies.iter().copied());
    let most = counts.iter().copied().max().unwrap_or(0);
    let is_busy = |&row: &usize| counts[row] * BYSTANDER > most;
    Ok(run.model.rows().filter(is_busy).collect())
}

/// Poses the bodies at the start of the frame.
fn pose(run: &mut Run<'_>) -> Result<(), Fault> {
    let (model, kinematics, progress) = (run.model, &mut run.work.kinematics, &*run.progress);
    kinematics.now.look_ahead_from(progress.time);
    kinematics.now.enter(progress.time, &progress.motion);
    kinematics
        .now
        .branches
        .clone_from(&progress.active.branches);
    (run.settler.switching).choose(model, kinematics, Occasion::Step)
}

/// The islands of posed bodies that are tied together, or may touch before `end`.
fn islands_ahead(run: &mut Run<'_>, end: f64) -> Result<Islands, Fault> {
    let (model, work, progress) = (run.model, &mut *run.work, &*run.progress);
    let time = end - progress.time;
    work.apply_forces(model)?;
    work.near.search(model, &progress.active, |piece| {
        let frame = work.kinematics.now.world.bodies.frame(piece.body);
        let fall = work.acceleration[piece.body].magnitude() * time;
        // A body may be knocked aside, so it gets more room than its own path needs.
        let room = f64::from(fall > 0.0 || frame.v.length() > 0.0) * ELBOW_ROOM * piece.size;
        let stray = (0.5 * frame.v.length() + fall) * time + room;
        frame.moving(frame.v * time, stray, frame.spin.abs() * time)
    });
    let mut islands = Islands::of_constraints(model);
    (work.near.pairs.iter()).for_each(|&pieces| islands.join(model.pieces.bodies(pieces)));
    Ok(islands)
}
