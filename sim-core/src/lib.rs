//! The typed world and the physics of formula-sim. Depend on `formula-sim`, not on this crate.

// The layers, from the bottom. Each imports only from those before it.
#[macro_use]
mod base;

mod numerics;

mod geometry;

mod world;

mod graph;

mod quantity;

mod elements;

mod scene;

mod model;

mod dynamics;

mod stepping;

mod simulation;

mod studies;

mod files;

pub use base::{
    BodyId, ConstraintId, Error, ErrorKind, EventId, GROUND, IdOf, InputId, ObjectKind, OutputId,
    PointId, VariableId, Vector, Warning,
};
pub use elements::{
    Actuator, AirResistance, Body, Damper, Drive, EndPoint, Event, FloorFriction, Force,
    ForceField, Gear, Gravity, Input, InstructionSet, Meter, Motor, Object, Pin, Point, Pulley,
    RigidJoint, Rod, Rope, Separator, Slot, Spring, Torque, TorsionDamper, TorsionSpring, Variable,
};
pub use files::{Drawing, Snapshot, read_table, read_table_columns};
pub use geometry::{OpenOutline, Outline};
pub use quantity::{BodyLaw, Number, PairLaw, Query, Source};
pub use scene::Scene;
pub use simulation::{Firing, Recording, Series, Simulation};
pub use stepping::Stats;
pub use studies::{Fit, Mode, Optimum, Progress, Study};
pub use world::{BodyRef, ConstraintRef, OutputRef, PointRef, World};

/// What joins formulas to the physics. It may change in any release.
#[doc(hidden)]
pub mod plumbing {
    pub use crate::files::{cannot_write, check_writable, write_whole};
    pub use crate::quantity::{
        Description, EachBody, EachPair, Expression, FieldExpression, FitsEachBody, FitsEachPair,
        FitsGlobal, IsNumber, NeedsNothing, NeedsOther, NeedsSelf, Pass, Place, Reads, Source,
        Traceable,
    };
    pub use crate::simulation::Checkpoint;
    /// The graph that formulas are traced into.
    pub mod graph {
        pub use crate::graph::*;
    }
    /// What pictures of a simulation are drawn from.
    pub mod view {
        pub use crate::base::Vec2;
        pub use crate::elements::picture::*;
        pub use crate::simulation::view::*;
    }
}
