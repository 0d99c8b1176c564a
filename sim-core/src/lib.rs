//! The typed world and the physics of formula-sim. Depend on `formula-sim`, not on this crate.
#![allow(dead_code, unused_imports)]

mod id;
mod quantity;
mod shape;
mod vector;
mod world;

pub use id::{BodyId, ConstraintId, GROUND, IdOf, InputId, ObjectKind, OutputId, PointId};
pub use quantity::bounds::{BodyLaw, Number, PairLaw, Query};
pub use quantity::description::Source;
pub use vector::Vector;
pub use world::{BodyRef, ConstraintRef, OutputRef, PointRef, World};

/// What joins formulas to the physics. It may change in any release.
#[doc(hidden)]
pub mod plumbing {
    pub use crate::quantity::bounds::{FitsEachBody, FitsEachPair, FitsGlobal, IsNumber};
    pub use crate::quantity::description::{Description, Reads, Source};
    pub use crate::quantity::expression::{
        EachBody, EachPair, Expression, FieldExpression, NeedsNothing, NeedsOther, NeedsSelf, Place,
    };
}
