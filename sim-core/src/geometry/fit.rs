//! Turns any path that can be evaluated into polynomial curves, to about the rounding of its points.
//!
//! Each curve interpolates at Chebyshev's nodes. Where no such curve fits across a point, the path
//! has a corner or its curvature jumps, and the curves are made to join right there.

use std::f64::consts::PI;

use super::broad_phase::Bounds;
use super::curve::Curve;
use super::polynomial::horner;
use crate::base::{Each, Rounded, Vec2};

/// The nodes of each curve: one more than its degree.
const NODES: usize = 13;
/// The misses allowed, as shares of the path's size. A path whose points are noisy, as from a
/// numerical derivative, gets the first that it can meet.
const TOLERANCES: [f64; 4] = [1e-13, 1e-11, 1e-9, 1e-7];
/// The rounding of a point, as a share of its coordinates.
const ROUNDING: f64 = 32.0 * f64::EPSILON;
/// More curves than this in one path are following noise.
const MOST_CURVES: usize = 20_000;
/// So are more than the first number that are shorter than the second, in the parameter.
const MOST_SLIVERS: (usize, f64) = (200, 1e-6);
/// A curve smaller than this many tolerances has no direction to speak of.
const SPECK: f64 = 100.0;
/// A term below this share of the tolerance is noise, and would spoil the curvature.
const NOISE: f64 = 0.02;
/// Halvings that locate a break to the rounding of the parameter.
const HALVINGS: u32 = 52;

/// How closely a path is searched for detail.
#[derive(Clone, Copy)]
pub(crate) struct Scrutiny {
    /// The widest stretch of the parameter that one curve covers.
    widest: f64,
    /// Each curve is checked at multiples of one over this, beside points between its nodes.
    samples: u32,
}

impl Scrutiny {
    /// For a path that may have a small feature anywhere.
    pub const UNKNOWN: Self = Self {
        widest: 1.0 / 16.0,
        samples: 8192,
    };
    /// For one that is known to be analytic.
    pub const SMOOTH: Self = Self {
        widest: 1.0,
        samples: 8,
    };
}

/// The curves of `path` from 0 to 1, or what is wrong with it, as the end of a sentence.
pub(crate) fn fit(path: &dyn Fn(f64) -> Vec2, scrutiny: Scrutiny) -> Result<Vec<Curve>, String> {
    let parameters = (0..=scrutiny.samples).map(|n| f64::from(n) / f64::from(scrutiny.samples));
    let samples: Vec<(f64, Vec2)> = parameters.map(|u| (u, path(u))).collect();
    if let Some(&(u, _)) = samples.iter().find(|(_, point)| !point.is_finite()) {
        return Err(format!("has no finite point at u = {}", Rounded(u)));
    }
    let bounds = Bounds::around(samples.iter().map(|sample| sample.1));
    let rounding = ROUNDING * bounds.low.abs().max(bounds.high.abs()).max_element();
    let mut stuck = 0.0;
    for share in TOLERANCES {
        let fitter = Fitter {
            path,
            samples: &samples,
            tolerance: share * bounds.size() + rounding,
        };
        match fitter.curves(scrutiny.widest) {
            Ok(curves) => return Ok(curves),
            Err(u) => stuck = u,
        }
    }
    let stuck = Rounded(stuck);
    Err(format!("jumps, or is too rough to follow, at u = {stuck}"))
}

struct Fitter<'a> {
    path: &'a dyn Fn(f64) -> Vec2,
    samples: &'a [(f64, Vec2)],
    tolerance: f64,
}

