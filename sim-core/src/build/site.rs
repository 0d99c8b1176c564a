//! What one object can ask for while it is being built.

use std::sync::Arc;

use super::{Built, references};
use crate::id::{IdOf, ObjectKind};
use crate::quantity::expression::Place;
use crate::quantity::parameter::{Limit, Parameter, Placed};
use crate::quantity::{AnyNumber, Quantity};
use crate::scene::point::{Anchor, Point};
use crate::vector::Vec2;
use crate::world::{Attachment, Axes, ConstraintRef, NULL_ROW, PointRef, World};

/// One object's view of the scene that is being built.
pub(crate) struct Site<'b> {
    pub(super) built: &'b mut Built,
    pub(super) id: u32,
    pub(super) label: String,
    /// False if an end is missing, so that what follows from that is not reported too.
    pub(super) has_sound_ends: bool,
    /// The path of the slot that is being built: see `Installed::track`.
    pub track: Vec<Vec2>,
    pub(super) joins_bodies: bool,
    parameters: u32,
}

impl<'b> Site<'b> {
    pub(super) fn new(built: &'b mut Built, id: u32, label: String) -> Self {
        Self {
            built,
            id,
            label,
            has_sound_ends: true,
            track: Vec::new(),
            joins_bodies: false,
            parameters: 0,
        }
    }

    /// The objects built so far.
    pub fn world(&self) -> &World {
        &self.built.world
    }

    /// The constraint that is being built.
    pub fn constraint(&self) -> ConstraintRef<'_> {
        ConstraintRef::new(self.world(), self.world().links.len() - 1)
    }

    /// Sets the axes of the constraint that is being built.
    pub fn set_axes(&mut self, axes: Axes) {
        if let Some(link) = self.built.world.links.last_mut() {
            link.axes = axes;
        }
    }

    /// Reports that the object `predicate`.
    pub fn problem(&mut self, predicate: &str) {
        if self.has_sound_ends {
            let problem = format!("{} {predicate}", self.label);
            self.built.problems.push(problem);
        }
    }

    pub fn warn(&mut self, predicate: &str) {
        let message = format!("{} {predicate}", self.label);
        self.built.warnings.add(0.0, message);
    }

    /// A number that is evaluated at every stage of the integrator.
    pub fn parameter(&mut self, name: &str, quantity: &Quantity, limit: Limit) -> Parameter {
        let parameter = self.on_frames(name, quantity, limit);
        if let Parameter::Formula(formula) = &parameter {
            self.built.model.formulas.push(formula.clone());
        }
        parameter
    }

    /// One of a custom field's formulas, which its kernel evaluates.
    pub fn law(&mut self, name: &str, law: Arc<dyn AnyNumber>) -> Place {
        let place = Place::new(self.id, self.parameters);
        self.parameter(name, &Quantity::Computed(law), Limit::Finite);
        place
    }

    /// A number that is evaluated on completed frames.
    pub(super) fn on_frames(&mut self, name: &str, quantity: &Quantity, limit: Limit) -> Parameter {
        let place = Place::new(self.id, self.parameters);
        self.parameters += 1;
        self.built.origin.note(self.id, name, quantity);
        let role = || format!("the {name} of {}", self.label);
        match quantity {
            &Quantity::Constant(value) if limit.allows(value) => Parameter::Constant(value),
            &Quantity::Constant(value) => {
                self.built.problems.push(limit.complaint(&role(), value));
                Parameter::Constant(STAND_IN)
            }
            Quantity::Computed(number) => {
                let formula = Placed::new(number.clone(), place, role(), limit, self.world());
                let formula = Arc::new(formula);
                self.built.formulas.push(formula.clone());
                Parameter::Formula(formula)
            }
        }
    }

    /// A number that is evaluated now, and never again.
    pub fn once(&mut self, name: &str, quantity: &Quantity, limit: Limit) -> f64 {
        let parameter = self.on_frames(name, quantity, limit);
        let built = &mut *self.built;
        if let Some(formula) = parameter.formula() {
            let (world, kinds) = (&built.world, &built.kinds);
            let is_later =
                |kind, id| IdOf::<()>::whole(id).is_some_and(|id| kinds.get(&id) == Some(&kind));
            let facts = formula.facts(world);
            references::warn_of_missing(formula, &facts, world, is_later, &mut built.warnings);
        }
        self.value_now(&parameter)
    }

    /// The parameter's value among the objects built so far, or a problem.
    pub fn value_now(&mut self, parameter: &Parameter) -> f64 {
        parameter.value(self.world()).unwrap_or_else(|fault| {
            self.built.problems.push(fault.into_problem());
            STAND_IN
        })
    }

    /// A pair of coordinates that is evaluated now.
    pub fn place_once(&mut self, name: &str, [x, y]: &[Quantity; 2]) -> Vec2 {
        let x = self.once(&format!("{name}x"), x, Limit::Finite);
        Vec2::new(x, self.once(&format!("{name}y"), y, Limit::Finite))
    }

    /// The row of the point at an end, given that of the `first` end.
    pub(super) fn end_point(&mut self, anchor: &Anchor, first: Option<usize>) -> usize {
        match anchor {
            Anchor::AtFirstEnd(body) => {
                let place = PointRef::new(self.world(), first.unwrap_or(NULL_ROW)).p();
                self.own_point(&Point::global(*body, place.x, place.y))
            }
            Anchor::Centre(body) => self.body_row(*body),
            Anchor::Own(point) => self.own_point(point),
            Anchor::Added(point) => {
                let row = self.world().ids.points.row(*point);
                if row == NULL_ROW {
                    self.dangling(ObjectKind::Point, point.0);
                }
                row
            }
        }
    }

    /// Adds a point to the world, and returns its row.
    pub(super) fn own_point(&mut self, point: &Point) -> usize {
        let body = self.body_row(point.body);
        let place = self.place_once("", &point.place);
        let world = &mut self.built.world;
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

    pub(super) fn dangling(&mut self, kind: ObjectKind, id: u32) {
        let owner = self.built.kinds.get(&id);
        let owner = owner.map_or(String::new(), |k| format!(": that ID belongs to {k}[{id}]"));
        let label = &self.label;
        let problem = format!("{label} refers to {kind}[{id}], which is not in this scene{owner}");
        if self.built.problems.last() != Some(&problem) {
            self.built.problems.push(problem);
        }
    }
}

/// Takes the place of a faulty number, so that one mistake is reported once. Every limit allows it.
const STAND_IN: f64 = 1.0;
