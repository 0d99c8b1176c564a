//! Finds the shapes that are near each other, those that touch, and the ropes that are taut.

use super::active_set::{ActiveSet, ClosedPoint, FrictionState, Origin, Unilateral};
use super::{Fallback, Halt, Workspace};
use crate::base::{Each, Vec2, refill};
use crate::geometry::{Movement, Piece, Shortlist};
use crate::model::{Islands, Model};
use crate::numerics::Heading;
use crate::world::Bodies;

/// An island with more contacts than this is a crowd from the outset.
pub(crate) const MOST_CONTACTS: usize = 64;
/// The overlap, as a share of the smaller body's size, that contacts keep as they find it.
pub(crate) const TOLERATED_OVERLAP: f64 = 2e-3;

#[derive(Default)]
pub(crate) struct NearPairs {
    /// The pieces that the latest search found: sorted, and the lower first.
    pub pairs: Vec<[usize; 2]>,
    /// The first parts of the bodies among them that meet along their boundaries.
    pub boundaries: Vec<[usize; 2]>,
    /// The pieces whose bodies do not wait.
    present: Vec<usize>,
    shortlist: Shortlist,
}

impl NearPairs {
    /// Finds the pieces that may collide, and come near each other as their bodies move.
    pub fn search(
        &mut self,
        model: &Model,
        active: &ActiveSet,
        movement: impl Fn(&Piece) -> Movement,
    ) {
        self.search_bodies(model, active, &movement);
        let convex = self.pairs.len();
        for &parts in &self.boundaries {
            let (bodies, sunk) = (
                model.pieces.bodies(parts),
                active.allowed_overlap(model, parts),
            );
            model
                .pieces
                .any_near_parts(bodies, &movement, sunk, |pair| {
                    self.pairs.push(pair);
                    false
                });
        }
        self.pairs[convex..].sort_unstable();
    }

    /// Likewise, but it leaves the parts of the `boundaries` out of the `pairs`.
    pub fn search_bodies(
        &mut self,
        model: &Model,
        active: &ActiveSet,
        movement: impl Fn(&Piece) -> Movement,
    ) {
        let is_joined = |joints: &Vec<usize>| joints.iter().any(|&i| active.joints[i].is_engaged);
        let all = &model.pieces.all;
        let is_present = |&piece: &usize| active.waiting.binary_search(&all[piece].body).is_err();
        refill(&mut self.present, (0..all.len()).filter(is_present));
        let boxes = self
            .present
            .iter()
            .map(|&piece| all[piece].swept(&movement(&all[piece])));
        self.pairs.clear();
        self.boundaries.clear();
        for places in self.shortlist.overlaps(boxes) {
            let pair = places.each(|place| self.present[place]);
            let bodies = model.pieces.bodies(pair);
            if model.can_collide(bodies)
                && !model.joined_pairs.get(&bodies).is_some_and(is_joined)
                && active.released.binary_search(&bodies).is_err()
            {
                match model.pieces.first_parts(bodies) {
                    Some(parts) => self.boundaries.push(parts),
                    None => self.pairs.push(pair),
                }
            }
        }
        self.boundaries.sort_unstable();
        self.boundaries.dedup();
    }

    /// Finds the pieces that may be touching now.
    pub fn search_at_rest(&mut self, model: &Model, active: &ActiveSet, bodies: &Bodies) {
        let at_rest = |piece: &Piece| bodies.frame(piece.body).moving(Vec2::ZERO, 0.0, 0.0);
        self.search(model, active, at_rest);
    }
}

