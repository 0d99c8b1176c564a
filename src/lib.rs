#![doc = include_str!("../README.md")]

mod formula;

pub use formula_runtime::{Compiled, Formula};
pub use sim_core::plumbing::{NeedsNothing, NeedsOther, NeedsSelf};
pub use sim_core::*;

/// Everything that a scene needs: `use formula_sim::prelude::*;`.
pub mod prelude {
    pub use sim_core::{
        AirResistance, Body, BodyId, BodyRef, ConstraintId, Damper, Error, Force, ForceField,
        GROUND, Gravity, Input, InputId, Meter, Number, OutputId, Point, PointId, Recording, Scene,
        Simulation, Spring, Torque, TorsionDamper, TorsionSpring, Vector, World,
    };

    pub use crate::{Formula, formula};
}

/// What `formula!` expands to. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use formula_macros::compile_formula;
    pub use formula_runtime::generated::*;
}
