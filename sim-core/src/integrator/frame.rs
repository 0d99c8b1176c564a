//! One frame: crowds by time-stepping, and every other body from event to event.
//!
//! When following the events halts, the frame starts again with the bodies at fault in a crowd.

use super::{Motion, Progress, Stepper};
use crate::dynamics::Dynamics;
use crate::error::{Error, ErrorKind, Fault, Rounded};
use crate::mechanism::{Halt, Impacts};
use crate::simulation::Log;
use crate::world::storage::FIRST_BODY;

/// Fresh starts of one frame before every body that could be at fault joins the crowd.
const RETRIES: u32 = 4;
/// The work that a frame's events may take: a few thousand bounces of a few bodies, or a hundred
/// among hundreds.
const BUDGET: f64 = 4e5;
const BUDGET_PER_BODY: f64 = 20.0;
/// Frames longer than this, in seconds, get more work in proportion, up to a limit.
const USUAL_FRAME: f64 = 0.02;
const MOST_BUDGETS: f64 = 50.0;
/// Assembly that moves a body by more than this share of the scene earns a warning.
const LARGE_GAP: f64 = 0.1;

impl Stepper {
    /// Assembles the mechanism, and evaluates frame 0.
    pub fn start(&mut self, dynamics: &mut Dynamics, log: &mut Log) -> Result<(), Fault> {
        let state = &mut self.progress.state;
        dynamics.pose(0.0, state)?;
        dynamics.read_driven(state);
        let (extent, given) = (dynamics.extent(), state.clone());
        self.progress.length = extent.min(1.0);
        dynamics.allowance.set_length(self.progress.length);
        dynamics.fit_joints(0.0, state)?;
        let moves = state
            .iter()
            .zip(given)
            .map(|(now, given)| (now.p() - given.p()).magnitude());
        let furthest = moves.zip(FIRST_BODY..).max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((distance, row)) =
            furthest.filter(|&(distance, _)| distance > LARGE_GAP * extent)
        {
            let (label, distance) = (&dynamics.model.members[row].label, Rounded(distance));
            let message =
                format!("{label} was moved {distance} m at the start, to fit its constraints");
            log.warnings.add(0.0, message);
        }
        dynamics.allow_first_overlaps(&mut log.warnings);
        self.progress.modes.copy_from(&dynamics.mechanism.modes);
        let start = self.progress.clone();
        let evaluated = self.frame_or_fault(dynamics, &start, 0.0, log);
        evaluated.inspect_err(|_| self.rewind(dynamics, &start, 0))
    }

    /// Advances from `start`, the present progress, to a completed frame at `end`.
    pub fn frame(
        &mut self,
        dynamics: &mut Dynamics,
        start: &Progress,
        end: f64,
        log: &mut Log,
    ) -> Result<(), Error> {
        let done = self.frame_or_fault(dynamics, start, end, log);
        done.map_err(|fault| fault.at(self.progress.time))
    }

    /// Returns to a completed frame.
    pub fn rewind(&mut self, dynamics: &mut Dynamics, start: &Progress, frame: u64) {
        self.progress.copy_from(start);
        self.has_rates = false;
        dynamics.allowance.set_length(start.length);
        dynamics.mechanism.modes.copy_from(&start.modes);
        dynamics.restore(start.time, frame, &start.state);
    }

    fn frame_or_fault(
        &mut self,
        dynamics: &mut Dynamics,
        start: &Progress,
        end: f64,
        log: &mut Log,
    ) -> Result<(), Fault> {
        let (frame, mut suspects) = (dynamics.now.world.frame, Vec::new());
        for retry in 0..=RETRIES {
            let bodies = match self.try_frame(dynamics, &suspects, end, log) {
                Ok(()) => return Ok(()),
                Err(Halt::Fault(fault)) => return Err(fault),
                Err(Halt::Crowded(bodies)) => bodies,
            };
            // Too many events are the doing of those that collided, not of bystanders.
            let is_overworked = dynamics.mechanism.work > dynamics.mechanism.budget;
            let colliders = std::mem::take(&mut self.events.colliders);
            let blames_colliders = is_overworked && retry == 0 && colliders.len() > 10;
            self.rewind(dynamics, start, frame);
            if retry + 1 == RETRIES {
                suspects.extend(dynamics.now.world.bodies.rows());
            } else if blames_colliders {
                suspects =
                    self.crowd
                        .busiest(dynamics, &start.state, [start.time, end], &colliders)?;
            } else {
                suspects.extend(bodies);
            }
        }
        let problem = "no joint's `active_when` gives the same answer twice".to_owned();
        Err(Fault::new(ErrorKind::Mechanism, problem))
    }