/// The frictions, and the limits and contacts that have no gap, given the joints' equations in `work`. Those that are
/// `active` already keep their state, as a first guess.
pub(super) fn find_unilaterals(
    model: &Model,
    work: &mut Workspace,
    active: &ActiveSet,
) -> Result<Vec<Unilateral>, Halt> {
    let (bodies, mut found, mut crowded) =
        (&work.kinematics.now.world.bodies, Vec::new(), Vec::new());
    let mut cause = Fallback::Contagion;
    for (origin, (catch, cone)) in work.constraints.all_catches() {
        let before = active.all().find(origin);
        let mut unilateral = Unilateral {
            points: [None; 2],
            ..*before.unwrap_or(&Unilateral {
                friction: FrictionState::Unused,
                ..Unilateral::of_joint(origin, 0.0, false)
            })
        };
        if let Some(row) = cone.normals.clone().next() {
            let row = &work.constraints.solver.equations.rows[row];
            let [_, slop] = work.kinematics.tolerance.resolution_and_slop(row.size);
            if row.error > slop {
                continue;
            }
            let closed = Unilateral::of_joint(origin, kept(row.error, slop), before.is_some());
            unilateral.points = closed.points;
            (work.notices).note_catch(model, origin, *catch, work.kinematics.now.world.time);
        }
        found.push(unilateral);
    }
    work.near.search_at_rest(model, active, bodies);
    for &pieces in &work.near.pairs {
        let rows = model.pieces.bodies(pieces);
        if !rows.iter().any(|&row| work.moves(row)) {
            continue;
        }
        let origin = Origin::Contact(pieces);
        let pair = model.pieces.pair(pieces, |body| bodies.frame(body));
        let before = active.all().find(origin);
        let was_pressed =
            |it| before.is_some_and(|old| old.pressed().any(|p| p.feature == Some(it)));
        let points = pair.touching(was_pressed).each(|feature| {
            Some(ClosedPoint {
                feature,
                gap: kept(pair.touch(feature?).gap, pair.slop()),
                is_pressed: was_pressed(feature?),
            })
        });
        let Some(first) = points[0] else { continue };
        // Only a body that has leapt gets this deep, and a crowd's solver can ease it out.
        let is_too_deep =
            -first.gap > active.allowed_overlap(model, pieces) + TOLERATED_OVERLAP * pair.size();
        let is_in_crowd = |&row: &usize| model.members[row].is_free && !work.moves(row);
        if is_too_deep {
            cause = Fallback::Intrusion;
        }
        if is_too_deep || rows.iter().any(is_in_crowd) {
            crowded.extend(rows.into_iter().filter(|&row| work.moves(row)));
        }
        found.push(Unilateral {
            origin,
            points,
            friction: before.map_or(FrictionState::Unused, |old| old.friction),
            heading: Heading::default(),
        });
    }
    if found.len() > MOST_CONTACTS {
        let contacts = found.iter().filter_map(Unilateral::pieces);
        let contacts = contacts.map(|pieces| model.pieces.bodies(pieces));
        let mut islands = Islands::of_constraints(model);
        let large = islands.with_more_contacts_than(MOST_CONTACTS, contacts);
        if !large.is_empty() {
            cause = Fallback::ManyContacts;
        }
        crowded.extend(large);
    }
    match crowded.is_empty() {
        true => Ok(found),
        false => Err(Halt::Crowded(crowded, cause)),
    }
}

/// The gap that a unilateral keeps. One as small as `slop` is error, which would add up if it were
/// kept. Undoing a deeper overlap would add energy.
fn kept(gap: f64, slop: f64) -> f64 {
    if gap < -slop { gap } else { 0.0 }
}

/// The free bodies of every contact, and of every joint that can switch, stop or stick.
pub(crate) fn bodies_in_doubt(
    model: &Model,
    work: &Workspace,
    active: &ActiveSet,
    cause: Fallback,
) -> Halt {
    let catching = work
        .constraints
        .joints
        .iter()
        .filter(|it| !it.catches.is_empty());
    let joints = model.joints.iter().map(|&i| &model.constraints[i]);
    let switchable = joints.filter(|c| c.active_when.is_some());
    let switchable = switchable.chain(catching.map(|it| &model.constraints[it.index]));
    let touching = active.unilaterals.iter().filter_map(Unilateral::pieces);
    let touching = touching.flat_map(|pieces| model.pieces.bodies(pieces));
    let bodies = switchable.flat_map(|c| c.bodies.clone()).chain(touching);
    Halt::Crowded(bodies.filter(|&body| work.moves(body)).collect(), cause)
}
