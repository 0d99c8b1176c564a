//! An ID that a formula takes from Rust.

use sim_core::{ConstraintId, GROUND, IdOf};

/// An ID that is checked already, so that looking it up costs what a handle does.
#[derive(Clone, Copy, Debug)]
pub struct CapturedId {
    id: u32,
    /// If no object can have the number given, `id` is one that finds nothing, and this keeps
    /// the number for the warning.
    impossible: f32,
}

/// An ID that no body has.
pub(crate) const NO_BODY: u32 = ConstraintId::GRAVITY.id();
/// An ID that only a body has.
pub(crate) const ONLY_A_BODY: u32 = GROUND.id();

impl CapturedId {
    #[inline(always)]
    pub(crate) fn new<Handle>(given: impl IdOf<Handle>, of_another_kind: u32) -> Self {
        match given.whole() {
            Some(id) => Self {
                id,
                impossible: 0.0,
            },
            None => Self {
                id: of_another_kind,
                impossible: given.number() as f32,
            },
        }
    }

    /// The number that the user gave.
    pub(crate) fn given(self) -> f64 {
        if self.impossible == 0.0 {
            self.id.into()
        } else {
            self.impossible.into()
        }
    }

    /// The ID, or NaN if no object can have the number given.
    pub(crate) fn checked(self) -> f64 {
        if self.impossible == 0.0 {
            self.id.into()
        } else {
            f64::NAN
        }
    }
}

#[diagnostic::do_not_recommend]
impl<Handle> IdOf<Handle> for CapturedId {
    fn number(self) -> f64 {
        self.given()
    }

    #[inline(always)]
    fn whole(self) -> Option<u32> {
        Some(self.id)
    }
}
