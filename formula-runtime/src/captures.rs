//! What a formula stores: numbers, IDs and other formulas, nested in pairs.

use std::marker::PhantomData;

use sim_core::World;
use sim_core::plumbing::{NeedsNothing, Place};

use crate::compiled::{Captured, Compiled, PerBody, Typed};
use crate::functions::place_of_capture;
use crate::id::CapturedId;
use crate::needs::Need;
use crate::scope::{Operand, Part};

/// Some of a formula's captures. `index` is always that of the first of them.
pub trait Captures: Part {
    /// What the formulas among them need.
    type Needs: Need;
    /// What the formula's function sees of them.
    type Bound;
    /// How many they are.
    const COUNT: usize = 1;
    /// Whether one of them can differ from body to body.
    const ANY_PER_BODY: bool = false;
    /// Whether one that is a whole ID can.
    const ID_PER_BODY: bool = false;

    /// Makes them ready for the formula at `place`, outside a field.
    fn bind(self, world: &World, place: Place, index: usize) -> Self::Bound;

    /// The same in a field, in two stages.
    #[inline(always)]
    fn prepare(self, world: &World, place: Place, index: usize) -> impl PerBody<'_, Self::Bound> {
        #[inline(always)]
        move |_, _, _: &mut _| self.bind(world, place, index)
    }

    /// The one that has `skipped` of them before it.
    fn get(&self, skipped: usize) -> Captured<'_>;
}

macro_rules! plain_values {
    ($($value:ty, $count:literal, $captured:expr;)*) => {$(
        impl Captures for $value {
            type Needs = NeedsNothing;
            type Bound = Self;
            const COUNT: usize = $count;

            #[inline(always)]
            fn bind(self, _: &World, _: Place, _: usize) -> Self {
                self
            }

            fn get(&self, _: usize) -> Captured<'_> {
                $captured(*self)
            }
        }
    )*};
}
plain_values! {
    (), 0, |()| unreachable!("the facts name no capture");
    f64, 1, Captured::Number;
    Lazy<f64>, 1, |Lazy(number)| Captured::Number(number);
    CapturedId, 1, Captured::Id;
}

impl<A: Captures, B: Captures> Captures for (A, B) {
    type Needs = <A::Needs as Need>::With<B::Needs>;
    type Bound = (A::Bound, B::Bound);
    const COUNT: usize = A::COUNT + B::COUNT;
    const ANY_PER_BODY: bool = A::ANY_PER_BODY || B::ANY_PER_BODY;
    const ID_PER_BODY: bool = A::ID_PER_BODY || B::ID_PER_BODY;

    #[inline(always)]
    fn bind(self, world: &World, place: Place, index: usize) -> Self::Bound {
        (
            self.0.bind(world, place, index),
            self.1.bind(world, place, index + A::COUNT),
        )
    }

    #[inline(always)]
    fn prepare(self, world: &World, place: Place, index: usize) -> impl PerBody<'_, Self::Bound> {
        let first = self.0.prepare(world, place, index);
        let second = self.1.prepare(world, place, index + A::COUNT);
        #[inline(always)]
        move |this, other, pass: &mut _| (first(this, other, pass), second(this, other, pass))
    }

    fn get(&self, skipped: usize) -> Captured<'_> {
        match skipped.checked_sub(A::COUNT) {
            None => self.0.get(skipped),
            Some(skipped) => self.1.get(skipped),
        }
    }
}

/// A captured formula where a number stands.
#[derive(Clone, Copy)]
pub struct Inlined<Needs, Code>(pub(crate) Typed<f64, Code>, pub(crate) PhantomData<Needs>);

impl<Needs: Need, Code: Compiled<f64>> Captures for Inlined<Needs, Code> {
    type Needs = Needs;
    type Bound = f64;
    const ANY_PER_BODY: bool = Code::IS_PER_BODY;

    #[inline(always)]
    fn bind(self, world: &World, place: Place, index: usize) -> f64 {
        self.0.0.value(world, place_of_capture(place, index))
    }

    #[inline(always)]
    fn prepare(self, world: &World, place: Place, index: usize) -> impl PerBody<'_, f64> {
        self.0.0.prepare(world, place_of_capture(place, index))
    }

    fn get(&self, _: usize) -> Captured<'_> {
        Captured::Formula(&self.0)
    }
}

/// A number that only some branches use. If it is a formula, a branch not taken must not pay for it.
#[derive(Clone, Copy)]
pub struct Lazy<Stored>(pub(crate) Stored);

impl Operand for Lazy<f64> {
    #[inline(always)]
    fn number(self, _: &World) -> f64 {
        self.0
    }
}

/// A [`Lazy`] formula, as the function around it sees it.
#[derive(Clone, Copy)]
pub enum Deferred<Code> {
    Pending(Code, Place),
    /// A loop over bodies does not branch, so there it is evaluated first.
    Known(f64),
}

impl<Code: Compiled<f64>> Operand for Deferred<Code> {
    #[inline(always)]
    fn number(self, world: &World) -> f64 {
        match self {
            Self::Pending(code, place) => code.value(world, place),
            Self::Known(value) => value,
        }
    }
}

impl<Needs: Need, Code: Compiled<f64>> Captures for Lazy<Inlined<Needs, Code>> {
    type Needs = Needs;
    type Bound = Deferred<Code>;
    const ANY_PER_BODY: bool = Code::IS_PER_BODY;

    #[inline(always)]
    fn bind(self, _: &World, place: Place, index: usize) -> Self::Bound {
        let Self(Inlined(Typed(code, _), _)) = self;
        Deferred::Pending(code, place_of_capture(place, index))
    }

    #[inline(always)]
    fn prepare(self, world: &World, place: Place, index: usize) -> impl PerBody<'_, Self::Bound> {
        let law = self.0.prepare(world, place, index);
        #[inline(always)]
        move |this, other, pass: &mut _| Deferred::Known(law(this, other, pass))
    }

    fn get(&self, skipped: usize) -> Captured<'_> {
        self.0.get(skipped)
    }
}

/// A captured formula that is a whole ID. `NOTHING` is an ID that finds no object of that kind.
#[derive(Clone, Copy)]
pub struct InlinedId<Needs, Code, const NOTHING: u32>(pub(crate) Inlined<Needs, Code>);

impl<Needs: Need, Code: Compiled<f64>, const NOTHING: u32> Captures
    for InlinedId<Needs, Code, NOTHING>
{
    type Needs = Needs;
    type Bound = CapturedId;
    const ANY_PER_BODY: bool = Code::IS_PER_BODY;
    const ID_PER_BODY: bool = Code::IS_PER_BODY;

    #[inline(always)]
    fn bind(self, world: &World, place: Place, index: usize) -> CapturedId {
        CapturedId::new::<()>(self.0.bind(world, place, index), NOTHING)
    }

    #[inline(always)]
    fn prepare(self, world: &World, place: Place, index: usize) -> impl PerBody<'_, CapturedId> {
        let id = self.0.prepare(world, place, index);
        #[inline(always)]
        move |this, other, pass: &mut _| CapturedId::new::<()>(id(this, other, pass), NOTHING)
    }

    fn get(&self, skipped: usize) -> Captured<'_> {
        self.0.get(skipped)
    }
}
