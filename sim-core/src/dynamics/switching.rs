//! Chooses the branch of each switch, and says how far its argument may go before the next choice.

use crate::graph::Choice as SwitchChoice;

use super::Workspace;
use super::active_set::Active;
use super::coupling::argument_of;
use super::kinematics::Kinematics;
use crate::base::{Each, Fault, largest};
use crate::graph::{Dependence, Enclosure, Interval, Jet, Node, Root, SwitchId, SwitchKind};
use crate::model::Model;
use crate::numerics::{Choice, Rank};
use crate::quantity::{Branches, Instant, Mover, Pace, Parameter, Sliding, SwitchFacts, Traced};

/// A switch's band is how far the errors allowed in a step can move its argument. These are shares
/// of it: what is only noise, how far an argument that starts on its boundary may pass it, and how
/// far a slide may drift before it counts as knocked off.
const NOISE: f64 = 1e-3;
const SLACK: f64 = 1e-2;
const KNOCKED_OFF: f64 = 1e2;
/// The bands that an argument must cover between two firings of an event.
const CROSSING: f64 = 4.0;
/// An argument that moves by less than this share of its band in a second is still.
const STILL: f64 = 0.1;
/// A slide ends once its weight is this far outside 0 to 1: above the noise of solving for it.
const OVERWEIGHT: f64 = 1e-11;
/// The rounding of the time, as a share of it.
const TICK: f64 = 4.0 * f64::EPSILON;
/// Rounds of choosing and posing, beyond one for each driven body and varying property.
const POSINGS: usize = 3;

/// What branches are chosen for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Occasion {
    /// A switch that is on its boundary takes the side that lies ahead.
    Step,
    /// Forces show the values that their formulas have at that very instant.
    Frame,
}

/// A number that may stay between two limits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Watch {
    pub subject: Watched,
    pub limits: [f64; 2],
    /// The row of a body that it bears on.
    pub row: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Watched {
    Node(Node),
    /// The weight of the slide in this place.
    Weight(usize),
}

#[derive(Default)]
pub(crate) struct Switching {
    /// Those that are known before a step is taken, and the others.
    pub timed: Vec<Watch>,
    pub moving: Vec<Watch>,
    /// Whether choosing again for a step is sure to give the same.
    pub is_repeatable: bool,
    /// The largest acceleration found on either side of a switch, since this was cleared.
    pub jolt: f64,
    /// Whether an action may have turned round a switch that has only just been passed.
    pub reconsiders: bool,
    /// The switches that have reached their boundary, and that the forces will decide.
    undecided: Vec<SwitchId>,
    /// These two are by switch.
    bands: Vec<f64>,
    is_live: Vec<bool>,
}

impl Switching {
    /// Chooses the branches that need no forces to be chosen, and poses the bodies on them.
    pub fn choose(
        &mut self,
        model: &Model,
        kinematics: &mut Kinematics,
        occasion: Occasion,
    ) -> Result<(), Fault> {
        self.is_repeatable = true;
        self.undecided.clear();
        let Some(root) = &model.analysis.switched else {
            return kinematics.follow_formulas(model);
        };
        let now = &mut kinematics.now;
        if now.is_sampling {
            now.branches.sliding.clear();
        }
        let is_first = now.branches.held.is_empty();
        if is_first {
            now.branches.held.resize(model.analysis.switches.len(), 0.0);
            root.choose(
                &model.analysis.graph,
                &now.world,
                &mut now.branches.held,
                &mut now.scratch,
            );
        }
        for round in 0..POSINGS + model.driven.len() + model.varying.len() {
            let has_changed = self.choose_once(model, kinematics, root, occasion);
            if round > 0 && !has_changed {
                break;
            }
            kinematics.follow_formulas(model)?;
            if model.analysis.pace < Pace::Posed {
                break;
            }
        }
        Ok(())
    }

    /// Returns whether any branch has changed.
    fn choose_once(
        &mut self,
        model: &Model,
        kinematics: &mut Kinematics,
        root: &Root,
        occasion: Occasion,
    ) -> bool {
        self.measure_bands(model, kinematics, root);
        let now = &mut kinematics.now;
        if occasion == Occasion::Step {
            return self.choose_on_ties(now, root, None).0;
        }
        // A drive at its very switch takes a side that gives its value there. A third branch
        // between the two would be an impact that no other frame time has.
        let mut has_changed = false;
        let at_start: Tie = if now.world.time == 0.0 {
            SwitchChoice::present
        } else {
            SwitchChoice::ahead
        };
        let behind: Tie = |it| if it.held == 0.0 { it.ahead() } else { it.held };
        for tie in [behind, SwitchChoice::ahead, at_start] {
            let (changes, has_ties) = self.choose_on_ties(now, root, Some(tie));
            has_changed |= changes;
            let (graph, held) = (&model.analysis.graph, &now.branches.held);
            let mut drives = (model.staged.iter())
                .filter_map(|it| model.analysis.formula(it.index))
                .filter(|it| it.usage.is_kinematic());
            let is_true = |it: &Traced| {
                it.root.value(graph, &now.world, held, &mut now.scratch)
                    == it.root.free_value(graph, &now.world, &mut now.scratch)
            };
            if !has_ties || drives.all(is_true) {
                break;
            }
        }
        has_changed
    }

