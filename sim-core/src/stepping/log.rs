//! How much work a run has taken, and what it warns of.

use serde::{Deserialize, Serialize};

use crate::base::Warnings;

/// Counts of the work done since the start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Stats {
    /// Steps that the integrator took. A frame has one or more, and islands take their own.
    pub steps: u64,
    /// Steps that it tried and gave up for shorter ones.
    pub rejected_steps: u64,
    /// Those of `steps` that were implicit, because the scene was stiff.
    pub implicit_steps: u64,
    /// Evaluations of all the forces in the scene. One of an island counts by its share of the bodies.
    pub force_evaluations: u64,
    /// Collisions between two bodies, ropes or separators snapping tight, joints striking their
    /// stops, and jams by friction.
    pub impacts: u64,
    /// Frames in which some bodies were a crowd. A crowd is advanced by time-stepping, which is
    /// far less accurate than the tolerance.
    pub crowd_frames: u64,
}

/// What a run has to say about itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Log {
    pub stats: Stats,
    pub warnings: Warnings,
}
