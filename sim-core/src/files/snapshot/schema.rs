//! Version 2 of a snapshot's contents.
//!
//! These types are the format, and share nothing private with the solver. Objects are known by
//! their IDs. A field is never renamed, and a new one needs `#[serde(default)]`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::{Vector, Warning};
use crate::simulation::Recording;
use crate::stepping::Stats;

pub(super) type ById<T> = BTreeMap<u32, T>;
/// By an object's ID and a number: 0 for the object itself, or the number of its end, from 1.
pub(super) type ByPart<T> = BTreeMap<(u32, u32), T>;
/// Two pieces, each a body's ID and a count from 0: its convex pieces, then its boundary's parts.
pub(super) type PiecePair = [(u32, usize); 2];
/// Two bodies' IDs, the normal force on each, and the friction on each.
pub(super) type ContactForces = ([u32; 2], [Vector; 2], [Vector; 2]);

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Contents {
    pub scene: Identity,
    /// On the saved frame: the sum of each field's forces, by its ID, and the value of each
    /// formula, by its object's ID and its number from 1 among that object's parameters.
    pub probes: ByPart<f64>,
    pub run: Course,
    /// Each body's position and velocity.
    pub bodies: ById<[Vector; 2]>,
    pub variables: ById<f64>,
    /// For each event: whether its condition holds, its firings, the time of the last, and how many
    /// in a row came too soon to resolve.
    pub events: ById<(Option<bool>, u64, f64, u32)>,
    /// The time and the ID of each recorded firing.
    pub firings: Vec<(f64, u32)>,
    /// The properties that are formulas, by body and number: mass 1, moment 2, charge 3, static
    /// friction 4, kinetic friction 5 and elasticity 6.
    pub properties: ByPart<f64>,
    /// Whether each joint is engaged, and its travel along a slot.
    pub joints: ById<(bool, f64)>,
    /// For the joints that engage in place: how far from their own places they hold.
    #[serde(default)]
    pub offsets: ById<Vector>,
    /// Pairs of bodies that a joint let go while they overlapped.
    pub released: Vec<[u32; 2]>,
    /// The bodies that wait.
    #[serde(default)]
    pub waiting: Vec<u32>,
    /// What formulas read now, and what the frame's own forces read.
    pub shown: Values,
    pub seen: Values,
    pub contacts: Contacts,
    pub switches: Switches,
    pub crowd: Pile,
    pub stats: Stats,
    pub warnings: Vec<Warning>,
    pub warned_of: Vec<Subject>,
    pub recording: Recording,
}

/// All of a scene that decides how its run goes.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Identity {
    pub frame_time: f64,
    pub tolerance: f64,
    pub seed: u64,
    /// They may have shaped bodies and set lengths.
    pub starting_inputs: Vec<(u32, f64)>,
    /// A hash of each object. The ground's stands for `stop_when`.
    pub objects: ById<u64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Course {
    pub time: f64,
    pub frame: u64,
    /// The end of the last short frame, and the frames since.
    pub clock: (f64, u64),
    pub has_stopped: bool,
    pub next_step: f64,
    pub extent: f64,
    pub chatters: bool,
    pub reuses_evaluation: bool,
    /// The choice of method: the short steps so far, the delay, the reach and the credit.
    pub stiffness: (u32, u32, f64, f64),
    /// The steps that a frame may take before its islands go apart.
    #[serde(default)]
    pub allowance: Option<u32>,
    /// If they did on the saved frame, by the first object of each group that is always coupled.
    #[serde(default)]
    pub gaits: ById<SavedGait>,
}

/// As `next_step`, `chatters` and `stiffness` in `Course`, `precision` in `Contacts`, and whether
/// events have been many.
pub(super) type SavedGait = (f64, bool, (u32, u32, f64, f64), f64, bool);

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Values {
    pub inputs: ById<f64>,
    pub meters: ById<[f64; 5]>,
    pub accelerations: ById<Vector>,
    /// By field, and then by body.
    pub fields: ById<ById<Vector>>,
    /// The acceleration and force at mass centres, points, and the ends that have their own.
    pub points: ByPart<[Vector; 2]>,
    /// `da` and `constraintforce`.
    pub constraints: ById<[Vector; 2]>,
    /// The force at each end, with its torque about the body's mass centre.
    pub ends: ByPart<Vector>,
    pub contacts: Vec<ContactForces>,
}

/// What depends on how formulas are compiled.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Switches {
    /// A hash of the formulas' graph. If the reader's differs, it chooses the branches afresh.
    pub graph: u64,
    pub branches: Vec<f64>,
    /// Each switch's place, its upper branch, its weight, its gain, and whether it is second order.
    pub slides: Vec<(u32, [f64; 3], bool)>,
}

/// What depends on how shapes are cut into pieces.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Contacts {
    /// A hash of the pieces. If the reader's differ, it works the contacts out afresh.
    pub pieces: u64,
    pub precision: f64,
    pub is_stale: bool,
    /// The joints' limits that bear a load and their frictions, each by its count from 0 within its
    /// joint: the gap that a limit keeps, the state of its friction, and that friction's heading.
    pub catches: ByPart<(Option<f64>, Rubbing, [f64; 2])>,
    pub touching: Vec<Touching>,
    /// The depth to which pieces overlap by right.
    pub overlaps: Vec<(PiecePair, f64)>,
    /// In a crowd: the forces at two points, and the friction.
    pub warm_start: Option<Vec<(PiecePair, [f64; 3])>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Touching {
    pub pieces: PiecePair,
    /// Each with the gap that it keeps.
    pub points: Vec<(Spot, f64)>,
    pub friction: Rubbing,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) enum Spot {
    /// Which piece has the face, that face, and the other piece's vertex.
    OnFace(usize, usize, usize),
    Corners([usize; 2]),
    /// Between two parts of boundaries.
    Nearest,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) enum Rubbing {
    Frictionless,
    Unused,
    Sticking,
    /// With the friction's sign, and for a slide the speed with which it first crept that way.
    Impending(f64),
    Sliding(f64, f64),
    Starting,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Pile {
    pub bodies: Vec<u32>,
    pub patience: u32,
    pub backoff: u32,
    pub is_large: bool,
    /// The mean forces of its contacts and joints over the last frame.
    pub on_bodies: ById<Vector>,
    pub on_ends: ByPart<Vector>,
    pub contacts: Vec<ContactForces>,
    /// The applied force on each of its bodies, in order, if it is at rest under them.
    pub resting_under: Option<Vec<Vector>>,
}

/// What has been warned of, and will not be again.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) enum Subject {
    Chatter,
    Redundancy,
    Crushed,
    StopWhen,
    /// An object's ID times 2³², plus the parameter's number from 0.
    Formula(u64),
    Entry,
    /// These three hold an object's ID.
    Crowd(u32),
    Engagement(u32),
    Jam(u32),
    SmoothImpact,
}