    /// On a frame, `tie` decides a drive's timed switch whose argument is exactly 0. Returns whether
    /// any branch has changed, and whether there was such a tie.
    fn choose_on_ties(&mut self, now: &mut Instant, root: &Root, tie: Option<Tie>) -> (bool, bool) {
        let (mut branches, is_sampling) = (std::mem::take(&mut now.branches), now.is_sampling);
        let (mut has_changed, mut has_ties) = (false, false);
        now.choose_with(root, &mut branches.held, |facts, choice| {
            let (present, band) = (choice.present(), self.bands[choice.id.index()]);
            let is_near = choice.is_on_boundary(band);
            self.undecided.retain(|&it| is_near || it != choice.id);
            let is_tied = choice.kind == SwitchKind::Sign && present == 0.0;
            let slide = branches
                .sliding
                .iter()
                .position(|it| it.switch == choice.id);
            let branch = match facts {
                _ if slide.is_some() && choice.is_on_boundary(KNOCKED_OFF * band) => choice.held,
                Some(facts) if is_near && facts.pace == Pace::Timed => {
                    self.is_repeatable = false;
                    has_ties |= is_tied && facts.is_kinematic;
                    match tie {
                        None => choice.ahead(),
                        Some(tie) if is_tied && facts.is_kinematic => tie(choice),
                        Some(_) => present,
                    }
                }
                Some(facts)
                    if is_near
                        && (is_tied || present != choice.held || self.reconsiders)
                        && !is_sampling =>
                {
                    self.is_repeatable = false;
                    match facts.pace {
                        Pace::Moving if facts.is_kinematic => choice.ahead(),
                        Pace::Moving | Pace::Posed if !facts.is_kinematic && !facts.is_sampled => {
                            if !self.undecided.contains(&choice.id) {
                                self.undecided.push(choice.id);
                            }
                            present
                        }
                        _ => present,
                    }
                }
                _ => {
                    slide.map(|place| branches.sliding.remove(place));
                    present
                }
            };
            has_changed |= branch.to_bits() != choice.held.to_bits();
            branch
        });
        now.branches = branches;
        (has_changed, has_ties)
    }

    fn measure_bands(&mut self, model: &Model, kinematics: &mut Kinematics, root: &Root) {
        let tolerance = kinematics.tolerance;
        let (analysis, scales, now) = (&*model.analysis, tolerance.scales(), &mut kinematics.now);
        let tick = TICK * now.world.time.abs();
        let leaves = |node: Node, _, value: f64| {
            let error = match analysis.movers[node.index()] {
                Mover::Nothing => return Enclosure::constant(value),
                Mover::Time => tick,
                Mover::Table(index) => tick * now.tables.slope(index).abs() + TICK * value.abs(),
                Mover::Motion(_, component, _) => scales[component].allowed(value),
                Mover::Variable(id) => tolerance
                    .for_variable(&model.variables[now.world.ids.variables.row(id) - 1])
                    .allowed(value),
                Mover::Sampled(_) | Mover::Forces => scales[0].allowed(value),
            };
            Enclosure {
                value: Interval::new(value - error, value + error),
                slope: Interval::point(0.0),
            }
        };
        root.enclose(
            &analysis.graph,
            &now.world,
            &now.branches.held,
            &mut now.scratch,
            leaves,
        );
        self.bands.resize(analysis.switches.len(), 0.0);
        for (id, switch) in root.switches() {
            let Interval { low, high } = now.scratch.enclosure(switch.argument).value;
            self.bands[id.index()] = Some(0.5 * (high - low))
                .filter(|it| it.is_finite())
                .unwrap_or(0.0);
        }
    }

