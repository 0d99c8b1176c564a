//! Builds a body: its shape, its first position and velocity, and its properties.

use super::Model;
use super::driven::{Coordinate, Driven};
use super::properties::{Rule, Varying};
use crate::base::{Digest, Each, Vec2, Vector};
use crate::elements::{Body, Form, Member, Name, Site};
use crate::geometry::Shape;
use crate::quantity::{Limit, Parameter, Quantity, Reads, Usage};
use crate::world::Property;

/// The default mass for each unit of area, in kg/m².
const DENSITY: f64 = 1.0;
const POSITIONS: [&str; 3] = ["x", "y", "angle"];
const VELOCITIES: [&str; 3] = ["x_velocity", "y_velocity", "spin"];

/// Builds the body in one row.
pub(super) struct BodyBuilder<'a, 'd> {
    pub site: &'a mut Site<'d>,
    pub model: &'a mut Model,
    pub row: usize,
}

impl BodyBuilder<'_, '_> {
    pub fn build(mut self, body: &Body) {
        let (row, id) = (self.row, self.site.id);
        self.site.draft.world.ids.bodies.insert(id, row);
        self.set(Property::Id, id.into());
        let mut shape = self.shape(&body.form);
        if !(shape.area * shape.gyration_squared).is_finite() {
            (self.site).problem("is too large: its moment of inertia is not finite");
            shape = Shape::circle(1.0);
        }
        self.site.draft.world.points[row].offset = shape.centre;
        self.site.draft.world.shapes[self.row] = shape;
        match body.anchored {
            true => self.anchor(body),
            false => self.launch(body),
        }
        self.add_properties(body);
        if let Some(condition) = &body.active_when {
            let name = ("active_when", "`active_when`");
            let condition = self.site.parameter(name, condition, Limit::Condition);
            let condition = self.site.used_as(Usage::Gate, condition);
            self.model.gates.push((row, condition));
        }
        let collides = body.collides && !matches!(body.form, Form::Particle);
        let flags = |digest: Digest| digest.whole(body.anchored).whole(collides);
        self.site.note("flags", flags);
        for &group in &body.groups {
            self.site.note("groups", |digest| digest.whole(group));
        }
        self.site.draft.members[row] = Member {
            id,
            label: self.site.label.clone(),
            name: body.name.clone(),
            is_free: !body.anchored,
            collides,
            groups: body.groups.clone(),
        };
    }

    fn set(&mut self, property: Property, value: f64) {
        let bodies = &mut self.site.draft.world.bodies;
        bodies.set_property(self.row, property, value);
    }

