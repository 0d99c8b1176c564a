//! From a simulation to a snapshot's contents.

use super::keys::Keys;
use super::schema::{
    ContactForces, Contacts, Contents, Course, Identity, Pile, Rubbing, Spot, Subject, Switches,
    Touching, Values,
};
use crate::base::{ConstraintId, Each, FORCE_FIELDS, Topic, Vector, inserted};
use crate::dynamics::{ActiveSet, ClosedPoint, FrictionState, Origin, Readable};
use crate::elements::Machine;
use crate::geometry::Feature;
use crate::model::Model;
use crate::numerics::Stiffness;
use crate::quantity::Sliding;
use crate::simulation::Simulation;
use crate::stepping::{CrowdForces, Gait};
use crate::world::{ContactReading, Motion};

pub(super) fn contents(sim: &Simulation) -> Contents {
    let (keys, physics, clock) = (&Keys::of(sim), &sim.state.physics, sim.state.clock);
    let (progress, published, log) = (&physics.progress, &physics.published, &physics.log);
    let (motion, active, crowd) = (&progress.motion, &progress.active, &progress.crowd);
    let reactions = &crowd.forces.reactions;
    let stiffness = |it: Stiffness| (it.short_steps, it.delay, it.reach, it.credit);
    let gait = |it: &Gait| {
        let method = stiffness(it.stiffness);
        (it.step, it.chatters, method, it.precision, it.is_eventful)
    };
    let clusters = sim.model.clusters.iter().flat_map(|it| &it.all);
    let body = |row| (keys.body_id(row), [motion.p(row), motion.v(row)]);
    let ids = |pair: &[usize; 2]| pair.each(|row| keys.body_id(row));
    let slide = |it: &Sliding| {
        (
            it.switch.index() as u32,
            [it.above, it.weight, it.gain],
            it.is_second_order,
        )
    };
    let subject = |topic: &Topic| match *topic {
        Topic::Chatter => Subject::Chatter,
        Topic::Redundancy => Subject::Redundancy,
        Topic::Crushed => Subject::Crushed,
        Topic::StopWhen => Subject::StopWhen,
        Topic::Entry => Subject::Entry,
        Topic::SmoothImpact => Subject::SmoothImpact,
        Topic::Crowd(id) => Subject::Crowd(id),
        Topic::Engagement(id) => Subject::Engagement(id),
        Topic::Jam(id) => Subject::Jam(id),
        Topic::Formula(place) => Subject::Formula(place),
    };
    Contents {
        scene: identity(&sim.model),
        probes: inserted(probes(sim).map(|(key, _, value)| (key, value))),
        run: Course {
            time: progress.time,
            frame: progress.frame,
            clock: (clock.origin, clock.frames),
            has_stopped: sim.state.has_stopped,
            next_step: progress.step,
            extent: progress.extent,
            chatters: progress.chatters,
            reuses_evaluation: progress.reuses_evaluation,
            stiffness: stiffness(progress.stiffness),
            allowance: progress.allowance,
            gaits: (clusters
                .map(|it| it.id)
                .zip(progress.gaits.iter().map(gait)))
            .collect(),
        },
        bodies: inserted(sim.model.rows().map(body)),
        variables: inserted(
            (sim.model.variables.iter()).map(|it| (it.id, sim.world().variable(it.id))),
        ),
        events: inserted(
            (sim.model.triggers.iter().zip(&progress.latches))
                .map(|(event, it)| (event.id, (it.holds, it.firings, it.last, it.hurried))),
        ),
        firings: sim
            .firings
            .iter()
            .map(|it| (it.time(), it.event().0))
            .collect(),
        properties: keys.properties.keyed(published.properties.iter().copied()),
        joints: (keys.constraints).keyed(active.joints.iter().map(|it| (it.is_engaged, it.travel))),
        offsets: (sim.model.constraints.iter().zip(&active.joints))
            .filter(|(installed, _)| installed.engages_in_place)
            .map(|(installed, state)| (installed.id, state.offset))
            .collect(),
        released: active.released.iter().map(ids).collect(),
        waiting: active
            .waiting
            .iter()
            .map(|&row| keys.body_id(row))
            .collect(),
        shown: values(keys, &published.shown),
        seen: values(keys, &published.seen),
        contacts: contacts(keys, active, &crowd.forces),
        switches: Switches {
            graph: keys.graph_digest(),
            branches: active.branches.held.clone(),
            slides: active.branches.sliding.iter().map(slide).collect(),
        },
        crowd: Pile {
            bodies: crowd.bodies.iter().map(|&row| keys.body_id(row)).collect(),
            patience: crowd.patience,
            backoff: crowd.backoff,
            is_large: crowd.is_large,
            on_bodies: keys.bodies.keyed(reactions.on_bodies.iter().copied()),
            on_ends: keys.ends.keyed(reactions.loads.iter().copied()),
            contacts: contact_forces(keys, &reactions.contacts),
            resting_under: crowd.forces.resting_under.clone(),
        },
        stats: log.stats,
        warnings: log.warnings.list.clone(),
        warned_of: log.warnings.topics.iter().map(subject).collect(),
        recording: sim.recording.clone(),
    }
}