    /// Lets the evaluation in `work` decide the switches that wait for it, end a slide that the
    /// forces no longer keep, or change a branch that reads them. Returns whether to evaluate again.
    pub(super) fn revise(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        active: Active<'_>,
    ) -> Result<bool, Fault> {
        let Some(root) = &model.analysis.switched else {
            return Ok(false);
        };
        if !self.undecided.is_empty() {
            self.mark_live(model, &mut work.kinematics.now, root);
            for &switch in self.undecided.iter().filter(|it| self.is_live[it.index()]) {
                let jolt = decide(switch, self.bands[switch.index()], model, work, active);
                self.jolt = self.jolt.max(jolt);
            }
            self.undecided.clear();
            self.follow_nested(model, &mut work.kinematics.now, root);
            return Ok(true);
        }
        let now = &mut work.kinematics.now;
        let excess = |it: &Sliding| (it.weight - 1.0).max(-it.weight);
        let slides = now.branches.sliding.iter().map(excess).enumerate();
        let worst = slides.max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((place, _)) = worst.filter(|it| it.1 > 0.5 * OVERWEIGHT) {
            let slide = now.branches.sliding.remove(place);
            if slide.weight > 1.0 {
                now.branches.held[slide.switch.index()] = slide.above;
            }
        }
        Ok(self.follow_nested(model, now, root) || worst.is_some_and(|it| it.1 > 0.5 * OVERWEIGHT))
    }

    /// Gives their present branches to the switches that an impact, the forces or another switch
    /// has moved clear of their boundaries.
    fn follow_nested(&mut self, model: &Model, now: &mut Instant, root: &Root) -> bool {
        if model.analysis.pace <= Pace::Timed {
            return false;
        }
        let (mut branches, mut has_changed) = (std::mem::take(&mut now.branches), false);
        now.choose_with(root, &mut branches.held, |facts, choice| {
            let slide = branches
                .sliding
                .iter()
                .position(|it| it.switch == choice.id);
            let band =
                self.bands[choice.id.index()] * if slide.is_some() { KNOCKED_OFF } else { 1.0 };
            let reads_forces = facts.is_some_and(|it| it.pace == Pace::Solved);
            let moves = facts.is_some_and(|it| it.pace > Pace::Steady);
            if moves && choice.is_on_boundary(if reads_forces { 0.0 } else { band }) {
                return choice.held;
            }
            has_changed |= slide.map(|place| branches.sliding.remove(place)).is_some();
            has_changed |= choice.present().to_bits() != choice.held.to_bits();
            choice.present()
        });
        now.branches = branches;
        has_changed
    }

    /// The least time that the switches of a formula, of those that have left their branches
    /// `before`, take to cross their bands.
    pub fn time_to_cross(
        &self,
        model: &Model,
        work: &mut Workspace,
        parameter: &Parameter,
        before: &[f64],
    ) -> f64 {
        let traced = parameter
            .formula()
            .and_then(|it| model.analysis.formula(it.index));
        let times = traced.iter().flat_map(|it| &it.switches).filter_map(|&id| {
            let has_moved =
                *before.get(id.index())? != work.kinematics.now.branches.held[id.index()];
            let (jet, band) = (
                has_moved.then(|| argument_of(id, model, work))?,
                self.bands[id.index()],
            );
            // One that a jump has carried over says nothing of how close the firings are.
            (jet.value.abs() < CROSSING * band && jet.rate != 0.0)
                .then(|| CROSSING * band / jet.rate.abs())
        });
        times.reduce(f64::min).unwrap_or(0.0)
    }

    /// It leaves each node's value in the instant's scratch.
    fn mark_live(&mut self, model: &Model, now: &mut Instant, root: &Root) {
        let (graph, Branches { held, sliding }) = (&model.analysis.graph, &now.branches);
        // Either side of a slide is in use.
        self.is_live.clear();
        self.is_live.resize(held.len(), !sliding.is_empty());
        for (id, _) in root.live_switches(graph, &now.world, held, &mut now.scratch) {
            self.is_live[id.index()] = true;
        }
    }

