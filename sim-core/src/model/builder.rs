//! Turns a scene into a model and its world, and gathers every problem on the way.

use std::collections::BTreeMap;

use super::bodies::BodyBuilder;
use super::driven::Driven;
use super::properties::Varying;
use super::{Clusters, Column, Model, cautions, tracing};
use crate::base::{
    Digest, Each, Error, FORCE_FIELDS, GROUND, ObjectKind, Rounded, Warnings, inserted,
    reserved_for, sort_seldom,
};
use crate::elements::{
    Anchor, Common, ConstraintPlan, Draft, Entry, Input, Installed, Item, Member, Meter, Point,
    Role, Site, references,
};
use crate::geometry::Pieces;
use crate::quantity::{Limit, Quantity, Usage};
use crate::scene::{Scene, Settings};
use crate::world::{COLUMNS, FIRST_BODY, GROUND_ROW, IdTable, Ids, NULL_ROW, World};

/// Tighter than this is lost in rounding; looser is no accuracy at all.
const TOLERANCES: std::ops::RangeInclusive<f64> = 1e-15..=0.1;

/// A scene that has been checked.
pub(crate) struct Built {
    pub model: Model,
    /// As the user placed the bodies.
    pub world: World,
    pub warnings: Warnings,
}

pub(crate) struct Builder {
    draft: Draft,
    model: Model,
    /// Sorted, so that a body's row follows from its place here.
    body_ids: Vec<u32>,
    /// By ID, those that no variable has taken yet.
    rates: BTreeMap<u32, Vec<Quantity>>,
}

impl Builder {
    pub fn build(scene: &Scene) -> Result<Built, Error> {
        let builder = Self::with_objects_of(scene, false);
        let (mut draft, mut model) = (builder.draft, builder.model);
        Driven::sort_by_dependency(&mut model.driven, &draft.world);
        Varying::sort_by_dependency(&mut model.varying, &draft.world);
        for varying in &model.varying {
            match varying.parameter(&draft.world).value(&draft.world) {
                Ok(value) => varying.set(&mut draft.world, value),
                Err(fault) => draft.problems.push(fault.into_problem()),
            }
        }
        if !draft.problems.is_empty() {
            return Err(Error::in_scene(draft.problems));
        }
        draft.world.part_ends_from_centres();
        let Draft { world, members, .. } = draft;
        let colliding = || world.bodies.rows().filter(|&row| members[row].collides);
        if colliding().count() > 1 && colliding().any(|row| members[row].is_free) {
            model.pieces = Pieces::new(colliding().map(|row| (row, &world.shapes[row])));
        }
        for pair in &model.exempt_pairs {
            let [first, second] = pair.each(|row| members[row].id);
            let fingerprint = model.fingerprints.entry(first).or_insert(Digest::new());
            *fingerprint = fingerprint.whole(second);
        }
        (model.members, model.formulas, model.staged) = (members, draft.formulas, draft.staged);
        if model.settings.is_without_lag {
            let fingerprint = model.fingerprints.entry(GROUND.0).or_insert(Digest::new());
            *fingerprint = fingerprint.text("without_lag");
        }
        tracing::trace(&mut model, &world, &draft.usages);
        model.clusters = Clusters::of(&model, &world);
        cautions::warn(&model, &world, &mut draft.warnings);
        Ok(Built {
            model,
            world,
            warnings: draft.warnings,
        })
    }

    /// Each parameter of `scene` in the order built, with its object's ID and its key.
    pub fn parameters_of(scene: &Scene) -> Vec<(u32, &'static str, Quantity)> {
        let draft = Self::with_objects_of(scene, true).draft;
        draft.parameters.unwrap_or_default()
    }

    fn with_objects_of(scene: &Scene, keeps_parameters: bool) -> Self {
        let mut problems = setting_problems(&scene.settings);
        let objects = usable(&scene.objects, &mut problems);
        let mut builder = Self::with_room_for(scene, &objects, problems);
        builder.draft.parameters = keeps_parameters.then(Vec::new);
        // An input depends on nothing, so any formula may read one that is added after it.
        let (inputs, others): (Vec<_>, Vec<_>) =
            (objects.into_iter()).partition(|(_, entry)| entry.kind() == ObjectKind::Input);
        let mut waiting = Vec::new();
        for (id, entry) in inputs.into_iter().chain(others) {
            match builder.waits_for_a_later_object(entry) {
                true => waiting.push((id, entry)),
                false => builder.add(id, entry),
            }
        }
        sort_seldom(&mut waiting, |a, b| a.1.kind().cmp(&b.1.kind()));
        for (id, entry) in waiting {
            builder.add(id, entry);
        }
        builder.add_scene_wide_parts(scene);
        builder
    }

