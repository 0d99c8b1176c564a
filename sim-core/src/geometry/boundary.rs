//! The edges of a shape, joined in loops with the material on their left, and a tree over them.

use std::f64::consts::PI;

use super::curve::Curve;
use super::distance::{Edges, WHOLE};
use super::piece::Frame;
use super::spline::Station;
use super::strip::Strip;
use super::tree::Tree;
use crate::base::{Each, Vec2, largest};
use crate::numerics::zero_between;

/// A join that turns by less than this, in radians, is smooth.
pub(super) const SMOOTH: f64 = 1e-6;
/// One that turns back to within this angle, in radians, may be a cusp whose points were rounded.
const CUSP: f64 = 1e-3;
/// Edges within this share of their coordinates of each other touch.
const ROUNDING: f64 = 64.0 * f64::EPSILON;
/// Two edges that join are compared without their very ends.
const TRIMMED: [f64; 2] = [-0.98, 0.98];

#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub curve: Curve,
    /// Its loop's place among the loops.
    pub ring: usize,
    /// The edge that follows it.
    pub next: usize,
    /// The join at its start.
    pub corner: Corner,
    /// Its greatest curvature where it is hollow, or 0.
    pub hollow: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    /// Of the edge that ends here, and of the one that starts.
    pub normals: [Vec2; 2],
    pub curvatures: [f64; 2],
    /// In radians, and positive where the corner sticks out.
    pub turn: f64,
}

impl Corner {
    /// The `length` is that of either edge.
    fn between(stations: [Station; 2], length: f64) -> Self {
        let [a, b] = stations.each(|it| it.tangent);
        let (curvatures, turn) = (
            stations.each(|it| it.curvature),
            a.perp_dot(b).atan2(a.dot(b)),
        );
        // At a cusp, only the curvatures tell a horn from a crack.
        let parting = (curvatures[0] + curvatures[1]) * 0.5 * (1.0 - TRIMMED[1]) * length;
        let is_cusp = PI - turn.abs() < parting.abs().min(CUSP);
        Self {
            normals: stations.each(|it| it.normal()),
            curvatures,
            turn: if is_cusp { PI.copysign(-parting) } else { turn },
        }
    }

    /// The angles by which `direction` lies past the first normal, and short of the second.
    pub fn margins(&self, direction: Vec2) -> [f64; 2] {
        let middle = Vec2::from_angle(0.5 * self.turn).rotate(self.normals[0]);
        let angle = middle.perp_dot(direction).atan2(middle.dot(direction));
        [0.5 * self.turn + angle, 0.5 * self.turn - angle]
    }

    /// Whether the corner is the outermost point in `direction`, within an angle of `leeway`.
    pub fn faces(&self, direction: Vec2, leeway: f64) -> bool {
        self.margins(direction).iter().all(|&it| it >= -leeway)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Boundary {
    /// Loop by loop, the outer one first.
    pub edges: Vec<Edge>,
    pub tree: Tree<Strip>,
}

impl Boundary {
    /// There must be an edge at least, and each must bend one way.
    pub fn new(loops: impl IntoIterator<Item = Vec<Curve>>) -> Self {
        let mut edges = Vec::new();
        for (ring, curves) in loops.into_iter().enumerate() {
            let (first, count) = (edges.len(), curves.len());
            let mut arriving = curves.last().map(|curve| curve.station(1.0));
            for (index, curve) in curves.into_iter().enumerate() {
                let [start, end] = WHOLE.each(|t| curve.station(t));
                let stations = [arriving.replace(end).unwrap_or(end), start];
                let corner = Corner::between(stations, curve.chord().length());
                edges.push(Edge {
                    curve,
                    ring,
                    next: first + (index + 1) % count,
                    corner,
                    hollow: largest([start, end].each(|it| it.curvature.min(0.0))),
                });
            }
        }
        let tree = Tree::new(edges.len(), |index| edges[index].curve.strip());
        Self { edges, tree }
    }

    pub fn of_polygon(corners: &[Vec2]) -> Self {
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        Self::new([sides.map(|(&from, &to)| Curve::line(from, to)).collect()])
    }

    pub fn loops(&self) -> impl Iterator<Item = &[Edge]> {
        self.edges.chunk_by(|a, b| a.ring == b.ring)
    }

    /// The least and greatest coordinate along `direction`.
    pub fn extent(&self, direction: Vec2) -> [f64; 2] {
        let extents = self.edges.iter().map(|edge| edge.curve.extent(direction));
        extents.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], it| {
            [low.min(it[0]), high.max(it[1])]
        })
    }

    /// Searches the edges that may come within `distance` of `centre`.
    pub fn any_near(&self, centre: Vec2, distance: f64, found: impl Fn(&Edge) -> bool) -> bool {
        let is_near = |strip: &Strip| strip.is_near_point(centre, distance);
        self.tree.any(is_near, |index| found(&self.edges[index]))
    }

    /// Calls `crossed` with the loop and the x of each crossing of a ray from `point` along x.
    pub fn cast_ray(&self, point: Vec2, mut crossed: impl FnMut(usize, f64)) {
        let is_near = |strip: &Strip| {
            let offset = strip.centre - point;
            let margin = ROUNDING * (strip.reach() + point.length());
            offset.y.abs() <= strip.radius_along(Vec2::Y) + margin
                && -offset.x <= strip.radius_along(Vec2::X) + margin
        };
        self.tree.any(is_near, |index| {
            let Edge { curve, ring, .. } = &self.edges[index];
            let (above, top) = (|t| curve.point(t).y - point.y, curve.turning_point(Vec2::Y));
            for range in [[-1.0, top.unwrap_or(1.0)], [top.unwrap_or(1.0), 1.0]] {
                let heights = range.each(above);
                if (heights[0] > 0.0) != (heights[1] > 0.0)
                    && let x = curve.point(zero_between(above, range, heights)).x
                    && x > point.x
                {
                    crossed(*ring, x);
                }
            }
            false
        });
    }

    pub fn contains(&self, point: Vec2) -> bool {
        let mut is_inside = false;
        self.cast_ray(point, |_, _| is_inside = !is_inside);
        is_inside
    }

    /// Searches the pairs of its own edges that may touch.
    pub fn any_near_pair(&self, found: impl FnMut([usize; 2]) -> bool) -> bool {
        let are_near = |a: &Strip, b: &Strip| a.is_near(b, ROUNDING * (a.reach() + b.reach()));
        self.tree.any_pair(are_near, found)
    }

    /// Two loops, or one twice, that cross or touch, and where.
    pub fn crossing(&self) -> Option<([usize; 2], Vec2)> {
        let mut crossing = None;
        self.any_near_pair(|[first, second]| {
            let (a, b) = (&self.edges[first], &self.edges[second]);
            let trimmed = (a.next == second || b.next == first)
                .then(|| [a, b].each(|edge| edge.curve.part(TRIMMED)));
            let [lower, upper] = trimmed
                .as_ref()
                .map_or([&a.curve, &b.curve], <[_; 2]>::each_ref);
            let frame = Frame::IDENTITY;
            let (distance, place) = Edges::new(lower, upper, frame).separation();
            let rounding = f64::EPSILON * (place.length() + lower.chord().length());
            crossing = (distance <= rounding).then_some(([a.ring, b.ring], place));
            crossing.is_some()
        });
        crossing
    }
}
