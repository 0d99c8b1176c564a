//! Makes the latest evaluation the completed frame that formulas read.

use super::{Dynamics, Mobility};
use crate::crowd::Reactions;
use crate::vector::Vector;
use crate::world::readings::{ConstraintReading, ContactReading, PointReading};
use crate::world::storage::FIRST_BODY;
use crate::world::{ConstraintRef, FIRST_CONSTRAINT, PointRef};

impl Dynamics {
    /// Completes a frame that lasted `duration`, with the reactions of its crowd if it had one.
    pub fn publish(&mut self, duration: f64, crowd: Option<&Reactions>) {
        self.add_reactions();
        if let Some(reactions) = crowd {
            self.add_crowd_reactions(reactions);
        }
        let world = &mut self.now.world;
        world.remember_as_evaluated();
        for row in world.bodies.rows() {
            world.bodies.set_a(row, self.acceleration[row]);
        }
        self.now
            .expected_acceleration
            .clone_from(&self.acceleration);
        for (settled, varying) in self.settled_properties.iter_mut().zip(&self.model.varying) {
            *settled = varying.current(world);
        }

        let mut readings = std::mem::take(&mut world.readings);
        for ((index, _), forces) in self.model.fields.iter().zip(&self.field_forces) {
            readings.fields[*index].clone_from(forces);
        }
        readings.ends.clear();
        let loads = self.ends.iter().zip(&self.loads);
        (readings.ends).extend(loads.map(|(end, load)| load.about_centre(end.arm)));
        readings.contacts.clear();
        readings
            .contacts
            .extend(crowd.iter().flat_map(|reactions| &reactions.contacts));
        self.mechanism
            .read_contacts(duration, &mut readings.contacts);
        ContactReading::merge(&mut readings.contacts);
        self.read_points(&mut readings.points);
        self.read_constraints(&readings.points, &mut readings.constraints);
        self.now.world.readings = readings;
    }

    fn add_crowd_reactions(&mut self, reactions: &Reactions) {
        let totals = self.force.iter_mut().zip(&reactions.on_bodies);
        for (total, &reaction) in totals.chain(self.loads.iter_mut().zip(&reactions.loads)) {
            *total += reaction;
        }
        for row in (0..self.force.len()).filter(|&row| self.in_crowd[row]) {
            self.acceleration[row] =
                Mobility::of(&self.now.world, row, true).times(self.force[row]);
        }
    }

    fn read_points(&self, points: &mut Vec<PointReading>) {
        let world = &self.now.world;
        points.clear();
        points.extend((0..world.points.len()).map(|row| {
            let point = PointRef::new(world, row);
            let (arm, spin, a) = (point.arm(), point.body().v().r, point.body().a());
            PointReading {
                a: a + Vector::from_parts(arm.perp() * a.r - arm * spin * spin, 0.0),
                force: Vector::ZERO,
            }
        }));
        for (&point, &load) in world.ends.iter().zip(&self.loads) {
            points[point].force += load;
        }
        // A mass centre reads the resultant instead, and the ground's numbers are all 0.
        for (row, (centre, &force)) in points.iter_mut().zip(&self.force).enumerate() {
            centre.force = if row < FIRST_BODY {
                Vector::ZERO
            } else {
                force
            };
        }
    }

    fn read_constraints(&self, points: &[PointReading], constraints: &mut Vec<ConstraintReading>) {
        let world = &self.now.world;
        constraints.resize(world.links.len(), ConstraintReading::default());
        for (row, link) in world.links.iter().enumerate().skip(FIRST_CONSTRAINT) {
            let axis = ConstraintRef::new(world, row).axis();
            let [first, second] = link.points.map(|point| points[point].a);
            constraints[row] = ConstraintReading {
                da: (second - first).in_axes(axis),
                force: self.loads[link.ends.end - 1].in_axes(axis),
            };
        }
    }
}
