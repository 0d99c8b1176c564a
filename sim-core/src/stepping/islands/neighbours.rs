//! Which bodies may touch during a frame.
//!
//! Each body that moves has a box, which starts as a guess and grows to hold wherever the body is
//! found to go. Scenery is in a tree of its own, and costs nothing until a box reaches it.

use std::ops::Range;

use crate::base::{Vec2, Vector, refill};
use crate::geometry::{Bounds, BoxTree, BroadPhase, Frame, Pieces};
use crate::model::{Clusters, Model};
use crate::stepping::frame::Physics;
use crate::stepping::trails::Trail;
use crate::world::Motion;

/// The room that a guess leaves around a body, as a share of its size.
const ELBOW_ROOM: f64 = 0.01;

pub(super) struct Neighbours {
    /// The rows of bodies whose boxes overlap, or that the active set pairs: sorted, the lower first.
    pub pairs: Vec<[usize; 2]>,
    /// The row and the pieces of each body that collides and is no scenery, rising.
    movers: Vec<(usize, Range<usize>)>,
    /// Follows `movers`. One that waits has none.
    boxes: Vec<Option<Bounds>>,
    present: Vec<(usize, Bounds)>,
    broad_phase: BroadPhase,
    scenery: Vec<usize>,
    tree: BoxTree,
}

impl Neighbours {
    pub fn new(model: &Model, clusters: &Clusters, motion: &[f64]) -> Self {
        let bodies = model
            .rows()
            .map(|row| (row, model.pieces.of(row)[0].clone()));
        let (movers, scenery): (Vec<_>, Vec<_>) =
            (bodies.filter(|it| !it.1.is_empty())).partition(|it| clusters.of_body[it.0].is_some());
        let boxes = scenery.iter().map(|(row, pieces)| {
            let trail = Trail::around(motion.p(*row), Vector::ZERO);
            swept(&model.pieces, pieces, trail, 0.0)
        });
        Self {
            pairs: Vec::new(),
            movers,
            boxes: Vec::new(),
            present: Vec::new(),
            broad_phase: BroadPhase::default(),
            tree: BoxTree::new(boxes.collect()),
            scenery: scenery.into_iter().map(|it| it.0).collect(),
        }
    }

    /// Guesses that each body keeps its acceleration for `duration`, or bounces straight back.
    pub fn guess(&mut self, model: &Model, physics: &Physics, duration: f64) {
        let (motion, waiting) = (&physics.progress.motion, &physics.progress.active.waiting);
        let accelerations = &physics.published.shown.readings.accelerations;
        let size = |it: Vector| Vector::new(it.x.abs(), it.y.abs(), it.r.abs());
        let boxes = self.movers.iter().map(|&(row, ref pieces)| {
            let reach = (size(motion.v(row)) + size(accelerations[row]) * duration) * duration;
            let trail = Trail::around(motion.p(row), reach);
            let is_present = waiting.binary_search(&row).is_err();
            is_present.then(|| swept(&model.pieces, pieces, trail, ELBOW_ROOM))
        });
        refill(&mut self.boxes, boxes);
    }

    /// Makes the box of the body in `row` hold its `trail`, and `spare` times what that adds.
    /// Returns whether it has grown.
    pub fn cover(&mut self, model: &Model, row: usize, trail: Trail, spare: f64) -> bool {
        let found = self.movers.binary_search_by_key(&row, |it| it.0);
        let Some(place) = found.ok().filter(|_| !trail.is_empty()) else {
            return false;
        };
        let needed = swept(&model.pieces, &self.movers[place].1, trail, 0.0);
        let Some(old) = self.boxes[place] else {
            self.boxes[place] = Some(needed);
            return true;
        };
        let excess = (old.low - needed.low).max(needed.high - old.high);
        let more = excess.max(Vec2::ZERO) * spare;
        self.boxes[place] = Some(Bounds {
            low: old.low.min(needed.low) - more,
            high: old.high.max(needed.high) + more,
        });
        excess.max_element() > 0.0
    }

    /// Finds the `pairs`.
    pub fn search(&mut self, model: &Model, physics: &Physics) {
        let boxes = self.movers.iter().zip(&self.boxes);
        refill(
            &mut self.present,
            boxes.filter_map(|(it, &bounds)| Some((it.0, bounds?))),
        );
        let (pairs, present) = (&mut self.pairs, &self.present);
        pairs.clear();
        let mut add = |a: usize, b: usize| {
            let pair = [a.min(b), a.max(b)];
            pairs.extend(model.can_collide(pair).then_some(pair));
        };
        let boxes = present.iter().map(|it| it.1);
        (self.broad_phase).overlaps(boxes, |[a, b]| add(present[a].0, present[b].0));
        for (row, bounds) in present.iter().filter(|it| model.members[it.0].is_free) {
            (self.tree).overlaps(bounds, |place| add(*row, self.scenery[place]));
        }
        let active = &physics.progress.active;
        let touching = active.unilaterals.iter().filter_map(|it| it.pieces());
        let pieces = touching.chain(active.overlaps.iter().map(|it| it.0));
        pairs.extend(pieces.map(|it| model.pieces.bodies(it)));
        pairs.extend(&active.released);
        pairs.sort_unstable();
        pairs.dedup();
    }
}

/// A box around a body's `pieces` all along a trail, with a `room` that is a share of its size.
fn swept(all: &Pieces, pieces: &Range<usize>, Trail([x, y, r]): Trail, room: f64) -> Bounds {
    let (travel, turn) = (Vec2::new(x[1] - x[0], y[1] - y[0]), 0.5 * (r[1] - r[0]));
    let pieces = &all.all[pieces.clone()];
    let angle = if pieces[0].is_circle() {
        0.0
    } else {
        r[0] + turn
    };
    let frame = Frame::new(Vector::new(x[0], y[0], angle), Vector::ZERO);
    let boxes = (pieces.iter()).map(|it| it.swept(&frame.moving(travel, room * it.size, turn)));
    Bounds::around(boxes.flat_map(|it| [it.low, it.high]))
}
