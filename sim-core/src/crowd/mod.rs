//! Time-stepping, for islands whose events are too many to follow one by one.
//!
//! Each substep adds the applied forces to the velocities, bounces the pairs that close fast,
//! finds the impulses that keep every other gap from closing past zero, and then moves the bodies.
//! It is first order, and a frame's work is bounded.

mod contact;
mod membership;
mod pace;
mod relaxation;
mod substep;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::contact::{Contact, Remembered};
use self::relaxation::Relaxation;
use crate::dynamics::Dynamics;
use crate::error::Fault;
use crate::integrator::Motion;
use crate::simulation::Log;
use crate::solver::Solver;
use crate::vector::Vector;
use crate::world::readings::ContactReading;
use crate::world::storage::FIRST_BODY;

/// A crowd is at rest once no speed exceeds this share of what the applied forces add in a substep.
const AT_REST: f64 = 1e-4;

/// What a crowd carries from one frame to the next.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Memory {
    /// The rows of the bodies that are in it on the next frame, rising.
    bodies: Vec<usize>,
    /// Frames for which every body stays in it, and how many the next relapse will cost.
    patience: u32,
    backoff: u32,
    /// Whether it has an island with too many contacts to follow.
    is_large: bool,
    /// Shared, so that a checkpoint of a crowd at rest copies nothing.
    forces: Arc<Forces>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Forces {
    /// The latest substep's, sorted, as a first guess for the next.
    contacts: Vec<Remembered>,
    reactions: Reactions,
    /// The applied force on each of its bodies, if it is at rest under them.
    resting_under: Option<Vec<Vector>>,
}

/// The forces of a crowd's contacts and joints, averaged over a frame.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Reactions {
    /// By body row.
    pub on_bodies: Vec<Vector>,
    /// Like `Dynamics::loads`.
    pub loads: Vec<Vector>,
    pub contacts: Vec<ContactReading>,
}

impl Memory {
    pub fn reactions(&self) -> &Reactions {
        &self.forces.reactions
    }

    /// Whether every row that it names is a free body's.
    pub fn fits(&self, dynamics: &Dynamics) -> bool {
        let is_free = |&row: &usize| dynamics.model.members.get(row).is_some_and(|m| m.is_free);
        self.bodies.iter().all(is_free)
    }
}

/// The present frame's crowd, and room to work on it.
#[derive(Default)]
pub(crate) struct Crowd {
    /// Rows, rising.
    bodies: Vec<usize>,
    /// Whether nothing outside it moves within its reach.
    is_undisturbed: bool,
    /// Every body's, as the crowd sees them.
    state: Vec<Motion>,
    /// By body row.
    velocity: Vec<Vector>,
    contacts: Vec<Contact>,
    relaxation: Relaxation,
    /// Its joints have a solver of their own, so that neither's pattern is worked out twice a frame.
    solver: Solver,
}

impl Crowd {
    /// Takes the gathered bodies from `state` through the frame, and leaves `state` as it is.
    pub fn advance(
        &mut self,
        dynamics: &mut Dynamics,
        memory: &mut Memory,
        state: &[Motion],
        frame: [f64; 2],
        log: &mut Log,
    ) -> Result<(), Fault> {
        state.clone_into(&mut self.state);
        let holds = std::mem::take(&mut dynamics.mechanism.modes.holds);
        std::mem::swap(&mut dynamics.mechanism.solver, &mut self.solver);
        dynamics.take_in_hand(true);
        let advanced = self.take_substeps(dynamics, memory, frame, log);
        dynamics.take_in_hand(false);
        std::mem::swap(&mut dynamics.mechanism.solver, &mut self.solver);
        dynamics.mechanism.modes.holds = holds;
        advanced
    }

    /// Each body's index in the state, and its motion at the end of the frame.
    pub fn arrivals(&self) -> impl Iterator<Item = (usize, Motion)> {
        (self.bodies.iter()).map(|row| (row - FIRST_BODY, self.state[row - FIRST_BODY]))
    }

