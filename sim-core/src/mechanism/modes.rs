//! The discrete part of the state: which joints are on, and which contacts press, stick or slide.

use serde::{Deserialize, Serialize};

use crate::collision::{Collider, Feature};
use crate::dynamics::Model;

/// A rope, separator or contact that has no gap.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Hold {
    pub source: Source,
    /// The second is there only where two faces lie flat on each other.
    pub points: [Option<HoldPoint>; 2],
    pub grip: Grip,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Source {
    /// A place in `Model::constraints`.
    Joint(usize),
    /// Two places in `Collider::pieces`.
    Contact([usize; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct HoldPoint {
    /// `None` for a joint.
    pub feature: Option<Feature>,
    /// The gap that is kept: 0, or an overlap.
    pub gap: f64,
    pub is_pressed: bool,
}

/// What friction does at a hold. `push` is its sign on the second body, along the tangent.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Grip {
    Frictionless,
    /// At rest with no friction needed. Where statics leaves the choice, that is the textbook's.
    Idle,
    Stuck,
    /// At the static limit, while other contacts still prevent a slip.
    AtLimit {
        push: f64,
    },
    /// `lag` is the speed, left by rounding, with which it first went the way of the push.
    Sliding {
        push: f64,
        lag: f64,
    },
}

impl Hold {
    pub fn points(&self) -> impl Iterator<Item = &HoldPoint> {
        self.points.iter().flatten()
    }

    pub fn pressed(&self) -> impl Iterator<Item = &HoldPoint> {
        self.points().filter(|point| point.is_pressed)
    }

    /// The pieces that touch, if it is a contact.
    pub fn pieces(&self) -> Option<[usize; 2]> {
        match self.source {
            Source::Contact(pieces) => Some(pieces),
            Source::Joint(_) => None,
        }
    }

    /// A rope or separator that keeps `gap`.
    pub fn of_joint(index: usize, gap: f64, is_pressed: bool) -> Self {
        let feature = None;
        Self {
            source: Source::Joint(index),
            points: [
                Some(HoldPoint {
                    feature,
                    gap,
                    is_pressed,
                }),
                None,
            ],
            grip: Grip::Frictionless,
        }
    }

    /// The hold from `source`, among some that are sorted by source.
    pub fn find(holds: &[Self], source: Source) -> Option<&Self> {
        let found = holds.binary_search_by_key(&source, |hold| hold.source);
        found.ok().map(|index| &holds[index])
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Modes {
    /// These two lists are by constraint.
    pub is_on: Vec<bool>,
    pub memory: Vec<f64>,
    /// Sorted by source.
    pub holds: Vec<Hold>,
    /// The relative error within which the holds' modes were found to fit.
    pub precision: f64,
    /// Whether an event has made the modes out of date.
    pub must_settle: bool,
    /// Sorted pairs of bodies that a joint has let go while they overlap. They collide again once
    /// they have parted.
    pub ghosts: Vec<[usize; 2]>,
    /// Sorted pairs of pieces that have overlapped since the start, each with its least depth.
    pub skins: Vec<([usize; 2], f64)>,
}

impl Modes {
    pub fn new(constraints: usize) -> Self {
        Self {
            is_on: vec![false; constraints],
            memory: vec![0.0; constraints],
            must_settle: true,
            ..Self::default()
        }
    }

    /// Like `clone_from`, in the memory already held.
    pub fn copy_from(&mut self, other: &Self) {
        self.is_on.clone_from(&other.is_on);
        self.memory.clone_from(&other.memory);
        self.holds.clone_from(&other.holds);
        self.ghosts.clone_from(&other.ghosts);
        self.skins.clone_from(&other.skins);
        (self.precision, self.must_settle) = (other.precision, other.must_settle);
    }

    /// Whether friction is at its limit anywhere.
    pub fn slides(&self) -> bool {
        let slides = |hold: &Hold| matches!(hold.grip, Grip::Sliding { .. } | Grip::AtLimit { .. });
        self.holds.iter().any(slides)
    }

    /// The depth to which two pieces overlap by right.
    pub fn skin(&self, pieces: [usize; 2]) -> f64 {
        let found = self.skins.binary_search_by_key(&pieces, |skin| skin.0);
        found.map_or(0.0, |index| self.skins[index].1)
    }

    /// Whether every index in the modes names something in the scene.
    pub fn fit(&self, model: &Model, collider: &Collider) -> bool {
        let are_pieces = |pieces: &[usize; 2]| pieces.iter().all(|&p| p < collider.pieces.len());
        let hold_fits = |hold: &Hold| match hold.source {
            Source::Joint(index) => {
                let installed = model.constraints.get(index);
                installed.is_some_and(|c| c.elasticity().is_some()) && hold.points[1].is_none()
            }
            Source::Contact(pieces) => {
                let fits = |feature| collider.has_feature(pieces, feature);
                are_pieces(&pieces) && hold.points().all(|p| p.feature.is_some_and(fits))
            }
        };
        let count = model.constraints.len();
        (self.is_on.len(), self.memory.len()) == (count, count)
            && self
                .holds
                .iter()
                .all(|hold| hold.points[0].is_some() && hold_fits(hold))
            && self.skins.iter().all(|(pieces, _)| are_pieces(pieces))
    }
}
