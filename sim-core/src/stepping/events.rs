//! The events of a step, each an `EventFunction` for the one `EventSearch`.

use super::collisions::Collisions;
use super::step::Step;
use super::switches::{Fits, SwitchFunction};
use super::triggers::{Latch, SampledConditions};
use crate::base::Fault;
use crate::dynamics::Watch;
use crate::numerics::{Choice, EventFunction, EventSearch, Margin, Rank, Sample};

/// The longest stride, as a share of the step, when guards are watched closely. A stride stops where
/// a guard is due to fail, but the shortest one allowed grows, so that the search ends.
const LONGEST_STRIDE: f64 = 1.0 / 16.0;
const SHORTEST_STRIDES: [f64; 2] = [1e-10, 1e-3];
const STRIDE_GROWTH: f64 = 1.3;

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
    collisions: Collisions,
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
        let collision = |(share, pieces)| Event {
            share,
            cause: Cause::Collision(pieces),
        };
        let can_collide = !step.flow.model.pieces.all.is_empty();
        if can_collide {
            let found = self.collisions.of_convex_pieces(step, end(first))?;
            first = found.map(collision).or(first);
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
        // Last, since a contact that runs off its edge has often cut the step short by now.
        if can_collide {
            let found = self.collisions.on_boundaries(step, end(first))?;
            first = found.map(collision).or(first);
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
