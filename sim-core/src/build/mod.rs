//! Turns a scene into a world with its dynamics, and gathers every problem on the way.

mod bodies;
mod joints;
pub(crate) mod references;
mod site;

use std::collections::BTreeMap;
use std::sync::Arc;

pub(crate) use site::Site;

use crate::constraints::{ConstraintPlan, Installed};
use crate::dynamics::Model;
use crate::dynamics::driven::Driven;
use crate::error::{Error, Rounded};
use crate::id::{BodyId, FORCE_FIELDS, GROUND, ObjectKind, reserved_for};
use crate::quantity::parameter::{Limit, Parameter, Placed};
use crate::scene::input::{Control, Input};
use crate::scene::meter::Meter;
use crate::scene::object::{Entry, Item};
use crate::scene::point::{Anchor, Point};
use crate::scene::{Scene, Settings};
use crate::simulation::meters::Column;
use crate::snapshot::origin::Origin;
use crate::warning::Warnings;
use crate::world::storage::{FIRST_BODY, GROUND_ROW};
use crate::world::{COLUMNS, IdTable, Ids, NULL_ROW, World};

/// Tighter than this is lost in rounding; looser is no accuracy at all.
const TOLERANCES: std::ops::RangeInclusive<f64> = 1e-15..=0.1;

/// A scene's objects in running form.
pub(crate) struct Built {
    pub world: World,
    pub model: Model,
    /// With their IDs, in the order of their rows from 1.
    pub inputs: Vec<(u32, Input)>,
    pub columns: Vec<Column>,
    pub stop_when: Option<Parameter>,
    pub warnings: Warnings,
    /// Every formula, those that are evaluated only at the start included.
    pub formulas: Vec<Arc<Placed>>,
    pub origin: Origin,
    problems: Vec<String>,
    /// The kind of every object in the scene, built yet or not.
    kinds: BTreeMap<u32, ObjectKind>,
    /// Sorted, so that a body's row follows from its place here.
    body_ids: Vec<u32>,
}

impl Built {
    pub fn from_scene(scene: &Scene) -> Result<Self, Error> {
        let mut problems = setting_problems(&scene.settings);
        let objects = with_usable_ids(&scene.objects, &mut problems);
        let mut built = Self::with_room_for(scene, &objects, problems);

        // An input depends on nothing, so any formula may read one that is added after it.
        let (inputs, others): (Vec<_>, Vec<_>) =
            (objects.into_iter()).partition(|(_, entry)| entry.kind() == ObjectKind::Input);
        let mut waiting = Vec::new();
        for (id, entry) in inputs.into_iter().chain(others) {
            if built.waits_for_a_later_object(entry) {
                waiting.push((id, entry));
            } else {
                built.add(id, entry);
            }
        }
        waiting.sort_by_key(|(_, entry)| entry.kind());
        for (id, entry) in waiting {
            built.add(id, entry);
        }
        built.add_scene_wide_parts(scene);
        built.check_varying_properties();
        Driven::sort_by_dependency(&mut built.model.driven, &built.world);

        if !built.problems.is_empty() {
            return Err(Error::in_scene(built.problems));
        }
        Ok(built)
    }

