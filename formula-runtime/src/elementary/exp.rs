//! The exponential.
//!
//! Write x = k ln 2 + r with k whole and |r| <= ln(2)/2. Then exp(x) = 2^k exp(r), and a Taylor
//! polynomial gives exp(r).

use std::f64::consts::LOG2_E;

use super::{EXPONENT_BIAS, LN_2_HIGH, LN_2_LOW, ROUNDER};

/// Beyond this on either side, the result is 0 or infinite.
const SATURATION: f64 = 750.0;

/// 1/2!, 1/3!, .. 1/13!. The first term left out is below 0.04 of a unit in the last place.
const TAYLOR: [f64; 12] = {
    let (mut coefficients, mut factorial, mut index) = ([0.0; 12], 1.0, 0);
    while index < coefficients.len() {
        factorial *= (index + 2) as f64;
        coefficients[index] = 1.0 / factorial;
        index += 1;
    }
    coefficients
};

/// `exp(x)`, to within one unit in the last place.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let x = x.clamp(-SATURATION, SATURATION);
    let k = (x * LOG2_E + ROUNDER) - ROUNDER;
    let (high, low) = (x - k * LN_2_HIGH, k * LN_2_LOW);
    let r = high - low;

    // Grouped as a tree, which has a shorter chain of dependent operations than Horner's rule.
    let (c, r2) = (TAYLOR, r * r);
    let r4 = r2 * r2;
    let first = (c[0] + c[1] * r) + (c[2] + c[3] * r) * r2;
    let second = (c[4] + c[5] * r) + (c[6] + c[7] * r) * r2;
    let third = (c[8] + c[9] * r) + (c[10] + c[11] * r) * r2;
    let tail = (first + (second + third * r4) * r4) * r2;
    let exp_r = 1.0 + (high + (tail - low));

    // 2^k may lie outside the normal numbers while the result does not, so scale in two halves.
    let half = (k * 0.5 + ROUNDER) - ROUNDER;
    exp_r * two_to_the(half) * two_to_the(k - half)
}

#[inline(always)]
fn two_to_the(whole: f64) -> f64 {
    f64::from_bits((whole + (ROUNDER + EXPONENT_BIAS)).to_bits() << 52)
}
