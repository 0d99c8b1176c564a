//! Advances the bodies through one frame, in as many steps as the tolerance needs.

mod chatter;
mod ending;
mod events;
mod frame;
mod interpolant;
mod progress;
mod runge_kutta;
mod stepper;
mod tableau;

use serde::{Deserialize, Serialize};

pub(crate) use progress::Progress;
pub(crate) use runge_kutta::Allowance;
pub(crate) use stepper::Stepper;

use crate::vector::Vector;

/// One body's part of the state, position and then velocity, or the rates of those.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Motion(pub [f64; 6]);

impl Motion {
    #[inline(always)]
    pub fn new(p: Vector, v: Vector) -> Self {
        Self([p.x, p.y, p.r, v.x, v.y, v.r])
    }

    #[inline(always)]
    pub fn p(&self) -> Vector {
        Vector::new(self.0[0], self.0[1], self.0[2])
    }

    #[inline(always)]
    pub fn v(&self) -> Vector {
        Vector::new(self.0[3], self.0[4], self.0[5])
    }

    /// `self + other * factor`
    #[inline(always)]
    #[must_use]
    pub fn plus(self, other: &Self, factor: f64) -> Self {
        let ([a, b, c, d, e, f], o) = (self.0, &other.0);
        Self([
            a + o[0] * factor,
            b + o[1] * factor,
            c + o[2] * factor,
            d + o[3] * factor,
            e + o[4] * factor,
            f + o[5] * factor,
        ])
    }
}
