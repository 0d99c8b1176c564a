//! How many substeps a crowd takes in a frame.

use super::Crowd;
use crate::constraints::Role;
use crate::dynamics::Dynamics;
use crate::error::Fault;
use crate::integrator::Motion;
use crate::vector::Vector;
use crate::world::storage::FIRST_BODY;

/// In seconds.
pub(super) const LONGEST_SUBSTEP: f64 = 0.005;
/// A body should cover at most this share of its size in a substep.
const TRAVEL: f64 = 0.5;
/// A spring should swing through at most this phase, in radians, and a damper take this share.
const PHASE: f64 = 0.25;
/// Fast bodies multiply the substeps by at most the first, and stiff forces by the second.
const MOST_FOR_SPEED: f64 = 8.0;
const MOST_FOR_STIFFNESS: f64 = 256.0;
/// Very long frames, as for planets, are not cut finer than this.
const MOST_FOR_LENGTH: f64 = 400.0;

pub(super) fn fewest_substeps(duration: f64) -> u32 {
    (duration / LONGEST_SUBSTEP - 1e-6)
        .ceil()
        .clamp(1.0, MOST_FOR_LENGTH) as u32
}

/// The speed of the fastest part of the body in `row`, roughly.
pub(super) fn speed(dynamics: &Dynamics, row: usize, velocity: Vector) -> f64 {
    velocity.magnitude() + velocity.r.abs() * dynamics.now.world.shapes[row].gyration_squared.sqrt()
}

impl Crowd {
    pub(super) fn substeps_for(
        &mut self,
        dynamics: &mut Dynamics,
        time: f64,
        duration: f64,
    ) -> Result<u32, Fault> {
        let fewest = f64::from(fewest_substeps(duration));
        let sizes_a_second = self.bodies.iter().map(|&row| {
            let (shape, velocity) = (
                &dynamics.now.world.shapes[row],
                self.state[row - FIRST_BODY].v(),
            );
            let turning = if shape.corners.is_empty() {
                0.0
            } else {
                velocity.r.abs()
            };
            if shape.area > 0.0 {
                velocity.magnitude() / shape.area.sqrt() + turning
            } else {
                0.0
            }
        });
        let for_speed = sizes_a_second.fold(0.0, f64::max) * duration / TRAVEL;
        let for_stiffness = self.stiffness(dynamics, time)? * duration / PHASE;
        let most = for_speed
            .min(MOST_FOR_SPEED * fewest)
            .max(for_stiffness.min(MOST_FOR_STIFFNESS * fewest));
        Ok(most.max(fewest).ceil() as u32)
    }

    /// The fastest rate, in 1/s, at which the applied forces answer a nudge to the bodies.
    fn stiffness(&mut self, dynamics: &mut Dynamics, time: f64) -> Result<f64, Fault> {
        let model = &dynamics.model;
        let has_loads = model
            .constraints
            .iter()
            .any(|c| matches!(c.constraint.role(), Role::Load));
        if !has_loads && model.fields.iter().all(|(index, _)| *index == 0) {
            return Ok(0.0);
        }
        self.apply_forces(dynamics, time)?;
        let (state, calm) = (self.state.clone(), dynamics.acceleration.clone());
        let nudge = 1e-3 * dynamics.allowance.length;
        let mut rates = [0.0; 2];
        for (rate, [shift, kick]) in rates
            .iter_mut()
            .zip([[nudge, 0.0], [0.0, nudge / LONGEST_SUBSTEP]])
        {
            for &row in &self.bodies {
                // No two bodies are nudged alike, or a spring between them would not notice.
                let way = Vector::from([1.0, 2.3, 4.1].map(|wave| (wave * 2.4 * row as f64).sin()));
                let body = state[row - FIRST_BODY];
                self.state[row - FIRST_BODY] =
                    Motion::new(body.p() + way * shift, body.v() + way * kick);
            }
            // A formula may have no value in a state that never comes about.
            if self.apply_forces(dynamics, time).is_ok() {
                let answers = self
                    .bodies
                    .iter()
                    .map(|&row| dynamics.acceleration[row] - calm[row]);
                *rate = answers.fold(0.0, |most, a| a.magnitude().max(a.r.abs()).max(most))
                    / (shift + kick);
            }
        }
        self.state = state;
        Ok(rates[0].sqrt().max(rates[1]))
    }
}
