//! Finds the first instant in a step at which the modes stop fitting.

use super::Motion;
use super::interpolant::Interpolant;
use super::runge_kutta::{RungeKutta, Span};
use crate::collision::sweep::Sweep;
use crate::collision::{Frame, Pair};
use crate::dynamics::Dynamics;
use crate::error::Fault;
use crate::mechanism::{Guard, Hold, Source};
use crate::vector::Vector;
use crate::world::storage::FIRST_BODY;

/// The longest stride, as a share of the step, when guards are watched closely. A stride stops where
/// a guard is due to fail, but the shortest one allowed grows, so that the search ends.
const LONGEST_STRIDE: f64 = 1.0 / 16.0;
const SHORTEST_STRIDES: [f64; 2] = [1e-10, 1e-3];
/// An event is located at least this closely, as a share of the step.
const NARROWEST: f64 = 1e-13;
/// Velocities between the stages may exceed those at the stages by this factor.
const OVERSHOOT: f64 = 1.25;

#[derive(Default)]
pub(super) struct Events {
    pub interpolant: Interpolant,
    /// The guards at the start of the step.
    pub first_guards: Vec<Guard>,
    /// The bodies of each collision in the frame so far.
    pub colliders: Vec<usize>,
    /// The guards on either side of an event.
    before: Vec<Guard>,
    after: Vec<Guard>,
    state: Vec<Motion>,
}

/// The step that is searched.
pub(super) struct Step<'a> {
    pub method: &'a mut RungeKutta,
    pub dynamics: &'a mut Dynamics,
    pub span: Span<'a>,
}

impl Events {
    /// The share of the step at which its first event comes.
    pub fn first(&mut self, step: &mut Step<'_>) -> Result<Option<f64>, Fault> {
        self.interpolant.is_current = false;
        let collision = self.first_collision(step)?;
        let failure = self.first_failure(step, collision.unwrap_or(1.0))?;
        Ok(failure.or(collision))
    }

    fn first_collision(&mut self, step: &mut Step<'_>) -> Result<Option<f64>, Fault> {
        if step.dynamics.collider.pieces.is_empty() {
            return Ok(None);
        }
        let (method, span) = (&*step.method, step.span);
        step.dynamics.search_pieces(|_, piece| {
            let (body, h) = (piece.body - FIRST_BODY, span.length);
            let travel = (method.result[body].p() - span.state[body].p()).linear();
            let (stray, spin) =
                method
                    .velocities(body)
                    .fold((0.0, 0.0), |(stray, spin), (_, v)| {
                        (
                            (v.linear() * h - travel).abs().max_element().max(stray),
                            v.r.abs().max(spin),
                        )
                    });
            let frame = Frame::new(span.state[body].p(), Vector::ZERO);
            piece.swept(
                &frame,
                travel,
                0.5 * OVERSHOOT * stray,
                OVERSHOOT * spin * h,
            )
        });
        let mut first: Option<(f64, [usize; 2])> = None;
        for index in 0..step.dynamics.collider.near.len() {
            let pieces = step.dynamics.collider.near[index];
            let end = first.map_or(1.0, |(share, _)| share);
            first = self
                .meeting(step, pieces, end)?
                .map(|share| (share, pieces))
                .or(first);
        }
        self.colliders.extend(
            first
                .iter()
                .flat_map(|&(_, p)| step.dynamics.collider.bodies(p)),
        );
        Ok(first.map(|(share, _)| share))
    }

    /// When, up to `end`, two pieces sink deeper into each other than they began.
    fn meeting(
        &mut self,
        step: &mut Step<'_>,
        pieces: [usize; 2],
        end: f64,
    ) -> Result<Option<f64>, Fault> {
        let (dynamics, span) = (&*step.dynamics, step.span);
        if dynamics
            .collider
            .bodies(pieces)
            .iter()
            .all(|&b| dynamics.mobility[b].linear == 0.0)
        {
            return Ok(None);
        }
        let hold = Hold::find(&dynamics.mechanism.modes.holds, Source::Contact(pieces));
        let mut pressed = hold
            .into_iter()
            .flat_map(Hold::pressed)
            .filter_map(|p| p.feature);
        let (pivot, is_flat) = (pressed.next(), pressed.next().is_some());
        drop(pressed);
        let is_round = pieces
            .iter()
            .any(|&piece| dynamics.collider.pieces[piece].is_circle());
        // Convex pieces that lie flat, or roll, have no other points that could meet.
        if is_flat || is_round && pivot.is_some() {
            return Ok(None);
        }
        let frame = |body: usize| Frame::new(span.state[body - FIRST_BODY].p(), Vector::ZERO);
        let pair = dynamics.collider.pair(pieces, frame);
        let (gap, grain, size) = (pair.separation(), pair.grain(), pair.size());
        let [speed, bend] = bounds(&pair, step.method, span.length);
        if gap.max(0.0) + grain >= speed {
            return Ok(None);
        }

        self.interpolant.fit(step.method, step.dynamics, span)?;
        let margin = |share| {
            let frame = |body| {
                Frame::new(
                    self.interpolant.at(body - FIRST_BODY, share).p(),
                    Vector::ZERO,
                )
            };
            let pair = step.dynamics.collider.pair(pieces, frame);
            // The point that already presses drifts with the step's error, and is no collision.
            let drift = pivot.map_or(0.0, |feature| pair.touch(feature).gap.min(0.0));
            pair.separation() - gap.min(drift) + grain
        };
        Ok(Sweep {
            margin,
            speed,
            bend,
            size,
            grain,
        }
        .first_meeting(end))
    }

