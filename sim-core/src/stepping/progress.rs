//! The part of the state that changes during a frame.

use super::crowd::CrowdState;
use super::triggers::Latch;
use crate::base::Each;
use crate::dynamics::{ActiveSet, Unsettled};
use crate::model::Model;
use crate::numerics::Stiffness;
use crate::world::{BodyRef, World};

reusing_memory! {
    #[derive(Debug, Default)]
    pub(crate) struct Progress {
        pub time: f64,
        /// The number of the last completed frame.
        pub frame: u64,
        /// See `Motion`.
        pub motion: Vec<f64>,
        pub active: ActiveSet,
        pub crowd: CrowdState,
        /// By event.
        pub latches: Vec<Latch>,
        /// The time and the place of each event that has fired in this frame, and whether one ends it.
        pub fired: Vec<(f64, usize)>,
        pub stops: bool,
        /// The length of step to try next, in seconds.
        pub step: f64,
        /// Whether the last frame ended in fixed steps.
        pub chatters: bool,
        pub stiffness: Stiffness,
        /// The scene's greatest extent so far, up to 1 m.
        pub extent: f64,
        /// Whether the forces that ended the last frame also start the next, if no input is set.
        pub reuses_evaluation: bool,
        /// By cluster, if the last frame was divided. The scene's own is then that of them all.
        pub gaits: Vec<Gait>,
        /// The steps that a frame may take as a whole before it is divided, once that is known.
        pub allowance: Option<u32>,
    }
}

/// What an island remembers of how it was advanced. The first four are as in `Progress` and
/// `ActiveSet`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gait {
    pub step: f64,
    pub chatters: bool,
    pub stiffness: Stiffness,
    pub precision: f64,
    /// Whether it has had events enough to be worth a batch of its own.
    pub is_eventful: bool,
}

impl Gait {
    /// One that suits both.
    pub(super) fn with(self, other: Self) -> Self {
        let urge = |it: Stiffness| (it.credit, it.short_steps);
        let is_stiffer = urge(other.stiffness) > urge(self.stiffness);
        Self {
            step: self.step.min(other.step),
            chatters: self.chatters || other.chatters,
            stiffness: if is_stiffer { other } else { self }.stiffness,
            precision: self.precision.max(other.precision),
            is_eventful: self.is_eventful || other.is_eventful,
        }
    }
}

impl Progress {
    /// At time 0, with the bodies where `world` has them.
    pub fn new(model: &Model, world: &World) -> Self {
        let components = |body: BodyRef<'_>| [body.p(), body.v()].each(<[f64; 3]>::from);
        Self {
            motion: world
                .bodies()
                .flat_map(components)
                .flatten()
                .chain(world.variables[1..].iter().copied())
                .collect(),
            latches: vec![Latch::default(); model.triggers.len()],
            active: ActiveSet::new(model),
            step: model.settings.frame_time,
            ..Self::default()
        }
    }

    pub fn gait(&self) -> Gait {
        Gait {
            step: self.step,
            chatters: self.chatters,
            stiffness: self.stiffness,
            precision: self.active.precision,
            is_eventful: false,
        }
    }

    pub(super) fn gait_of(&self, cluster: usize) -> Gait {
        self.gaits.get(cluster).copied().unwrap_or(self.gait())
    }

    pub(super) fn set_gait(&mut self, gait: Gait) {
        (self.step, self.chatters) = (gait.step, gait.chatters);
        (self.stiffness, self.active.precision) = (gait.stiffness, gait.precision);
    }

    pub(super) fn unsettled(&mut self) -> Unsettled<'_> {
        Unsettled {
            time: self.time,
            motion: &mut self.motion,
            active: &mut self.active,
        }
    }
}
