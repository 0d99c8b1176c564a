//! What a constraint can ask for while it is being built.

use crate::elements::site::Site;
use crate::quantity::{Limit, Parameter, Quantity, Usage};
use crate::world::{Axes, ConstraintRef, PointRef};

impl Site<'_> {
    /// The constraint that is being built.
    pub fn constraint(&self) -> ConstraintRef<'_> {
        ConstraintRef::new(self.world(), self.world().links.len() - 1)
    }

    /// The points at its ends.
    pub fn end_points(&self) -> impl Iterator<Item = PointRef<'_>> {
        let world = self.world();
        let ends = world.links.last().map_or(0..0, |link| link.ends.clone());
        (world.ends[ends].iter()).map(|&row| PointRef::new(world, row))
    }

    pub fn set_axes(&mut self, axes: Axes) {
        if let Some(link) = self.draft.world.links.last_mut() {
            link.axes = axes;
        }
    }

    /// Marks it as one whose two bodies do not collide while it acts.
    pub fn join_bodies(&mut self, axes: Axes) {
        self.require_two_bodies();
        self.set_axes(axes);
        self.joins_bodies = true;
    }

    pub fn require_two_bodies(&mut self) {
        let bodies: Vec<usize> = self.end_points().map(|end| end.body().row()).collect();
        let problem = match bodies.len() {
            count @ ..2 => format!("needs at least 2 points, and has {count}"),
            _ if bodies.iter().any(|&body| body != bodies[0]) => return,
            _ => format!("joins {} to itself", self.draft.members[bodies[0]].label),
        };
        self.problem(&problem);
        self.has_sound_ends = false;
    }

    /// The length that was `given`, or else that of the path through its ends.
    pub fn length(&mut self, given: Option<&Quantity>) -> Parameter {
        if let Some(length) = given {
            let length = self.parameter("length", length, Limit::Positive);
            return self.used_as(Usage::Position, length);
        }
        let places: Vec<_> = self.end_points().map(|end| end.p().linear()).collect();
        let length = places.windows(2).map(|p| p[0].distance(p[1])).sum();
        if length == 0.0 {
            self.problem("has both ends in one place: give it a length, or use a pin");
        }
        Parameter::Constant(length)
    }
}
