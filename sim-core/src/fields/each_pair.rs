//! The kernel for a law between each pair of bodies.
//!
//! The order of every addition depends on the count of bodies alone, so the bits of the result
//! are the same on any number of threads and any instruction set.

use std::ops::Range;

use pulp::{Simd, WithSimd};

use super::Machine;
use crate::vector::Vector;
use crate::world::storage::{Block, FIRST_BODY, LANES, Lanes};
use crate::world::{BodyRef, World};

/// With fewer bodies than this, a plain double loop is faster.
const FEW: usize = 24;
/// From this many bodies on, the work outweighs waking threads.
const MANY: usize = 384;
/// Shares of the work when there are many bodies.
const BANDS: usize = 16;
/// Partial sums for each body: one AVX-512 register.
const SUMS: usize = 8;
/// Rows that meet one block in turn. Their sums and that block fit in the first-level cache.
const TILE: usize = 32;

/// The pairs whose first body is in `rows`, and the forces that they put on every body.
pub(crate) struct Band {
    rows: Range<usize>,
    /// x and y, by block.
    forces: Vec<[Lanes; 2]>,
}

/// Writes into `forces`, by row, the sum of `law` over all pairs. Negative attracts.
#[inline(always)]
pub(super) fn apply<'w>(
    world: &'w World,
    machine: &mut Machine,
    forces: &mut [Vector],
    law: impl Fn(BodyRef<'w>, BodyRef<'w>) -> f64 + Sync,
) {
    forces.fill(Vector::ZERO);
    if world.bodies.rows().len() < FEW {
        return double_loop(world, forces, law);
    }
    if machine.bands.is_empty() {
        machine.bands = bands_for(world);
    }
    let (arch, law) = (machine.arch, &law);
    let work = |_, bands: &mut [Band]| {
        let band = &mut bands[0];
        arch.dispatch(BandJob { world, band, law });
    };
    machine.workers.for_each_chunk(&mut machine.bands, 1, &work);
    merge(&machine.bands, forces);
}

#[inline(always)]
fn double_loop<'w>(
    world: &'w World,
    forces: &mut [Vector],
    law: impl Fn(BodyRef<'w>, BodyRef<'w>) -> f64,
) {
    for first in world.bodies.rows() {
        for second in first + 1..forces.len() {
            let (a, b) = (world.body_in(first), world.body_in(second));
            let span = (b.p() - a.p()).linear();
            let distance = span.length().max(f64::MIN_POSITIVE);
            let force = Vector::from_parts(span / distance * law(a, b), 0.0);
            forces[first] -= force;
            forces[second] += force;
        }
    }
}

/// Bands with equal counts of pairs. The rows from `i` on hold a share `(1 - i/n)²` of them.
fn bands_for(world: &World) -> Vec<Band> {
    let bodies = world.bodies.rows().len();
    let count = if bodies < MANY { 1 } else { BANDS };
    let edge = |band: usize| {
        let share_after = 1.0 - band as f64 / count as f64;
        FIRST_BODY + (bodies as f64 * (1.0 - share_after.sqrt())) as usize
    };
    let band = |index| Band {
        rows: edge(index)..edge(index + 1),
        forces: vec![Default::default(); world.bodies.blocks.len()],
    };
    (0..count).map(band).collect()
}

fn merge(bands: &[Band], forces: &mut [Vector]) {
    for band in bands {
        let blocks = forces.chunks_mut(LANES).zip(&band.forces);
        for (forces, [x, y]) in blocks.skip(band.rows.start / LANES) {
            for (force, (x, y)) in forces.iter_mut().zip(x.0.iter().zip(&y.0)) {
                force.x += x;
                force.y += y;
            }
        }
    }
}

struct BandJob<'a, 'w, Law> {
    world: &'w World,
    band: &'a mut Band,
    law: &'a Law,
}

