//! What couples a scene's objects whether or not they touch: constraints, formulas and events.
//!
//! An anchored body whose formulas read only the time and inputs couples nothing, since nothing can
//! change its motion. It is shared: each group that needs it works on a copy.

use std::collections::BTreeMap;

use super::islands::Islands;
use super::selection::{Item, List, Selection};
use super::{FieldTarget, Model};
use crate::base::{Each, FORCE_FIELDS, ObjectKind, Vector};
use crate::quantity::{Placed, Reads};
use crate::world::{FIRST_BODY, FIRST_CONSTRAINT, GROUND_ROW, NULL_ROW, World};

/// A scene with no more bodies and variables than this is quickest as a whole.
const FEW: usize = 32;
/// So is one that has this share of them in one island.
const MOST: f64 = 0.75;

/// Objects that are always advanced together.
pub(crate) struct Cluster {
    /// That of its first object.
    pub id: u32,
    /// How many bodies and variables it has of its own.
    pub size: usize,
    /// Whether it has no constraint, formula or event.
    pub is_plain: bool,
    /// Its part of `Clusters::items`.
    items: std::ops::Range<usize>,
}

#[derive(Default)]
pub(crate) struct Clusters {
    pub all: Vec<Cluster>,
    /// By body row. Scenery, which never moves or changes, has none.
    pub of_body: Vec<Option<usize>>,
    pub is_shared: Vec<bool>,
    pub of_constraint: Vec<usize>,
    /// By row, the IDs of the points that formulas name.
    pub(super) point_ids: BTreeMap<usize, u32>,
    /// Each cluster's objects, with the shared bodies that those name.
    items: Vec<Item>,
    /// What the fields need.
    common: Vec<Item>,
    /// The bodies and variables of the scene.
    size: usize,
}

impl Clusters {
    /// `None` if the scene is always advanced as a whole.
    pub(super) fn of(model: &Model, world: &World) -> Option<Self> {
        let size = model.rows().len() + model.variables.len();
        // The forces of an instant, and the meters that follow from them, are the whole scene's.
        let reads_forces = |it: &Placed| it.reads.any_of(Reads::LAST_FRAME);
        if size <= FEW
            || model.settings.holds_the_clock
            || model.reads_own_instant
            || model.prompt_formulas().any(reads_forces)
            || world.pair_forces.iter().any(Option::is_some)
        {
            return None;
        }
        let mut survey = Survey::new(model, world);
        survey.add_formulas()?;
        survey.add_objects();
        let clusters = survey.group(size)?;
        let largest = clusters.all.iter().map(|it| it.size).max()?;
        (!clusters.is_most(largest)).then_some(clusters)
    }

    /// Whether an island with this many bodies and variables is most of the scene.
    pub fn is_most(&self, size: usize) -> bool {
        size as f64 > MOST * self.size as f64
    }

    /// The cluster that owns the body in `row`, unless that is shared.
    #[inline]
    pub fn owner(&self, row: usize) -> Option<usize> {
        self.of_body[row].filter(|_| !self.is_shared[row])
    }

    /// Selects all that these clusters need, and the shared bodies in the rows `guests`.
    pub fn select(&self, clusters: &[usize], guests: &[usize], selection: &mut Selection) {
        let items = |cluster: usize| self.items[self.all[cluster].items.clone()].iter().copied();
        selection.clear();
        selection.add(self.common.iter().copied());
        selection.add(clusters.iter().flat_map(|&it| items(it)));
        selection.add(guests.iter().map(|&row| (List::Bodies, row)));
        for place in 0..selection[List::Bodies].len() {
            let row = selection[List::Bodies][place];
            let home = self.of_body[row].filter(|_| self.is_shared[row]);
            selection.add(home.into_iter().flat_map(items));
        }
        selection.close();
    }
}

/// Who needs what. Each body, variable, constraint and event is a node, in that order, and the
/// fields go under the ground's.
struct Survey<'a> {
    model: &'a Model,
    world: &'a World,
    /// The first node of the constraints, and of the events, and the end.
    starts: [usize; 3],
    needs: Vec<(usize, Item)>,
    /// By body row: whether anything in the scene can change it.
    answers: Vec<bool>,
    point_ids: BTreeMap<usize, u32>,
}

