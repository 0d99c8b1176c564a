//! Finds a substep's impulses by projected Gauss-Seidel sweeps.
//!
//! Plain sweeps need about the square of a pile's height to carry its weight down. With
//! Nesterov's momentum, dropped whenever a sweep turns against it, they need about its height.

use super::colours::Colours;
use super::joints::JointImpulses;
use super::pace;
use crate::base::{Vector, largest, reset};
use crate::dynamics::Workspace;

#[derive(Default)]
pub(super) struct Relaxation {
    pub has_converged: bool,
    /// Both are linear in the impulses, so they follow the same trend.
    velocity: Trend,
    joint_effect: Trend,
}

/// How hard to try.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub most_sweeps: u32,
    /// The change of speed at which sweeps end, as a share of the scene's speeds.
    pub tolerance: f64,
}

impl Relaxation {
    pub fn solve(
        &mut self,
        contacts: &mut Colours,
        joints: &mut JointImpulses,
        work: &mut Workspace,
        velocity: &mut Vec<Vector>,
        speed: f64,
        effort: Effort,
    ) {
        let has_joints = !work.constraints.joints.is_empty();
        self.velocity.begin(velocity);
        self.joint_effect.begin(&joints.effect);
        let (mut streak, mut momentum) = (0.0, 0.0);
        for count in 1..=effort.most_sweeps {
            let mut sweep = contacts.sweep(work.forces.machine.arch, velocity, momentum);
            if has_joints {
                joints.sweep(work, velocity);
                let pairs = joints.effect.iter().zip(&self.joint_effect.before);
                let change = |(row, (&now, &before))| pace::speed(work.world(), row, now - before);
                sweep.change = sweep.change.max(largest(pairs.enumerate().map(change)));
            }
            self.has_converged = sweep.change <= effort.tolerance * speed;
            if self.has_converged || count == effort.most_sweeps {
                break;
            }
            streak = f64::from(!sweep.has_turned) * (streak + 1.0);
            momentum = streak / (streak + 3.0);
            self.velocity.follow(velocity, momentum);
            if has_joints {
                self.joint_effect.follow(&mut joints.effect, momentum);
            }
        }
    }
}

/// How a vector for each body has been changing from sweep to sweep.
#[derive(Default)]
struct Trend {
    /// What the latest sweep began with.
    before: Vec<Vector>,
    direction: Vec<Vector>,
}

impl Trend {
    fn begin(&mut self, values: &[Vector]) {
        values.clone_into(&mut self.before);
        reset(&mut self.direction, values.len());
    }

    /// Carries on the `values` that a sweep has left.
    fn follow(&mut self, values: &mut [Vector], momentum: f64) {
        let past = self.before.iter_mut().zip(&mut self.direction);
        for (value, (before, direction)) in values.iter_mut().zip(past) {
            *direction = *direction * momentum + (*value - *before);
            *value += *direction * momentum;
            *before = *value;
        }
    }
}
