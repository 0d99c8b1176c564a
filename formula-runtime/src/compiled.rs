//! What compiled code can do, whatever its type.

use std::marker::PhantomData;

use sim_core::plumbing::{Pass, Place};
use sim_core::{BodyRef, Vector, World};

use crate::facts::Facts;
use crate::id::CapturedId;
use crate::scope::{Note, Part};

/// The code of a [`Formula`](crate::Formula), with the values that it captures. Only `formula!`
/// makes one.
pub trait Compiled<Gives>: Copy + Send + Sync + 'static {
    /// Whether its value can differ from body to body.
    #[doc(hidden)]
    const IS_PER_BODY: bool;
    /// The value, with the null body for `self` and `other`.
    #[doc(hidden)]
    fn value(self, world: &World, place: Place) -> Gives;
    /// Works out all that does not depend on `self` or `other`.
    #[doc(hidden)]
    fn prepare(self, world: &World, place: Place) -> impl PerBody<'_, Gives>;
    /// Gives the facts, and has `listener` take the notes that are not among them.
    #[doc(hidden)]
    fn inspect(&self, world: &World, place: Place, listener: &mut dyn FnMut(Note)) -> Facts;
    /// One of the captures that the facts name.
    #[doc(hidden)]
    fn capture(&self, index: usize) -> Captured<'_>;
}

/// What a formula can give.
pub trait Value: Part + Default {}
impl Value for f64 {}
impl Value for Vector {}

/// The part of a field's formula that depends on `self` and `other`.
pub trait PerBody<'w, Gives>: Fn(BodyRef<'w>, BodyRef<'w>, &mut Pass) -> Gives + Sync {}
impl<'w, Gives, F: Fn(BodyRef<'w>, BodyRef<'w>, &mut Pass) -> Gives + Sync> PerBody<'w, Gives>
    for F
{
}

/// The two of those methods that need not be fast. They are called through a pointer, so that the
/// code which calls them is compiled once for all formulas.
pub trait Inspect {
    fn inspect(&self, world: &World, place: Place, listener: &mut dyn FnMut(Note)) -> Facts;
    fn capture(&self, index: usize) -> Captured<'_>;

    fn facts(&self) -> Facts {
        self.inspect(World::empty(), Place::default(), &mut |_| {})
    }
}

/// Code, with the type that it gives.
#[derive(Clone, Copy)]
pub struct Typed<Gives, Code>(pub(crate) Code, pub(crate) PhantomData<fn() -> Gives>);

impl<Gives, Code: Compiled<Gives>> Inspect for Typed<Gives, Code> {
    fn inspect(&self, world: &World, place: Place, listener: &mut dyn FnMut(Note)) -> Facts {
        self.0.inspect(world, place, listener)
    }

    fn capture(&self, index: usize) -> Captured<'_> {
        self.0.capture(index)
    }
}

/// A Rust value in a formula.
#[derive(Clone, Copy)]
pub enum Captured<'a> {
    Number(f64),
    Id(CapturedId),
    Formula(&'a dyn CapturedFormula),
}

/// A formula inside another.
pub trait CapturedFormula: Inspect {
    fn is_per_body(&self) -> bool;
    fn value(&self, world: &World, place: Place) -> f64;
}

impl<Code: Compiled<f64>> CapturedFormula for Typed<f64, Code> {
    fn is_per_body(&self) -> bool {
        Code::IS_PER_BODY
    }

    fn value(&self, world: &World, place: Place) -> f64 {
        self.0.value(world, place)
    }
}
