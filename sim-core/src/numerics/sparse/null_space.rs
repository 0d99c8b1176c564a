//! Projects onto the self-stresses: the multipliers that balance each other.
//!
//! Each choice `z` of the dependent rows' multipliers gives such a set, `N·z`. The projection of
//! `x` is `N·z` with `Nᵀ·N·z = Nᵀ·x`. Hestenes and Stiefel's conjugate gradients solve that
//! without ever forming `N`.

use super::factors::Factors;
use super::layout::Layout;
use crate::base::reset;

/// The squared residual, relative to the squared input, at which the search ends.
const CONVERGED: f64 = 1e-28;

#[derive(Debug, Default)]
pub(super) struct NullSpace {
    /// These two are by place.
    part: Vec<f64>,
    image: Vec<f64>,
    /// These three are by dependent row.
    residual: Vec<f64>,
    direction: Vec<f64>,
    curvature: Vec<f64>,
}

impl NullSpace {
    pub fn part_of(&mut self, factors: &Factors, layout: &Layout, values: &[f64]) -> &[f64] {
        let count = factors.dependent.len();
        reset(&mut self.part, values.len());
        self.residual.resize(count, 0.0);
        self.curvature.resize(count, 0.0);
        values.clone_into(&mut self.image);
        factors.transposed(layout, &mut self.image, &mut self.residual);
        self.direction.clone_from(&self.residual);

        let (mut remaining, enough) = (squared(&self.residual), CONVERGED * squared(values));
        // Exact arithmetic would need `count` rounds; rounding takes a few more.
        for _ in 0..3 * count + 3 {
            if remaining <= enough || remaining.is_nan() {
                break;
            }
            self.image.fill(0.0);
            factors.solve(layout, &mut self.image, Some(&self.direction));
            let step = remaining / squared(&self.image);
            add(&mut self.part, &self.image, step);
            factors.transposed(layout, &mut self.image, &mut self.curvature);
            add(&mut self.residual, &self.curvature, -step);
            let before = std::mem::replace(&mut remaining, squared(&self.residual));
            for (direction, residual) in self.direction.iter_mut().zip(&self.residual) {
                *direction = residual + *direction * (remaining / before);
            }
        }
        &self.part
    }
}

fn squared(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum()
}

fn add(sums: &mut [f64], values: &[f64], factor: f64) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += value * factor;
    }
}
