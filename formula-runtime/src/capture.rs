//! Rust values in a formula. Each is converted once, when the formula is made.

use sim_core::{BodyId, ConstraintId, GROUND, IdOf, InputId, OutputId, PointId};

/// A Rust value that can stand where a formula needs a number.
#[diagnostic::on_unimplemented(
    message = "the formula needs a number in braces, but is given `{Self}`",
    label = "expected an `f64`, an `f32` or an integer",
    note = "a handle stands only where an ID does, as in `body[{{ball}}].mass` or `input[{{slider}}]`"
)]
pub trait NumberInFormula {
    /// The nearest `f64`.
    fn convert(&self) -> f64;
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl NumberInFormula for $number {
            #[inline(always)]
            fn convert(&self) -> f64 {
                *self as f64
            }
        }
    )*};
}
numbers!(f64 f32 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

#[diagnostic::do_not_recommend]
impl<T: NumberInFormula> NumberInFormula for &T {
    #[inline(always)]
    fn convert(&self) -> f64 {
        T::convert(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: NumberInFormula> NumberInFormula for &mut T {
    #[inline(always)]
    fn convert(&self) -> f64 {
        T::convert(self)
    }
}

/// An ID from Rust, checked already, so that looking it up costs what a handle does.
#[derive(Clone, Copy, Debug)]
pub struct CapturedId {
    id: u32,
    /// If no object can have the number given, `id` is one that finds nothing, and this keeps
    /// the number for the warning.
    impossible: f32,
}

impl CapturedId {
    /// The number that the user gave.
    pub fn given(self) -> f64 {
        if self.impossible == 0.0 {
            self.id.into()
        } else {
            self.impossible.into()
        }
    }

    #[inline(always)]
    fn new<Handle>(given: impl IdOf<Handle>, of_another_kind: u32) -> Self {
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

/// A trait for each kind, so that the error for a wrong handle can say what was wanted.
macro_rules! ids {
    ($($name:ident: $handle:ty, unless $of_another_kind:expr, $message:literal, $label:literal;)*) => {$(
        /// A Rust value that can stand for the ID of this kind of object.
        #[diagnostic::on_unimplemented(
            message = $message,
            label = $label,
            note = "`body[..]` takes a `BodyId`, `point[..]` a `PointId`, `constraint[..]` a \
                    `ConstraintId`, `input[..]` an `InputId` and `output[..]` an `OutputId`"
        )]
        pub trait $name {
            /// The ID, checked.
            fn convert(&self) -> CapturedId;
        }

        #[diagnostic::do_not_recommend]
        impl<T: IdOf<$handle>> $name for T {
            #[inline(always)]
            fn convert(&self) -> CapturedId {
                CapturedId::new(*self, $of_another_kind.id())
            }
        }
    )*};
}

ids! {
    BodyInFormula: BodyId, unless ConstraintId::GRAVITY,
        "the formula needs a body in braces, but is given `{Self}`",
        "expected a `BodyId` or an integer";
    PointInFormula: PointId, unless GROUND,
        "the formula needs a point in braces, but is given `{Self}`",
        "expected a `PointId` or an integer";
    ConstraintInFormula: ConstraintId, unless GROUND,
        "the formula needs a constraint in braces, but is given `{Self}`",
        "expected a `ConstraintId` or an integer";
    InputInFormula: InputId, unless GROUND,
        "the formula needs an input in braces, but is given `{Self}`",
        "expected an `InputId` or an integer";
    OutputInFormula: OutputId, unless GROUND,
        "the formula needs a meter in braces, but is given `{Self}`",
        "expected an `OutputId` or an integer";
}
