//! A scene in its checked form, which does not change as it runs.

mod bodies;
mod builder;
mod cautions;
mod clusters;
mod driven;
mod excerpt;
mod islands;
pub(crate) mod lag;
mod properties;
mod selection;
mod tracing;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

pub(crate) use self::builder::Builder;
pub(crate) use self::clusters::Clusters;
pub(crate) use self::driven::Driven;
pub(crate) use self::excerpt::Excerpt;
pub(crate) use self::islands::Islands;
pub(crate) use self::properties::Varying;
pub(crate) use self::selection::{List, Selection};
pub(crate) use self::tracing::{FieldTarget, FieldTerm};
use crate::base::{Digest, Each};
use crate::elements::{Cue, CutOff, Field, Input, Installed, Member, Register, Trigger};
use crate::geometry::Pieces;
use crate::quantity::{Analysis, Parameter, Placed, Reads, Table};
use crate::scene::Settings;
use crate::world::{FIRST_BODY, World, first_component, row_of_component};

#[derive(Default)]
pub(crate) struct Model {
    pub settings: Settings,
    /// By body row.
    pub members: Vec<Member>,
    /// These two lists are in the order in which they are worked out.
    pub driven: Vec<Driven>,
    pub varying: Vec<Varying>,
    /// The row and the `active_when` of each body that has one.
    pub gates: Vec<(usize, Parameter)>,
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
    /// The rows of the meters whose `x` is the time.
    pub timed_meters: Vec<usize>,
    /// In the order of their rows from 1.
    pub variables: Vec<Register>,
    pub triggers: Vec<Trigger>,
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
    /// The same for the columns that rates and events read.
    pub present_columns: Vec<usize>,
    /// Whether a rate or an event's condition reads an acceleration, a force or a meter.
    pub watches_forces: bool,
    /// Whether forces read the forces of their own instant, whether a drive's derivatives need the
    /// accelerations of free bodies, and whether either is so.
    pub reads_own_instant: bool,
    pub follows_free_bodies: bool,
    pub is_coupled: bool,
    /// Whether any force or drive reads the time or a table, or there is a rate or an event.
    pub changes_by_itself: bool,
    /// By ID, a digest of all that the user gave an object which bears on the run.
    pub fingerprints: BTreeMap<u32, Digest>,
    /// `None` if it is always advanced as a whole.
    pub clusters: Option<Clusters>,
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
    pub fn rows(&self) -> Range<usize> {
        FIRST_BODY..self.members.len()
    }

    /// The body's row that owns a component of the motion. Variables count as further rows.
    pub fn owner(&self, component: usize) -> usize {
        match component.checked_sub(first_component(self.members.len())) {
            Some(index) => self.members.len() + index,
            None => row_of_component(component),
        }
    }

    /// The components of the motion that this owner's forces, or its rate, act on.
    pub fn rated(&self, owner: usize) -> Range<usize> {
        let variables = first_component(self.members.len());
        match owner.checked_sub(self.members.len()) {
            Some(index) => variables + index..variables + index + 1,
            None => first_component(owner.max(FIRST_BODY)) + 3..first_component(owner + 1),
        }
    }

    /// That of the custom field, which alone can have one.
    pub fn cut_off(&self) -> Option<CutOff> {
        self.fields.last()?.1.cut_off()
    }

    /// The length of the motion.
    pub fn components(&self) -> usize {
        first_component(self.members.len()) + self.variables.len()
    }

    pub fn variable(&self, owner: usize) -> Option<&Register> {
        self.variables.get(owner.checked_sub(self.members.len())?)
    }

    pub fn label(&self, owner: usize) -> &str {
        self.variable(owner)
            .map_or_else(|| &self.members[owner].label, |it| &it.label)
    }

    /// Such as `the force on body[3]`.
    pub fn cause(&self, owner: usize) -> String {
        let what = self.variable(owner).map_or("force on", |_| "rate of");
        format!("the {what} {}", self.label(owner))
    }

    /// The formulas of rates and of events' conditions.
    pub fn watchers(&self) -> impl Iterator<Item = &Placed> {
        let conditions = self.triggers.iter().filter_map(|it| match &it.cue {
            Cue::When(condition) => Some(condition),
            Cue::Every(_) => None,
        });
        let rates = self.variables.iter().filter_map(|it| it.rate.as_ref());
        rates.chain(conditions).filter_map(Parameter::formula)
    }

    /// Those, and the formulas of actions: all that never lag.
    pub fn prompt_formulas(&self) -> impl Iterator<Item = &Placed> {
        let actions = self.triggers.iter().flat_map(|it| &it.actions);
        self.watchers()
            .chain(actions.filter_map(|it| it.1.formula()))
    }

    pub fn show_time_on_meters(&self, world: &mut World) {
        (self.timed_meters.iter()).for_each(|&row| world.outputs[row][0] = world.time);
    }

    /// Whether it has joints, or bodies that can collide or wait.
    pub fn has_constraints(&self) -> bool {
        !self.joints.is_empty() || !self.pieces.all.is_empty() || !self.gates.is_empty()
    }

    /// Whether the bodies in two rows, the lower first, collide while no joint holds them.
    #[inline]
    pub fn can_collide(&self, bodies: [usize; 2]) -> bool {
        let [a, b] = bodies.each(|body| &self.members[body]);
        bodies[0] != bodies[1]
            && (a.is_free || b.is_free)
            && (a.groups.is_empty() || a.groups.is_disjoint(&b.groups))
            && !self.exempt_pairs.contains(&bodies)
    }

    fn note_whether_it_changes_by_itself(&mut self) {
        self.changes_by_itself = self.forces_read(Reads::TIME)
            || self.tables().next().is_some()
            || self.variables.iter().any(|it| it.rate.is_some())
            || !self.triggers.is_empty();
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
