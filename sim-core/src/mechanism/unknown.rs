//! One hold, as the search for modes sees it.

use std::ops::Range;

use super::Held;

/// The `Unknown::push` of a contact that is left without friction until it would slip.
pub(super) const IDLE: f64 = 0.0;

/// The choices to make for one hold.
#[derive(Clone, Debug, Default)]
pub(super) struct Unknown {
    /// Its place in `Modes::holds`.
    pub hold: usize,
    pub held: Held,
    /// For each point: whether it may press, whether it does, and a multiplier it has anyway.
    pub may_press: [bool; 2],
    pub is_pressed: [bool; 2],
    pub preload: [f64; 2],
    /// Whether friction is kinetic.
    pub has_slipped: bool,
    /// The sign of a friction force at its limit; `None` while it sticks.
    pub push: Option<f64>,
    /// Whether the slip has a direction already, which no force can change at once.
    pub keeps_push: bool,
    pub presses: u32,
    pub has_changed: bool,
}

impl Unknown {
    pub fn friction(&self) -> f64 {
        self.held.friction[usize::from(self.has_slipped)]
    }

    pub fn normals(&self) -> Range<usize> {
        self.held.normals.clone()
    }

    /// The tangent's row, if friction acts along it.
    pub fn rubbing(&self) -> Option<usize> {
        let is_loaded = self.is_pressed != [false; 2] || self.preload != [0.0; 2];
        (self.held.tangent).filter(|_| is_loaded && self.held.friction[0] > 0.0)
    }

    /// Takes any of its modes, which gets the search out of a cycle.
    pub fn shuffle(&mut self, dice: &mut Dice) {
        for point in 0..self.normals().len() {
            self.is_pressed[point] = self.may_press[point] && dice.below(3) > 0;
        }
        if !self.keeps_push {
            self.push = [None, Some(1.0), Some(-1.0)][dice.below(3)];
        }
    }
}

/// Knuth's linear congruential generator: the same picks on every run.
pub(super) struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }
}
