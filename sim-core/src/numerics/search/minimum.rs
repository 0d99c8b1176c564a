//! Kelley's implicit filtering: Newton's method on differences that start wide and shrink, so that
//! it steps over ripples. Where the function proves not to be smooth, a simplex finishes.

use nalgebra::DMatrix;

use super::simplex::descend;
use super::{Batch, CalledOff, Interval, Point, inside, scales, shifted, slope_weights};
use crate::base::Each;

const MOST_ITERATIONS: u32 = 200;
/// The stencil's first, least and greatest width, in scales. At the least, values that are good to
/// 1e-12 move the minimum by about 1e-8.
const WIDTHS: [f64; 3] = [0.1, 1e-4, 0.4];
/// The longest Newton step, in scales.
const LONGEST_STEP: f64 = 1.0;
/// A function is smooth if doubling the stencil changes its curvatures by less than this share.
const SMOOTH: f64 = 0.05;
/// Values that differ by less than this share differ only by rounding.
const ROUNDING: f64 = 1e-13;

pub(crate) struct Minimum {
    pub point: Point,
    pub value: f64,
    pub has_converged: bool,
    pub is_smooth: bool,
    /// By coordinate: whether it has no effect there.
    pub is_flat: Vec<bool>,
}

/// Goes downhill from a point and its value.
pub(crate) fn minimum(
    evaluate: &mut Batch<'_, f64>,
    intervals: &[Interval],
    mut best: (Point, f64),
) -> Result<Minimum, CalledOff> {
    let (mut width, mut has_converged) = (WIDTHS[0], false);
    for _ in 0..MOST_ITERATIONS {
        let model = Quadratic::around(evaluate, intervals, &best, width)?;
        let newton = model.newton_step();
        let lengths = [1.0, 0.25].each(|share| share * newton.amax().min(LONGEST_STEP));
        let trials = lengths.each(|length| model.reached(&newton, length));
        let trials = if newton.amax() > 0.0 {
            &trials[..]
        } else {
            &[]
        };
        let found = trials.iter().cloned().zip(evaluate(trials)?);
        let stepped = lowest(found).filter(|it| it.1 < best.1 && it.1 <= model.lowest.1);
        let was_least = width <= WIDTHS[1];
        if let Some(stepped) = stepped {
            let moved = (&stepped.0 - &best.0).component_div(&model.scales).amax();
            has_converged = was_least && moved < 0.01 * width;
            (best, width) = (stepped, width.min(0.25 * moved).max(width / 16.0));
        } else if model.lowest.1 < best.1 - ROUNDING * best.1.abs() {
            (best, width) = (model.lowest, 2.0 * width);
        } else {
            (has_converged, width) = (was_least, 0.25 * width);
        }
        width = width.clamp(WIDTHS[1], WIDTHS[2]);
        if has_converged {
            break;
        }
    }
    let mut near = Quadratic::around(evaluate, intervals, &best, WIDTHS[1])?;
    let far = Quadratic::around(evaluate, intervals, &best, 2.0 * WIDTHS[1])?;
    // Richardson's extrapolation takes out the stencil's own error.
    near.gradient += (&near.gradient - &far.gradient) / 3.0;
    let (newton, noise) = (near.newton_step(), ROUNDING * best.1.abs());
    let slack = SMOOTH * near.hessian.amax() + noise / WIDTHS[1].powi(2);
    let is_smooth = near.is_whole
        && (&near.hessian - &far.hessian).amax() <= slack
        && newton.amax() <= WIDTHS[1];
    if is_smooth {
        // This close, slopes still tell what a comparison of values cannot.
        let point = near.reached(&newton, newton.amax());
        let value = evaluate(std::slice::from_ref(&point))?.pop().flatten();
        let is_sound = |value: &f64| value - best.1 <= slack * WIDTHS[1].powi(2);
        best = value.filter(is_sound).map_or(best, |value| (point, value));
    } else {
        has_converged = descend(evaluate, intervals, &mut best)?;
    }
    Ok(Minimum {
        point: best.0,
        value: best.1,
        has_converged,
        is_smooth,
        is_flat: far.is_flat,
    })
}

