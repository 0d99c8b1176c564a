//! Islands that go through a frame together, and their share of the state.

use std::sync::Arc;

use super::renumbering::renumber;
use crate::base::{Fault, refill};
use crate::model::{Clusters, Excerpt, List, Model, Selection};
use crate::quantity::Reads;
use crate::stepping::frame::{Physics, Stepper};
use crate::stepping::progress::{Gait, Progress};
use crate::stepping::trails::Trail;
use crate::world::{FIRST_BODY, FIRST_CONSTRAINT, Motion, Readings, World, first_component};

/// The scene, and its state at the start of the frame.
#[derive(Clone, Copy)]
pub(super) struct Whole<'a> {
    pub model: &'a Model,
    pub clusters: &'a Clusters,
    pub world: &'a World,
    pub physics: &'a Physics,
}

/// What advances one batch after another.
pub(super) struct Bench {
    excerpt: Excerpt,
    pub stepper: Stepper,
    /// What the world reads between batches, so that it holds on to none of theirs.
    blank: Arc<Readings>,
}

impl Bench {
    pub fn new(model: &Model, world: &World) -> Self {
        let (excerpt, world) = Excerpt::new(model, world);
        let (stepper, _) = Stepper::new(&excerpt.model, world, Default::default());
        Self {
            excerpt,
            stepper,
            blank: Arc::default(),
        }
    }
}

#[derive(Default)]
pub(super) struct Batch {
    pub clusters: Vec<usize>,
    /// The rows of the shared bodies that they may touch.
    pub guests: Vec<usize>,
    pub selection: Selection,
    /// False if none of its bodies is near any other.
    pub collides: bool,
    /// Whether it has every body that its own may touch.
    pub is_whole: bool,
    /// Whether it has been advanced. These next are what came of that.
    pub is_done: bool,
    /// In the selection's numbers, but for the lists that `renumber` names.
    pub physics: Physics,
    pub trails: Vec<Trail>,
    /// The steps that ended before their time, at an event.
    pub cuts: u64,
    was_eventful: bool,
    /// The places of the switches in its formulas.
    pub switches: Vec<usize>,
}

impl Batch {
    pub fn open(&mut self, collides: bool) {
        self.clusters.clear();
        self.guests.clear();
        (self.collides, self.is_whole, self.is_done) = (collides, true, false);
    }

    /// Each of its bodies: its row here, and its row in the scene.
    pub fn rows(&self) -> impl Iterator<Item = (usize, usize)> {
        let rows = self.selection[List::Bodies].iter().copied();
        rows.enumerate().skip(FIRST_BODY)
    }

    /// That of its islands, once it is done. They stay eventful until a frame has no event.
    pub fn gait(&self) -> Gait {
        let usual = if self.was_eventful {
            0
        } else {
            self.clusters.len()
        };
        Gait {
            is_eventful: self.cuts > usual as u64,
            ..self.physics.progress.gait()
        }
    }

    /// Advances it to `end`. It must have been dealt its contacts, ropes and crowd.
    pub fn advance(&mut self, bench: &mut Bench, whole: Whole<'_>, end: f64) -> Result<(), Fault> {
        let (selection, stepper) = (&self.selection, &mut bench.stepper);
        let (world, source) = (&mut stepper.work.kinematics.now.world, whole.model);
        let scene = (source, whole.clusters, whole.world);
        bench.excerpt.fill(world, scene, selection, self.collides);
        let model = &bench.excerpt.model;
        let switches = model.analysis.switched.iter().flat_map(|it| it.switches());
        refill(&mut self.switches, switches.map(|it| it.0.index()));
        self.take_progress(whole);
        self.take_published(whole, model.forces_read(Reads::LAST_FRAME));
        let (selection, physics) = (&self.selection, &mut self.physics);
        let find = |list, place| selection.find(list, place);
        renumber(&mut physics.progress, [source, model], find);

        stepper.refit(model, physics);
        let done = stepper.frame(model, physics, end);
        (stepper.work.kinematics.now.world.readings).clone_from(&bench.blank);
        done.map_err(|(fault, _)| fault)?;

        let place = |list, number| selection[list].get(number).copied();
        renumber(&mut physics.progress, [model, source], place);
        self.trails.clone_from(&stepper.trails.0);
        (self.cuts, self.is_done) = (stepper.cuts(), true);
        Ok(())
    }

