//! The value of a `formula!`.

use std::fmt;
use std::marker::PhantomData;

use sim_core::plumbing::{Description, Expression, FieldExpression, Pass, Place, Traceable};
use sim_core::{BodyId, BodyRef, ObjectKind, Source, World};

use crate::compiled::{Compiled, Inspect, Typed};
use crate::listing;
use crate::notes::Listener;
use crate::trace::{Setting, trace};
use sim_core::plumbing::graph::{Graph, Root};

/// A compiled formula, as `formula!` makes it.
///
/// `Gives` is `f64` or `Vector`, and `Needs` says whether it names `self` or `other`. `Code` is
/// its code, which has no name: to pass a formula around, write `impl Number`, `impl BodyLaw` or
/// `impl PairLaw`, or `Formula<f64, NeedsNothing, impl Compiled<f64>>` if another formula is to
/// capture it. A formula is `Copy`, `Send` and `Sync`, and holds only the values it captures.
#[derive(Clone, Copy)]
#[must_use = "a formula does nothing until a scene or `Simulation::eval` takes it"]
pub struct Formula<Gives, Needs, Code> {
    pub(crate) code: Typed<Gives, Code>,
    needs: PhantomData<fn(Needs)>,
}

impl<Gives, Needs, Code> Formula<Gives, Needs, Code> {
    #[inline(always)]
    pub(crate) const fn new(code: Code) -> Self {
        Self {
            code: Typed(code, PhantomData),
            needs: PhantomData,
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
        self.code.facts().source
    }

    /// The Rust values in the formula, in the order of its text. Empty if there are none.
    ///
    /// For example, `v = 3, ball = body[2], drag = (-{c}*body[1].v.x, with c = 0.5)`.
    pub fn captures(&self) -> String {
        listing::captures(&self.code)
    }

    /// The kind and ID of each object that the formula names, once each.
    ///
    /// An ID that depends on the world, as the body's does in `body[input[1]]`, is left out.
    pub fn objects(&self) -> Vec<(ObjectKind, f64)> {
        let mut objects = Vec::new();
        Listener::Objects(&mut objects).hear(&self.code, World::empty(), Place::default());
        objects
    }

    /// Adds the formula to `graph`. `bodies` are `self` and `other`, with `None` for the null body.
    ///
    /// `world` must have all its objects: where points are fixed is read from it now.
    #[doc(hidden)]
    pub fn trace(
        &self,
        graph: &mut Graph,
        world: &World,
        place: Place,
        bodies: [Option<BodyId>; 2],
    ) -> Root {
        let outputs = trace(
            &self.code,
            graph,
            Setting {
                world,
                place,
                bodies,
            },
        );
        Root::new(graph, &outputs)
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
        let captures = listing::with_captures(&self.code);
        write!(f, "Formula({}{captures})", self.source())
    }
}

#[diagnostic::do_not_recommend]
impl<Gives, Needs, Code: Compiled<Gives>> Expression for Formula<Gives, Needs, Code> {
    type Gives = Gives;
    type Needs = Needs;

    #[inline(always)]
    fn value(&self, world: &World, place: Place) -> Gives {
        self.code.0.value(world, place)
    }

    fn describe(&self, description: &mut Description<'_>) {
        let (world, place) = (description.world(), description.place());
        description.source(self.source());
        Listener::Physics(description).hear(&self.code, world, place);
    }

    fn traceable(&self) -> Option<&dyn Traceable> {
        Some(self)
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
        let law = self.code.0.prepare(world, place);
        #[inline(always)]
        move |this, other| law(this, other, &mut Pass::careful())
    }

    #[inline(always)]
    fn prepare_for_passes<'w>(
        &'w self,
        world: &'w World,
        place: Place,
    ) -> impl Fn(BodyRef<'w>, BodyRef<'w>, &mut Pass) -> Gives + Sync {
        self.code.0.prepare(world, place)
    }

    fn describe(&self, description: &mut Description<'_>) {
        Expression::describe(self, description);
    }

    fn traceable(&self) -> Option<&dyn Traceable> {
        Some(self)
    }
}

impl<Gives, Needs, Code: Compiled<Gives>> Traceable for Formula<Gives, Needs, Code> {
    fn trace(
        &self,
        graph: &mut Graph,
        world: &World,
        place: Place,
        bodies: [Option<BodyId>; 2],
    ) -> Root {
        self.trace(graph, world, place, bodies)
    }

    fn captures(&self) -> String {
        self.captures()
    }
}
