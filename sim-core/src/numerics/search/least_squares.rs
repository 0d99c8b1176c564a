//! Levenberg and Marquardt's method, as a trust region on relative changes, within bounds.
//!
//! MINPACK scales by the Jacobian's columns, which lets a coordinate with little effect leap to
//! where it has none. Relative changes keep it within reach.

use nalgebra::{DMatrix, DVector};

use super::{Batch, CalledOff, Interval, Point, inside, scales, shifted, slope_weights};
use crate::base::Each;

const MOST_ITERATIONS: u32 = 200;
/// The trust region's first, least and greatest radius, in scales.
const RADII: [f64; 3] = [0.5, 1e-10, 2.0];
/// A step that promises less than the first share of the sum of squares is taken on trust, since
/// rounding could hide its gain. One that promises less than the second is not needed.
const FAINT_GAINS: [f64; 2] = [1e-9, 1e-15];
const MOST_FAINT_STEPS: u32 = 8;
/// A step below this share of each coordinate's size changes no digit that can be trusted.
const NEGLIGIBLE_STEP: f64 = 1e-10;
/// A search that is stuck has still converged if it is within this share of a standard error, or
/// this share of each coordinate's size.
const NEAR_ENOUGH: [f64; 2] = [0.1, 1e-6];
/// A coordinate has no effect if a change of one scale moves the values by less than this share.
const NO_EFFECT: f64 = 1e-9;
/// A combination of coordinates has none if its eigenvalue in their correlations is below this:
/// the square of the error of a difference quotient.
const NO_COMBINED_EFFECT: f64 = 1e-11;
/// A coordinate with less than this part in such a combination has only its rounding.
const TAKES_PART: f64 = 1e-3;

pub(crate) struct Solution {
    pub point: Point,
    pub values: DVector<f64>,
    pub has_converged: bool,
    pub spreads: Vec<Spread>,
}

/// How well the targets fix one coordinate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spread {
    /// Infinite if no target is left over to tell the noise.
    StandardError(f64),
    NoEffect,
    /// Others can undo its effect.
    Confounded,
}

/// Brings the values near to `targets`, from a point and its values. `step` is the relative one of
/// the difference quotients.
pub(crate) fn least_squares(
    evaluate: &mut Batch<'_, DVector<f64>>,
    intervals: &[Interval],
    targets: &DVector<f64>,
    (mut point, mut values): (Point, DVector<f64>),
    step: f64,
) -> Result<Solution, CalledOff> {
    let (mut radius, mut faint_steps, mut iterations) = (RADII[0], 0, 0);
    let mut sizes = scales(intervals, &point);
    loop {
        let mut jacobian = jacobian(evaluate, intervals, (&point, &values), &(&sizes * step))?;
        let (scales, residuals) = (scales(intervals, &point), &values - targets);
        for (i, mut column) in jacobian.column_iter_mut().enumerate() {
            // The change that would alter the values by their own size.
            let reach = values.norm() / column.norm();
            sizes[i] = reach
                .max(point[i].abs())
                .min(scales[i])
                .max(1e-6 * scales[i]);
            if reach * NO_EFFECT > scales[i] {
                column.fill(0.0);
            }
        }
        let (cost, gradient) = (residuals.norm_squared(), jacobian.tr_mul(&residuals));
        let is_free = |i: usize| !intervals[i].holds_back(point[i], gradient[i]);
        let model = Linear::new(&jacobian, is_free);
        let newton = model.step(&gradient, &scales, f64::INFINITY);
        let (promise, length) = (-gradient.dot(&newton), newton.component_div(&sizes).amax());
        faint_steps += u32::from(promise <= FAINT_GAINS[0] * cost);
        iterations += 1;
        let is_done = promise <= FAINT_GAINS[1] * cost
            || length <= NEGLIGIBLE_STEP
            || faint_steps > MOST_FAINT_STEPS;
        let mut next = None;
        while next.is_none() && !is_done && iterations < MOST_ITERATIONS && radius > RADII[1] {
            let trial = inside(
                intervals,
                &(&point + model.step(&gradient, &scales, radius)),
            );
            let change = &trial - &point;
            let expected = -2.0 * gradient.dot(&change) - (&jacobian * &change).norm_squared();
            let found = evaluate(std::slice::from_ref(&trial))?.pop().flatten();
            let gain = (found.as_ref()).map_or(f64::MIN, |it| cost - (it - targets).norm_squared());
            let is_faint = promise.max(-gain) <= FAINT_GAINS[0] * cost;
            let reach = change.component_div(&scales).norm().min(radius);
            radius = match gain / expected {
                _ if is_faint => radius,
                ratio if gain > 0.0 && ratio > 0.75 => radius.max(2.0 * reach).min(RADII[2]),
                ratio if gain > 0.0 && ratio > 0.25 => radius,
                _ => 0.25 * reach.max(0.01 * radius),
            };
            next = found
                .filter(|_| gain > 0.0 || is_faint)
                .map(|it| (trial, it));
        }
        let Some(next) = next else {
            let is_near = promise * targets.len() as f64 <= NEAR_ENOUGH[0].powi(2) * cost
                || length <= NEAR_ENOUGH[1];
            return Ok(Solution {
                has_converged: is_done || is_near && iterations < MOST_ITERATIONS,
                spreads: Linear::new(&jacobian, |_| true).spreads(cost, targets.len()),
                point,
                values,
            });
        };
        (point, values) = next;
    }
}

