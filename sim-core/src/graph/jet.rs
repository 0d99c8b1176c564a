//! A number with its first two derivatives: forward differentiation to second order.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// A value and its derivatives in time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Jet {
    /// The value.
    pub value: f64,
    /// The first derivative.
    pub rate: f64,
    /// The second derivative.
    pub acceleration: f64,
}

/// A term of the chain rule. What does not change adds nothing, even where `factor` is infinite.
#[inline(always)]
fn times(change: f64, factor: f64) -> f64 {
    if change == 0.0 { 0.0 } else { change * factor }
}

impl Jet {
    /// From the value and its two derivatives.
    #[inline(always)]
    pub const fn new(value: f64, rate: f64, acceleration: f64) -> Self {
        Self {
            value,
            rate,
            acceleration,
        }
    }

    /// A value that does not change.
    #[inline(always)]
    pub const fn constant(value: f64) -> Self {
        Self::new(value, 0.0, 0.0)
    }

    /// A function of this jet, given the function's value and two derivatives there.
    #[inline(always)]
    pub(super) fn chain(self, value: f64, [first, second]: [f64; 2]) -> Self {
        let acceleration = times(self.rate * self.rate, second) + times(self.acceleration, first);
        Self::new(value, times(self.rate, first), acceleration)
    }

    /// To a fixed `exponent`. `raise` gives this jet's value to a power.
    #[inline(always)]
    pub(super) fn raised(self, exponent: f64, raise: impl Fn(f64) -> f64) -> Self {
        let first = times(exponent, raise(exponent - 1.0));
        let second = times(exponent * (exponent - 1.0), raise(exponent - 2.0));
        self.chain(raise(exponent), [first, second])
    }

    #[inline(always)]
    pub(super) fn power(self, exponent: Self) -> Self {
        // These are 1 even if the other operand is NaN.
        if self == Self::constant(1.0) || exponent == Self::constant(0.0) {
            return Self::constant(1.0);
        }
        let (x, y) = (self.value, exponent.value);
        let fixed = self.raised(y, |power| x.powf(power));
        if exponent == Self::constant(y) {
            return fixed;
        }
        let log = x.ln();
        let by_y = times(fixed.value, log);
        let by_both = times(x.powf(y - 1.0), 1.0 + y * log);
        let mut jet = fixed + exponent.chain(0.0, [by_y, times(by_y, log)]);
        jet.acceleration += 2.0 * times(self.rate * exponent.rate, by_both);
        Self {
            value: fixed.value,
            ..jet
        }
    }

    /// The length of the vector (`self`, `y`). At 0 it has the derivatives of the instant after.
    #[inline(always)]
    pub(super) fn norm(self, y: Self) -> Self {
        let x = self;
        let length = (x.value * x.value + y.value * y.value).sqrt();
        if length == 0.0 {
            let speed = x.rate.hypot(y.rate);
            let acceleration = if speed == 0.0 {
                x.acceleration.hypot(y.acceleration)
            } else {
                (x.rate * x.acceleration + y.rate * y.acceleration) / speed
            };
            return Self::new(0.0, speed, acceleration);
        }
        let (cos, sin) = (x.value / length, y.value / length);
        let sideways = cos * y.rate - sin * x.rate;
        let acceleration =
            cos * x.acceleration + sin * y.acceleration + sideways * sideways / length;
        Self::new(length, cos * x.rate + sin * y.rate, acceleration)
    }
}

impl Neg for Jet {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.value, -self.rate, -self.acceleration)
    }
}

impl Add for Jet {
    type Output = Self;

    #[inline(always)]
    fn add(self, b: Self) -> Self {
        Self::new(
            self.value + b.value,
            self.rate + b.rate,
            self.acceleration + b.acceleration,
        )
    }
}

impl Sub for Jet {
    type Output = Self;

    #[inline(always)]
    fn sub(self, b: Self) -> Self {
        self + -b
    }
}

impl Mul for Jet {
    type Output = Self;

    #[inline(always)]
    fn mul(self, b: Self) -> Self {
        let a = self;
        let rate = times(a.rate, b.value) + times(b.rate, a.value);
        let acceleration =
            times(a.acceleration, b.value) + 2.0 * a.rate * b.rate + times(b.acceleration, a.value);
        Self::new(a.value * b.value, rate, acceleration)
    }
}

impl Div for Jet {
    type Output = Self;

    #[inline(always)]
    fn div(self, b: Self) -> Self {
        let (value, inverse) = (self.value / b.value, 1.0 / b.value);
        let rate = times(self.rate - times(b.rate, value), inverse);
        let rest = self.acceleration - 2.0 * times(b.rate, rate) - times(b.acceleration, value);
        Self::new(value, rate, times(rest, inverse))
    }
}
