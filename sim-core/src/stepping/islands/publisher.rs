//! Puts the batches' results together as the scene's completed frame.
//!
//! Only what has changed is written. The readings have two buffers, which take turns, so scenery
//! that was touched is put back as it was over the next two frames.

use std::sync::Arc;

use super::plan::Plan;
use super::renumbering;
use crate::base::{Each, FORCE_FIELDS, Vector};
use crate::dynamics::{Tolerance, Workspace};
use crate::model::{Clusters, List, Model};
use crate::quantity::Reads;
use crate::stepping::frame::Physics;
use crate::stepping::progress::{Gait, Progress};
use crate::world::{
    ContactReading, FIRST_BODY, FIRST_CONSTRAINT, Motion, Readings, World, first_component,
};

pub(super) struct Publisher {
    scenery: Vec<usize>,
    /// Whether the fields' forces on it can change by themselves.
    fields_vary: bool,
    /// Whether the scene's `Forces::fields` holds those.
    has_fields: bool,
    /// For the next two frames: the scenery whose readings are out of date. `None` stands for all.
    outdated: [Option<Vec<usize>>; 2],
    /// Each firing, after the greatest place of those that came before it at its instant.
    fired: Vec<(f64, usize, usize)>,
}

impl Publisher {
    pub fn new(model: &Model, clusters: &Clusters) -> Self {
        let mut changing = Reads::TIME | Reads::FRAME | Reads::LAST_FRAME;
        if model.tables().next().is_some() {
            changing = changing | Reads::INPUT;
        }
        let of_fields = |id| FORCE_FIELDS.iter().any(|it| it.0.0 == id);
        let mut formulas = model
            .staged
            .iter()
            .filter(|it| of_fields(it.place.object()));
        let scenery = model.rows().filter(|&row| clusters.of_body[row].is_none());
        Self {
            scenery: scenery.collect(),
            fields_vary: formulas.any(|it| it.reads.any_of(changing)),
            has_fields: false,
            outdated: [None, None],
            fired: Vec::new(),
        }
    }

    /// For when anything else has written the scene's forces, readings or inputs.
    pub fn forget(&mut self) {
        self.has_fields = false;
    }

    /// Works out the fields' forces on the scenery at the end of a frame. Returns whether they are
    /// finite.
    pub fn prepare(&mut self, model: &Model, work: &mut Workspace, time: f64, frame: u64) -> bool {
        let now = &mut work.kinematics.now;
        now.set_time(time);
        now.world.frame = frame;
        if self.fields_vary || !self.has_fields {
            self.outdated = [None, None];
            self.has_fields = work.forces.apply_fields(model, &now.world, &self.scenery);
        }
        self.has_fields
    }

    /// Completes the frame that `prepare` was given.
    pub fn publish(
        &mut self,
        (model, clusters): (&Model, &Clusters),
        plan: &Plan,
        work: &mut Workspace,
        physics: &mut Physics,
    ) {
        let (progress, published) = (&mut physics.progress, &mut physics.published);
        self.merge_firings(plan, progress);
        merge_progress(model, clusters, plan, progress);
        let (seen, shown) = (&mut published.seen, &mut published.shown);
        std::mem::swap(&mut seen.readings, &mut shown.readings);
        let readings = Arc::make_mut(&mut shown.readings);
        if readings.points.len() != seen.readings.points.len() {
            readings.clone_from(&seen.readings);
        }
        self.merge_readings(model, clusters, plan, work, readings);

        let world = &mut work.kinematics.now.world;
        seen.outputs.clone_from(&shown.outputs);
        seen.inputs.clone_from(&world.inputs);
        shown.inputs.clone_from(&world.inputs);
        world.readings.clone_from(&shown.readings);
        for batch in &plan.batches {
            let properties = &batch.physics.published.properties;
            (batch.selection).put(List::Varying, properties, &mut published.properties);
            physics.log.warnings.absorb(&batch.physics.log.warnings);
        }
        for (varying, &value) in model.varying.iter().zip(&published.properties) {
            varying.set(world, value);
        }
        show_motion(plan, progress, world);
        work.kinematics.tolerance = Tolerance::new(model.settings.tolerance, progress.extent);
    }

    /// In order of time, and at one instant in the scene's order as far as their causes allow.
    fn merge_firings(&mut self, plan: &Plan, progress: &mut Progress) {
        for batch in &plan.batches {
            let mut last = (f64::NAN, 0);
            for &(time, number) in &batch.physics.progress.fired {
                let place = batch.selection[List::Triggers][number];
                last = (
                    time,
                    if time == last.0 {
                        place.max(last.1)
                    } else {
                        place
                    },
                );
                self.fired.push((time, last.1, place));
            }
        }
        (self.fired).sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        (progress.fired).extend(self.fired.drain(..).map(|it| (it.0, it.2)));
    }

