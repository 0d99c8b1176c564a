//! What formulas read of the last completed frame.

use std::sync::Arc;

use super::Workspace;
use super::active_set::Active;
use super::forces::Forces;
use super::kinematics::{Kinematics, inverse_mass};
use crate::base::{Vector, refill};
use crate::model::Model;
use crate::quantity::Instant;
use crate::world::{
    COLUMNS, ConstraintReading, ConstraintRef, ContactReading, FIRST_BODY, FIRST_CONSTRAINT,
    PointReading, PointRef, Readings, World,
};

/// What formulas can read that does not follow from the time and the motion.
#[derive(Clone, Debug)]
pub(crate) struct Readable {
    /// These two are by row.
    pub inputs: Vec<f64>,
    pub outputs: Vec<[f64; COLUMNS]>,
    pub readings: Arc<Readings>,
}

#[derive(Clone, Debug)]
pub(crate) struct Published {
    pub shown: Readable,
    /// What the frame's own forces read, before they were published or an input was set.
    pub seen: Readable,
    /// The value of each of `Model::varying`.
    pub properties: Vec<f64>,
}

/// The forces of the contacts and joints of bodies that were not in hand, averaged over a frame.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reactions {
    /// Like `Forces::total` and `Forces::loads`.
    pub on_bodies: Vec<Vector>,
    pub loads: Vec<Vector>,
    pub contacts: Vec<ContactReading>,
}

impl Readable {
    fn show(&self, world: &mut World) {
        for (row, &acceleration) in self.readings.accelerations.iter().enumerate() {
            world.bodies.set_a(row, acceleration);
        }
        world.inputs.clone_from(&self.inputs);
        world.outputs.clone_from(&self.outputs);
        world.readings.clone_from(&self.readings);
    }
}

impl Published {
    /// Before frame 0, every force reads 0.
    pub fn new(kinematics: &Kinematics) -> Self {
        let world = &kinematics.now.world;
        let readings = Readings {
            accelerations: vec![Vector::ZERO; world.bodies.rows().end],
            ..Readings::default()
        };
        let shown = Readable {
            inputs: world.inputs.clone(),
            outputs: world.outputs.clone(),
            readings: Arc::new(readings),
        };
        Self {
            seen: shown.clone(),
            shown,
            properties: kinematics.last_properties.clone(),
        }
    }

    /// Makes the world show the completed frame with this number, time and motion.
    pub fn show(
        &self,
        model: &Model,
        kinematics: &mut Kinematics,
        frame: u64,
        time: f64,
        motion: &[f64],
    ) {
        kinematics.now.enter(time, motion);
        kinematics.last_properties.clone_from(&self.properties);
        kinematics.recall_properties(model);
        kinematics.take_in_hand(model, |_| false, false);
        let Instant {
            world,
            expected_acceleration,
            ..
        } = &mut kinematics.now;
        world.frame = frame;
        self.seen.show(world);
        world.remember_as_evaluated();
        if self.shown.readings.points.is_empty() {
            world.as_evaluated = None;
        }
        self.shown.show(world);
        expected_acceleration.clone_from(&self.shown.readings.accelerations);
    }

    /// Completes a frame with the evaluation in `work`, which it uses up, the mean forces of the
    /// frame's `impacts`, and the reactions on its `crowd` if it had one.
    pub fn publish(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        active: Active<'_>,
        impacts: impl Iterator<Item = ContactReading>,
        crowd: Option<&Reactions>,
    ) {
        let Workspace {
            kinematics,
            forces,
            constraints,
            acceleration,
            ..
        } = work;
        let (world, multipliers) = (&mut kinematics.now.world, &constraints.solver.multipliers);
        if !active.is_empty(model) {
            constraints.add_forces(model, multipliers, &mut forces.total, &mut forces.loads);
        }
        if let Some(reactions) = crowd {
            let totals = forces.total.iter_mut().zip(&reactions.on_bodies);
            let loads = forces.loads.iter_mut().zip(&reactions.loads);
            totals
                .chain(loads)
                .for_each(|(total, &reaction)| *total += reaction);
            for row in model
                .rows()
                .filter(|&row| model.members[row].is_free && !kinematics.inverse_mass[row].moves())
            {
                acceleration[row] = inverse_mass(world, row, true).times(forces.total[row]);
            }
        }
        // The two buffers take turns, so that nothing is copied or allocated.
        std::mem::swap(&mut self.seen.readings, &mut self.shown.readings);
        self.seen.outputs.clone_from(&self.shown.outputs);
        self.seen.inputs.clone_from(&world.inputs);
        self.shown.inputs.clone_from(&world.inputs);
        world.remember_as_evaluated();
        refill(
            &mut self.properties,
            model.varying.iter().map(|v| v.current(world)),
        );

        let readings = Arc::make_mut(&mut self.shown.readings);
        readings.accelerations.clone_from(acceleration);
        for ((index, _), forces) in model.fields.iter().zip(&forces.fields) {
            readings.fields[*index].clone_from(forces);
        }
        let loads = kinematics.ends.iter().zip(&forces.loads);
        refill(
            &mut readings.ends,
            loads.map(|(end, load)| load.about_centre(end.arm)),
        );
        refill(
            &mut readings.contacts,
            crowd.iter().flat_map(|it| &it.contacts).copied(),
        );
        if !active.unilaterals.is_empty() {
            (readings.contacts).extend(constraints.contact_readings(multipliers));
        }
        readings.contacts.extend(impacts);
        ContactReading::merge(&mut readings.contacts);
        read_points(world, forces, readings);
        read_constraints(world, forces, readings);

        self.shown.show(world);
        kinematics
            .now
            .expected_acceleration
            .clone_from(acceleration);
        kinematics.last_properties.clone_from(&self.properties);
    }
}

fn read_points(world: &World, forces: &Forces, readings: &mut Readings) {
    let points = (0..world.points.len()).map(|row| {
        let point = PointRef::new(world, row);
        let (arm, spin, a) = (
            point.arm(),
            point.body().v().r,
            readings.accelerations[point.body().row()],
        );
        PointReading {
            a: a + Vector::from_parts(arm.perp() * a.r - arm * spin * spin, 0.0),
            force: Vector::ZERO,
        }
    });
    refill(&mut readings.points, points);
    for (&point, &load) in world.ends.iter().zip(&forces.loads) {
        readings.points[point].force += load;
    }
    // A mass centre reads the resultant instead, and the ground's numbers are all 0.
    for (row, (centre, &force)) in readings.points.iter_mut().zip(&forces.total).enumerate() {
        centre.force = if row < FIRST_BODY {
            Vector::ZERO
        } else {
            force
        };
    }
}

fn read_constraints(world: &World, forces: &Forces, readings: &mut Readings) {
    (readings.constraints).resize(world.links.len(), ConstraintReading::default());
    for (row, link) in world.links.iter().enumerate().skip(FIRST_CONSTRAINT) {
        let axis = ConstraintRef::new(world, row).axis();
        let [first, second] = link.points.map(|point| readings.points[point].a);
        readings.constraints[row] = ConstraintReading {
            da: (second - first).in_axes(axis),
            force: forces.loads[link.ends.end - 1].in_axes(axis),
        };
    }
}
