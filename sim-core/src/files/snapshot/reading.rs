//! From a snapshot's contents to a state. Each function gives `None` for contents that name
//! something which the scene lacks.

use std::sync::Arc;

use super::keys::Keys;
use super::schema::{ContactForces, Contacts, Contents, Rubbing, Spot, Subject, Switches, Values};
use crate::base::{ConstraintId, Each, FORCE_FIELDS, Topic, Warnings, sort_seldom};
use crate::dynamics::{
    ActiveSet, ClosedPoint, FrictionState, JointState, Origin, Published, Reactions, Readable,
    Unilateral,
};
use crate::geometry::{Feature, Frame};
use crate::graph::SwitchId;
use crate::numerics::{Heading, Stiffness};
use crate::quantity::{Analysis, Branches, Sliding};
use crate::simulation::{Clock, State};
use crate::stepping::{CrowdForces, CrowdState, Gait, Latch, Log, Physics, Progress, WarmStart};
use crate::world::{COMPONENTS, ConstraintReading, ContactReading, Motion, PointReading, Readings};

pub(super) fn state(keys: &Keys<'_>, saved: &Contents) -> Option<State> {
    let (model, run, pile) = (keys.model, &saved.run, &saved.crowd);
    let mut motion = vec![0.0; model.rows().len() * COMPONENTS];
    for row in model.rows() {
        let [p, v] = *saved.bodies.get(&keys.body_id(row))?;
        motion.set(row, p, v);
    }
    motion.extend(all(&model.variables, |it| {
        saved.variables.get(&it.id).copied()
    })?);
    let latches = all(&model.triggers, |it| {
        let &(holds, firings, last, hurried) = saved.events.get(&it.id)?;
        Some(Latch {
            holds,
            firings,
            last,
            hurried,
        })
    })?;
    let joints = keys.constraints.rows(&saved.joints).into_iter();
    let joints = joints.zip(keys.constraints.rows(&saved.offsets));
    let gated_row =
        |&id: &u32| (keys.body_row(id)).filter(|&row| model.gates.iter().any(|it| it.0 == row));
    let mut active = ActiveSet {
        waiting: all(&saved.waiting, gated_row).filter(|rows| rows.is_sorted_by(|a, b| a < b))?,
        joints: (joints.map(|((is_engaged, travel), offset)| JointState {
            is_engaged,
            travel,
            offset,
        }))
        .collect(),
        released: all(&saved.released, |&ids| body_rows(keys, ids))?,
        ..ActiveSet::new(model)
    };
    let mut forces = CrowdForces {
        warm_start: Vec::new(),
        is_cold: !pile.bodies.is_empty(),
        reactions: Reactions {
            on_bodies: keys.bodies.rows(&pile.on_bodies),
            loads: keys.ends.rows(&pile.on_ends),
            contacts: contact_readings(keys, &pile.contacts)?,
        },
        resting_under: pile.resting_under.clone(),
    };
    let has_same_graph = saved.switches.graph == keys.graph_digest();
    if has_same_graph {
        active.branches = branches(&model.analysis, &saved.switches)?;
    }
    let has_same_pieces = saved.contacts.pieces == keys.pieces_digest();
    if has_same_pieces {
        read_contacts(keys, &saved.contacts, &mut active, &mut forces)?;
    }
    let free_row = |&id: &u32| keys.body_row(id).filter(|&row| model.members[row].is_free);
    let stiffness = |(short_steps, delay, reach, credit)| Stiffness {
        short_steps,
        delay,
        reach,
        credit,
    };
    let gaits = (model.clusters.iter().flat_map(|it| &it.all)).map(|cluster| {
        let &(step, chatters, method, precision, is_eventful) = run.gaits.get(&cluster.id)?;
        Some(Gait {
            step,
            chatters,
            stiffness: stiffness(method),
            precision,
            is_eventful,
        })
    });
    let progress = Progress {
        time: Some(run.time).filter(|time| time.is_finite())?,
        frame: run.frame,
        motion,
        active,
        crowd: CrowdState {
            bodies: all(&pile.bodies, free_row)?,
            patience: pile.patience,
            backoff: pile.backoff,
            is_large: pile.is_large,
            forces: Arc::new(forces),
        },
        latches,
        fired: Vec::new(),
        stops: false,
        step: run.next_step,
        chatters: run.chatters,
        stiffness: stiffness(run.stiffness),
        gaits: gaits.collect::<Option<_>>().unwrap_or_default(),
        allowance: run.allowance,
        extent: run.extent,
        reuses_evaluation: run.reuses_evaluation && has_same_pieces && has_same_graph,
    };
    let published = Published {
        shown: readable(keys, &saved.shown)?,
        seen: readable(keys, &saved.seen)?,
        properties: keys.properties.rows(&saved.properties),
    };
    let (stats, mut warnings) = (saved.stats, Warnings::default());
    (saved.warnings.iter()).for_each(|it| warnings.add(it.time(), it.message().into()));
    let topics = saved.warned_of.iter().map(|subject| match *subject {
        Subject::Chatter => Topic::Chatter,
        Subject::Redundancy => Topic::Redundancy,
        Subject::Crushed => Topic::Crushed,
        Subject::StopWhen => Topic::StopWhen,
        Subject::Entry => Topic::Entry,
        Subject::SmoothImpact => Topic::SmoothImpact,
        Subject::Crowd(id) => Topic::Crowd(id),
        Subject::Engagement(id) => Topic::Engagement(id),
        Subject::Jam(id) => Topic::Jam(id),
        Subject::Formula(place) => Topic::Formula(place),
    });
    warnings.topics.extend(topics);
    let ((origin, frames), log) = (run.clock, Log { stats, warnings });
    Some(State {
        physics: Physics {
            progress,
            published,
            log,
        },
        clock: Clock { origin, frames },
        has_stopped: run.has_stopped,
    })
}

