//! The conditions under which the present modes go on fitting.

use super::{Grip, Held, Hold, Mechanism, Source};
use crate::dynamics::Dynamics;
use crate::error::Fault;
use crate::integrator::Motion;
use crate::solver::{Choice, Rank, Solver};
use crate::vector::Vector;

/// Guards are this much looser than the choice of modes, so that a fresh choice passes them, and
/// a guard that fails does change the choice.
const LEEWAY: f64 = 100.0;
/// A dependent row may miss its acceleration by this share before it counts as contradicted.
pub(super) const CONTRADICTED: f64 = 1e-6;
/// A rope may be this far past its length, as a share of the scene's, before it is drawn in.
pub(super) const OVERSTRETCHED: f64 = 1e-6;

/// A condition that holds while its margin is not negative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guard {
    pub margin: f64,
    /// An event is located once the margin is within this of 0.
    pub tolerance: f64,
    /// How fast the margin shrinks, if that is known.
    pub closing: f64,
}

impl Guard {
    /// `value` may fall below 0 by `tolerance`.
    fn above_zero(value: f64, tolerance: f64) -> Self {
        Self {
            margin: value + tolerance,
            tolerance,
            closing: 0.0,
        }
    }

    fn that(holds: bool) -> Self {
        Self::above_zero(if holds { 1.0 } else { -1.0 }, 0.0)
    }

    pub fn fails(&self) -> bool {
        self.margin < 0.0
    }
}

impl Dynamics {
    /// Sets `guards` for the latest evaluation. The same modes always give the same list.
    pub fn read_guards(&mut self, is_step_start: bool) -> Result<(), Fault> {
        self.mechanism.guards.clear();
        for &index in &self.mechanism.joints {
            let installed = &self.model.constraints[index];
            if let Some(condition) = installed
                .active_when
                .as_ref()
                .filter(|_| self.mechanism.is_in_hand[index])
            {
                let is_on = self.mechanism.modes.is_on[index];
                let guard = Guard::that(condition.holds(&self.now.world)? == is_on);
                self.mechanism.guards.push(guard);
            }
        }
        let has_ropes = self.mechanism.acting.iter().any(|a| a.is_one_sided);
        if self.mechanism.is_idle() || !has_ropes && self.mechanism.modes.holds.is_empty() {
            return Ok(());
        }
        self.gather_velocities();
        self.guard_slack_ropes(is_step_start);
        let mechanism = &mut self.mechanism;
        if mechanism.modes.holds.is_empty() {
            return Ok(());
        }
        mechanism.solver.measure(&self.acceleration, |row| row.bias);
        let watched = Watched {
            solver: &mechanism.solver,
            velocity: &mechanism.motion,
            acceleration: &self.acceleration,
            precision: LEEWAY * mechanism.modes.precision,
        };
        for (hold, held) in mechanism.modes.holds.iter().zip(&mechanism.held) {
            watched.guard_points(hold, held, &mut mechanism.guards);
            watched.guard_grip(hold.grip, held, &mut mechanism.guards);
        }
        Ok(())
    }

    /// Evaluates the guards, with all that they need, at a state inside a step.
    pub fn probe(&mut self, time: f64, state: &[Motion]) -> Result<(), Fault> {
        self.pose(time, state)?;
        if self.mechanism.modes.holds.is_empty() {
            self.write_equations()?;
        } else {
            self.apply_forces()?;
            self.solve_mechanism(Rank::Keep, Choice::LeastNorm)?;
        }
        self.read_guards(false)
    }

    /// Notes whether a stage comes near failing a guard. The failure might be over by the end of
    /// the step, so the step is then searched.
    pub fn watch_stage(&mut self) -> Result<(), Fault> {
        let mechanism = &self.mechanism;
        // A stage's forces are not the least-norm ones that the guards are meant for.
        let is_blind = !mechanism.modes.holds.is_empty() && mechanism.solver.is_redundant();
        if mechanism.guards.is_empty() || mechanism.is_suspect || is_blind {
            return Ok(());
        }
        self.read_guards(false)?;
        let Mechanism {
            guards,
            horizon,
            is_suspect,
            ..
        } = &mut self.mechanism;
        *is_suspect = guards
            .iter()
            .any(|guard| guard.margin < guard.closing.max(0.0) * *horizon);
        Ok(())
    }

