//! The typed world that formulas read.
//!
//! Each kind of object lives in rows, and row 0 is its null object, all zeros. So a look-up never
//! fails and reading a field never branches.

mod body;
mod constraint;
mod id_table;
mod motion;
mod output;
mod point;
mod readings;
mod storage;
mod table;
mod totals;

use std::fmt;
use std::sync::{Arc, LazyLock};

pub use self::body::BodyRef;
pub use self::constraint::ConstraintRef;
use self::constraint::Link;
pub(crate) use self::constraint::{Axes, FIRST_CONSTRAINT, PairForce};
pub(crate) use self::id_table::{IdTable, NULL_ROW};
pub(crate) use self::motion::{COMPONENTS, Motion, first_component, row_of_component};
pub(crate) use self::output::COLUMNS;
pub use self::output::OutputRef;
pub(crate) use self::point::Attachment;
pub use self::point::PointRef;
pub(crate) use self::readings::{ConstraintReading, ContactReading, PointReading, Readings};
pub(crate) use self::storage::{Block, Bodies, FIRST_BODY, GROUND_ROW, LANES, Lanes, Property};
pub(crate) use self::table::{interpolate, segment};
use crate::base::{
    BodyId, ConstraintId, Each, FORCE_FIELDS, IdOf, InputId, OutputId, PointId, VariableId, Vec2,
};
use crate::geometry::Shape;

/// The state of a scene as formulas see it. A closure that stands for a formula receives one.
///
/// Each method has the name of what it means in the language. An ID that names nothing of the
/// right kind gives the null object, whose numbers are all 0.
#[derive(Clone)]
pub struct World {
    pub(crate) time: f64,
    pub(crate) frame: u64,
    pub(crate) seed: u64,
    pub(crate) ids: Ids,
    pub(crate) bodies: Bodies,
    pub(crate) shapes: Vec<Shape>,
    /// The mass centres come first, each in its body's row.
    pub(crate) points: Vec<Attachment>,
    pub(crate) links: Vec<Link>,
    /// The point at each end of each constraint.
    pub(crate) ends: Vec<usize>,
    pub(crate) inputs: Vec<f64>,
    /// By input: its rows, if it is a table.
    pub(crate) tables: Vec<Option<Rows>>,
    pub(crate) variables: Vec<f64>,
    pub(crate) outputs: Vec<[f64; COLUMNS]>,
    pub(crate) readings: Arc<Readings>,
    pub(crate) pair_forces: [Option<Arc<dyn PairForce>>; FORCE_FIELDS.len()],
    /// The world as the last frame's forces saw it. Pair forces are worked out from it on demand,
    /// since storing them would take memory for every pair.
    pub(crate) as_evaluated: Option<Box<World>>,
    /// During a frame, the same with the forces of this very instant, if anything reads those.
    pub(crate) present: Option<Box<World>>,
}

type Rows = Arc<[(f64, f64)]>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Ids {
    pub bodies: IdTable,
    pub points: IdTable,
    pub constraints: IdTable,
    pub inputs: IdTable,
    pub outputs: IdTable,
    pub variables: IdTable,
}

impl World {
    /// A world with room for `body_count` bodies, in which no ID names anything yet.
    pub(crate) fn with_room(body_count: usize, ids: Ids) -> Self {
        let bodies = Bodies::new(body_count);
        let rows = bodies.rows().end;
        Self {
            time: 0.0,
            frame: 0,
            seed: 0,
            ids,
            bodies,
            shapes: vec![Shape::default(); rows],
            points: (0..rows).map(Attachment::centre_of).collect(),
            links: vec![Link::default(); FIRST_CONSTRAINT],
            ends: Vec::new(),
            inputs: vec![0.0],
            tables: vec![None],
            variables: vec![0.0],
            outputs: vec![[0.0; COLUMNS]],
            readings: Arc::default(),
            pair_forces: Default::default(),
            as_evaluated: None,
            present: None,
        }
    }

