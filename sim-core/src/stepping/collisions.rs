//! When, within a step, two bodies first meet.

use std::cell::LazyCell;

use super::step::Step;
use crate::base::{Each, Fault, Vector, largest, refill};
use crate::dynamics::{Origin, Unilateral};
use crate::geometry::{Approach, Frame, Movement, Pair, Piece, Sweep};
use crate::numerics::{EventSearch, Span, Stages};
use crate::world::{Bodies, FIRST_BODY, Motion, first_component};

/// Velocities between the stages may exceed those at the stages by this factor.
const OVERSHOOT: f64 = 1.25;
/// A slice of a step is halved if more pairs of parts than this come near in it, unless it is
/// already this share of the step, or its bodies close by less than this share of their size.
const FEW_PARTS: usize = 12;
const THINNEST: f64 = 1.0 / 4096.0;
const SHORT_WAY: f64 = 0.1;

/// A share of the step, and the two pieces that meet then.
pub(super) type Collision = (f64, [usize; 2]);

#[derive(Default)]
pub(super) struct Collisions {
    search: EventSearch,
    /// The pairs of parts that come near in the present slice.
    parts: Vec<[usize; 2]>,
    /// How each body moves through the whole step, from the first.
    movements: Vec<Movement>,
    /// How deep the present bodies began, once that is needed. Any of their parts may go as deep.
    depth: Option<f64>,
}

impl Collisions {
    /// The first up to `end` between convex pieces. It also finds the bodies for `on_boundaries`.
    pub fn of_convex_pieces(
        &mut self,
        step: &mut Step<'_>,
        end: f64,
    ) -> Result<Option<Collision>, Fault> {
        let (flow, stages, span) = (&mut step.flow, &*step.stages, step.span);
        let bodies = &flow.work.kinematics.now.world.bodies;
        let movements = bodies.rows().map(|row| movement(bodies, span, stages, row));
        refill(&mut self.movements, movements);
        let movement = |piece: &Piece| self.movements[piece.body - FIRST_BODY];
        (flow.work.near).search_bodies(flow.model, flow.active, movement);
        let mut first: Option<Collision> = None;
        for index in 0..step.flow.work.near.pairs.len() {
            let (pieces, end) = (
                step.flow.work.near.pairs[index],
                first.map_or(end, |it| it.0),
            );
            let found = meeting(&mut self.search, step, pieces, |_| 0.0, [0.0, 1.0], end)?;
            first = found.map(|share| (share, pieces)).or(first);
        }
        Ok(first)
    }

    /// The first up to `end` between bodies that meet along their boundaries.
    pub fn on_boundaries(
        &mut self,
        step: &mut Step<'_>,
        end: f64,
    ) -> Result<Option<Collision>, Fault> {
        let mut first: Option<Collision> = None;
        for index in 0..step.flow.work.near.boundaries.len() {
            let (key, end) = (
                step.flow.work.near.boundaries[index],
                first.map_or(end, |it| it.0),
            );
            let bodies = step.flow.model.pieces.bodies(key);
            if bodies.iter().any(|&body| step.flow.work.moves(body)) {
                self.depth = None;
                first = self.in_slice(step, key, [0.0, end])?.or(first);
            }
        }
        Ok(first)
    }

    /// A fast body passes many parts in a step, but is near only a few at any one time.
    fn in_slice(
        &mut self,
        step: &mut Step<'_>,
        key: [usize; 2],
        slice @ [from, to]: [f64; 2],
    ) -> Result<Option<Collision>, Fault> {
        let (model, width) = (step.flow.model, to - from);
        let bodies = model.pieces.bodies(key);
        if width <= 0.0 {
            return Ok(None);
        } else if width < 1.0 {
            step.interpolate()?;
        }
        let movements = bodies.each(|body| {
            let whole = self.movements[body - FIRST_BODY];
            let [start, end] = slice.each(|share| frame_at(step, body, share));
            start.moving(end.p - start.p, whole.stray * width, whole.turn * width)
        });
        let movement = |piece: &Piece| movements[usize::from(piece.body == bodies[1])];
        let can_be_halved = LazyCell::new(|| {
            let whole = approach(&model.pieces.pair(key, |_| Frame::IDENTITY), step, width);
            width > THINNEST && whole.speed > SHORT_WAY * whole.size
        });
        self.parts.clear();
        if model.pieces.any_near_parts(bodies, movement, 0.0, |parts| {
            self.parts.push(parts);
            self.parts.len() > FEW_PARTS && *can_be_halved
        }) {
            let middle = from + 0.5 * width;
            return match self.in_slice(step, key, [from, middle])? {
                None => self.in_slice(step, key, [middle, to]),
                found => Ok(found),
            };
        }
        let mut first: Option<Collision> = None;
        for &parts in &self.parts {
            let end = first.map_or(1.0, |it| it.0);
            let depth = |step: &Step<'_>| {
                *self.depth.get_or_insert_with(|| {
                    let allowed = step.flow.active.allowed_overlap(model, key);
                    let at_start = |body| frame_at(step, body, 0.0);
                    allowed.max(model.pieces.sinking(bodies, at_start, allowed))
                })
            };
            let found = meeting(&mut self.search, step, parts, depth, slice, end)?;
            first = found.map(|share| (share, parts)).or(first);
        }
        Ok(first.map(|(share, parts)| (from + share * width, parts)))
    }
}

