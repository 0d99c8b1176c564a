//! A scene in its checked form, which does not change as it runs.

mod bodies;
mod builder;
mod cautions;
mod driven;
mod islands;
pub(crate) mod lag;
mod properties;
mod tracing;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub(crate) use self::builder::Builder;
pub(crate) use self::driven::Driven;
pub(crate) use self::islands::Islands;
pub(crate) use self::properties::Varying;
pub(crate) use self::tracing::{FieldTarget, FieldTerm};
use crate::base::Digest;
use crate::elements::{Field, Input, Installed, Member};
use crate::geometry::Pieces;
use crate::quantity::{Analysis, Parameter, Placed, Reads, Table};
use crate::scene::Settings;
use crate::world::{FIRST_BODY, World};

#[derive(Default)]
pub(crate) struct Model {
    pub settings: Settings,
    /// By body row.
    pub members: Vec<Member>,
    /// These two lists are in the order in which they are worked out.
    pub driven: Vec<Driven>,
    pub varying: Vec<Varying>,
    /// Each with its index in `FORCE_FIELDS`.
    pub fields: Vec<(usize, Arc<dyn Field>)>,
    pub constraints: Vec<Installed>,
    /// The places in `constraints` of those that have equations.
    pub joints: Vec<usize>,
    /// Empty if nothing can collide.
    pub pieces: Pieces,
    /// For each pair of bodies' rows, the lower first, the constraints that stop them colliding.
    pub joined_pairs: BTreeMap<[usize; 2], Vec<usize>>,
    /// Such pairs that never collide.
    pub exempt_pairs: BTreeSet<[usize; 2]>,
    /// With their IDs and starting values, in the order of their rows from 1.
    pub inputs: Vec<(u32, Input)>,
    pub columns: Vec<Column>,
    pub stop_when: Option<Parameter>,
    /// Every formula, and those of them that are evaluated at every stage of a step.
    pub formulas: Vec<Arc<Placed>>,
    pub staged: Vec<Arc<Placed>>,
    pub analysis: Arc<Analysis>,
    /// The custom field's laws for each body or pair, if their branches are held.
    pub field_terms: Vec<FieldTerm>,
    /// The closures that set a motion.
    pub followed_closures: Vec<Parameter>,
    /// The places in `columns` of those that are read at every stage, in their order.
    pub instant_columns: Vec<usize>,
    /// Whether forces read the forces of their own instant, whether a drive's derivatives need the
    /// accelerations of free bodies, and whether either is so.
    pub reads_own_instant: bool,
    pub follows_free_bodies: bool,
    pub is_coupled: bool,
    /// Whether any force or drive reads the time, or a table.
    pub changes_by_itself: bool,
    /// By ID, a digest of all that the user gave an object which bears on the run.
    pub fingerprints: BTreeMap<u32, Digest>,
}

/// One column that the user gave a meter.
pub(crate) struct Column {
    /// The meter's ID and row.
    pub id: u32,
    pub row: usize,
    /// 0 for `x`, and 1 to 4 for `y1` to `y4`.
    pub index: usize,
    pub meter: String,
    pub label: String,
    pub value: Parameter,
}

impl Column {
    pub fn reading(&self, world: &World) -> f64 {
        world.outputs[self.row][self.index]
    }
}

impl Model {
    /// The rows of the scene's own bodies.
    pub fn rows(&self) -> std::ops::Range<usize> {
        FIRST_BODY..self.members.len()
    }

    pub fn label(&self, row: usize) -> &str {
        &self.members[row].label
    }

    /// Whether it has joints, or bodies that can collide.
    pub fn has_constraints(&self) -> bool {
        !self.joints.is_empty() || !self.pieces.all.is_empty()
    }

    /// Whether a force, drive or property reads any of these.
    pub fn forces_read(&self, reads: Reads) -> bool {
        self.staged.iter().any(|f| f.reads.any_of(reads))
    }

    /// Each table, with its input's row.
    pub fn tables(&self) -> impl Iterator<Item = (usize, Table)> {
        let rows = (1..).zip(&self.inputs);
        rows.filter_map(|(row, (_, input))| Some((row, input.as_table()?.clone())))
    }
}
