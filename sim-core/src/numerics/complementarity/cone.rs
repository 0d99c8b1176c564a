//! A friction cone, and the guesses that are made about it.

use std::ops::Range;

use crate::numerics::sparse::Solver;

/// One or two normal rows, and the tangent that they share.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cone {
    pub normals: Range<usize>,
    pub tangent: Option<usize>,
    /// The coefficients of friction: static, then kinetic.
    pub coefficients: [f64; 2],
}

impl Cone {
    pub fn rows(&self) -> impl Iterator<Item = usize> + use<> {
        self.normals.clone().chain(self.tangent)
    }

    /// The size of the multipliers that meet in the friction's limit.
    pub fn scale(&self, solver: &Solver) -> f64 {
        let scale = |row| solver.force_scale(row);
        let normal: f64 = self.normals.clone().map(scale).sum();
        self.coefficients[0] * normal + self.tangent.map_or(0.0, scale)
    }
}

/// A guess at what a tangent's multiplier does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Friction {
    #[default]
    Sticking,
    /// It stays 0 until the tangent would slip.
    Unused,
    /// It is as large as it can be, with this sign.
    AtLimit(f64),
}

/// The choices to make for one cone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unknown {
    pub cone: Cone,
    /// For each normal: whether it may press, whether it does, and a multiplier it has anyway.
    pub may_press: [bool; 2],
    pub is_pressed: [bool; 2],
    pub preload: [f64; 2],
    pub friction: Friction,
    /// Whether friction is kinetic.
    pub has_slipped: bool,
    /// Whether the slip has a direction already, which no force can change at once.
    pub keeps_sign: bool,
    pub presses: u32,
    pub has_changed: bool,
}

impl Unknown {
    pub fn coefficient(&self) -> f64 {
        self.cone.coefficients[usize::from(self.has_slipped)]
    }

    pub fn normals(&self) -> Range<usize> {
        self.cone.normals.clone()
    }

    /// The most friction that `multipliers` allow.
    pub(super) fn limit(&self, multipliers: &[f64]) -> f64 {
        self.coefficient() * multipliers[self.normals()].iter().sum::<f64>()
    }

    /// The tangent's row, if friction can act along it.
    pub(super) fn rubbing(&self) -> Option<usize> {
        let is_loaded = self.is_pressed != [false; 2] || self.preload != [0.0; 2];
        (self.cone.tangent).filter(|_| is_loaded && self.cone.coefficients[0] > 0.0)
    }

    /// The tangent's row, if friction holds it still.
    pub(super) fn sticking(&self) -> Option<usize> {
        (self.rubbing()).filter(|_| self.friction == Friction::Sticking)
    }

    /// Makes a normal press. `slip` gives the present result on a row.
    pub(super) fn press(&mut self, point: usize, slip: impl Fn(usize) -> f64) {
        let is_free = !self.keeps_sign && self.friction != Friction::Unused;
        let starts_rubbing = |_: &usize| is_free && self.rubbing().is_none();
        if let Some(tangent) = self.cone.tangent.filter(starts_rubbing) {
            // Sticking and slipping are tried in turn, as either may end in a pull.
            self.presses += 1;
            self.friction = match self.presses.is_multiple_of(2) {
                true => Friction::AtLimit(-slip(tangent).signum()),
                false => Friction::Sticking,
            };
        }
        self.is_pressed[point] = true;
    }

    /// Makes any guess, which gets the search out of a cycle. `pick` gives a number below a limit.
    pub(super) fn shuffle(&mut self, mut pick: impl FnMut(usize) -> usize) {
        for point in 0..self.normals().len() {
            self.is_pressed[point] = self.may_press[point] && pick(3) > 0;
        }
        if !self.keeps_sign {
            let [forward, backward] = [1.0, -1.0].map(Friction::AtLimit);
            self.friction = [Friction::Sticking, forward, backward][pick(3)];
        }
    }
}
