//! What can stand where a physical number goes: an `f64`, a formula or a closure.

pub(crate) mod bounds;
pub(crate) mod description;
pub(crate) mod expression;
