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

/// What a formula's own text names: `()` for none of `self`, `other` and `rand`, and otherwise its
/// [`Need`], which for `rand` alone is `NeedsNothing`.
pub trait Stage: 'static {
    /// Whether it names one of them.
    const IS_PER_BODY: bool;
    /// What the formula needs, if its captures need `N`.
    type NeedsWith<N: Need>;
}

impl Stage for () {
    const IS_PER_BODY: bool = false;
    type NeedsWith<N: Need> = N;
}

impl<Own: Need> Stage for Own {
    const IS_PER_BODY: bool = true;
    type NeedsWith<N: Need> = Own::With<N>;
}
