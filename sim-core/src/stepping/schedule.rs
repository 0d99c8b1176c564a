//! The instants at which a step must end that can be found before it is taken: switches in time,
//! narrow spikes in time, and the jumps of closures that set a motion.

use super::switches::{Course, SwitchFunction};
use crate::base::{Each, Fault, refill};
use crate::dynamics::{Watch, Watched};
use crate::graph::{Dependence, Enclosure, Interval, Node};
use crate::model::Model;
use crate::numerics::{EventSearch, first_discontinuity};
use crate::quantity::Instant;
use crate::world::FIRST_BODY;

/// A function of time that changes by no more than the first factor in a step, or whose slope by no
/// more than the second, hides nothing from the step's stages.
const GENTLE: [f64; 2] = [2.0, 4.0];
/// Values this small have underflowed.
const NOTHING: f64 = 1e-290;
/// Steps that one proof of gentleness tries to cover.
const STEPS_AHEAD: f64 = 32.0;
/// A spike is what leaves the range of a step's samples by this many times that range, plus this
/// share of how far the bounds reach past it.
const SPIKE: [f64; 2] = [3.0, 1e-9];
/// The shares of a step at which it is sampled for that.
const SAMPLED: [f64; 4] = [0.0, 0.3, 0.7, 1.0];
/// A jump that depends on the motion is foreseen well enough from this many seconds before it.
/// From further off, a step goes this share of the way.
const APPROACH: (f64, f64) = (1e-5, 0.99);
/// The time that is left clear on either side of a closure's jump, as a share of the time. For one
/// that depends on the motion, the second share of a second is added.
const CLEARANCE: [f64; 2] = [16.0 * f64::EPSILON, 1e-12];

#[derive(Default)]
pub(crate) struct Schedule {
    search: EventSearch,
    samples: Vec<[f64; 4]>,
    watches: Vec<Watch>,
    /// No spike lies before the first time, and none is looked for far ahead before the second.
    gentle_until: [f64; 2],
}

/// The time alone, with the bodies left where they are.
struct Ahead<'a> {
    now: &'a mut Instant,
    span: [f64; 2],
}

impl Course for Ahead<'_> {
    fn span(&self) -> [f64; 2] {
        self.span
    }

    fn now(&mut self) -> &mut Instant {
        self.now
    }

    fn visit(&mut self, share: f64) -> Result<(), Fault> {
        self.now.set_time(self.span[0] + share * self.span[1]);
        Ok(())
    }
}

impl Schedule {
    /// For when anything but the time has changed.
    pub fn forget(&mut self) {
        self.gentle_until = [f64::NEG_INFINITY; 2];
    }

    /// The first instant from `time` to `target` at which a `timed` watch reaches a limit, or a
    /// spike begins.
    pub fn first(
        &mut self,
        model: &Model,
        now: &mut Instant,
        timed: &[Watch],
        [time, target]: [f64; 2],
    ) -> Result<Option<f64>, Fault> {
        let analysis = &*model.analysis;
        let is_gentle = analysis.spiky.is_empty() || target <= self.gentle_until[0];
        let Some(root) = analysis
            .timed
            .as_ref()
            .filter(|_| !(is_gentle && timed.is_empty()))
        else {
            return Ok(None);
        };
        let course = &mut Ahead {
            now,
            span: [time, target - time],
        };
        let mut function = SwitchFunction {
            course,
            analysis,
            root,
            watches: timed,
            fits: None,
            samples: 0,
        };
        let switch = match timed.is_empty() || function.is_clear() {
            true => None,
            false => self.search.first(&mut function, 1.0)?,
        };
        let at = |share: Option<f64>, [time, length]: [f64; 2]| {
            share.map(|it| (time + it * length).clamp(time.next_up(), target))
        };
        let switch = at(switch, function.course.span);
        function.course.span[1] = switch.unwrap_or(target) - time;
        if is_gentle || self.is_gentle(&mut function) {
            return Ok(switch);
        }
        watch_for_spikes(&mut function, &mut self.samples, &mut self.watches)?;
        function.watches = &self.watches;
        let spike = self.search.first(&mut function, 1.0)?;
        Ok(at(spike, function.course.span).or(switch))
    }