    fn with_room_for(scene: &Scene, objects: &[(u32, &Entry)], problems: Vec<String>) -> Self {
        let kinds: BTreeMap<_, _> = objects.iter().map(|(id, e)| (*id, e.kind())).collect();
        let ids_of = |kind| (kinds.iter()).filter_map(move |(&id, &k)| (k == kind).then_some(id));
        let fields = || (FORCE_FIELDS.iter().zip(&scene.fields)).filter(|(_, plan)| plan.is_some());
        let constraints = ids_of(ObjectKind::Constraint).chain(fields().map(|((id, _), _)| id.0));
        let mut ids = Ids {
            bodies: IdTable::for_ids(ids_of(ObjectKind::Body).chain([GROUND.0]), kinds.len()),
            points: IdTable::for_ids(ids_of(ObjectKind::Point), kinds.len()),
            constraints: IdTable::for_ids(constraints, kinds.len()),
            inputs: IdTable::for_ids(ids_of(ObjectKind::Input), kinds.len()),
            outputs: IdTable::for_ids(ids_of(ObjectKind::Output), kinds.len()),
        };
        ids.bodies.insert(GROUND.0, GROUND_ROW);
        let body_ids: Vec<u32> = ids_of(ObjectKind::Body).collect();
        let mut world = World::with_room(body_ids.len(), ids);
        world.seed = scene.settings.seed;
        Self {
            model: Model::with_room(FIRST_BODY + body_ids.len()),
            world,
            inputs: Vec::new(),
            columns: Vec::new(),
            stop_when: None,
            warnings: Warnings::default(),
            formulas: Vec::new(),
            origin: Origin::default(),
            problems,
            kinds,
            body_ids,
        }
    }

    /// Whether the object is attached to a body or point that is in the scene but not built yet.
    fn waits_for_a_later_object(&self, entry: &Entry) -> bool {
        let is_later = |kind, id: u32| {
            self.kinds.get(&id) == Some(&kind) && !references::exists(&self.world, kind, id.into())
        };
        let anchor_is_later = |anchor: &Anchor| match anchor {
            Anchor::Added(point) => is_later(ObjectKind::Point, point.0),
            Anchor::Centre(body) | Anchor::AtFirstEnd(body) | Anchor::Own(Point { body, .. }) => {
                is_later(ObjectKind::Body, body.0)
            }
        };
        match &entry.0 {
            Item::Point(point) => is_later(ObjectKind::Body, point.body.0),
            Item::Constraint(plan) => plan.common().ends.iter().any(anchor_is_later),
            _ => false,
        }
    }

    fn add(&mut self, id: u32, entry: &Entry) {
        let mut site = Site::new(self, id, entry.label(id));
        match &entry.0 {
            Item::Body(body) => site.add_body(body),
            Item::Point(point) => {
                let row = site.own_point(point);
                self.world.ids.points.insert(id, row);
            }
            Item::Constraint(plan) => site.add_constraint(plan.as_ref()),
            Item::Input(input) => site.add_input(input),
            Item::Meter(meter) => site.add_meter(meter),
        }
    }

    fn add_scene_wide_parts(&mut self, scene: &Scene) {
        for (index, (plan, (id, name))) in scene.fields.iter().zip(FORCE_FIELDS).enumerate() {
            let Some(plan) = plan else { continue };
            let field = plan.build(&mut Site::new(self, id.0, name.into()));
            self.world.ids.constraints.insert(id.0, index + 1);
            self.world.pair_forces[index] = field.clone().pair_force();
            self.model.fields.push((index, field));
        }
        let mut site = Site::new(self, GROUND.0, "`no_collisions_between`".into());
        for pair in &scene.exempt_pairs {
            let rows = pair.map(|body| site.body_row(body));
            site.built.model.exempt(rows);
        }
        let mut site = Site::new(self, GROUND.0, "`stop_when`".into());
        let condition = scene.stop_when.as_ref();
        self.stop_when = condition.map(|c| site.on_frames("condition", c, Limit::Condition));
    }
}

