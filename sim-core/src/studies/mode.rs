//! One way in which a scene vibrates.

use std::f64::consts::TAU;
use std::fmt;
use std::sync::Arc;

use nalgebra::Complex;

use crate::base::{BodyId, Each, IdOf, VariableId, Vector};

/// A small motion in which everything moves at one frequency. [`Simulation::modes`] gives them.
///
/// It goes as `exp(λ·t)` for two eigenvalues `λ`, with `λ² + 2·ζ·ω·λ + ω² = 0`. A variable that
/// decays alone has one `λ`, which is `-ω`, so its `ζ` is 1.
///
/// [`Simulation::modes`]: crate::Simulation::modes
#[derive(Clone)]
pub struct Mode {
    /// A variable that decays alone has the same one twice.
    pub(super) eigenvalues: [Complex<f64>; 2],
    /// The x, y and angle of each body, and then the variables.
    pub(super) shape: Vec<Complex<f64>>,
    /// Their IDs, sorted.
    pub(super) bodies: Arc<[u32]>,
    pub(super) variables: Arc<[u32]>,
}

impl Mode {
    /// The undamped frequency `ω/2π`, in Hz. It is 0 if the mode [is free](Self::is_free). For one
    /// that topples, `ω` is the rate at which it does.
    pub fn frequency(&self) -> f64 {
        let [a, b] = self.eigenvalues;
        (a * b).re.abs().sqrt() / TAU
    }

    /// The frequency at which it really swings, in Hz, or 0 if it does not.
    pub fn damped_frequency(&self) -> f64 {
        self.eigenvalues[0].im.abs() / TAU
    }

    /// `ζ`: 0 without damping, 1 or more if it creeps back without swinging, and negative if it
    /// grows. It is 0 for a free mode, and -1 for one that topples.
    pub fn damping_ratio(&self) -> f64 {
        let [a, b] = self.eigenvalues;
        match (a * b).re {
            square if square > 0.0 => -0.5 * (a + b).re / square.sqrt() + 0.0,
            _ if self.is_unstable() => -1.0,
            _ => 0.0,
        }
    }

    /// The greater real part of its eigenvalues, in 1/s: negative if it dies away.
    pub fn growth_rate(&self) -> f64 {
        self.eigenvalues[0].re.max(self.eigenvalues[1].re) + 0.0
    }

    /// Its two eigenvalues, each as its real and imaginary part, in 1/s.
    pub fn eigenvalues(&self) -> [(f64, f64); 2] {
        self.eigenvalues.each(|it| (it.re, it.im))
    }

    /// Whether no force brings it back, as for a wheel on its axle.
    pub fn is_free(&self) -> bool {
        self.frequency() == 0.0
    }

    /// Whether it grows.
    pub fn is_unstable(&self) -> bool {
        self.growth_rate() > 0.0
    }

    /// How a body moves and turns at the height of the swing. The largest x or y of any body is 1,
    /// or the largest angle if they only turn.
    pub fn shape(&self, body: impl IdOf<BodyId>) -> Vector {
        self.shape_at(body, 0.0)
    }

    /// The [`shape`](Self::shape) at `phase` radians later in the cycle. With damping, bodies do not
    /// all reach their height at once.
    pub fn shape_at(&self, body: impl IdOf<BodyId>, phase: f64) -> Vector {
        let place = body
            .whole()
            .and_then(|id| self.bodies.binary_search(&id).ok());
        let turn = Complex::new(phase.cos(), phase.sin());
        let of_body =
            |place: usize| [0, 1, 2].each(|axis| (self.shape[3 * place + axis] * turn).re);
        place.map_or(Vector::ZERO, |place| of_body(place).into())
    }

    /// How a variable changes, along with the [`shape`](Self::shape). If no body moves, the largest
    /// change is 1.
    pub fn variable(&self, variable: impl IdOf<VariableId>) -> f64 {
        let place = (self.variables.iter()).position(|&id| Some(id) == variable.whole());
        place.map_or(0.0, |place| self.shape[3 * self.bodies.len() + place].re)
    }
}

impl fmt::Debug for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mode")
            .field("frequency", &self.frequency())
            .field("damping_ratio", &self.damping_ratio())
            .field("is_free", &self.is_free())
            .field("is_unstable", &self.is_unstable())
            .finish_non_exhaustive()
    }
}