fn lowest(found: impl Iterator<Item = (Point, Option<f64>)>) -> Option<(Point, f64)> {
    let found = found.filter_map(|(point, value)| Some((point, value?)));
    found.min_by(|a, b| a.1.total_cmp(&b.1))
}

/// A model of the function, in scales, with nothing for the coordinates that cannot usefully move.
struct Quadratic<'i> {
    intervals: &'i [Interval],
    centre: Point,
    scales: Point,
    gradient: Point,
    hessian: DMatrix<f64>,
    is_flat: Vec<bool>,
    /// Whether every point of the stencil had a value.
    is_whole: bool,
    lowest: (Point, f64),
}

impl<'i> Quadratic<'i> {
    fn around(
        evaluate: &mut Batch<'_, f64>,
        intervals: &'i [Interval],
        (centre, value): &(Point, f64),
        width: f64,
    ) -> Result<Self, CalledOff> {
        let (count, scales) = (centre.len(), scales(intervals, centre));
        let offsets = |i: usize| intervals[i].offsets(centre[i], width * scales[i]);
        let pairs = || (0..count).flat_map(|i| (0..i).map(move |j| (i, j)));
        let axes = (0..count).flat_map(|i| offsets(i).each(|by| shifted(centre, i, by)));
        let corner = |(i, j)| shifted(&shifted(centre, i, offsets(i)[0]), j, offsets(j)[0]);
        let points: Vec<Point> = axes.chain(pairs().map(corner)).collect();
        let found = evaluate(&points)?;
        let change = |index: usize| found[index].map_or(f64::NAN, |found| found - value);
        let (mut gradient, mut hessian) = (Point::zeros(count), DMatrix::zeros(count, count));
        let (mut is_flat, mut is_free) = (vec![false; count], vec![false; count]);
        let reach = |i: usize| offsets(i).each(|offset| offset / scales[i]);
        for i in 0..count {
            let ([a, b], [at_a, at_b]) = (reach(i), [change(2 * i), change(2 * i + 1)]);
            let weights = slope_weights([a, b]);
            let slope = weights[0] * at_a + weights[1] * at_b;
            let curvature = 2.0 * (at_a / a - at_b / b) / (a - b);
            is_flat[i] = at_a.abs() + at_b.abs() <= ROUNDING * value.abs();
            is_free[i] = (slope * curvature).is_finite()
                && !is_flat[i]
                && !intervals[i].holds_back(centre[i], slope);
            if is_free[i] {
                (gradient[i], hessian[(i, i)]) = (slope, curvature);
            }
        }
        for ((i, j), index) in pairs().zip(2 * count..) {
            let twist = change(index) - change(2 * i) - change(2 * j);
            let twist = twist / (reach(i)[0] * reach(j)[0]);
            if is_free[i] && is_free[j] && twist.is_finite() {
                (hessian[(i, j)], hessian[(j, i)]) = (twist, twist);
            }
        }
        Ok(Self {
            is_whole: found.iter().all(Option::is_some),
            lowest: lowest(points.into_iter().zip(found)).unwrap_or((centre.clone(), *value)),
            centre: centre.clone(),
            intervals,
            scales,
            gradient,
            hessian,
            is_flat,
        })
    }

    /// Downhill even where the curvature is negative, and about a scale long where there is none.
    fn newton_step(&self) -> Point {
        let eigen = self.hessian.clone().symmetric_eigen();
        let slopes = eigen.eigenvectors.tr_mul(&self.gradient);
        let least = 1e-12 * eigen.eigenvalues.amax() + f64::MIN_POSITIVE;
        let amount = |slope: f64, curvature: f64| -slope / curvature.abs().max(slope.abs() + least);
        eigen.eigenvectors * slopes.zip_map(&eigen.eigenvalues, amount)
    }

    fn reached(&self, direction: &Point, length: f64) -> Point {
        let step = direction * (length / direction.amax().max(f64::MIN_POSITIVE));
        inside(
            self.intervals,
            &(&self.centre + step.component_mul(&self.scales)),
        )
    }
}