impl Site<'_> {
    fn add_constraint(&mut self, plan: &dyn ConstraintPlan) {
        let (common, problems) = (plan.common(), self.built.problems.len());
        let mut points = Vec::new();
        for end in &common.ends {
            points.push(self.end_point(end, points.first().copied()));
        }
        self.has_sound_ends = self.built.problems.len() == problems;
        let row = self.built.world.links.len();
        let link = self.built.world.link(&points);
        self.built.world.links.push(link);
        self.built.world.ids.constraints.insert(self.id, row);
        let formulas = self.built.model.formulas.len();
        let constraint = plan.build(self);
        let active_when = (common.active_when.as_ref())
            .map(|condition| self.parameter("`active_when`", condition, Limit::Condition));
        self.built.model.constraints.push(Installed {
            constraint,
            active_when,
            ends: self.built.world.links[row].ends.clone(),
            id: self.id,
            label: self.label.clone(),
            joins_bodies: self.joins_bodies,
            has_formulas: self.built.model.formulas.len() > formulas,
            sort: plan.sort(),
            name: common.name.clone(),
            track: std::mem::take(&mut self.track),
        });
    }

    fn add_input(&mut self, input: &Input) {
        let built = &mut *self.built;
        built.problems.extend(input.problem(&self.label));
        let row = built.world.inputs.len();
        built.world.ids.inputs.insert(self.id, row);
        built.world.inputs.push(input.value);
        if let Control::Table(table) = &input.control {
            built.world.inputs[row] = table.value_at(0.0);
            built.model.tables.push((row, table.clone()));
        }
        built.inputs.push((self.id, input.clone()));
    }

    fn add_meter(&mut self, meter: &Meter) {
        let row = self.built.world.outputs.len();
        self.built.world.ids.outputs.insert(self.id, row);
        self.built.world.outputs.push([0.0; COLUMNS]);
        if let Some((label, _)) = meter.y.get(COLUMNS - 1) {
            let count = meter.y.len();
            self.problem(&format!(
                "has {count} y columns, but a meter holds 4: move {label:?} to another meter"
            ));
        }
        let x = meter.x.iter().map(|column| (0, column));
        for (index, (label, quantity)) in x.chain((1..COLUMNS).zip(&meter.y)) {
            let value = self.on_frames(&format!("column {label:?}"), quantity, Limit::Any);
            self.built.columns.push(Column {
                id: self.id,
                row,
                index,
                meter: meter.name.clone(),
                label: label.clone(),
                value,
            });
        }
    }

    /// The row of a body that is already built, or the null row and a problem.
    pub(crate) fn body_row(&mut self, body: BodyId) -> usize {
        let row = self.built.world.ids.bodies.row(body);
        if row == NULL_ROW {
            self.dangling(ObjectKind::Body, body.0);
        }
        row
    }
}

fn setting_problems(settings: &Settings) -> Vec<String> {
    let limited = [
        ("the frame time", settings.frame_time, Limit::Positive),
        ("the duration", settings.duration, Limit::NotNegative),
    ];
    let mut problems: Vec<String> = (limited.into_iter())
        .filter(|(_, value, limit)| !limit.allows(*value))
        .map(|(subject, value, limit)| limit.complaint(subject, value))
        .collect();
    if !TOLERANCES.contains(&settings.tolerance) {
        let [value, low, high] =
            [settings.tolerance, *TOLERANCES.start(), *TOLERANCES.end()].map(Rounded);
        problems.push(format!(
            "the tolerance is {value}, but must be from {low} to {high}"
        ));
    }
    problems
}

/// The objects whose IDs are neither reserved nor taken already.
fn with_usable_ids<'s>(
    objects: &'s [(u32, Entry)],
    problems: &mut Vec<String>,
) -> Vec<(u32, &'s Entry)> {
    let mut first_with_id = BTreeMap::new();
    for (index, (id, _)) in objects.iter().enumerate() {
        first_with_id.entry(*id).or_insert(index);
    }
    let usable = |(index, (id, entry)): (usize, &'s (u32, Entry))| {
        let (first, label) = (first_with_id[id], || entry.label(*id));
        if let Some(owner) = reserved_for(*id) {
            let label = label();
            problems.push(format!(
                "{label} has the ID {id}, which is reserved for {owner}"
            ));
        } else if first != index {
            let (label, first) = (label(), objects[first].1.label(*id));
            problems.push(format!(
                "{label} has a duplicate ID: {first} already has {id}"
            ));
        } else {
            return Some((*id, entry));
        }
        None
    };
    objects.iter().enumerate().filter_map(usable).collect()
}
