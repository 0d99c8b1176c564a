//! The convex pieces of a body.

use parry2d_f64::shape::TriMesh;
use parry2d_f64::transformation::{convex_hull, hertel_mehlhorn};

use super::broad_phase::Bounds;
use super::shape::Shape;
use crate::base::{Vec2, Vector};

/// The depth at which two shapes count as having met, as a share of the smaller one's size: far
/// below any tolerance, and well above rounding.
pub(crate) const RESOLUTION: f64 = 1e-12;
/// The gap within which they count as touching, likewise: about a step's error.
pub(crate) const SLOP: f64 = 1e-9;
/// A corner that turns by less than this, in radians, is no corner.
const STRAIGHT: f64 = 1e-12;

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
    pub fn all_of(body: usize, shape: &Shape) -> Vec<Self> {
        let piece = |vertices: Vec<Vec2>| {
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
        };
        if shape.corners.is_empty() {
            return vec![piece(vec![Vec2::ZERO])];
        }
        let outline = shape.corners.iter().map(|&corner| corner - shape.centre);
        convex_parts(outline.collect())
            .into_iter()
            .map(piece)
            .collect()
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

    /// A box that holds the piece, and all that touches it, while its body goes from `frame` by
    /// `travel`, strays from that line by up to `stray`, and turns by up to `turn`.
    pub fn swept(&self, frame: &Frame, travel: Vec2, stray: f64, turn: f64) -> Bounds {
        let corners = self.vertices.iter().map(|&vertex| frame.place(vertex));
        let (low, high) = corners.fold((Vec2::INFINITY, Vec2::NEG_INFINITY), |(low, high), v| {
            (low.min(v), high.max(v))
        });
        let slop = SLOP * self.size + 8.0 * rounding(self, frame);
        let margin = self.radius + slop + stray + self.reach * turn.min(2.0);
        Bounds::new(
            low + travel.min(Vec2::ZERO) - margin,
            high + travel.max(Vec2::ZERO) + margin,
        )
    }
}

/// The polygon as counter-clockwise convex polygons.
fn convex_parts(outline: Vec<Vec2>) -> Vec<Vec<Vec2>> {
    let mut outline = without_straight_corners(outline);
    let next = |i: usize| outline[(i + 1) % outline.len()];
    let area: f64 = (0..outline.len())
        .map(|i| outline[i].perp_dot(next(i)))
        .sum();
    if area < 0.0 {
        outline.reverse();
    }
    let parts = if (0..outline.len()).all(|corner| turn(&outline, corner) > 0.0) {
        vec![outline]
    } else if let Some(mesh) = TriMesh::from_polygon(outline.clone()) {
        hertel_mehlhorn(mesh.vertices(), mesh.indices())
    } else {
        // Ear clipping fails only on an outline that nearly touches itself.
        vec![convex_hull(&outline)]
    };
    let parts = parts.into_iter().map(without_straight_corners);
    parts.filter(|part| part.len() >= 3).collect()
}

/// The sine of the angle by which the outline turns left at a corner.
fn turn(outline: &[Vec2], corner: usize) -> f64 {
    let [before, here, after] =
        [outline.len() - 1, 0, 1].map(|i| outline[(corner + i) % outline.len()]);
    (here - before)
        .normalize()
        .perp_dot((after - here).normalize())
}

fn without_straight_corners(outline: Vec<Vec2>) -> Vec<Vec2> {
    let corners = (0..outline.len()).filter(|&corner| turn(&outline, corner).abs() > STRAIGHT);
    corners.map(|corner| outline[corner]).collect()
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
