//! One substep of a crowd.

use super::contact::{Contact, Remembered, SLACK};
use super::relaxation::{Effort, Unknowns};
use super::{Crowd, Forces, Reactions, pace};
use crate::collision::Frame;
use crate::dynamics::Dynamics;
use crate::error::{ErrorKind, Fault};
use crate::integrator::Motion;
use crate::solver::{Choice, Row};
use crate::vector::Vector;
use crate::warning::Warnings;
use crate::world::storage::FIRST_BODY;

const SUBSTEP: Effort = Effort {
    most_sweeps: 40,
    tolerance: 1e-6,
    both_ways: false,
};
/// Frame 0 has no earlier forces to start from. Any error in them sets a tall pile swaying.
const FIRST: Effort = Effort {
    most_sweeps: 1000,
    tolerance: 1e-8,
    both_ways: true,
};
/// Passes of bounces, and of easing bodies out of each other.
const BOUNCE_PASSES: u32 = 8;
const EASING_PASSES: u32 = 8;
/// A pair bounces only if it closes this many times faster than applied forces add in a substep.
const SLOWEST_BOUNCE: f64 = 4.0;
/// Below this share of that speed, a slip is the solver's error and friction is still static.
const SLOWEST_SLIP: f64 = 0.02;
/// As shares of a body's size: the gap within which any pair is a contact, the most that a pair
/// is eased apart in a substep, and the overlap that earns a warning.
const ALWAYS_NEAR: f64 = 0.05;
const MOST_EASING: f64 = 0.1;
const CRUSHED: f64 = 0.3;

impl Crowd {
    /// Finds the velocities with which the bodies go through a substep.
    pub(super) fn solve(
        &mut self,
        dynamics: &mut Dynamics,
        forces: &mut Forces,
        time: f64,
        length: f64,
        is_taken: bool,
    ) -> Result<(), Fault> {
        self.apply_forces(dynamics, time)?;
        dynamics.switch_joints()?;
        dynamics.factor_without_friction()?;
        let bodies = &dynamics.now.world.bodies;
        self.velocity.clear();
        self.velocity.extend(
            (0..bodies.rows().end).map(|row| match dynamics.in_crowd[row] {
                true => bodies.v(row),
                false => bodies.v(row) + dynamics.acceleration[row] * (0.5 * length),
            }),
        );
        self.find_contacts(dynamics, length);
        if is_taken {
            self.bounce(dynamics, length);
        }
        let (mut pull, mut fastest) = (0.0_f64, 0.0_f64);
        for &row in &self.bodies {
            self.velocity[row] += dynamics.acceleration[row] * length;
            pull = pull.max(dynamics.acceleration[row].magnitude());
            fastest = fastest.max(self.velocity[row].magnitude());
        }
        self.recall(&forces.contacts, length);
        let mut unknowns = Unknowns {
            contacts: &mut self.contacts,
            mechanism: &mut dynamics.mechanism,
            velocity: &mut self.velocity,
            length,
        };
        let effort = if is_taken { SUBSTEP } else { FIRST };
        (self.relaxation).solve(&mut unknowns, (pull * length).max(fastest), effort);
        let loaded = self
            .contacts
            .iter()
            .filter(|contact| contact.impulses != [0.0; 3]);
        forces.contacts.clear();
        forces.contacts.extend(loaded.map(|contact| Remembered {
            pieces: contact.pieces,
            forces: contact.impulses.map(|impulse| impulse / length),
        }));
        Ok(())
    }