impl<'a> Survey<'a> {
    fn new(model: &'a Model, world: &'a World) -> Self {
        let constraints = model.members.len() + model.variables.len();
        let triggers = constraints + model.constraints.len();
        Self {
            model,
            world,
            starts: [constraints, triggers, triggers + model.triggers.len()],
            needs: Vec::new(),
            answers: model.members.iter().map(|it| it.is_free).collect(),
            point_ids: BTreeMap::new(),
        }
    }

    /// `None` if one may read anything.
    fn add_formulas(&mut self) -> Option<()> {
        let (model, world) = (self.model, self.world);
        let constraints = (model.constraints.iter().map(|it| it.id)).zip(self.starts[0]..);
        let others = (model.variables.iter().map(|it| it.id)).zip(model.members.len()..);
        let triggers = (model.triggers.iter().map(|it| it.id)).zip(self.starts[1]..);
        let fields = FORCE_FIELDS.each(|(id, _)| (id.0, GROUND_ROW));
        let nodes: BTreeMap<u32, usize> =
            (constraints.chain(others).chain(triggers).chain(fields)).collect();
        let staged = (model.staged.iter().map(AsRef::as_ref)).zip((0..).map(Some));
        for (formula, place) in staged.chain(model.prompt_formulas().map(|it| (it, None))) {
            let (id, facts) = (formula.place.object(), formula.facts(world));
            let node = nodes.get(&id).map_or(world.body(id).row(), |&node| node);
            if formula.is_closure() || facts.computes_ids || facts.reads_any_body {
                return None;
            }
            self.needs
                .extend(place.map(|it| (node, (List::Staged, it))));
            self.needs.push((node, (List::Traced, formula.index)));
            let before = self.needs.len();
            for (kind, id) in facts.objects {
                self.add_named(node, kind, id);
            }
            if let Some(answers) = self.answers.get_mut(node).filter(|_| node >= FIRST_BODY) {
                *answers |= self.needs.len() > before || formula.reads.any_of(Reads::LAST_FRAME);
            }
        }
        Some(())
    }

    fn add_named(&mut self, node: usize, kind: ObjectKind, id: f64) {
        let ids = &self.world.ids;
        let item = match kind {
            ObjectKind::Body => Some((List::Bodies, ids.bodies.row::<()>(id))),
            ObjectKind::Point => {
                let row = ids.points.row::<()>(id);
                self.point_ids
                    .extend((row != NULL_ROW).then_some((row, id as u32)));
                return self.add_point(node, row);
            }
            ObjectKind::Constraint => (ids.constraints.row::<()>(id).checked_sub(FIRST_CONSTRAINT))
                .map(|place| (List::Constraints, place)),
            ObjectKind::Variable => {
                (ids.variables.row::<()>(id).checked_sub(1)).map(|place| (List::Variables, place))
            }
            _ => None,
        };
        self.needs.extend(item.map(|item| (node, item)));
    }

    fn add_point(&mut self, node: usize, row: usize) {
        let body = self.world.points[row].body;
        (self.needs).extend([(node, (List::Points, row)), (node, (List::Bodies, body))]);
    }

    fn add_objects(&mut self) {
        let (model, world, rows) = (self.model, self.world, self.model.members.len());
        for (place, installed) in model.constraints.iter().enumerate() {
            let node = self.starts[0] + place;
            self.needs.push((node, (List::Constraints, place)));
            for end in installed.ends.clone() {
                self.needs.push((node, (List::Ends, end)));
                self.add_point(node, world.ends[end]);
            }
        }
        for (place, trigger) in model.triggers.iter().enumerate() {
            let targets = trigger.actions.iter().map(|it| match model.owner(it.0) {
                row if row < rows => (List::Bodies, row),
                owner => (List::Variables, owner - rows),
            });
            let items = targets.chain([(List::Triggers, place)]);
            (self.needs).extend(items.map(|item| (self.starts[1] + place, item)));
        }
        let mut add = |list, nodes: &mut dyn Iterator<Item = usize>| {
            (self.needs).extend(nodes.enumerate().map(|(place, node)| (node, (list, place))));
        };
        add(List::Variables, &mut (rows..self.starts[0]));
        add(List::Driven, &mut model.driven.iter().map(|it| it.row));
        add(List::Varying, &mut model.varying.iter().map(|it| it.row));
        add(List::Gates, &mut model.gates.iter().map(|it| it.0));
    }