    /// When, up to `end`, a guard fails.
    fn first_failure(&mut self, step: &mut Step<'_>, end: f64) -> Result<Option<f64>, Fault> {
        if self.first_guards.is_empty() {
            return Ok(None);
        }
        let is_suspect = step.dynamics.mechanism.is_suspect;
        self.before.clone_from(&self.first_guards);
        let (mut from, mut shortest) = (0.0, SHORTEST_STRIDES[0]);
        while from < end {
            let closing = self.before.iter().filter(|guard| guard.closing > 0.0);
            let room = closing.map(|guard| guard.margin / (guard.closing * step.span.length));
            let stride = room.fold(LONGEST_STRIDE, f64::min) + shortest;
            shortest = (1.3 * shortest).min(SHORTEST_STRIDES[1]);
            let to = if is_suspect {
                end.min(from + stride)
            } else {
                end
            };
            if self.fails_at(step, to)? {
                return self.locate(step, from, to).map(Some);
            }
            from = to;
        }
        Ok(None)
    }

    /// Reads the guards at `share` of the step into `after` if one fails, or else into `before`.
    fn fails_at(&mut self, step: &mut Step<'_>, share: f64) -> Result<bool, Fault> {
        self.state.clone_from(&step.method.result);
        if share < 1.0 {
            self.interpolant
                .fit(step.method, step.dynamics, step.span)?;
            self.interpolant.write(share, &mut self.state);
        }
        let dynamics = &mut *step.dynamics;
        let time = (dynamics.now).inside_smooth_span(step.span.time + share * step.span.length);
        dynamics.probe(time, &self.state)?;
        let guards = &dynamics.mechanism.guards;
        let fails = guards.iter().any(Guard::fails);
        if fails {
            &mut self.after
        } else {
            &mut self.before
        }
        .clone_from(guards);
        Ok(fails)
    }

    /// Narrows an interval to just after the first failure, by the Illinois method.
    fn locate(&mut self, step: &mut Step<'_>, mut from: f64, mut to: f64) -> Result<f64, Fault> {
        let (mut weights, mut last_failed, mut width) = ([1.0; 2], None, to - from);
        for round in 1_u32.. {
            let failing = || {
                self.before
                    .iter()
                    .zip(&self.after)
                    .filter(|(_, after)| after.fails())
            };
            if to - from <= NARROWEST
                || failing().all(|(_, after)| after.margin >= -after.tolerance)
            {
                break;
            }
            let crossings = failing().map(|(before, after)| {
                let aim = -0.5 * after.tolerance;
                let above = weights[0] * (before.margin - aim);
                above / (above + weights[1] * (aim - after.margin).max(0.0))
            });
            let mut part = crossings.fold(1.0, f64::min);
            // Halving takes over where a guard jumps or the secant creeps.
            if round.is_multiple_of(3)
                && to - from > 0.25 * std::mem::replace(&mut width, to - from)
                || !(part > 0.0 && part < 1.0)
            {
                part = 0.5;
            }
            let share = from + part * (to - from);
            let fails = self.fails_at(step, share)?;
            *if fails { &mut to } else { &mut from } = share;
            weights[usize::from(fails)] = 1.0;
            if last_failed.replace(fails) == Some(fails) {
                weights[usize::from(!fails)] *= 0.5;
            }
        }
        Ok(to)
    }
}

/// Bounds on the first two derivatives of a pair's separation, in a time that runs to 1 in `step`.
fn bounds(pair: &Pair<'_>, method: &RungeKutta, step: f64) -> [f64; 2] {
    let [a, b] = pair.pieces.map(|piece| piece.body - FIRST_BODY);
    let [reach_a, reach_b] = pair.pieces.map(|piece| piece.reach);
    let size =
        |a: Vector, b: Vector| (b - a).magnitude() + a.r.abs() * reach_a + b.r.abs() * reach_b;
    let (first_a, first_b) = (method.rates[0][a].p(), method.rates[0][b].p());
    let (mut speed, mut change, mut spins) = (0.0_f64, 0.0_f64, [0.0_f64; 2]);
    for ((node, a), (_, b)) in method.velocities(a).zip(method.velocities(b)) {
        speed = speed.max(size(a, b));
        if node > 0.0 {
            change = change.max(size(a - first_a, b - first_b) / node);
        }
        spins = [spins[0].max(a.r.abs()), spins[1].max(b.r.abs())];
    }
    let turning = (pair.pieces.iter().zip(spins)).filter(|(piece, _)| !piece.is_circle());
    let whirl: f64 = turning
        .map(|(piece, spin)| spin * (spin * piece.reach + 2.0 * speed))
        .sum();
    [speed * step, (change + whirl * step) * step].map(|bound| OVERSHOOT * bound)
}