    fn find_contacts(&mut self, dynamics: &mut Dynamics, length: f64) {
        let world = &dynamics.now.world;
        let frames: Vec<Frame> = (0..self.velocity.len())
            .map(|row| Frame::of(world, row))
            .collect();
        let paths: Vec<f64> = (self.velocity.iter().zip(&dynamics.acceleration))
            .map(|(v, a)| (v.magnitude() + a.magnitude() * length) * length)
            .collect();
        // Any body may be knocked to the fastest one's speed, and must not then pass a wall.
        let longest = 2.0
            * self
                .bodies
                .iter()
                .fold(0.0, |most, &row| paths[row].max(most));
        let is_free: Vec<bool> = dynamics.model.members.iter().map(|m| m.is_free).collect();
        let allowance = |body: usize, size: f64| {
            if is_free[body] {
                ALWAYS_NEAR * size
            } else {
                longest
            }
        };
        dynamics.search_pieces(|_, piece| {
            let (frame, body) = (&frames[piece.body], piece.body);
            let stray = paths[body] + allowance(body, piece.size);
            piece.swept(frame, Default::default(), stray, frame.spin.abs() * length)
        });

        let (world, in_crowd) = (&dynamics.now.world, &dynamics.in_crowd);
        self.contacts.clear();
        for &pieces in &dynamics.collider.near {
            let bodies = dynamics.collider.bodies(pieces);
            // If the crowd meets a free body outside it, the frame starts again with that body in.
            if bodies.iter().any(|&body| is_free[body] && !in_crowd[body]) {
                continue;
            }
            let pair = dynamics.collider.pair(pieces, |body| frames[body]);
            let reach = pair.pieces.iter().map(|piece| {
                let turn = frames[piece.body].spin.abs() * length * piece.reach;
                paths[piece.body] + turn + allowance(piece.body, pair.size())
            });
            let skin = dynamics.mechanism.modes.skin(pieces);
            let Some(mut contact) =
                Contact::between(pieces, &pair, &dynamics.mobility, reach.sum(), skin)
            else {
                continue;
            };
            let slip = contact.slip(&contact.velocities(&self.velocity));
            let is_sliding = slip.abs() > SLOWEST_SLIP * kick(dynamics, bodies, length);
            contact.friction = world.bodies.friction_between(bodies)[usize::from(is_sliding)];
            contact.floors = contact.gaps.map(|gap| -gap.max(0.0) / length);
            self.contacts.push(contact);
        }
    }

    /// Bounces, pair by pair, the points that would close within the substep. Each bounce comes
    /// up to a substep early, and none can add energy.
    fn bounce(&mut self, dynamics: &mut Dynamics, length: f64) {
        for _ in 0..BOUNCE_PASSES {
            let impacts = dynamics.mechanism.impacts;
            for contact in &mut self.contacts {
                let mut velocities = contact.velocities(&self.velocity);
                let speeds = [0, 1].map(|point| contact.speed(point, &velocities));
                if speeds[0] >= contact.floors[0] && speeds[1] >= contact.floors[1] {
                    continue;
                }
                let slowest = SLOWEST_BOUNCE * kick(dynamics, contact.bodies, length);
                let strikes =
                    [0, 1].map(|point| speeds[point] < contact.floors[point].min(-slowest));
                let elasticity = dynamics.now.world.bodies.elasticity_between(contact.bodies);
                if strikes == [false; 2] || elasticity == 0.0 {
                    continue;
                }
                let mut impulses = [0.0; 3];
                let floors = strikes.map(|strikes| if strikes { 0.0 } else { -1e100 });
                contact.press(floors, &mut impulses, &mut velocities);
                for (point, impulse) in impulses[..2].iter_mut().enumerate() {
                    contact.apply(point, elasticity * *impulse, &mut velocities);
                    *impulse *= 1.0 + elasticity;
                }
                contact.rub(&mut impulses, &mut velocities);
                contact.store(velocities, &mut self.velocity);
                contact.bounces = [0, 1, 2].map(|row| contact.bounces[row] + impulses[row]);
                dynamics.mechanism.impacts += 1;
            }
            if dynamics.mechanism.impacts == impacts {
                break;
            }
        }
    }

    /// Starts each contact from its forces in the last substep.
    fn recall(&mut self, remembered: &[Remembered], length: f64) {
        let mut remembered = remembered.iter().peekable();
        for contact in &mut self.contacts {
            while remembered
                .next_if(|old| old.pieces < contact.pieces)
                .is_some()
            {}
            let Some(old) = remembered.next_if(|old| old.pieces == contact.pieces) else {
                continue;
            };
            let mut velocities = contact.velocities(&self.velocity);
            for row in (0..3).filter(|&row| contact.masses[row] > 0.0) {
                contact.impulses[row] = old.forces[row] * length;
                contact.apply(row, contact.impulses[row], &mut velocities);
            }
            contact.store(velocities, &mut self.velocity);
        }
    }

