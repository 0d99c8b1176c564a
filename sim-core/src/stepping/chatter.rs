//! Recognises a force that flips back and forth for ever, such as `-sign(v)` on a body at rest.
//!
//! Error control would follow it in steps as short as the tolerance. Fixed steps average it.

use super::step::{Flow, Step};
use crate::base::{Each, Fault, largest};
use crate::numerics::{CLASSICAL, Method, Span, Stages, System};
use crate::world::COMPONENTS;

/// Smooth motion changes a velocity by far more than this many allowed errors in a step.
const FIRST_ORDER: f64 = 1e4;
/// An acceleration this many times those just past it is a pole's, not a jump's.
const POLE: f64 = 100.0;

/// The step, in seconds, with which chatter is followed.
pub(super) fn fixed_step(frame_time: f64) -> f64 {
    1e-4_f64.clamp(frame_time / 4096.0, frame_time / 64.0)
}

/// Mends a classical step. Where its two middle stages disagree, the stages' velocities overshoot a
/// jump and would make a body at rest creep. The velocities at the step's ends do not.
pub(super) fn remove_creep(span: Span<'_>, bodies: usize, stages: &mut Stages) {
    for position in (0..bodies * COMPONENTS).filter(|i| i % COMPONENTS < 3) {
        let [a, b, c, d] = [0, 1, 2, 3].each(|stage| stages.rates[stage][position + 3]);
        if 4.0 * (b - c).abs() > (d - a).abs() {
            let speed = 0.5 * (span.state[position + 3] + stages.result[position + 3]);
            stages.result[position] = span.state[position] + span.length * speed;
        }
    }
}

/// Whether a bounded, jumping force on the body in `row` is what limited the step just tried.
/// This overwrites that step.
pub(super) fn limits(step: &mut Step<'_>, row: usize) -> bool {
    let span = step.span;
    let velocities = step.flow.model.rated(row);
    let spread = |stages: &Stages, i: usize| {
        let others = stages.rates[1..stages.nodes.len()].iter();
        largest(others.map(|rates| rates[i] - stages.rates[0][i]))
    };
    let is_first_order = (velocities.clone()).all(|i| {
        spread(step.stages, i) * span.length < FIRST_ORDER * span.scales[i].allowed(span.state[i])
    });
    // A stiff force also shortens the steps, but it grows with a longer one.
    let fixed = fixed_step(step.flow.model.settings.frame_time);
    let [long, short] = [4.0 * fixed, fixed].each(|length| {
        let mut held = HeldClock {
            flow: &mut step.flow,
            time: span.time,
            range: [f64::INFINITY, f64::NEG_INFINITY],
        };
        let taken = { CLASSICAL }.step(&mut held, Span { length, ..span }, step.stages);
        let applied = taken.map_or(f64::NAN, |_| held.range[1] - held.range[0]);
        let spreads = velocities.clone().map(|i| spread(step.stages, i));
        [spreads.sum(), applied]
    });
    // Near a singular position the joints' forces jump too, but those are no one's formula.
    let is_applied = step.flow.active.all().is_empty(step.flow.model) || long[1] < 2.0 * short[1];
    let size = |stage: usize| -> f64 {
        let accelerations = &step.stages.rates[stage][velocities.clone()];
        accelerations.iter().map(|a| a.abs()).sum()
    };
    let is_bounded = size(0) < POLE * (1..4).map(size).sum::<f64>();
    is_first_order && long[0] < 2.0 * short[0] && is_applied && is_bounded
}

/// The flow with its clock stopped, to see how the applied forces answer the motion.
struct HeldClock<'f, 'a> {
    flow: &'f mut Flow<'a>,
    time: f64,
    /// The least and greatest of a number that changes when any force or acceleration drive does.
    range: [f64; 2],
}

impl System for HeldClock<'_, '_> {
    fn rates(&mut self, _: f64, motion: &[f64], rates: &mut [f64]) -> Result<(), Fault> {
        self.flow.rates(self.time, motion, rates)?;
        let work = &*self.flow.work;
        let rows = work.constraints.solver.equations.rows.iter();
        let drives = rows.filter(|row| row.sets_acceleration).map(|row| row.bias);
        let values = (work.forces.total.iter().copied()).flat_map(<[f64; 3]>::from);
        // Unequal weights keep equal and opposite forces from cancelling.
        let weighed = values.chain(drives).zip(1..);
        let blend: f64 = weighed.map(|(x, place)| x * f64::from(place).sqrt()).sum();
        self.range = [self.range[0].min(blend), self.range[1].max(blend)];
        Ok(())
    }
}
