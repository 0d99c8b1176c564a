//! The world at one instant, and a look just before and after it.

use std::sync::Arc;

use super::{Parameter, Placed, Reads, Table};
use crate::base::{ErrorKind, Fault, Vector};
use crate::numerics::{Side, ridders_derivatives};
use crate::world::World;

/// The widest look for a derivative, in seconds, unless frames are longer. Any closer, and
/// rounding would swamp the second derivative of a slow motion.
const SHORTEST_REACH: f64 = 0.02;

pub(crate) struct Instant {
    pub world: World,
    /// By row: a driven body's acceleration now, and any other's at the end of the last step.
    pub expected_acceleration: Vec<Vector>,
    /// Each with its input's row.
    tables: Vec<(usize, Table)>,
    /// The sorted times at which a formula or table is known to jump or kink.
    switches: Vec<f64>,
    /// The switches before and after the present step.
    pub smooth_span: [f64; 2],
    /// Whether any force or drive reads the time, or a table.
    pub changes_by_itself: bool,
    is_clock_held: bool,
    reach: f64,
    held_motion: Vec<(Vector, Vector)>,
}

impl Instant {
    pub fn new(world: World, tables: Vec<(usize, Table)>, frame_time: f64) -> Self {
        Self {
            expected_acceleration: vec![Vector::ZERO; world.bodies.rows().end],
            world,
            tables,
            switches: Vec::new(),
            smooth_span: [f64::NEG_INFINITY, f64::INFINITY],
            changes_by_itself: true,
            is_clock_held: false,
            reach: frame_time.max(SHORTEST_REACH),
            held_motion: Vec::new(),
        }
    }

    pub fn enter(&mut self, time: f64, motion: &[f64]) {
        self.set_time(time);
        let bodies = &mut self.world.bodies;
        for (row, &[x, y, r, vx, vy, vr]) in bodies.rows().zip(motion.as_chunks().0) {
            bodies.set_motion(row, Vector::new(x, y, r), Vector::new(vx, vy, vr));
        }
    }

    /// The parameter's value at this instant.
    #[inline]
    pub fn value(&mut self, parameter: &Parameter) -> Result<f64, Fault> {
        parameter.value(&self.world)
    }

    /// From now on formulas and tables see the time 0, however far the bodies move.
    pub fn hold_the_clock(&mut self) {
        self.is_clock_held = true;
    }

    fn set_time(&mut self, time: f64) {
        let time = if self.is_clock_held { 0.0 } else { time };
        self.world.time = time;
        for (row, table) in &self.tables {
            self.world.inputs[*row] = table.value_at(time);
        }
    }

    /// Asks the formulas when they switch. Their answers may depend on inputs.
    pub fn find_switches(&mut self, formulas: &[Arc<Placed>]) {
        self.switches.clear();
        let timed = formulas.iter().filter(|f| f.reads.any_of(Reads::TIME));
        self.changes_by_itself = timed.clone().next().is_some() || !self.tables.is_empty();
        let switches = timed.flat_map(|formula| formula.facts(&self.world).switches);
        let knots = (self.tables.iter()).flat_map(|(_, table)| table.0.iter().map(|row| row.0));
        (self.switches).extend(switches.chain(knots).filter(|time| time.is_finite()));
        self.switches.sort_by(f64::total_cmp);
        self.switches.dedup();
    }

    /// Sets `smooth_span` for a step that starts at `time`.
    pub fn look_ahead_from(&mut self, time: f64) {
        let next = self.switches.partition_point(|&switch| switch <= time);
        let before = self.switches.get(next.wrapping_sub(1));
        self.smooth_span = [
            before.copied().unwrap_or(f64::NEG_INFINITY),
            self.switches.get(next).copied().unwrap_or(f64::INFINITY),
        ];
    }

    /// `time`, moved off either end of `smooth_span`, so that a step sees one branch of a switch.
    #[inline]
    pub fn inside_smooth_span(&self, time: f64) -> f64 {
        let [start, end] = self.smooth_span;
        if start < time && time < end {
            return time;
        }
        time.min(end.next_down()).max(start.next_up())
    }

    /// The parameter's value, and its first and second derivatives along the motion.
    #[inline]
    pub fn with_derivatives(&mut self, parameter: &Parameter) -> Result<[f64; 3], Fault> {
        let value = parameter.value(&self.world)?;
        let changing = match self.tables.is_empty() {
            true => Reads::TIME | Reads::STATE,
            false => Reads::TIME | Reads::STATE | Reads::INPUT,
        };
        match parameter.formula() {
            Some(formula) if formula.reads.any_of(changing) => self.differentiate(formula, value),
            _ => Ok([value, 0.0, 0.0]),
        }
    }

    fn differentiate(&mut self, formula: &Placed, value: f64) -> Result<[f64; 3], Fault> {
        let (time, reach, bodies) = (self.world.time, self.reach, &self.world.bodies);
        self.held_motion.clear();
        if formula.reads.any_of(Reads::STATE) {
            (self.held_motion).extend(bodies.rows().map(|row| (bodies.p(row), bodies.v(row))));
        }
        let room = [time - self.smooth_span[0], self.smooth_span[1] - time];
        let mut sample = |offset| {
            self.shift(time, offset);
            formula.number.evaluate(&self.world, formula.place)
        };
        let found = ridders_derivatives(&mut sample, time, value, &Side::choices(reach, room));
        self.shift(time, 0.0);
        let [first, second] = found.ok_or_else(|| {
            let problem = format!("{} has no finite rate of change", formula.subject());
            Fault::new(ErrorKind::Value, problem)
        })?;
        Ok([value, first, second])
    }

    /// Carries the held bodies to `time + offset` at their expected accelerations.
    fn shift(&mut self, time: f64, offset: f64) {
        self.set_time(time + offset);
        let bodies = &mut self.world.bodies;
        for (row, &(p, v)) in bodies.rows().zip(&self.held_motion) {
            let gain = self.expected_acceleration[row] * offset;
            bodies.set_motion(row, p + (v + gain * 0.5) * offset, v + gain);
        }
    }
}