    /// A proof for a long time holds for each part of it, so remembering one changes no result.
    fn is_gentle(&mut self, function: &mut SwitchFunction<'_, Ahead<'_>>) -> bool {
        let ([time, length], graph) = (function.course.span, &function.analysis.graph);
        let lasts = |it: &(Node, bool)| {
            (graph.depends_on(it.0))
                .only(Dependence::TIME | Dependence::INPUTS | Dependence::PROPERTIES)
        };
        let can_last =
            function.analysis.switched.is_none() && function.analysis.spiky.iter().all(lasts);
        if can_last && time >= self.gentle_until[1] {
            let end = (time + STEPS_AHEAD * length).min(function.course.now.smooth_span[1]);
            self.gentle_until[1] = end;
            if end >= time + length && has_gentle_causes(function, (end - time) / length) {
                self.gentle_until[0] = end;
                return true;
            }
        }
        has_gentle_causes(function, 1.0)
    }
}

fn has_gentle_causes(function: &mut SwitchFunction<'_, Ahead<'_>>, share: f64) -> bool {
    function.enclose(0.0, share);
    let is_within =
        |it: Interval, factor: f64| !it.contains(0.0) && it.abs().high <= factor * it.abs().low;
    function
        .analysis
        .spiky
        .iter()
        .filter(|it| it.1)
        .all(|&(node, _)| {
            let Enclosure { value, slope } = function.course.now.scratch.enclosure(node);
            let is_flat = value.low == value.high || value.abs().high < NOTHING;
            is_flat || is_within(value, GENTLE[0]) || is_within(slope, GENTLE[1])
        })
}

/// Sets limits that each spiky node can pass only where samples of the step would not show it.
fn watch_for_spikes(
    function: &mut SwitchFunction<'_, Ahead<'_>>,
    samples: &mut Vec<[f64; 4]>,
    watches: &mut Vec<Watch>,
) -> Result<(), Fault> {
    let analysis = function.analysis;
    samples.resize(analysis.spiky.len(), [0.0; 4]);
    for (place, share) in SAMPLED.into_iter().enumerate() {
        function.course.visit(share)?;
        let now = &mut *function.course.now;
        (function.root).value(
            &analysis.graph,
            &now.world,
            &now.branches.held,
            &mut now.scratch,
        );
        for (values, &(node, _)) in samples.iter_mut().zip(&analysis.spiky) {
            values[place] = now.scratch.value(node);
        }
    }
    // One that is not finite is in an arm that is not taken, or is the step's to report.
    let finite =
        (samples.iter().zip(&analysis.spiky)).filter(|it| it.0.iter().all(|x| x.is_finite()));
    refill(
        watches,
        finite.map(|(&[start, a, b, end], &(node, _))| Watch {
            subject: Watched::Node(node),
            // What one inner sample alone shows, the step's own stages may miss.
            limits: [start.min(end).min(a.max(b)), start.max(end).max(a.min(b))],
            row: FIRST_BODY,
        }),
    );
    function.enclose(0.0, 1.0);
    watches.retain_mut(|watch| {
        let (bounds, [low, high]) = (function.enclosure(watch, [0.0, 1.0]).value, watch.limits);
        let reach = Some((low - bounds.low).max(bounds.high - high)).filter(|it| it.is_finite());
        let room = SPIKE[0] * (high - low) + SPIKE[1] * (reach.unwrap_or(0.0).abs() + low.abs());
        watch.limits = [low - room, high + room];
        room.is_finite() && !(watch.limits[0] <= bounds.low && bounds.high <= watch.limits[1])
    });
    Ok(())
}

/// Narrows the instant's `smooth_span` to the jumps and kinks, before it and up to `length` after
/// it, of the closures that set a motion. Returns when the next one is over, if the span ends at it.
pub(super) fn bracket_closures(model: &Model, now: &mut Instant, length: f64) -> Option<f64> {
    let (time, reach, mut over) = (now.world.time, now.reach(), None);
    for closure in &model.followed_closures {
        let [start, end] = now.smooth_span;
        let [behind, ahead] = now.foresee(|now, carry| {
            let mut value = |at: f64| {
                carry(now, at - time);
                closure.unchecked(&now.world)
            };
            let ends = [start.max(time - reach), end.min(time + length + reach)];
            ends.each(|end| {
                first_discontinuity(&mut value, time, end).map(|it| (it, it.each(&mut value)))
            })
        });
        if let Some(([near, _], _)) = behind {
            now.smooth_span[0] = near.min(time);
        }
        let Some(([near, far], values)) = ahead else {
            continue;
        };
        let is_timed = values
            == [near, far].each(|at| {
                now.set_time(at);
                closure.unchecked(&now.world)
            });
        now.set_time(time);
        let clearance = CLEARANCE[0] * far.abs() + f64::from(!is_timed) * CLEARANCE[1];
        (now.smooth_span[1], over) = match is_timed || near - time < APPROACH.0 {
            true => ((near - clearance).max(time), Some(far + clearance)),
            false => (time + APPROACH.1 * (near - time), None),
        };
    }
    over
}
