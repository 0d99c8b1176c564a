//! Bodies that overlap without having collided: from the start, since one of them entered, or
//! since a joint let them go.

use super::Workspace;
use super::active_set::ActiveSet;
use crate::base::{Rounded, Warnings};
use crate::model::Model;
use crate::world::Bodies;

/// An overlap below this share of the smaller body's size is how a user rounds a position.
const ROUNDED: f64 = 1e-6;
/// Overlaps past this many are only counted.
const MOST_NAMED: usize = 20;

/// Lets the bodies that overlap now stay as deep as they are.
pub(crate) fn allow(model: &Model, work: &mut Workspace, active: &mut ActiveSet) {
    let bodies = &work.kinematics.now.world.bodies;
    work.near.search_at_rest(model, active, bodies);
    let overlaps = work.near.pairs.iter().filter_map(|&pieces| {
        let pair = model.pieces.pair(pieces, |body| bodies.frame(body));
        let depth = -pair.separation();
        (depth > pair.slop() + ROUNDED * pair.size()).then_some((pieces, depth))
    });
    active.overlaps = overlaps.collect();
}

/// Does so only for pairs with one of the bodies in the sorted rows `entered`. Returns the bodies
/// of the first such pair, and its depth.
pub(super) fn allow_for(
    entered: &[usize],
    model: &Model,
    work: &mut Workspace,
    active: &mut ActiveSet,
) -> Option<([usize; 2], f64)> {
    let earlier = std::mem::take(&mut active.overlaps);
    allow(model, work, active);
    let has_entered = |row: &usize| entered.binary_search(row).is_ok();
    (active.overlaps).retain(|it| model.pieces.bodies(it.0).iter().any(has_entered));
    let first = active.overlaps.first().copied();
    active.overlaps.extend(earlier);
    active.overlaps.sort_by_key(|it| it.0);
    first.map(|(pieces, depth)| (model.pieces.bodies(pieces), depth))
}

pub(crate) fn warn(model: &Model, active: &ActiveSet, warnings: &mut Warnings) {
    let by_bodies = |&(pieces, depth)| (model.pieces.bodies(pieces), depth);
    let mut named: Vec<(_, f64)> = active.overlaps.iter().map(by_bodies).collect();
    named.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    named.dedup_by_key(|overlap| overlap.0);
    for &(bodies, depth) in named.iter().take(MOST_NAMED) {
        let ([a, b], depth) = (bodies.map(|body| model.label(body)), Rounded(depth));
        let message = format!(
            "{a} and {b} overlap by {depth} m at the start. They will sink no deeper, and are not \
             pushed apart"
        );
        warnings.add(0.0, message);
    }
    if let more @ 1.. = named.len().saturating_sub(MOST_NAMED) {
        let message = format!("{more} more pairs of bodies overlap at the start");
        warnings.add(0.0, message);
    }
}

/// Takes back as much of each allowed overlap as the bodies have given up.
pub(crate) fn shed(model: &Model, bodies: &Bodies, active: &mut ActiveSet) {
    active.overlaps.retain_mut(|(pieces, depth)| {
        let pair = model.pieces.pair(*pieces, |body| bodies.frame(body));
        *depth = depth.min(-pair.separation());
        *depth > 0.0
    });
    forget_parted(model, bodies, active);
}

pub(super) fn forget_parted(model: &Model, bodies: &Bodies, active: &mut ActiveSet) {
    let pieces = &model.pieces;
    active.released.retain(|&[a, b]| {
        let pairs =
            (pieces.of(a)).flat_map(|first| pieces.of(b).map(move |second| [first, second]));
        let mut pairs = pairs.map(|pair| pieces.pair(pair, |body| bodies.frame(body)));
        pairs.any(|pair| -pair.separation() / pair.size() > ROUNDED)
    });
}
