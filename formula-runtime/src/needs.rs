//! What a formula needs, given what its parts need.

use sim_core::plumbing::{NeedsNothing, NeedsOther, NeedsSelf};

/// `NeedsNothing`, `NeedsSelf` or `NeedsOther`. Each includes those before it.
pub trait Need: Copy + Send + Sync + 'static {
    /// The greater of this and `N`.
    #[doc(hidden)]
    type With<N: Need>: Need;
    /// The greater of this and `NeedsSelf`.
    #[doc(hidden)]
    type WithSelf: Need;
}

impl Need for NeedsNothing {
    type With<N: Need> = N;
    type WithSelf = NeedsSelf;
}

impl Need for NeedsSelf {
    type With<N: Need> = N::WithSelf;
    type WithSelf = Self;
}

impl Need for NeedsOther {
    type With<N: Need> = Self;
    type WithSelf = Self;
}