/// By differences of the second order, or of the first beside a point that fails.
fn jacobian(
    evaluate: &mut Batch<'_, DVector<f64>>,
    intervals: &[Interval],
    (point, values): (&Point, &DVector<f64>),
    steps: &Point,
) -> Result<DMatrix<f64>, CalledOff> {
    let offsets = |i: usize| intervals[i].offsets(point[i], steps[i]);
    let points = (0..point.len()).flat_map(|i| offsets(i).each(|by| shifted(point, i, by)));
    let found = evaluate(&points.collect::<Vec<_>>())?;
    let columns = found.chunks(2).enumerate().map(|(i, pair)| {
        let (offsets, weights) = (offsets(i), slope_weights(offsets(i)));
        let column = match pair {
            [Some(a), Some(b)] => (a - values) * weights[0] + (b - values) * weights[1],
            [Some(a), _] => (a - values) / offsets[0],
            [_, Some(b)] => (b - values) / offsets[1],
            _ => values * 0.0,
        };
        match column.norm_squared().is_finite() {
            true => column,
            false => values * 0.0,
        }
    });
    Ok(DMatrix::from_columns(&columns.collect::<Vec<_>>()))
}

/// The linear model, in the combinations of coordinates that have an effect.
struct Linear {
    /// A column for each combination, which changes the values by a unit vector.
    combinations: DMatrix<f64>,
    faults: Vec<Option<Spread>>,
}

impl Linear {
    fn new(jacobian: &DMatrix<f64>, is_free: impl Fn(usize) -> bool) -> Self {
        let weights = Point::from_fn(jacobian.ncols(), |i, _| match jacobian.column(i).norm() {
            norm if norm > 0.0 && is_free(i) => norm.recip(),
            _ => 0.0,
        });
        let unit = jacobian * DMatrix::from_diagonal(&weights);
        let eigen = unit.tr_mul(&unit).symmetric_eigen();
        let (kept, lost): (Vec<usize>, Vec<usize>) =
            (0..weights.len()).partition(|&k| eigen.eigenvalues[k] > NO_COMBINED_EFFECT);
        let fault = |i: usize| {
            let takes_part = |&k: &usize| eigen.eigenvectors[(i, k)].abs() > TAKES_PART;
            match weights[i] {
                0.0 => Some(Spread::NoEffect),
                _ => lost.iter().any(takes_part).then_some(Spread::Confounded),
            }
        };
        Self {
            combinations: DMatrix::from_fn(weights.len(), kept.len(), |i, k| {
                weights[i] * eigen.eigenvectors[(i, kept[k])] / eigen.eigenvalues[kept[k]].sqrt()
            }),
            faults: (0..weights.len()).map(fault).collect(),
        }
    }

    /// The best step that is within `radius`, in `scales`.
    fn step(&self, gradient: &Point, scales: &Point, radius: f64) -> Point {
        let amounts = -self.combinations.tr_mul(gradient);
        let newton = &self.combinations * &amounts;
        if newton.component_div(scales).norm() <= radius {
            return newton;
        }
        let relative = DMatrix::from_diagonal(&scales.map(f64::recip)) * &self.combinations;
        let metric = relative.tr_mul(&relative).symmetric_eigen();
        let along = metric.eigenvectors.tr_mul(&amounts);
        let damped = |exponent: f64| {
            let shrink = |amount: f64, size: f64| amount / (1.0 + exponent.exp2() * size.abs());
            &self.combinations * (&metric.eigenvectors * along.zip_map(&metric.eigenvalues, shrink))
        };
        // Bisection for the power of two that is Marquardt's damping.
        let (mut low, mut high) = (-1000.0, 1000.0);
        while high - low > 0.01 {
            let middle = 0.5 * (low + high);
            match damped(middle).component_div(scales).norm() <= radius {
                true => high = middle,
                false => low = middle,
            }
        }
        damped(high)
    }

    fn spreads(&self, sum_of_squares: f64, count: usize) -> Vec<Spread> {
        let error = |i: usize| match count.saturating_sub(self.combinations.ncols()) {
            0 => f64::INFINITY,
            freedom => (sum_of_squares / freedom as f64).sqrt() * self.combinations.row(i).norm(),
        };
        let faults = self.faults.iter().enumerate();
        (faults.map(|(i, fault)| fault.unwrap_or(Spread::StandardError(error(i))))).collect()
    }
}
