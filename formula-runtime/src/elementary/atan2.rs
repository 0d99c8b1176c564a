//! The angle of a direction.
//!
//! Symmetry leaves atan(a/b) with 0 <= a <= b. For c the nearest of 0, ½ and 1, that is
//! atan(c) + atan(t) with t = (a - c·b)/(b + c·a), whose numerator is exact.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};
use std::hint::select_unpredictable as select;

use sim_core::plumbing::Pass;

use super::quintic;

/// For b between these, no sum overflows and no product loses a bit.
const SIZES: [f64; 2] = [1e-300, 1e300];
/// The ratios a/b from which c is ½, and 1. So |t| <= 3/8.
const THRESHOLDS: [f64; 2] = [0.375, 0.75];
/// Angles in two parts. The first are multiples of 2^-50, so their sums are exact.
const ATAN_HALF: [f64; 2] = [0.463_647_609_000_806_15, -3.281_237_377_829_614e-17];
const EIGHTH_TURN: [f64; 2] = [FRAC_PI_4, 3.061_616_997_868_383e-17];
const QUARTER_TURN: [f64; 2] = [FRAC_PI_2, 2.0 * EIGHTH_TURN[1]];
/// (atan(t) - t)/t³ in powers of t², lowest first. It leaves an error of 6e-18.
const SERIES: ([f64; 4], [f64; 6]) = (
    [
        -0.333_333_333_333_328_4,
        0.199_999_999_998_268_42,
        -0.142_857_142_647_245_47,
        0.111_111_098_493_436_64,
    ],
    [
        -0.090_908_653_947_272_49,
        0.076_913_676_683_971_88,
        -0.066_536_433_421_475_21,
        0.057_652_193_770_043_32,
        -0.045_921_864_285_765_474,
        0.024_433_670_870_669_177,
    ],
);

/// `atan2(y, x)`, to within one unit in the last place, unless it spoils the pass.
#[inline(always)]
pub fn atan2(y: f64, x: f64, pass: &mut Pass) -> f64 {
    let (is_steep, is_backward) = (y.abs() > x.abs(), x.is_sign_negative());
    let a = select(is_steep, x.abs(), y.abs());
    let b = select(is_steep, y.abs(), x.abs());
    if pass.branches_off(b - SIZES[0]) || pass.branches_off(SIZES[1] - b) {
        return y.atan2(x);
    }
    let [high, low, rest] = in_first_octant(a, b);
    let quarters = select(is_steep, 1.0, select(is_backward, 2.0, 0.0));
    let sign = select(is_steep == is_backward, 1.0, -1.0);
    let high = quarters * QUARTER_TURN[0] + sign * high;
    let low = quarters * QUARTER_TURN[1] + sign * low;
    (high + (sign * rest + low)).copysign(y)
}

/// Three terms whose sum is atan(a/b). The first is a multiple of 2^-50, and the second is small.
#[inline(always)]
fn in_first_octant(a: f64, b: f64) -> [f64; 3] {
    let (is_past_first, is_past_second) = (a > THRESHOLDS[0] * b, a > THRESHOLDS[1] * b);
    let by_c = |half, whole| select(is_past_second, whole, select(is_past_first, half, 0.0));
    let c = by_c(0.5, 1.0);
    let t = (a - c * b) / (b + c * a);

    let (z, (s, later)) = (t * t, SERIES);
    let square = z * z;
    let first = (s[0] + s[1] * z) + (s[2] + s[3] * z) * square;
    let tail = (first + quintic(later, z) * (square * square)) * (z * t);
    let low = by_c(ATAN_HALF[1], EIGHTH_TURN[1]) + tail;
    [by_c(ATAN_HALF[0], EIGHTH_TURN[0]), low, t]
}
