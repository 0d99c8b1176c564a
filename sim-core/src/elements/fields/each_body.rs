//! The kernel for a law that acts on each body alone.

use pulp::{Simd, WithSimd};

use super::machine::Machine;
use crate::base::Vector;
use crate::quantity::{Pass, carefully};
use crate::world::{BodyRef, FIRST_BODY, LANES, World};

/// Bodies in one thread's share: enough to outweigh waking it.
const SHARE: usize = 256 * LANES;
/// With fewer rows than this, setting up vector registers costs more than it saves.
const FEW: usize = 12;

/// Writes `law`'s force on each body into `forces`, by row.
#[inline(always)]
pub(super) fn apply<'w>(
    world: &'w World,
    machine: &mut Machine,
    forces: &mut [Vector],
    law: impl Fn(BodyRef<'w>, &mut Pass) -> Vector + Sync,
) {
    if forces.len() < FEW {
        for (force, body) in forces[FIRST_BODY..].iter_mut().zip(world.bodies()) {
            *force = law(body, &mut Pass::careful());
        }
        return;
    }
    let (arch, law) = (machine.arch, &law);
    let work = |index: usize, forces: &mut [Vector]| {
        arch.dispatch(Share {
            world,
            first_block: index * SHARE / LANES,
            forces,
            law,
        });
    };
    machine.workers.for_each_chunk(forces, SHARE, &work);
}

struct Share<'a, 'w, Law> {
    world: &'w World,
    first_block: usize,
    forces: &'a mut [Vector],
    law: &'a Law,
}

impl<'w, Law: Fn(BodyRef<'w>, &mut Pass) -> Vector> WithSimd for Share<'_, 'w, Law> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let blocks = &self.world.bodies.blocks[self.first_block..];
        // Writes to the stack cannot alias what the law reads, so its loop vectorises.
        let mut scratch = [[0.0; LANES]; 3];
        for (block, forces) in blocks.iter().zip(self.forces.chunks_mut(LANES)) {
            let lanes = FIRST_BODY.saturating_sub(block.first_row)..forces.len().min(LANES);
            let mut pass = Pass::quick();
            for lane in lanes.clone() {
                let force = (self.law)(BodyRef::new(self.world, block, lane), &mut pass);
                [scratch[0][lane], scratch[1][lane], scratch[2][lane]] = force.into();
            }
            if pass.is_spoiled() {
                for lane in lanes {
                    let (law, body) = (self.law, BodyRef::new(self.world, block, lane));
                    forces[lane] = carefully(|pass| law(body, pass));
                }
                continue;
            }
            for lane in lanes {
                forces[lane] = Vector::new(scratch[0][lane], scratch[1][lane], scratch[2][lane]);
            }
        }
    }
}
