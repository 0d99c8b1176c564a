//! Rust values in a formula. Each is converted once, when the formula is made.

use sim_core::{BodyId, ConstraintId, GROUND, IdOf, InputId, OutputId, PointId};

/// A Rust value that can stand where a formula needs a number.
#[diagnostic::on_unimplemented(
    message = "the formula uses a `{Self}` as a number",
    label = "a value in braces here must be an `f64`, an `f32` or an integer",
    note = "a handle stands only where an ID does, as in `body[{{ball}}].mass` or `input[{{slider}}]`"
)]
pub trait NumberInFormula {
    /// The nearest `f64`.
    fn to_f64(&self) -> f64;
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl NumberInFormula for $number {
            #[inline(always)]
            fn to_f64(&self) -> f64 {
                *self as f64
            }
        }
    )*};
}
numbers!(f64 f32 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

#[diagnostic::do_not_recommend]
impl<T: NumberInFormula> NumberInFormula for &T {
    #[inline(always)]
    fn to_f64(&self) -> f64 {
        T::to_f64(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: NumberInFormula> NumberInFormula for &mut T {
    #[inline(always)]
    fn to_f64(&self) -> f64 {
        T::to_f64(self)
    }
}

/// Converts a value that stands for a number.
#[inline(always)]
pub fn number<T: NumberInFormula>(value: &T) -> f64 {
    value.to_f64()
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

macro_rules! id_conversions {
    ($($name:ident: $handle:ty, unless $of_another_kind:expr;)*) => {$(
        /// Converts a value that stands for the ID of this kind of object.
        #[inline(always)]
        pub fn $name<T: IdOf<$handle>>(value: &T) -> CapturedId {
            CapturedId::new(*value, $of_another_kind.id())
        }
    )*};
}

id_conversions! {
    body_id: BodyId, unless ConstraintId::GRAVITY;
    point_id: PointId, unless GROUND;
    constraint_id: ConstraintId, unless GROUND;
    input_id: InputId, unless GROUND;
    output_id: OutputId, unless GROUND;
}