impl Fitter<'_> {
    /// The error is the parameter at which it could not go on.
    fn curves(&self, widest: f64) -> Result<Vec<Curve>, f64> {
        let (mut curves, mut from, mut slivers) = (Vec::<Curve>::new(), 0.0, 0);
        let mut start = (self.path)(0.0);
        while from < 1.0 {
            let (to, coefficients) = self.next_stretch(from, widest).ok_or(from)?;
            slivers += usize::from(to - from < MOST_SLIVERS.1);
            if slivers > MOST_SLIVERS.0 || curves.len() > MOST_CURVES {
                return Err(from);
            }
            let curve = Curve::polynomial(coefficients, [start, (self.path)(to)]);
            // A path may pause, or leave a speck between a break and its end.
            if Bounds::around(curve.samples()).size() > SPECK * self.tolerance {
                start = curve.ends[1];
                curves.push(curve);
            }
            from = to;
        }
        Ok(curves)
    }

    /// The end of the curve that starts at `from`, and its coefficients.
    fn next_stretch(&self, from: f64, widest: f64) -> Option<(f64, Vec<Vec2>)> {
        let fits = |from: f64, to: f64| self.interpolate(from, to).is_some();
        // It looks twice as far as it goes, so that it leaves no sliver before a break.
        let (mut good, mut bad) = (from, (from + 2.0 * widest).min(1.0));
        let mut is_break = bad == 1.0;
        if fits(from, bad) {
            good = bad;
        } else {
            for _ in 0..HALVINGS {
                let middle = 0.5 * (good + bad);
                *(if fits(from, middle) {
                    &mut good
                } else {
                    &mut bad
                }) = middle;
                let near = 0.125 * (good - from);
                is_break = !(bad - good < near && fits(good - near, (bad + near).min(1.0)));
                if !is_break || bad - good <= f64::EPSILON {
                    break;
                }
            }
        }
        let ends = [if is_break { good } else { 0.5 * (from + good) }, good];
        let mut ends = ends.into_iter().filter(|&to| to > from);
        ends.find_map(|to| Some((to, self.interpolate(from, to)?)))
    }

    /// The coefficients of the polynomial through the nodes, if it keeps to the path elsewhere.
    fn interpolate(&self, from: f64, to: f64) -> Option<Vec<Vec2>> {
        let (middle, half) = (0.5 * (from + to), 0.5 * (to - from));
        let origin = (self.path)(middle);
        let node = |index: f64| (PI * index / NODES as f64).cos();
        let mut series = [Vec2::ZERO; NODES];
        for t in (0..NODES).map(|index| node(index as f64 + 0.5)) {
            let value = ((self.path)(middle + half * t) - origin) * (2.0 / NODES as f64);
            let mut chebyshev = (t, 1.0);
            for term in &mut series {
                *term += value * chebyshev.1;
                chebyshev = (chebyshev.1, 2.0 * t * chebyshev.1 - chebyshev.0);
            }
        }
        series[0] = 0.5 * series[0] + origin;
        let last = (series.iter()).rposition(|term| term.length() > NOISE * self.tolerance);
        let coefficients = powers_of(&series[..=last.unwrap_or(0)]);

        let keeps_to = |&(u, point): &(f64, Vec2)| {
            horner(&coefficients, (u - middle) / half)[0].distance(point) <= self.tolerance
        };
        let between = (1..NODES).map(|index| middle + half * node(index as f64));
        let mut checks = [to, from].into_iter().chain(between);
        let [first, last] = [from, to].each(|u| self.samples.partition_point(|it| it.0 < u));
        (checks.all(|u| keeps_to(&(u, (self.path)(u))))
            && self.samples[first..last].iter().all(keeps_to))
        .then_some(coefficients)
    }
}

/// The coefficients of the powers in a Chebyshev series.
fn powers_of(series: &[Vec2]) -> Vec<Vec2> {
    let mut powers = vec![Vec2::ZERO; series.len()];
    let (mut old, mut new) = ([0.0; NODES], [0.0; NODES]);
    (old[1], new[0]) = (1.0, 1.0);
    for &term in series {
        for (power, weight) in powers.iter_mut().zip(new) {
            *power += term * weight;
        }
        let shifted = |power: usize| power.checked_sub(1).map_or(0.0, |lower| new[lower]);
        (old, new) = (new, std::array::from_fn(|i| 2.0 * shifted(i) - old[i]));
    }
    powers
}