    fn try_frame(
        &mut self,
        dynamics: &mut Dynamics,
        suspects: &[usize],
        end: f64,
        log: &mut Log,
    ) -> Result<(), Halt> {
        let (start, bodies) = (self.progress.time, self.progress.state.len() as f64);
        let budgets = ((end - start) / USUAL_FRAME).clamp(1.0, MOST_BUDGETS);
        let mechanism = &mut dynamics.mechanism;
        mechanism.budget = (budgets * (BUDGET + BUDGET_PER_BODY * bodies)) as u64;
        (mechanism.work, mechanism.impacts) = (0, 0);
        mechanism.impulses.clear();
        self.events.colliders.clear();

        let Progress {
            state,
            crowd: memory,
            ..
        } = &mut self.progress;
        let has_crowd = self
            .crowd
            .gather(dynamics, memory, state, [start, end], suspects)?;
        if has_crowd {
            self.crowd
                .advance(dynamics, memory, state, [start, end], log)?;
            self.has_rates = false;
            self.advance_beside_crowd(dynamics, end, log)?;
        } else {
            self.advance(dynamics, end, log)?;
        }

        dynamics.now.world.frame += u64::from(end > start);
        let impacts = if end > start {
            Impacts::Resolve
        } else {
            Impacts::Defer
        };
        self.evaluate(dynamics, end, impacts)?;
        dynamics.warn_of_redundancy(&mut log.warnings);
        dynamics.shed_overlaps();
        log.stats.impacts += dynamics.mechanism.impacts;
        log.stats.crowd_frames += u64::from(has_crowd && end > start);
        dynamics.publish(
            end - start,
            has_crowd.then(|| self.progress.crowd.reactions()),
        );
        self.crowd
            .release(dynamics, &mut self.progress.crowd, !suspects.is_empty());
        self.has_rates &= !has_crowd && !dynamics.mechanism.modes.must_settle;
        self.progress.modes.copy_from(&dynamics.mechanism.modes);
        if self.progress.length < 1.0 {
            self.progress.length = dynamics.extent().clamp(self.progress.length, 1.0);
            dynamics.allowance.set_length(self.progress.length);
            // The guards were read with the old length.
            self.has_rates &= self.events.first_guards.is_empty();
        }
        Ok(())
    }

    /// Advances the other bodies, which see the crowd's go in straight lines to where they end.
    fn advance_beside_crowd(
        &mut self,
        dynamics: &mut Dynamics,
        end: f64,
        log: &mut Log,
    ) -> Result<(), Halt> {
        let duration = end - self.progress.time;
        let is_anyone_else =
            !dynamics.model.driven.is_empty() || dynamics.mobility.iter().any(|m| m.linear > 0.0);
        if is_anyone_else && duration > 0.0 {
            for (body, arrival) in self.crowd.arrivals() {
                let start = self.progress.state[body].p();
                self.progress.state[body] =
                    Motion::new(start, (arrival.p() - start) * duration.recip());
            }
            self.advance(dynamics, end, log)?;
        } else {
            for body in &mut self.progress.state {
                *body = Motion::new(body.p() + body.v() * duration, body.v());
            }
            self.progress.time = end;
        }
        for (body, arrival) in self.crowd.arrivals() {
            self.progress.state[body] = arrival;
        }
        Ok(())
    }
}
