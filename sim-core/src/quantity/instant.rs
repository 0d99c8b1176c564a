//! The world at one instant, and the values of formulas there with their branches held.

use std::sync::Arc;

use super::analysis::{Analysis, Pace};
use super::branches::{Branches, Sliding};
use super::derivatives::Differences;
use super::parameter::{Limit, Parameter, Placed};
use super::table::Tables;
use crate::base::{Fault, Vector};
use crate::graph::{Scratch, SwitchId};
use crate::world::{World, first_component};

pub(crate) struct Instant {
    pub world: World,
    pub analysis: Arc<Analysis>,
    pub branches: Branches,
    /// Whether only timed switches are held, and the others follow their arguments.
    pub is_sampling: bool,
    /// By row: the acceleration that derivatives go by. A driven body's is its own.
    pub expected_acceleration: Vec<Vector>,
    /// By row: each variable's first and second derivatives, at the latest evaluation.
    pub rates: Vec<[f64; 2]>,
    pub tables: Tables,
    /// The times before and after the present step at which a table or a closure is not smooth.
    pub smooth_span: [f64; 2],
    /// The times between which the laws of a large field keep the timed branches.
    pub kernel_span: [f64; 2],
    pub scratch: Scratch,
    pub(super) differences: Differences,
}

impl Instant {
    pub fn new(world: World, analysis: Arc<Analysis>, tables: Tables, frame_time: f64) -> Self {
        Self {
            expected_acceleration: vec![Vector::ZERO; world.bodies.rows().end],
            rates: vec![[0.0; 2]; world.variables.len()],
            world,
            branches: Branches::default(),
            is_sampling: false,
            tables,
            smooth_span: ALWAYS,
            kernel_span: ALWAYS,
            scratch: Scratch::new(&analysis.graph),
            differences: Differences::new(&analysis, frame_time),
            analysis,
        }
    }

    pub fn enter(&mut self, time: f64, motion: &[f64]) {
        self.set_time(time);
        let bodies = &mut self.world.bodies;
        for (row, &[x, y, r, vx, vy, vr]) in bodies.rows().zip(motion.as_chunks().0) {
            bodies.set_motion(row, Vector::new(x, y, r), Vector::new(vx, vy, vr));
        }
        let variables = motion[first_component(bodies.rows().end)..].iter();
        for (shown, &value) in self.world.variables[1..].iter_mut().zip(variables) {
            *shown = value;
        }
    }

    #[inline]
    pub fn set_time(&mut self, time: f64) {
        let time = if self.analysis.holds_the_clock {
            0.0
        } else {
            time
        };
        self.world.time = time;
        self.tables.read(time, &mut self.world.inputs);
    }

    /// Takes the tables' rows for a step that starts at `time`. Returns whether one starts then.
    #[inline]
    pub fn look_ahead_from(&mut self, time: f64) -> bool {
        if !self.analysis.holds_the_clock {
            self.smooth_span = self.tables.look_ahead_from(time);
        }
        self.smooth_span[0] == time
    }

    /// The parameter's value at this instant.
    #[inline]
    pub fn value(&mut self, parameter: &Parameter) -> Result<f64, Fault> {
        self.mapped(parameter, |value| value, |world| world)
    }

    /// The same for a parameter that never lags.
    pub fn present_value(&mut self, parameter: &Parameter) -> Result<f64, Fault> {
        self.mapped(parameter, |value| value, World::present)
    }

    /// Whether an event's condition holds. The argument of a switch that slides is on its boundary.
    pub fn holds(&mut self, condition: &Parameter) -> Result<bool, Fault> {
        let sliding = std::mem::take(&mut self.branches.sliding);
        let shift = |now: &mut Self, by: f64| {
            for slide in &sliding {
                now.branches.held[slide.switch.index()] += by;
            }
        };
        shift(self, 1.0);
        let value = self.present_value(condition);
        shift(self, -1.0);
        self.branches.sliding = sliding;
        Ok(value? != 0.0)
    }

    /// 1 if the condition holds and 0 if not, or a share between while the motion slides along it.
    #[inline]
    pub fn truth(&mut self, condition: &Parameter) -> Result<f64, Fault> {
        self.mapped(condition, |value| f64::from(value != 0.0), |world| world)
    }

    #[inline(always)]
    fn mapped(
        &mut self,
        parameter: &Parameter,
        map: fn(f64) -> f64,
        view: fn(&World) -> &World,
    ) -> Result<f64, Fault> {
        let is_held = |it: &&Placed| {
            (self.analysis.formula(it.index)).is_some_and(|it| !it.switches.is_empty())
        };
        // Past its switch a branch may have no value, as in `if(x > 0, sqrt(x), 0)`.
        let held = parameter
            .formula()
            .filter(is_held)
            .and_then(|it| self.held(it.index, it.limit, map));
        held.map_or_else(|| parameter.value(view(&self.world)).map(map), Ok)
    }

    /// The value of one of `Analysis::formulas` on the held branches, if it has one within `limit`.
    pub fn held(&mut self, index: usize, limit: Limit, map: fn(f64) -> f64) -> Option<f64> {
        let (analysis, Branches { held, sliding }) = (&*self.analysis, &self.branches);
        let traced = analysis.formula(index).filter(|_| !held.is_empty())?;
        let is_sampling = self.is_sampling;
        let mut value_above = |flipped: Option<&Sliding>| {
            let branch = |id: SwitchId, present| match (flipped, analysis.facts(id)) {
                (Some(slide), _) if slide.switch == id => slide.above,
                (_, Some(facts)) if is_sampling && facts.pace > Pace::Timed => present,
                (Some(_), Some(facts))
                    if facts.is_nested && self.branches.slide_on(id).is_none() =>
                {
                    present
                }
                _ => held[id.index()],
            };
            let value =
                (traced.root).value_with(&analysis.graph, &self.world, &mut self.scratch, branch);
            limit.allows(value).then(|| map(value))
        };
        let below = value_above(None)?;
        let is_here =
            |it: &&Sliding| !is_sampling && traced.switches.binary_search(&it.switch).is_ok();
        let mut slides = sliding.iter().filter(is_here);
        slides.try_fold(below, |mix, it| {
            Some(mix + it.weight * (value_above(Some(it))? - below))
        })
    }
}

/// A span of time with no ends.
pub(crate) const ALWAYS: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
