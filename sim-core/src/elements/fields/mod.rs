//! Force fields: laws that act on every body, or between every pair.
//!
//! A law's type is erased around its whole loop, so the law is inlined into the kernel.

mod built_in;
mod custom;
mod cut_off;
mod each_body;
mod each_pair;
mod inverse_sqrt;
mod machine;
mod near_pairs;
mod neighbours;
mod pairs;

use std::fmt;
use std::sync::Arc;

pub(crate) use self::built_in::electrostatics;
pub use self::built_in::{AirResistance, Gravity};
pub use self::custom::ForceField;
pub(crate) use self::cut_off::CutOff;
pub(crate) use self::each_pair::add_pair_force;
pub use self::machine::InstructionSet;
pub(crate) use self::machine::Machine;
pub(crate) use self::neighbours::Neighbours;
use super::site::Site;
use crate::base::Vector;
use crate::quantity::Parameter;
use crate::world::{PairForce, World};

/// A field as the user described it.
pub(crate) trait FieldPlan: fmt::Debug + Send + Sync {
    fn build(&self, site: &mut Site<'_>) -> Arc<dyn Field>;

    /// The same with a cut-off, if it can have one.
    fn within(&self, _: CutOff) -> Option<Arc<dyn FieldPlan>> {
        None
    }
}

/// A field in a running scene.
pub(crate) trait Field: Send + Sync {
    /// Writes its force on each body into `out`, by row. `constant` is the present value of its own.
    fn apply(&self, world: &World, constant: f64, machine: &mut Machine, out: &mut [Vector]);

    fn constant(&self) -> &Parameter {
        &Parameter::ZERO
    }

    fn cut_off(&self) -> Option<CutOff> {
        None
    }

    /// Its law for one pair, if it is pair-wise.
    fn pair_force(self: Arc<Self>) -> Option<Arc<dyn PairForce>> {
        None
    }
}
