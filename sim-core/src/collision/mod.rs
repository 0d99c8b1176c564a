//! The geometry of contact: which shapes are near, how far apart they are, and where they touch.

mod broad_phase;
mod manifold;
mod piece;
mod separation;
pub(crate) mod sweep;
mod touch;

use std::collections::BTreeMap;

pub(crate) use broad_phase::Bounds;
pub(crate) use piece::{Frame, GRAIN, Pair, Piece, SLOP};
pub(crate) use touch::{Feature, Touch};

use self::broad_phase::BroadPhase;
use crate::dynamics::Model;
use crate::world::World;

/// The convex pieces of every body that collides.
#[derive(Default)]
pub(crate) struct Collider {
    /// In the order of their bodies' rows.
    pub pieces: Vec<Piece>,
    /// The pieces that the latest search found near each other: sorted, and the lower first.
    pub near: Vec<[usize; 2]>,
    /// For each pair of bodies' rows, the constraints that stop them colliding.
    joints: BTreeMap<[usize; 2], Vec<usize>>,
    broad_phase: BroadPhase,
}

/// What keeps particular bodies from colliding at present.
#[derive(Clone, Copy)]
pub(crate) struct Exemptions<'a> {
    pub model: &'a Model,
    /// By constraint.
    pub is_on: &'a [bool],
    /// Sorted pairs of rows.
    pub ghosts: &'a [[usize; 2]],
}

impl Collider {
    pub fn new(world: &World, model: &Model) -> Self {
        let colliding = || {
            world
                .bodies
                .rows()
                .filter(|&row| model.members[row].collides)
        };
        if colliding().count() < 2 || !colliding().any(|row| model.members[row].is_free) {
            return Self::default();
        }
        let mut joints: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, installed) in model.constraints.iter().enumerate() {
            if let Some(pair) = installed.joined_bodies(world) {
                joints.entry(pair).or_default().push(index);
            }
        }
        let pieces = colliding().flat_map(|row| Piece::all_of(row, &world.shapes[row]));
        Self {
            pieces: pieces.collect(),
            joints,
            ..Self::default()
        }
    }

    /// Sets `near` to the pieces that may collide and whose `bounds` overlap.
    pub fn search(&mut self, exemptions: Exemptions<'_>, bounds: impl Fn(&Piece) -> Bounds) {
        let Exemptions {
            model,
            is_on,
            ghosts,
        } = exemptions;
        let (pieces, near, joints) = (&self.pieces, &mut self.near, &self.joints);
        near.clear();
        self.broad_phase
            .overlaps(pieces.iter().map(bounds), |pair| {
                let bodies = pair.map(|piece| pieces[piece].body);
                let is_joined = |joints: &Vec<usize>| joints.iter().any(|&joint| is_on[joint]);
                if bodies[0] != bodies[1]
                    && bodies.iter().any(|&body| model.members[body].is_free)
                    && !joints.get(&bodies).is_some_and(is_joined)
                    && !model.exempt_pairs.contains(&bodies)
                    && ghosts.binary_search(&bodies).is_err()
                {
                    near.push(pair);
                }
            });
        near.sort_unstable();
    }

    /// The rows of the bodies that own two pieces.
    #[inline]
    pub fn bodies(&self, pieces: [usize; 2]) -> [usize; 2] {
        pieces.map(|piece| self.pieces[piece].body)
    }

    /// Two pieces, with their bodies where `frame` puts them.
    #[inline]
    pub fn pair(&self, pieces: [usize; 2], frame: impl Fn(usize) -> Frame) -> Pair<'_> {
        let pieces = pieces.map(|piece| &self.pieces[piece]);
        Pair {
            frames: pieces.map(|piece| frame(piece.body)),
            pieces,
        }
    }

    /// Whether the indices in `feature` name parts of `pieces`.
    pub fn has_feature(&self, pieces: [usize; 2], feature: Feature) -> bool {
        let pieces = pieces.map(|piece| &self.pieces[piece]);
        match feature {
            Feature::Corners(vertices) => (0..2).all(|i| vertices[i] < pieces[i].vertices.len()),
            Feature::OnFace { side, face, vertex } => {
                side < 2
                    && face < pieces[side].normals.len()
                    && vertex < pieces[1 - side].vertices.len()
            }
        }
    }

    /// How deep the bodies in two rows overlap, as a share of the smaller one's size.
    pub fn overlap(&self, world: &World, [a, b]: [usize; 2]) -> f64 {
        let of = |body| {
            let start = self.pieces.partition_point(|piece| piece.body < body);
            start..self.pieces.partition_point(|piece| piece.body <= body)
        };
        let pairs = of(a).flat_map(|first| of(b).map(move |second| [first, second]));
        let pairs = pairs.map(|pieces| self.pair(pieces, |body| Frame::of(world, body)));
        pairs.fold(0.0, |deepest, pair| {
            (-pair.separation() / pair.size()).max(deepest)
        })
    }
}
