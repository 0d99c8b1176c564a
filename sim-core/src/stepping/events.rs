//! The events of a step, each an `EventFunction` for the one `EventSearch`.

use super::step::Step;
use super::switches::{Fits, SwitchFunction};
use super::triggers::{Latch, SampledConditions};
use crate::base::{Fault, Vector, largest};
use crate::dynamics::{Origin, Unilateral, Watch};
use crate::geometry::{Approach, Frame, Pair, Sweep};
use crate::numerics::{Choice, EventFunction, EventSearch, Margin, Rank, Sample};
use crate::world::{Motion, first_component};

/// The longest stride, as a share of the step, when guards are watched closely. A stride stops where
/// a guard is due to fail, but the shortest one allowed grows, so that the search ends.
const LONGEST_STRIDE: f64 = 1.0 / 16.0;
const SHORTEST_STRIDES: [f64; 2] = [1e-10, 1e-3];
const STRIDE_GROWTH: f64 = 1.3;
/// Velocities between the stages may exceed those at the stages by this factor.
const OVERSHOOT: f64 = 1.25;

/// An instant at which the equations of the motion change.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    /// Of the step.
    pub share: f64,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Cause {
    /// These two pieces meet.
    Collision([usize; 2]),
    /// The active set stops fitting: a force changes sign, a slide ends, a rope goes taut.
    Guard,
    /// A switch in a formula, which acts on the body in this row, leaves its branch or its slide.
    Switch(usize),
    /// A sampled condition of one of the scene's events changes.
    Condition,
}

#[derive(Default)]
pub(super) struct Events {
    search: EventSearch,
    fits: Fits,
    conditions: Vec<(usize, bool)>,
}

impl Events {
    /// The first event of a step whose guards had these margins at its `start`.
    pub fn first(
        &mut self,
        step: &mut Step<'_>,
        start: &[Margin],
        watches: &[Watch],
        latches: &[Latch],
    ) -> Result<Option<Event>, Fault> {
        let mut first = self.first_switch(step, watches)?;
        let end = |first: Option<Event>| first.map_or(1.0, |event| event.share);
        if let Some(mut conditions) = SampledConditions::of(step, latches, &mut self.conditions) {
            let (found, cause) = (
                self.search.first(&mut conditions, end(first))?,
                Cause::Condition,
            );
            first = found.map(|share| Event { share, cause }).or(first);
        }
        if !step.flow.model.pieces.all.is_empty() {
            search_swept_pairs(step);
            for index in 0..step.flow.work.near.pairs.len() {
                let pieces = step.flow.work.near.pairs[index];
                let cause = Cause::Collision(pieces);
                let found = self.meeting(step, pieces, end(first))?;
                first = found.map(|share| Event { share, cause }).or(first);
            }
        }
        if !start.is_empty() {
            let shortest = step.flow.lookout.is_alarmed.then_some(SHORTEST_STRIDES[0]);
            let mut guards = GuardFunction {
                step,
                start,
                shortest,
            };
            let (found, cause) = (self.search.first(&mut guards, end(first))?, Cause::Guard);
            first = found.map(|share| Event { share, cause }).or(first);
        }
        Ok(first)
    }

    /// Fits what the `watches` read. Returns whether the step is short enough to search for them.
    pub fn can_follow(&mut self, step: &mut Step<'_>, watches: &[Watch]) -> Result<bool, Fault> {
        let analysis = &*step.flow.model.analysis;
        let Some(root) = analysis.switched.as_ref().filter(|_| !watches.is_empty()) else {
            return Ok(true);
        };
        self.fits.fit(analysis, root, step)?;
        let fits = Some(&self.fits);
        Ok(self.fits.is_resolved
            || SwitchFunction {
                course: step,
                analysis,
                root,
                watches,
                fits,
                samples: 0,
            }
            .is_clear())
    }

    fn first_switch(
        &mut self,
        step: &mut Step<'_>,
        watches: &[Watch],
    ) -> Result<Option<Event>, Fault> {
        let (analysis, fits) = (&*step.flow.model.analysis, Some(&self.fits));
        let Some(root) = analysis.switched.as_ref().filter(|_| !watches.is_empty()) else {
            return Ok(None);
        };
        let mut function = SwitchFunction {
            course: step,
            analysis,
            root,
            watches,
            fits,
            samples: 0,
        };
        if function.is_clear() {
            return Ok(None);
        }
        let found = self.search.first(&mut function, 1.0)?;
        Ok(found.map(|share| Event {
            share,
            cause: Cause::Switch(watches[self.search.failed / 2].row),
        }))
    }

