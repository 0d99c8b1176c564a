//! Finds a substep's impulses by projected Gauss-Seidel sweeps.
//!
//! Plain sweeps need about the square of a pile's height to carry its weight down. With
//! Nesterov's momentum, dropped whenever a sweep turns against it, they need about its height.

use super::contact::Contact;
use super::joints::JointImpulses;
use crate::base::{Vector, reset};
use crate::dynamics::Workspace;

#[derive(Default)]
pub(super) struct Relaxation {
    pub has_converged: bool,
    /// The direction of extrapolation, for each contact, and for the joints' effect on each body and its velocity.
    contact_trend: Vec<[f64; 3]>,
    joint_trend: Vec<Vector>,
    velocity_trend: Vec<Vector>,
    /// What the latest sweep began with.
    contact_before: Vec<[f64; 3]>,
    joint_before: Vec<Vector>,
    velocity_before: Vec<Vector>,
}

/// One substep's unknowns.
pub(super) struct Unknowns<'a> {
    pub contacts: &'a mut [Contact],
    pub joints: &'a mut JointImpulses,
    pub work: &'a mut Workspace,
    pub velocity: &'a mut Vec<Vector>,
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
        let has_joints = !unknowns.work.constraints.joints.is_empty();
        reset(
            &mut self.joint_trend,
            unknowns.velocity.len() * usize::from(has_joints),
        );
        reset(&mut self.contact_trend, unknowns.contacts.len());
        reset(&mut self.contact_before, unknowns.contacts.len());
        reset(&mut self.velocity_trend, unknowns.velocity.len());
        let mut streak = 0.0;
        for sweep in 1..=effort.most_sweeps {
            self.velocity_before.clone_from(unknowns.velocity);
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
            if has_joints {
                self.joint_before.clone_from(&unknowns.joints.effect);
                unknowns.joints.sweep(unknowns.work, unknowns.velocity);
                let changes = unknowns.joints.effect.iter().zip(&self.joint_before);
                for (row, (&now, &before)) in changes.enumerate() {
                    note(
                        &mut change,
                        super::pace::speed(unknowns.work.world(), row, now - before),
                    );
                }
            }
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
        contacts.sum::<f64>() < 0.0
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
        let follow_all = |values: &mut [Vector], before: &[Vector], trends: &mut [Vector]| {
            for ((value, before), trend) in values.iter_mut().zip(before).zip(trends) {
                follow(&mut value.x, before.x, &mut trend.x);
                follow(&mut value.y, before.y, &mut trend.y);
                follow(&mut value.r, before.r, &mut trend.r);
            }
        };
        follow_all(
            unknowns.velocity,
            &self.velocity_before,
            &mut self.velocity_trend,
        );
        follow_all(
            &mut unknowns.joints.effect,
            &self.joint_before,
            &mut self.joint_trend,
        );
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
