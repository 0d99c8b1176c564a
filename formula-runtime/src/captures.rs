//! What a formula stores: numbers, IDs and other formulas, nested in pairs.

use std::marker::PhantomData;

use sim_core::World;
use sim_core::plumbing::{NeedsNothing, Place};

use crate::compiled::{Captured, CapturedFormula, Compiled, Inspect, PerBody};
use crate::functions::place_of_capture;
use crate::id::CapturedId;
use crate::needs::Need;
use crate::scope::{Operand, Part};

/// Some of a formula's captures. `index` is always that of the first of them.
pub trait Captures: Part {
    /// What the formulas among them need.
    type Needs: Need;
    /// What the formula's closure sees of them.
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
        move |_, _| self.bind(world, place, index)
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
        move |this, other| (first(this, other), second(this, other))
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
pub struct Inlined<Needs, Code> {
    code: Code,
    needs: PhantomData<Needs>,
}

impl<Needs, Code> Inlined<Needs, Code> {
    #[inline(always)]
    pub(crate) fn new(code: Code) -> Self {
        let needs = PhantomData;
        Self { code, needs }
    }
}

/// An [`Inlined`] formula, as the closure around it sees it.
#[derive(Clone, Copy)]
pub enum Deferred<Code> {
    /// It is evaluated where it is used.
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

impl<Needs: Need, Code: Compiled<f64>> Captures for Inlined<Needs, Code> {
    type Needs = Needs;
    type Bound = Deferred<Code>;
    const ANY_PER_BODY: bool = Code::IS_PER_BODY;

    #[inline(always)]
    fn bind(self, _: &World, place: Place, index: usize) -> Self::Bound {
        Deferred::Pending(self.code, place_of_capture(place, index))
    }

    #[inline(always)]
    fn prepare(self, world: &World, place: Place, index: usize) -> impl PerBody<'_, Self::Bound> {
        let law = self.code.prepare(world, place_of_capture(place, index));
        #[inline(always)]
        move |this, other| Deferred::Known(law(this, other))
    }

    fn get(&self, _: usize) -> Captured<'_> {
        Captured::Formula(self)
    }
}

impl<Needs, Code: Compiled<f64>> CapturedFormula for Inlined<Needs, Code> {
    fn code(&self) -> &dyn Inspect {
        &self.code
    }

    fn is_per_body(&self) -> bool {
        Code::IS_PER_BODY
    }

    fn value(&self, world: &World, place: Place) -> f64 {
        self.code.value(world, place)
    }
}

/// A captured formula that is a whole ID.
#[derive(Clone, Copy)]
pub struct InlinedId<Needs, Code>(pub(crate) Inlined<Needs, Code>);

impl<Needs: Need, Code: Compiled<f64>> Captures for InlinedId<Needs, Code> {
    type Needs = Needs;
    type Bound = f64;
    const ANY_PER_BODY: bool = Code::IS_PER_BODY;
    const ID_PER_BODY: bool = Code::IS_PER_BODY;

    #[inline(always)]
    fn bind(self, world: &World, place: Place, index: usize) -> f64 {
        self.0.bind(world, place, index).number(world)
    }

    #[inline(always)]
    fn prepare(self, world: &World, place: Place, index: usize) -> impl PerBody<'_, f64> {
        self.0.code.prepare(world, place_of_capture(place, index))
    }

    fn get(&self, skipped: usize) -> Captured<'_> {
        self.0.get(skipped)
    }
}
