//! Finds a pair that crosses a field's cut-off and returns within one step.
//!
//! The step's error shows a single crossing, as it does any jump in a force. But every stage may
//! miss a brief meeting. Each body's path is a Bézier curve, which stays within the hull of its
//! control points, so halving the curve of a pair's separation rules a meeting out or finds it.

use super::step::Step;
use super::step_control::StepControl;
use crate::base::{Each, Fault, Vec2, refill};
use crate::elements::CutOff;
use crate::geometry::{Bounds, BroadPhase};
use crate::numerics::System;
use crate::quantity::Instant;
use crate::world::{FIRST_BODY, Motion};

/// Halvings after which a curve is straight, and as short as the rounding of the step.
const MOST_HALVINGS: u32 = 52;
/// The least depth that counts as crossing, as a share of the coordinates: clear of their rounding.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// The control points of a quintic Bézier curve.
const POINTS: usize = 6;
type Path = [Vec2; POINTS];

#[derive(Default)]
pub(super) struct Grazes {
    paths: Vec<Path>,
    /// At the start and the end of the step.
    rates: [Vec<f64>; 2],
    broad_phase: BroadPhase,
}

impl Grazes {
    /// Gives up the step just taken if it has one that no switch will locate. Returns whether so.
    #[inline]
    pub fn reject(
        &mut self,
        step: &mut Step<'_>,
        control: &mut StepControl,
    ) -> Result<bool, Fault> {
        let model = step.flow.model;
        let is_sampled = model.field_terms.is_empty() && !control.chatters;
        let Some(cut_off) = model.cut_off().filter(|_| is_sampled) else {
            return Ok(false);
        };
        match self.fit_paths(step) {
            Ok(()) => Ok(self.any_in(step, cut_off) && control.shorten(step.span)),
            Err(fault) => control.reject_for(fault, step.span).map(|()| true),
        }
    }

    /// Hermite's quintics, from the ends of the step alone. The dense output will not do: one of its
    /// own stages may fall in the meeting, and bend it clear.
    fn fit_paths(&mut self, step: &mut Step<'_>) -> Result<(), Fault> {
        let (span, model, flow) = (step.span, step.flow.model, &mut step.flow);
        let (start, end, h) = (span.state, &step.stages.result, span.length);
        // The rates lack a driven body's acceleration.
        let complete = |rates: &mut [f64], now: &Instant| {
            for row in model.driven.iter().map(|it| it.row) {
                rates.set(row, rates.p(row), now.expected_acceleration[row]);
            }
        };
        (self.rates.iter_mut()).for_each(|it| it.clone_from(&step.stages.rates[0]));
        if !model.driven.is_empty() {
            flow.work.kinematics.pose(model, span.time, start)?;
            complete(&mut self.rates[0], &flow.work.kinematics.now);
        }
        flow.rates(span.time + h, end, &mut self.rates[1])?;
        complete(&mut self.rates[1], &flow.work.kinematics.now);
        let path = |row: usize| {
            let [p, q] = [start.p(row).linear(), end.p(row).linear()];
            let [u, v] = self.rates.each_ref().each(|it| it.p(row).linear() * h);
            let [a, b] = self
                .rates
                .each_ref()
                .each(|it| it.v(row).linear() * (h * h));
            let (third, fourth) = (p + 0.4 * u + 0.05 * a, q - 0.4 * v + 0.05 * b);
            [p, p + 0.2 * u, third, fourth, q - 0.2 * v, q]
        };
        refill(&mut self.paths, model.rows().map(path));
        Ok(())
    }

