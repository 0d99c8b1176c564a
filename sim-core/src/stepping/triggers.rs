//! The scene's own events: which are due, what they do, and whether they will ever end.

use super::Run;
use super::step::Step;
use super::switches::Course;
use crate::base::{ErrorKind, Fault, listed, refill};
use crate::dynamics::show_forces;
use crate::elements::{Cue, Trigger};
use crate::model::Model;
use crate::numerics::{Choice, EventFunction, Margin, Rank, Sample};
use crate::quantity::{Parameter, Reads};
use crate::world::first_component;

/// Rounds of firing at one instant that make a cascade endless, and the last few, which are named.
const MOST_ROUNDS: [u32; 2] = [1000, 20];
/// Times this close, as a share of themselves, are one instant.
const SAME_TIME: f64 = 4.0 * f64::EPSILON;
/// Two firings cannot be told apart within the first share of the time, plus the second of the
/// time up to 1 s.
const RESOLVED: [f64; 2] = [1e-11, 1e-7];
/// Such firings in a row that make a pile-up.
const MOST_HURRIED: u32 = 3;
/// The shares of a step at which a condition that cannot be bounded is first sampled, just after it
/// has fired, and the most between samples.
const STRIDES: [f64; 2] = [1e-9, 1.0 / 16.0];

/// What one event remembers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Latch {
    /// Whether its condition held when it was last read.
    pub holds: Option<bool>,
    pub firings: u64,
    /// The time of the last firing, and how many in a row have come too soon to resolve.
    pub last: f64,
    pub hurried: u32,
}

impl Latch {
    fn is_spent(&self, trigger: &Trigger) -> bool {
        trigger.is_once && self.firings > 0
    }
}

/// The time at which a periodic event is next due.
pub(super) fn next_period(model: &Model, latches: &[Latch]) -> f64 {
    let times = model
        .triggers
        .iter()
        .zip(latches)
        .map(|(trigger, latch)| match trigger.cue {
            Cue::Every(period) if !latch.is_spent(trigger) => latch.firings as f64 * period,
            _ => f64::INFINITY,
        });
    times.fold(f64::INFINITY, f64::min)
}

/// The firings at one instant.
#[derive(Default)]
pub(super) struct Cascade {
    rounds: u32,
    /// Places in `Model::triggers`.
    due: Vec<usize>,
    endless: Vec<usize>,
    writes: Vec<(usize, f64)>,
    /// The switches' branches before the state was last settled.
    branches: Vec<f64>,
}

impl Cascade {
    /// Call it before settling.
    pub fn begin(&mut self, run: &Run<'_>) {
        self.rounds = 0;
        self.endless.clear();
        self.branches.clone_from(&run.progress.active.branches.held);
    }

    /// Fires the events that are due in the state just settled. Returns whether there were any.
    pub fn fire(&mut self, run: &mut Run<'_>) -> Result<bool, Fault> {
        self.find_due(run)?;
        if self.due.is_empty() {
            return Ok(false);
        }
        let (model, progress) = (run.model, &mut *run.progress);
        self.rounds += 1;
        if self.rounds + MOST_ROUNDS[1] > MOST_ROUNDS[0] {
            self.endless.extend(&self.due);
        }
        if self.rounds > MOST_ROUNDS[0] {
            return Err(self.endless_fault(model));
        }
        let actions = || {
            self.due
                .iter()
                .flat_map(|&place| &model.triggers[place].actions)
        };
        if !model.watches_forces && actions().any(|it| it.1.reads().any_of(Reads::LAST_FRAME)) {
            show_forces(model, run.work, progress.active.all());
        }
        self.writes.clear();
        for (component, value) in actions() {
            self.writes
                .push((*component, value.value(run.work.world().present())?));
        }
        for &(component, value) in &self.writes {
            progress.motion[component] = value;
            progress.active.is_stale |= component < first_component(model.members.len());
        }
        progress.stops |= self.due.iter().any(|&place| model.triggers[place].stops);
        progress
            .fired
            .extend(self.due.iter().map(|&place| (progress.time, place)));
        self.branches.clone_from(&progress.active.branches.held);
        run.settler.switching.reconsiders = true;
        Ok(true)
    }

