//! A convex piece of a body, and where a body is.

use super::broad_phase::Bounds;
use super::shape::Shape;
use crate::base::{Vec2, Vector};

/// The depth at which two shapes count as having met, as a share of the smaller one's size: far
/// below any tolerance, and well above rounding.
pub(crate) const RESOLUTION: f64 = 1e-12;
/// The gap within which they count as touching, likewise: about a step's error.
pub(crate) const SLOP: f64 = 1e-9;

/// A convex polygon, or a circle: one vertex with a radius.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    /// The body's row.
    pub body: usize,
    pub radius: f64,
    /// Counter-clockwise, from the body's mass centre, in the body's axes.
    pub vertices: Vec<Vec2>,
    /// The outward normal of the face from each vertex to the next. A circle has none.
    pub normals: Vec<Vec2>,
    /// The distance of the furthest vertex from the mass centre.
    pub reach: f64,
    /// The square root of the whole body's area.
    pub size: f64,
}

impl Piece {
    pub(super) fn new(body: usize, shape: &Shape, vertices: Vec<Vec2>) -> Self {
        let faces = (0..vertices.len()).filter(|_| vertices.len() > 1);
        let edge = |i: usize| vertices[(i + 1) % vertices.len()] - vertices[i];
        Self {
            body,
            radius: shape.radius,
            normals: faces.map(|i| -edge(i).normalize().perp()).collect(),
            reach: vertices.iter().map(|v| v.length()).fold(0.0, f64::max),
            size: shape.area.sqrt(),
            vertices,
        }
    }

    pub fn is_circle(&self) -> bool {
        self.normals.is_empty()
    }

    /// The index of the vertex after `index`.
    #[inline]
    pub fn next(&self, index: usize) -> usize {
        if index + 1 == self.vertices.len() {
            0
        } else {
            index + 1
        }
    }

    #[inline]
    pub fn previous(&self, index: usize) -> usize {
        index.checked_sub(1).unwrap_or(self.vertices.len() - 1)
    }

    /// A box that holds the piece, and all that touches it, all through a `movement`.
    #[inline]
    pub fn swept(&self, movement: &Movement) -> Bounds {
        let Movement {
            frame,
            travel,
            turn,
            ..
        } = movement;
        let Bounds { low, high } = Bounds::around(self.vertices.iter().map(|&it| frame.place(it)));
        let margin = self.radius + self.margin(movement) + self.reach * turn.min(2.0);
        Bounds {
            low: low + travel.min(Vec2::ZERO) - margin,
            high: high + travel.max(Vec2::ZERO) + margin,
        }
    }

    /// The room that it needs beside its path, were it not to turn.
    #[inline]
    pub(super) fn margin(&self, movement: &Movement) -> f64 {
        SLOP * self.size + 8.0 * rounding(self, &movement.frame) + movement.stray
    }
}

/// A body goes from `frame` by `travel`, strays from that line by up to `stray` along each axis,
/// and turns by up to `turn`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Movement {
    pub frame: Frame,
    pub travel: Vec2,
    pub stray: f64,
    pub turn: f64,
}

/// A body's place and motion.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    pub p: Vec2,
    pub angle: f64,
    pub heading: Vec2,
    pub v: Vec2,
    pub spin: f64,
}

impl Frame {
    pub const IDENTITY: Self = Self {
        p: Vec2::ZERO,
        angle: 0.0,
        heading: Vec2::X,
        v: Vec2::ZERO,
        spin: 0.0,
    };

    #[inline]
    pub fn new(p: Vector, v: Vector) -> Self {
        Self {
            p: p.linear(),
            angle: p.r,
            heading: match p.r {
                0.0 => Vec2::X,
                angle => Vec2::from_angle(angle),
            },
            v: v.linear(),
            spin: v.r,
        }
    }

    /// From the body's axes to the world.
    #[inline]
    pub fn place(&self, local: Vec2) -> Vec2 {
        self.p + self.heading.rotate(local)
    }

    /// A global direction, in the body's axes.
    #[inline]
    pub fn own(&self, direction: Vec2) -> Vec2 {
        Vec2::new(
            self.heading.dot(direction),
            self.heading.perp_dot(direction),
        )
    }

    /// A global point, in the body's axes.
    #[inline]
    pub fn local(&self, point: Vec2) -> Vec2 {
        self.own(point - self.p)
    }

    /// Where `other` is in the body's axes. Its motion is left out.
    #[inline]
    pub fn view_of(&self, other: &Self) -> Self {
        Self {
            p: self.local(other.p),
            angle: other.angle - self.angle,
            heading: self.own(other.heading),
            ..Self::IDENTITY
        }
    }

    /// It goes on from here, as in `Movement`.
    #[inline]
    pub fn moving(self, travel: Vec2, stray: f64, turn: f64) -> Movement {
        Movement {
            frame: self,
            travel,
            stray,
            turn,
        }
    }

    /// The velocity of the body's material at a global point.
    #[inline]
    pub fn velocity_at(&self, point: Vec2) -> Vec2 {
        self.v + (point - self.p).perp() * self.spin
    }
}

/// A bound on the rounding error in the place of a piece's outline.
pub(super) fn rounding(piece: &Piece, frame: &Frame) -> f64 {
    let size = frame.p.abs().max_element() + piece.radius + piece.reach * (1.0 + frame.angle.abs());
    8.0 * f64::EPSILON * size
}
