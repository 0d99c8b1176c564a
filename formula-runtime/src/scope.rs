//! What generated code is handed when it runs.
//!
//! A formula is one function, because each further item adds much to the time that rustc takes to
//! check it. The function serves every purpose, and the flags here choose which of its parts run.
//! It is always inlined and they are constants, so each caller is left with only the part it needs.

use sim_core::plumbing::{Pass, Place};
use sim_core::{BodyRef, ConstraintRef, OutputRef, PointRef, Vector, World};

/// What every part of a formula is.
pub trait Part: Copy + Send + Sync + 'static {}
impl<T: Copy + Send + Sync + 'static> Part for T {}

/// A note that has to be computed: an ID.
#[derive(Clone, Copy)]
pub struct Note {
    pub(crate) topic: u8,
    pub(crate) number: f64,
    pub(crate) reads_world: bool,
    /// A bit for each capture that the number is made of. The last serves all further ones.
    pub(crate) captures: u64,
}

/// The one parameter of a formula's function.
pub struct Scope<'w, Captures = (), Kept: Keep = ()> {
    /// What the formula reads.
    pub world: &'w World,
    /// Where the formula stands.
    pub place: Place,
    /// The Rust values, nested in pairs.
    pub captures: Captures,
    /// What is computed before a field's loop over bodies and used in it, nested in pairs.
    pub kept: Kept::Value<'w>,
    /// Whether to compute the kept values that depend on no captured number.
    pub reads_world: bool,
    /// Whether to compute the other kept values.
    pub reads_captures: bool,
    /// The function stores its facts here.
    pub facts: &'static str,
    /// The run of a field's loop over bodies that this is part of.
    pub pass: Pass,
    /// `self` and `other`, in a field's loop over bodies.
    pub(crate) bodies: Option<[BodyRef<'w>; 2]>,
    pub(crate) listener: Option<&'w mut dyn FnMut(Note)>,
}

impl<'w, Captures, Kept: Keep> Scope<'w, Captures, Kept> {
    /// For running the whole formula.
    #[inline(always)]
    pub(crate) fn new(world: &'w World, place: Place, captures: Captures) -> Self {
        Self::with_kept(world, place, captures, Kept::blank(world))
    }

    #[inline(always)]
    pub(crate) fn with_kept(
        world: &'w World,
        place: Place,
        captures: Captures,
        kept: Kept::Value<'w>,
    ) -> Self {
        Self {
            world,
            place,
            captures,
            kept,
            reads_world: true,
            reads_captures: true,
            pass: Pass::careful(),
            bodies: None,
            facts: "",
            listener: None,
        }
    }

    /// `self`. Outside a field's loop, the null body.
    #[inline(always)]
    pub fn this(&self) -> BodyRef<'w> {
        self.body(0)
    }

    /// The same for `other`.
    #[inline(always)]
    pub fn other(&self) -> BodyRef<'w> {
        self.body(1)
    }

    #[inline(always)]
    fn body(&self, which: usize) -> BodyRef<'w> {
        match self.bodies {
            Some(bodies) => bodies[which],
            None => self.world.null_body(),
        }
    }

    /// Whether this is a field's loop over bodies.
    #[inline(always)]
    pub fn in_loop(&self) -> bool {
        self.bodies.is_some()
    }

    /// The value of a capture that only some branches use.
    #[inline(always)]
    pub fn number(&self, operand: impl Operand) -> f64 {
        operand.number(self.world)
    }

    /// Whether anyone wants the notes.
    #[inline(always)]
    pub fn takes_notes(&self) -> bool {
        self.listener.is_some()
    }

    /// Passes on a [`Note`].
    #[inline(always)]
    pub fn note(&mut self, topic: u8, number: f64, reads_world: bool, captures: u64) {
        if let Some(listener) = &mut self.listener {
            listener(Note {
                topic,
                number,
                reads_world,
                captures,
            });
        }
    }
}

/// A capture that only some branches use. A formula is evaluated when it is asked for.
pub trait Operand: Copy {
    /// Its value.
    fn number(self, world: &World) -> f64;
}

/// Names the type of a kept value, which may borrow the world.
pub trait Keep: 'static {
    /// That type.
    type Value<'w>: Copy + Sync;
    /// What it holds until it is computed.
    fn blank(world: &World) -> Self::Value<'_>;
}

impl<A: Keep, B: Keep> Keep for (A, B) {
    type Value<'w> = (A::Value<'w>, B::Value<'w>);

    #[inline(always)]
    fn blank(world: &World) -> Self::Value<'_> {
        (A::blank(world), B::blank(world))
    }
}

macro_rules! kept_values {
    ($($value:ty),*) => {$(
        impl Keep for $value {
            type Value<'w> = Self;

            #[inline(always)]
            fn blank(_: &World) -> Self {
                Self::default()
            }
        }
    )*};
}
kept_values!((), bool, u64, f64, Vector);

macro_rules! kept_objects {
    ($($marker:ident: $object:ident, $look_up:ident;)*) => {$(
        /// Stands for a kept object of this kind.
        pub enum $marker {}

        impl Keep for $marker {
            type Value<'w> = $object<'w>;

            #[inline(always)]
            fn blank(world: &World) -> $object<'_> {
                world.$look_up(f64::NAN)
            }
        }
    )*};
}
kept_objects! {
    KeptBody: BodyRef, body;
    KeptPoint: PointRef, point;
    KeptConstraint: ConstraintRef, constraint;
    KeptOutput: OutputRef, output;
}
