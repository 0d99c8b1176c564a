//! How many substeps a crowd takes in a frame.

use super::membership::Crowd;
use super::substep::apply_forces;
use crate::base::{Fault, Vector, largest};
use crate::stepping::Run;
use crate::world::{Motion, World};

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
/// The nudge with which stiffness is felt, as a share of the scene's size.
const NUDGE: f64 = 1e-3;

pub(super) fn fewest_substeps(duration: f64) -> u32 {
    let count = (duration / LONGEST_SUBSTEP - 1e-6).ceil();
    count.clamp(1.0, MOST_FOR_LENGTH) as u32
}

/// The speed of the fastest part of the body in `row`, roughly.
pub(super) fn speed(world: &World, row: usize, velocity: Vector) -> f64 {
    velocity.magnitude() + velocity.r.abs() * world.shapes[row].gyration_squared.sqrt()
}

pub(super) fn substeps(
    run: &mut Run<'_>,
    crowd: &Crowd,
    motion: &mut [f64],
    duration: f64,
) -> Result<u32, Fault> {
    let fewest = f64::from(fewest_substeps(duration));
    let shapes = &run.work.world().shapes;
    let sized = crowd
        .bodies
        .iter()
        .filter(|&&row| shapes[row].area > 0.0 && run.work.moves(row));
    let sizes_a_second = largest(sized.map(|&row| {
        let (shape, velocity) = (&shapes[row], motion.v(row));
        let turning = f64::from(!shape.is_round()) * velocity.r.abs();
        velocity.magnitude() / shape.area.sqrt() + turning
    }));
    let for_speed = (sizes_a_second * duration / TRAVEL).min(MOST_FOR_SPEED * fewest);
    let for_stiffness = stiffness(run, crowd, motion)? * duration / PHASE;
    let most = for_speed.max(for_stiffness.min(MOST_FOR_STIFFNESS * fewest));
    Ok(most.max(fewest).ceil() as u32)
}

/// The fastest rate, in 1/s, at which the applied forces answer a nudge to the bodies.
fn stiffness(run: &mut Run<'_>, crowd: &Crowd, motion: &mut [f64]) -> Result<f64, Fault> {
    let (model, time) = (run.model, run.progress.time);
    let has_loads = model.constraints.len() > model.joints.len();
    if !has_loads && model.fields.iter().all(|(index, _)| *index == 0) {
        return Ok(0.0);
    }
    apply_forces(run, time, motion)?;
    let calm = run.work.acceleration.clone();
    let nudge = NUDGE * run.work.kinematics.tolerance.length;
    let [springs, dampers] = [[nudge, 0.0], [0.0, nudge / LONGEST_SUBSTEP]].map(|[shift, kick]| {
        let mut nudged = motion.to_vec();
        for &row in &crowd.bodies {
            // No two bodies are nudged alike, or a spring between them would not notice.
            let way = Vector::from([1.0, 2.3, 4.1].map(|wave| (wave * 2.4 * row as f64).sin()));
            nudged.set(row, motion.p(row) + way * shift, motion.v(row) + way * kick);
        }
        // A formula may have no value in a state that never comes about.
        apply_forces(run, time, &mut nudged).map_or(0.0, |()| {
            let answer = |&row: &usize| run.work.acceleration[row] - calm[row];
            let answers = crowd.bodies.iter().map(answer);
            largest(answers.map(|a| a.magnitude().max(a.r.abs()))) / (shift + kick)
        })
    });
    Ok(springs.sqrt().max(dampers))
}
