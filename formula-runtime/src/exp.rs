//! An exponential without branches, tables or calls, so that a loop around it vectorises.
//!
//! Write x = k ln 2 + r with k whole and |r| <= ln(2)/2. Then exp(x) = 2^k exp(r), and a Taylor
//! polynomial gives exp(r). Nothing is fused, so every instruction set gives the same bits.

use std::f64::consts::LOG2_E;

/// ln 2 in two parts. The first has 21 trailing zero bits, so its product with k is exact.
const LN_2_HIGH: f64 = f64::from_bits(0x3fe6_2e42_fee0_0000);
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
/// Adding 1.5 * 2^52 rounds to a whole number, and leaves that number in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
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
    const EXPONENT_BIAS: f64 = 1023.0;
    f64::from_bits((whole + (ROUNDER + EXPONENT_BIAS)).to_bits() << 52)
}

#[cfg(test)]
mod tests {
    use super::exp;

    #[test]
    fn is_within_one_unit_in_the_last_place_of_the_standard_one() {
        for scale in [1e-9, 0.35, 3.0, 40.0, 760.0] {
            for step in -100_000..=100_000 {
                let x = scale * f64::from(step) / 100_000.0;
                assert!(
                    exp(x).to_bits().abs_diff(x.exp().to_bits()) <= 1,
                    "exp({x})"
                );
            }
        }
    }

    #[test]
    fn keeps_the_special_values() {
        assert_eq!(exp(0.0), 1.0);
        assert_eq!(exp(f64::NEG_INFINITY), 0.0);
        assert_eq!(exp(f64::INFINITY), f64::INFINITY);
        assert!(exp(f64::NAN).is_nan());
    }
}
