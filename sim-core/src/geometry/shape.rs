//! A body's outline, and what follows from it.

use std::f64::consts::PI;
use std::sync::Arc;

use super::boundary::{Boundary, Edge};
use crate::base::{Each, Vec2};

/// The most that a line of a picture turns from the last, in radians.
const SMOOTH_TO_THE_EYE: f64 = 0.04;

/// A circle, a polygon, any other outline, or nothing at all for a particle.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    /// 0 unless it is a circle.
    pub radius: f64,
    /// In the body's own frame, in the order given.
    pub corners: Vec<Vec2>,
    /// The mass centre, in the body's own frame.
    pub centre: Vec2,
    pub area: f64,
    /// The moment of inertia of 1 kg spread evenly, in m².
    pub gyration_squared: f64,
    /// From the mass centre, if it has curves or holes.
    pub(super) boundary: Option<Arc<Boundary>>,
}

impl Shape {
    pub fn circle(radius: f64) -> Self {
        Self {
            radius,
            area: PI * radius * radius,
            gyration_squared: 0.5 * radius * radius,
            ..Self::default()
        }
    }

    /// The corners start top right and go counter-clockwise.
    pub fn rectangle(width: f64, height: f64) -> Self {
        let half = 0.5 * Vec2::new(width, height);
        let signs = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)];
        Self {
            corners: signs.each(|sign| half * Vec2::from(sign)).to_vec(),
            area: width * height,
            gyration_squared: (width * width + height * height) / 12.0,
            ..Self::default()
        }
    }

    /// Whether it is a circle or a point, which takes up the same room however it is turned.
    pub fn is_round(&self) -> bool {
        self.radius > 0.0 || self.area == 0.0
    }

    /// Its rim and then its holes, from the mass centre, as polygons fine enough for a picture.
    pub fn picture(&self) -> Vec<Vec<Vec2>> {
        let points = |Edge { curve, .. }: &Edge| {
            let turn = curve
                .station(-1.0)
                .tangent
                .distance(curve.station(1.0).tangent);
            let count = (turn / SMOOTH_TO_THE_EYE).ceil().max(1.0);
            let shares = (0..count as u32).map(|n| f64::from(n) / count);
            Vec::from_iter(shares.map(|share| curve.point(2.0 * share - 1.0)))
        };
        match &self.boundary {
            Some(it) => (it
                .loops()
                .map(|edges| edges.iter().flat_map(points).collect()))
            .collect(),
            None if self.is_round() => Vec::new(),
            None => vec![self.corners.iter().map(|&it| it - self.centre).collect()],
        }
    }

    /// The width across `direction` when the body is turned by `angle`.
    #[inline]
    pub fn section(&self, angle: f64, direction: Vec2) -> f64 {
        if direction == Vec2::ZERO {
            return 0.0;
        }
        if self.is_round() {
            return 2.0 * self.radius;
        }
        // Scaled first, so that a tiny or huge direction does not under- or overflow.
        let direction = (direction / direction.abs().max_element()).normalize();
        if direction.is_nan() {
            return f64::NAN;
        }
        let across = Vec2::from_angle(-angle).rotate(direction.perp());
        if let Some(boundary) = &self.boundary {
            let [low, high] = boundary.extent(across);
            return high - low;
        }
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for corner in &self.corners {
            let extent = corner.dot(across);
            (low, high) = (low.min(extent), high.max(extent));
        }
        high - low
    }
}
