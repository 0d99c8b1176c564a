//! Handles: the typed IDs that `Scene::add` returns.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The kinds of object that share one space of IDs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ObjectKind {
    /// `body[n]`
    Body,
    /// `point[n]`
    Point,
    /// `constraint[n]`
    Constraint,
    /// `input[n]`
    Input,
    /// `output[n]`: a meter.
    Output,
    /// `variable[n]`
    Variable,
    /// An event, which no formula reads.
    Event,
}

/// Prints the kind as a formula spells it.
impl fmt::Display for ObjectKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Body => "body",
            Self::Point => "point",
            Self::Constraint => "constraint",
            Self::Input => "input",
            Self::Output => "output",
            Self::Variable => "variable",
            Self::Event => "event",
        })
    }
}

/// What can stand for the ID of an object whose handle is `Handle`: that handle, or a number.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot stand where the formula needs a `{Handle}`",
    label = "this needs a `{Handle}` or an integer",
    note = "`body[..]` takes a BodyId, `point[..]` a PointId, `constraint[..]` a ConstraintId, \
            `input[..]` an InputId, `output[..]` an OutputId and `variable[..]` a VariableId"
)]
pub trait IdOf<Handle>: Copy {
    /// The ID as the language sees it.
    fn number(self) -> f64;

    /// The ID, unless no object can have it: it is fractional, negative, too large or NaN.
    fn whole(self) -> Option<u32>;
}

impl<Handle> IdOf<Handle> for f64 {
    #[inline(always)]
    fn number(self) -> f64 {
        self
    }

    #[inline(always)]
    fn whole(self) -> Option<u32> {
        let id = self as u32;
        (f64::from(id) == self).then_some(id)
    }
}

macro_rules! integer_ids {
    ($($integer:ty)*) => {$(
        impl<Handle> IdOf<Handle> for $integer {
            #[inline(always)]
            fn number(self) -> f64 {
                self as f64
            }

            #[inline(always)]
            fn whole(self) -> Option<u32> {
                u32::try_from(self).ok()
            }
        }
    )*};
}
integer_ids!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl<Handle, T: IdOf<Handle>> IdOf<Handle> for &T {
    #[inline(always)]
    fn number(self) -> f64 {
        T::number(*self)
    }

    #[inline(always)]
    fn whole(self) -> Option<u32> {
        T::whole(*self)
    }
}

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident: $kind:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The handle for an ID that is, or will be, given with `Scene::add_as`.
            pub const fn new(id: u32) -> Self {
                Self(id)
            }

            /// The number by which a formula names the object.
            pub const fn id(self) -> u32 {
                self.0
            }
        }

        impl From<$name> for u32 {
            fn from(handle: $name) -> u32 {
                handle.0
            }
        }

        /// Prints the object as a formula names it.
        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}[{}]", ObjectKind::$kind, self.0)
            }
        }

        impl IdOf<$name> for $name {
            #[inline(always)]
            fn number(self) -> f64 {
                f64::from(self.0)
            }

            #[inline(always)]
            fn whole(self) -> Option<u32> {
                Some(self.0)
            }
        }
    )*};
}

handles! {
    /// The handle of a body.
    BodyId: Body;
    /// The handle of a point.
    PointId: Point;
    /// The handle of a constraint: a spring, joint, drive, load or force field.
    ConstraintId: Constraint;
    /// The handle of an input.
    InputId: Input;
    /// The handle of a meter.
    OutputId: Output;
    /// The handle of a variable.
    VariableId: Variable;
    /// The handle of an event.
    EventId: Event;
}

/// The background: at the origin and at rest for ever.
pub const GROUND: BodyId = BodyId(0);

impl ConstraintId {
    /// The reserved ID of gravity.
    pub const GRAVITY: Self = Self(10002);
    /// The reserved ID of electrostatics.
    pub const ELECTROSTATICS: Self = Self(10004);
    /// The reserved ID of air resistance.
    pub const AIR_RESISTANCE: Self = Self(10006);
    /// The reserved ID of the custom force field.
    pub const FORCE_FIELD: Self = Self(10008);
}

/// The force fields' IDs and names, in the order in which their forces are added.
pub(crate) const FORCE_FIELDS: [(ConstraintId, &str); 4] = [
    (ConstraintId::GRAVITY, "gravity"),
    (ConstraintId::ELECTROSTATICS, "electrostatics"),
    (ConstraintId::AIR_RESISTANCE, "air resistance"),
    (ConstraintId::FORCE_FIELD, "the force field"),
];

/// What `id` is reserved for, if it is reserved.
pub(crate) fn reserved_for(id: u32) -> Option<&'static str> {
    let field = FORCE_FIELDS.iter().find(|(field, _)| field.0 == id);
    field
        .map(|&(_, name)| name)
        .or((id == GROUND.0).then_some("the ground"))
}
