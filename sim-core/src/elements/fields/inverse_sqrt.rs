//! `GAIN / sqrt(x)` from eight multiplications.
//!
//! A law already keeps the processor's one divider busy. Nothing here is fused or approximated by
//! the hardware, so every instruction set gives the same bits.
//!
//! Halving the exponent's bits gives a guess `g` with `t = x·g²` in [3/4, 27/32]. On that range the
//! minimax quartic for `1/sqrt(t)` is right to 1.1e-8, and one step of Newton's method squares that
//! error. Both drop a constant factor to save a multiplication, and `GAIN` is what that leaves.

use pulp::Simd;

/// What [`refine`] is too large by. Divide a whole sum by it, not each term.
pub(super) const GAIN: f64 = 4.505_278_013_875_097;

const GUESS: u64 = 0x5FE4_0000_0000_0000;
/// The quartic over its leading coefficient is `(z + b)(z + t + c) + d`, with `z = (t + a)t`.
const QUARTIC: [f64; 4] = [
    -2.548_737_531_012_126_3,
    1.343_830_458_224_419_8,
    1.561_509_128_917_135,
    1.518_703_673_122_160_4,
];
/// Newton's 3, times the square of the factor that the quartic drops.
const NEWTON: f64 = 5.155_241_182_959_259_5;

/// The first half of the work. It is finite for 0, so bodies in one place have no direction.
#[inline(always)]
pub(super) fn estimate(x: f64) -> f64 {
    let guess = f64::from_bits(GUESS.wrapping_sub(x.to_bits() >> 1));
    let ([a, b, c, d], t) = (QUARTIC, x * guess * guess);
    let z = (t + a) * t;
    guess * ((z + b) * (z + (t + c)) + d)
}

/// `factor * GAIN / sqrt(x)`, given the [`estimate`] for `x`.
#[inline(always)]
pub(super) fn refine<S: Simd>(simd: S, x: S::f64s, estimate: S::f64s, factor: S::f64s) -> S::f64s {
    let near_constant = simd.mul_f64s(simd.mul_f64s(x, estimate), estimate);
    let correction = simd.sub_f64s(simd.splat_f64s(NEWTON), near_constant);
    simd.mul_f64s(simd.mul_f64s(factor, estimate), correction)
}

#[cfg(test)]
mod tests {
    use pulp::Scalar;

    use super::*;

    /// In units of `f64::EPSILON`. The check's own three roundings are in it.
    fn error(x: f64) -> f64 {
        (refine(Scalar, x, estimate(x), 1.0) / GAIN * x.sqrt() - 1.0) / f64::EPSILON
    }

    #[test]
    fn is_right_to_rounding_over_the_whole_range() {
        let mut x = 1e-300_f64;
        while x < 1e300 {
            assert!(error(x).abs() <= 2.0, "{x:e}");
            x *= 1.00371;
        }
        assert!(refine(Scalar, 0.0, estimate(0.0), 1.0).is_finite());
    }

    #[test]
    fn has_no_bias_for_a_sum_to_gather() {
        let errors = (0..100_000).map(|step| error(4_f64.powf(f64::from(step) / 1e5)));
        assert!((errors.sum::<f64>() / 1e5).abs() < 0.5);
    }
}
