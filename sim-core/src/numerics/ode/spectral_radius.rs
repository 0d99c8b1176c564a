//! The size of a Jacobian's largest eigenvalue: the fastest rate at which a disturbance changes.

use super::Span;
use crate::base::largest;

/// The rounds that let the fastest mode take over, and those that measure it. The second count is
/// even, since a vibration swaps its position for its velocity each round.
const ROUNDS: [i32; 2] = [4, 4];

/// The power method, in 1/s. `apply` multiplies a vector by the Jacobian in place, or fails.
/// `direction` is left along the fastest mode, as large as `Scale::increment` allows.
pub(super) fn spectral_radius(
    span: Span<'_>,
    direction: &mut [f64],
    mut apply: impl FnMut(&mut [f64]) -> Option<()>,
) -> Option<f64> {
    // Multiples of the golden ratio have no pattern that a mode could be orthogonal to.
    for ((value, increment), index) in direction.iter_mut().zip(span.increments()).zip(1..) {
        *value = increment * (2.0 * (f64::from(index) * 0.618_033_988_749_895).fract() - 1.0);
    }
    let mut product = 1.0;
    for round in 0..ROUNDS[0] + ROUNDS[1] {
        apply(direction)?;
        let gain = in_increments(span, direction.iter().copied());
        if !gain.is_normal() {
            return (gain < 1.0).then_some(0.0);
        }
        direction.iter_mut().for_each(|value| *value /= gain);
        if round >= ROUNDS[0] {
            product *= gain;
        }
    }
    Some(product.sqrt().sqrt())
}

/// The largest of `values`, as a multiple of its component's increment.
pub(super) fn in_increments(span: Span<'_>, values: impl Iterator<Item = f64>) -> f64 {
    largest(
        values
            .zip(span.increments())
            .map(|(value, increment)| value / increment),
    )
}