    fn guard_slack_ropes(&mut self, is_step_start: bool) {
        let mechanism = &mut self.mechanism;
        let equations = &mechanism.solver.equations;
        for acting in mechanism.acting.iter().filter(|a| a.is_one_sided) {
            if Hold::find(&mechanism.modes.holds, Source::Joint(acting.index)).is_some() {
                continue;
            }
            let row = &equations.rows[acting.rows.start];
            let [grain, slop] = self.allowance.grain_and_slop(row.size);
            let overstretch = &mut mechanism.overstretch[acting.index];
            if is_step_start {
                *overstretch =
                    (-row.error).clamp(0.0, OVERSTRETCHED * self.allowance.length + slop);
            }
            mechanism.guards.push(Guard {
                closing: -equations.speed(acting.rows.start, &mechanism.motion),
                ..Guard::above_zero(row.error + *overstretch, grain)
            });
        }
    }

    /// Copies the world's velocities into `mechanism.motion`.
    pub(super) fn gather_velocities(&mut self) {
        let (bodies, motion) = (&self.now.world.bodies, &mut self.mechanism.motion);
        motion.clear();
        motion.extend((0..bodies.rows().end).map(|row| bodies.v(row)));
    }
}

struct Watched<'a> {
    solver: &'a Solver,
    velocity: &'a [Vector],
    acceleration: &'a [Vector],
    precision: f64,
}

impl Watched<'_> {
    fn guard_points(&self, hold: &Hold, held: &Held, guards: &mut Vec<Guard>) {
        for ((row, point), room) in held.normals.clone().zip(hold.points()).zip(held.room) {
            if point.is_pressed {
                let tolerance = self.precision * self.solver.force_scale(row);
                guards.push(Guard::above_zero(self.solver.multipliers[row], tolerance));
                guards.push(Guard::above_zero(room + held.slop, held.slop));
                guards.push(self.stays_still(row, LEEWAY * CONTRADICTED));
            }
        }
    }

    fn guard_grip(&self, grip: Grip, held: &Held, guards: &mut Vec<Guard>) {
        let Some(tangent) = held.tangent else { return };
        let (equations, multipliers) = (&self.solver.equations, &self.solver.multipliers);
        match grip {
            Grip::Frictionless => guards.push(Guard::that(held.friction[0] == 0.0)),
            Grip::Stuck => {
                let limit =
                    held.friction[0] * multipliers[held.normals.clone()].iter().sum::<f64>();
                let tolerance = self.precision * held.friction_scale(self.solver);
                guards.push(Guard::above_zero(
                    limit - multipliers[tangent].abs(),
                    tolerance,
                ));
                guards.push(self.stays_still(tangent, LEEWAY * CONTRADICTED));
            }
            Grip::Idle | Grip::AtLimit { .. } => {
                guards.push(self.stays_still(tangent, self.precision))
            }
            Grip::Sliding { push, lag } => {
                let slip = -push * equations.speed(tangent, self.velocity);
                let speeds = equations.magnitude(tangent, self.velocity);
                let still = held.still(speeds, self.solver.scale[tangent]);
                guards.push(Guard::above_zero(slip + lag, 0.01 * still));
            }
        }
    }

    /// That the acceleration along `row` stays within `share` of its scale.
    fn stays_still(&self, row: usize, share: f64) -> Guard {
        let equations = &self.solver.equations;
        let acceleration = equations.along(row, self.acceleration) + equations.rows[row].bias;
        Guard::above_zero(-acceleration.abs(), share * self.solver.scale[row])
    }
}

impl Held {
    /// The size of the forces that meet in the friction's limit.
    pub(super) fn friction_scale(&self, solver: &Solver) -> f64 {
        let normal: f64 = self
            .normals
            .clone()
            .map(|row| solver.force_scale(row))
            .sum();
        self.friction[0] * normal + self.tangent.map_or(0.0, |row| solver.force_scale(row))
    }

    /// The relative speed that counts as none, among bodies with these speeds and accelerations.
    pub(super) fn still(&self, speeds: f64, accelerations: f64) -> f64 {
        1e-8 * speeds + 1e-4 * (accelerations * self.grain).sqrt()
    }

    /// The speed of a bounce too low to tell from rest: 8 grains high.
    pub(super) fn lowest_bounce(&self, speeds: f64, accelerations: f64) -> f64 {
        1e-8 * speeds + 4.0 * (accelerations * self.grain).sqrt()
    }
}