    fn any_in(&mut self, step: &Step<'_>, cut_off: CutOff) -> bool {
        let (paths, work) = (&self.paths, &*step.flow.work);
        // A motion that all share must not make every box overlap.
        let travel = |i: usize| paths.iter().map(|path| path[i] - path[0]).sum::<Vec2>();
        let drift: Path = std::array::from_fn(|i| travel(i) / paths.len() as f64);
        let boxes = paths.iter().map(|path| {
            let path = difference(path, &drift);
            let (Bounds { low, high }, room) =
                (Bounds::around(path), 0.5 * cut_off.0 + doubt(&path));
            let (low, high) = (low - room, high + room);
            Bounds { low, high }
        });
        let tolerance = work.kinematics.tolerance;
        let allowed = tolerance.relative * tolerance.length.min(cut_off.0);
        let mut is_found = false;
        self.broad_phase.overlaps(boxes, |[a, b]| {
            let size = paths[a][0]
                .abs()
                .max(paths[a][POINTS - 1].abs())
                .max_element();
            let depth = allowed + ROUNDING * (size + cut_off.0);
            is_found = is_found
                || returns(&difference(&paths[a], &paths[b]), cut_off, depth)
                    && !(work.world().bodies).any_waits(&[FIRST_BODY + a, FIRST_BODY + b]);
        });
        is_found
    }
}

fn difference(a: &Path, b: &Path) -> Path {
    std::array::from_fn(|i| a[i] - b[i])
}

/// How far the two middle points may be off: as far as they are from those of Hermite's cubic,
/// whose error is two orders larger.
fn doubt(path: &Path) -> f64 {
    let off = |[p, after, middle, before, q]: [Vec2; 5]| {
        let cubic = after + 0.5 * before - 0.3 * p - 0.2 * q;
        (middle - cubic).abs().element_sum()
    };
    let [a, b, c, d, e, f] = *path;
    off([a, b, c, e, f]).max(off([f, e, d, b, a]))
}

/// Whether a separation ends on the side of the cut-off where it starts, but may pass it by `depth`.
fn returns(path: &Path, cut_off: CutOff, depth: f64) -> bool {
    let side = match [0, POINTS - 1].each(|end| cut_off.includes(path[end].length())) {
        [true, true] => Side::Within(cut_off.0 + depth),
        [false, false] => Side::Beyond(cut_off.0 - depth),
        _ => return false,
    };
    let doubt = doubt(path);
    let radii = [0.0, 0.0, doubt, doubt, 0.0, 0.0];
    leaves(
        &std::array::from_fn(|i| (path[i], radii[i])),
        side,
        MOST_HALVINGS,
    )
}

/// A control point, and how far it may be off.
type Disc = (Vec2, f64);

/// One side of a circle about the origin, with its radius.
#[derive(Clone, Copy)]
enum Side {
    Within(f64),
    Beyond(f64),
}

impl Side {
    /// Whether the hull of the discs may reach the other side. It is exact for one disc.
    fn may_be_left(self, discs: &[Disc]) -> bool {
        match self {
            Self::Within(radius) => (discs.iter()).any(|&(centre, off)| {
                off > radius || centre.length_squared() > (radius - off).powi(2)
            }),
            Self::Beyond(radius) => {
                // They are clear if a tangent to the circle parts them from it.
                let toward = discs[discs.len() / 2].0;
                let length = toward.length();
                (discs.iter()).any(|&(centre, off)| centre.dot(toward) <= (radius + off) * length)
            }
        }
    }
}

fn leaves(curve: &[Disc; POINTS], side: Side, halvings: u32) -> bool {
    if halvings == 0 || !side.may_be_left(curve) {
        return false;
    }
    // De Casteljau's construction.
    let (mut first, mut second) = (*curve, *curve);
    for (level, disc) in first.iter_mut().enumerate().skip(1) {
        for i in 0..POINTS - level {
            let (a, b) = (second[i], second[i + 1]);
            second[i] = (0.5 * (a.0 + b.0), 0.5 * (a.1 + b.1));
        }
        *disc = second[0];
    }
    side.may_be_left(&second[..1])
        || leaves(&first, side, halvings - 1)
        || leaves(&second, side, halvings - 1)
}
