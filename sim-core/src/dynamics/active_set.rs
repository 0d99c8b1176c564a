//! The discrete part of the state: which joints are on, and which contacts press, stick or slide.

use crate::geometry::Feature;
use crate::model::Model;
use crate::quantity::Branches;

reusing_memory! {
    #[derive(Debug, Default)]
    pub(crate) struct ActiveSet {
        /// By constraint.
        pub joints: Vec<JointState>,
        /// The rows of the bodies that wait, rising.
        pub waiting: Vec<usize>,
        /// Sorted by origin.
        pub unilaterals: Vec<Unilateral>,
        pub branches: Branches,
        /// The relative error within which the unilaterals were found to fit.
        pub precision: f64,
        /// Whether an event has happened since they were chosen.
        pub is_stale: bool,
        /// Sorted pairs of bodies that a joint has let go while they overlap. They collide again
        /// once they have parted.
        pub released: Vec<[usize; 2]>,
        /// Sorted pairs of pieces that have overlapped since they met, each with its least depth.
        pub overlaps: Vec<([usize; 2], f64)>,
    }
}

/// The constraints whose equations are written.
#[derive(Clone, Copy)]
pub(crate) struct Active<'a> {
    pub joints: &'a [JointState],
    pub unilaterals: &'a [Unilateral],
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct JointState {
    pub is_engaged: bool,
    /// See `Joint::travel`.
    pub travel: f64,
}

/// A rope, separator or contact that has no gap.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unilateral {
    pub origin: Origin,
    /// The second is there only where two faces lie flat on each other.
    pub points: [Option<ClosedPoint>; 2],
    pub friction: FrictionState,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// A place in `Model::constraints`.
    Joint(usize),
    /// Two places in `Model::pieces`.
    Contact([usize; 2]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ClosedPoint {
    /// `None` for a joint.
    pub feature: Option<Feature>,
    /// The gap that is kept: 0, or an overlap.
    pub gap: f64,
    pub is_pressed: bool,
}

/// `sign` is that of the friction on the second body, along the tangent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FrictionState {
    Frictionless,
    /// At rest with no friction needed. Where statics leaves the choice, that is the textbook's.
    Unused,
    Sticking,
    /// At the static limit, while other contacts still prevent a slip.
    Impending {
        sign: f64,
    },
    /// `creep` is the speed, left by rounding, with which it first went the friction's way.
    Sliding {
        sign: f64,
        creep: f64,
    },
}

impl Unilateral {
    /// A rope or separator that keeps `gap`.
    pub fn of_joint(index: usize, gap: f64, is_pressed: bool) -> Self {
        let point = ClosedPoint {
            feature: None,
            gap,
            is_pressed,
        };
        Self {
            origin: Origin::Joint(index),
            points: [Some(point), None],
            friction: FrictionState::Frictionless,
        }
    }

    pub fn points(&self) -> impl Iterator<Item = &ClosedPoint> {
        self.points.iter().flatten()
    }

    pub fn pressed(&self) -> impl Iterator<Item = &ClosedPoint> {
        self.points().filter(|point| point.is_pressed)
    }

    /// The pieces that touch, if it is a contact.
    pub fn pieces(&self) -> Option<[usize; 2]> {
        match self.origin {
            Origin::Contact(pieces) => Some(pieces),
            Origin::Joint(_) => None,
        }
    }
}

impl<'a> Active<'a> {
    /// Whether there is nothing to solve.
    #[inline]
    pub fn is_empty(self, model: &Model) -> bool {
        model.joints.is_empty() && self.unilaterals.is_empty()
    }

    pub fn find(self, origin: Origin) -> Option<&'a Unilateral> {
        let found = (self.unilaterals).binary_search_by_key(&origin, |it| it.origin);
        found.ok().map(|index| &self.unilaterals[index])
    }
}

impl ActiveSet {
    pub fn new(model: &Model) -> Self {
        Self {
            joints: vec![JointState::default(); model.constraints.len()],
            is_stale: true,
            ..Self::default()
        }
    }

    #[inline]
    pub fn all(&self) -> Active<'_> {
        self.joints_with(&self.unilaterals)
    }

    #[inline]
    pub fn joints_with<'a>(&'a self, unilaterals: &'a [Unilateral]) -> Active<'a> {
        Active {
            joints: &self.joints,
            unilaterals,
        }
    }

    /// Whether friction is at its limit anywhere.
    pub fn slides(&self) -> bool {
        use FrictionState::{Impending, Sliding};
        (self.unilaterals.iter()).any(|it| matches!(it.friction, Sliding { .. } | Impending { .. }))
    }

    /// The depth to which two pieces overlap by right.
    pub fn allowed_overlap(&self, model: &Model, pieces: [usize; 2]) -> f64 {
        let pieces = model.pieces.overlap_key(pieces);
        let found = self.overlaps.binary_search_by_key(&pieces, |it| it.0);
        found.map_or(0.0, |index| self.overlaps[index].1)
    }
}
