//! What each kind of parameter accepts, and the compile errors for what it does not.
//!
//! Each public trait is an alias for a few small ones. The small one that fails words the error.

use super::expression::{
    EachBody, EachPair, Expression, FieldExpression, NeedsNothing, NeedsOther, NeedsSelf,
};

/// What a parameter that takes a number accepts as a result.
#[diagnostic::on_unimplemented(
    message = "this gives `{Self}`, but a number is needed here",
    label = "expected a number",
    note = "of a vector, take one component with `.x`, `.y` or `.r`, or its length with `|..|`"
)]
pub trait IsNumber {
    /// The number itself.
    fn number(self) -> f64;
}

#[diagnostic::do_not_recommend]
impl IsNumber for f64 {
    #[inline(always)]
    fn number(self) -> f64 {
        self
    }
}

/// A closure may give a condition as a `bool`.
#[diagnostic::do_not_recommend]
impl IsNumber for bool {
    #[inline(always)]
    fn number(self) -> f64 {
        f64::from(self)
    }
}

/// What an expression may need outside a force field.
#[diagnostic::on_unimplemented(
    message = "`self` and `other` have a meaning only in a force field",
    label = "this formula names one of them",
    note = "name the body instead, as in `body[1]` or `body[{{ball}}]`"
)]
pub trait FitsGlobal {}
#[diagnostic::do_not_recommend]
impl FitsGlobal for NeedsNothing {}

/// What an expression may need in a field that acts on each body alone.
#[diagnostic::on_unimplemented(
    message = "`other` has a meaning only in a pair-wise force field",
    label = "this field acts on each body alone",
    note = "use `ForceField::each_pair`, or name the body, as in `body[1]`"
)]
pub trait FitsEachBody {}
#[diagnostic::do_not_recommend]
impl FitsEachBody for NeedsNothing {}
#[diagnostic::do_not_recommend]
impl FitsEachBody for NeedsSelf {}

/// What an expression may need in a pair-wise field.
pub trait FitsEachPair {}
impl FitsEachPair for NeedsNothing {}
impl FitsEachPair for NeedsSelf {}
impl FitsEachPair for NeedsOther {}

/// A parameter's value: an `f64`, a `formula!` that gives a number, or a closure
/// `|world: &World| ..` that gives one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number, a formula or a closure over the world",
    note = "give an `f64` such as `2.0`, a `formula!(\"..\")`, or a closure `|world: &World| ..`"
)]
pub trait Number: Expression<Gives: IsNumber, Needs: FitsGlobal> + Send + Sync + 'static {}
impl<T> Number for T where T: Expression<Gives: IsNumber, Needs: FitsGlobal> + Send + Sync + 'static {}

/// What `Simulation::eval` takes: a `formula!` that gives a number or a vector, or any closure
/// `|world: &World| ..`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a formula or a closure over the world",
    note = "give a `formula!(\"..\")`, or a closure `|world: &World| ..`"
)]
pub trait Query: Expression<Needs: FitsGlobal> {}
impl<T> Query for T where T: Expression<Needs: FitsGlobal> {}

/// One component of a field that acts on each body: an `f64`, a `formula!` that may name `self`,
/// or a closure `|body: BodyRef| ..`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the law of a field on each body",
    note = "give an `f64`, a `formula!(\"..\")`, or a closure `|body: BodyRef| ..`"
)]
pub trait BodyLaw:
    FieldExpression<EachBody, Gives: IsNumber, Needs: FitsEachBody> + Send + Sync + 'static
{
}
impl<T> BodyLaw for T where
    T: FieldExpression<EachBody, Gives: IsNumber, Needs: FitsEachBody> + Send + Sync + 'static
{
}

/// The force of a pair-wise field: an `f64`, a `formula!` that may name `self` and `other`, or a
/// closure `|a: BodyRef, b: BodyRef| ..`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the law of a pair-wise field",
    note = "give an `f64`, a `formula!(\"..\")`, or a closure `|a: BodyRef, b: BodyRef| ..`"
)]
pub trait PairLaw:
    FieldExpression<EachPair, Gives: IsNumber, Needs: FitsEachPair> + Send + Sync + 'static
{
}
impl<T> PairLaw for T where
    T: FieldExpression<EachPair, Gives: IsNumber, Needs: FitsEachPair> + Send + Sync + 'static
{
}
