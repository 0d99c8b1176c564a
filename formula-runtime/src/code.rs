//! The shapes of generated code.
//!
//! A formula is one function item, which returns its `Facts` beside its value. Each further item,
//! and above all a closure, would add half again to the time that rustc takes to check it. Only
//! notes that are not constant need a second function. Functions have size 0, and both are handed
//! the captured values, which are stored once.

use sim_core::plumbing::{NeedsNothing, Place};
use sim_core::{BodyRef, World};

use crate::formula::Formula;
use crate::notes::{Facts, Notes};

/// The code of a [`Formula`], with the values that it captures. Only `formula!` makes one.
pub trait Compiled<Gives>: Copy + Send + Sync + 'static {
    /// The value, with the null body for `self` and `other`.
    #[doc(hidden)]
    fn value(&self, world: &World, place: Place) -> Gives;
    /// Works out all that does not depend on `self` or `other`.
    #[doc(hidden)]
    fn prepare<'w>(&self, world: &'w World, place: Place) -> impl PerBody<'w, Gives>;
    /// What is known at compile time.
    #[doc(hidden)]
    fn facts(&self) -> Facts;
    /// Gives the notes that are not among the facts.
    #[doc(hidden)]
    fn annotate(&self, notes: &mut Notes<'_, '_>, world: &World);
}

/// The part of a field's formula that depends on `self` and `other`.
pub trait PerBody<'w, Gives>: Fn(BodyRef<'w>, BodyRef<'w>) -> Gives + Sync {}
impl<'w, Gives, F: Fn(BodyRef<'w>, BodyRef<'w>) -> Gives + Sync> PerBody<'w, Gives> for F {}

/// What every part of a formula is.
pub trait Part: Copy + Send + Sync + 'static {}
impl<T: Copy + Send + Sync + 'static> Part for T {}

/// Gives the notes of a formula that depend on its captures or on the world.
pub trait Annotate<Captures>: Part {
    /// Writes them down.
    fn annotate(&self, notes: &mut Notes<'_, '_>, world: &World, captures: Captures);
}

/// There are none.
impl<Captures> Annotate<Captures> for () {
    fn annotate(&self, _: &mut Notes<'_, '_>, _: &World, _: Captures) {}
}

impl<Captures, F: Fn(&mut Notes<'_, '_>, &World, Captures) + Part> Annotate<Captures> for F {
    fn annotate(&self, notes: &mut Notes<'_, '_>, world: &World, captures: Captures) {
        self(notes, world, captures);
    }
}

#[derive(Clone, Copy)]
struct Plain<Captures, F, A> {
    captures: Captures,
    function: F,
    annotation: A,
}

/// Makes a formula that has one value for the whole world.
#[inline(always)]
pub const fn plain<Gives: Part, Captures: Part, F, A: Annotate<Captures>>(
    captures: Captures,
    function: F,
    annotation: A,
) -> Formula<Gives, NeedsNothing, impl Compiled<Gives>>
where
    F: Fn(&World, Captures) -> (Facts, Gives) + Part,
{
    Formula::new(Plain {
        captures,
        function,
        annotation,
    })
}

impl<Gives: Part, Captures: Part, F, A: Annotate<Captures>> Compiled<Gives>
    for Plain<Captures, F, A>
where
    F: Fn(&World, Captures) -> (Facts, Gives) + Part,
{
    #[inline(always)]
    fn value(&self, world: &World, _: Place) -> Gives {
        (self.function)(world, self.captures).1
    }

    #[inline(always)]
    fn prepare<'w>(&self, world: &'w World, place: Place) -> impl PerBody<'w, Gives> {
        let value = self.value(world, place);
        #[inline(always)]
        move |_, _| value
    }

    fn facts(&self) -> Facts {
        // `FnOnce` has a copy of the function to itself. That leaves evaluation as the only caller
        // of the other copy, which the optimiser then inlines whatever its size.
        call_once(self.function, self.captures)
    }

    fn annotate(&self, notes: &mut Notes<'_, '_>, world: &World) {
        self.annotation.annotate(notes, world, self.captures);
    }
}

fn call_once<Gives, Captures>(
    function: impl FnOnce(&World, Captures) -> (Facts, Gives),
    captures: Captures,
) -> Facts {
    function(World::empty(), captures).0
}

/// The first stage of a formula that can differ from body to body. It returns the second.
pub trait FirstStage<'w, Gives, Captures>:
    Fn(&'w World, Captures, Place) -> (Facts, Self::Second)
{
    /// It borrows the world, so its type differs with `'w`.
    type Second: PerBody<'w, Gives>;
}

impl<'w, Gives, Captures, F, Second: PerBody<'w, Gives>> FirstStage<'w, Gives, Captures> for F
where
    F: Fn(&'w World, Captures, Place) -> (Facts, Second),
{
    type Second = Second;
}

#[derive(Clone, Copy)]
struct Staged<Captures, F, A> {
    captures: Captures,
    first_stage: F,
    annotation: A,
}

/// Makes a formula that names `self`, `other` or `rand`.
#[inline(always)]
pub const fn staged<Gives, Needs: Copy, Captures: Part, F, A: Annotate<Captures>>(
    captures: Captures,
    first_stage: F,
    annotation: A,
    _: Needs,
) -> Formula<Gives, Needs, impl Compiled<Gives>>
where
    F: for<'w> FirstStage<'w, Gives, Captures> + Part,
{
    Formula::new(Staged {
        captures,
        first_stage,
        annotation,
    })
}

impl<Gives, Captures: Part, F, A: Annotate<Captures>> Compiled<Gives> for Staged<Captures, F, A>
where
    F: for<'w> FirstStage<'w, Gives, Captures> + Part,
{
    #[inline(always)]
    fn value(&self, world: &World, place: Place) -> Gives {
        self.prepare(world, place)(world.null_body(), world.null_body())
    }

    #[inline(always)]
    fn prepare<'w>(&self, world: &'w World, place: Place) -> impl PerBody<'w, Gives> {
        (self.first_stage)(world, self.captures, place).1
    }

    fn facts(&self) -> Facts {
        (self.first_stage)(World::empty(), self.captures, Place::default()).0
    }

    fn annotate(&self, notes: &mut Notes<'_, '_>, world: &World) {
        self.annotation.annotate(notes, world, self.captures);
    }
}
