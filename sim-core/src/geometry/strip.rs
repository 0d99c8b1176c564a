//! An oriented box. Around a stretch of a boundary it is thin, as in Ballard's strip trees.

use super::tree::Volume;
use crate::base::{Each, Vec2};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Strip {
    pub centre: Vec2,
    /// A unit vector.
    pub axis: Vec2,
    /// Half its length along the axis, and half its width.
    pub half: Vec2,
}

impl Strip {
    /// The one along `axis` around something whose least and greatest `extent` in any direction
    /// are known.
    pub fn along(axis: Vec2, extent: impl Fn(Vec2) -> [f64; 2]) -> Self {
        let ([back, front], [right, left]) = (extent(axis), extent(axis.perp()));
        Self {
            centre: axis.rotate(0.5 * Vec2::new(back + front, right + left)),
            axis,
            half: 0.5 * Vec2::new(front - back, left - right),
        }
    }

    /// Half its width along a unit `direction`.
    #[inline]
    pub fn radius_along(&self, direction: Vec2) -> f64 {
        let own = Vec2::new(self.axis.dot(direction), self.axis.perp_dot(direction));
        self.half.dot(own.abs())
    }

    /// False only if the two are more than `margin` apart.
    #[inline]
    pub fn is_near(&self, other: &Self, margin: f64) -> bool {
        let axes = [self.axis.perp(), other.axis.perp(), self.axis, other.axis];
        axes.into_iter().all(|axis| {
            let reach = self.radius_along(axis) + other.radius_along(axis) + margin;
            axis.dot(other.centre - self.centre).abs() <= reach
        })
    }

    /// Likewise for a point.
    #[inline]
    pub fn is_near_point(&self, point: Vec2, margin: f64) -> bool {
        let span = point - self.centre;
        let own = Vec2::new(self.axis.dot(span), self.axis.perp_dot(span));
        (own.abs() - self.half).max(Vec2::ZERO).length_squared() <= margin * margin
    }

    /// At least the distance of its furthest point from the origin.
    #[inline]
    pub fn reach(&self) -> f64 {
        let own = Vec2::new(self.axis.dot(self.centre), self.axis.perp_dot(self.centre));
        (own.abs() + self.half).length()
    }
}

impl Volume for Strip {
    fn merged(self, other: Self) -> Self {
        let extent = |direction: Vec2| {
            let [(a, around_a), (b, around_b)] =
                [self, other].each(|it| (it.centre.dot(direction), it.radius_along(direction)));
            [
                (a - around_a).min(b - around_b),
                (a + around_a).max(b + around_b),
            ]
        };
        let joining = (other.centre - self.centre).normalize_or(Vec2::X);
        let smaller = |best: Self, next: Self| match next.half.element_product() {
            area if area < best.half.element_product() => next,
            _ => best,
        };
        let others = [self.axis, other.axis, Vec2::X].each(|axis| Self::along(axis, extent));
        (others.into_iter()).fold(Self::along(joining, extent), smaller)
    }

    fn girth(&self) -> f64 {
        self.half.element_sum()
    }
}
