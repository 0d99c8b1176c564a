//! Finds the jumps and kinks of a function that can only be sampled.
//!
//! A polynomial fits a smooth function ever better as an interval is halved. Around a jump or a kink
//! it does not, so the halves that stay rough close in on it.

use super::chebyshev::Chebyshev;
use crate::base::largest;

/// Roughness below this share of the values, and of what the argument's rounding moves them by, is
/// noise.
const NOISE: f64 = 256.0 * f64::EPSILON;
/// What is still rough in this share of the interval is a discontinuity. A fast but smooth wave, or
/// a jump in the second derivative, has faded by then.
const FINEST: f64 = 1e-6;
/// The halves overlap by this share each way, so that none can hide where they meet.
const OVERLAP: f64 = 0.03;
/// The most intervals that one search fits.
const MOST_FITS: u32 = 4000;

/// The two ends, the nearer first, of a narrow interval around the first jump or kink on the way
/// from `from` to `to`, which may be the lower.
pub(crate) fn first_discontinuity(
    f: &mut impl FnMut(f64) -> f64,
    from: f64,
    to: f64,
) -> Option<[f64; 2]> {
    let finest = FINEST * (to - from).abs();
    Search { f, finest, fits: 0 }.within(from, to)
}

struct Search<'f, F> {
    f: &'f mut F,
    finest: f64,
    fits: u32,
}

impl<F: FnMut(f64) -> f64> Search<'_, F> {
    fn within(&mut self, from: f64, to: f64) -> Option<[f64; 2]> {
        let (width, size) = (to - from, from.abs().max(to.abs()));
        let samples = Chebyshev::shares().map(|share| (self.f)(from + share * width));
        // The gentler half gives the slope, since a jump in the other is none.
        let slope = f64::min(
            (samples[2] - samples[0]).abs(),
            (samples[8] - samples[6]).abs(),
        ) / (0.15 * width.abs());
        let noise = NOISE * (largest(samples) + slope * size);
        self.fits += 1;
        // Where the function is not finite, the comparison fails.
        if !(Chebyshev::through(samples).roughness > noise && self.fits < MOST_FITS) {
            return None;
        }
        if width.abs() <= 16.0 * f64::EPSILON * size.max(self.finest) {
            return Some([from, to]);
        }
        let part = (0.5 + OVERLAP) * width;
        let nearer = self.within(from, from + part);
        let found = nearer.or_else(|| self.within(to - part, to));
        found.or((width.abs() <= self.finest).then_some([from, to]))
    }
}

#[cfg(test)]
mod tests {
    use super::first_discontinuity;

    #[track_caller]
    fn assert_finds(mut f: impl FnMut(f64) -> f64, [from, to]: [f64; 2], place: f64) {
        let [near, far] = first_discontinuity(&mut f, from, to).unwrap();
        assert!(near.min(far) <= place && place <= near.max(far) && (far - near).abs() < 1e-10);
    }

    #[test]
    fn the_nearest_jump_or_kink_is_found_either_way() {
        assert_finds(|t| (1e4 * t).floor() + t.sin(), [0.500_03, 1.5], 0.5001);
        assert_finds(|t| (1e4 * t).floor() + t.sin(), [0.500_03, 0.0], 0.5);
        assert_finds(|t| 7.0 + (t - 1.0).abs(), [0.0, 2.0], 1.0);
    }

    #[test]
    fn smooth_functions_have_none() {
        for rate in [0.0, 1.0, 300.0, 1e4] {
            assert_eq!(
                first_discontinuity(&mut |t| 3.0 + (rate * t).sin(), 100.0, 100.02),
                None
            );
        }
    }
}