    fn with_room_for(scene: &Scene, objects: &[(u32, &Entry)], problems: Vec<String>) -> Self {
        let kinds: BTreeMap<_, _> = inserted(objects.iter().map(|(id, e)| (*id, e.kind())));
        let ids_of = |kind| (kinds.iter()).filter_map(move |(&id, &k)| (k == kind).then_some(id));
        let fields = || (FORCE_FIELDS.iter().zip(&scene.fields)).filter(|(_, plan)| plan.is_some());
        let constraints = ids_of(ObjectKind::Constraint).chain(fields().map(|((id, _), _)| id.0));
        let mut ids = Ids {
            bodies: IdTable::for_ids(ids_of(ObjectKind::Body).chain([GROUND.0]), kinds.len()),
            points: IdTable::for_ids(ids_of(ObjectKind::Point), kinds.len()),
            constraints: IdTable::for_ids(constraints, kinds.len()),
            inputs: IdTable::for_ids(ids_of(ObjectKind::Input), kinds.len()),
            outputs: IdTable::for_ids(ids_of(ObjectKind::Output), kinds.len()),
            variables: IdTable::for_ids(ids_of(ObjectKind::Variable), kinds.len()),
        };
        ids.bodies.insert(GROUND.0, GROUND_ROW);
        let body_ids: Vec<u32> = ids_of(ObjectKind::Body).collect();
        let mut world = World::with_room(body_ids.len(), ids);
        let mut members = vec![Member::default(); FIRST_BODY + body_ids.len()];
        let mut model = Model::default();
        (world.seed, model.settings) = (scene.settings.seed, scene.settings);
        members[GROUND_ROW].label = "the ground".into();
        let draft = Draft {
            world,
            members,
            kinds,
            formulas: Vec::new(),
            staged: Vec::new(),
            usages: Vec::new(),
            problems,
            warnings: Warnings::default(),
            parameters: None,
        };
        let mut rates: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (variable, rate) in &scene.rates {
            rates.entry(variable.0).or_default().push(rate.clone());
        }
        Self {
            draft,
            model,
            body_ids,
            rates,
        }
    }

    /// Whether the object may act on one that is in the scene but not built yet.
    fn waits_for_a_later_object(&self, entry: &Entry) -> bool {
        let Draft { kinds, world, .. } = &self.draft;
        let is_later = |kind, id: u32| {
            kinds.get(&id) == Some(&kind) && !references::exists(world, kind, id.into())
        };
        let anchor_is_later = |anchor: &Anchor| match anchor {
            Anchor::Added(point) => is_later(ObjectKind::Point, point.0),
            Anchor::Centre(body) | Anchor::AtFirstEnd(body) | Anchor::Own(Point { body, .. }) => {
                is_later(ObjectKind::Body, body.0)
            }
        };
        match &entry.0 {
            Item::Point(point) => is_later(ObjectKind::Body, point.body.0),
            Item::Constraint(common, _) => common.ends.iter().any(anchor_is_later),
            Item::Event(_) => true,
            _ => false,
        }
    }

    fn add(&mut self, id: u32, entry: &Entry) {
        let site = &mut Site::new(&mut self.draft, id, entry.label(id));
        let model = &mut self.model;
        match &entry.0 {
            Item::Body(body) => {
                let row = FIRST_BODY + self.body_ids.partition_point(|&other| other < id);
                BodyBuilder { site, model, row }.build(body);
            }
            Item::Point(point) => {
                let row = site.own_point(point);
                site.draft.world.ids.points.insert(id, row);
            }
            Item::Constraint(common, plan) => add_constraint(site, model, common, plan.as_ref()),
            Item::Input(input) => add_input(site, model, input),
            Item::Meter(meter) => add_meter(site, model, meter),
            Item::Variable(variable) => {
                let rates = self.rates.remove(&id).unwrap_or_default();
                model.variables.push(variable.build(site, &rates));
            }
            Item::Event(event) => model
                .triggers
                .push(event.build(site, model.settings.frame_time)),
        }
        model.fingerprints.insert(id, site.fingerprint());
    }

    fn add_scene_wide_parts(&mut self, scene: &Scene) {
        let Self {
            draft,
            model,
            rates,
            ..
        } = self;
        for &id in rates.keys() {
            Site::new(draft, GROUND.0, "a rate".into()).refer_to(
                ObjectKind::Variable,
                id,
                NULL_ROW,
            );
        }
        for (index, (plan, (id, name))) in scene.fields.iter().zip(FORCE_FIELDS).enumerate() {
            let Some(plan) = plan else { continue };
            let mut site = Site::new(draft, id.0, name.into());
            let field = plan.build(&mut site);
            model.fingerprints.insert(id.0, site.fingerprint());
            draft.world.ids.constraints.insert(id.0, index + 1);
            draft.world.pair_forces[index] = field.clone().pair_force();
            model.fields.push((index, field));
        }
        let mut site = Site::new(draft, GROUND.0, "`no_collisions_between`".into());
        for pair in &scene.exempt_pairs {
            let [a, b] = pair.each(|body| site.body_row(body));
            model.exempt_pairs.insert([a.min(b), a.max(b)]);
        }
        if let Some(condition) = &scene.stop_when {
            let mut site = Site::new(draft, GROUND.0, "`stop_when`".into());
            model.stop_when = Some(site.on_frames("condition".into(), condition, Limit::Condition));
            model.fingerprints.insert(GROUND.0, site.fingerprint());
        }
    }
}

