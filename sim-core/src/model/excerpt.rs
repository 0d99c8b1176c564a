//! Some of a scene's objects as a scene of their own, numbered afresh.

use std::sync::Arc;

use super::selection::{List, Selection};
use super::{Clusters, Driven, FieldTarget, FieldTerm, Model, Varying};
use crate::base::{Each, FORCE_FIELDS, GROUND, refill};
use crate::elements::{Installed, Trigger};
use crate::world::{
    Attachment, FIRST_BODY, FIRST_CONSTRAINT, IdTable, NULL_ROW, World, first_component,
};

/// Its memory serves one selection after another.
pub(crate) struct Excerpt {
    pub model: Model,
    selection: Selection,
    /// The ID of the scene's first body.
    first_id: Option<u32>,
}

impl Excerpt {
    /// With no objects yet, and the world that `fill` takes.
    pub fn new(whole: &Model, scene: &World) -> (Self, World) {
        let mut world = World::with_room(0, scene.ids.clone());
        let is_reserved = |id| id == GROUND.0 || FORCE_FIELDS.iter().any(|it| it.0.0 == id);
        for &id in whole.fingerprints.keys().filter(|&&id| !is_reserved(id)) {
            let ids = &mut world.ids;
            let tables = [&mut ids.bodies, &mut ids.points];
            for table in tables
                .into_iter()
                .chain([&mut ids.constraints, &mut ids.variables])
            {
                if table.row::<()>(id) != NULL_ROW {
                    table.insert(id, NULL_ROW);
                }
            }
        }
        (world.seed, world.tables) = (scene.seed, scene.tables.clone());
        world.inputs.clone_from(&scene.inputs);
        let model = Model {
            settings: whole.settings,
            members: whole.members[..FIRST_BODY].to_vec(),
            fields: whole.fields.clone(),
            inputs: whole.inputs.clone(),
            analysis: whole.analysis.clone(),
            follows_free_bodies: whole.follows_free_bodies,
            is_coupled: whole.is_coupled,
            ..Model::default()
        };
        let excerpt = Self {
            model,
            selection: Selection::default(),
            first_id: whole.members.get(FIRST_BODY).map(|it| it.id),
        };
        (excerpt, world)
    }

    /// Makes it, and its `world`, those of a selection. Its bodies meet only if it `collides`. The
    /// motion, and all else that a state shows, are left to be set.
    pub fn fill(
        &mut self,
        world: &mut World,
        (whole, clusters, scene): (&Model, &Clusters, &World),
        selection: &Selection,
        collides: bool,
    ) {
        if self.selection == *selection && collides != self.model.pieces.all.is_empty() {
            return;
        }
        self.name_objects(world, clusters, |_| NULL_ROW);
        self.selection.copy(selection);
        fill_model(&mut self.model, whole, selection);
        let colliding = selection[List::Bodies].iter().copied().enumerate();
        (self.model.pieces).select(&whole.pieces, colliding.filter(|_| collides));
        fill_world(world, scene, selection);
        self.name_objects(world, clusters, |row| row);
    }

    /// Makes the ID of each object give what `map` makes of its row.
    fn name_objects(&self, world: &mut World, clusters: &Clusters, map: fn(usize) -> usize) {
        let (model, ids) = (&self.model, &mut world.ids);
        let name = |table: &mut IdTable, (row, id)| table.insert(id, map(row));
        let bodies = model.rows().map(|row| (row, model.members[row].id));
        bodies.for_each(|it| name(&mut ids.bodies, it));
        let constraints = (FIRST_CONSTRAINT..).zip(model.constraints.iter().map(|it| it.id));
        constraints.for_each(|it| name(&mut ids.constraints, it));
        let variables = (1..).zip(model.variables.iter().map(|it| it.id));
        variables.for_each(|it| name(&mut ids.variables, it));
        let points = self.selection[List::Points].iter().enumerate();
        let points = points.filter_map(|(row, it)| Some((row, *clusters.point_ids.get(it)?)));
        points.for_each(|it| name(&mut ids.points, it));
        // A large field's law is traced for the scene's first body, which stands for any.
        if let Some(id) = self.first_id.filter(|_| !model.rows().is_empty()) {
            name(&mut ids.bodies, (FIRST_BODY, id));
        }
    }
}