    /// Adds the substep's impulses, spread over `duration`, to `reactions`.
    pub(super) fn tally(&self, dynamics: &Dynamics, reactions: &mut Reactions, duration: f64) {
        for reading in self
            .contacts
            .iter()
            .filter_map(|contact| contact.reading(duration))
        {
            for (side, body) in reading.pair.into_iter().enumerate() {
                reactions.on_bodies[body] += reading.normal[side] + reading.friction[side];
            }
            reactions.contacts.push(reading);
        }
        let forces: Vec<f64> = self
            .relaxation
            .joint_impulses
            .iter()
            .map(|i| i / duration)
            .collect();
        dynamics
            .mechanism
            .solver
            .add_forces(&forces, &mut reactions.on_bodies);
        dynamics
            .mechanism
            .add_joint_loads(&dynamics.model, &forces, &mut reactions.loads);
    }

    /// Moves the bodies to `time`, and eases them out of each other without changing their speeds.
    pub(super) fn move_bodies(
        &mut self,
        dynamics: &mut Dynamics,
        time: f64,
        length: f64,
        warnings: &mut Warnings,
    ) -> Result<(), Fault> {
        let mut shifts: Vec<Vector> = self.velocity.iter().map(|&v| v * length).collect();
        self.ease_apart(dynamics, &mut shifts, length, warnings);
        for (row, body) in (FIRST_BODY..).zip(&mut self.state) {
            let velocity = if dynamics.in_crowd[row] {
                self.velocity[row]
            } else {
                body.v()
            };
            *body = Motion::new(body.p() + shifts[row], velocity);
        }
        if let Some(&row) = self
            .bodies
            .iter()
            .find(|&&row| !(0.0..1e100).contains(&pace::speed(dynamics, row, shifts[row])))
        {
            let (label, cause) = (
                &dynamics.model.members[row].label,
                dynamics.strongest_on(row),
            );
            let problem = format!("the speed of {label} grows without bound in a crowd{cause}");
            return Err(Fault::new(ErrorKind::Accuracy, problem));
        }
        if !dynamics.mechanism.acting.is_empty() {
            dynamics.assemble(dynamics.now.inside_smooth_span(time), &mut self.state)?;
            dynamics.remember();
        }
        Ok(())
    }

    fn ease_apart(
        &self,
        dynamics: &mut Dynamics,
        shifts: &mut [Vector],
        length: f64,
        warnings: &mut Warnings,
    ) {
        let floors = |contact: &Contact| {
            contact
                .gaps
                .map(|gap| (-gap - SLACK * contact.size).min(MOST_EASING * contact.size))
        };
        let is_sunk = |contact: &Contact| {
            let (shifts, floors) = (contact.velocities(shifts), floors(contact));
            (0..2).any(|point| contact.speed(point, &shifts) < floors[point] - SLACK * contact.size)
        };
        if !self.contacts.iter().any(is_sunk) {
            return;
        }
        let mut pushes = vec![[0.0; 3]; self.contacts.len()];
        for _ in 0..EASING_PASSES {
            for (contact, pushes) in self.contacts.iter().zip(&mut pushes) {
                let mut pair = contact.velocities(shifts);
                contact.press(floors(contact), pushes, &mut pair);
                contact.store(pair, shifts);
            }
            if !dynamics.mechanism.acting.is_empty() {
                let constant = |row: &Row| row.chord_rate(length) * length;
                (dynamics.mechanism.solver).enforce(shifts, constant, Choice::Any);
            }
        }
        let is_crushed = |c: &&Contact| c.gaps[0].min(c.gaps[1]) < -CRUSHED * c.size;
        if let Some(contact) = self.contacts.iter().find(is_crushed) {
            warnings.once("crushed", dynamics.now.world.time, || {
                let [a, b] = contact
                    .bodies
                    .map(|body| &dynamics.model.members[body].label);
                format!("{a} and {b} are forced deep into each other, so their forces mean little")
            });
        }
    }
}

/// The speed that the applied forces add to either body in a substep.
fn kick(dynamics: &Dynamics, bodies: [usize; 2], length: f64) -> f64 {
    let [a, b] = bodies.map(|body| dynamics.acceleration[body].magnitude());
    a.max(b) * length
}
