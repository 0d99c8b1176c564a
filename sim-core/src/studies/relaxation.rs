//! One step toward rest, by pseudo-transient continuation: `(K + σ)·u = f`, within the restraints.
//!
//! A large `σ` lets everything creep along its acceleration, as the scene itself would start to. As
//! the forces balance, `σ` fades and this is Newton's method. Where `K` is not positive, `σ` is
//! raised until the sum is, so the step never heads for a rest that is unstable.

use super::coordinates::{Coordinate, length_of};
use super::linearised::{Derivatives, Linearised, uneven};
use super::spectrum;
use super::tension::against_kinks;
use crate::base::{Fault, largest};
use crate::numerics::{Entries, SaddleFactors, SaddlePoint, row_sizes};

/// `σ` is at least this share of the forces at work, for each scene's length, so that their
/// rounding moves a free motion by no more than 1e-9 of the scene.
const LEAST_SHIFT: f64 = 3e-8;
/// It is also this share of the stiffest coordinate, or elimination would round it away.
const LEAST_FOR_STIFFNESS: f64 = 1e-14;
/// A variable gets at least this share of its own rate of decay.
const LEAST_FOR_DECAY: f64 = 1e-10;
/// A controller can hold a rest that creeping would leave. With up to this many coordinates, the
/// modes tell whether it does, and `σ` is then cut to this share.
pub(super) const FEW: usize = 60;
const UNDER_CONTROL: f64 = 1e-3;
/// Keeps a pivot from 0 where nothing acts at all.
const TINY: f64 = 1e-100;
/// Entries that differ from their mirror images by this share do not come from a potential.
const ASYMMETRY: f64 = 1e-6;
/// Each round of inverse iteration leaves under two thirds of any motion that is not unstable.
const INVERSE_ITERATIONS: u32 = 60;

pub(super) struct Relaxation {
    /// By coordinate, weighted.
    pub step: Vec<f64>,
    /// The forces that give that step.
    pub load: Vec<f64>,
    /// `K`, with the damping of kinks.
    pub entries: Entries,
    /// `σ`, by coordinate.
    pub shifts: Vec<f64>,
    pub factors: SaddleFactors,
    /// If so, the factors are only just positive.
    pub is_unstable: bool,
}

impl Relaxation {
    /// A step that takes a free body about `reach` scenes. `firmness` scales the damping of kinks.
    pub fn new(state: &mut Linearised<'_>, reach: f64, firmness: f64) -> Result<Self, Fault> {
        let stiffness = state.stiffness()?;
        let all = state.coordinates.all.clone();
        let sizes = row_sizes(all.len(), &stiffness.entries);
        let of_order = |is_second: bool| {
            (0..all.len()).filter({
                let all = &all;
                move |&i| all[i].axis.is_some() == is_second
            })
        };
        // The forces on all the bodies, over their mass, in scenes.
        let total = |part: &dyn Fn(usize) -> f64| -> f64 {
            of_order(true).map(|i| all[i].weight * part(i)).sum()
        };
        let inertia = total(&|i| {
            if all[i].axis == Some(0) {
                all[i].weight * all[i].span
            } else {
                0.0
            }
        });
        let mean = |forces: &[f64]| total(&|i| forces[i].abs()) / inertia.max(f64::MIN_POSITIVE);
        let stiffest = largest(of_order(true).map(|i| sizes[i]));
        let least = (LEAST_SHIFT * mean(&state.gross))
            .max(LEAST_FOR_STIFFNESS * stiffest)
            .max(TINY);
        let mut shift = mean(&state.forces) / reach;
        let mut first_order = (largest(of_order(false).map(|i| state.forces[i])) / reach).max(TINY);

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
            entries.extend(rates.map(|(i, j, value)| (i, j, first_order * value)));
        }
        if !is_controlled {
            entries.extend(against_kinks(state, firmness));
        }
        let system = SaddlePoint::new(all.len(), &entries, &state.restraints);
        let factor = |extra: Option<f64>| {
            let root = extra.map_or(0.0, f64::sqrt);
            let shifts = (0..all.len()).map(|i| match all[i].axis {
                Some(_) => shift + least + extra.map_or(0.0, |extra| extra + noise[i]),
                None => first_order + LEAST_FOR_DECAY * sizes[i] + root,
            });
            let shifts: Vec<f64> = shifts.collect();
            (system.factor(&entries, &shifts), shifts)
        };
        let mut found = factor(None);
        if !found.0.is_positive && !is_controlled {
            found = factor(Some(0.0));
        }
        let is_unstable = !found.0.is_positive && !is_controlled;
        if is_unstable {
            let extra = enough(0.5 * (shift + least), |it| factor(Some(it)).0.is_positive);
            found = factor(Some(1.3 * extra + shift));
        }
        let (factors, shifts) = found;
        Ok(Self {
            step: factors.solve(&state.forces, &[]),
            load: state.forces.clone(),
            entries,
            shifts,
            factors,
            is_unstable,
        })
    }

    /// Replaces the step with one of `length` scenes, along which a balance would topple.
    pub fn topple(&mut self, all: &[Coordinate], length: f64) {
        self.step = (0..all.len()).map(|i| uneven(i) - 0.9).collect();
        for _ in 0..INVERSE_ITERATIONS {
            self.load.clone_from(&self.step);
            self.step = self.factors.solve(&self.load, &[]);
            self.scale(length.abs() / self.length(all).max(f64::MIN_POSITIVE));
        }
        self.scale(length.signum());
    }

    /// The furthest that it moves anything, in scenes.
    pub fn length(&self, all: &[Coordinate]) -> f64 {
        length_of(all, &self.step)
    }

    pub fn scale(&mut self, factor: f64) {
        (self.step.iter_mut().chain(&mut self.load)).for_each(|it| *it *= factor);
    }
}

/// Within a factor of 2, the least shift above `low` that `is_enough`: by strides that grow until
/// one is, and then by bisection.
fn enough(mut low: f64, is_enough: impl Fn(f64) -> bool) -> f64 {
    let (mut high, mut stride) = (f64::INFINITY, 2.0_f64);
    while high > 2.0 * low && low < f64::MAX.sqrt() {
        let middle = (low * stride).min(low.sqrt() * high.sqrt());
        match is_enough(middle) {
            true => high = middle,
            false => (low, stride) = (middle, stride * stride),
        }
    }
    high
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
