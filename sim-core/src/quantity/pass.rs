//! How a law with a rare, slow case can still be in a loop that vectorises.

/// One run of a loop over bodies. A quick pass takes no branch, and only notes that one was needed.
/// Its results are then thrown away, and a careful pass is made.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    is_careful: bool,
    /// The bitwise or of margins. The optimiser gives up on a loop that sets a `bool` twice.
    margins: u64,
}

impl Pass {
    /// One that takes no branch.
    #[inline(always)]
    pub const fn quick() -> Self {
        Self {
            is_careful: false,
            margins: 0,
        }
    }

    /// One that is always right.
    #[inline(always)]
    pub const fn careful() -> Self {
        Self {
            is_careful: true,
            margins: 0,
        }
    }

    /// Whether to take the branch for a rare case, in which `margin` is negative.
    #[inline(always)]
    pub fn branches_off(&mut self, margin: f64) -> bool {
        self.margins |= margin.to_bits();
        self.is_careful && margin < 0.0
    }

    /// Whether a branch was needed, and not taken.
    #[inline(always)]
    pub const fn is_spoiled(self) -> bool {
        !self.is_careful && f64::from_bits(self.margins).is_sign_negative()
    }
}

/// Makes a careful pass out of line, so that its code does not crowd the quick one's.
#[cold]
#[inline(never)]
pub(crate) fn carefully<T>(law: impl FnOnce(&mut Pass) -> T) -> T {
    law(&mut Pass::careful())
}
