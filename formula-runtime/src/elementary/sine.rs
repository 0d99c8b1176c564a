//! The sine and the cosine.
//!
//! Write x = k·π/2 + r with k whole and |r| <= π/4, by Cody and Waite's reduction. Then k picks the
//! sine or the cosine of r, and a sign. A larger x needs up to a thousand bits of π, and so a call.

use std::f64::consts::FRAC_2_PI;
use std::hint::select_unpredictable as select;

use sim_core::plumbing::Pass;

use super::{ROUNDER, quintic};

/// Up to here, k has at most 20 bits.
pub(super) const LARGEST: f64 = 1.6e6;
/// π/2 in four parts. The first three have 33 bits each, so their products with k are exact.
const QUARTER_TURN: [f64; 4] = [
    1.570_796_326_734_125_6,
    6.077_100_506_303_966e-11,
    2.022_266_248_711_166_5e-21,
    8.478_427_660_368_9e-32,
];
/// (sin(r) - r)/r³ in powers of r², lowest first. It leaves an error of 6e-18.
const SINE: [f64; 6] = [
    -0.166_666_666_666_666_32,
    0.008_333_333_333_322_413,
    -0.000_198_412_698_298_077_48,
    2.755_731_369_190_36e-6,
    -2.505_075_811_362_016_5e-8,
    1.589_679_558_040_898_5e-10,
];
/// Likewise (cos(r) - 1 + r²/2)/r⁴. It leaves 1e-18.
const COSINE: [f64; 6] = [
    0.041_666_666_666_666_6,
    -0.001_388_888_888_887_412_5,
    2.480_158_728_948_225_5e-5,
    -2.755_731_435_235_235_3e-7,
    2.087_572_327_573_286e-9,
    -1.135_964_792_322_682_6e-11,
];

/// `sin(x)`, to within one unit in the last place, unless it spoils the pass.
#[inline(always)]
pub fn sin(x: f64, pass: &mut Pass) -> f64 {
    if pass.branches_off(LARGEST - x.abs()) {
        return x.sin();
    }
    // By symmetry, which also keeps the sign of a zero.
    f64::from_bits(sine_ahead(x.abs(), 0).to_bits() ^ (x.to_bits() & 1 << 63))
}

/// The same for `cos(x)`.
#[inline(always)]
pub fn cos(x: f64, pass: &mut Pass) -> f64 {
    if pass.branches_off(LARGEST - x.abs()) {
        return x.cos();
    }
    sine_ahead(x.abs(), 1)
}

/// The sine of `x` and so many `quarters` of a turn.
#[inline(always)]
fn sine_ahead(x: f64, quarters: u64) -> f64 {
    let rounded = x * FRAC_2_PI + ROUNDER;
    let (k, quadrant) = (rounded - ROUNDER, rounded.to_bits().wrapping_add(quarters));
    // `r` is rounded, and `low` is what that loses.
    let (first, second_error) = difference(x - k * QUARTER_TURN[0], k * QUARTER_TURN[1]);
    let (r, third_error) = difference(first, k * QUARTER_TURN[2]);
    let low = (second_error - k * QUARTER_TURN[3]) + third_error;

    let z = r * r;
    let half = 0.5 * z;
    let parabola = 1.0 - half;
    let sine = r + (quintic(SINE, z) * (z * r) + low * parabola);
    let lost = (1.0 - parabola) - half;
    let cosine = parabola + (quintic(COSINE, z) * (z * z) + (lost - r * low));
    let size = select(quadrant & 1 == 0, sine, cosine);
    f64::from_bits(size.to_bits() ^ (quadrant & 2) << 62)
}

/// `a - b` and its rounding error, by Dekker's rule. It holds if `a` is the larger, and if `a - b`
/// is exact.
#[inline(always)]
fn difference(a: f64, b: f64) -> (f64, f64) {
    let rounded = a - b;
    (rounded, (a - rounded) - b)
}
