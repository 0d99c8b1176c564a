//! The first two derivatives of a function of time, by Ridders' method: finite differences over
//! ever shorter steps, extrapolated to a step of zero.
//!
//! Closures can be differentiated no other way, and so formulas and closures behave alike.

use crate::base::Each;

/// Each step is this much shorter than the last. It is not round, so that no simple period
/// hides between the samples of every level.
const SHRINK: f64 = 2.173;
/// Extrapolation uses this many levels, and so forgets older ones that may straddle a kink.
const DEPTH: usize = 7;
const MOST_LEVELS: usize = 40;
/// The relative error that is good enough.
const TARGET: f64 = 1e-12;
/// Once rounding is this share of the differences, shorter steps cannot help.
const DROWNED: f64 = 1e-7;

/// Where the samples are taken.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    /// The first step; negative looks back.
    step: f64,
    both_ways: bool,
}

impl Side {
    /// The ways to try, best first, given the smooth time before and after the instant.
    pub fn choices(reach: f64, [before, after]: [f64; 2]) -> [Self; 3] {
        let within = |room: f64| if room > 0.0 { room.min(reach) } else { reach } * 0.7313;
        let side = |step, both_ways| Self { step, both_ways };
        let (back, forward) = (side(-within(before), false), side(within(after), false));
        let central = side(within(before).min(within(after)), true);
        let mut ways = [forward, back];
        if before > after {
            ways.reverse();
        }
        let [roomier, other] = ways;
        if before.min(after) > 0.25 * roomier.step.abs() {
            return [central, roomier, other];
        }
        let across = side(other.step.signum() * within(0.0), false);
        [roomier, side(within(0.0), true), across]
    }
}

/// The first and second derivatives at `time`, where the function is `value`. `sample` takes an
/// offset from `time`. `None` if the function is not finite on either side.
pub(crate) fn ridders_derivatives(
    sample: &mut impl FnMut(f64) -> f64,
    time: f64,
    value: f64,
    sides: &[Side],
) -> Option<[f64; 2]> {
    let mut best: Option<(f64, [f64; 2])> = None;
    // Long steps on the smooth side of a kink beat short ones on both, so each side has a first go.
    let tries =
        [DEPTH + 1, MOST_LEVELS].each(|levels| sides.iter().map(move |&side| (side, levels)));
    for (side, levels) in tries.into_iter().flatten() {
        let mut table = Extrapolation::new(side);
        let (mut step, mut wider_slope) = (side.step, None);
        for level in 0..levels {
            // The offset that `time + step` really has, after rounding.
            let h = (time + step) - time;
            let ahead = sample(h);
            let slope = (ahead - value) / h;
            let differences = if side.both_ways {
                let slope_behind = (value - sample(-h)) / h;
                Some([0.5 * (slope + slope_behind), (slope - slope_behind) / h])
            } else {
                let wider: Option<(f64, f64)> = wider_slope.replace((h, slope));
                wider.map(|(wide, wide_slope)| [slope, 2.0 * (wide_slope - slope) / (wide - h)])
            };
            step /= SHRINK;
            let Some((found, change)) = differences.and_then(|d| table.refine(d)) else {
                continue;
            };
            // These three are all in the function's own unit.
            let in_units = |[first, second]: [f64; 2]| (first * h).abs() + (second * h * h).abs();
            let (signal, error) = (in_units(found), in_units(change));
            let noise = 8.0 * f64::EPSILON * (value.abs().max(ahead.abs()) + (time * slope).abs());
            if level >= DEPTH && noise > DROWNED * signal {
                break;
            }
            if error <= TARGET * signal + noise && error.is_finite() {
                return Some(found);
            }
            let doubt = (error + noise) / signal;
            if doubt.is_finite() && best.is_none_or(|(least, _)| doubt < least) {
                best = Some((doubt, found));
            }
        }
    }
    best.map(|(_, found)| found)
}

/// The newest row of a Richardson table for both derivatives.
struct Extrapolation {
    row: [[f64; 2]; DEPTH],
    filled: usize,
    /// How much the leading error shrinks from one level to the next.
    gain: f64,
}

impl Extrapolation {
    fn new(side: Side) -> Self {
        Self {
            row: [[0.0; 2]; DEPTH],
            filled: 0,
            gain: SHRINK * if side.both_ways { SHRINK } else { 1.0 },
        }
    }

    /// Takes the next level's differences. Gives the best estimate, and its last correction.
    fn refine(&mut self, differences: [f64; 2]) -> Option<([f64; 2], [f64; 2])> {
        if !differences.iter().all(|d| d.is_finite()) {
            self.filled = 0;
            return None;
        }
        let (mut current, mut change, mut gain) = (differences, None, 1.0);
        for older in &mut self.row[..self.filled] {
            gain *= self.gain;
            let correction = [0, 1].each(|i| (current[i] - older[i]) / (gain - 1.0));
            *older = current;
            current = [0, 1].each(|i| current[i] + correction[i]);
            change = Some(correction);
        }
        if self.filled < DEPTH {
            self.row[self.filled] = current;
            self.filled += 1;
        }
        change.map(|change| (current, change))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OPEN: [f64; 2] = [f64::INFINITY; 2];

    fn derivatives(f: impl Fn(f64) -> f64, time: f64, room: [f64; 2]) -> [f64; 2] {
        let sides = Side::choices(0.02, room);
        ridders_derivatives(&mut |offset| f(time + offset), time, f(time), &sides).unwrap()
    }

    #[test]
    fn sines_of_any_frequency() {
        for rate in [0.1, 1.0, 5.0, 314.159, 1e4, 1e7] {
            for phase in [0.0, 0.3, 1.0, 11.0] {
                let [v, a] = derivatives(|t| (rate * t).sin(), phase / rate, OPEN);
                assert!((v / rate - phase.cos()).abs() < 1e-10, "{rate} {phase}");
                assert!(
                    (a / rate / rate + phase.sin()).abs() < 1e-7,
                    "{rate} {phase}"
                );
            }
        }
    }

    #[test]
    fn a_kink_nearby_does_not_spoil_either_side() {
        let path = |t: f64| if t < 1.0 { t * t } else { 2.0 - t };
        for distance in [1e-2, 1e-4, 1e-7, 1e-11] {
            let [v, a] = derivatives(path, 1.0 - distance, OPEN);
            assert!((v - 2.0 * (1.0 - distance)).abs() < 1e-8 && (a - 2.0).abs() < 1e-5);
            let [v, a] = derivatives(path, 1.0 + distance, OPEN);
            assert!((v + 1.0).abs() < 1e-8 && a.abs() < 1e-5);
        }
    }

    #[test]
    fn a_known_switch_picks_the_side() {
        let [v, _] = derivatives(|t| (t - 1.0).abs(), 1.0, [1.0, 0.0]);
        assert!((v + 1.0).abs() < 1e-12);
        let [v, _] = derivatives(|t| (t - 1.0).abs(), 1.0, [0.0, 1.0]);
        assert!((v - 1.0).abs() < 1e-12);
    }

    #[test]
    fn a_function_that_is_nan_before_zero() {
        let [v, a] = derivatives(|t| t.sqrt().powi(4) + t, 0.0, OPEN);
        assert!((v - 1.0).abs() < 1e-10 && (a - 2.0).abs() < 1e-7);
    }
}
