//! What one object can ask for while it is being built.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use super::point::{Anchor, Point};
use super::references;
use crate::base::{BodyId, Digest, Each, IdOf, ObjectKind, Vec2, Warnings};
use crate::quantity::{AnyNumber, Description, Limit, Parameter, Place, Placed, Quantity, Usage};
use crate::world::{Attachment, NULL_ROW, PointRef, World};

/// Takes the place of a faulty number, so that one mistake is reported once. Every limit allows it.
const STAND_IN: f64 = 1.0;

/// What a parameter, or a kind of constraint, is called.
///
/// Snapshots know it by its key, so a key never changes. Messages show the key with spaces for its
/// underscores, unless other words are given: to reword one, write `("key", "new words")`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name<'a> {
    pub key: &'static str,
    words: Option<&'a str>,
}

impl From<&'static str> for Name<'_> {
    fn from(key: &'static str) -> Self {
        Self { key, words: None }
    }
}

impl<'a> From<(&'static str, &'a str)> for Name<'a> {
    fn from((key, words): (&'static str, &'a str)) -> Self {
        let words = Some(words);
        Self { key, words }
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.words.unwrap_or(&self.key.replace('_', " ")))
    }
}

/// What the physics knows of a body beyond its numbers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Member {
    pub id: u32,
    pub label: String,
    pub name: Option<String>,
    /// Whether forces move it.
    pub is_free: bool,
    pub collides: bool,
    /// It passes through the bodies that share one of these.
    pub groups: BTreeSet<u32>,
}

/// The objects built so far, and all that is wrong with them.
pub(crate) struct Draft {
    pub world: World,
    /// By body row.
    pub members: Vec<Member>,
    /// The kind of every object in the scene, built yet or not.
    pub kinds: BTreeMap<u32, ObjectKind>,
    /// Every formula, and those of them that are evaluated at every stage of a step.
    pub formulas: Vec<Arc<Placed>>,
    pub staged: Vec<Arc<Placed>>,
    /// The places among `formulas` of those that are no forces, rising.
    pub usages: Vec<(usize, Usage)>,
    pub problems: Vec<String>,
    pub warnings: Warnings,
    /// Each parameter with its object's ID and its key, if they are wanted.
    pub parameters: Option<Vec<(u32, &'static str, Quantity)>>,
}

/// One object's view of the draft.
pub(crate) struct Site<'d> {
    pub draft: &'d mut Draft,
    pub id: u32,
    pub label: String,
    /// False if an end is missing, so that what follows from that is not reported too.
    pub has_sound_ends: bool,
    /// Whether the constraint's two bodies pass through each other while it acts.
    pub joins_bodies: bool,
    /// Parameters so far. The count picks a formula's stream of `rand()`, so new ones go last.
    count: u32,
    notes: BTreeMap<&'static str, Digest>,
}

impl<'d> Site<'d> {
    pub fn new(draft: &'d mut Draft, id: u32, label: String) -> Self {
        Self {
            draft,
            id,
            label,
            has_sound_ends: true,
            joins_bodies: false,
            count: 0,
            notes: BTreeMap::new(),
        }
    }

    /// The objects built so far.
    pub fn world(&self) -> &World {
        &self.draft.world
    }

    /// Reports that the object `predicate`.
    pub fn problem(&mut self, predicate: &str) {
        let problem = format!("{} {predicate}", self.label);
        (self.draft.problems).extend(self.has_sound_ends.then_some(problem));
    }

    pub fn warn(&mut self, predicate: &str) {
        let message = format!("{} {predicate}", self.label);
        self.draft.warnings.add(0.0, message);
    }

    /// Adds to what tells this object from another.
    pub fn note(&mut self, key: &'static str, more: impl FnOnce(Digest) -> Digest) {
        let digest = self.notes.entry(key).or_insert(Digest::new());
        *digest = more(*digest);
    }

    /// A digest of the notes, in which the order of different keys plays no part.
    pub fn fingerprint(&self) -> Digest {
        let add = |all: Digest, (key, note): (&&str, &Digest)| all.text(key).whole(note.0);
        self.notes.iter().fold(Digest::new(), add)
    }

