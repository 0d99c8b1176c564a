//! `atan2`, continued smoothly across its cut.

use std::f64::consts::{PI, TAU};

use super::interval::{Enclosure, Interval};
use super::jet::Jet;

/// The branches that an angle is held on.
#[derive(Clone, Copy)]
pub(super) struct Sheet {
    /// The sign of y.
    pub side: f64,
    /// While that is 0, the sign of x: along the axis the angle jumps at the origin. Otherwise 0.
    pub direction: f64,
}

impl Sheet {
    pub fn value(self, y: f64, x: f64) -> f64 {
        let x = if self.direction.abs() > 0.0 {
            x.copysign(self.direction)
        } else {
            x
        };
        let angle = y.atan2(x);
        let has_sunk = (self.side > 0.0 && angle < 0.0) || (self.side == 0.0 && y < 0.0);
        if x < 0.0 && has_sunk {
            angle + TAU
        } else if x < 0.0 && self.side < 0.0 && angle > 0.0 {
            angle - TAU
        } else {
            angle
        }
    }

    #[inline(always)]
    pub fn jet(self, y: Jet, x: Jet) -> Jet {
        let value = self.value(y.value, x.value);
        let x = if self.direction * x.value < 0.0 {
            -x
        } else {
            x
        };
        let square = x.value * x.value + y.value * y.value;
        if square == 0.0 {
            return Jet::constant(value);
        }
        let rate = (x.value * y.rate - y.value * x.rate) / square;
        let turning = x.value * y.acceleration - y.value * x.acceleration;
        let receding = x.value * x.rate + y.value * y.rate;
        Jet::new(value, rate, (turning - 2.0 * rate * receding) / square)
    }

    pub fn enclosure(self, y: Enclosure, x: Enclosure) -> Enclosure {
        let value = y.value.corners(x.value, |y, x| self.value(y, x));
        let meets_origin = x.value.contains(0.0) && y.value.contains(0.0);
        let is_mirrored = (x.value * self.direction).low < 0.0;
        // A box beside the origin spans less than half a turn, unless the sheet ends inside it.
        if meets_origin || is_mirrored || value.high - value.low > PI {
            return Enclosure {
                value: Interval::new(-1.5 * PI, 1.5 * PI).outward(),
                slope: Interval::WHOLE,
            };
        }
        let slope = (x.value * y.slope - y.value * x.slope) / (x.value.square() + y.value.square());
        Enclosure { value, slope }
    }
}
