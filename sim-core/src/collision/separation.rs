//! How far apart two convex pieces are.

use super::{Feature, Pair};

/// A face, and how far the other piece is outside it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    pub side: usize,
    pub face: usize,
    pub separation: f64,
}

impl Pair<'_> {
    /// Negative by the depth of an overlap. Between polygons whose corners are nearest, it is
    /// less than the distance, and still positive.
    pub fn separation(&self) -> f64 {
        match self.nearest_to_circle() {
            Some((_, gap)) => gap,
            None => self
                .best_face(0)
                .separation
                .max(self.best_face(1).separation),
        }
    }

    /// The face of one side that the other piece is furthest outside.
    pub(super) fn best_face(&self, side: usize) -> Axis {
        let none = Axis {
            side,
            face: 0,
            separation: f64::NEG_INFINITY,
        };
        (self.faces(side)).fold(none, |best, axis| {
            if axis.separation > best.separation {
                axis
            } else {
                best
            }
        })
    }

    pub(super) fn faces(&self, side: usize) -> impl Iterator<Item = Axis> {
        let (piece, other) = (self.pieces[side], self.pieces[1 - side]);
        // The work is done in the other piece's axes, so its vertices need no turning.
        let frame = &self.frames[1 - side];
        let origin = frame.own(self.frames[side].p - frame.p);
        let heading = frame.own(self.frames[side].heading);
        let faces = piece.normals.iter().zip(&piece.vertices).enumerate();
        faces.map(move |(face, (&normal, &vertex))| {
            let (normal, vertex) = (heading.rotate(normal), origin + heading.rotate(vertex));
            let heights = other
                .vertices
                .iter()
                .map(|&corner| normal.dot(corner - vertex));
            let lowest = heights.fold(f64::INFINITY, |low, h| if h < low { h } else { low });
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