impl<'w, Law: Fn(BodyRef<'w>, BodyRef<'w>) -> f64> WithSimd for BandJob<'_, 'w, Law> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self { world, band, law } = self;
        let end = world.bodies.rows().end;
        band.forces.fill(Default::default());
        // Writes to the stack cannot alias what the law reads, so its loop vectorises.
        let mut scratch = [Lanes::default(); 2];
        for start in band.rows.clone().step_by(TILE) {
            let tile = start..band.rows.end.min(start + TILE);
            let mut sums = [[[0.0; SUMS]; 2]; TILE];
            let blocks = world.bodies.blocks.iter().zip(&mut band.forces);
            for (block, forces) in blocks.skip((start + 1) / LANES) {
                let last = (end - block.first_row).min(LANES);
                for (row, sums) in tile.clone().zip(&mut sums) {
                    let body = world.body_in(row);
                    let first = (row + 1).saturating_sub(block.first_row);
                    if first == 0 && last == LANES {
                        // Constant bounds give this case a loop with no remainder.
                        forces_from(body, block, 0..LANES, law, &mut scratch);
                    } else if first < last {
                        scratch = Default::default();
                        forces_from(body, block, first..last, law, &mut scratch);
                    } else {
                        break;
                    }
                    accumulate(&scratch[0], &mut forces[0], &mut sums[0]);
                    accumulate(&scratch[1], &mut forces[1], &mut sums[1]);
                }
            }
            for (row, sums) in tile.zip(&sums) {
                for (forces, sums) in band.forces[row / LANES].iter_mut().zip(sums) {
                    forces.0[row % LANES] -= sums.iter().sum::<f64>();
                }
            }
        }
    }
}

/// Writes the force of `body` on each of some lanes of `block`.
#[inline(always)]
fn forces_from<'w>(
    body: BodyRef<'w>,
    block: &'w Block,
    lanes: Range<usize>,
    law: &impl Fn(BodyRef<'w>, BodyRef<'w>) -> f64,
    [x, y]: &mut [Lanes; 2],
) {
    for lane in lanes.start..lanes.end.min(LANES) {
        let other = BodyRef::new(body.world(), block, lane);
        // The same difference as in `|self.p - other.p|`, so that the law shares the work.
        let span = body.p() - other.p();
        let scale = -law(body, other) * inverse_sqrt(span.magnitude_squared());
        (x.0[lane], y.0[lane]) = (scale * span.x, scale * span.y);
    }
}

#[inline(always)]
fn accumulate(scratch: &Lanes, on_others: &mut Lanes, sums: &mut [f64; SUMS]) {
    let (groups, _) = scratch.0.as_chunks::<SUMS>();
    let (totals, _) = on_others.0.as_chunks_mut::<SUMS>();
    let mut running = *sums;
    for (group, total) in groups.iter().zip(totals) {
        *total = std::array::from_fn(|lane| total[lane] + group[lane]);
        running = std::array::from_fn(|lane| running[lane] + group[lane]);
    }
    *sums = running;
}

/// `1/sqrt(x)` to within 2 ulp, and finite for 0, so that bodies in one place have no direction.
///
/// A law already keeps the processor's one divider busy, and this needs only multipliers. Halving
/// the exponent's bits is right to 3.5%, and each of Newton's steps squares that error.
#[inline(always)]
fn inverse_sqrt(x: f64) -> f64 {
    let half = 0.5 * x;
    let mut root = f64::from_bits(0x5FE6_EB50_C7B5_37A9_u64.wrapping_sub(x.to_bits() >> 1));
    for _ in 0..4 {
        root *= 1.5 - half * root * root;
    }
    root
}

#[cfg(test)]
mod tests {
    use super::inverse_sqrt;

    #[test]
    fn inverse_sqrt_is_right_over_the_whole_range() {
        let mut x = 1e-300_f64;
        while x < 1e300 {
            assert!((inverse_sqrt(x) * x.sqrt() - 1.0).abs() <= 2.0 * f64::EPSILON);
            x *= 1.0371;
        }
        assert!(inverse_sqrt(0.0).is_finite());
    }
}
