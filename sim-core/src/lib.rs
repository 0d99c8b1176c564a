//! The typed world and the physics of formula-sim. Depend on `formula-sim`, not on this crate.

mod build;
mod collision;
mod constraints;
mod crowd;
mod dynamics;
mod error;
mod fields;
mod id;
mod integrator;
mod islands;
mod mechanism;
mod order;
mod quantity;
mod recording;
mod scene;
mod shape;
mod simulation;
mod snapshot;
mod solver;
mod table_file;
mod vector;
mod warning;
mod world;

pub use constraints::{
    Actuator, Damper, Drive, Force, Gear, Motor, Pin, Pulley, RigidJoint, Rod, Rope, Separator,
    Slot, Spring, Torque, TorsionDamper, TorsionSpring,
};
pub use error::{Error, ErrorKind};
pub use fields::{AirResistance, ForceField, Gravity, InstructionSet};
pub use id::{BodyId, ConstraintId, GROUND, IdOf, InputId, ObjectKind, OutputId, PointId};
pub use quantity::bounds::{BodyLaw, Number, PairLaw, Query};
pub use quantity::description::Source;
pub use recording::{Recording, Series};
pub use scene::Scene;
pub use scene::body::Body;
pub use scene::input::Input;
pub use scene::meter::Meter;
pub use scene::object::Object;
pub use scene::point::{EndPoint, Point};
pub use simulation::{Simulation, Stats};
pub use snapshot::Snapshot;
pub use vector::Vector;
pub use warning::Warning;
pub use world::{BodyRef, ConstraintRef, OutputRef, PointRef, World};

/// What joins formulas to the physics. It may change in any release.
#[doc(hidden)]
pub mod plumbing {
    pub use crate::quantity::bounds::{FitsEachBody, FitsEachPair, FitsGlobal, IsNumber};
    pub use crate::quantity::description::{Description, Reads, Source};
    pub use crate::quantity::expression::{
        EachBody, EachPair, Expression, FieldExpression, NeedsNothing, NeedsOther, NeedsSelf, Place,
    };
    pub use crate::simulation::saving::Moment;
    pub use crate::snapshot::whole_file::{cannot_write, check_writable, write_whole};
    /// What pictures of a simulation are drawn from.
    pub mod view {
        pub use crate::simulation::view::*;
    }
}
