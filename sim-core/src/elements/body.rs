//! The description of a rigid body.

use std::collections::BTreeSet;

use crate::base::Each;
use crate::geometry::Outline;
use crate::quantity::{Number, Quantity};

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Circle(Quantity),
    Rectangle([Quantity; 2]),
    Polygon(Vec<[Quantity; 2]>),
    Outline(Outline),
    Particle,
}

/// A rigid body: a circle, rectangle, polygon, outline or particle.
///
/// It starts at the origin, at rest. By default it weighs 1 kg/m², has the uniform shape's moment,
/// friction 0.3, elasticity 0.5 and no charge.
///
/// Formulas for the shape, and for a free body's position and velocity, are evaluated once, at
/// the start. Those for mass, moment, charge, friction and elasticity are evaluated all the time.
#[derive(Clone, Debug)]
#[must_use = "a body does nothing until it is added to a scene"]
pub struct Body {
    pub(crate) form: Form,
    /// x, y and angle of its own frame.
    pub(crate) position: [Quantity; 3],
    pub(crate) velocity: [Quantity; 3],
    pub(crate) mass: Option<Quantity>,
    pub(crate) moment: Option<Quantity>,
    pub(crate) charge: Quantity,
    /// Static, then kinetic.
    pub(crate) friction: [Quantity; 2],
    pub(crate) elasticity: Quantity,
    pub(crate) active_when: Option<Quantity>,
    pub(crate) anchored: bool,
    pub(crate) collides: bool,
    pub(crate) groups: BTreeSet<u32>,
    pub(crate) name: Option<String>,
}

impl Body {
    fn with_form(form: Form) -> Self {
        Self {
            form,
            position: [0.0; 3].each(Quantity::from),
            velocity: [0.0; 3].each(Quantity::from),
            mass: None,
            moment: None,
            charge: 0.0.into(),
            friction: [0.3; 2].each(Quantity::from),
            elasticity: 0.5.into(),
            active_when: None,
            anchored: false,
            collides: true,
            groups: BTreeSet::new(),
            name: None,
        }
    }

    /// A disc, centred on its own frame.
    pub fn circle(radius: impl Number) -> Self {
        Self::with_form(Form::Circle(Quantity::new(radius)))
    }

    /// A rectangle, centred on its own frame.
    pub fn rectangle(width: impl Number, height: impl Number) -> Self {
        let size = [Quantity::new(width), Quantity::new(height)];
        Self::with_form(Form::Rectangle(size))
    }

    /// A polygon with these vertices in its own frame. It may be concave and wind either way, but
    /// must not cross itself.
    pub fn polygon<X: Number, Y: Number>(vertices: impl IntoIterator<Item = (X, Y)>) -> Self {
        let corner = |(x, y)| [Quantity::new(x), Quantity::new(y)];
        Self::with_form(Form::Polygon(vertices.into_iter().map(corner).collect()))
    }

    /// A body with an outline of lines, arcs and curves, and any holes, in the outline's own frame.
    pub fn outline(outline: Outline) -> Self {
        Self::with_form(Form::Outline(outline))
    }

    /// A point mass. It collides with nothing, and turns only if given a moment.
    pub fn particle(mass: impl Number) -> Self {
        Self::with_form(Form::Particle).mass(mass)
    }

    /// Places the origin of the body's own frame. On an anchored body, formulas drive it.
    pub fn at(mut self, x: impl Number, y: impl Number) -> Self {
        (self.position[0], self.position[1]) = (Quantity::new(x), Quantity::new(y));
        self
    }

    /// Sets the mass centre's velocity. An anchored body keeps to it.
    pub fn velocity(mut self, vx: impl Number, vy: impl Number) -> Self {
        (self.velocity[0], self.velocity[1]) = (Quantity::new(vx), Quantity::new(vy));
        self
    }

    number_setters! {
        /// Turns the body counter-clockwise. On an anchored body, a formula drives it.
        angle(radians) => position[2];
        /// Sets the counter-clockwise spin, in rad/s. An anchored body keeps to it.
        spin(rate) => velocity[2];
        /// Sets the mass, in kg. A changing mass obeys `F = m·a`: add a rocket's thrust as a force.
        mass(kilograms) => mass;
        /// Sets the moment of inertia about the mass centre, in kg·m².
        moment(moment) => moment;
        /// Sets the charge, in coulombs.
        charge(coulombs) => charge;
        /// Sets the coefficient of restitution, from 0 to 1. A pair of bodies takes the lower one.
        elasticity(elasticity) => elasticity;
        /// Makes the body wait while `condition` is 0. It then keeps its position and velocity,
        /// feels and exerts nothing, and is neither counted nor drawn.
        active_when(condition) => active_when;
    }

    /// Sets the coefficients of friction. A pair of bodies takes the lower of each.
    pub fn friction(mut self, at_rest: impl Number, sliding: impl Number) -> Self {
        self.friction = [Quantity::new(at_rest), Quantity::new(sliding)];
        self
    }

    /// Makes the body ignore forces. It stays put, or follows its position or velocity formulas.
    pub fn anchored(mut self) -> Self {
        self.anchored = true;
        self
    }

    /// Lets the body pass through all others.
    pub fn no_collisions(mut self) -> Self {
        self.collides = false;
        self
    }

    /// Lets the body pass through the others of this group. It may be in several groups.
    pub fn no_collisions_within(mut self, group: u32) -> Self {
        self.groups.insert(group);
        self
    }

    /// Names the body in messages and pictures.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }
}
