//! How formulas change along the motion: exactly from their graph, or by differences for closures.

use crate::graph::Choice as SwitchChoice;

use super::analysis::{Analysis, Mover, Pace, SwitchFacts, Usage};
use super::description::Reads;
use super::instant::Instant;
use super::parameter::{Parameter, Placed};
use crate::base::{ErrorKind, Fault, Vector, refill};
use crate::graph::{Jet, Node, Root};
use crate::numerics::{Side, ridders_derivatives};

/// The widest look for a derivative, in seconds, unless frames are longer. Any closer, and
/// rounding would swamp the second derivative of a slow motion.
const SHORTEST_REACH: f64 = 0.02;

/// The memory of numerical differentiation.
pub(super) struct Differences {
    reach: f64,
    /// The bodies' motion at the instant from which they are carried.
    start: Vec<(Vector, Vector)>,
    variables: Vec<f64>,
    /// By node, for the leaves that are sampled. Empty if there are none.
    jets: Vec<Jet>,
    /// By switch, for branches that are not kept.
    branches: Vec<f64>,
}

impl Differences {
    pub fn new(analysis: &Analysis, frame_time: f64) -> Self {
        let has_sampled = (analysis.movers.iter()).any(|it| matches!(it, Mover::Sampled(_)));
        Self {
            reach: frame_time.max(SHORTEST_REACH),
            start: Vec::new(),
            variables: Vec::new(),
            jets: vec![
                Jet::default();
                if has_sampled {
                    analysis.movers.len()
                } else {
                    0
                }
            ],
            branches: vec![0.0; analysis.switches.len()],
        }
    }
}

impl Instant {
    /// The parameter's value, and its first and second derivatives along the motion.
    #[inline]
    pub fn with_derivatives(&mut self, parameter: &Parameter) -> Result<[f64; 3], Fault> {
        match parameter.formula() {
            Some(formula) if formula.reads != Reads::NOTHING => {
                self.differentiate(formula, parameter)
            }
            _ => Ok([parameter.value(&self.world)?, 0.0, 0.0]),
        }
    }

    fn differentiate(
        &mut self,
        formula: &Placed,
        parameter: &Parameter,
    ) -> Result<[f64; 3], Fault> {
        let analysis = self.analysis.clone();
        if let Some(traced) = analysis.formula(formula.index) {
            let Jet {
                value,
                rate,
                acceleration,
            } = self.jet(&traced.root);
            let acceleration = if matches!(traced.usage, Usage::Velocity | Usage::Rate) {
                0.0
            } else {
                acceleration
            };
            if formula.limit.allows(value) && (rate + acceleration).is_finite() {
                return Ok([value, rate, acceleration]);
            }
        }
        // A formula gets here too where its rules give 0/0, as those of `sqrt(t)^4` do at 0.
        let value = parameter.value(&self.world)?;
        let found = self.by_differences(value, |now| parameter.unchecked(&now.world));
        found
            .map(|[first, second]| [value, first, second])
            .ok_or_else(|| {
                let problem = format!("{} has no finite rate of change", formula.subject());
                Fault::new(ErrorKind::Value, problem)
            })
    }

    /// The value and the derivatives of a root, on the held branches.
    pub fn jet(&mut self, root: &Root) -> Jet {
        if !self.differences.jets.is_empty() {
            self.sample_leaves(root);
        }
        let (is_sampling, mut branches) = (
            self.is_sampling,
            std::mem::take(&mut self.differences.branches),
        );
        let held = std::mem::take(&mut self.branches.held);
        let jet = self.choose_with(root, &mut branches, |facts, choice| {
            match held.get(choice.id.index()) {
                Some(&held) if !(is_sampling && facts.is_some_and(|it| it.pace > Pace::Timed)) => {
                    held
                }
                _ if choice.is_on_boundary(0.0) => choice.ahead(),
                _ => choice.present(),
            }
        });
        (self.differences.branches, self.branches.held) = (branches, held);
        jet
    }

