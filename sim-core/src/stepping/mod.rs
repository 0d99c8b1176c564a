//! Advances the bodies through a frame, by two schemes side by side: from event to event, and by
//! time-stepping for crowds.

mod chatter;
mod collisions;
mod crowd;
mod event_driven;
mod events;
mod flurry;
mod frame;
mod grazes;
mod implicit;
mod islands;
mod log;
mod progress;
mod schedule;
mod step;
mod step_control;
mod switches;
mod trails;
mod triggers;

pub(crate) use self::crowd::{CrowdForces, CrowdState, WarmStart};
pub(crate) use self::frame::{Physics, Stepper};
pub(crate) use self::log::Log;
pub use self::log::Stats;
pub(crate) use self::progress::{Gait, Progress};
use self::schedule::Schedule;
use self::trails::Trails;
pub(crate) use self::triggers::Latch;
use crate::dynamics::{Settler, Workspace};
use crate::model::Model;

/// What a scheme works on: the model, the state that it advances, and the scratch memory.
pub(crate) struct Run<'a> {
    pub model: &'a Model,
    pub progress: &'a mut Progress,
    pub log: &'a mut Log,
    pub work: &'a mut Workspace,
    pub settler: &'a mut Settler,
    pub schedule: &'a mut Schedule,
    pub trails: &'a mut Trails,
}
