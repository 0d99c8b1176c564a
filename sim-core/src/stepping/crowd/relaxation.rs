//! Finds a substep's impulses by projected Gauss-Seidel sweeps.
//!
//! Plain sweeps need about the square of a pile's height to carry its weight down. With
//! Nesterov's momentum, dropped whenever a sweep turns against it, they need about its height.

use super::contact::Contact;
use crate::base::{Vector, reset};
use crate::dynamics::Constraints;
use crate::numerics::{Choice, Row};

#[derive(Default)]
pub(super) struct Relaxation {
    pub has_converged: bool,
    /// By row of the joints' equations.
    pub joint_impulses: Vec<f64>,
    /// The direction of extrapolation, for each contact, joint row and body.
    contact_trend: Vec<[f64; 3]>,
    joint_trend: Vec<f64>,
    velocity_trend: Vec<Vector>,
    /// What the latest sweep began with.
    contact_before: Vec<[f64; 3]>,
    joint_before: Vec<f64>,
    velocity_before: Vec<Vector>,
}

/// One substep's unknowns.
pub(super) struct Unknowns<'a> {
    pub contacts: &'a mut [Contact],
    pub constraints: &'a mut Constraints,
    pub velocity: &'a mut [Vector],
    pub length: f64,
}

/// How hard to try.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub most_sweeps: u32,
    /// The change of speed at which sweeps end, as a share of the scene's speeds.
    pub tolerance: f64,
    /// Whether each sweep also comes back. That pays only over hundreds of them.
    pub both_ways: bool,
}

impl Relaxation {
    pub fn solve(&mut self, unknowns: &mut Unknowns<'_>, speed: f64, effort: Effort) {
        let rows = unknowns.constraints.solver.equations.rows.len();
        reset(&mut self.joint_impulses, rows);
        reset(&mut self.joint_trend, rows);
        reset(&mut self.contact_trend, unknowns.contacts.len());
        reset(&mut self.contact_before, unknowns.contacts.len());
        reset(&mut self.velocity_trend, unknowns.velocity.len());
        let mut streak = 0.0;
        for sweep in 1..=effort.most_sweeps {
            unknowns.velocity.clone_into(&mut self.velocity_before);
            self.joint_before.clone_from(&self.joint_impulses);
            // The largest change of speed in this sweep.
            let mut change = 0.0;
            for (contact, before) in unknowns.contacts.iter_mut().zip(&mut self.contact_before) {
                *before = contact.impulses;
                relax(contact, unknowns.velocity, &mut change);
            }
            if effort.both_ways {
                for contact in unknowns.contacts.iter_mut().rev() {
                    relax(contact, unknowns.velocity, &mut change);
                }
            }
            self.sweep_joints(unknowns, &mut change);
            self.has_converged = change <= effort.tolerance * speed;
            if self.has_converged || sweep == effort.most_sweeps {
                break;
            }
            streak = f64::from(!self.has_turned(unknowns)) * (streak + 1.0);
            self.extrapolate(unknowns, streak / (streak + 3.0));
        }
    }

    /// Whether the latest sweep went against the trend.
    fn has_turned(&self, unknowns: &Unknowns<'_>) -> bool {
        let along = |now: f64, before: f64, trend: f64| (now - before) * trend;
        let contacts = unknowns.contacts.iter().zip(&self.contact_before);
        let contacts = (contacts.zip(&self.contact_trend)).map(|((it, before), trend)| {
            let rows = (0..3).map(|row| along(it.impulses[row], before[row], trend[row]));
            rows.sum::<f64>()
        });
        let joints = (self.joint_impulses.iter().zip(&self.joint_before)).zip(&self.joint_trend);
        let joints = joints.map(|((&now, &before), &trend)| along(now, before, trend));
        contacts.chain(joints).sum::<f64>() < 0.0
    }

    /// Ropes go one by one, as contacts do. The other joints are then solved together, exactly.
    fn sweep_joints(&mut self, unknowns: &mut Unknowns<'_>, change: &mut f64) {
        let Constraints { solver, joints, .. } = &mut *unknowns.constraints;
        let length = unknowns.length;
        if joints.is_empty() {
            return;
        }
        let constant = |row: &Row| row.chord_rate(length);
        let ropes = joints.iter().filter(|joint| joint.is_one_sided);
        for row in ropes.map(|rope| rope.rows.start) {
            let (equation, diagonal) = (&solver.equations.rows[row], solver.diagonal[row]);
            let spare = equation.error.max(0.0) / length;
            let speed = solver.equations.along(row, unknowns.velocity) + constant(equation) + spare;
            let step = (-speed / diagonal).max(-self.joint_impulses[row]);
            self.joint_impulses[row] += step;
            solver.push(row, step, unknowns.velocity);
            note(change, step * diagonal);
        }
        solver.enforce(unknowns.velocity, constant, Choice::LeastNorm);
        for (row, step) in solver.multipliers.iter().enumerate() {
            self.joint_impulses[row] += step;
            note(change, step * solver.diagonal[row]);
        }
    }

    /// Velocities are linear in the impulses, so both can follow one trend.
    fn extrapolate(&mut self, unknowns: &mut Unknowns<'_>, momentum: f64) {
        let follow = |value: &mut f64, before: f64, trend: &mut f64| {
            *trend = momentum * *trend + (*value - before);
            *value += momentum * *trend;
        };
        let contacts = unknowns.contacts.iter_mut().zip(&self.contact_before);
        for ((contact, before), trend) in contacts.zip(&mut self.contact_trend) {
            (0..3).for_each(|row| follow(&mut contact.impulses[row], before[row], &mut trend[row]));
        }
        let joints = self.joint_impulses.iter_mut().zip(&self.joint_before);
        for ((impulse, &before), trend) in joints.zip(&mut self.joint_trend) {
            follow(impulse, before, trend);
        }
        let bodies = unknowns.velocity.iter_mut().zip(&self.velocity_before);
        for ((velocity, before), trend) in bodies.zip(&mut self.velocity_trend) {
            follow(&mut velocity.x, before.x, &mut trend.x);
            follow(&mut velocity.y, before.y, &mut trend.y);
            follow(&mut velocity.r, before.r, &mut trend.r);
        }
    }
}

#[inline(always)]
fn relax(contact: &mut Contact, velocity: &mut [Vector], change: &mut f64) {
    let before = contact.impulses;
    let (mut velocities, mut impulses) = (contact.velocities(velocity), before);
    contact.press(contact.floors, &mut impulses, &mut velocities);
    contact.rub(&mut impulses, &mut velocities);
    contact.store(velocities, velocity);
    contact.impulses = impulses;
    let steps = (0..3).map(|row| (impulses[row] - before[row]).abs());
    note(change, steps.sum::<f64>() / contact.masses[0]);
}

#[inline(always)]
fn note(largest: &mut f64, speed: f64) {
    if speed.abs() > *largest {
        *largest = speed.abs();
    }
}
