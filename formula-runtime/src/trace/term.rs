//! The values of the language, while a formula is traced.

use sim_core::{BodyRef, PointRef, World};

use sim_core::plumbing::graph::Node;

#[derive(Clone, Copy, Debug)]
pub(super) enum Term {
    Number(Node),
    /// A vertex is one too.
    Vector([Node; 3]),
    Body(Path),
    Point(Path),
    /// With its ID.
    Constraint(Node),
    /// With its ID.
    Output(Node),
}

/// How a body or a point is found from an ID.
#[derive(Clone, Copy, Debug)]
pub(super) struct Path {
    pub route: Route,
    pub id: Node,
}

/// Each leads to a point, and so to the body that carries it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    pub start: Start,
    /// Whether it goes on to that body's mass centre.
    pub to_centre: bool,
}

/// What the ID names.
#[derive(Clone, Copy, Debug)]
pub(super) enum Start {
    Body,
    Point,
    FirstEnd,
    SecondEnd,
}

impl Path {
    pub fn new(start: Start, id: Node) -> Self {
        let route = Route {
            start,
            to_centre: false,
        };
        Self { route, id }
    }

    pub fn to_centre(mut self) -> Self {
        self.route.to_centre = true;
        self
    }
}

impl Route {
    pub fn point(self, world: &World, id: f64) -> PointRef<'_> {
        let point = match self.start {
            Start::Body => world.body(id).cofm(),
            Start::Point => world.point(id),
            Start::FirstEnd => world.constraint(id).p1(),
            Start::SecondEnd => world.constraint(id).p2(),
        };
        if self.to_centre {
            point.body().cofm()
        } else {
            point
        }
    }

    pub fn body(self, world: &World, id: f64) -> BodyRef<'_> {
        self.point(world, id).body()
    }
}