    fn merge_readings(
        &mut self,
        model: &Model,
        clusters: &Clusters,
        plan: &Plan,
        work: &Workspace,
        all: &mut Readings,
    ) {
        let outdated = self.outdated[0].take();
        for &row in outdated.as_ref().unwrap_or(&self.scenery) {
            all.points[row].force = Vector::ZERO;
            for ((index, _), forces) in model.fields.iter().zip(&work.forces.fields) {
                all.fields[*index][row] = forces[row];
                all.points[row].force += forces[row];
            }
        }
        all.contacts.clear();
        for (index, batch) in plan.batches.iter().enumerate() {
            let (selection, own) = (&batch.selection, &*batch.physics.published.shown.readings);
            let is_own = |row: usize| plan.owns(index, clusters, row);
            for (here, row) in batch.rows().filter(|it| is_own(it.1)) {
                all.accelerations[row] = own.accelerations[here];
                all.points[row] = own.points[here];
                for &(field, _) in &model.fields {
                    all.fields[field][row] = own.fields[field][here];
                }
            }
            let points = selection[List::Points].iter().zip(&own.points);
            for (&row, reading) in points.skip(selection[List::Bodies].len()) {
                all.points[row].force = Vector::ZERO;
                if is_own(work.world().points[row].body) {
                    all.points[row].a = reading.a;
                }
            }
            selection.put(List::Ends, &own.ends, &mut all.ends);
            let links = &mut all.constraints[FIRST_CONSTRAINT..];
            selection.put(
                List::Constraints,
                &own.constraints[FIRST_CONSTRAINT..],
                links,
            );
            all.contacts
                .extend(own.contacts.iter().map(|&it| ContactReading {
                    pair: it.pair.each(|row| selection[List::Bodies][row]),
                    ..it
                }));
        }
        all.contacts.sort_unstable_by_key(|it| it.pair);

        let mut touched = outdated.unwrap_or_default();
        touched.clear();
        for (index, batch) in plan.batches.iter().enumerate() {
            let (selection, own) = (&batch.selection, &*batch.physics.published.shown.readings);
            for (here, row) in batch.rows().filter(|it| !plan.owns(index, clusters, it.1)) {
                let fields = model.fields.iter().map(|it| own.fields[it.0][here]);
                let of_fields = fields.fold(Vector::ZERO, |sum, force| sum + force);
                all.points[row].force += own.points[here].force - of_fields;
                touched.extend(clusters.of_body[row].is_none().then_some(row));
            }
            let points = selection[List::Points].iter().zip(&own.points);
            for (&row, reading) in points.skip(selection[List::Bodies].len()) {
                all.points[row].force += reading.force;
            }
        }
        self.outdated = [self.outdated[1].take(), Some(touched)];
    }
}

fn merge_progress(model: &Model, clusters: &Clusters, plan: &Plan, progress: &mut Progress) {
    renumbering::collect(plan, progress);
    let parts = || plan.batches.iter().map(|it| &it.physics.progress);
    let gait = parts().map(Progress::gait).reduce(Gait::with);
    progress.set_gait(gait.unwrap_or(progress.gait()));
    progress.gaits.resize(clusters.all.len(), progress.gait());
    (progress.reuses_evaluation, progress.active.is_stale) = (false, false);
    progress.active.waiting.clear();
    progress.active.branches.sliding.clear();
    for (index, batch) in plan.batches.iter().enumerate() {
        let (selection, part) = (&batch.selection, &batch.physics.progress);
        (progress.time, progress.frame) = (part.time, part.frame);
        progress.stops |= part.stops;
        progress.extent = progress.extent.max(part.extent);
        (batch.clusters.iter()).for_each(|&it| progress.gaits[it] = batch.gait());
        selection.put(List::Triggers, &part.latches, &mut progress.latches);
        let variables = &mut progress.motion[first_component(model.members.len())..];
        let own = &part.motion[first_component(selection[List::Bodies].len())..];
        selection.put(List::Variables, own, variables);
        let active = &mut progress.active;
        active.is_stale |= part.active.is_stale;
        selection.put(List::Constraints, &part.active.joints, &mut active.joints);
        active
            .branches
            .sliding
            .extend(&part.active.branches.sliding);
        for (here, row) in batch.rows().filter(|it| plan.owns(index, clusters, it.1)) {
            (progress.motion).set(row, part.motion.p(here), part.motion.v(here));
            let waits = part.active.waiting.binary_search(&here).is_ok();
            active.waiting.extend(waits.then_some(row));
        }
    }
    progress.active.waiting.sort_unstable();
    // Batches that share a body share its switches.
    let slides = &mut progress.active.branches.sliding;
    slides.sort_by_key(|it| it.switch);
    slides.dedup_by_key(|it| it.switch);
    // Other batches only stand in for the first body, so its own has the last word.
    let first = clusters
        .of_body
        .get(FIRST_BODY)
        .and_then(|&it| plan.batch_of[it?]);
    for batch in plan.batches.iter().chain(first.map(|it| &plan.batches[it])) {
        let own = &batch.physics.progress.active.branches.held;
        let held = &mut progress.active.branches.held;
        held.resize(held.len().max(own.len()), 0.0);
        batch.switches.iter().for_each(|&it| held[it] = own[it]);
    }
}

fn show_motion(plan: &Plan, progress: &Progress, world: &mut World) {
    for (_, row) in plan.batches.iter().flat_map(|it| it.rows()) {
        (world.bodies).set_motion(row, progress.motion.p(row), progress.motion.v(row));
        world.bodies.set_a(row, world.readings.accelerations[row]);
    }
    world.bodies.set_waiting(&progress.active.waiting);
    let variables = &progress.motion[first_component(world.bodies.rows().end)..];
    world.variables[1..].copy_from_slice(variables);
}