    /// When, up to `end`, two pieces sink deeper into each other than they began.
    fn meeting(
        &mut self,
        step: &mut Step<'_>,
        pieces: [usize; 2],
        end: f64,
    ) -> Result<Option<f64>, Fault> {
        let (all, start) = (&step.flow.model.pieces, step.span.state);
        let contact = step.flow.active.all().find(Origin::Contact(pieces));
        let pressed = contact.into_iter().flat_map(Unilateral::pressed);
        let mut pressed = pressed.filter_map(|point| point.feature);
        let (pivot, is_flat) = (pressed.next(), pressed.next().is_some());
        let is_round = pieces.iter().any(|&piece| all.all[piece].is_circle());
        let is_in_hand = all.bodies(pieces).map(|body| step.flow.work.moves(body)) != [false; 2];
        // Convex pieces that lie flat, or roll, have no other points that could meet.
        if !is_in_hand || is_flat || is_round && pivot.is_some() {
            return Ok(None);
        }
        let pair = all.pair(pieces, |body| Frame::new(start.p(body), Vector::ZERO));
        let (gap, approach) = (pair.separation(), approach(&pair, step));
        if gap.max(0.0) + approach.resolution >= approach.speed {
            return Ok(None);
        }
        step.interpolate()?;
        let room = |share| {
            let place = |body| [0, 1, 2].map(|i| step.dense.at(first_component(body) + i, share));
            let pair = all.pair(pieces, |body| Frame::new(place(body).into(), Vector::ZERO));
            // The point that already presses drifts with the step's error, and is no collision.
            let drift = pivot.map_or(0.0, |feature| pair.touch(feature).gap.min(0.0));
            pair.separation() - gap.min(drift) + approach.resolution
        };
        self.search.first(&mut Sweep::new(room, approach), end)
    }
}

/// Finds the pieces whose paths through the step come near each other.
fn search_swept_pairs(step: &mut Step<'_>) {
    let (flow, stages, span) = (&mut step.flow, &*step.stages, step.span);
    let h = span.length;
    flow.work.near.search(flow.model, flow.active, |piece| {
        let start = span.state.p(piece.body);
        let travel = (stages.result.p(piece.body) - start).linear();
        let rates = &stages.rates[..stages.nodes.len()];
        let velocities = || rates.iter().map(|rates| rates.p(piece.body));
        let stray = largest(velocities().map(|v| (v.linear() * h - travel).abs().max_element()));
        let turn = OVERSHOOT * largest(velocities().map(|v| v.r)) * h;
        let frame = Frame::new(start, Vector::ZERO);
        piece.swept(&frame, travel, 0.5 * OVERSHOOT * stray, turn)
    });
}

fn approach(pair: &Pair<'_>, step: &Step<'_>) -> Approach {
    let ([a, b], h) = (pair.pieces, step.span.length);
    let size =
        |u: Vector, v: Vector| (v - u).magnitude() + u.r.abs() * a.reach + v.r.abs() * b.reach;
    let [first_a, first_b] = [a, b].map(|piece| step.stages.rates[0].p(piece.body));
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
    Approach {
        speed: OVERSHOOT * (speed * h),
        bend: OVERSHOOT * ((change + whirl * h) * h),
        size: pair.size(),
        resolution: pair.resolution(),
    }
}

struct GuardFunction<'s, 'a> {
    step: &'s mut Step<'a>,
    start: &'s [Margin],
    /// The shortest stride, if the guards are watched closely.
    shortest: Option<f64>,
}

impl EventFunction for GuardFunction<'_, '_> {
    fn margins(&mut self, share: f64, margins: &mut Vec<Margin>) -> Result<(), Fault> {
        if share == 0.0 {
            margins.extend(self.start);
            return Ok(());
        }
        let step = &mut *self.step;
        step.pose(share)?;
        let (model, active, work) = (step.flow.model, step.flow.active, &mut *step.flow.work);
        match active.unilaterals.is_empty() {
            true => work.write_equations(model, active.all())?,
            false => work.accelerate(model, active.all(), Rank::Keep, Choice::LeastNorm)?,
        }
        step.flow.guards.read(model, work, active, margins)
    }

    fn split(&mut self, from: &Sample, to: &Sample) -> Option<f64> {
        let shortest = self.shortest.as_mut()?;
        let closing = from.margins.iter().filter(|margin| margin.closing > 0.0);
        let room = closing.map(|margin| margin.value / (margin.closing * self.step.span.length));
        let share = from.share + (room.fold(LONGEST_STRIDE, f64::min) + *shortest);
        (share < to.share).then(|| {
            *shortest = (STRIDE_GROWTH * *shortest).min(SHORTEST_STRIDES[1]);
            share
        })
    }
}
