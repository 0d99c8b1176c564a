//! One body's pairs with the bodies of one block.
//!
//! They are worked out in three short loops, which the processor overlaps better than one long
//! chain of dependent steps. Only the first holds the law, and so relies on the optimiser.

use std::ops::Range;

use pulp::Simd;

use super::inverse_sqrt;
use crate::base::Vector;
use crate::quantity::{Pass, carefully};
use crate::world::{Block, BodyRef, LANES, Lanes};

/// Partial sums for each body, whatever the width of the instructions: one AVX-512 register.
pub(super) const SUMS: usize = 8;

#[derive(Default)]
pub(super) struct Pairs {
    force: Lanes,
    distance_squared: Lanes,
    estimate: Lanes,
}

impl Pairs {
    /// Widens `lanes` to multiples of `SUMS`, with pairs that have no force.
    #[inline(always)]
    pub fn pad(&mut self, lanes: Range<usize>) -> Range<usize> {
        let groups = lanes.start / SUMS..lanes.end.div_ceil(SUMS);
        for group in [groups.start, groups.end - 1] {
            self.force.0.as_chunks_mut().0[group] = [0.0; SUMS];
            self.distance_squared.0.as_chunks_mut().0[group] = [1.0; SUMS];
        }
        groups.start * SUMS..groups.end * SUMS
    }

    #[inline(always)]
    pub fn evaluate<'w>(
        &mut self,
        body: BodyRef<'w>,
        block: &'w Block,
        lanes: Range<usize>,
        law: &impl Fn(BodyRef<'w>, BodyRef<'w>, &mut Pass) -> f64,
    ) {
        let (lanes, mut pass) = (lanes.start..lanes.end.min(LANES), Pass::quick());
        for lane in lanes.clone() {
            let other = BodyRef::new(body.world(), block, lane);
            // The same difference as in `|self.p - other.p|`, so that the law shares the work.
            self.distance_squared.0[lane] = (body.p() - other.p()).magnitude_squared();
            self.force.0[lane] = law(body, other, &mut pass);
        }
        if pass.is_spoiled() {
            for lane in lanes {
                let other = BodyRef::new(body.world(), block, lane);
                self.force.0[lane] = carefully(|pass| law(body, other, pass));
            }
        }
        if block.waiting != 0 {
            for lane in (0..LANES).filter(|&lane| block.waits(lane)) {
                (self.force.0[lane], self.distance_squared.0[lane]) = (0.0, 1.0);
            }
        }
    }

    /// Adds the force of the body at `from` on each lane, times `GAIN`, to `on_others` and to
    /// `sums`. Each is x and then y.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        simd: S,
        from: Vector,
        block: &Block,
        lanes: Range<usize>,
        on_others: &mut [Lanes; 2],
        sums: &mut [[f64; SUMS]; 2],
    ) {
        let lanes = lanes.start..lanes.end.min(LANES);
        for lane in lanes.clone() {
            self.estimate.0[lane] = inverse_sqrt::estimate(self.distance_squared.0[lane]);
        }
        let (force, estimate) = (wide::<S>(&self.force), wide::<S>(&self.estimate));
        let squared = wide::<S>(&self.distance_squared);
        let to = [wide::<S>(&block.p.x), wide::<S>(&block.p.y)];
        let from = [simd.splat_f64s(from.x), simd.splat_f64s(from.y)];
        let (width, mut running) = (S::F64_LANES, *sums);
        for group in lanes.start / SUMS..lanes.end / SUMS {
            for part in 0..SUMS / width {
                let i = group * (SUMS / width) + part;
                let scale = inverse_sqrt::refine(simd, squared[i], estimate[i], force[i]);
                for axis in 0..2 {
                    let force = simd.mul_f64s(scale, simd.sub_f64s(to[axis][i], from[axis]));
                    let total = &mut S::as_mut_simd_f64s(&mut on_others[axis].0).0[i];
                    *total = simd.add_f64s(*total, force);
                    let sum = &mut S::as_mut_simd_f64s(&mut running[axis]).0[part];
                    *sum = simd.add_f64s(*sum, force);
                }
            }
        }
        *sums = running;
    }
}

#[inline(always)]
fn wide<S: Simd>(lanes: &Lanes) -> &[S::f64s] {
    S::as_simd_f64s(&lanes.0).0
}
