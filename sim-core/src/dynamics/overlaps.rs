//! Bodies that overlap without having collided: from the start, since one of them entered, or
//! since a joint let them go.

use super::Workspace;
use super::active_set::ActiveSet;
use crate::base::{Each, Rounded, Warnings, sort_seldom};
use crate::model::Model;
use crate::world::Bodies;

/// An overlap below this share of the smaller body's size is how a user rounds a position.
const ROUNDED: f64 = 1e-6;
/// How deep the contacts of two boundaries that overlap are looked for, in turn, as shares of it.
const SEARCHED: [f64; 3] = [0.01, 0.1, 1.0];
/// Overlaps past this many are only counted.
const MOST_NAMED: usize = 20;

/// Lets the bodies that overlap now stay as deep as they are.
pub(crate) fn allow(model: &Model, work: &mut Workspace, active: &mut ActiveSet) {
    let bodies = &work.kinematics.now.world.bodies;
    work.near.search_at_rest(model, active, bodies);
    let overlaps = work.near.pairs.iter().filter_map(|&pieces| {
        let pair = model.pieces.pair(pieces, |body| bodies.frame(body));
        let depth = (!pair.is_on_boundaries()).then(|| -pair.separation())?;
        (depth > pair.slop() + ROUNDED * pair.size()).then_some((pieces, depth))
    });
    active.overlaps = overlaps.collect();
    for &parts in &work.near.boundaries {
        let (rows, frame) = (model.pieces.bodies(parts), |body| bodies.frame(body));
        let pair = model.pieces.pair(parts, frame);
        let least = pair.slop() + ROUNDED * pair.size();
        if model.pieces.overlap(rows, frame) > least {
            let depth = |share: f64| model.pieces.sinking(rows, frame, share * pair.size());
            match SEARCHED.into_iter().map(depth).find(|&depth| depth > least) {
                Some(depth) => active.overlaps.push((parts, depth)),
                None => active.released.push(rows),
            }
        }
    }
    active.released.sort_unstable();
}

pub(super) type Intrusion = ([usize; 2], Option<f64>);

/// Does so only for pairs with one of the bodies in the sorted rows `entered`. Returns the bodies
/// of the first such pair, and its depth unless they are so deep that they pass through each other.
pub(super) fn allow_for(
    entered: &[usize],
    model: &Model,
    work: &mut Workspace,
    active: &mut ActiveSet,
) -> Option<Intrusion> {
    let earlier = std::mem::take(&mut active.overlaps);
    let released = active.released.clone();
    allow(model, work, active);
    let has_entered = |row: &usize| entered.binary_search(row).is_ok();
    (active.overlaps).retain(|it| model.pieces.bodies(it.0).iter().any(has_entered));
    let first = active.overlaps.first().copied();
    let is_new = |pair: &[usize; 2]| released.binary_search(pair).is_err();
    (active.released).retain(|pair| !is_new(pair) || pair.iter().any(has_entered));
    let deep = active.released.iter().copied().find(is_new);
    active.overlaps.extend(earlier);
    sort_seldom(&mut active.overlaps, |a, b| a.0.cmp(&b.0));
    let shallow = first.map(|(pieces, depth)| (model.pieces.bodies(pieces), Some(depth)));
    deep.map(|bodies| (bodies, None)).or(shallow)
}

pub(crate) fn warn(model: &Model, active: &ActiveSet, warnings: &mut Warnings) {
    let by_bodies = |&(pieces, depth)| (model.pieces.bodies(pieces), depth);
    let mut named: Vec<(_, f64)> = active.overlaps.iter().map(by_bodies).collect();
    sort_seldom(&mut named, |a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    named.dedup_by_key(|overlap| overlap.0);
    for &(bodies, depth) in named.iter().take(MOST_NAMED) {
        let ([a, b], depth) = (bodies.each(|body| model.label(body)), Rounded(depth));
        let message = format!(
            "{a} and {b} overlap by {depth} m at the start. They will sink no deeper, and are not \
             pushed apart"
        );
        warnings.add(0.0, message);
    }
    for bodies in active.released.iter().take(MOST_NAMED) {
        let [a, b] = bodies.each(|body| model.label(body));
        let message = format!(
            "{a} and {b} overlap deeply at the start. They pass through each other until they \
             have parted"
        );
        warnings.add(0.0, message);
    }
    let unnamed = [named.len(), active.released.len()].each(|it| it.saturating_sub(MOST_NAMED));
    if let more @ 1.. = unnamed[0] + unnamed[1] {
        let message = format!("{more} more pairs of bodies overlap at the start");
        warnings.add(0.0, message);
    }
}

/// Takes back as much of each allowed overlap as the bodies have given up.
pub(crate) fn shed(model: &Model, bodies: &Bodies, active: &mut ActiveSet) {
    active.overlaps.retain_mut(|(pieces, depth)| {
        let (rows, frame) = (model.pieces.bodies(*pieces), |body| bodies.frame(body));
        let pair = model.pieces.pair(*pieces, frame);
        *depth = depth.min(match pair.is_on_boundaries() {
            true => model.pieces.sinking(rows, frame, *depth),
            false => -pair.separation(),
        });
        *depth > 0.0
    });
    forget_parted(model, bodies, active);
}

pub(super) fn forget_parted(model: &Model, bodies: &Bodies, active: &mut ActiveSet) {
    let pieces = &model.pieces;
    active.released.retain(|&[a, b]| {
        if let Some(parts) = pieces.first_parts([a, b]) {
            let frame = |body| bodies.frame(body);
            return pieces.overlap([a, b], frame) > ROUNDED * pieces.pair(parts, frame).size();
        }
        let ([firsts, _], [seconds, _]) = (pieces.of(a), pieces.of(b));
        let pairs = firsts.flat_map(|first| seconds.clone().map(move |second| [first, second]));
        let mut pairs = pairs.map(|pair| pieces.pair(pair, |body| bodies.frame(body)));
        pairs.any(|pair| -pair.separation() / pair.size() > ROUNDED)
    });
}