fn fill_model(model: &mut Model, whole: &Model, selection: &Selection) {
    // Each field is named, so that a new one cannot be forgotten.
    let Model {
        members,
        driven,
        varying,
        gates,
        constraints,
        joints,
        joined_pairs,
        exempt_pairs,
        variables,
        triggers,
        staged,
        analysis,
        field_terms,
        // The same in every excerpt.
        settings: _,
        fields: _,
        inputs: _,
        follows_free_bodies: _,
        is_coupled: _,
        // Set apart from these.
        pieces: _,
        changes_by_itself: _,
        // Of no use inside a frame, or found only in scenes that are never divided.
        columns: _,
        timed_meters: _,
        stop_when: _,
        formulas: _,
        fingerprints: _,
        clusters: _,
        followed_closures: _,
        instant_columns: _,
        present_columns: _,
        watches_forces: _,
        reads_own_instant: _,
    } = model;
    let (rows, row) = (&selection[List::Bodies], |row| {
        selection.number(List::Bodies, row)
    });
    refill(
        members,
        selection.pick(List::Bodies, &whole.members).cloned(),
    );
    refill(
        variables,
        selection.pick(List::Variables, &whole.variables).cloned(),
    );
    refill(staged, selection.pick(List::Staged, &whole.staged).cloned());
    let drive = |it: &Driven| Driven {
        row: row(it.row),
        ..it.clone()
    };
    refill(
        driven,
        selection.pick(List::Driven, &whole.driven).map(drive),
    );
    let property = |it: &Varying| Varying {
        row: row(it.row),
        ..it.clone()
    };
    refill(
        varying,
        selection.pick(List::Varying, &whole.varying).map(property),
    );
    let picked = selection.pick(List::Gates, &whole.gates);
    refill(gates, picked.map(|it| (row(it.0), it.1.clone())));
    let term = |it: &FieldTerm| FieldTerm {
        formula: it.formula,
        target: match it.target {
            FieldTarget::Body(body, axis) => FieldTarget::Body(row(body), axis),
            FieldTarget::Pair(bodies) => FieldTarget::Pair(bodies.each(row)),
        },
    };
    refill(
        field_terms,
        selection
            .pick(List::FieldTerms, &whole.field_terms)
            .map(term),
    );

    constraints.clear();
    joints.clear();
    joined_pairs.clear();
    for (index, &place) in selection[List::Constraints].iter().enumerate() {
        let mut installed: Installed = whole.constraints[place].clone();
        installed.ends = ends(selection, &installed.ends);
        installed.bodies.iter_mut().for_each(|it| *it = row(*it));
        joints.extend(whole.joints.binary_search(&place).ok().map(|_| index));
        if let Some(pair) = installed.joined_bodies() {
            joined_pairs.entry(pair).or_default().push(index);
        }
        constraints.push(installed);
    }
    exempt_pairs.clear();
    for &first in rows.iter().filter(|_| !whole.exempt_pairs.is_empty()) {
        let pairs = whole.exempt_pairs.range([first, 0]..[first + 1, 0]);
        exempt_pairs.extend(pairs.filter_map(|&pair| selection.find_bodies(pair)));
    }

    let component = |component| match whole.owner(component) {
        body if body < whole.members.len() => {
            first_component(row(body)) + (component - first_component(body))
        }
        owner => {
            let place = owner - whole.members.len();
            first_component(rows.len()) + selection.number(List::Variables, place)
        }
    };
    let trigger = |it: &Trigger| {
        let mut trigger = it.clone();
        (trigger.actions.iter_mut()).for_each(|action| action.0 = component(action.0));
        trigger
    };
    refill(
        triggers,
        selection.pick(List::Triggers, &whole.triggers).map(trigger),
    );
    if !whole.analysis.is_empty() {
        let variables = selection[List::Variables].iter();
        let owners = (rows.iter().copied()).chain(variables.map(|it| whole.members.len() + it));
        *analysis = Arc::new((whole.analysis).excerpt(&selection[List::Traced], owners.collect()));
    }
    model.note_whether_it_changes_by_itself();
}

fn fill_world(world: &mut World, scene: &World, selection: &Selection) {
    let point = |row| selection.number(List::Points, row);
    world.bodies.select(&scene.bodies, &selection[List::Bodies]);
    refill(
        &mut world.shapes,
        selection.pick(List::Bodies, &scene.shapes).cloned(),
    );
    let attachment = |it: &Attachment| Attachment {
        body: selection.number(List::Bodies, it.body),
        ..*it
    };
    refill(
        &mut world.points,
        selection.pick(List::Points, &scene.points).map(attachment),
    );
    refill(
        &mut world.ends,
        selection.pick(List::Ends, &scene.ends).map(|&it| point(it)),
    );
    world.links.truncate(FIRST_CONSTRAINT);
    for link in selection.pick(List::Constraints, &scene.links[FIRST_CONSTRAINT..]) {
        let mut link = link.clone();
        (link.ends, link.points) = (ends(selection, &link.ends), link.points.each(point));
        world.links.push(link);
    }
    (world.variables).resize(1 + selection[List::Variables].len(), 0.0);
}

fn ends(selection: &Selection, ends: &std::ops::Range<usize>) -> std::ops::Range<usize> {
    let first = selection[List::Ends].partition_point(|&end| end < ends.start);
    first..first + ends.len()
}
