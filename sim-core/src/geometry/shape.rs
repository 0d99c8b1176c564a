//! A body's outline, and what follows from it.

use std::f64::consts::PI;

use crate::base::Vec2;

/// A circle, a polygon, or nothing at all for a particle.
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
            corners: signs.map(|sign| half * Vec2::from(sign)).to_vec(),
            area: width * height,
            gyration_squared: (width * width + height * height) / 12.0,
            ..Self::default()
        }
    }

    /// The width across `direction` when the body is turned by `angle`.
    #[inline]
    pub fn section(&self, angle: f64, direction: Vec2) -> f64 {
        if direction == Vec2::ZERO {
            return 0.0;
        }
        if self.corners.is_empty() {
            return 2.0 * self.radius;
        }
        // Scaled first, so that a tiny or huge direction does not under- or overflow.
        let direction = (direction / direction.abs().max_element()).normalize();
        if direction.is_nan() {
            return f64::NAN;
        }
        let across = Vec2::from_angle(-angle).rotate(direction.perp());
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for corner in &self.corners {
            let extent = corner.dot(across);
            (low, high) = (low.min(extent), high.max(extent));
        }
        high - low
    }
}
