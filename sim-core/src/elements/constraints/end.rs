//! Where a constraint's ends are, and how they move.

use crate::base::{Vec2, Vector};

/// One end of a constraint, at one instant. Everything is global.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct End {
    /// The body's row.
    pub body: usize,
    /// From the body's mass centre.
    pub arm: Vec2,
    pub p: Vec2,
    pub v: Vec2,
    pub angle: f64,
    pub spin: f64,
}

/// The straight line from one end to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub length: f64,
    /// A unit vector. While the ends coincide it is the way they are parting, if they are.
    pub direction: Vec2,
    /// The second end's velocity minus the first's.
    pub velocity: Vec2,
}

impl Line {
    #[inline]
    pub fn between(from: &End, to: &End) -> Self {
        let (span, velocity) = (to.p - from.p, to.v - from.v);
        let length = span.length();
        let direction = if length > 0.0 {
            span / length
        } else {
            velocity.normalize_or(Vec2::from_angle(from.angle))
        };
        Self {
            length,
            direction,
            velocity,
        }
    }

    /// How fast the length grows.
    #[inline]
    pub fn rate(&self) -> f64 {
        self.direction.dot(self.velocity)
    }

    /// How fast that rate grows while the ends keep their velocities.
    #[inline]
    pub fn curvature(&self) -> f64 {
        let across = self.direction.perp_dot(self.velocity);
        if self.length > 0.0 {
            across * across / self.length
        } else {
            0.0
        }
    }

    /// The loads on the two ends of a force that pushes them apart.
    #[inline]
    pub fn pushing(&self, force: f64) -> [Vector; 2] {
        let on_second = Vector::from_parts(self.direction * force, 0.0);
        [-on_second, on_second]
    }
}
