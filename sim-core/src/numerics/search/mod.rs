//! Searches for the best point in a box, where each value is dear, has no derivative, and may fail.
//!
//! Points are asked for in batches, which the caller may work out side by side.

use crate::base::Each;

mod least_squares;
mod minimum;
mod simplex;

use nalgebra::DVector;

pub(crate) use self::least_squares::{Solution, Spread, least_squares};
pub(crate) use self::minimum::minimum;

pub(crate) type Point = DVector<f64>;

/// Ends a search early.
pub(crate) struct CalledOff;

/// Gives each point's result, or `None` for a point that has none.
pub(crate) type Batch<'a, T> = dyn FnMut(&[Point]) -> Result<Vec<Option<T>>, CalledOff> + 'a;

/// The values that one coordinate may take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
    /// How large it is taken to be while it is near 0.
    pub typical: f64,
}

impl Interval {
    pub fn around(start: f64, low: f64, high: f64) -> Self {
        let typical = match (start.abs(), high - low) {
            (size, width) if width.is_finite() => size.max(1e-3 * width).max(match size {
                0.0 => 0.1 * width,
                _ => 0.0,
            }),
            (0.0, _) => 1.0,
            (size, _) => size,
        };
        Self { low, high, typical }
    }

    /// The change from `x` that counts as a large one.
    pub fn scale(self, x: f64) -> f64 {
        x.abs().max(self.typical).min(self.high - self.low)
    }

    /// Whether `x` is at an end, and a function with this slope falls beyond it.
    fn holds_back(self, x: f64, slope: f64) -> bool {
        x <= self.low && slope >= 0.0 || x >= self.high && slope <= 0.0
    }

    /// Two offsets from `x` that stay inside: one each way, if there is room.
    fn offsets(self, x: f64, step: f64) -> [f64; 2] {
        let step = step.min(0.25 * (self.high - self.low));
        let offsets = match (x - step >= self.low, x + step <= self.high) {
            (false, _) => [step, 2.0 * step],
            (_, false) => [-step, -2.0 * step],
            _ => [step, -step],
        };
        offsets.each(|offset| (x + offset) - x)
    }
}

/// The point of the box that is nearest to `point`.
fn inside(intervals: &[Interval], point: &Point) -> Point {
    point.map_with_location(|i, _, x| x.clamp(intervals[i].low, intervals[i].high))
}

fn scales(intervals: &[Interval], point: &Point) -> Point {
    point.map_with_location(|i, _, x| intervals[i].scale(x).max(f64::MIN_POSITIVE))
}

fn shifted(point: &Point, axis: usize, offset: f64) -> Point {
    let mut point = point.clone();
    point[axis] += offset;
    point
}

/// The weights of the changes at two offsets in the slope of the parabola through them.
fn slope_weights([a, b]: [f64; 2]) -> [f64; 2] {
    [b / (a * (b - a)), a / (b * (a - b))]
}

/// The `index`th of a sequence that spreads evenly around `start`: Roberts's additive recurrence.
pub(crate) fn scattered(intervals: &[Interval], start: &Point, index: u32) -> Point {
    let power = 1.0 / (start.len() + 1) as f64;
    let ratio = (0..30).fold(2.0_f64, |ratio, _| (1.0 + ratio).powf(power));
    start.map_with_location(|i, _, x| {
        let Interval { low, high, typical } = intervals[i];
        let share = (0.5 + f64::from(index) / ratio.powi(i as i32 + 1)).fract();
        match (high - low).is_finite() {
            true => low + share * (high - low),
            false => x + typical * (8.0 * (share - 0.5)).sinh(),
        }
    })
}