    fn find_due(&mut self, run: &mut Run<'_>) -> Result<(), Fault> {
        let (model, time) = (run.model, run.progress.time);
        self.due.clear();
        for (place, (trigger, latch)) in model
            .triggers
            .iter()
            .zip(&mut run.progress.latches)
            .enumerate()
        {
            if latch.is_spent(trigger) {
                continue;
            }
            match &trigger.cue {
                &Cue::Every(period) if latch.firings as f64 * period > time * (1.0 + SAME_TIME) => {
                    continue;
                }
                Cue::Every(_) => {}
                Cue::When(condition) => {
                    let holds = run.work.kinematics.now.holds(condition)?;
                    if latch.holds.replace(holds) != Some(false) || !holds {
                        continue;
                    }
                    let crossing = (run.settler.switching).time_to_cross(
                        model,
                        run.work,
                        condition,
                        &self.branches,
                    );
                    let least = crossing.max(RESOLVED[0] * time + RESOLVED[1] * time.min(1.0));
                    if latch.firings > 0 && time > latch.last {
                        latch.hurried = u32::from(time - latch.last < least) * (latch.hurried + 1);
                    }
                    if latch.hurried >= MOST_HURRIED {
                        return Err(pile_up(trigger, condition));
                    }
                }
            }
            (latch.firings, latch.last) = (latch.firings + 1, time);
            self.due.push(place);
        }
        Ok(())
    }

    #[cold]
    fn endless_fault(&mut self, model: &Model) -> Fault {
        self.endless.sort_unstable();
        self.endless.dedup();
        let labels: Vec<String> = self
            .endless
            .iter()
            .map(|&it| model.triggers[it].label.clone())
            .collect();
        let problem = format!(
            "{} went on firing at one instant, {} times over. Leave a gap between the conditions, \
             as a thermostat does",
            listed(&labels),
            MOST_ROUNDS[0]
        );
        Fault::new(ErrorKind::Event, problem)
    }
}

#[cold]
fn pile_up(trigger: &Trigger, condition: &Parameter) -> Fault {
    let quoted = condition.formula().and_then(|it| it.quoted());
    let problem = format!(
        "{}{} fires ever more often, until no step can tell its firings apart. Stop the run, or \
         change its action, once they are that close",
        trigger.label,
        quoted.map_or(String::new(), |it| format!(" ({it})"))
    );
    Fault::new(ErrorKind::Event, problem)
}

/// The event function of the conditions that no switch stands for: closures, and all during chatter.
pub(super) struct SampledConditions<'s, 'a> {
    pub step: &'s mut Step<'a>,
    /// Places in `Model::triggers`, each with whether its condition holds at the start.
    pub watched: &'s [(usize, bool)],
    pub shortest: f64,
}

impl<'s, 'a> SampledConditions<'s, 'a> {
    /// `None` if there are none. `watched` is scratch.
    pub fn of(
        step: &'s mut Step<'a>,
        latches: &[Latch],
        watched: &'s mut Vec<(usize, bool)>,
    ) -> Option<Self> {
        let (triggers, is_sampling) = (&step.flow.model.triggers, step.now().is_sampling);
        let is_sampled = |(place, (trigger, latch)): (usize, (&Trigger, &Latch))| match &trigger.cue
        {
            Cue::When(Parameter::Formula(it))
                if (is_sampling || it.is_closure()) && !latch.is_spent(trigger) =>
            {
                Some((place, latch.holds?))
            }
            _ => None,
        };
        refill(
            watched,
            triggers
                .iter()
                .zip(latches)
                .enumerate()
                .filter_map(is_sampled),
        );
        // An action may have turned the motion round, for a time that is far shorter than the step.
        let is_fresh =
            |&(place, holds): &(usize, bool)| holds && latches[place].last == step.span.time;
        let shortest = STRIDES[usize::from(!watched.iter().any(is_fresh))];
        (!watched.is_empty()).then_some(Self {
            step,
            watched,
            shortest,
        })
    }
}

impl EventFunction for SampledConditions<'_, '_> {
    fn margins(&mut self, share: f64, margins: &mut Vec<Margin>) -> Result<(), Fault> {
        if share == 0.0 {
            margins.push(Margin::that(true));
            return Ok(());
        }
        self.step.pose(share)?;
        let flow = &mut self.step.flow;
        if flow.model.watches_forces {
            flow.work
                .accelerate(flow.model, flow.active.all(), Rank::Keep, Choice::LeastNorm)?;
        }
        let mut is_same = true;
        for &(place, held) in self.watched {
            if let Cue::When(condition) = &flow.model.triggers[place].cue {
                is_same &= flow.work.kinematics.now.holds(condition)? == held;
            }
        }
        margins.push(Margin::that(is_same));
        Ok(())
    }

    fn split(&mut self, from: &Sample, to: &Sample) -> Option<f64> {
        let stride = (3.0 * from.share).clamp(self.shortest, STRIDES[1]);
        (from.share + 1.01 * stride < to.share).then_some(from.share + stride)
    }
}
