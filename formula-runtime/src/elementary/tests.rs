//! Each function against the standard library's.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use sim_core::plumbing::Pass;

use super::sine::LARGEST;
use super::{atan2, cos, exp, ln, sin};

/// Of one sign.
const SPECIAL: [f64; 14] = [
    0.0,
    5e-324,
    1.5e-323,
    1e-310,
    f64::MIN_POSITIVE,
    1e-300,
    0.5,
    1.0,
    LARGEST,
    1e300,
    1.2e308,
    f64::MAX,
    f64::INFINITY,
    f64::NAN,
];

/// Within one unit in the last place. Zeros and infinities must be the same, sign and all.
fn agree(ours: f64, standard: f64) -> bool {
    let allowed = u64::from(standard != 0.0 && standard.is_finite());
    ours.to_bits().abs_diff(standard.to_bits()) <= allowed || ours.is_nan() && standard.is_nan()
}

/// The careful value. A quick pass must give the same, or be spoiled.
fn in_passes(function: impl Fn(&mut Pass) -> f64) -> f64 {
    let mut pass = Pass::quick();
    let (quick, careful) = (function(&mut pass), function(&mut Pass::careful()));
    let is_same = quick.to_bits() == careful.to_bits() || quick.is_nan() && careful.is_nan();
    assert!(is_same || pass.is_spoiled());
    careful
}

fn specials() -> impl Iterator<Item = f64> {
    SPECIAL.into_iter().flat_map(|x| [x, -x])
}

/// Bits that are spread evenly, by the golden ratio.
fn spread() -> impl Iterator<Item = u64> {
    (0..200_000_u64).map(|index| index.wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

/// The special values, numbers of every size, and many at each scale that matters.
fn arguments() -> impl Iterator<Item = f64> {
    let within = |scale: f64| spread().map(move |bits| scale * bits as i64 as f64 / 2_f64.powi(63));
    let scales = [1e-308, 1e-9, 0.35, 3.0, 40.0, 760.0, 2.0 * LARGEST];
    let any = spread().map(f64::from_bits);
    (specials().chain(any)).chain(scales.into_iter().flat_map(within))
}

#[test]
fn exp_agrees() {
    for x in arguments() {
        // The least number of all is one unit from 0.
        let [ours, standard] = [exp(x), x.exp()];
        assert!(agree(ours, standard) || ours + standard == 5e-324, "{x:e}");
    }
    assert_eq!([exp(0.0), exp(f64::NEG_INFINITY)], [1.0, 0.0]);
}

#[test]
fn ln_agrees_also_near_1_and_where_its_exponent_changes() {
    for x in arguments().flat_map(|x| [x, 1.0 + x, SQRT_2 + x]) {
        assert!(agree(in_passes(|pass| ln(x, pass)), x.ln()), "{x:e}");
    }
}

#[test]
fn sin_and_cos_agree_also_beside_each_of_their_zeros() {
    let zeros = (0..=(LARGEST / FRAC_PI_2) as u32).map(|k| f64::from(k) * FRAC_PI_2);
    let beside = zeros.flat_map(|x| [x.next_down(), x, x.next_up()]);
    for x in arguments().chain(beside) {
        assert!(agree(in_passes(|pass| sin(x, pass)), x.sin()), "sin({x:e})");
        assert!(agree(in_passes(|pass| cos(x, pass)), x.cos()), "cos({x:e})");
    }
}

#[test]
fn everyday_arguments_spoil_no_pass() {
    let mut pass = Pass::quick();
    for x in [-1e6, -1.0, 1e-200, 3.0] {
        let values = [sin, cos, ln].map(|function| function(x, &mut pass));
        atan2(0.0, x, &mut pass);
        assert!(!pass.is_spoiled(), "{x:e} gives {values:?}");
    }
}

#[test]
fn atan2_agrees_in_every_direction_and_at_every_size() {
    let special = specials().flat_map(|y| specials().map(move |x| (y, x)));
    let any = arguments().zip(arguments().skip(77_777));
    let steep = arguments().map(|y| (y, 1.0));
    for (y, x) in special.chain(any).chain(steep) {
        assert!(
            agree(in_passes(|pass| atan2(y, x, pass)), y.atan2(x)),
            "atan2({y:e}, {x:e})"
        );
    }
}