    fn shape(&mut self, form: &Form) -> Shape {
        let mut size = |key: &'static str, property, quantity| {
            let value = self.site.once(key, quantity, Limit::Positive);
            self.set(property, value);
            value
        };
        match form {
            Form::Particle => Shape::default(),
            Form::Circle(radius) => Shape::circle(size("radius", Property::Radius, radius)),
            Form::Rectangle([width, height]) => Shape::rectangle(
                size("width", Property::Width, width),
                size("height", Property::Height, height),
            ),
            Form::Outline(outline) => {
                self.site.note("outline", |digest| outline.added_to(digest));
                let shape = outline.shape().unwrap_or_else(|fault| {
                    self.site.problem(&format!("has an outline that {fault}"));
                    Shape::rectangle(1.0, 1.0)
                });
                self.set(Property::Radius, shape.radius);
                shape
            }
            Form::Polygon(vertices) => {
                let problems = self.site.draft.problems.len();
                let corners = self.site.points_once("vertices", "vertex", vertices);
                Shape::polygon(corners).unwrap_or_else(|fault| {
                    if self.site.draft.problems.len() == problems {
                        self.site.problem(&fault);
                    }
                    Shape::rectangle(1.0, 1.0)
                })
            }
        }
    }

    /// Gives a free body its first position and velocity.
    fn launch(&mut self, body: &Body) {
        let position = self.first_values(POSITIONS, &body.position);
        // A velocity's formula may read the body's own position.
        self.place(position, [0.0; 3]);
        let mut velocity = self.first_values(VELOCITIES, &body.velocity);
        let turns = !matches!(body.form, Form::Particle) || body.moment.is_some();
        if !turns && velocity[2] != 0.0 {
            (self.site).warn("is a particle with no moment, so its spin is ignored");
            velocity[2] = 0.0;
        }
        self.place(position, velocity);
    }

    fn first_values(&mut self, keys: [&'static str; 3], given: &[Quantity; 3]) -> [f64; 3] {
        let count = self.site.draft.formulas.len();
        let values = [0, 1, 2].each(|i| self.site.once(keys[i], &given[i], Limit::Finite));
        let draft = &mut *self.site.draft;
        let formulas = draft.formulas[count..].iter().filter(|it| !it.is_closure());
        for formula in formulas.filter(|it| it.reads.any_of(Reads::TIME)) {
            let message = format!(
                "{} reads the time, but only says how the body starts. To drive the body with it, \
                 make the body `anchored()`",
                formula.subject()
            );
            draft.warnings.add(0.0, message);
        }
        values
    }

    /// Gives an anchored body its motion.
    fn anchor(&mut self, body: &Body) {
        let mut parameter = |key, quantity, usage| {
            let parameter = self.site.parameter(key, quantity, Limit::Finite);
            self.site.used_as(usage, parameter)
        };
        let position =
            [0, 1, 2].each(|i| parameter(POSITIONS[i], &body.position[i], Usage::Position));
        let velocity =
            [0, 1, 2].each(|i| parameter(VELOCITIES[i], &body.velocity[i], Usage::Velocity));
        let first_position = position.each_ref().each(|p| self.site.value_now(p));
        self.place(first_position, [0.0; 3]);
        let first_velocity = velocity.each_ref().each(|v| self.site.value_now(v));
        self.place(first_position, first_velocity);
        if !position.iter().chain(&velocity).any(Parameter::varies) {
            return;
        }
        let follows_a_path = position.iter().any(Parameter::varies);
        let coordinates = [0, 1, 2].each(|i| {
            let has_velocity = velocity[i].varies() || first_velocity[i] != 0.0;
            if has_velocity && position[i].varies() {
                let (position, velocity) = (POSITIONS[i], Name::from(VELOCITIES[i]));
                self.site.problem(&format!(
                    "is anchored and has both a formula for its {position} and a {velocity}: \
                     the formula sets the {velocity} too, so give only one"
                ));
            }
            if has_velocity || !follows_a_path {
                Coordinate::Velocity(velocity[i].clone())
            } else {
                Coordinate::Position(position[i].clone())
            }
        });
        let row = self.row;
        self.model.driven.push(Driven { row, coordinates });
    }

    /// Puts the body's own frame at `position`.
    fn place(&mut self, position: [f64; 3], velocity: [f64; 3]) {
        let (world, frame) = (&mut self.site.draft.world, Vector::from(position));
        let arm = Vec2::from_angle(frame.r).rotate(world.shapes[self.row].centre);
        let centre = frame + Vector::from_parts(arm, 0.0);
        world.bodies.set_motion(self.row, centre, velocity.into());
    }

    fn add_properties(&mut self, body: &Body) {
        let shape = &self.site.world().shapes[self.row];
        let (area, gyration_squared) = (shape.area, shape.gyration_squared);
        let problems = self.site.draft.problems.len();
        let mass = &Quantity::or(&body.mass, DENSITY * area);
        let mass_varies = self.add(Property::Mass, "mass", mass, Limit::Positive);

        let moment_limit = match body.form {
            Form::Particle => Limit::NotNegative,
            _ => Limit::Positive,
        };
        let default_moment =
            gyration_squared * self.site.world().bodies.property(self.row, Property::Mass);
        if body.moment.is_none() && (mass_varies || self.site.draft.problems.len() > problems) {
            self.set(Property::Moment, default_moment);
            self.model.varying.push(Varying {
                row: self.row,
                property: Property::Moment,
                rule: Rule::TimesMass(gyration_squared),
            });
        } else {
            let moment = Quantity::or(&body.moment, default_moment);
            self.add(Property::Moment, "moment", &moment, moment_limit);
        }

        let ([at_rest, sliding], not_negative) = (&body.friction, Limit::NotNegative);
        self.add(Property::Charge, "charge", &body.charge, Limit::Finite);
        self.add(
            Property::StaticFriction,
            "static_friction",
            at_rest,
            not_negative,
        );
        self.add(
            Property::KineticFriction,
            "kinetic_friction",
            sliding,
            not_negative,
        );
        self.add(
            Property::Elasticity,
            "elasticity",
            &body.elasticity,
            Limit::Fraction,
        );
    }

    /// Returns whether the property is a formula.
    fn add(&mut self, which: Property, key: &'static str, given: &Quantity, limit: Limit) -> bool {
        let parameter = self.site.parameter(key, given, limit);
        // A formula may read objects that are not built yet, so it is checked once all are.
        let value = parameter.value(self.site.world()).unwrap_or(0.0);
        self.set(which, value);
        let is_formula = parameter.formula().is_some();
        if is_formula {
            self.model.varying.push(Varying {
                row: self.row,
                property: which,
                rule: Rule::Formula(parameter),
            });
        }
        is_formula
    }
}
