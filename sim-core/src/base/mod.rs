//! IDs, vectors, errors and warnings: what every other layer speaks of.

mod digest;
mod each;
mod error;
mod id;
mod ordering;
mod vector;
mod warning;

pub(crate) use self::digest::Digest;
pub(crate) use self::each::Each;
pub use self::error::{Error, ErrorKind};
pub(crate) use self::error::{Fault, Rounded, listed};
pub use self::id::{
    BodyId, ConstraintId, EventId, GROUND, IdOf, InputId, ObjectKind, OutputId, PointId, VariableId,
};
pub(crate) use self::id::{FORCE_FIELDS, reserved_for};
pub(crate) use self::ordering::{inserted, sort_seldom};
pub(crate) use self::vector::Affine;
pub use self::vector::{Vec2, Vector};
pub use self::warning::Warning;
pub(crate) use self::warning::{Topic, Warnings};

/// Defines a struct whose `clone_from` reuses each field's memory, as a derived one does not.
macro_rules! reusing_memory {
    ($(#[$meta:meta])* $visibility:vis struct $name:ident {
        $($(#[$doc:meta])* $field_visibility:vis $field:ident: $type:ty,)*
    }) => {
        $(#[$meta])*
        $visibility struct $name { $($(#[$doc])* $field_visibility $field: $type,)* }

        impl Clone for $name {
            fn clone(&self) -> Self {
                Self { $($field: self.$field.clone(),)* }
            }

            fn clone_from(&mut self, source: &Self) {
                $(self.$field.clone_from(&source.$field);)*
            }
        }
    };
}

/// Makes `list` hold `length` zeros, in the memory that it has.
pub(crate) fn reset<T: Clone + Default>(list: &mut Vec<T>, length: usize) {
    list.clear();
    list.resize(length, T::default());
}

/// Makes `list` hold `items`, in the memory that it has.
#[inline(always)]
pub(crate) fn refill<T>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) {
    list.clear();
    list.extend(items);
}

/// The largest absolute value, or 0 if there is none.
#[inline]
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    (values.into_iter()).fold(0.0, |most, value| value.abs().max(most))
}
