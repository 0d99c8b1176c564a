//! Mehrotra's primal-dual interior-point method, for a least value within limits `g(x) ≥ 0`.
//!
//! Each limit has a slack `s`, which tends to `g`, and a multiplier `t`. Both stay positive while
//! `s·t` is brought down to 0. So every limit is felt from the start, and the count of steps hardly
//! grows with the count of limits, as it does when they are met one by one.

use crate::base::{Each, largest};

/// The share of the way to 0 that a step may take a slack or a multiplier.
const TO_THE_BOUNDARY: f64 = 0.99;

/// Each list is by limit.
pub(crate) struct InteriorPoint {
    pub slacks: Vec<f64>,
    pub multipliers: Vec<f64>,
    /// The least slacks to aim for. Below these `g` is rounding, and `t/s` would swamp the matrix.
    pub floors: Vec<f64>,
}

/// A Newton step, with the longest share of it that keeps the slacks positive, and the multipliers.
struct Direction {
    x: Vec<f64>,
    slacks: Vec<f64>,
    multipliers: Vec<f64>,
    shares: [f64; 2],
}

impl InteriorPoint {
    /// The factor of `∇g·∇gᵀ` in the matrix of a step.
    pub fn weight(&self, limit: usize) -> f64 {
        self.multipliers[limit] / self.slacks[limit]
    }

    /// The next change of `x`, where `g` has these `values`. `solve` takes a push along each `∇g`,
    /// and gives Newton's step for those and the objective, and what it adds to each `g`.
    pub fn step(&mut self, values: &[f64], solve: impl Fn(&[f64]) -> [Vec<f64>; 2]) -> Vec<f64> {
        let (s, t, all) = (&self.slacks, &self.multipliers, || 0..values.len());
        let toward = |products: Vec<f64>| {
            let push = |i: usize| (products[i] - t[i] * (values[i] - s[i])) / s[i];
            let [x, gains] = solve(&Vec::from_iter(all().map(push)));
            let slacks = Vec::from_iter(all().map(|i| values[i] + gains[i] - s[i]));
            let multiplier = |i: usize| (products[i] - t[i] * slacks[i]) / s[i] - t[i];
            let multipliers = Vec::from_iter(all().map(multiplier));
            Direction {
                shares: [room(s, &slacks), room(t, &multipliers)],
                x,
                slacks,
                multipliers,
            }
        };
        // How far a step toward `s·t = 0` gets shows how low to aim, and what it misses.
        let trial = toward(vec![0.0; values.len()]);
        let [primal, dual] = trial.shares.each(|it| it.min(1.0));
        let changes = |i: usize| [primal * trial.slacks[i], dual * trial.multipliers[i]];
        let sum = |part: &dyn Fn(usize) -> f64| all().map(part).sum::<f64>();
        let left = sum(&|i| (s[i] + changes(i)[0]) * (t[i] + changes(i)[1]));
        let mean = sum(&|i| t[i] * (s[i] - self.floors[i]).max(0.0)) / values.len() as f64;
        let aim = mean * (left / sum(&|i| s[i] * t[i])).powi(3);
        let product = |i: usize| aim.max(t[i] * self.floors[i]) - changes(i)[0] * changes(i)[1];
        let step = toward(all().map(product).collect());

        let [primal, dual] = step.shares.each(|it| (TO_THE_BOUNDARY * it).min(1.0));
        for i in all() {
            self.slacks[i] += primal * step.slacks[i];
            self.multipliers[i] += dual * step.multipliers[i];
        }
        step.x.iter().map(|change| primal * change).collect()
    }
}

/// The multiple of the `changes` at which the first of the `values` reaches 0.
fn room(values: &[f64], changes: &[f64]) -> f64 {
    let rates = values.iter().zip(changes);
    largest(rates.map(|(value, change)| change.min(0.0) / value)).recip()
}
