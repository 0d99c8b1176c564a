//! Interval arithmetic (Moore's), rounded outward.
//!
//! Ends are moved by a share of their size, so an exact 0 stays one: a sum of squares is never
//! taken to be negative. No end is NaN. Where a result may be, it is the whole line.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::base::Each;

/// Covers the rounding of one operation, and the error of the library's functions.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The numbers from `low` to `high`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interval {
    /// The least.
    pub low: f64,
    /// The greatest.
    pub high: f64,
}

/// Bounds on a quantity over an interval of time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Enclosure {
    /// Holds each value that is not NaN.
    pub value: Interval,
    /// Holds its derivative in time.
    pub slope: Interval,
}

impl Enclosure {
    /// Of a quantity that does not change.
    pub fn constant(value: f64) -> Self {
        Self {
            value: Interval::point(value),
            slope: Interval::point(0.0),
        }
    }

    pub(super) fn is_constant(self) -> bool {
        self == Self::constant(self.value.low)
    }
}

impl Interval {
    /// Every number.
    pub const WHOLE: Self = Self {
        low: f64::NEG_INFINITY,
        high: f64::INFINITY,
    };

    /// From one end to the other, in either order. The whole line if one is NaN.
    #[inline]
    pub fn new(a: f64, b: f64) -> Self {
        if a <= b {
            Self { low: a, high: b }
        } else if b < a {
            Self { low: b, high: a }
        } else {
            Self::WHOLE
        }
    }

    /// One number.
    #[inline]
    pub fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// Whether `value` lies in it.
    #[inline]
    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// The least interval that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// What two bounds on one quantity have in common.
    pub fn intersection(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    #[inline]
    pub(super) fn outward(self) -> Self {
        Self {
            low: self.low * (1.0 - ROUNDING.copysign(self.low)),
            high: self.high * (1.0 + ROUNDING.copysign(self.high)),
        }
    }

    /// The range of a function that only rises, or only falls, on a domain without gaps.
    #[inline]
    pub fn monotonic(self, function: impl Fn(f64) -> f64) -> Self {
        Self::new(function(self.low), function(self.high)).outward()
    }

    /// The range of a function of two arguments whose extremes lie at the corners.
    #[inline]
    pub(super) fn corners(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        let along = |end| other.monotonic(|second| function(end, second));
        along(self.low).hull(along(self.high))
    }

    /// Whether it may hold `phase` plus a whole number of periods.
    pub fn passes(self, phase: f64, period: f64) -> bool {
        let [first, last] = [self.low, self.high].each(|end| (end - phase) / period);
        let slack = ROUNDING * first.abs().max(last.abs()).max(1.0);
        slack.is_infinite() || (first - slack).ceil() <= last + slack
    }

    /// The range of the size.
    pub fn abs(self) -> Self {
        let ends = Self::new(self.low.abs(), self.high.abs());
        let low = if self.contains(0.0) { 0.0 } else { ends.low };
        Self { low, ..ends }
    }

    /// The range of the square.
    pub fn square(self) -> Self {
        self.abs().monotonic(|x| x * x)
    }

    /// The range of the square root.
    pub fn sqrt(self) -> Self {
        self.monotonic(f64::sqrt)
    }

    /// The range of a fixed power.
    pub fn raised(self, exponent: f64) -> Self {
        let base = if exponent % 2.0 == 0.0 {
            self.abs()
        } else {
            self
        };
        if exponent < 0.0 && base.low < 0.0 && base.high >= 0.0 {
            return Self::WHOLE;
        }
        base.monotonic(|x| x.powf(exponent)).outward()
    }
}

impl From<f64> for Interval {
    fn from(value: f64) -> Self {
        Self::point(value)
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.high, -self.low)
    }
}

impl<B: Into<Interval>> Add<B> for Interval {
    type Output = Self;

    fn add(self, b: B) -> Self {
        let b = b.into();
        Self::new(self.low + b.low, self.high + b.high).outward()
    }
}

impl<B: Into<Interval>> Sub<B> for Interval {
    type Output = Self;

    fn sub(self, b: B) -> Self {
        self + -b.into()
    }
}

impl<B: Into<Interval>> Mul<B> for Interval {
    type Output = Self;

    fn mul(self, b: B) -> Self {
        // An infinite end stands for numbers without bound, and 0 times each of them is 0.
        self.corners(
            b.into(),
            |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b },
        )
    }
}

impl<B: Into<Interval>> Div<B> for Interval {
    type Output = Self;

    fn div(self, b: B) -> Self {
        let b = b.into();
        if b.contains(0.0) {
            return Self::WHOLE;
        }
        self.corners(b, f64::div)
    }
}