/// When two pieces sink deeper than `depth`, and than they began a slice of the step. That time, and
/// the `end` of the search, are shares of the slice.
fn meeting(
    search: &mut EventSearch,
    step: &mut Step<'_>,
    pieces: [usize; 2],
    depth: impl FnOnce(&Step<'_>) -> f64,
    [from, to]: [f64; 2],
    end: f64,
) -> Result<Option<f64>, Fault> {
    let (model, active) = (step.flow.model, step.flow.active);
    let (all, bodies) = (&model.pieces, model.pieces.bodies(pieces));
    let contact = active.all().find(Origin::Contact(pieces));
    let pressed = contact.into_iter().flat_map(Unilateral::pressed);
    let mut pressed = pressed.filter_map(|point| point.feature);
    let (pivot, is_flat) = (pressed.next(), pressed.next().is_some());
    // Pieces that lie flat, or roll, have no other points that could meet.
    if is_flat || !bodies.iter().any(|&body| step.flow.work.moves(body)) {
        return Ok(None);
    }
    let pair = all.pair(pieces, |body| frame_at(step, body, from));
    if pivot.is_some() && pair.has_one_point() {
        return Ok(None);
    }
    let (gap, approach) = (pair.separation(), approach(&pair, step, to - from));
    if gap.max(0.0) + approach.resolution >= approach.speed {
        return Ok(None);
    }
    step.interpolate()?;
    let depth = depth(step);
    let room = |share: f64| {
        let frames = bodies.each(|body| frame_at(step, body, from + share * (to - from)));
        let pair_of = |pieces| all.pair(pieces, |body| frames[usize::from(body == bodies[1])]);
        let (pair, mut drift) = (pair_of(pieces), 0.0_f64);
        let separation = pair.separation();
        // A point that already presses drifts with the step's error, and is no collision.
        if let Some(feature) = pivot {
            drift = drift.min(pair.touch(feature).gap);
        } else if separation < 0.0 {
            let pressed = active
                .unilaterals
                .iter()
                .filter_map(|it| Some((it.pieces()?, it)));
            for (other, contact) in pressed.filter(|it| all.bodies(it.0) == bodies) {
                for point in contact.pressed() {
                    let gap = point.feature.map_or(0.0, |it| pair_of(other).touch(it).gap);
                    // In an exact fit, what opens on one side closes on the other.
                    let adjoining = if pair.is_on_boundaries() { gap } else { 0.0 };
                    drift = drift.min(adjoining).min(2.0 * (point.gap - gap));
                }
            }
        }
        separation - gap.min(drift).min(-depth) + approach.resolution
    };
    search.first(&mut Sweep::new(room, approach), end)
}

/// Where the body in `row` is at a share of the step. Inside, that takes the dense output.
#[inline]
fn frame_at(step: &Step<'_>, row: usize, share: f64) -> Frame {
    let inside = |i| step.dense.at(first_component(row) + i, share);
    let p = match share {
        0.0 => step.span.state.p(row),
        1.0 if !step.is_interpolated => step.stages.result.p(row),
        _ => [0, 1, 2].each(inside).into(),
    };
    (step.flow.work.world().bodies).frame_at(row, p, Vector::ZERO)
}

/// How the body in `row` moves through the whole step.
fn movement(bodies: &Bodies, span: Span<'_>, stages: &Stages, row: usize) -> Movement {
    let (start, h) = (span.state.p(row), span.length);
    let travel = (stages.result.p(row) - start).linear();
    let rates = &stages.rates[..stages.nodes.len()];
    let velocities = || rates.iter().map(|rates| rates.p(row));
    let stray = largest(velocities().map(|v| (v.linear() * h - travel).abs().max_element()));
    let turn = OVERSHOOT * largest(velocities().map(|v| v.r)) * h;
    (bodies.frame_at(row, start, Vector::ZERO)).moving(travel, 0.5 * OVERSHOOT * stray, turn)
}

/// Over a slice that is this `share` of the step.
fn approach(pair: &Pair<'_>, step: &Step<'_>, share: f64) -> Approach {
    let ([a, b], h) = (pair.pieces, step.span.length * share);
    let size =
        |u: Vector, v: Vector| (v - u).magnitude() + u.r.abs() * a.reach + v.r.abs() * b.reach;
    let [first_a, first_b] = [a, b].each(|piece| step.stages.rates[0].p(piece.body));
    let (mut speed, mut change, mut spins) = (0.0_f64, 0.0_f64, [0.0_f64; 2]);
    for ((node, a), (_, b)) in step.velocities(a.body).zip(step.velocities(b.body)) {
        speed = speed.max(size(a, b));
        if node > 0.0 {
            change = change.max(size(a - first_a, b - first_b) / node);
        }
        spins = [spins[0].max(a.r.abs()), spins[1].max(b.r.abs())];
    }
    let turning = (pair.pieces.iter().zip(spins)).filter(|(piece, _)| !piece.is_circle());
    let whirl: f64 = (turning.map(|(piece, spin)| spin * (spin * piece.reach + 2.0 * speed))).sum();
    let whirl = whirl + pair.hollowness() * speed * speed;
    Approach {
        speed: OVERSHOOT * (speed * h),
        bend: OVERSHOOT * ((change * share + whirl * h) * h),
        size: pair.size(),
        resolution: pair.resolution(),
    }
}
