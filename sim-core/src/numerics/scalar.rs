//! Minima, zeros and integrals of a smooth function of one number of about unit size.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// Enough for halving alone to reach rounding.
const MOST_ROUNDS: usize = 64;
/// After a Newton step this short, the error left is about its square.
const LAST_STEP: f64 = 1e-9;
/// A bracket this narrow is near the rounding of its ends.
const NARROWEST: f64 = 1e-14;
/// Gauss's rule with this many nodes is exact up to degree 47.
const NODES: u32 = 24;

/// The minimum in `[low, high]` that lies downhill from `start`, by Newton's method inside a
/// shrinking bracket. `slopes` gives the first two derivatives.
pub(crate) fn downhill(
    slopes: impl Fn(f64) -> [f64; 2],
    start: f64,
    [mut low, mut high]: [f64; 2],
) -> f64 {
    let (mut x, mut stride, mut is_seen) = (start, 1.0_f64, [false; 2]);
    for _ in 0..MOST_ROUNDS {
        let [slope, bend] = slopes(x);
        let is_rising = slope > 0.0;
        *(if is_rising { &mut high } else { &mut low }) = x;
        is_seen[usize::from(is_rising)] = true;
        let newton = if bend > 0.0 { slope / bend } else { f64::MAX };
        if newton.abs() <= LAST_STEP || high - low <= NARROWEST {
            return (x - newton).max(low).min(high);
        }
        let next = x - newton.abs().min(stride).copysign(slope);
        x = match is_seen == [true; 2] && !(low < next && next < high) {
            true => 0.5 * (low + high),
            false => next.max(low).min(high),
        };
        stride *= 2.0;
    }
    x
}

/// A zero between two points at which the function has these values, of which just one is
/// positive. It is found by the Illinois method.
pub(crate) fn zero_between(
    function: impl Fn(f64) -> f64,
    [mut old, mut new]: [f64; 2],
    [mut at_old, mut at_new]: [f64; 2],
) -> f64 {
    for _ in 0..MOST_ROUNDS {
        let step = (old - new) * at_new / (at_new - at_old);
        if step.abs() <= NARROWEST || step.is_nan() {
            break;
        }
        let value = function(new + step);
        (old, at_old) = match (value > 0.0) == (at_new > 0.0) {
            true => (old, 0.5 * at_old),
            false => (new, at_new),
        };
        (new, at_new) = (new + step, value);
    }
    new
}

/// The nodes and weights of Gauss and Legendre's rule, for an integral from -1 to 1.
pub(crate) static GAUSS_RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| {
    let count = f64::from(NODES);
    let legendre = |x: f64| {
        let (below, value) = (1..NODES).map(f64::from).fold((1.0, x), |(old, new), n| {
            (new, ((2.0 * n + 1.0) * x * new - n * old) / (n + 1.0))
        });
        (value, count * (below - x * value) / (1.0 - x * x))
    };
    let node = |index: u32| {
        let guess = (PI * (f64::from(index) + 0.75) / (count + 0.5)).cos();
        let x = (0..6).fold(guess, |x, _| x - legendre(x).0 / legendre(x).1);
        (x, 2.0 / ((1.0 - x * x) * legendre(x).1.powi(2)))
    };
    (0..NODES).map(node).collect()
});
