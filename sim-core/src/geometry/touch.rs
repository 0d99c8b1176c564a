//! One contact as a smooth function of the bodies' motion.
//!
//! With the contact point `c`, the second body's material there moves past the first's at
//! `u = v₂ + ω₂×(c - p₂) - v₁ - ω₁×(c - p₁)`. For a direction `d` that turns with the normal,
//! `(d·u)' = d'·u + d·(ω₂×(c' - v₂) - ω₁×(c' - v₁))` plus the terms in the accelerations. Along
//! the normal, `d·u` is the rate of the gap; along the tangent, it is the slip.

use super::pair::Pair;
use crate::base::{Each, Vec2, Vector};

/// The parts of two pieces that meet. A circle's only vertex is its centre.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
    /// A face of one side, and a vertex of the other.
    OnFace {
        side: usize,
        face: usize,
        vertex: usize,
    },
    /// A vertex of each side, at least one of them a circle's.
    Corners([usize; 2]),
    /// The one point at which two parts of boundaries can touch.
    Nearest,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Touch {
    /// From the first piece to the second.
    pub normal: Vec2,
    pub point: Vec2,
    pub gap: f64,
    /// How far the contact can move before other features take over. Negative once they have.
    pub room: f64,
    /// How fast the normal turns, and the point moves.
    pub(super) turn: f64,
    pub(super) drift: Vec2,
}

impl Pair<'_> {
    /// Whether `feature` names parts that these pieces have.
    pub fn has(&self, feature: Feature) -> bool {
        let pieces = self.pieces;
        match feature {
            Feature::Nearest => self.is_on_boundaries(),
            _ if self.is_on_boundaries() => false,
            Feature::Corners(vertices) => (0..2).all(|i| vertices[i] < pieces[i].vertices.len()),
            Feature::OnFace { side, face, vertex } => {
                side < 2
                    && face < pieces[side].normals.len()
                    && vertex < pieces[1 - side].vertices.len()
            }
        }
    }

    pub fn touch(&self, feature: Feature) -> Touch {
        match self.as_parts() {
            Some(parts) => parts.touch(&parts.nearest()),
            None => self.convex_touch(feature),
        }
    }

    /// The same for convex pieces. It is inlined, so that a caller pays only for the parts it reads.
    #[inline(always)]
    pub(super) fn convex_touch(&self, feature: Feature) -> Touch {
        match feature {
            Feature::OnFace { side, face, vertex } => self.on_face(side, face, vertex),
            Feature::Corners(vertices) => self.between_corners(vertices),
            Feature::Nearest => self.between_corners([0; 2]),
        }
    }

    #[inline(always)]
    fn on_face(&self, side: usize, face: usize, vertex: usize) -> Touch {
        let (other, outward) = (1 - side, self.normal(side, face));
        let (corner, radius) = (self.vertex(other, vertex), self.pieces[other].radius);
        let [from, to] = [face, self.pieces[side].next(face)].each(|end| self.vertex(side, end));
        let turn = self.frames[side].spin;
        Touch {
            normal: if side == 0 { outward } else { -outward },
            point: corner - outward * radius,
            gap: outward.dot(corner - from) - radius,
            room: outward
                .perp_dot(corner - from)
                .min(outward.perp_dot(to - corner)),
            turn,
            drift: self.frames[other].velocity_at(corner) - outward.perp() * turn * radius,
        }
    }

    #[inline(always)]
    fn between_corners(&self, vertices: [usize; 2]) -> Touch {
        let corners = [0, 1].each(|side| self.vertex(side, vertices[side]));
        let [first, second] = [0, 1].each(|side| self.frames[side].velocity_at(corners[side]));
        let (span, radius) = (corners[1] - corners[0], self.pieces[0].radius);
        // Circles with one centre have no normal of their own.
        let (normal, distance) = (span.normalize_or(Vec2::Y), span.length().max(self.slop()));
        let turn = normal.perp_dot(second - first) / distance;
        let mut room = self.size();
        for (side, outward) in [(0, span), (1, -span)] {
            let (piece, vertex) = (self.pieces[side], vertices[side]);
            if !piece.is_circle() {
                let [before, after] =
                    [piece.previous(vertex), vertex].each(|f| self.normal(side, f));
                room = before.perp_dot(outward).min(outward.perp_dot(after));
            }
        }
        Touch {
            normal,
            point: corners[0] + normal * radius,
            gap: span.length() - radius - self.pieces[1].radius,
            room,
            turn,
            drift: first + normal.perp() * turn * radius,
        }
    }

    /// The force and torque on each body of a unit force on the second along `direction`.
    #[inline]
    pub fn jacobians(&self, point: Vec2, direction: Vec2) -> [Vector; 2] {
        let force = Vector::from_parts(direction, 0.0);
        let [first, second] = self
            .frames
            .each(|frame| force.about_centre(point - frame.p));
        [-first, second]
    }

    /// The rate of `direction·u`, were neither body to accelerate.
    pub fn bias(&self, touch: &Touch, direction: Vec2) -> f64 {
        let [first, second] = &self.frames;
        let slip = second.velocity_at(touch.point) - first.velocity_at(touch.point);
        let carried = (touch.drift - second.v) * second.spin - (touch.drift - first.v) * first.spin;
        touch.turn * direction.perp_dot(slip) + direction.dot(carried.perp())
    }
}