    /// A world in which every ID gives the null object.
    #[doc(hidden)]
    pub fn empty() -> &'static Self {
        static EMPTY: LazyLock<World> = LazyLock::new(|| World::with_room(0, Ids::default()));
        &EMPTY
    }

    /// `time`, in seconds.
    #[inline(always)]
    pub fn time(&self) -> f64 {
        self.time
    }

    /// `frame()`: the number of the last completed frame, 0 at the initial conditions.
    #[inline(always)]
    pub fn frame(&self) -> f64 {
        self.frame as f64
    }

    /// The seed of `rand()`.
    #[inline(always)]
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// `body[id]`
    #[inline(always)]
    pub fn body(&self, id: impl IdOf<BodyId>) -> BodyRef<'_> {
        self.body_in(self.ids.bodies.row(id))
    }

    /// Every body but the ground, in the order of their IDs. Those that wait are among them.
    pub fn bodies(&self) -> impl ExactSizeIterator<Item = BodyRef<'_>> {
        self.bodies.rows().map(|row| self.body_in(row))
    }

    /// `ground`
    #[inline(always)]
    pub fn ground(&self) -> BodyRef<'_> {
        self.body_in(GROUND_ROW)
    }

    /// The body that an unused ID gives.
    #[inline(always)]
    pub fn null_body(&self) -> BodyRef<'_> {
        self.body_in(NULL_ROW)
    }

    /// `point[id]`
    #[inline(always)]
    pub fn point(&self, id: impl IdOf<PointId>) -> PointRef<'_> {
        PointRef::new(self, self.ids.points.row(id))
    }

    /// `constraint[id]`. The reserved IDs give the force fields.
    #[inline(always)]
    pub fn constraint(&self, id: impl IdOf<ConstraintId>) -> ConstraintRef<'_> {
        ConstraintRef::new(self, self.ids.constraints.row(id))
    }

    /// `output[id]`
    #[inline(always)]
    pub fn output(&self, id: impl IdOf<OutputId>) -> OutputRef<'_> {
        OutputRef::new(&self.outputs[self.ids.outputs.row(id)])
    }

    /// `input[id]`
    #[inline(always)]
    pub fn input(&self, id: impl IdOf<InputId>) -> f64 {
        self.inputs[self.ids.inputs.row(id)]
    }

    /// `lookup(id, x)`: a table input, read at `x` in place of the time. Any other input gives its
    /// value.
    #[inline]
    pub fn lookup(&self, id: impl IdOf<InputId>, x: f64) -> f64 {
        self.table(id)
            .map_or(self.input(id), |rows| interpolate(rows, x))
    }

    /// `variable[id]`
    #[inline(always)]
    pub fn variable(&self, id: impl IdOf<VariableId>) -> f64 {
        self.variables[self.ids.variables.row(id)]
    }

    #[inline]
    pub(crate) fn table(&self, id: impl IdOf<InputId>) -> Option<&Rows> {
        self.tables[self.ids.inputs.row(id)].as_ref()
    }

    /// What rates and events read.
    #[inline]
    pub(crate) fn present(&self) -> &Self {
        self.present.as_deref().unwrap_or(self)
    }

    /// Copies all that changes but the readings, from another world of the same scene.
    pub(crate) fn copy_state(&mut self, source: &Self) {
        (self.time, self.frame) = (source.time, source.frame);
        self.bodies.set_waiting(source.bodies.waiting());
        self.bodies.blocks.clone_from(&source.bodies.blocks);
        self.inputs.clone_from(&source.inputs);
        self.variables.clone_from(&source.variables);
        self.outputs.clone_from(&source.outputs);
    }

    #[inline(always)]
    pub(crate) fn body_in(&self, row: usize) -> BodyRef<'_> {
        BodyRef::new(self, &self.bodies.blocks[row / LANES], row)
    }

    /// Adds the ends of a constraint on the points in these rows.
    pub(crate) fn link(&mut self, points: &[usize]) -> Link {
        let start = self.ends.len();
        self.ends.extend(points);
        Link {
            ends: start..self.ends.len(),
            points: [points.first(), points.last()].each(|row| row.copied().unwrap_or(NULL_ROW)),
            axes: Axes::along(Vec2::X),
        }
    }

    /// Copies the readings' accelerations to where the bodies keep them.
    pub(crate) fn show_accelerations(&mut self) {
        for (row, &acceleration) in self.readings.accelerations.iter().enumerate() {
            self.bodies.set_a(row, acceleration);
        }
    }

    /// Gives the ends that are at a mass centre a point of their own there, one for each body, so
    /// that its force is what they put on the body and not the resultant.
    pub(crate) fn part_ends_from_centres(&mut self) {
        let mut own = vec![None; self.bodies.rows().end];
        let links = self.links.iter_mut().skip(FIRST_CONSTRAINT);
        for point in self
            .ends
            .iter_mut()
            .chain(links.flat_map(|link| &mut link.points))
        {
            let Some(own) = own.get_mut(*point) else {
                continue;
            };
            *point = *own.get_or_insert_with(|| {
                self.points.push(self.points[*point]);
                self.points.len() - 1
            });
        }
    }

    /// Keeps the present state for `constraintforce(c, a, b)`, if any field is pair-wise.
    pub(crate) fn remember_as_evaluated(&mut self) {
        if self.pair_forces.iter().all(Option::is_none) {
            return;
        }
        let kept = self.as_evaluated.take();
        let mut copy = kept.unwrap_or_else(|| Box::new(self.clone()));
        copy.copy_state(self);
        copy.readings.clone_from(&self.readings);
        self.as_evaluated = Some(copy);
    }
}

impl fmt::Debug for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("World")
            .field("time", &self.time)
            .field("frame", &self.frame)
            .field("bodies", &self.bodies().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}
