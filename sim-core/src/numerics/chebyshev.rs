//! The polynomial through samples at Chebyshev's points, and bounds on it.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// One more than the degree of the integrator's dense output, so that the last term shows the error.
const DEGREE: usize = 8;
pub(crate) const SAMPLES: usize = DEGREE + 1;

/// `cos(kπ/DEGREE)` for `k` up to twice the degree.
static COSINES: LazyLock<[f64; 2 * DEGREE]> =
    LazyLock::new(|| std::array::from_fn(|k| (k as f64 * PI / DEGREE as f64).cos()));

/// A polynomial in a share from 0 to 1.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Chebyshev {
    /// Of the powers of `1 - 2·share`.
    powers: [f64; SAMPLES],
    /// The size of its last two Chebyshev terms, which estimates its error.
    pub roughness: f64,
}

impl Chebyshev {
    /// The shares at which to sample, from 0 to 1.
    pub fn shares() -> [f64; SAMPLES] {
        std::array::from_fn(|k| 0.5 - 0.5 * COSINES[k])
    }

    pub fn through(samples: [f64; SAMPLES]) -> Self {
        let (cosines, halved_at_ends) = (&*COSINES, |k| if k % DEGREE == 0 { 0.5 } else { 1.0 });
        // Differences from the first sample keep a large constant's rounding out of the terms.
        let terms: [f64; SAMPLES] = std::array::from_fn(|n| {
            let part = |k: usize| {
                halved_at_ends(k) * (samples[k] - samples[0]) * cosines[n * k % (2 * DEGREE)]
            };
            halved_at_ends(n) * (1..SAMPLES).map(part).sum::<f64>() * (2.0 / DEGREE as f64)
        });
        // Clenshaw's recurrence, on lists of coefficients.
        let (mut powers, mut later) = ([0.0; SAMPLES], [0.0; SAMPLES]);
        for (n, term) in terms.into_iter().enumerate().rev() {
            let factor = if n == 0 { 1.0 } else { 2.0 };
            let shifted = |i: usize| if i == 0 { term } else { factor * powers[i - 1] };
            (powers, later) = (std::array::from_fn(|i| shifted(i) - later[i]), powers);
        }
        powers[0] += samples[0];
        let roughness = terms[DEGREE - 1].abs() + terms[DEGREE].abs();
        Self { powers, roughness }
    }

    /// The least and greatest of its value, and of its slope, between two shares: from its Taylor
    /// series about their middle.
    pub fn bounds(&self, from: f64, to: f64) -> [[f64; 2]; 2] {
        let (mut series, centre, radius) = (self.powers, 1.0 - from - to, to - from);
        for done in 0..DEGREE {
            (done..DEGREE)
                .rev()
                .for_each(|i| series[i] += centre * series[i + 1]);
        }
        let (mut spread, mut slope_spread) = (0.0, 0.0);
        for (n, term) in series.iter().enumerate().skip(1).rev() {
            spread = (spread + term.abs()) * radius;
            if n > 1 {
                slope_spread = (slope_spread + n as f64 * term.abs()) * radius;
            }
        }
        let around = |middle: f64, spread: f64| [middle - spread, middle + spread];
        [
            around(series[0], spread),
            around(-2.0 * series[1], 2.0 * slope_spread),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::Chebyshev;

    #[test]
    fn bounds_hold_a_polynomial_and_its_slope_and_close_on_them() {
        let value = |s: f64| 5.0 + (s - 0.3).powi(7) - 2.0 * s * s;
        let slope = |s: f64| 7.0 * (s - 0.3).powi(6) - 4.0 * s;
        let fit = Chebyshev::through(Chebyshev::shares().map(value));
        for (from, to) in [(0.0, 1.0), (0.1, 0.45), (0.9, 0.900_001)] {
            let [values, slopes] = fit.bounds(from, to);
            for s in (0..=20).map(|i| from + (to - from) * f64::from(i) / 20.0) {
                assert!(values[0] - 1e-13 <= value(s) && value(s) <= values[1] + 1e-13);
                assert!(slopes[0] - 1e-12 <= slope(s) && slope(s) <= slopes[1] + 1e-12);
            }
            assert!(values[1] - values[0] < 4.0 * (to - from));
        }
    }

    #[test]
    fn roughness_tells_a_kink_from_a_smooth_curve() {
        let roughness =
            |f: fn(f64) -> f64| Chebyshev::through(Chebyshev::shares().map(f)).roughness;
        assert!(roughness(|s| (0.1 * s).sin()) < 1e-14);
        assert!(roughness(|s| (s - 0.37).abs()) > 1e-3);
    }
}
