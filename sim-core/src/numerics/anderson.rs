//! Solves `x = g(x)` by Anderson's acceleration, also where plain iteration diverges.
//!
//! Each guess is the mix of earlier values of `g` whose residuals mix to the least. For a linear
//! `g` that is GMRES, and takes two evaluations more than the rank of `g'`, however long `x` is. In
//! one dimension it is the secant method.

use std::collections::VecDeque;

use crate::base::{largest, refill};

/// The most differences that are remembered, and the most evaluations.
const DEPTH: usize = 48;
const MOST_ROUNDS: u32 = 200;
/// A difference that newer ones explain to within this share adds only noise and stale slopes.
const DEPENDENT: f64 = 1e-6;
/// A residual is rounding within the first share of its own value, plus the second of the largest.
const CONVERGED: [f64; 2] = [1e-13, 4e-15];
/// A residual that has stopped shrinking passes at this share of the largest value: the noise of an
/// ill-conditioned solve or of a numerical derivative inside `g`.
const NOISY: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Converged,
    /// `x` is now a better guess.
    Again,
    Failed,
}

#[derive(Debug, Default)]
pub(crate) struct Anderson {
    rounds: u32,
    least_residual: f64,
    /// Residuals and values of `g`, the newest first. Only the first `rounds` are of this solve.
    history: VecDeque<[Vec<f64>; 2]>,
    /// Orthonormal differences of residuals, each with the same mix of differences of `g`.
    basis: Vec<[Vec<f64>; 2]>,
}

impl Anderson {
    pub fn restart(&mut self) {
        (self.rounds, self.least_residual) = (0, f64::INFINITY);
    }

    /// Judges `x`, given `g` there. Values below `floor` are not told from 0 more finely than it.
    pub fn improve(&mut self, x: &mut [f64], g: &[f64], floor: f64) -> Verdict {
        let residuals = || g.iter().zip(&*x).map(|(g, x)| g - x);
        let (residual, size) = (largest(residuals()), largest(g.iter().copied()).max(floor));
        let is_rounding =
            |(r, g): (f64, &f64)| r.abs() <= CONVERGED[0] * g.abs() + CONVERGED[1] * size;
        let has_stalled = residual > 0.5 * self.least_residual && residual <= NOISY * size;
        if residuals().zip(g).all(is_rounding) || has_stalled {
            return Verdict::Converged;
        }
        (self.rounds, self.least_residual) = (self.rounds + 1, self.least_residual.min(residual));
        if self.rounds > MOST_ROUNDS || !residuals().all(f64::is_finite) {
            return Verdict::Failed;
        }
        let is_full = self.history.len() >= (self.rounds as usize).min(DEPTH + 1);
        let mut newest = is_full
            .then(|| self.history.pop_back())
            .flatten()
            .unwrap_or_default();
        refill(&mut newest[0], residuals());
        refill(&mut newest[1], g.iter().copied());
        self.history.push_front(newest);

        x.copy_from_slice(g);
        let count = self.orthonormalise();
        for [direction, change] in &self.basis[..count] {
            add(x, change, -dot(direction, &self.history[0][0]));
        }
        Verdict::Again
    }

    /// The modified Gram-Schmidt process, from the newest difference. Returns the basis's size.
    fn orthonormalise(&mut self) -> usize {
        let mut count = 0;
        for older in 1..self.history.len().min(self.rounds as usize) {
            if self.basis.len() == count {
                self.basis.push(Default::default());
            }
            let (done, [next, ..]) = self.basis.split_at_mut(count) else {
                break;
            };
            let pairs = self.history[older - 1].iter().zip(&self.history[older]);
            for (difference, (newer, older)) in next.iter_mut().zip(pairs) {
                refill(difference, newer.iter().zip(older).map(|(a, b)| a - b));
            }
            let whole = dot(&next[0], &next[0]).sqrt();
            for earlier in done.iter() {
                let part = dot(&earlier[0], &next[0]);
                (0..2).for_each(|i| add(&mut next[i], &earlier[i], -part));
            }
            // A residual that does not answer a change of `x` at all has no zero that way.
            let noise = 16.0 * f64::EPSILON * largest(self.history[older][1].iter().copied());
            let left = dot(&next[0], &next[0]).sqrt();
            if left > DEPENDENT * whole + noise {
                next.iter_mut().flatten().for_each(|value| *value /= left);
                count += 1;
            }
        }
        count
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add(sums: &mut [f64], values: &[f64], factor: f64) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += value * factor;
    }
}

#[cfg(test)]
mod tests {
    use super::{Anderson, Verdict};

    fn solve(start: &[f64], g: impl Fn(&[f64]) -> Vec<f64>) -> Option<(Vec<f64>, u32)> {
        let (mut solver, mut x) = (Anderson::default(), start.to_vec());
        solver.restart();
        (1..).find_map(|evaluations| {
            let value = g(&x);
            match solver.improve(&mut x, &value, 0.0) {
                Verdict::Again => None,
                verdict => Some((verdict == Verdict::Converged).then(|| (x.clone(), evaluations))),
            }
        })?
    }

    #[test]
    fn a_linear_loop_that_plain_iteration_loses_takes_its_rank_plus_two() {
        let (x, evaluations) = solve(&[0.0; 2], |x| {
            vec![3.0 - 2.0 * x[0] + x[1], 5.0 * x[0] - 1.0]
        })
        .unwrap();
        assert!((x[0] + 1.0).abs() < 1e-13 && (x[1] + 6.0).abs() < 1e-13);
        assert_eq!(evaluations, 4);
    }

    #[test]
    fn a_cubic_reaches_its_root() {
        let (x, _) = solve(&[0.0], |x| vec![10.0 - x[0].powi(3)]).unwrap();
        assert!((x[0] - 2.0).abs() < 1e-12);
    }

    #[test]
    fn a_loop_with_no_solution_fails() {
        assert_eq!(solve(&[0.0], |x| vec![x[0] + 1.0]), None);
        assert_eq!(solve(&[0.3], |x| vec![x[0] * x[0] + 1.0]), None);
    }
}
