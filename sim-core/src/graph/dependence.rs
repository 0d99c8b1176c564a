//! What a node depends on.

use std::ops::BitOr;

/// A set of kinds of leaf. Combine them with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dependence(u16);

impl Dependence {
    /// Nothing that changes.
    pub const NOTHING: Self = Self(0);
    /// The time.
    pub const TIME: Self = Self(1);
    /// Positions or angles.
    pub const POSITIONS: Self = Self(2);
    /// Velocities or spins.
    pub const VELOCITIES: Self = Self(4);
    /// A sampled read, which may depend on anything.
    pub const SAMPLED: Self = Self(8);
    /// An input, which may be a table in time.
    pub const INPUTS: Self = Self(16);
    /// A property that may be a formula itself, such as a mass.
    pub const PROPERTIES: Self = Self(32);
    /// Accelerations, forces or meters.
    pub const LAGGED: Self = Self(64);
    /// `frame()` or `rand()`.
    pub const FRAME: Self = Self(128);
    /// A variable.
    pub const VARIABLES: Self = Self(256);

    /// Whether the two sets share anything.
    pub const fn any_of(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether this holds nothing that `other` lacks.
    pub const fn only(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }
}

impl BitOr for Dependence {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
