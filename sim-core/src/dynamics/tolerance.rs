//! The errors that are allowed in a scene of some size.

use crate::elements::Register;
use crate::geometry::{RESOLUTION, SLOP};
use crate::numerics::{Equations, Scale, Term};
use crate::world::COMPONENTS;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    /// The relative error allowed in one step.
    pub relative: f64,
    /// In metres: errors in anything smaller count as absolute ones.
    pub length: f64,
}

impl Tolerance {
    /// `extent` is the scene's, which is 0 while everything is a point at the origin.
    pub fn new(relative: f64, extent: f64) -> Self {
        let length = if extent > 0.0 { extent } else { 1.0 };
        Self { relative, length }
    }

    /// For each component of a body's motion.
    pub fn scales(self) -> [Scale; COMPONENTS] {
        let scale = |relative, floor| Scale { relative, floor };
        let (linear, spin) = (scale(self.relative, self.length), scale(self.relative, 1.0));
        // Whole turns make an angle large, but no less important.
        let angle = scale(f64::EPSILON, self.relative / f64::EPSILON);
        [linear, linear, angle, linear, linear, spin]
    }

    pub fn for_variable(self, variable: &Register) -> Scale {
        Scale {
            relative: self.relative,
            floor: variable.scale,
        }
    }

    /// The error that a step may leave in the speed along a row, whose parts add up to `speeds`.
    pub(super) fn speed_error(self, equations: &Equations, row: usize, speeds: f64) -> f64 {
        let floor = |it: &Term| it.jacobian.magnitude() * self.length + it.jacobian.r.abs();
        self.relative * (speeds + equations.terms_of(row).iter().map(floor).sum::<f64>())
    }

    /// Like `Pair::resolution` and `Pair::slop`, for a rope with coordinates as large as `size`.
    pub fn resolution_and_slop(self, size: f64) -> [f64; 2] {
        let rounding = 8.0 * f64::EPSILON * size;
        let resolution = RESOLUTION * self.length + rounding;
        [resolution, SLOP * self.length + 8.0 * rounding]
    }
}
