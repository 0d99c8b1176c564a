//! Builds a body: its shape, its first position and velocity, and its properties.

use super::{Built, Site};
use crate::dynamics::Member;
use crate::dynamics::driven::{Coordinate, Driven};
use crate::dynamics::properties::{Rule, Varying};
use crate::quantity::Quantity;
use crate::quantity::parameter::{Limit, Parameter};
use crate::scene::body::{Body, Outline};
use crate::shape::Shape;
use crate::vector::{Vec2, Vector};
use crate::world::storage::{FIRST_BODY, Property};

/// The default mass for each unit of area, in kg/m².
const DENSITY: f64 = 1.0;
const POSITIONS: [&str; 3] = ["x", "y", "angle"];
const VELOCITIES: [&str; 3] = ["x velocity", "y velocity", "spin"];

impl Site<'_> {
    pub(super) fn add_body(&mut self, body: &Body) {
        let row = FIRST_BODY + self.built.body_ids.partition_point(|&id| id < self.id);
        self.built.world.ids.bodies.insert(self.id, row);
        self.set(row, Property::Id, self.id.into());
        let mut shape = self.shape(row, &body.outline);
        if !(shape.area * shape.gyration_squared).is_finite() {
            self.problem("is too large: its moment of inertia is not finite");
            shape = Shape::circle(1.0);
        }
        self.built.world.points[row].offset = shape.centre;
        self.built.world.shapes[row] = shape;
        if body.anchored {
            self.anchor(row, body);
        } else {
            self.launch(row, body);
        }
        self.add_properties(row, body);
        self.built.model.members[row] = Member {
            label: self.label.clone(),
            is_free: !body.anchored,
            collides: body.collides && !matches!(body.outline, Outline::Particle),
        };
    }

    fn set(&mut self, row: usize, property: Property, value: f64) {
        self.built.world.bodies.set_property(row, property, value);
    }

    fn shape(&mut self, row: usize, outline: &Outline) -> Shape {
        let mut size = |name, property, quantity| {
            let value = self.once(name, quantity, Limit::Positive);
            self.set(row, property, value);
            value
        };
        match outline {
            Outline::Particle => Shape::default(),
            Outline::Circle(radius) => Shape::circle(size("radius", Property::Radius, radius)),
            Outline::Rectangle([width, height]) => Shape::rectangle(
                size("width", Property::Width, width),
                size("height", Property::Height, height),
            ),
            Outline::Polygon(vertices) => {
                let problems = self.built.problems.len();
                let corner =
                    |(vertex, number)| self.place_once(&format!("vertex {number} "), vertex);
                let corners = vertices.iter().zip(1_usize..).map(corner).collect();
                Shape::polygon(corners).unwrap_or_else(|fault| {
                    if self.built.problems.len() == problems {
                        self.problem(&fault);
                    }
                    Shape::rectangle(1.0, 1.0)
                })
            }
        }
    }

    /// Gives a free body its first position and velocity.
    fn launch(&mut self, row: usize, body: &Body) {
        let position = [0, 1, 2].map(|i| self.once(POSITIONS[i], &body.position[i], Limit::Finite));
        // A velocity's formula may read the body's own position.
        self.place(row, position, [0.0; 3]);
        let mut velocity =
            [0, 1, 2].map(|i| self.once(VELOCITIES[i], &body.velocity[i], Limit::Finite));
        let turns = !matches!(body.outline, Outline::Particle) || body.moment.is_some();
        if !turns && velocity[2] != 0.0 {
            self.warn("is a particle with no moment, so its spin is ignored");
            velocity[2] = 0.0;
        }
        self.place(row, position, velocity);
    }

    /// Gives an anchored body its motion.
    fn anchor(&mut self, row: usize, body: &Body) {
        let position =
            [0, 1, 2].map(|i| self.parameter(POSITIONS[i], &body.position[i], Limit::Finite));
        let velocity =
            [0, 1, 2].map(|i| self.parameter(VELOCITIES[i], &body.velocity[i], Limit::Finite));
        let first_position = position.each_ref().map(|p| self.value_now(p));
        self.place(row, first_position, [0.0; 3]);
        let first_velocity = velocity.each_ref().map(|v| self.value_now(v));
        self.place(row, first_position, first_velocity);
        if !position.iter().chain(&velocity).any(Parameter::varies) {
            return;
        }
        let follows_a_path = position.iter().any(Parameter::varies);
        let coordinates = [0, 1, 2].map(|i| {
            let has_velocity = velocity[i].varies() || first_velocity[i] != 0.0;
            if has_velocity && position[i].varies() {
                let (position, velocity) = (POSITIONS[i], VELOCITIES[i]);
                self.problem(&format!(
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
        self.built.model.driven.push(Driven { row, coordinates });
    }

    /// Puts the body's own frame at `position`.
    fn place(&mut self, row: usize, position: [f64; 3], velocity: [f64; 3]) {
        let (world, frame) = (&mut self.built.world, Vector::from(position));
        let arm = Vec2::from_angle(frame.r).rotate(world.shapes[row].centre);
        let centre = frame + Vector::from_parts(arm, 0.0);
        world.bodies.set_motion(row, centre, velocity.into());
    }

    fn add_properties(&mut self, row: usize, body: &Body) {
        let shape = &self.world().shapes[row];
        let (area, gyration_squared) = (shape.area, shape.gyration_squared);
        let problems = self.built.problems.len();
        let default_mass = Quantity::from(DENSITY * area);
        let mass = body.mass.as_ref().unwrap_or(&default_mass);
        let mass_varies = self.add_property(row, Property::Mass, "mass", mass, Limit::Positive);

        let moment_limit = match body.outline {
            Outline::Particle => Limit::NotNegative,
            _ => Limit::Positive,
        };
        let default_moment = gyration_squared * self.world().bodies.property(row, Property::Mass);
        if body.moment.is_none() && (mass_varies || self.built.problems.len() > problems) {
            self.set(row, Property::Moment, default_moment);
            self.built.model.varying.push(Varying {
                row,
                property: Property::Moment,
                rule: Rule::TimesMass(gyration_squared),
            });
        } else {
            let moment = body.moment.clone().unwrap_or(default_moment.into());
            self.add_property(row, Property::Moment, "moment", &moment, moment_limit);
        }

        let [at_rest, sliding] = &body.friction;
        for (property, name, quantity, limit) in [
            (Property::Charge, "charge", &body.charge, Limit::Finite),
            (
                Property::StaticFriction,
                "static friction",
                at_rest,
                Limit::NotNegative,
            ),
            (
                Property::KineticFriction,
                "kinetic friction",
                sliding,
                Limit::NotNegative,
            ),
            (
                Property::Elasticity,
                "elasticity",
                &body.elasticity,
                Limit::Fraction,
            ),
        ] {
            self.add_property(row, property, name, quantity, limit);
        }
    }

    /// Returns whether the property is a formula.
    fn add_property(
        &mut self,
        row: usize,
        property: Property,
        name: &str,
        quantity: &Quantity,
        limit: Limit,
    ) -> bool {
        let parameter = self.parameter(name, quantity, limit);
        // A formula may read objects that are not built yet, so it is checked once all are.
        let value = parameter.value(self.world()).unwrap_or(0.0);
        self.set(row, property, value);
        let is_formula = parameter.formula().is_some();
        if is_formula {
            self.built.model.varying.push(Varying {
                row,
                property,
                rule: Rule::Formula(parameter),
            });
        }
        is_formula
    }
}

impl Built {
    /// Orders the properties that are formulas, and checks their first values.
    pub(super) fn check_varying_properties(&mut self) {
        Varying::sort_by_dependency(&mut self.model.varying, &self.world);
        for varying in &self.model.varying {
            if let Err(fault) = varying.update(&mut self.world) {
                self.problems.push(fault.into_problem());
            }
        }
    }
}
