#![doc = include_str!("../README.md")]

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "report")]
mod drawing;
#[cfg(feature = "report")]
mod findings;
mod formula;
#[cfg(feature = "cli")]
mod launch;
#[cfg(all(doctest, feature = "cli"))]
mod manual;
#[cfg(feature = "report")]
mod report;
#[cfg(feature = "report")]
mod thinned;
#[cfg(feature = "window")]
mod window;

#[cfg(feature = "cli")]
pub use cli::{run, run_with_args};
pub use formula_runtime::{Compiled, Formula};
#[cfg(feature = "report")]
pub use report::Report;
pub use sim_core::plumbing::{NeedsNothing, NeedsOther, NeedsSelf};
pub use sim_core::*;

/// Everything that a scene needs: `use formula_sim::prelude::*;`.
pub mod prelude {
    pub use sim_core::{
        Actuator, AirResistance, Body, BodyId, BodyRef, ConstraintId, Damper, Drawing, Drive,
        EndPoint, Error, Event, Fit, FloorFriction, Force, ForceField, GROUND, Gear, Gravity,
        Input, InputId, Meter, Mode, Motor, Number, Optimum, Outline, OutputId, Pin, Point,
        PointId, Pulley, Recording, RigidJoint, Rod, Rope, Scene, Separator, Simulation, Slot,
        Spring, Study, Torque, TorsionDamper, TorsionSpring, Variable, VariableId, Vector, World,
        read_table, read_table_columns,
    };

    #[cfg(feature = "report")]
    pub use crate::Report;
    #[cfg(feature = "cli")]
    pub use crate::run;
    pub use crate::{Formula, Snapshot, formula};
}

/// What `formula!` expands to. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use formula_macros::compile_formula;
    pub use formula_runtime::generated::*;
}