fn add_constraint(
    site: &mut Site<'_>,
    model: &mut Model,
    common: &Common,
    plan: &dyn ConstraintPlan,
) {
    let (problems, mut points) = (site.draft.problems.len(), Vec::new());
    for end in &common.ends {
        points.push(site.end_point(end, points.first().copied()));
    }
    site.has_sound_ends = site.draft.problems.len() == problems;
    site.note("kind", |digest| digest.text(common.kind.key));
    if common.engages_in_place {
        site.note("engages_in_place", |digest| digest);
    }
    let (world, formulas) = (&mut site.draft.world, site.draft.staged.len());
    let link = world.link(&points);
    let ends = link.ends.clone();
    world.ids.constraints.insert(site.id, world.links.len());
    world.links.push(link);
    let constraint = plan.build(site);
    let name = ("active_when", "`active_when`");
    let condition = common.active_when.as_ref();
    let is_load = matches!(constraint.role(), Role::Load | Role::LimitedLoad);
    let usage = if is_load { Usage::Force } else { Usage::Gate };
    let condition = condition.map(|it| site.parameter(name, it, Limit::Condition));
    let installed = Installed {
        active_when: condition.map(|it| site.used_as(usage, it)),
        has_loads: constraint.has_loads(),
        constraint: constraint.into(),
        ends,
        bodies: site.end_points().map(|end| end.body().row()).collect(),
        id: site.id,
        label: site.label.clone(),
        joins_bodies: site.joins_bodies,
        engages_in_place: common.engages_in_place,
        has_formulas: site.draft.staged.len() > formulas,
        kind: common.kind,
        name: common.name.clone(),
    };
    let index = model.constraints.len();
    if installed.constraint.role() != Role::Load {
        model.joints.push(index);
    }
    if let Some(pair) = installed.joined_bodies() {
        model.joined_pairs.entry(pair).or_default().push(index);
    }
    model.constraints.push(installed);
}

fn add_input(site: &mut Site<'_>, model: &mut Model, input: &Input) {
    site.draft.problems.extend(input.problem(&site.label));
    site.note("name", |digest| digest.text(input.name()));
    let mut value = input.value;
    if let Some(table) = input.as_table() {
        let rows = table.0.iter().flat_map(|&(t, v)| [t, v]);
        site.note("rows", |digest| digest.numbers(rows));
        value = table.value_at(0.0);
    }
    let world = &mut site.draft.world;
    world.ids.inputs.insert(site.id, world.inputs.len());
    world.inputs.push(value);
    world
        .tables
        .push(input.as_table().map(|table| table.0.clone()));
    model.inputs.push((site.id, input.clone()));
}

fn add_meter(site: &mut Site<'_>, model: &mut Model, meter: &Meter) {
    let (id, row) = (site.id, site.world().outputs.len());
    site.draft.world.ids.outputs.insert(id, row);
    site.draft.world.outputs.push([0.0; COLUMNS]);
    model.timed_meters.extend(meter.x.is_none().then_some(row));
    if let Some((label, _)) = meter.y.get(COLUMNS - 1) {
        let count = meter.y.len();
        site.problem(&format!(
            "has {count} y columns, but a meter holds 4: move {label:?} to another meter"
        ));
    }
    let x = meter.x.iter().map(|column| (0, column));
    for (index, (label, quantity)) in x.chain((1..COLUMNS).zip(&meter.y)) {
        site.note("headings", |digest| {
            digest.whole(index as u64).text(&meter.name).text(label)
        });
        let words = format!("column {label:?}");
        let value = site.on_frames(("column", &*words).into(), quantity, Limit::Any);
        model.columns.push(Column {
            id,
            row,
            index,
            meter: meter.name.clone(),
            label: label.clone(),
            value,
        });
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
            [settings.tolerance, *TOLERANCES.start(), *TOLERANCES.end()].each(Rounded);
        let problem = format!("the tolerance is {value}, but must be from {low} to {high}");
        problems.push(problem);
    }
    problems
}

/// The objects whose IDs are neither reserved nor taken already.
fn usable<'s>(objects: &'s [(u32, Entry)], problems: &mut Vec<String>) -> Vec<(u32, &'s Entry)> {
    let mut first_with_id = BTreeMap::new();
    for (index, (id, _)) in objects.iter().enumerate() {
        first_with_id.entry(*id).or_insert(index);
    }
    let check = |(index, (id, entry)): (usize, &'s (u32, Entry))| {
        let first = first_with_id[id];
        let flaw = match reserved_for(*id) {
            Some(owner) => format!("the ID {id}, which is reserved for {owner}"),
            None if first == index => return Some((*id, entry)),
            None => {
                let first = objects[first].1.label(*id);
                format!("a duplicate ID: {first} already has {id}")
            }
        };
        problems.push(format!("{} has {flaw}", entry.label(*id)));
        None
    };
    objects.iter().enumerate().filter_map(check).collect()
}