pub(super) fn identity(model: &Model) -> Identity {
    let (inputs, fingerprints) = (model.inputs.iter(), model.fingerprints.iter());
    Identity {
        frame_time: model.settings.frame_time,
        tolerance: model.settings.tolerance,
        seed: model.settings.seed,
        starting_inputs: inputs.map(|(id, it)| (*id, it.value)).collect(),
        objects: inserted(fingerprints.map(|(&id, it)| (id, it.0))),
    }
}

/// The key, name and present value of each field and formula. A formula's text does not show the
/// Rust values that it captured, but its result does. Closures are left out, since one may read
/// something outside the scene.
pub(super) fn probes(sim: &Simulation) -> impl Iterator<Item = ((u32, u32), &str, f64)> {
    let (model, world) = (&sim.model, sim.world());
    let mut machine = Machine::new(model.settings.threads);
    let fields = model.fields.iter().filter_map(move |(index, field)| {
        let (ConstraintId(id), name) = FORCE_FIELDS[*index];
        let has_closure = (model.staged.iter()).any(|f| f.place.object() == id && f.is_closure());
        (!has_closure).then(|| {
            let mut forces = vec![Vector::ZERO; model.members.len()];
            field.apply(
                world,
                field.constant().unchecked(world),
                &mut machine,
                &mut forces,
            );
            let sizes = forces.iter().map(|f| f.x.abs() + f.y.abs() + f.r.abs());
            ((id, 0), name, sizes.sum())
        })
    });
    let formulas = model.formulas.iter().filter(|f| f.source.is_some());
    fields.chain(formulas.map(|f| {
        let key = (f.place.object(), f.place.index() + 1);
        (key, &*f.role, f.number.evaluate(world, f.place))
    }))
}

fn values(keys: &Keys<'_>, readable: &Readable) -> Values {
    let readings = &readable.readings;
    let by_body = |values: &[Vector]| keys.bodies.keyed(values.iter().copied());
    let fields = FORCE_FIELDS.iter().zip(&readings.fields);
    Values {
        inputs: keys.inputs.keyed(readable.inputs.iter().copied()),
        meters: keys.meters.keyed(readable.outputs.iter().copied()),
        accelerations: by_body(&readings.accelerations),
        fields: inserted(fields.map(|((id, _), it)| (id.0, by_body(it)))),
        points: (keys.points).keyed(readings.points.iter().map(|it| [it.a, it.force])),
        constraints: (keys.links).keyed(readings.constraints.iter().map(|it| [it.da, it.force])),
        ends: keys.ends.keyed(readings.ends.iter().copied()),
        contacts: contact_forces(keys, &readings.contacts),
    }
}

fn contact_forces(keys: &Keys<'_>, readings: &[ContactReading]) -> Vec<ContactForces> {
    let forces = |it: &ContactReading| {
        (
            it.pair.each(|row| keys.body_id(row)),
            it.normal,
            it.friction,
        )
    };
    readings.iter().map(forces).collect()
}

fn contacts(keys: &Keys<'_>, active: &ActiveSet, crowd: &CrowdForces) -> Contacts {
    let warm_start = (crowd.warm_start.iter()).map(|it| (keys.piece_keys(it.pieces), it.forces));
    let overlaps = active.overlaps.iter();
    let mut contacts = Contacts {
        pieces: keys.pieces_digest(),
        precision: active.precision,
        is_stale: active.is_stale,
        overlaps: overlaps.map(|it| (keys.piece_keys(it.0), it.1)).collect(),
        warm_start: (!crowd.is_cold).then(|| warm_start.collect()),
        ..Contacts::default()
    };
    let spot = |point: &ClosedPoint| match point.feature? {
        Feature::OnFace { side, face, vertex } => {
            Some((Spot::OnFace(side, face, vertex), point.gap))
        }
        Feature::Corners(vertices) => Some((Spot::Corners(vertices), point.gap)),
        Feature::Nearest => Some((Spot::Nearest, point.gap)),
    };
    for unilateral in &active.unilaterals {
        debug_assert!(unilateral.points().all(|point| point.is_pressed));
        let friction = match unilateral.friction {
            FrictionState::Frictionless => Rubbing::Frictionless,
            FrictionState::Unused => Rubbing::Unused,
            FrictionState::Sticking => Rubbing::Sticking,
            FrictionState::Starting => Rubbing::Starting,
            FrictionState::Impending { sign } => Rubbing::Impending(sign),
            FrictionState::Sliding { sign, creep } => Rubbing::Sliding(sign, creep),
        };
        match unilateral.origin {
            Origin::Joint(index, part) => {
                let key = (keys.model.constraints[index].id, part as u32);
                let gap = unilateral.points[0].map(|point| point.gap);
                (contacts.catches).insert(key, (gap, friction, unilateral.heading.0.into()));
            }
            Origin::Contact(pieces) => contacts.touching.push(Touching {
                pieces: keys.piece_keys(pieces),
                points: unilateral.points().filter_map(spot).collect(),
                friction,
            }),
        }
    }
    contacts
}
