//! Which Rust values can stand in a formula. Each is converted once, when the formula is made.
//!
//! What is stored is a parameter of each trait. As an associated type, it would give a second error
//! for each wrong value.

use std::marker::PhantomData;

use sim_core::{BodyId, ConstraintId, IdOf, InputId, OutputId, PointId, VariableId, Vector};

use crate::captures::{Inlined, InlinedId, Lazy};
use crate::formula::Formula;
use crate::id::{CapturedId, NO_BODY, ONLY_A_BODY};

/// A Rust value that can stand where a formula needs a number.
#[diagnostic::on_unimplemented(
    message = "the formula needs a number in braces, but is given `{Self}`",
    label = "expected an `f64`, an `f32`, an integer or a `Formula`",
    note = "a handle stands only where an ID does, as in `body[{{ball}}].mass` or `input[{{slider}}]`"
)]
pub trait NumberInFormula<Stored, Gives> {
    /// The nearest `f64`, or a formula's code.
    fn convert(&self) -> Stored
    where
        Gives: GivenInBraces;

    /// The same, for a number that only some branches use.
    #[inline(always)]
    fn defer(&self) -> Lazy<Stored>
    where
        Gives: GivenInBraces,
    {
        Lazy(self.convert())
    }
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
impl<T: Primitive> NumberInFormula<f64, f64> for T {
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
pub trait GivenInBraces {}
#[diagnostic::do_not_recommend]
impl GivenInBraces for f64 {}

/// Lets a formula stand where `$conversion` is needed, by value or by reference.
macro_rules! formulas_too {
    ($conversion:ident, $stored:ty, $store:expr) => {
        formulas_too!($conversion, $stored, $store,);
        formulas_too!($conversion, $stored, $store, &);
    };
    ($conversion:ident, $stored:ty, $store:expr, $($reference:tt)?) => {
        #[diagnostic::do_not_recommend]
        impl<Needs, Code: Copy> $conversion<$stored, f64>
            for $($reference)? Formula<f64, Needs, Code>
        {
            #[inline(always)]
            fn convert(&self) -> $stored {
                $store(Inlined(self.code, PhantomData))
            }
        }

        /// It exists so that the bound which fails is the one with the message on vectors.
        #[diagnostic::do_not_recommend]
        impl<Needs, Code> $conversion<f64, Vector> for $($reference)? Formula<Vector, Needs, Code> {
            fn convert(&self) -> f64 {
                unreachable!("no call satisfies the method's bound")
            }
        }
    };
}
formulas_too!(NumberInFormula, Inlined<Needs, Code>, std::convert::identity);

/// A trait for each kind, so that the error for a wrong handle can say what was wanted.
macro_rules! ids {
    ($($name:ident: $handle:ty, unless $of_another_kind:ident, $message:literal, $label:literal;)*) => {$(
        /// A Rust value that can stand for the ID of this kind of object.
        #[diagnostic::on_unimplemented(
            message = $message,
            label = $label,
            note = "`body[..]` takes a `BodyId`, `point[..]` a `PointId`, `constraint[..]` a \
                    `ConstraintId`, `input[..]` an `InputId`, `output[..]` an `OutputId` and \
                    `variable[..]` a `VariableId`"
        )]
        pub trait $name<Stored, Gives> {
            /// The ID, checked, or a formula's code.
            fn convert(&self) -> Stored
            where
                Gives: GivenInBraces;
        }

        #[diagnostic::do_not_recommend]
        impl<T: IdOf<$handle>> $name<CapturedId, f64> for T {
            #[inline(always)]
            fn convert(&self) -> CapturedId {
                CapturedId::new(*self, $of_another_kind)
            }
        }

        formulas_too!($name, InlinedId<Needs, Code, $of_another_kind>, InlinedId);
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
    VariableInFormula: VariableId, unless ONLY_A_BODY,
        "the formula needs a variable in braces, but is given `{Self}`",
        "expected a `VariableId` or an integer";
}
