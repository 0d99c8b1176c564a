//! Time-stepping, for islands whose events are too many to follow one by one.
//!
//! This is Moreau and Jean's scheme, with speculative contacts. Each substep adds the applied forces
//! to the velocities, bounces the pairs that close fast, finds the impulses that keep every other
//! gap from closing past zero, and then moves the bodies. It is first order, and a frame's work is
//! bounded.

mod colours;
mod contact;
mod forecast;
mod joints;
mod membership;
mod pace;
mod relaxation;
mod rows;
mod stiffness;
mod substep;

use std::sync::Arc;

pub(crate) use self::contact::WarmStart;
use self::forecast::Forecast;
pub(crate) use self::membership::{Crowd, busiest};
use self::pace::LONGEST_SUBSTEP;
use self::substep::{Substep, apply_forces};
use super::Run;
use crate::base::{Fault, Vector, largest};
use crate::dynamics::{Constraints, Reactions};
use crate::world::{ContactReading, Motion};

/// A crowd is at rest once no speed exceeds this share of what the applied forces add in a substep.
const AT_REST: f64 = 1e-4;
/// A substep is cut at a switch in time, but into no part shorter than this share of it.
const SLIVER: f64 = 1e-4;

reusing_memory! {
    /// What a crowd carries from one frame to the next.
    #[derive(Debug, Default)]
    pub(crate) struct CrowdState {
        /// The rows of the bodies that are in it on the next frame, rising.
        pub bodies: Vec<usize>,
        /// Frames for which every body stays in it, and how many the next relapse will cost.
        pub patience: u32,
        pub backoff: u32,
        /// Whether it has an island with too many contacts to follow.
        pub is_large: bool,
        /// Shared, so that a checkpoint of a crowd at rest copies nothing.
        pub forces: Arc<CrowdForces>,
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct CrowdForces {
    /// The latest substep's, sorted, as a first guess for the next.
    pub warm_start: Vec<WarmStart>,
    /// Whether those have been lost, and are worth working out again.
    pub is_cold: bool,
    pub reactions: Reactions,
    /// The applied force on each of its bodies, if it is at rest under them.
    pub resting_under: Option<Vec<Vector>>,
}

#[derive(Default)]
pub(crate) struct TimeStepping {
    /// Every body's, as the crowd sees it. After `advance`, the crowd's is at the frame's end.
    pub motion: Vec<f64>,
    substep: Substep,
    /// The crowd has equations of its own, so that no pattern is worked out twice a frame.
    constraints: Constraints,
}

impl TimeStepping {
    /// Takes the crowd to `end`. It leaves the run's own time and motion as they are.
    pub fn advance(&mut self, run: &mut Run<'_>, crowd: &Crowd, end: f64) -> Result<(), Fault> {
        self.motion.clone_from(&run.progress.motion);
        std::mem::swap(&mut run.work.constraints, &mut self.constraints);
        crowd.take_in_hand(run.model, run.work, true);
        let now = &mut run.work.kinematics.now;
        now.branches.clone_from(&run.progress.active.branches);
        now.is_sampling = true;
        let advanced = self.take_substeps(run, crowd, end);
        run.work.kinematics.now.is_sampling = false;
        crowd.take_in_hand(run.model, run.work, false);
        std::mem::swap(&mut run.work.constraints, &mut self.constraints);
        advanced
    }

    fn take_substeps(&mut self, run: &mut Run<'_>, crowd: &Crowd, end: f64) -> Result<(), Fault> {
        let (start, last) = (run.progress.time, run.progress.crowd.forces.clone());
        let duration = end - start;
        if let Some(before) = &last.resting_under
            && crowd.is_undisturbed
            && crowd.bodies == run.progress.crowd.bodies
            && crowd
                .bodies
                .iter()
                .all(|&row| self.motion.v(row) == Vector::ZERO)
            && self.has_same_forces(run, crowd, before, duration)?
        {
            return Ok(());
        }
        let (mut warm_start, mut resting_under) = (last.warm_start.clone(), None);
        let mut reactions = Reactions {
            on_bodies: vec![Vector::ZERO; run.work.forces.total.len()],
            loads: vec![Vector::ZERO; run.work.forces.loads.len()],
            contacts: Vec::new(),
        };
        let (motion, substep) = (&mut self.motion, &mut self.substep);
        // Frame 0 shows the forces of a substep that is never taken.
        if duration == 0.0 || last.is_cold {
            apply_forces(run, start, motion)?;
            substep.solve(run, crowd, &mut warm_start, LONGEST_SUBSTEP, false)?;
        }
        if duration == 0.0 {
            substep.tally(run, &mut reactions, LONGEST_SUBSTEP);
        } else {
            let count = pace::substeps(run, crowd, motion, duration);
            let length = duration / f64::from(count);
            let mut longest = f64::INFINITY;
            for index in 0..count {
                let (mut time, mut left) = (start + length * f64::from(index), length);
                while left > 0.0 {
                    let contacts = || match time == start {
                        true => last.reactions.contacts.clone(),
                        false => substep.contact_forces().collect(),
                    };
                    let allowed =
                        stiffness::longest(run, crowd, &contacts, (time, motion), [left, length])?;
                    longest = allowed.min(stiffness::GROWTH * longest);
                    let most = left / (left / longest).ceil().max(1.0);
                    apply_forces(run, time, motion)?;
                    let part = until_switch(run, time, most, SLIVER * most)?;
                    if !run.model.variables.is_empty() {
                        Forecast::new(run, time, motion, part).advance(run, time, motion);
                        apply_forces(run, time, motion)?;
                    }
                    substep.solve(run, crowd, &mut warm_start, part, true)?;
                    substep.tally(run, &mut reactions, duration);
                    (time, left) = (time + part, left - part);
                    substep.move_to(run, motion, time)?;
                    run.trails.add_pose(&run.work.world().bodies, motion);
                    run.log.stats.steps += 1;
                }
            }
            resting_under = self.come_to_rest(run, crowd, end, length)?;
        }
        ContactReading::merge(&mut reactions.contacts);
        run.progress.crowd.forces = Arc::new(CrowdForces {
            warm_start,
            is_cold: false,
            reactions,
            resting_under,
        });
        Ok(())
    }

    /// Whether the applied forces stay what they were `before` all through the frame.
    fn has_same_forces(
        &mut self,
        run: &mut Run<'_>,
        crowd: &Crowd,
        before: &[Vector],
        duration: f64,
    ) -> Result<bool, Fault> {
        let count = match run.model.staged.is_empty() {
            true => 1,
            false => pace::fewest_substeps(duration),
        };
        for index in 0..count {
            let time = run.progress.time + duration * f64::from(index) / f64::from(count);
            apply_forces(run, time, &mut self.motion)?;
            let forces = crowd.bodies.iter().map(|&row| &run.work.forces.total[row]);
            let length = duration / f64::from(count);
            if !forces.eq(before) || until_switch(run, time, length, SLIVER * length)? < length {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Stops a crowd that has all but stopped, and returns the forces on it then.
    fn come_to_rest(
        &mut self,
        run: &mut Run<'_>,
        crowd: &Crowd,
        time: f64,
        length: f64,
    ) -> Result<Option<Vec<Vector>>, Fault> {
        let (rows, work) = (crowd.bodies.iter().copied(), &*run.work);
        let pull = largest(rows.clone().map(|row| work.acceleration[row].magnitude()));
        let moving = rows.clone().filter(|&row| work.moves(row));
        let is_still =
            |row| pace::speed(work.world(), row, self.motion.v(row)) <= AT_REST * pull * length;
        if !(crowd.is_undisturbed && self.substep.has_converged() && moving.clone().all(is_still)) {
            return Ok(None);
        }
        for row in moving {
            let p = self.motion.p(row);
            self.motion.set(row, p, Vector::ZERO);
        }
        apply_forces(run, time, &mut self.motion)?;
        Ok(Some(rows.map(|row| run.work.forces.total[row]).collect()))
    }
}

/// How much of the `length` after `time` the formulas keep the branches that were chosen then.
fn until_switch(run: &mut Run<'_>, time: f64, length: f64, sliver: f64) -> Result<f64, Fault> {
    let (now, timed) = (&mut run.work.kinematics.now, &run.settler.switching.timed);
    let found = run
        .schedule
        .first(run.model, now, timed, [time, time + length])?;
    now.set_time(time);
    let part = (found.unwrap_or(f64::INFINITY).min(now.smooth_span[1]) - time).max(sliver);
    Ok(if part < length - sliver { part } else { length })
}
