//! The two shapes of generated code.
//!
//! The code itself has size 0: it is handed the captured values, which are stored once.

use sim_core::plumbing::NeedsNothing;
use sim_core::{BodyRef, World};

use crate::formula::Formula;
use crate::functions::Functions;
use crate::notes::Notes;

/// The part of a field's formula that depends on `self` and `other`.
pub trait PerBody<'w, Gives>: Fn(BodyRef<'w>, BodyRef<'w>) -> Gives + Sync {}
impl<'w, Gives, F: Fn(BodyRef<'w>, BodyRef<'w>) -> Gives + Sync> PerBody<'w, Gives> for F {}

/// Gives a closure the types of its parameters.
#[inline(always)]
pub fn per_body<'w, Gives, F: Fn(BodyRef<'w>, BodyRef<'w>) -> Gives>(closure: F) -> F {
    closure
}

/// A compiled formula with its captured values.
pub trait Code<Gives> {
    /// The value, with the null body for `self` and `other`.
    fn value(&self, world: &World, functions: Functions) -> Gives;
    /// Works out all that does not depend on `self` or `other`.
    fn prepare<'w>(&self, world: &'w World, functions: Functions) -> impl PerBody<'w, Gives>;
    /// Tells the formula's source, and what it reads.
    fn describe(&self, notes: &mut Notes<'_, '_>);
}

/// A formula that has one value for the whole world.
#[derive(Clone, Copy)]
pub struct Plain<Captures, Describe, Evaluate>(Captures, Describe, Evaluate);

/// Makes a formula that names neither `self`, `other` nor `rand`.
#[inline(always)]
pub const fn plain<Gives, Captures, Describe, Evaluate>(
    captures: Captures,
    describe: Describe,
    evaluate: Evaluate,
) -> Formula<Gives, NeedsNothing, Plain<Captures, Describe, Evaluate>>
where
    Describe: Fn(&mut Notes<'_, '_>, Functions, Captures),
    Evaluate: Fn(&World, Functions, Captures) -> Gives,
{
    Formula::new(Plain(captures, describe, evaluate))
}

impl<Gives: Copy + Sync, Captures: Copy, Describe, Evaluate> Code<Gives>
    for Plain<Captures, Describe, Evaluate>
where
    Describe: Fn(&mut Notes<'_, '_>, Functions, Captures),
    Evaluate: Fn(&World, Functions, Captures) -> Gives,
{
    #[inline(always)]
    fn value(&self, world: &World, functions: Functions) -> Gives {
        (self.2)(world, functions, self.0)
    }

    #[inline(always)]
    fn prepare<'w>(&self, world: &'w World, functions: Functions) -> impl PerBody<'w, Gives> {
        let value = self.value(world, functions);
        per_body(
            #[inline(always)]
            move |_, _| value,
        )
    }

    fn describe(&self, notes: &mut Notes<'_, '_>) {
        (self.1)(notes, Functions::default(), self.0);
    }
}

/// A formula that can differ from body to body, split where it starts to.
pub trait Stages {
    /// `f64` or `Vector`.
    type Gives;
    /// Which of `self` and `other` it names.
    type Needs;
    /// The tuple of its Rust values.
    type Captures: Copy;

    /// Runs the first stage, and returns the second.
    fn prepare<'w>(
        world: &'w World,
        functions: Functions,
        captures: Self::Captures,
    ) -> impl PerBody<'w, Self::Gives>;
}

/// A formula in two stages.
pub struct Staged<Text: Stages, Describe>(Text::Captures, Describe);

impl<Text: Stages, Describe: Copy> Copy for Staged<Text, Describe> {}
impl<Text: Stages, Describe: Copy> Clone for Staged<Text, Describe> {
    fn clone(&self) -> Self {
        *self
    }
}

/// Makes a formula that names `self`, `other` or `rand`.
#[inline(always)]
pub const fn staged<Text: Stages, Describe>(
    captures: Text::Captures,
    describe: Describe,
    _: &Text,
) -> Formula<Text::Gives, Text::Needs, Staged<Text, Describe>>
where
    Describe: Fn(&mut Notes<'_, '_>, Functions, Text::Captures),
{
    Formula::new(Staged(captures, describe))
}

impl<Text: Stages, Describe> Code<Text::Gives> for Staged<Text, Describe>
where
    Describe: Fn(&mut Notes<'_, '_>, Functions, Text::Captures),
{
    #[inline(always)]
    fn value(&self, world: &World, functions: Functions) -> Text::Gives {
        self.prepare(world, functions)(world.null_body(), world.null_body())
    }

    #[inline(always)]
    fn prepare<'w>(&self, world: &'w World, functions: Functions) -> impl PerBody<'w, Text::Gives> {
        Text::prepare(world, functions, self.0)
    }

    fn describe(&self, notes: &mut Notes<'_, '_>) {
        (self.1)(notes, Functions::default(), self.0);
    }
}
