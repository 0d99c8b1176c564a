//! What formulas read of the last completed frame.

use std::sync::Arc;

use super::Workspace;
use super::active_set::Active;
use super::kinematics::{Kinematics, inverse_mass};
use crate::base::{Each, Vector, refill};
use crate::model::Model;
use crate::world::{
    COLUMNS, ConstraintReading, ConstraintRef, ContactReading, FIRST_BODY, FIRST_CONSTRAINT,
    PointReading, PointRef, Readings, World,
};

/// What formulas can read that does not follow from the time and the motion.
#[derive(Clone, Debug, Default)]
pub(crate) struct Readable {
    /// These two are by row.
    pub inputs: Vec<f64>,
    pub outputs: Vec<[f64; COLUMNS]>,
    pub readings: Arc<Readings>,
}

#[derive(Clone, Debug, Default)]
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
        world.inputs.clone_from(&self.inputs);
        world.outputs.clone_from(&self.outputs);
        world.readings.clone_from(&self.readings);
        world.show_accelerations();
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

    /// Makes the world, which has the time and motion of the completed `frame`, show the rest of it.
    pub fn show(&self, model: &Model, kinematics: &mut Kinematics, frame: u64) {
        kinematics.last_properties.clone_from(&self.properties);
        kinematics.recall_properties(model);
        kinematics.take_in_hand(model, |_| false, false);
        let world = &mut kinematics.now.world;
        world.frame = frame;
        self.seen.show(world);
        world.remember_as_evaluated();
        if self.shown.readings.points.is_empty() {
            world.as_evaluated = None;
        }
        self.shown.show(world);
        (kinematics.now.expected_acceleration).clone_from(&self.shown.readings.accelerations);
    }

    /// Completes a frame with the evaluation in `work`, the mean forces of the
    /// frame's `impacts`, and the reactions on its `crowd` if it had one.
    pub fn publish(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        active: Active<'_>,
        impacts: impl Iterator<Item = ContactReading>,
        crowd: Option<&Reactions>,
    ) {
        let world = &mut work.kinematics.now.world;
        // The two buffers take turns, so that nothing is copied or allocated.
        std::mem::swap(&mut self.seen.readings, &mut self.shown.readings);
        self.seen.readings.clone_from(&world.readings);
        self.seen.outputs.clone_from(&world.outputs);
        self.seen.inputs.clone_from(&world.inputs);
        self.shown.inputs.clone_from(&world.inputs);
        world.remember_as_evaluated();
        let properties = model.varying.iter().map(|v| v.current(world));
        refill(&mut self.properties, properties);
        let readings = Arc::make_mut(&mut self.shown.readings);
        read_forces(model, work, active, impacts, crowd, readings);
        let kinematics = &mut work.kinematics;
        (kinematics.now.expected_acceleration).clone_from(&readings.accelerations);
        kinematics.last_properties.clone_from(&self.properties);
        self.shown.show(&mut kinematics.now.world);
    }
}

/// Writes the readings of the evaluation in `work`, with these `impacts` and reactions on a `crowd`.
pub(super) fn read_forces(
    model: &Model,
    work: &mut Workspace,
    active: Active<'_>,
    impacts: impl Iterator<Item = ContactReading>,
    crowd: Option<&Reactions>,
    readings: &mut Readings,
) {
    let (kinematics, constraints, [totals, loads]) =
        (&work.kinematics, &work.constraints, &mut work.resultants);
    let (world, multipliers) = (&kinematics.now.world, &constraints.solver.multipliers);
    totals.clone_from(&work.forces.total);
    loads.clone_from(&work.forces.loads);
    readings.accelerations.clone_from(&work.acceleration);
    if !active.is_empty(model) {
        constraints.add_forces(model, multipliers, totals, loads);
    }
    if let Some(reactions) = crowd {
        let on_bodies = totals.iter_mut().zip(&reactions.on_bodies);
        for (total, &reaction) in on_bodies.chain(loads.iter_mut().zip(&reactions.loads)) {
            *total += reaction;
        }
        let is_free = |&row: &usize| model.members[row].is_free;
        let is_out_of_hand = |&row: &usize| !kinematics.inverse_mass[row].moves();
        for row in model.rows().filter(is_free).filter(is_out_of_hand) {
            readings.accelerations[row] = inverse_mass(world, row, true).times(totals[row]);
        }
    }
    for ((index, _), forces) in model.fields.iter().zip(&work.forces.fields) {
        readings.fields[*index].clone_from(forces);
    }
    let at_ends = kinematics.ends.iter().zip(&*loads);
    refill(
        &mut readings.ends,
        at_ends.map(|(end, load)| load.about_centre(end.arm)),
    );
    let in_crowd = crowd.iter().flat_map(|it| &it.contacts);
    refill(&mut readings.contacts, in_crowd.copied());
    if !active.unilaterals.is_empty() {
        (readings.contacts).extend(constraints.contact_readings(multipliers));
    }
    readings.contacts.extend(impacts);
    ContactReading::merge(&mut readings.contacts);
    read_points(world, totals, loads, readings);
    read_constraints(world, loads, readings);
}

fn read_points(world: &World, totals: &[Vector], loads: &[Vector], readings: &mut Readings) {
    let points = (0..world.points.len()).map(|row| {
        let point = PointRef::new(world, row);
        let (arm, spin) = (point.arm(), world.bodies.p_rate(point.body().row()).r);
        let a = readings.accelerations[point.body().row()];
        PointReading {
            a: a + Vector::from_parts(arm.perp() * a.r - arm * spin * spin, 0.0),
            force: Vector::ZERO,
        }
    });
    refill(&mut readings.points, points);
    for (&point, &load) in world.ends.iter().zip(loads) {
        readings.points[point].force += load;
    }
    // A mass centre reads the resultant instead, and the ground's numbers are all 0.
    for (row, (centre, &force)) in readings.points.iter_mut().zip(totals).enumerate() {
        let is_body = row >= FIRST_BODY;
        centre.force = if is_body { force } else { Vector::ZERO };
    }
}

fn read_constraints(world: &World, loads: &[Vector], readings: &mut Readings) {
    (readings.constraints).resize(world.links.len(), ConstraintReading::default());
    for (row, link) in world.links.iter().enumerate().skip(FIRST_CONSTRAINT) {
        let axis = ConstraintRef::new(world, row).axis();
        let [first, second] = link.points.each(|point| readings.points[point].a);
        readings.constraints[row] = ConstraintReading {
            da: (second - first).in_axes(axis),
            force: loads[link.ends.end - 1].in_axes(axis),
        };
    }
}