    fn take_progress(&mut self, whole: Whole<'_>) {
        let (selection, source) = (&self.selection, &whole.physics.progress);
        let gaits = self.clusters.iter().map(|&it| source.gait_of(it));
        let gait = gaits.reduce(Gait::with).unwrap_or(source.gait());
        self.was_eventful = gait.is_eventful;
        let progress = &mut self.physics.progress;
        progress.set_gait(gait);
        // Each field is named, so that a new one cannot be forgotten.
        let Progress {
            time,
            frame,
            motion,
            active,
            crowd,
            latches,
            fired,
            stops,
            extent,
            reuses_evaluation,
            step: _,
            chatters: _,
            stiffness: _,
            gaits: _,
            allowance: _,
        } = progress;
        (*time, *frame, *extent) = (source.time, source.frame, source.extent);
        (*stops, *reuses_evaluation, crowd.backoff) = (false, false, source.crowd.backoff);
        fired.clear();
        refill(
            latches,
            selection.pick(List::Triggers, &source.latches).copied(),
        );
        let rows = &selection[List::Bodies];
        motion.resize(first_component(rows.len()), 0.0);
        active.waiting.clear();
        for (here, &row) in rows.iter().enumerate().skip(FIRST_BODY) {
            motion.set(here, source.motion.p(row), source.motion.v(row));
            let waits = source.active.waiting.binary_search(&row).is_ok();
            active.waiting.extend(waits.then_some(here));
        }
        let variables = &source.motion[first_component(whole.model.members.len())..];
        motion.extend(selection.pick(List::Variables, variables));
        let joints = selection.pick(List::Constraints, &source.active.joints);
        refill(&mut active.joints, joints.cloned());
        active.branches.clone_from(&source.active.branches);
        (active.branches.sliding).retain(|it| self.switches.contains(&it.switch.index()));
        active.is_stale = source.active.is_stale;
    }

    /// Only formulas that `lag` need the last frame's forces and meters.
    fn take_published(&mut self, whole: Whole<'_>, lag: bool) {
        let (selection, source) = (&self.selection, &whole.physics.published);
        let (published, log) = (&mut self.physics.published, &mut self.physics.log);
        log.stats = Default::default();
        log.warnings.go_on_from(&whole.physics.log.warnings);
        let properties = selection.pick(List::Varying, &source.properties);
        refill(&mut published.properties, properties.copied());
        let (shown, all) = (&mut published.shown, &*source.shown.readings);
        shown.inputs.clone_from(&source.shown.inputs);
        refill(
            &mut shown.outputs,
            source.shown.outputs.iter().copied().filter(|_| lag),
        );
        let readings = Arc::make_mut(&mut shown.readings);
        let accelerations = selection.pick(List::Bodies, &all.accelerations);
        refill(&mut readings.accelerations, accelerations.copied());
        if lag {
            for (field, all) in readings.fields.iter_mut().zip(&all.fields) {
                let forces = (!all.is_empty()).then(|| selection.pick(List::Bodies, all));
                refill(field, forces.into_iter().flatten().copied());
            }
            refill(
                &mut readings.points,
                selection.pick(List::Points, &all.points).copied(),
            );
            refill(
                &mut readings.ends,
                selection.pick(List::Ends, &all.ends).copied(),
            );
            let (reserved, constraints) = all.constraints.split_at(FIRST_CONSTRAINT);
            let constraints = selection.pick(List::Constraints, constraints);
            refill(
                &mut readings.constraints,
                reserved.iter().chain(constraints).copied(),
            );
            readings.contacts.clone_from(&all.contacts);
            (readings.contacts).retain_mut(|it| {
                selection
                    .find_bodies(it.pair)
                    .map(|pair| it.pair = pair)
                    .is_some()
            });
        }
        published.seen.inputs.clone_from(&shown.inputs);
        (Arc::make_mut(&mut published.seen.readings).accelerations).clear();
    }
}
