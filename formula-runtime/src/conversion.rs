//! Which Rust values can stand in a formula. Each is converted once, when the formula is made.

use sim_core::{BodyId, ConstraintId, IdOf, InputId, OutputId, PointId};

use crate::captures::{Captures, Inlined, InlinedId};
use crate::compiled::Compiled;
use crate::formula::Formula;
use crate::id::{CapturedId, NO_BODY, ONLY_A_BODY};
use crate::needs::Need;

/// A Rust value that can stand where a formula needs a number.
#[diagnostic::on_unimplemented(
    message = "the formula needs a number in braces, but is given `{Self}`",
    label = "expected an `f64`, an `f32`, an integer or a `Formula`",
    note = "a handle stands only where an ID does, as in `body[{{ball}}].mass` or `input[{{slider}}]`"
)]
pub trait NumberInFormula {
    /// What the formula keeps of it.
    type Stored: Captures;
    /// The nearest `f64`, or a formula's code.
    fn convert(&self) -> Self::Stored;
}

/// One of Rust's numbers. With a single implementation of `NumberInFormula` for them all, rustc
/// knows what is stored before it has settled the type of a literal.
pub trait Primitive {
    /// The nearest `f64`.
    fn nearest(&self) -> f64;
}

macro_rules! primitives {
    ($($number:ty)*) => {$(
        impl Primitive for $number {
            #[inline(always)]
            fn nearest(&self) -> f64 {
                *self as f64
            }
        }
    )*};
}
primitives!(f64 f32 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl<T: Primitive> Primitive for &T {
    #[inline(always)]
    fn nearest(&self) -> f64 {
        T::nearest(self)
    }
}

impl<T: Primitive> Primitive for &mut T {
    #[inline(always)]
    fn nearest(&self) -> f64 {
        T::nearest(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Primitive> NumberInFormula for T {
    type Stored = f64;

    #[inline(always)]
    fn convert(&self) -> f64 {
        self.nearest()
    }
}

/// What a formula in braces may give.
#[diagnostic::on_unimplemented(
    message = "a formula in braces must give a number, but this one gives `{Self}`",
    label = "this captures a formula that gives a vector",
    note = "capture one formula for each component, and join them with `vector({{x}}, {{y}})`"
)]
pub trait GivenInBraces<Code> {
    /// `Code` itself, now known to give a number.
    type Code: Compiled<f64>;
    /// Passes it on.
    fn code(code: Code) -> Self::Code;
}

#[diagnostic::do_not_recommend]
impl<Code: Compiled<f64>> GivenInBraces<Code> for f64 {
    type Code = Code;

    #[inline(always)]
    fn code(code: Code) -> Code {
        code
    }
}

/// Lets a formula stand where `$conversion` is needed, by value or by reference.
macro_rules! formulas_too {
    ($conversion:ident, $stored:ident, $store:expr) => {
        formulas_too!($conversion, $stored, $store, Formula<Gives, Needs, Code>);
        formulas_too!($conversion, $stored, $store, &Formula<Gives, Needs, Code>);
    };
    ($conversion:ident, $stored:ident, $store:expr, $formula:ty) => {
        impl<Gives: GivenInBraces<Code>, Needs: Need, Code: Copy> $conversion for $formula {
            type Stored = $stored<Needs, Gives::Code>;

            #[inline(always)]
            fn convert(&self) -> Self::Stored {
                $store(Inlined::new(Gives::code(self.code)))
            }
        }
    };
}
formulas_too!(NumberInFormula, Inlined, std::convert::identity);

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
            /// What the formula keeps of it.
            type Stored: Captures;
            /// The ID, checked, or a formula's code.
            fn convert(&self) -> Self::Stored;
        }

        #[diagnostic::do_not_recommend]
        impl<T: IdOf<$handle>> $name for T {
            type Stored = CapturedId;

            #[inline(always)]
            fn convert(&self) -> CapturedId {
                CapturedId::new(*self, $of_another_kind)
            }
        }

        formulas_too!($name, InlinedId, InlinedId);
    )*};
}

ids! {
    BodyInFormula: BodyId, unless NO_BODY,
        "the formula needs a body in braces, but is given `{Self}`",
        "expected a `BodyId` or an integer";
    PointInFormula: PointId, unless ONLY_A_BODY,
        "the formula needs a point in braces, but is given `{Self}`",
        "expected a `PointId` or an integer";
    ConstraintInFormula: ConstraintId, unless ONLY_A_BODY,
        "the formula needs a constraint in braces, but is given `{Self}`",
        "expected a `ConstraintId` or an integer";
    InputInFormula: InputId, unless ONLY_A_BODY,
        "the formula needs an input in braces, but is given `{Self}`",
        "expected an `InputId` or an integer";
    OutputInFormula: OutputId, unless ONLY_A_BODY,
        "the formula needs a meter in braces, but is given `{Self}`",
        "expected an `OutputId` or an integer";
}
