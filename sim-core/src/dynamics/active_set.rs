//! The discrete part of the state: which joints are on, and which contacts press, stick or slide.

use crate::base::{Each, Vector};
use crate::geometry::Feature;
use crate::model::Model;
use crate::numerics::{Cone, Friction, Heading, Unknown};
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
    /// See `Constraint::offset`.
    pub offset: Vector,
}

/// A rope, stop or contact that has no gap, or a joint's friction, which has no points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unilateral {
    pub origin: Origin,
    /// The second is there only where two faces lie flat on each other.
    pub points: [Option<ClosedPoint>; 2],
    pub friction: FrictionState,
    /// As it was last found. See `Unknown::heading`.
    pub heading: Heading,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// A place in `Model::constraints`, and one among that joint's catches.
    Joint(usize, usize),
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
    /// On a floor, a slip too slow to have a direction of its own. Friction opposes its acceleration.
    Starting,
    /// `creep` is the speed, left by rounding, with which it first went the friction's way.
    Sliding {
        sign: f64,
        creep: f64,
    },
}

impl Unilateral {
    /// A joint's limit that keeps `gap`.
    pub fn of_joint(origin: Origin, gap: f64, is_pressed: bool) -> Self {
        let point = ClosedPoint {
            feature: None,
            gap,
            is_pressed,
        };
        Self {
            origin,
            points: [Some(point), None],
            friction: FrictionState::Frictionless,
            heading: Heading::default(),
        }
    }

    /// The guesses that it stands for.
    pub fn as_unknown(&self, cone: Cone) -> Unknown {
        let slides = matches!(self.friction, FrictionState::Sliding { .. });
        Unknown {
            cone,
            is_pressed: self
                .points
                .each(|point| point.is_some_and(|it| it.is_pressed)),
            friction: match self.friction {
                FrictionState::Frictionless | FrictionState::Unused => Friction::Unused,
                FrictionState::Sticking => Friction::Sticking,
                FrictionState::Starting => Friction::AtLimit(1.0),
                FrictionState::Impending { sign } | FrictionState::Sliding { sign, .. } => {
                    Friction::AtLimit(sign)
                }
            },
            heading: self.heading,
            has_slipped: slides,
            keeps_sign: slides,
            ..Unknown::default()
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
            Origin::Joint(..) => None,
        }
    }
}

impl<'a> Active<'a> {
    /// Whether there is nothing to solve.
    #[inline]
    pub fn is_empty(self, model: &Model) -> bool {
        model.joints.is_empty() && self.unilaterals.is_empty()
    }

    /// Whether the joint in this place holds its bodies in any way.
    pub fn ties(self, model: &Model, index: usize) -> bool {
        let first = (self.unilaterals).partition_point(|it| it.origin < Origin::Joint(index, 0));
        let is_taut =
            (self.unilaterals.get(first)).is_some_and(|it| it.origin < Origin::Joint(index + 1, 0));
        self.joints[index].is_engaged && (is_taut || !model.constraints[index].is_one_sided())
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
        use FrictionState::{Impending, Sliding, Starting};
        (self.unilaterals.iter())
            .any(|it| matches!(it.friction, Sliding { .. } | Impending { .. } | Starting))
    }

    /// The depth to which two pieces overlap by right.
    #[inline]
    pub fn allowed_overlap(&self, model: &Model, pieces: [usize; 2]) -> f64 {
        if self.overlaps.is_empty() {
            return 0.0;
        }
        let pieces = model.pieces.overlap_key(pieces);
        let found = self.overlaps.binary_search_by_key(&pieces, |it| it.0);
        found.map_or(0.0, |index| self.overlaps[index].1)
    }
}