fn all<T, U>(items: &[T], convert: impl Fn(&T) -> Option<U>) -> Option<Vec<U>> {
    items.iter().map(convert).collect()
}

fn branches(analysis: &Analysis, saved: &Switches) -> Option<Branches> {
    let held = Some(saved.branches.clone())
        .filter(|it| it.is_empty() || it.len() == analysis.switches.len())?;
    let sliding = all(
        &saved.slides,
        |&(place, [above, weight, gain], is_second_order)| {
            let switch = held.get(place as usize).map(|_| SwitchId::at(place))?;
            Some(Sliding {
                switch,
                above,
                weight,
                is_second_order,
                gain,
            })
        },
    )?;
    Some(Branches { held, sliding })
}

fn body_rows(keys: &Keys<'_>, [a, b]: [u32; 2]) -> Option<[usize; 2]> {
    Some([keys.body_row(a)?, keys.body_row(b)?])
}

fn readable(keys: &Keys<'_>, values: &Values) -> Option<Readable> {
    let field = |id: ConstraintId| values.fields.get(&id.0).filter(|it| !it.is_empty());
    // There are none until a frame has been completed.
    let points = keys.points.rows(&values.points).into_iter();
    let points = points.filter(|_| !values.points.is_empty());
    let constraints = keys.links.rows(&values.constraints).into_iter();
    let readings = Readings {
        accelerations: keys.bodies.rows(&values.accelerations),
        fields: FORCE_FIELDS
            .each(|(id, _)| field(id).map_or(Vec::new(), |it| keys.bodies.rows(it))),
        points: points.map(|[a, force]| PointReading { a, force }).collect(),
        constraints: (constraints.map(|[da, force]| ConstraintReading { da, force })).collect(),
        ends: keys.ends.rows(&values.ends),
        contacts: contact_readings(keys, &values.contacts)?,
    };
    Some(Readable {
        inputs: keys.inputs.rows(&values.inputs),
        outputs: keys.meters.rows(&values.meters),
        readings: Arc::new(readings),
    })
}

fn contact_readings(keys: &Keys<'_>, forces: &[ContactForces]) -> Option<Vec<ContactReading>> {
    all(forces, |&(ids, normal, friction)| {
        body_rows(keys, ids).map(|pair| ContactReading {
            pair,
            normal,
            friction,
        })
    })
}

fn read_contacts(
    keys: &Keys<'_>,
    saved: &Contacts,
    active: &mut ActiveSet,
    crowd: &mut CrowdForces,
) -> Option<()> {
    (active.precision, active.is_stale) = (saved.precision, saved.is_stale);
    let overlap = |&(pieces, depth): &_| Some((keys.pieces(pieces)?, depth));
    active.overlaps = all(&saved.overlaps, overlap)?;
    if let Some(warm_start) = &saved.warm_start {
        crowd.warm_start = all(warm_start, |&(it, forces)| {
            keys.pieces(it).map(|pieces| WarmStart { pieces, forces })
        })?;
        crowd.is_cold = false;
    }
    for (index, installed) in keys.model.constraints.iter().enumerate() {
        let catches = saved
            .catches
            .range((installed.id, 0)..=(installed.id, u32::MAX));
        for (&(_, part), &(gap, rubbing, heading)) in catches {
            let limit = Unilateral::of_joint(
                Origin::Joint(index, part as usize),
                gap.unwrap_or(0.0),
                true,
            );
            active.unilaterals.push(Unilateral {
                points: limit.points.each(|point| gap.and(point)),
                friction: friction(rubbing),
                heading: Heading(heading.into()),
                ..limit
            });
        }
    }
    for touching in &saved.touching {
        let pieces = keys.pieces(touching.pieces)?;
        let points = all(&touching.points, |&(spot, gap)| {
            let feature = match spot {
                Spot::OnFace(side, face, vertex) => Feature::OnFace { side, face, vertex },
                Spot::Corners(vertices) => Feature::Corners(vertices),
                Spot::Nearest => Feature::Nearest,
            };
            let fits = (keys.model.pieces.pair(pieces, |_| Frame::IDENTITY)).has(feature);
            fits.then_some(ClosedPoint {
                feature: Some(feature),
                gap,
                is_pressed: true,
            })
        })?;
        active.unilaterals.push(Unilateral {
            origin: Origin::Contact(pieces),
            points: [Some(*points.first()?), points.get(1).copied()],
            friction: friction(touching.friction),
            heading: Heading::default(),
        });
    }
    sort_seldom(&mut active.unilaterals, |a, b| a.origin.cmp(&b.origin));
    Some(())
}

fn friction(rubbing: Rubbing) -> FrictionState {
    match rubbing {
        Rubbing::Frictionless => FrictionState::Frictionless,
        Rubbing::Unused => FrictionState::Unused,
        Rubbing::Sticking => FrictionState::Sticking,
        Rubbing::Starting => FrictionState::Starting,
        Rubbing::Impending(sign) => FrictionState::Impending { sign },
        Rubbing::Sliding(sign, creep) => FrictionState::Sliding { sign, creep },
    }
}