    /// Has `decide` give each of a root's `branches`, from the derivatives of its argument.
    pub fn choose_with(
        &mut self,
        root: &Root,
        branches: &mut [f64],
        mut decide: impl FnMut(Option<&SwitchFacts>, &SwitchChoice) -> f64,
    ) -> Jet {
        let (analysis, bodies) = (&*self.analysis, &self.world.bodies);
        let leaves = |node: Node, _, value| match analysis.movers[node.index()] {
            Mover::Nothing | Mover::Forces => Jet::constant(value),
            Mover::Time => Jet::new(value, 1.0, 0.0),
            Mover::Table(index) => Jet::new(value, self.tables.slope(index), 0.0),
            Mover::Motion(body, component, _) => {
                let row = self.world.ids.bodies.row(body);
                let rates = [
                    bodies.p_rate(row),
                    self.expected_acceleration[row],
                    Vector::ZERO,
                ];
                let rate =
                    |order: usize| <[f64; 3]>::from(rates[component / 3 + order])[component % 3];
                Jet::new(value, rate(0), rate(1))
            }
            Mover::Variable(id) => {
                let [rate, acceleration] = self.rates[self.world.ids.variables.row(id)];
                Jet::new(value, rate, acceleration)
            }
            Mover::Sampled(_) => Jet {
                value,
                ..self.differences.jets[node.index()]
            },
        };
        let decide = |choice: &SwitchChoice| decide(analysis.facts(choice.id), choice);
        root.choose_with(
            &analysis.graph,
            &self.world,
            branches,
            &mut self.scratch,
            leaves,
            decide,
        )
    }

    fn sample_leaves(&mut self, root: &Root) {
        let analysis = self.analysis.clone();
        for (node, _) in root.leaves() {
            if let Mover::Sampled(leaf) = &analysis.movers[node.index()] {
                let value =
                    |now: &mut Self| leaf.free_value(&analysis.graph, &now.world, &mut now.scratch);
                let present = value(self);
                let [rate, acceleration] =
                    self.by_differences(present, value).unwrap_or([f64::NAN; 2]);
                self.differences.jets[node.index()] = Jet::new(present, rate, acceleration);
            }
        }
    }

    fn by_differences(
        &mut self,
        value: f64,
        mut read: impl FnMut(&mut Self) -> f64,
    ) -> Option<[f64; 2]> {
        let (time, [before, after]) = (self.world.time, self.smooth_span);
        let sides = Side::choices(self.differences.reach, [time - before, after - time]);
        self.foresee(|now, carry| {
            let mut sample = |offset| {
                carry(now, offset);
                read(now)
            };
            ridders_derivatives(&mut sample, time, value, &sides)
        })
    }

    /// How far, in seconds, a numerical derivative looks each way.
    pub fn reach(&self) -> f64 {
        self.differences.reach
    }

    /// Lets `look` carry the world by some seconds, at the expected accelerations. It is put back.
    pub fn foresee<T>(&mut self, look: impl FnOnce(&mut Self, &dyn Fn(&mut Self, f64)) -> T) -> T {
        let (time, bodies) = (self.world.time, &self.world.bodies);
        refill(
            &mut self.differences.start,
            bodies.rows().map(|row| (bodies.p(row), bodies.v(row))),
        );
        self.differences.variables.clone_from(&self.world.variables);
        let carry = |now: &mut Self, offset: f64| {
            now.set_time(time + offset);
            let starts = now.differences.variables.iter().zip(&now.rates);
            for (value, (start, [rate, bend])) in now.world.variables.iter_mut().zip(starts) {
                *value = start + (rate + 0.5 * bend * offset) * offset;
            }
            let bodies = &mut now.world.bodies;
            for (row, &(p, v)) in bodies.rows().zip(&now.differences.start) {
                if bodies.waits(row) {
                    continue;
                }
                let gain = now.expected_acceleration[row] * offset;
                bodies.set_motion(row, p + (v + gain * 0.5) * offset, v + gain);
            }
        };
        let found = look(self, &carry);
        carry(self, 0.0);
        found
    }
}
