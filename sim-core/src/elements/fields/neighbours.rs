//! Verlet's list: the pairs that may be within a cut-off, kept until the bodies have moved too far.

use super::cut_off::CutOff;
use crate::base::{Each, Vec2, refill};
use crate::geometry::{Bounds, BroadPhase};
use crate::world::{FIRST_BODY, World};

/// The list reaches this share of the cut-off further, so that it lasts.
const SKIN: f64 = 0.2;
/// The share of the skin that may be used up. The rest is for rounding.
const USABLE: f64 = 0.99;
/// The most pairs listed for each body: 4 kB. Memory must not grow with the square of the bodies.
const MOST_PAIRS: usize = 512;

#[derive(Default)]
pub(crate) struct Neighbours {
    /// Where each body was when the list was made.
    places: Vec<Vec2>,
    pairs: Vec<[u32; 2]>,
    is_overfull: bool,
    broad_phase: BroadPhase,
}

impl Neighbours {
    /// The rows of every pair within the cut-off and of some others, rising. `None` if they are too
    /// many to list.
    pub fn pairs(&mut self, world: &World, cut_off: CutOff) -> Option<&[[u32; 2]]> {
        if !self.holds(world, USABLE * SKIN * cut_off.0) {
            refill(&mut self.places, places(world));
            self.list((1.0 + SKIN) * cut_off.0);
        }
        (!self.is_overfull).then_some(&self.pairs)
    }

    /// Whether no body has moved further than `room` past any other. A common drift does not count.
    fn holds(&self, world: &World, room: f64) -> bool {
        let mut is_finite = true;
        let moves = places(world)
            .zip(&self.places)
            .map(|(now, then)| now - *then);
        let Bounds { low, high } = Bounds::around(moves.inspect(|it| is_finite &= it.is_finite()));
        !self.places.is_empty() && is_finite && (high - low).length() <= room
    }

    fn list(&mut self, reach: f64) {
        let (places, pairs) = (&self.places, &mut self.pairs);
        let boxes = places.iter().map(|&place| Bounds {
            low: place - 0.5 * reach,
            high: place + 0.5 * reach,
        });
        let most = MOST_PAIRS * places.len();
        pairs.clear();
        self.broad_phase.overlaps(boxes, |[a, b]| {
            if pairs.len() <= most && places[a].distance_squared(places[b]) <= reach * reach {
                pairs.push([a, b].each(|index| (FIRST_BODY + index) as u32));
            }
        });
        self.is_overfull = pairs.len() > most;
        if !self.is_overfull {
            pairs.sort_unstable_by_key(|&[a, b]| u64::from(a) << 32 | u64::from(b));
        }
    }
}

fn places(world: &World) -> impl Iterator<Item = Vec2> {
    world.bodies.rows().map(|row| world.bodies.p(row).linear())
}