    /// Sets the watches for a step that starts on the branches that `now` holds.
    pub fn watch(&mut self, model: &Model, now: &mut Instant) {
        let Some(root) = &model.analysis.switched else {
            return;
        };
        self.reconsiders = false;
        self.timed.clear();
        self.moving.clear();
        self.mark_live(model, now, root);
        for (id, switch) in root.switches() {
            let Some(&SwitchFacts {
                pace,
                is_sampled,
                row,
                ..
            }) = model.analysis.facts(id)
            else {
                continue;
            };
            let row = model.analysis.owner(row);
            let (value, band) = (now.scratch.value(switch.argument), self.bands[id.index()]);
            let mut limits = match (switch.kind, now.branches.held[id.index()]) {
                (SwitchKind::Sign, -1.0) => [f64::NEG_INFINITY, 0.0],
                (SwitchKind::Sign, 1.0) => [0.0, f64::INFINITY],
                (SwitchKind::Sign, _) => [0.0; 2],
                (SwitchKind::Floor, whole) => [whole, whole + 1.0],
            };
            let (slack, is_exactly_on) = if pace == Pace::Timed {
                (0.25 * band, true)
            } else {
                (SLACK * band, limits == [value; 2])
            };
            for (limit, outward) in limits.iter_mut().zip([-1.0, 1.0]) {
                let room = (*limit - value) * outward;
                if room < if is_exactly_on { 0.0 } else { slack } {
                    *limit = value + outward * slack;
                }
            }
            let (subject, is_live) = (Watched::Node(switch.argument), self.is_live[id.index()]);
            if let Some(place) = now.branches.slide_on(id) {
                let (subject, limits) = (Watched::Weight(place), [-OVERWEIGHT, 1.0 + OVERWEIGHT]);
                self.moving.push(Watch {
                    subject,
                    limits,
                    row,
                });
            } else if pace == Pace::Timed
                && value.is_finite()
                && (is_live || is_sampled || now.is_sampling)
            {
                self.timed.push(Watch {
                    subject,
                    limits,
                    row,
                });
            } else if pace > Pace::Timed
                && value.is_finite()
                && is_live
                && !is_sampled
                && !now.is_sampling
            {
                self.moving.push(Watch {
                    subject,
                    limits,
                    row,
                });
            }
        }
    }
}

type Tie = fn(&SwitchChoice) -> f64;

/// Tries the forces on both sides of a switch that is on its boundary, and takes the side to which
/// they lead. If each leads to the other, the motion slides. Returns the largest acceleration seen.
fn decide(
    switch: SwitchId,
    band: f64,
    model: &Model,
    work: &mut Workspace,
    active: Active<'_>,
) -> f64 {
    let (value, kind) = (
        argument_of(switch, model, work).value,
        model.analysis.graph.switch(switch).kind,
    );
    let (offset, on, [below, above]) = match kind {
        SwitchKind::Sign => (value, 0.0, [-1.0, 1.0]),
        SwitchKind::Floor => (
            value - value.round(),
            value.round(),
            [value.round() - 1.0, value.round()],
        ),
    };
    let branches = &mut work.kinematics.now.branches;
    let present = std::mem::replace(&mut branches.held[switch.index()], below);
    let mut slide = Sliding {
        switch,
        above,
        weight: 0.0,
        is_second_order: false,
        gain: 0.0,
    };
    let mut jolt = 0.0_f64;
    let mut try_weight = |weight| {
        (work.kinematics.now.branches.sliding).push(Sliding { weight, ..slide });
        let tried = (work.kinematics.follow_formulas(model))
            .and_then(|()| work.accelerate(model, active, Rank::Keep, Choice::Any));
        work.kinematics.now.branches.sliding.pop();
        // A side on which the forces have no value leads nowhere.
        tried.map_or(Jet::default(), |()| {
            jolt = jolt.max(largest(work.acceleration.iter().map(|it| it.magnitude())));
            argument_of(switch, model, work)
        })
    };
    let jets = [try_weight(0.0), try_weight(1.0)];
    let heading = |rate: f64| f64::from(rate.abs() > STILL * band) * rate.signum();
    let reads_velocities = (model.analysis.facts(switch)).is_some_and(|it| {
        !model.analysis.graph.varies_with(it.root.outputs()[0]).only(
            Dependence::POSITIONS
                | Dependence::TIME
                | Dependence::INPUTS
                | Dependence::PROPERTIES
                | Dependence::FRAME
                | Dependence::LAGGED,
        )
    });
    slide.is_second_order = !reads_velocities && jets.iter().all(|jet| heading(jet.rate) == 0.0);
    let rates = jets.each(|jet| [jet.rate, jet.acceleration][usize::from(slide.is_second_order)]);
    let is_leaving = rates.iter().all(|rate| rate * offset > 0.0) || offset.abs() > NOISE * band;
    let branches = &mut work.kinematics.now.branches;
    branches.held[switch.index()] = match rates.each(heading) {
        [1.0, -1.0] => {
            slide.gain = rates[1] - rates[0];
            slide.weight = -rates[0] / slide.gain;
            branches.sliding.push(slide);
            below
        }
        [1.0, _] => above,
        [_, -1.0] => below,
        [0.0, 0.0] if !is_leaving => on,
        _ => present,
    };
    jolt
}
