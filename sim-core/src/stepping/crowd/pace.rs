//! How many substeps a crowd takes in a frame, unless its forces are stiff.

use super::membership::Crowd;
use crate::base::{Each, Vector, largest};
use crate::stepping::Run;
use crate::world::{Motion, Property, World};

/// In seconds.
pub(super) const LONGEST_SUBSTEP: f64 = 0.005;
/// A body should cover at most this share of its size in a substep.
const TRAVEL: f64 = 0.5;
/// Fast bodies multiply the substeps by at most this.
const MOST_FOR_SPEED: f64 = 8.0;
/// Very long frames, as for planets, are not cut finer than this.
const MOST_FOR_LENGTH: f64 = 400.0;

pub(super) fn fewest_substeps(duration: f64) -> u32 {
    let count = (duration / LONGEST_SUBSTEP - 1e-6).ceil();
    count.clamp(1.0, MOST_FOR_LENGTH) as u32
}

/// The speed of the fastest part of the body in `row`, roughly.
pub(super) fn speed(world: &World, row: usize, velocity: Vector) -> f64 {
    let [moment, mass] =
        [Property::Moment, Property::Mass].each(|it| world.bodies.property(row, it));
    velocity.magnitude() + velocity.r.abs() * (moment / mass).max(0.0).sqrt()
}

pub(super) fn substeps(run: &Run<'_>, crowd: &Crowd, motion: &[f64], duration: f64) -> u32 {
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
    for_speed.max(fewest).ceil() as u32
}
