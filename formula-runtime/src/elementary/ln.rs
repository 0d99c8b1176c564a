//! The natural logarithm.
//!
//! Write x = 2^k (1 + f) with k whole and 1 + f from √½ to √2. With s = f/(2 + f),
//! ln(1 + f) = 2 atanh(s) = 2s + s·R(s²). Since 2s = f - s·f, that is f - s(f - R), in which f is
//! exact and the rest is a fifth of it at most.

use std::f64::consts::FRAC_1_SQRT_2;
use std::hint::select_unpredictable as select;

use sim_core::plumbing::Pass;

use super::{EXPONENT_BIAS, LN_2_HIGH, LN_2_LOW, ROUNDER, quintic};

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

/// `ln(x)`, to within one unit in the last place, unless it spoils the pass.
#[inline(always)]
pub fn ln(x: f64, pass: &mut Pass) -> f64 {
    // A negative number is no rare case: the branch of an `if` that is not taken may have one.
    if pass.branches_off(x.abs() - f64::MIN_POSITIVE) || pass.branches_off(f64::MAX - x) {
        return x.ln();
    }
    // This carries into the exponent from √2 on.
    let shifted = x.to_bits().wrapping_add(1_f64.to_bits() - LOWEST);
    let k =
        f64::from_bits(ROUNDER.to_bits() | shifted >> FRACTION_BITS) - (ROUNDER + EXPONENT_BIAS);
    let f = f64::from_bits(LOWEST + shifted % (1 << FRACTION_BITS)) - 1.0;

    let s = f / (2.0 + f);
    let z = s * s;
    let (square, series) = (z * z, quintic(SERIES.0, z));
    let r = (series + (SERIES.1 * square) * (square * square)) * z;
    let value = k * LN_2_HIGH + (f - (s * (f - r) - k * LN_2_LOW));
    select(x > 0.0, value, f64::NAN)
}
