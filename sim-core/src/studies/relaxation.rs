//! One step toward rest, by pseudo-transient continuation: `(K + σ)·u = f`, within the restraints.
//!
//! A large `σ` lets everything creep along its acceleration, as the scene itself would start to. As
//! the forces balance, `σ` fades and this is Newton's method. Where `K` is not positive, `σ` is
//! raised until the sum is, so the step never heads for a rest that is unstable.

use super::coordinates::Coordinate;
use super::linearised::{Derivatives, Linearised, uneven};
use super::spectrum;
use crate::base::{Fault, largest};
use crate::numerics::{Entries, SaddleFactors, SaddlePoint, row_sizes};

/// `σ` is at least this share of the forces at work, for each scene's length, so that their
/// rounding moves a free motion by no more than 1e-9 of the scene.
const LEAST_SHIFT: f64 = 1e-7;
/// It is also this share of the stiffest coordinate, or elimination would round it away.
const LEAST_FOR_STIFFNESS: f64 = 1e-14;
/// A component of the first order gets at least this share of its own rate of decay.
const LEAST_FOR_DECAY: f64 = 1e-10;
/// A controller can hold a rest that creeping would leave. With up to this many coordinates, the
/// modes tell whether it does, and `σ` is then cut to this share.
pub(super) const FEW: usize = 60;
const UNDER_CONTROL: f64 = 1e-3;
/// Entries that differ from their mirror images by this share do not come from a potential.
const ASYMMETRY: f64 = 1e-6;
/// Each round of inverse iteration at least halves what is not the most unstable direction.
const INVERSE_ITERATIONS: u32 = 40;

pub(super) struct Relaxation {
    /// By coordinate, weighted.
    pub step: Vec<f64>,
    /// Where the state is unstable: the factors that are just positive.
    unstable: Option<SaddleFactors>,
}

impl Relaxation {
    /// A step that takes a free body about `reach` scenes.
    pub fn new(state: &mut Linearised<'_>, reach: f64) -> Result<Self, Fault> {
        let stiffness = state.stiffness()?;
        let all = state.coordinates.all.clone();
        let sizes = row_sizes(all.len(), &stiffness.entries);
        let of_order = |is_second: bool| {
            (0..all.len()).filter({
                let all = &all;
                move |&i| all[i].axis.is_some() == is_second
            })
        };
        let pace =
            |is_second| largest(of_order(is_second).map(|i| all[i].share(state.forces[i]))) / reach;
        let total = |part: &dyn Fn(usize) -> f64| {
            of_order(true).map(|i| all[i].weight * part(i)).sum::<f64>()
        };
        let gross = total(&|i| state.gross[i]) / total(&|i| all[i].weight * all[i].span);
        let stiffest = largest(of_order(true).map(|i| sizes[i]));
        let least = (LEAST_SHIFT * gross)
            .max(LEAST_FOR_STIFFNESS * stiffest)
            .max(1e-100);
        let (mut shift, mut first_order) = (pace(true), pace(false).max(1e-50));

        let is_controlled = all.len() <= FEW
            && (of_order(false).next().is_some() || is_asymmetric(&stiffness, &sizes))
            && spectrum::modes(state, &stiffness)
                .is_ok_and(|it| !it.iter().any(|m| m.is_unstable()));
        if is_controlled {
            (shift, first_order) = (UNDER_CONTROL * shift, UNDER_CONTROL * first_order);
        }
        let Derivatives { mut entries, noise } = stiffness;
        if of_order(false).next().is_some() {
            // A rate that reads a velocity adds up the distance moved.
            let by_velocity = state.damping()?.entries.into_iter();
            let rates = by_velocity.filter(|&(i, ..)| all[i].axis.is_none());
            entries.extend(
                rates
                    .map(|(i, j, value)| (i, j, first_order * value))
                    .collect::<Entries>(),
            );
        }
        let system = SaddlePoint::new(all.len(), &entries, &state.restraints);
        let factor = |extra: Option<f64>| {
            let root = extra.map_or(0.0, f64::sqrt);
            system.factor(|i| match all[i].axis {
                Some(_) => shift + least + extra.map_or(0.0, |extra| extra + noise[i]),
                None => first_order + LEAST_FOR_DECAY * sizes[i] + root,
            })
        };
        let mut factors = factor(None);
        if !factors.is_positive && !is_controlled {
            factors = factor(Some(0.0));
        }
        if factors.is_positive || is_controlled {
            let step = factors.solve(&state.forces);
            return Ok(Self {
                step,
                unstable: None,
            });
        }
        // By Gershgorin's theorem, `high` is enough.
        let bound = |i: usize| sizes[i].powi(if all[i].axis.is_some() { 1 } else { 2 });
        let (mut low, mut high) = (
            0.1 * (shift + least),
            2.0 * largest((0..all.len()).map(bound)),
        );
        low = low.max(f64::EPSILON * high);
        while high > 1.5 * low {
            let middle = (low * high).sqrt();
            match factor(Some(middle)).is_positive {
                true => high = middle,
                false => low = middle,
            }
        }
        let factors = factor(Some(1.3 * high + shift));
        Ok(Self {
            step: factors.solve(&state.forces),
            unstable: Some(factors),
        })
    }

    pub fn is_unstable(&self) -> bool {
        self.unstable.is_some()
    }

    /// Replaces the step with one of `length` scenes, along which a balance would topple.
    pub fn topple(&mut self, all: &[Coordinate], length: f64) {
        let Some(factors) = self.unstable.take() else {
            return;
        };
        self.step = (0..all.len()).map(|i| uneven(i) - 0.9).collect();
        for _ in 0..INVERSE_ITERATIONS {
            self.step = factors.solve(&self.step);
            self.scale(length.abs() / self.length(all).max(f64::MIN_POSITIVE));
        }
        self.scale(length.signum());
    }

    /// The furthest that it moves anything, in scenes.
    pub fn length(&self, all: &[Coordinate]) -> f64 {
        largest(
            all.iter()
                .zip(&self.step)
                .map(|(it, &change)| it.share(change)),
        )
    }

    pub fn scale(&mut self, factor: f64) {
        self.step.iter_mut().for_each(|change| *change *= factor);
    }
}

fn is_asymmetric(stiffness: &Derivatives, sizes: &[f64]) -> bool {
    let mut skew = nalgebra::DMatrix::<f64>::zeros(sizes.len(), sizes.len());
    for &(i, j, value) in &stiffness.entries {
        skew[(i, j)] += value;
        skew[(j, i)] -= value;
    }
    let allowed = |i: usize| ASYMMETRY * sizes[i] + stiffness.noise[i];
    (stiffness.entries.iter()).any(|&(i, j, _)| skew[(i, j)].abs() > allowed(i) + allowed(j))
}
