//! The value of a `formula!`.

use std::fmt;
use std::marker::PhantomData;

use sim_core::plumbing::{Description, Expression, FieldExpression, Place};
use sim_core::{BodyRef, ObjectKind, Source, World};

use crate::code::Compiled;
use crate::notes::{self, Notes};

/// A compiled formula, as `formula!` makes it.
///
/// `Gives` is `f64` or `Vector`, and `Needs` says whether it names `self` or `other`. `Code` is
/// its code, which has no name: to pass a formula around, write `impl Number`, `impl BodyLaw` or
/// `impl PairLaw`. A formula is `Copy`, `Send` and `Sync`, and holds only the values it captures.
#[derive(Clone, Copy)]
#[must_use = "a formula does nothing until a scene or `Simulation::eval` takes it"]
pub struct Formula<Gives, Needs, Code> {
    code: Code,
    signature: PhantomData<fn(Needs) -> Gives>,
}

impl<Gives, Needs, Code> Formula<Gives, Needs, Code> {
    #[inline(always)]
    pub(crate) const fn new(code: Code) -> Self {
        Self {
            code,
            signature: PhantomData,
        }
    }
}

impl<Gives, Needs, Code: Compiled<Gives>> Formula<Gives, Needs, Code> {
    /// The formula as written.
    pub fn text(&self) -> &'static str {
        self.source().text
    }

    /// The text, and the file, line and column of its literal.
    pub fn source(&self) -> Source {
        notes::source(self.code.facts())
    }

    /// The kind and ID of each object that the formula names, once each.
    ///
    /// An ID that depends on the world, as the body's does in `body[input[1]]`, is left out.
    pub fn objects(&self) -> Vec<(ObjectKind, f64)> {
        let mut objects = Vec::new();
        self.tell(Notes::Objects(&mut objects), World::empty());
        objects
    }

    fn tell(&self, mut notes: Notes<'_, '_>, world: &World) {
        notes.facts(self.code.facts());
        self.code.annotate(&mut notes, world);
    }
}

/// Prints the text.
impl<Gives, Needs, Code: Compiled<Gives>> fmt::Display for Formula<Gives, Needs, Code> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}

impl<Gives, Needs, Code: Compiled<Gives>> fmt::Debug for Formula<Gives, Needs, Code> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Formula({})", self.source())
    }
}

#[diagnostic::do_not_recommend]
impl<Gives, Needs, Code: Compiled<Gives>> Expression for Formula<Gives, Needs, Code> {
    type Gives = Gives;
    type Needs = Needs;

    #[inline(always)]
    fn value(&self, world: &World, place: Place) -> Gives {
        self.code.value(world, place)
    }

    fn describe(&self, description: &mut Description<'_>) {
        let world = description.world();
        self.tell(Notes::Physics(description), world);
    }
}

#[diagnostic::do_not_recommend]
impl<Scope, Gives, Needs, Code: Compiled<Gives>> FieldExpression<Scope>
    for Formula<Gives, Needs, Code>
{
    type Gives = Gives;
    type Needs = Needs;

    #[inline(always)]
    fn prepare<'w>(
        &'w self,
        world: &'w World,
        place: Place,
    ) -> impl Fn(BodyRef<'w>, BodyRef<'w>) -> Gives + Sync {
        self.code.prepare(world, place)
    }

    fn describe(&self, description: &mut Description<'_>) {
        Expression::describe(self, description);
    }
}
