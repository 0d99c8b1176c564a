//! The kernel for a law between each pair of bodies.
//!
//! The order of every addition depends on the count of bodies alone, so the bits of the result
//! are the same on any number of threads and any instruction set.

use std::ops::Range;

use pulp::{Simd, WithSimd};

use super::cut_off::span;
use super::inverse_sqrt::GAIN;
use super::machine::Machine;
use super::pairs::{Pairs, SUMS};
use crate::base::Vector;
use crate::quantity::Pass;
use crate::world::{BodyRef, FIRST_BODY, LANES, Lanes, World};

/// With fewer bodies than this, a plain double loop is faster.
const FEW: usize = 24;
/// From this many bodies on, the work outweighs waking threads.
const MANY: usize = 384;
/// Shares of the work when there are many bodies.
const BANDS: usize = 16;
/// Rows that meet one block in turn. Their sums and that block fit in the first-level cache.
const TILE: usize = 32;

/// The pairs whose first body is in `rows`, and the forces that they put on every body.
pub(crate) struct Band {
    rows: Range<usize>,
    /// x and y, by block, times `GAIN`.
    forces: Vec<[Lanes; 2]>,
}

/// Writes into `forces`, by row, the sum of `law` over all pairs in which neither body waits.
/// Negative attracts.
#[inline(always)]
pub(super) fn apply<'w>(
    world: &'w World,
    machine: &mut Machine,
    forces: &mut [Vector],
    law: impl Fn(BodyRef<'w>, BodyRef<'w>, &mut Pass) -> f64 + Sync,
) {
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
    law: impl Fn(BodyRef<'w>, BodyRef<'w>, &mut Pass) -> f64,
) {
    forces.fill(Vector::ZERO);
    for first in world.bodies.rows() {
        for second in first + 1..forces.len() {
            if world.bodies.any_waits(&[first, second]) {
                continue;
            }
            let [a, b] = [world.body_in(first), world.body_in(second)];
            let force = law(a, b, &mut Pass::careful());
            add_pair_force(world, [first, second], force, forces);
        }
    }
}

/// Adds to `forces` one that pushes the bodies in two rows apart.
#[inline(always)]
pub(crate) fn add_pair_force(world: &World, rows: [usize; 2], force: f64, forces: &mut [Vector]) {
    let span = span(world, rows);
    let distance = span.length().max(f64::MIN_POSITIVE);
    let force = Vector::from_parts(span / distance * force, 0.0);
    forces[rows[0]] -= force;
    forces[rows[1]] += force;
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
    for (index, forces) in forces.chunks_mut(LANES).enumerate() {
        let mut total = [Lanes::default(); 2];
        for band in bands.iter().filter(|b| b.rows.start / LANES <= index) {
            for (total, part) in total.iter_mut().zip(&band.forces[index]) {
                (total.0.iter_mut().zip(&part.0)).for_each(|(total, part)| *total += part);
            }
        }
        let [x, y] = &total;
        for (force, (x, y)) in forces.iter_mut().zip(x.0.iter().zip(&y.0)) {
            *force = Vector::new(x / GAIN, y / GAIN, 0.0);
        }
    }
}

struct BandJob<'a, 'w, Law> {
    world: &'w World,
    band: &'a mut Band,
    law: &'a Law,
}

impl<'w, Law: Fn(BodyRef<'w>, BodyRef<'w>, &mut Pass) -> f64> WithSimd for BandJob<'_, 'w, Law> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { world, band, law } = self;
        let end = world.bodies.rows().end;
        band.forces[band.rows.start / LANES..].fill(Default::default());
        // Writes to the stack cannot alias what the law reads, so its loop vectorises.
        let mut pairs = Pairs::default();
        for start in band.rows.clone().step_by(TILE) {
            let tile = start..band.rows.end.min(start + TILE);
            let mut sums = [[[0.0; SUMS]; 2]; TILE];
            let blocks = world.bodies.blocks.iter().zip(&mut band.forces);
            for (block, forces) in blocks.skip((start + 1) / LANES) {
                let last = (end - block.first_row).min(LANES);
                let rows = (tile.clone().zip(&mut sums)).filter(|it| !world.bodies.waits(it.0));
                if tile.end <= block.first_row && last == LANES {
                    // Constant bounds give this case loops with no remainder.
                    for (row, sums) in rows {
                        let body = world.body_in(row);
                        pairs.evaluate(body, block, 0..LANES, law);
                        pairs.add(simd, body.p(), block, 0..LANES, forces, sums);
                    }
                    continue;
                }
                for (row, sums) in rows {
                    let body = world.body_in(row);
                    let lanes = (row + 1).saturating_sub(block.first_row)..last;
                    if !lanes.is_empty() {
                        let padded = pairs.pad(lanes.clone());
                        pairs.evaluate(body, block, lanes, law);
                        pairs.add(simd, body.p(), block, padded, forces, sums);
                    }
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
