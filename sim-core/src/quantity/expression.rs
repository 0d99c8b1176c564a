//! How the physics evaluates a number, a formula or a closure.

use super::description::{Description, Reads};
use super::pass::Pass;
use crate::base::BodyId;
use crate::graph::{Graph, Root};
use crate::world::{BodyRef, World};

/// Marks an expression that names neither `self` nor `other`.
#[derive(Clone, Copy, Debug)]
pub struct NeedsNothing;
/// Marks an expression that names `self`.
#[derive(Clone, Copy, Debug)]
pub struct NeedsSelf;
/// Marks an expression that names `other`.
#[derive(Clone, Copy, Debug)]
pub struct NeedsOther;

/// The scope of a field that acts on each body alone.
#[derive(Clone, Copy, Debug)]
pub struct EachBody;
/// The scope of a field that acts between each pair of bodies.
#[derive(Clone, Copy, Debug)]
pub struct EachPair;

/// Where in its scene an expression stands. It gives each `rand()` a stream of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place(u64);

impl Place {
    /// The place of the `index`th parameter of the object with ID `object`.
    pub const fn new(object: u32, index: u32) -> Self {
        Self((object as u64) << 32 | index as u64)
    }

    pub(crate) const fn object(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub(crate) const fn index(self) -> u32 {
        self.0 as u32
    }

    /// A number that differs between any two places in a scene.
    #[inline(always)]
    pub const fn key(self) -> u64 {
        self.0
    }
}

/// What a formula can tell the physics, and a closure cannot.
pub trait Traceable {
    /// Adds it to `graph`. `bodies` are `self` and `other`, with `None` for the null body.
    fn trace(
        &self,
        graph: &mut Graph,
        world: &World,
        place: Place,
        bodies: [Option<BodyId>; 2],
    ) -> Root;

    /// The Rust values in it, such as `v = 3, ball = body[2]`.
    fn captures(&self) -> String;
}

/// Something that has a value in a world.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number, a formula or a closure over the world",
    note = "give an `f64` such as `2.0`, a `formula!(\"..\")`, or a closure `|world: &World| ..`"
)]
pub trait Expression {
    /// `f64` or `Vector`.
    type Gives;
    /// `NeedsNothing`, `NeedsSelf` or `NeedsOther`.
    type Needs;

    /// The value in `world`.
    fn value(&self, world: &World, place: Place) -> Self::Gives;

    /// Tells what the expression reads.
    fn describe(&self, description: &mut Description<'_>);

    /// Itself, if it is a formula.
    fn traceable(&self) -> Option<&dyn Traceable> {
        None
    }
}

/// Something that has a value for each body, or each pair of bodies, in a force field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the law of this force field",
    note = "give an `f64`, a `formula!(\"..\")`, or a closure: `|body: BodyRef| ..` for \
            `each_body`, `|a: BodyRef, b: BodyRef| ..` for `each_pair`"
)]
pub trait FieldExpression<Scope> {
    /// `f64` or `Vector`.
    type Gives;
    /// `NeedsNothing`, `NeedsSelf` or `NeedsOther`.
    type Needs;

    /// Works out all that does not depend on `self` or `other`, and returns the rest as a
    /// function of those two. In a one-body field, `other` is the null body.
    fn prepare<'w>(
        &'w self,
        world: &'w World,
        place: Place,
    ) -> impl Fn(BodyRef<'w>, BodyRef<'w>) -> Self::Gives + Sync;

    /// The same, for a loop that can make a quick [`Pass`] first.
    #[inline(always)]
    fn prepare_for_passes<'w>(
        &'w self,
        world: &'w World,
        place: Place,
    ) -> impl Fn(BodyRef<'w>, BodyRef<'w>, &mut Pass) -> Self::Gives + Sync {
        let law = self.prepare(world, place);
        #[inline(always)]
        move |this, other, _| law(this, other)
    }

    /// Tells what the expression reads.
    fn describe(&self, description: &mut Description<'_>);

    /// Itself, if it is a formula.
    fn traceable(&self) -> Option<&dyn Traceable> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl Expression for f64 {
    type Gives = f64;
    type Needs = NeedsNothing;

    #[inline(always)]
    fn value(&self, _: &World, _: Place) -> f64 {
        *self
    }

    fn describe(&self, _: &mut Description<'_>) {}
}

#[diagnostic::do_not_recommend]
impl<F: Fn(&World) -> T, T> Expression for F {
    type Gives = T;
    type Needs = NeedsNothing;

    #[inline(always)]
    fn value(&self, world: &World, _: Place) -> T {
        self(world)
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.reads(Reads::ANYTHING);
    }
}

#[diagnostic::do_not_recommend]
impl<Scope> FieldExpression<Scope> for f64 {
    type Gives = f64;
    type Needs = NeedsNothing;

    #[inline(always)]
    fn prepare<'w>(
        &'w self,
        _: &'w World,
        _: Place,
    ) -> impl Fn(BodyRef<'w>, BodyRef<'w>) -> f64 + Sync {
        let value = *self;
        move |_, _| value
    }

    fn describe(&self, _: &mut Description<'_>) {}
}

#[diagnostic::do_not_recommend]
impl<F: Fn(BodyRef<'_>) -> T + Sync, T> FieldExpression<EachBody> for F {
    type Gives = T;
    type Needs = NeedsSelf;

    #[inline(always)]
    fn prepare<'w>(
        &'w self,
        _: &'w World,
        _: Place,
    ) -> impl Fn(BodyRef<'w>, BodyRef<'w>) -> T + Sync {
        #[inline(always)]
        move |body, _| self(body)
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.reads(Reads::ANYTHING);
    }
}

#[diagnostic::do_not_recommend]
impl<F: Fn(BodyRef<'_>, BodyRef<'_>) -> T + Sync, T> FieldExpression<EachPair> for F {
    type Gives = T;
    type Needs = NeedsOther;

    #[inline(always)]
    fn prepare<'w>(
        &'w self,
        _: &'w World,
        _: Place,
    ) -> impl Fn(BodyRef<'w>, BodyRef<'w>) -> T + Sync {
        #[inline(always)]
        move |a, b| self(a, b)
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.reads(Reads::ANYTHING);
    }
}
