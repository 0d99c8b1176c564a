//! The natural logarithm.
//!
//! Write x = 2^k (1 + f) with k whole and 1 + f from √½ to √2. With s = f/(2 + f),
//! ln(1 + f) = 2 atanh(s) = 2s + s·R(s²). Since 2s = f - s·f, that is f - s(f - R), in which f is
//! exact and the rest is a fifth of it at most.

use std::f64::consts::FRAC_1_SQRT_2;
use std::hint::select_unpredictable as select;

use super::{LN_2_HIGH, LN_2_LOW, ROUNDER, quintic};

/// R(z)/z, lowest power first. It leaves an error of 2e-18.
const SERIES: ([f64; 6], f64) = (
    [
        0.666_666_666_666_673_4,
        0.399_999_999_994_143_4,
        0.285_714_287_424_725_8,
        0.222_221_985_636_305_4,
        0.181_835_648_624_623_2,
        0.153_140_358_810_467_61,
    ],
    0.147_961_054_501_842_77,
);
const FRACTION_BITS: u32 = 52;
/// The lowest 1 + f.
const LOWEST: u64 = FRAC_1_SQRT_2.to_bits();

/// `ln(x)`, to within one unit in the last place.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    // 2^52 makes any subnormal number normal.
    let is_subnormal = x < f64::MIN_POSITIVE;
    let normal = select(is_subnormal, x / f64::EPSILON, x);
    let bias = select(is_subnormal, ROUNDER + 1075.0, ROUNDER + 1023.0);
    // This carries into the exponent from √2 on.
    let shifted = normal.to_bits().wrapping_add(1_f64.to_bits() - LOWEST);
    let k = f64::from_bits(ROUNDER.to_bits() | shifted >> FRACTION_BITS) - bias;
    let f = f64::from_bits(LOWEST + shifted % (1 << FRACTION_BITS)) - 1.0;

    let s = f / (2.0 + f);
    let z = s * s;
    let (square, series) = (z * z, quintic(SERIES.0, z));
    let r = (series + (SERIES.1 * square) * (square * square)) * z;
    let value = k * LN_2_HIGH + (f - (s * (f - r) - k * LN_2_LOW));

    let at_most_zero = select(x == 0.0, f64::NEG_INFINITY, f64::NAN);
    select(x > 0.0, select(x < f64::INFINITY, value, x), at_most_zero)
}
