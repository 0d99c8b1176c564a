//! The parts of the state that name bodies, pieces and constraints, between a scene and its batches.

use std::sync::Arc;

use super::plan::Plan;
use crate::base::Vector;
use crate::dynamics::{ActiveSet, Origin, Reactions};
use crate::model::{Clusters, List, Model};
use crate::stepping::crowd::CrowdState;
use crate::stepping::progress::Progress;
use crate::world::ContactReading;

/// Gives each batch that is not done its contacts, ropes and crowd, still in the scene's numbers.
pub(super) fn deal(plan: &mut Plan, model: &Model, clusters: &Clusters, source: &Progress) {
    for batch in plan.batches.iter_mut().filter(|it| !it.is_done) {
        clear(&mut batch.physics.progress);
    }
    let owner = |bodies: [usize; 2]| bodies.into_iter().find_map(|row| clusters.owner(row));
    let mut give = |cluster: Option<usize>, add: &dyn Fn(&mut Progress)| {
        let batch = cluster.and_then(|it| plan.batch_of[it]);
        if let Some(batch) = batch
            .map(|it| &mut plan.batches[it])
            .filter(|it| !it.is_done)
        {
            add(&mut batch.physics.progress);
        }
    };
    for &unilateral in &source.active.unilaterals {
        let cluster = match unilateral.origin {
            Origin::Joint(index, _) => Some(clusters.of_constraint[index]),
            Origin::Contact(pieces) => owner(model.pieces.bodies(pieces)),
        };
        give(cluster, &|it| it.active.unilaterals.push(unilateral));
    }
    for &overlap in &source.active.overlaps {
        let cluster = owner(model.pieces.bodies(overlap.0));
        give(cluster, &|it| it.active.overlaps.push(overlap));
    }
    for &pair in &source.active.released {
        give(owner(pair), &|it| it.active.released.push(pair));
    }
    let cluster = source
        .crowd
        .bodies
        .first()
        .and_then(|&row| clusters.owner(row));
    // Bodies that have just left the crowd may fall back into it, and then start from its forces.
    for &guess in &source.crowd.forces.warm_start {
        let add = |it: &mut Progress| Arc::make_mut(&mut it.crowd.forces).warm_start.push(guess);
        give(owner(model.pieces.bodies(guess.pieces)), &add);
    }
    for &reading in &source.crowd.forces.reactions.contacts {
        give(owner(reading.pair), &|it| {
            (Arc::make_mut(&mut it.crowd.forces).reactions.contacts).push(reading);
        });
    }
    give(cluster, &|it| it.crowd.clone_from(&source.crowd));
}

/// Takes those back from every batch.
pub(super) fn collect(plan: &Plan, progress: &mut Progress) {
    clear(progress);
    let (active, crowd) = (&mut progress.active, &mut progress.crowd);
    crowd.backoff = 0;
    for physics in plan.batches.iter().map(|it| &it.physics) {
        let part = &physics.progress;
        active.unilaterals.extend(&part.active.unilaterals);
        active.overlaps.extend(&part.active.overlaps);
        active.released.extend(&part.active.released);
        crowd.backoff = crowd.backoff.max(part.crowd.backoff);
        if physics.log.stats.crowd_frames > 0 {
            merge(crowd, &part.crowd);
        }
    }
    active.unilaterals.sort_unstable_by_key(|it| it.origin);
    active.overlaps.sort_unstable_by_key(|it| it.0);
    active.released.sort_unstable();
}

fn clear(Progress { active, crowd, .. }: &mut Progress) {
    active.unilaterals.clear();
    active.overlaps.clear();
    active.released.clear();
    if !is_blank(crowd) {
        *crowd = CrowdState::default();
    }
}

fn is_blank(CrowdState { bodies, forces, .. }: &CrowdState) -> bool {
    let Reactions {
        on_bodies,
        contacts,
        ..
    } = &forces.reactions;
    bodies.is_empty() && forces.warm_start.is_empty() && on_bodies.is_empty() && contacts.is_empty()
}

fn merge(crowd: &mut CrowdState, other: &CrowdState) {
    if is_blank(crowd) {
        crowd.forces = other.forces.clone();
    } else {
        // It will be stepped again, and of its reactions that reads only the contacts.
        let forces = Arc::make_mut(&mut crowd.forces);
        forces.resting_under = None;
        (forces.reactions.contacts).extend(&other.forces.reactions.contacts);
        ContactReading::merge(&mut forces.reactions.contacts);
        forces.warm_start.extend(&other.forces.warm_start);
        forces.warm_start.sort_by_key(|it| it.pieces);
    }
    crowd.bodies.extend(&other.bodies);
    crowd.bodies.sort_unstable();
    crowd.patience = crowd.patience.max(other.patience);
    crowd.is_large |= other.is_large;
}

/// Renumbers them from one model to another, and drops what names something that the second lacks.
pub(super) fn renumber(
    progress: &mut Progress,
    [from, to]: [&Model; 2],
    map: impl Fn(List, usize) -> Option<usize>,
) {
    let row = |row| map(List::Bodies, row);
    let piece = |piece| (to.pieces).counterpart(&from.pieces, piece, row(from.pieces.body(piece))?);
    let bodies = |pair: &mut [usize; 2]| pair.iter_mut().all(|it| set(it, row));
    let pieces = |pair: &mut [usize; 2]| pair.iter_mut().all(|it| set(it, piece));
    // Each field is named, so that a new one cannot be forgotten.
    let ActiveSet {
        unilaterals,
        released,
        overlaps,
        joints: _,
        waiting: _,
        branches: _,
        precision: _,
        is_stale: _,
    } = &mut progress.active;
    unilaterals.retain_mut(|it| match &mut it.origin {
        Origin::Joint(index, _) => set(index, |it| map(List::Constraints, it)),
        Origin::Contact(pair) => pieces(pair),
    });
    overlaps.retain_mut(|it| pieces(&mut it.0));
    released.retain_mut(bodies);

    let crowd = &mut progress.crowd;
    if is_blank(crowd) {
        return;
    }
    crowd.bodies.retain_mut(|it| set(it, row));
    let forces = Arc::make_mut(&mut crowd.forces);
    forces.warm_start.retain_mut(|it| pieces(&mut it.pieces));
    let reactions = &mut forces.reactions;
    (reactions.contacts).retain_mut(|it: &mut ContactReading| bodies(&mut it.pair));
    let ends = to.constraints.last().map_or(0, |it| it.ends.end);
    for (list, values, length) in [
        (List::Bodies, &mut reactions.on_bodies, to.members.len()),
        (List::Ends, &mut reactions.loads, ends),
    ] {
        let length = if values.is_empty() { 0 } else { length };
        let old = std::mem::replace(values, vec![Vector::ZERO; length]);
        for (place, value) in old
            .into_iter()
            .enumerate()
            .filter(|it| it.1 != Vector::ZERO)
        {
            map(list, place).inspect(|&place| values[place] = value);
        }
    }
}

/// Returns whether `map` has a new value for it.
fn set(number: &mut usize, map: impl Fn(usize) -> Option<usize>) -> bool {
    map(*number).map(|new| *number = new).is_some()
}
