//! What a joint can ask for while it is being built.

use super::Site;
use crate::quantity::Quantity;
use crate::quantity::parameter::{Limit, Parameter};
use crate::world::{Axes, BodyRef, PointRef};

impl Site<'_> {
    /// The points at the constraint's ends.
    fn end_points(&self) -> impl Iterator<Item = PointRef<'_>> {
        let world = self.world();
        let ends = world.links.last().map_or(0..0, |link| link.ends.clone());
        world.ends[ends]
            .iter()
            .map(|&row| PointRef::new(world, row))
    }

    /// Marks the constraint as one whose two bodies do not collide while it acts.
    pub fn join_bodies(&mut self, axes: Axes) {
        self.require_two_bodies();
        self.set_axes(axes);
        self.joins_bodies = true;
    }

    pub fn require_two_bodies(&mut self) {
        let bodies: Vec<usize> = self.end_points().map(|end| end.body().row()).collect();
        if bodies.len() < 2 {
            self.problem(&format!(
                "needs at least 2 points, and has {}",
                bodies.len()
            ));
        } else if bodies.iter().all(|&body| body == bodies[0]) {
            let body = self.built.model.members[bodies[0]].label.clone();
            self.problem(&format!("joins {body} to itself"));
        } else {
            return;
        }
        self.has_sound_ends = false;
    }

    /// The length of the path through the constraint's ends.
    pub fn path_length(&self) -> f64 {
        let places: Vec<_> = self.end_points().map(|end| end.p().linear()).collect();
        places
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .sum()
    }

    /// The length that was `given`, or else the one at the start.
    pub fn length(&mut self, given: Option<&Quantity>, at_start: f64) -> Parameter {
        if let Some(length) = given {
            return self.parameter("length", length, Limit::Positive);
        }
        if at_start == 0.0 {
            self.problem("has both ends in one place: give it a length, or use a pin");
        }
        Parameter::Constant(at_start)
    }

    /// A length that suits `body`: its own size, or 1 m for a particle.
    pub fn size_of(&self, body: BodyRef<'_>) -> f64 {
        let area = self.world().shapes[body.row()].area;
        if area > 0.0 { area.sqrt() } else { 1.0 }
    }
}
