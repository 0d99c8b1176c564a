//! Making a formula of its closure and its captures, and running it.
//!
//! rustc proves every bound here again for each formula, so the bounds are few and flat. The types
//! have names, since for an `impl Trait` around a closure it would try every implementation of
//! `Send` and `Sync` in turn.

use std::marker::PhantomData;

use sim_core::plumbing::Place;
use sim_core::{BodyRef, World};

use crate::captures::Captures;
use crate::compiled::{Captured, Compiled, Inspect, PerBody, Value};
use crate::facts::Facts;
use crate::formula::Formula;
use crate::needs::Need;
use crate::scope::{Keep, Note, Scope};

/// The code of a formula that names none of `self`, `other` and `rand`.
#[derive(Clone, Copy)]
pub struct OfWorld<C, Kept, F>(C, F, PhantomData<Kept>);

/// The code of a formula that names one of them.
#[derive(Clone, Copy)]
pub struct OfBodies<C, Kept, F>(C, F, PhantomData<Kept>);

/// Makes a formula with [`OfWorld`] code.
#[inline(always)]
pub const fn of_world<Gives, C: Captures, Kept: Keep, F>(
    captures: C,
    _: Kept,
    closure: F,
) -> Formula<Gives, C::Needs, OfWorld<C, Kept, F>>
where
    F: Fn(&mut Scope<'_, C::Bound, Kept>) -> Gives,
{
    Formula::new(OfWorld(captures, closure, PhantomData))
}

/// Makes a formula with [`OfBodies`] code.
#[inline(always)]
pub const fn of_bodies<Gives, C: Captures, Kept: Keep, Needs: Need, F>(
    captures: C,
    _: Kept,
    _: Needs,
    closure: F,
) -> Formula<Gives, <C::Needs as Need>::With<Needs>, OfBodies<C, Kept, F>>
where
    F: for<'w> Fn(&mut Scope<'w, C::Bound, Kept>, BodyRef<'w>, BodyRef<'w>) -> Gives,
{
    Formula::new(OfBodies(captures, closure, PhantomData))
}

/// Gives code of one shape all that it can do.
macro_rules! compiled {
    ($code:ident, $is_per_body:literal, $($closure:tt)*) => {
        impl<Gives: Value, C: Captures, Kept: Keep, F> Compiled<Gives> for $code<C, Kept, F>
        where
            F: Copy + Send + Sync + 'static + for<'w> $($closure)* -> Gives,
        {
            const IS_PER_BODY: bool = $is_per_body || C::ANY_PER_BODY;

            #[inline(always)]
            fn value(self, world: &World, place: Place) -> Gives {
                self.run(&mut Scope::new(world, place, self.0.bind(world, place, 0)), None)
            }

            #[inline(always)]
            fn prepare(self, world: &World, place: Place) -> impl PerBody<'_, Gives> {
                let (captures, null) = (self.0.prepare(world, place, 0), world.null_body());
                let mut scope = Scope::new(world, place, captures(null, null));
                let value = self.run(&mut scope, None);
                // Dropping the value lets the optimiser drop the work on null bodies.
                let shared = if Self::IS_PER_BODY { Gives::default() } else { value };
                let kept = scope.kept;
                #[inline(always)]
                move |this, other| {
                    if !Self::IS_PER_BODY {
                        return shared;
                    }
                    let mut scope = Scope::with_kept(world, place, captures(this, other), kept);
                    scope.in_loop = true;
                    scope.reads_world = C::ID_PER_BODY;
                    scope.reads_captures = C::ANY_PER_BODY;
                    self.run(&mut scope, Some([this, other]))
                }
            }
        }

        impl<Gives, C: Captures, Kept: Keep, F> Inspect for $code<C, Kept, F>
        where
            F: for<'w> $($closure)* -> Gives,
        {
            fn inspect(&self, world: &World, place: Place, listener: &mut dyn FnMut(Note)) -> Facts {
                let mut scope = Scope::new(world, place, self.0.bind(world, place, 0));
                scope.listener = Some(listener);
                (scope.reads_world, scope.reads_captures) = (false, false);
                self.run(&mut scope, None);
                Facts::read(scope.facts)
            }

            fn capture(&self, index: usize) -> Captured<'_> {
                self.0.get(index)
            }
        }
    };
}
compiled!(OfWorld, false, Fn(&mut Scope<'w, C::Bound, Kept>));
compiled!(
    OfBodies,
    true,
    Fn(&mut Scope<'w, C::Bound, Kept>, BodyRef<'w>, BodyRef<'w>)
);

/// `self` and `other`. `None` stands for null bodies, which are looked up only if they are needed.
type Bodies<'w> = Option<[BodyRef<'w>; 2]>;

impl<Gives, C: Captures, Kept: Keep, F> OfWorld<C, Kept, F>
where
    F: Fn(&mut Scope<'_, C::Bound, Kept>) -> Gives,
{
    #[inline(always)]
    fn run(&self, scope: &mut Scope<'_, C::Bound, Kept>, _: Bodies<'_>) -> Gives {
        self.1(scope)
    }
}

impl<Gives, C: Captures, Kept: Keep, F> OfBodies<C, Kept, F>
where
    F: for<'w> Fn(&mut Scope<'w, C::Bound, Kept>, BodyRef<'w>, BodyRef<'w>) -> Gives,
{
    #[inline(always)]
    fn run<'w>(&self, scope: &mut Scope<'w, C::Bound, Kept>, bodies: Bodies<'w>) -> Gives {
        let [this, other] = match bodies {
            Some(bodies) => bodies,
            None => [scope.world.null_body(); 2],
        };
        self.1(scope, this, other)
    }
}
