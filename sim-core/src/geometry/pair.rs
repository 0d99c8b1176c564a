//! Two pieces, placed in the world, and how far apart they are.

use std::hint::select_unpredictable as select;

use super::part::{Part, Parts};
use super::piece::{Frame, Piece, RESOLUTION, SLOP, rounding};
use super::touch::Feature;
use crate::base::Vec2;

/// Two pieces in the world. Normals run from the first to the second.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair<'p> {
    pub pieces: [&'p Piece; 2],
    pub frames: [Frame; 2],
    /// If they are parts of boundaries. `pieces` then stand for the whole bodies.
    pub(super) parts: Option<[Part<'p>; 2]>,
}

/// A face, and how far the other piece is outside it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    pub side: usize,
    pub face: usize,
    pub separation: f64,
}

impl Pair<'_> {
    #[inline]
    pub(super) fn as_parts(&self) -> Option<Parts<'_>> {
        let parts = self.parts.as_ref()?;
        let lower = usize::from(parts[1].rank() > parts[0].rank());
        Some(Parts {
            lower: parts[lower],
            upper: parts[1 - lower],
            frames: [self.frames[lower], self.frames[1 - lower]],
            is_swapped: lower == 1,
            size: self.size(),
            slop: self.slop(),
        })
    }

    /// Whether they are parts of boundaries, which others of the same bodies adjoin.
    pub fn is_on_boundaries(&self) -> bool {
        self.parts.is_some()
    }

    /// Whether they can touch at one point at most.
    pub fn has_one_point(&self) -> bool {
        self.is_on_boundaries() || self.pieces.iter().any(|piece| piece.is_circle())
    }

    /// See `Parts::hollowness`. It is 0 for convex pieces.
    pub fn hollowness(&self) -> f64 {
        self.as_parts().map_or(0.0, |parts| parts.hollowness())
    }

    /// The global place of one side's vertex.
    #[inline]
    pub fn vertex(&self, side: usize, index: usize) -> Vec2 {
        self.frames[side].place(self.pieces[side].vertices[index])
    }

    /// The global outward normal of one side's face.
    #[inline]
    pub fn normal(&self, side: usize, face: usize) -> Vec2 {
        self.frames[side]
            .heading
            .rotate(self.pieces[side].normals[face])
    }

    pub fn size(&self) -> f64 {
        self.pieces[0].size.min(self.pieces[1].size)
    }

    /// The depth at which the pieces count as having met.
    pub fn resolution(&self) -> f64 {
        RESOLUTION * self.size() + self.rounding()
    }

    /// The gap within which the pieces count as touching.
    pub fn slop(&self) -> f64 {
        SLOP * self.size() + 8.0 * self.rounding()
    }

    fn rounding(&self) -> f64 {
        rounding(self.pieces[0], &self.frames[0]) + rounding(self.pieces[1], &self.frames[1])
    }

    /// Negative by the depth of an overlap. Between polygons whose corners are nearest, it is
    /// less than the distance, and still positive.
    pub fn separation(&self) -> f64 {
        if let Some(parts) = self.as_parts() {
            return parts.separation();
        }
        match self.nearest_to_circle() {
            Some((_, gap)) => gap,
            None => f64::max(self.best_face(0).separation, self.best_face(1).separation),
        }
    }

    /// The face of one side that the other piece is furthest outside.
    pub(super) fn best_face(&self, side: usize) -> Axis {
        let (face, separation) = (0, f64::NEG_INFINITY);
        let mut best = Axis {
            side,
            face,
            separation,
        };
        for axis in self.faces(side) {
            let is_better = axis.separation > best.separation;
            best.face = select(is_better, axis.face, best.face);
            best.separation = select(is_better, axis.separation, best.separation);
        }
        best
    }

    #[inline(always)]
    pub(super) fn faces(&self, side: usize) -> impl Iterator<Item = Axis> {
        let (piece, other) = (self.pieces[side], self.pieces[1 - side]);
        // The work is done in the other piece's axes, so its vertices need no turning.
        let frame = &self.frames[1 - side];
        let origin = frame.own(self.frames[side].p - frame.p);
        let heading = frame.own(self.frames[side].heading);
        let faces = piece.normals.iter().zip(&piece.vertices).enumerate();
        faces.map(move |(face, (&normal, &vertex))| {
            let (normal, vertex) = (heading.rotate(normal), origin + heading.rotate(vertex));
            let mut lowest = f64::INFINITY;
            for &corner in &other.vertices {
                let height = normal.dot(corner - vertex);
                lowest = select(height < lowest, height, lowest);
            }
            Axis {
                side,
                face,
                separation: lowest - other.radius,
            }
        })
    }

    /// If either piece is a circle: the features that are nearest, and the gap between them.
    pub(super) fn nearest_to_circle(&self) -> Option<(Feature, f64)> {
        let round = self.pieces.iter().rposition(|piece| piece.is_circle())?;
        let (side, centre) = (1 - round, self.frames[round].p);
        let (piece, radii) = (
            self.pieces[side],
            self.pieces[0].radius + self.pieces[1].radius,
        );
        let corner = |vertex: usize| {
            let vertices = if side == 0 { [vertex, 0] } else { [0, vertex] };
            (
                Feature::Corners(vertices),
                self.vertex(side, vertex).distance(centre) - radii,
            )
        };
        if piece.is_circle() {
            return Some(corner(0));
        }
        let Axis {
            face, separation, ..
        } = self.best_face(side);
        let (from, to) = (self.vertex(side, face), self.vertex(side, piece.next(face)));
        let is_outside = separation + radii > 0.0;
        Some(if is_outside && (centre - from).dot(to - from) < 0.0 {
            corner(face)
        } else if is_outside && (centre - to).dot(to - from) > 0.0 {
            corner(piece.next(face))
        } else {
            (
                Feature::OnFace {
                    side,
                    face,
                    vertex: 0,
                },
                separation,
            )
        })
    }
}
