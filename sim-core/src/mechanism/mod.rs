//! Joints and contacts: everything whose force is whatever it takes to keep an equation.
//!
//! Between events the [`Modes`] are fixed, so the motion is smooth and the multipliers are the
//! forces. Guards say when the modes no longer fit, and `settle` then chooses new ones.

mod blame;
mod guards;
mod holds;
mod impacts;
mod modes;
mod overlaps;
mod pivoting;
mod projection;
mod reactions;
mod resting;
mod rows;
mod settle;
mod unknown;

use std::ops::Range;

pub(crate) use guards::Guard;
pub(crate) use holds::MOST_CONTACTS;
pub(crate) use modes::{Grip, Hold, Modes, Source};
pub(crate) use overlaps::TOLERATED_OVERLAP;
pub(crate) use settle::Impacts;

use self::pivoting::Pivoting;
use crate::constraints::Role;
use crate::dynamics::Model;
use crate::error::Fault;
use crate::solver::Solver;
use crate::vector::Vector;
use crate::world::readings::ContactReading;

/// Why a frame cannot go on as it began.
#[derive(Debug)]
pub(crate) enum Halt {
    Fault(Fault),
    /// Following each event is too much work, or has no solution, for the bodies in these rows.
    Crowded(Vec<usize>),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// A joint whose equations are among the solver's.
#[derive(Clone, Debug)]
pub(crate) struct Acting {
    /// Its place in `Model::constraints`.
    pub index: usize,
    pub rows: Range<usize>,
    pub is_one_sided: bool,
    /// What it would remember, were this state to be kept.
    memory: f64,
}

/// What the latest evaluation found of one of `Modes::holds`.
#[derive(Clone, Debug, Default)]
struct Held {
    /// The row of each point.
    normals: Range<usize>,
    tangent: Option<usize>,
    /// The bodies' rows, for a contact.
    bodies: Option<[usize; 2]>,
    /// Static, then kinetic.
    friction: [f64; 2],
    /// For each point, see `Touch::room`.
    room: [f64; 2],
    /// See `Pair::grain` and `Pair::slop`.
    grain: f64,
    slop: f64,
}

#[derive(Default)]
pub(crate) struct Mechanism {
    pub modes: Modes,
    pub solver: Solver,
    /// In the order of their rows, which come before the contacts'.
    pub acting: Vec<Acting>,
    /// The guards of the latest evaluation, if it was asked for them.
    pub guards: Vec<Guard>,
    /// Whether a guard looked like failing at some stage since this was cleared.
    pub is_suspect: bool,
    /// The impulses of the frame's collisions so far.
    pub impulses: Vec<ContactReading>,
    pub impacts: u64,
    /// A measure of the work that the frame's events have taken, and the most they may take.
    pub work: u64,
    pub budget: u64,
    /// The places in `Model::constraints` of all that are not plain loads.
    pub joints: Vec<usize>,
    /// By constraint. A crowd and the other bodies are advanced in turn, each with its own joints.
    pub is_in_hand: Vec<bool>,
    /// How far ahead, in seconds, a stage looks for a guard that is about to fail.
    pub horizon: f64,
    held: Vec<Held>,
    /// By constraint: how far past its length a slack rope was when the step began.
    overstretch: Vec<f64>,
    pivoting: Pivoting,
    /// By row, for work in hand.
    balanced: Vec<f64>,
    /// Two lists by body row, for work in hand.
    motion: Vec<Vector>,
    outcome: Vec<Vector>,
}

impl Mechanism {
    pub fn new(model: &Model) -> Self {
        let count = model.constraints.len();
        let is_joint = |&i: &usize| !matches!(model.constraints[i].constraint.role(), Role::Load);
        Self {
            modes: Modes::new(count),
            joints: (0..count).filter(is_joint).collect(),
            is_in_hand: vec![true; count],
            overstretch: vec![0.0; count],
            ..Self::default()
        }
    }

    /// Whether there is nothing to solve.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.joints.is_empty() && self.modes.holds.is_empty()
    }
}