    /// A number that is evaluated at every stage of a step.
    pub fn parameter<'n>(
        &mut self,
        name: impl Into<Name<'n>>,
        quantity: &Quantity,
        limit: Limit,
    ) -> Parameter {
        let parameter = self.on_frames(name.into(), quantity, limit);
        if let Parameter::Formula(formula) = &parameter {
            self.draft.staged.push(formula.clone());
        }
        parameter
    }

    /// Says that a parameter is no force.
    pub fn used_as(&mut self, usage: Usage, parameter: Parameter) -> Parameter {
        (self.draft.usages).extend(parameter.formula().map(|it| (it.index, usage)));
        parameter
    }

    /// One of a custom field's formulas, which its kernel evaluates.
    pub fn law(&mut self, key: &'static str, law: Arc<dyn AnyNumber>) -> Place {
        let place = Place::new(self.id, self.count);
        self.parameter(key, &Quantity::Computed(law), Limit::Finite);
        place
    }

    /// A number that is no force, drive or property.
    pub fn on_frames(&mut self, name: Name<'_>, quantity: &Quantity, limit: Limit) -> Parameter {
        let place = Place::new(self.id, self.count);
        self.count += 1;
        if let Some(parameters) = &mut self.draft.parameters {
            parameters.push((self.id, name.key, quantity.clone()));
        }
        // A default follows from the rest, in bits that may depend on the machine or the release.
        if !matches!(quantity, Quantity::Default(_)) {
            self.note(name.key, |digest| quantity.added_to(digest));
        }
        let role = || format!("the {name} of {}", self.label);
        match *quantity {
            Quantity::Constant(value) | Quantity::Default(value) => {
                let problem = (!limit.allows(value)).then(|| limit.complaint(&role(), value));
                let value = if problem.is_none() { value } else { STAND_IN };
                self.draft.problems.extend(problem);
                Parameter::Constant(value)
            }
            Quantity::Computed(ref number) => {
                let mut description = Description::new(self.world(), place);
                number.tell(&mut description);
                let formula = Arc::new(Placed {
                    number: number.clone(),
                    place,
                    index: self.draft.formulas.len(),
                    role: role(),
                    limit,
                    source: description.facts.source,
                    reads: description.facts.reads,
                });
                self.draft.formulas.push(formula.clone());
                Parameter::Formula(formula)
            }
        }
    }

    /// A number that is evaluated now, and never again.
    pub fn once<'n>(&mut self, name: impl Into<Name<'n>>, given: &Quantity, limit: Limit) -> f64 {
        let parameter = self.on_frames(name.into(), given, limit);
        if let Some(formula) = parameter.formula() {
            let (world, kinds) = (&self.draft.world, &self.draft.kinds);
            let is_later =
                |kind, id| IdOf::<()>::whole(id).is_some_and(|id| kinds.get(&id) == Some(&kind));
            references::warn_of_missing(formula, world, is_later, &mut self.draft.warnings);
        }
        self.value_now(&parameter)
    }

    /// The parameter's value among the objects built so far, or a problem.
    pub fn value_now(&mut self, parameter: &Parameter) -> f64 {
        parameter.value(self.world()).unwrap_or_else(|fault| {
            self.draft.problems.push(fault.into_problem());
            STAND_IN
        })
    }

    /// The points of a list, evaluated now. Messages call each by `word` and its number.
    pub fn points_once(
        &mut self,
        key: &'static str,
        word: &str,
        points: &[[Quantity; 2]],
    ) -> Vec<Vec2> {
        let mut coordinate = |number, axis, quantity| {
            let words = format!("{word} {number} {axis}");
            self.once((key, &*words), quantity, Limit::Finite)
        };
        let numbered = points.iter().zip(1_usize..);
        (numbered.map(|([x, y], n)| Vec2::new(coordinate(n, "x", x), coordinate(n, "y", y))))
            .collect()
    }

    /// The row of a body that is already built, or the null row and a problem.
    pub fn body_row(&mut self, body: BodyId) -> usize {
        let row = self.world().ids.bodies.row(body);
        self.refer_to(ObjectKind::Body, body.0, row)
    }

    /// The row of the point at an end, given that of the `first` end.
    pub fn end_point(&mut self, anchor: &Anchor, first: Option<usize>) -> usize {
        match anchor {
            Anchor::AtFirstEnd(body) => {
                let place = PointRef::new(self.world(), first.unwrap_or(NULL_ROW)).p();
                let place = [place.x, place.y].each(Quantity::Default);
                self.own_point(&Point {
                    place,
                    ..Point::global(*body, 0.0, 0.0)
                })
            }
            Anchor::Centre(body) => self.body_row(*body),
            Anchor::Own(point) => self.own_point(point),
            Anchor::Added(point) => {
                let row = self.world().ids.points.row(*point);
                self.refer_to(ObjectKind::Point, point.0, row)
            }
        }
    }

    /// Adds a point to the world, and returns its row.
    pub fn own_point(&mut self, point: &Point) -> usize {
        let (body, [x, y]) = (self.body_row(point.body), &point.place);
        self.note("refers_to", |digest| digest.whole(point.is_global));
        let x = self.once("x", x, Limit::Finite);
        let place = Vec2::new(x, self.once("y", y, Limit::Finite));
        let world = &mut self.draft.world;
        let centre = world.shapes[body].centre;
        let (arm, offset) = if point.is_global {
            let p = world.bodies.p(body);
            let arm = Vec2::from_angle(-p.r).rotate(place - p.linear());
            (arm, arm + centre)
        } else {
            (place - centre, place)
        };
        world.points.push(Attachment { body, arm, offset });
        world.points.len() - 1
    }

    /// Passes on the `row` of an object, with a problem if it is the null row.
    pub fn refer_to(&mut self, kind: ObjectKind, id: u32, row: usize) -> usize {
        self.note("refers_to", |digest| digest.whole(id));
        if row == NULL_ROW {
            let (label, owner) = (&self.label, self.draft.kinds.get(&id));
            let owner = owner.map_or(String::new(), |k| format!(": that ID belongs to {k}[{id}]"));
            let problem =
                format!("{label} refers to {kind}[{id}], which is not in this scene{owner}");
            if self.draft.problems.last() != Some(&problem) {
                self.draft.problems.push(problem);
            }
        }
        row
    }
}
