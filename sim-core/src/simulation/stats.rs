//! How much work a run has taken.

use serde::{Deserialize, Serialize};

/// Counts of the work done since the start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stats {
    /// Steps that the integrator took. A frame has one or more.
    pub steps: u64,
    /// Steps that it tried and gave up for shorter ones.
    pub rejected_steps: u64,
    /// Evaluations of all the forces in the scene.
    pub force_evaluations: u64,
    /// Collisions between two bodies, and ropes or separators snapping tight.
    pub impacts: u64,
    /// Frames in which some bodies were a crowd. A crowd is advanced by time-stepping, which is
    /// far less accurate than the tolerance.
    pub crowd_frames: u64,
}