    fn take_substeps(
        &mut self,
        dynamics: &mut Dynamics,
        memory: &mut Memory,
        [start, end]: [f64; 2],
        log: &mut Log,
    ) -> Result<(), Fault> {
        if self.stays_at_rest(dynamics, memory, [start, end])? {
            return Ok(());
        }
        let mut forces = Forces {
            contacts: memory.forces.contacts.clone(),
            reactions: Reactions {
                on_bodies: vec![Vector::ZERO; dynamics.mobility.len()],
                loads: vec![Vector::ZERO; dynamics.loads.len()],
                contacts: Vec::new(),
            },
            resting_under: None,
        };
        if end > start {
            let count = self.substeps_for(dynamics, start, end - start)?;
            let length = (end - start) / f64::from(count);
            for index in 0..count {
                let time = start + length * f64::from(index);
                self.solve(dynamics, &mut forces, time, length, true)?;
                self.tally(dynamics, &mut forces.reactions, end - start);
                self.move_bodies(dynamics, time + length, length, &mut log.warnings)?;
            }
            log.stats.steps += u64::from(count);
            forces.resting_under = self.come_to_rest(dynamics, end, length)?;
        } else {
            // Frame 0 shows the forces of a substep that is never taken.
            self.solve(dynamics, &mut forces, start, pace::LONGEST_SUBSTEP, false)?;
            self.tally(dynamics, &mut forces.reactions, pace::LONGEST_SUBSTEP);
        }
        ContactReading::merge(&mut forces.reactions.contacts);
        memory.forces = Arc::new(forces);
        Ok(())
    }

    /// Whether the crowd was at rest, and the forces that held it there do not change.
    fn stays_at_rest(
        &mut self,
        dynamics: &mut Dynamics,
        memory: &Memory,
        [start, end]: [f64; 2],
    ) -> Result<bool, Fault> {
        let is_same = self.is_undisturbed && self.bodies == memory.bodies;
        let Some(before) = memory.forces.resting_under.as_ref().filter(|_| is_same) else {
            return Ok(false);
        };
        let count = if dynamics.model.formulas.is_empty() {
            1
        } else {
            pace::fewest_substeps(end - start)
        };
        for index in 0..count {
            self.apply_forces(
                dynamics,
                start + (end - start) * f64::from(index) / f64::from(count),
            )?;
            if !self.applied_forces(dynamics).eq(before.iter().copied()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Stops a crowd that has all but stopped, and returns the forces on it then.
    fn come_to_rest(
        &mut self,
        dynamics: &mut Dynamics,
        time: f64,
        length: f64,
    ) -> Result<Option<Vec<Vector>>, Fault> {
        let pull = self.bodies.iter().fold(0.0, |most, &row| {
            dynamics.acceleration[row].magnitude().max(most)
        });
        let is_still = |&row: &usize| {
            pace::speed(dynamics, row, self.velocity[row]) <= AT_REST * pull * length
        };
        if !(self.is_undisturbed
            && self.relaxation.has_converged
            && self.bodies.iter().all(is_still))
        {
            return Ok(None);
        }
        for &row in &self.bodies {
            let body = &mut self.state[row - FIRST_BODY];
            *body = Motion::new(body.p(), Vector::ZERO);
        }
        self.apply_forces(dynamics, time)?;
        Ok(Some(self.applied_forces(dynamics).collect()))
    }

    fn applied_forces(&self, dynamics: &Dynamics) -> impl Iterator<Item = Vector> {
        self.bodies.iter().map(|&row| dynamics.force[row])
    }

    fn apply_forces(&mut self, dynamics: &mut Dynamics, time: f64) -> Result<(), Fault> {
        dynamics.now.look_ahead_from(time);
        dynamics.pose(dynamics.now.inside_smooth_span(time), &self.state)?;
        dynamics.read_driven(&mut self.state);
        dynamics.apply_forces()
    }
}
