//! Ends a step: at its first event, and back on its constraints.

use super::events::Step;
use super::stepper::span;
use super::{Motion, Stepper};
use crate::dynamics::Dynamics;
use crate::error::Fault;
use crate::world::storage::FIRST_BODY;

/// Projection may move a body by this many allowed errors. More means a step has gone astray.
const DRIFT: f64 = 100.0;
/// A step below this share of the frame is not shortened for drift: a jump or a singular position
/// causes drift that no step cures.
const SHORTEST_FOR_DRIFT: f64 = 1e-5;

impl Stepper {
    /// Cuts the step short at its first event, and projects it. `None` if it has drifted too far.
    pub(super) fn end_at_first_event(
        &mut self,
        dynamics: &mut Dynamics,
        target: f64,
    ) -> Result<Option<f64>, Fault> {
        let span = span(&self.progress, target);
        let method = &mut self.method;
        let event = self.events.first(&mut Step {
            method,
            dynamics,
            span,
        })?;
        let (mut time, result) = (target, &mut self.method.result);
        if let Some(share) = event.filter(|&share| share < 1.0) {
            self.events.interpolant.write(share, result);
            time = target.min(span.time + share * span.length);
        }
        let inside = dynamics.now.inside_smooth_span(time);
        if !dynamics.mechanism.is_idle() {
            self.drifted.clone_from(result);
            dynamics.project(inside, result)?;
            let can_be_cured =
                !self.progress.chatters && span.length > SHORTEST_FOR_DRIFT * self.frame_time;
            if can_be_cured && has_drifted(dynamics, &self.drifted, result) {
                return Ok(None);
            }
            dynamics.remember();
        } else if !dynamics.model.driven.is_empty() {
            dynamics.pose(inside, result)?;
        }
        dynamics.read_driven(result);
        dynamics.mechanism.modes.must_settle = event.is_some();
        Ok(Some(time))
    }

    /// The index of the body whose velocity the latest projection changed most.
    pub(super) fn furthest_drifted(&self) -> usize {
        let changes = self
            .drifted
            .iter()
            .zip(&self.method.result)
            .map(|(a, b)| a.v() - b.v());
        let sizes = changes
            .map(|change| change.magnitude() + change.r.abs())
            .enumerate();
        sizes
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |(body, _)| body)
    }
}

/// Whether projection has moved a free body further than a good step leaves it astray.
fn has_drifted(dynamics: &Dynamics, before: &[Motion], after: &[Motion]) -> bool {
    let allowance = dynamics.allowance;
    // Removing a velocity across the constraints costs energy only as its square.
    let leeway = [DRIFT, DRIFT.max(0.3 / allowance.tolerance.sqrt())];
    let bodies = before
        .iter()
        .zip(after)
        .zip(&dynamics.mobility[FIRST_BODY..]);
    bodies
        .filter(|(_, mobility)| mobility.linear > 0.0)
        .any(|((before, after), _)| {
            (0..6).any(|i| {
                (after.0[i] - before.0[i]).abs() > leeway[i / 3] * allowance.of(i, after.0[i].abs())
            })
        })
}
