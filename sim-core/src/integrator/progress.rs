//! All that carries over from one frame to the next.

use serde::{Deserialize, Serialize};

use super::Motion;
use crate::crowd;
use crate::dynamics::Dynamics;
use crate::mechanism::Modes;

/// Where the integration stands.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Progress {
    pub time: f64,
    /// By body row, from `FIRST_BODY`.
    pub state: Vec<Motion>,
    /// The length to try next.
    pub(super) step: f64,
    /// The scene's greatest extent so far, up to 1 m.
    pub(super) length: f64,
    pub(super) chatters: bool,
    /// As on the last completed frame. During a frame, the mechanism's own are current.
    pub(super) modes: Modes,
    pub(super) crowd: crowd::Memory,
}

impl Progress {
    /// Like `clone_from`, in the memory already held.
    pub fn copy_from(&mut self, other: &Self) {
        self.state.clone_from(&other.state);
        self.modes.copy_from(&other.modes);
        self.crowd.clone_from(&other.crowd);
        (self.time, self.step) = (other.time, other.step);
        (self.length, self.chatters) = (other.length, other.chatters);
    }

    /// Whether it could have come from this scene.
    pub fn fits(&self, dynamics: &Dynamics) -> bool {
        self.state.len() == dynamics.now.world.bodies.rows().len()
            && self.modes.fit(&dynamics.model, &dynamics.collider)
            && self.crowd.fits(dynamics)
    }
}
