//! The language's vector: two translational components and one rotational.

use std::fmt;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use serde::{Deserialize, Serialize};

/// A vector in the plane.
pub type Vec2 = glam::DVec2;
/// A linear map of the plane, and then a shift.
pub(crate) type Affine = glam::DAffine2;

/// A position, velocity, acceleration or force, with its rotational part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Vector {
    /// The component to the right.
    pub x: f64,
    /// The component upward.
    pub y: f64,
    /// The rotational part, counter-clockwise: an angle, a spin or a torque.
    pub r: f64,
}

impl Vector {
    /// The vector whose three components are 0.
    pub const ZERO: Self = Self::new(0.0, 0.0, 0.0);

    /// A vector from its three components.
    #[inline(always)]
    pub const fn new(x: f64, y: f64, r: f64) -> Self {
        Self { x, y, r }
    }

    /// `|v|`: the length of the `x` and `y` part.
    #[inline(always)]
    pub fn magnitude(self) -> f64 {
        self.magnitude_squared().sqrt()
    }

    /// `sqr(v)`: x² + y².
    #[inline(always)]
    pub fn magnitude_squared(self) -> f64 {
        self.x * self.x + self.y * self.y
    }

    /// Whether no component is infinite or NaN.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite() && self.r.is_finite()
    }

    #[inline(always)]
    pub(crate) fn from_parts(linear: Vec2, r: f64) -> Self {
        Self::new(linear.x, linear.y, r)
    }

    #[inline(always)]
    pub(crate) fn linear(self) -> Vec2 {
        Vec2::new(self.x, self.y)
    }

    /// The product of all three components: a force's power at a velocity.
    #[inline(always)]
    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.r * other.r
    }

    /// The same vector in axes whose x runs along the unit vector `axis`.
    #[inline]
    pub(crate) fn in_axes(self, axis: Vec2) -> Self {
        let linear = self.linear();
        Self::new(axis.dot(linear), axis.perp_dot(linear), self.r)
    }

    /// A force and couple acting at `arm` from a mass centre, moved to that centre.
    #[inline(always)]
    pub(crate) fn about_centre(self, arm: Vec2) -> Self {
        Self::new(self.x, self.y, self.r + arm.perp_dot(self.linear()))
    }
}

impl Neg for Vector {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y, -self.r)
    }
}

impl Add for Vector {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.r + other.r)
    }
}

impl Sub for Vector {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.r - other.r)
    }
}

impl AddAssign for Vector {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Vector {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor, self.r * factor)
    }
}

impl Mul<Vector> for f64 {
    type Output = Vector;
    #[inline(always)]
    fn mul(self, vector: Vector) -> Vector {
        vector * self
    }
}

/// Prints `(x, y, r)`. A width or precision applies to each component.
impl fmt::Display for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (lead, component) in [("(", self.x), (", ", self.y), (", ", self.r)] {
            f.write_str(lead)?;
            fmt::Display::fmt(&component, f)?;
        }
        f.write_str(")")
    }
}

impl From<[f64; 3]> for Vector {
    #[inline]
    fn from([x, y, r]: [f64; 3]) -> Self {
        Self::new(x, y, r)
    }
}

impl From<Vector> for [f64; 3] {
    #[inline]
    fn from(vector: Vector) -> Self {
        [vector.x, vector.y, vector.r]
    }
}

#[cfg(feature = "nalgebra")]
mod conversions {
    use nalgebra::{Isometry2, Point2, Vector2, Vector3};

    use super::Vector;

    macro_rules! conversions {
        ($($(#[$doc:meta])* |$value:ident: $from:ty| -> $to:ty $body:block)*) => {$(
            $(#[$doc])*
            impl From<$from> for $to {
                fn from($value: $from) -> Self $body
            }
        )*};
    }

    conversions! {
        |v: Vector| -> Vector3<f64> { Self::new(v.x, v.y, v.r) }
        |v: Vector3<f64>| -> Vector { Self::new(v.x, v.y, v.z) }
        /// Drops the rotational part.
        |v: Vector| -> Vector2<f64> { Self::new(v.x, v.y) }
        |v: Vector2<f64>| -> Vector { Self::new(v.x, v.y, 0.0) }
        /// Drops the rotational part.
        |v: Vector| -> Point2<f64> { Self::new(v.x, v.y) }
        |p: Point2<f64>| -> Vector { Self::new(p.x, p.y, 0.0) }
        |v: Vector| -> Isometry2<f64> { Self::new(v.into(), v.r) }
        |pose: Isometry2<f64>| -> Vector {
            Self::new(pose.translation.x, pose.translation.y, pose.rotation.angle())
        }
    }
}
