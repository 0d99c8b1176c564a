//! Making a formula of its code and its captures, and running it.
//!
//! The code is the one method of a trait, on a type of its own. rustc checks that much faster
//! than a closure, and unlike a function item it is sure to be inlined.

use std::marker::PhantomData;

use sim_core::World;
use sim_core::plumbing::{Pass, Place};

use crate::captures::Captures;
use crate::compiled::{Captured, Compiled, PerBody, Value};
use crate::facts::Facts;
use crate::formula::Formula;
use crate::needs::Stage;
use crate::scope::{Keep, Note, Scope};

/// What the compiler generates for each formula.
pub trait Generated<Bound = (), Kept = (), Own = (), Gives = f64>: 'static {
    /// Runs the parts that `scope` asks for.
    fn run(scope: &mut Scope<'_, Bound, Kept>) -> Gives
    where
        Kept: Keep;
}

/// Generated code with its captures.
pub struct Code<F, C, Kept, Own> {
    captures: C,
    types: PhantomData<fn(F, Kept, Own)>,
}

impl<F, C: Copy, Kept, Own> Clone for Code<F, C, Kept, Own> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F, C: Copy, Kept, Own> Copy for Code<F, C, Kept, Own> {}

/// Makes a formula.
#[allow(clippy::type_complexity)]
#[inline(always)]
pub const fn formula<F, C: Captures, Kept, Own: Stage, Gives>(
    captures: C,
    generated: F,
) -> Formula<Gives, Own::NeedsWith<C::Needs>, Code<F, C, Kept, Own>>
where
    F: Generated<C::Bound, Kept, Own, Gives>,
{
    // It only tells its type, and a `const fn` may not drop it.
    std::mem::forget(generated);
    let types = PhantomData;
    Formula::new(Code { captures, types })
}

impl<F, C: Captures, Kept: Keep, Own: Stage, Gives: Value> Compiled<Gives> for Code<F, C, Kept, Own>
where
    F: Generated<C::Bound, Kept, Own, Gives>,
{
    const IS_PER_BODY: bool = Own::IS_PER_BODY || C::ANY_PER_BODY;

    #[inline(always)]
    fn value(self, world: &World, place: Place) -> Gives {
        F::run(&mut Scope::new(
            world,
            place,
            self.captures.bind(world, place, 0),
        ))
    }

    #[inline(always)]
    fn prepare(self, world: &World, place: Place) -> impl PerBody<'_, Gives> {
        let (captures, null) = (self.captures.prepare(world, place, 0), world.null_body());
        let mut scope = Scope::new(world, place, captures(null, null, &mut Pass::careful()));
        let value = F::run(&mut scope);
        // Dropping the value lets the optimiser drop the work on null bodies.
        let shared = if Self::IS_PER_BODY {
            Gives::default()
        } else {
            value
        };
        let kept = scope.kept;
        #[inline(always)]
        move |this, other, pass: &mut Pass| {
            if !Self::IS_PER_BODY {
                return shared;
            }
            let mut scope = Scope::with_kept(world, place, captures(this, other, pass), kept);
            scope.bodies = Some([this, other]);
            scope.reads_world = C::ID_PER_BODY;
            scope.reads_captures = C::ANY_PER_BODY;
            scope.pass = *pass;
            let value = F::run(&mut scope);
            *pass = scope.pass;
            value
        }
    }

    fn inspect(&self, world: &World, place: Place, listener: &mut dyn FnMut(Note)) -> Facts {
        let mut scope = Scope::new(world, place, self.captures.bind(world, place, 0));
        scope.listener = Some(listener);
        (scope.reads_world, scope.reads_captures) = (false, false);
        F::run(&mut scope);
        Facts::read(scope.facts)
    }

    fn capture(&self, index: usize) -> Captured<'_> {
        self.captures.get(index)
    }
}
