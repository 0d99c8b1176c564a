//! Which bodies are in the crowd.

use super::{Crowd, Memory};
use crate::collision::Frame;
use crate::dynamics::Dynamics;
use crate::error::Fault;
use crate::integrator::Motion;
use crate::islands::Islands;
use crate::mechanism::{MOST_CONTACTS, Source};
use crate::vector::Vector;

/// The most frames that a crowd waits before its events are tried again.
const LONGEST_WAIT: u32 = 64;
/// An island with less than this share of the busiest one's collisions is a bystander.
const BYSTANDER: usize = 10;

impl Crowd {
    /// Makes a crowd of the last frame's, the `suspects`, and all that they may touch in the
    /// frame. Returns whether there is one.
    pub fn gather(
        &mut self,
        dynamics: &mut Dynamics,
        memory: &Memory,
        state: &[Motion],
        frame: [f64; 2],
        suspects: &[usize],
    ) -> Result<bool, Fault> {
        self.bodies.clear();
        if memory.bodies.is_empty() && suspects.is_empty() {
            return Ok(false);
        }
        let members = &dynamics.model.members;
        let is_everyone = memory.bodies.len() == members.iter().filter(|m| m.is_free).count();
        let is_all_still =
            dynamics.model.driven.is_empty() && state.iter().all(|m| m.v() == Vector::ZERO);
        if is_everyone && is_all_still {
            self.bodies.clone_from(&memory.bodies);
            dynamics.collider.near.clear();
        } else {
            let mut islands = islands_ahead(dynamics, state, frame)?;
            let counts = islands.count(memory.bodies.iter().chain(suspects).copied());
            self.bodies
                .extend((0..counts.len()).filter(|&row| counts[row] > 0));
        }
        dynamics.set_crowd(&self.bodies);
        self.is_undisturbed = is_undisturbed(dynamics);

        let modes = &mut dynamics.mechanism.modes;
        let count = modes.holds.len();
        modes.holds.retain(|hold| match hold.source {
            Source::Joint(index) => !dynamics.model.constraints[index]
                .has_end_among(&dynamics.now.world, &dynamics.in_crowd),
            Source::Contact(pieces) => !dynamics
                .collider
                .bodies(pieces)
                .iter()
                .any(|&b| dynamics.in_crowd[b]),
        });
        modes.must_settle |= modes.holds.len() < count;
        Ok(!self.bodies.is_empty())
    }

    /// The bodies of the islands that have the most of `colliders`.
    pub fn busiest(
        &self,
        dynamics: &mut Dynamics,
        state: &[Motion],
        frame: [f64; 2],
        colliders: &[usize],
    ) -> Result<Vec<usize>, Fault> {
        let counts = islands_ahead(dynamics, state, frame)?.count(colliders.iter().copied());
        let most = counts.iter().copied().max().unwrap_or(0);
        Ok((0..counts.len())
            .filter(|&row| counts[row] * BYSTANDER > most)
            .collect())
    }

    /// Chooses who stays in the crowd after a frame. `has_relapsed` if following events failed.
    pub fn release(&self, dynamics: &mut Dynamics, memory: &mut Memory, has_relapsed: bool) {
        if self.bodies.is_empty() {
            memory.backoff /= 2;
            return;
        }
        // Each failure in a row doubles the wait, so that failures take a shrinking share of the work.
        if has_relapsed && memory.patience == 0 {
            memory.patience = memory.backoff;
            memory.backoff = (2 * memory.backoff).clamp(1, LONGEST_WAIT);
        } else {
            memory.patience = memory.patience.saturating_sub(1);
        }
        let is_at_rest = memory.forces.resting_under.is_some();
        let stays_as_it_was = is_at_rest && memory.bodies == self.bodies && memory.is_large;
        if memory.patience > 0 || stays_as_it_was {
            memory.bodies.clone_from(&self.bodies);
        } else {
            let contacts = memory
                .reactions()
                .contacts
                .iter()
                .map(|contact| contact.pair);
            let large = Islands::of_constraints(dynamics)
                .with_more_contacts_than(MOST_CONTACTS / 2, contacts);
            memory.is_large = !large.is_empty();
            // Stragglers stay with a crowd at rest, or their leaving would wake it.
            memory.bodies = if is_at_rest && memory.is_large {
                self.bodies.clone()
            } else {
                large
            };
        }
        dynamics.mechanism.modes.must_settle |= memory.bodies != self.bodies;
        dynamics.set_crowd(&[]);
    }
}

/// The islands of bodies that are tied together, or may touch within the frame.
fn islands_ahead(
    dynamics: &mut Dynamics,
    state: &[Motion],
    [start, end]: [f64; 2],
) -> Result<Islands, Fault> {
    dynamics.now.look_ahead_from(start);
    dynamics.pose(dynamics.now.inside_smooth_span(start), state)?;
    dynamics.apply_forces()?;
    let (accelerations, time) = (std::mem::take(&mut dynamics.acceleration), end - start);
    dynamics.search_pieces(|world, piece| {
        let frame = Frame::of(world, piece.body);
        let fall = accelerations[piece.body].magnitude() * time;
        // A body may be knocked aside, so it gets more room than its own path needs.
        let is_moving = fall > 0.0 || frame.v.length() > 0.0;
        let stray = (0.5 * frame.v.length() + fall) * time
            + if is_moving { 0.02 * piece.size } else { 0.0 };
        piece.swept(&frame, frame.v * time, stray, frame.spin.abs() * time)
    });
    dynamics.acceleration = accelerations;
    let mut islands = Islands::of_constraints(dynamics);
    for &pieces in &dynamics.collider.near {
        islands.join(dynamics.collider.bodies(pieces));
    }
    Ok(islands)
}

/// Whether only applied forces could stir the crowd, were it at rest.
fn is_undisturbed(dynamics: &Dynamics) -> bool {
    let (model, world, in_crowd) = (&dynamics.model, &dynamics.now.world, &dynamics.in_crowd);
    let stirs = |row: usize| {
        !in_crowd[row]
            && (world.bodies.v(row) != Vector::ZERO || model.driven.iter().any(|d| d.row == row))
    };
    let mut near = dynamics
        .collider
        .near
        .iter()
        .map(|&pieces| dynamics.collider.bodies(pieces));
    let joints = dynamics
        .mechanism
        .joints
        .iter()
        .map(|&index| &model.constraints[index]);
    let mut joints = joints.filter(|joint| joint.has_end_among(world, in_crowd));
    model.varying.is_empty()
        && !near.any(|[a, b]| in_crowd[a] && stirs(b) || in_crowd[b] && stirs(a))
        && !joints.any(|joint| joint.has_formulas || joint.bodies(world).any(stirs))
}