    /// `None` if a field reads anything that moves.
    fn group(mut self, size: usize) -> Option<Clusters> {
        let (model, rows) = (self.model, self.model.members.len());
        let mut changes = self.answers.clone();
        for &(node, _) in self.needs.iter().filter(|it| it.0 < rows) {
            changes[node] |= node >= FIRST_BODY;
        }
        for row in model.rows() {
            changes[row] |= self.world.bodies.v(row) != Vector::ZERO;
        }
        let mut islands = Islands::default();
        islands.restart(self.starts[2]);
        for &(node, (list, place)) in &self.needs {
            let other = match list {
                List::Bodies if node == GROUND_ROW && changes[place] => return None,
                List::Bodies if self.answers[place] => place,
                List::Variables => rows + place,
                List::Constraints => self.starts[0] + place,
                _ => continue,
            };
            if node == GROUND_ROW {
                return None;
            }
            islands.join([node, other]);
        }
        self.add_parts_of_bodies(&changes);

        let mut clusters = Clusters {
            is_shared: self.answers.iter().map(|it| !it).collect(),
            size,
            ..Clusters::default()
        };
        let ids = (model.members.iter().map(|it| it.id))
            .chain(model.variables.iter().map(|it| it.id))
            .chain(model.constraints.iter().map(|it| it.id))
            .chain(model.triggers.iter().map(|it| it.id));
        let mut of_node = vec![None; self.starts[2]];
        for (node, id) in ids.enumerate().filter(|it| it.0 >= rows || changes[it.0]) {
            let cluster = *of_node[islands.root(node)?].get_or_insert_with(|| {
                clusters.all.push(Cluster {
                    id,
                    size: 0,
                    is_plain: true,
                    items: 0..0,
                });
                clusters.all.len() - 1
            });
            of_node[node] = Some(cluster);
            clusters.all[cluster].size += usize::from(node < self.starts[0]);
        }
        self.needs.sort_by_key(|it| of_node[it.0]);
        for needs in self.needs.chunk_by(|a, b| of_node[a.0] == of_node[b.0]) {
            let (items, first) = (needs.iter().map(|it| it.1), clusters.items.len());
            let Some(cluster) = of_node[needs[0].0] else {
                clusters.common.extend(items);
                continue;
            };
            clusters.items.extend(items.clone());
            let cluster = &mut clusters.all[cluster];
            cluster.items = first..clusters.items.len();
            cluster.is_plain = { items }.all(|it| it.0 <= List::Points);
        }
        let constraints = of_node[self.starts[0]..self.starts[1]].iter().flatten();
        clusters.of_constraint = constraints.copied().collect();
        of_node.truncate(rows);
        (clusters.of_body, clusters.point_ids) = (of_node, self.point_ids);
        Some(clusters)
    }

    /// What each body that `changes` needs of itself, and the laws of the custom field.
    fn add_parts_of_bodies(&mut self, changes: &[bool]) {
        let (model, needs) = (self.model, &mut self.needs);
        needs.extend([NULL_ROW, GROUND_ROW].each(|row| (GROUND_ROW, (List::Bodies, row))));
        let changing = model.rows().filter(|&row| changes[row]);
        needs.extend(changing.map(|row| (row, (List::Bodies, row))));
        let points = self.world.points.iter().enumerate().skip(changes.len());
        let points = points.filter(|it| changes[it.1.body]);
        needs.extend(points.map(|(row, point)| (point.body, (List::Points, row))));
        for formula in model.formulas.len()..model.analysis.formulas.len() {
            let mut terms = model.field_terms.iter().enumerate();
            match terms
                .find_map(|(place, it)| (it.formula == formula).then_some((place, it.target)))
            {
                Some((place, FieldTarget::Body(row, _))) if changes[row] => {
                    needs.extend([
                        (row, (List::FieldTerms, place)),
                        (row, (List::Traced, formula)),
                    ]);
                }
                Some(_) => {}
                None => needs.push((GROUND_ROW, (List::Traced, formula))),
            }
        }
    }
}
