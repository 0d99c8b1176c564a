//! The kernel for a law between the pairs within a cut-off.
//!
//! Threads work out the forces, and one adds them up in the order of a plain double loop. So the
//! bits depend neither on the threads nor on when the neighbours were listed.

use super::cut_off::{CutOff, span};
use super::machine::Machine;
use crate::base::{Each, Vec2, Vector};
use crate::world::{FIRST_BODY, World};

/// Listed pairs in one share of the work.
const SHARE: usize = 2048;
/// Shares that are worked out before they are added up. They fit in the second-level cache.
const WAVE: usize = 16;
/// Fewer shares than this do not outweigh waking threads.
const FEW: usize = 8;

/// Multiplies each pair's `force` by the law's value.
pub(super) type Law<'a> = &'a (dyn Fn(&mut [NearPair]) + Sync);

pub(super) type Wave = [Share; WAVE];

#[derive(Clone, Copy, Default)]
pub(super) struct NearPair {
    pub rows: [u32; 2],
    /// On the second body. It starts as the direction from the first.
    pub force: Vec2,
}

/// The pairs of one share that are within the cut-off.
#[derive(Default)]
pub(super) struct Share {
    /// Only the first `count` are in use.
    pairs: Vec<NearPair>,
    count: usize,
}

impl Share {
    /// Keeps those that are within the cut-off, and in which neither body waits.
    fn select(
        &mut self,
        world: &World,
        cut_off: CutOff,
        candidates: impl ExactSizeIterator<Item = [u32; 2]>,
    ) {
        if self.pairs.len() < candidates.len() {
            self.pairs.resize(candidates.len(), NearPair::default());
        }
        let mut count = 0;
        for rows in candidates {
            let wide = rows.each(|row| row as usize);
            let span = span(world, wide);
            let distance = span.length();
            // Each is written and perhaps overwritten, since a branch here could not be predicted.
            let force = span / distance.max(f64::MIN_POSITIVE);
            self.pairs[count] = NearPair { rows, force };
            count += usize::from(cut_off.includes(distance) & !world.bodies.any_waits(&wide));
        }
        self.count = count;
    }
}

/// Writes into `forces`, by row, the sum of `law` over the pairs within `cut_off`.
pub(super) fn apply(
    world: &World,
    machine: &mut Machine,
    forces: &mut [Vector],
    cut_off: CutOff,
    law: Law<'_>,
) {
    let (listed, rows) = (
        machine.neighbours.pairs(world, cut_off),
        world.bodies.rows(),
    );
    // With no list, a share is all the pairs of one body.
    let count = listed.map_or(rows.len(), |pairs| pairs.len().div_ceil(SHARE));
    let work_out = |index: usize, share: &mut Share| {
        if let Some(pairs) = listed {
            let pairs = pairs[index * SHARE..].iter().take(SHARE);
            share.select(world, cut_off, pairs.copied());
        } else {
            let first = (FIRST_BODY + index) as u32;
            let pairs = (first + 1..rows.end as u32).map(|second| [first, second]);
            share.select(world, cut_off, pairs);
        }
        law(&mut share.pairs[..share.count]);
    };
    forces.fill(Vector::ZERO);
    for start in (0..count).step_by(WAVE) {
        let shares = &mut machine.shares[..WAVE.min(count - start)];
        let size = if shares.len() < FEW { FEW } else { 1 };
        (machine.workers).for_each_chunk(shares, size, &|chunk, shares| {
            for (index, share) in (start + chunk * size..).zip(shares) {
                work_out(index, share);
            }
        });
        for share in shares {
            for &NearPair { rows, force } in &share.pairs[..share.count] {
                let force = Vector::from_parts(force, 0.0);
                forces[rows[0] as usize] -= force;
                forces[rows[1] as usize] += force;
            }
        }
    }
}
