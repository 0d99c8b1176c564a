//! Chooses the modes of the holds that are neither closing nor parting.

use super::pivoting::{Failure, Problem};
use super::unknown::{IDLE, Unknown};
use super::{Grip, Halt, Held};
use crate::dynamics::Dynamics;
use crate::integrator::Motion;
use crate::solver::Equations;
use crate::vector::Vector;

/// The relative speed below which a point is at rest, given the speeds and accelerations around.
type RestingSpeed = fn(&Held, f64, f64) -> f64;

impl Held {
    pub(super) fn rows(&self) -> impl Iterator<Item = usize> + use<> {
        self.normals.clone().chain(self.tangent)
    }

    /// The sign of the friction, if the contact is slipping.
    pub(super) fn push_against_slip(
        &self,
        equations: &Equations,
        velocity: &[Vector],
        accelerations: f64,
    ) -> Option<f64> {
        let tangent = self.tangent?;
        let slip = equations.speed(tangent, velocity);
        let still = self.still(equations.magnitude(tangent, velocity), accelerations);
        (slip.abs() > still).then_some(-slip.signum())
    }
}

impl Dynamics {
    /// For each hold, the size of the accelerations around it, with joints and old holds or without.
    pub(super) fn hold_accelerations(&mut self) -> Vec<f64> {
        let (equations, free) = (
            &self.mechanism.solver.equations,
            &mut self.mechanism.outcome,
        );
        free.clear();
        free.extend(
            self.mobility
                .iter()
                .zip(&self.force)
                .map(|(m, &force)| m.times(force)),
        );
        let around = |row: usize| {
            let constrained = equations.magnitude(row, &self.acceleration);
            equations.magnitude(row, free).max(constrained) + equations.rows[row].bias.abs()
        };
        let largest = |held: &Held| held.rows().map(around).fold(0.0, f64::max);
        self.mechanism.held.iter().map(largest).collect()
    }

    /// Keeps the holds that press, each with its grip, and stills what speed they had left.
    pub(super) fn choose_resting_modes(
        &mut self,
        state: &mut [Motion],
        accelerations: &[f64],
    ) -> Result<(), Halt> {
        let touching = self.mechanism.modes.holds.clone();
        // A drive may part a contact more slowly than the lowest bounce. It cannot be stilled.
        for resting_speed in [Held::lowest_bounce as RestingSpeed, Held::still] {
            self.mechanism.modes.holds.clone_from(&touching);
            self.apply_forces()?;
            self.write_equations()?;
            self.gather_velocities();
            self.pose_resting_unknowns(resting_speed, accelerations);
            self.solve_resting_forces()?;
            self.adopt_solution();
            if self.mechanism.modes.holds.is_empty() {
                return Ok(());
            }
            self.factor_without_friction()?;
            if self.fit_velocities(state).is_ok() {
                self.note_lags();
                return Ok(());
            }
        }
        Err(Halt::Crowded(self.bodies_in_doubt()))
    }

    fn pose_resting_unknowns(&mut self, resting_speed: RestingSpeed, accelerations: &[f64]) {
        let mechanism = &mut self.mechanism;
        let (equations, velocity) = (&mechanism.solver.equations, &mechanism.motion);
        let holds = mechanism
            .modes
            .holds
            .iter()
            .zip(&mechanism.held)
            .enumerate();
        mechanism.pivoting.unknowns.clear();
        mechanism
            .pivoting
            .unknowns
            .extend(holds.map(|(index, (hold, held))| {
                let slip = held.push_against_slip(equations, velocity, accelerations[index]);
                let at_rest = match hold.grip {
                    Grip::Idle => Some(IDLE),
                    Grip::AtLimit { push } => Some(push),
                    _ => None,
                };
                let mut unknown = Unknown {
                    hold: index,
                    held: held.clone(),
                    has_slipped: slip.is_some(),
                    keeps_push: slip.is_some(),
                    push: slip.or(at_rest),
                    ..Unknown::default()
                };
                for (point, (row, old)) in held.normals.clone().zip(hold.points()).enumerate() {
                    let speeds = equations.magnitude(row, velocity);
                    let resting = resting_speed(held, speeds, accelerations[index]);
                    unknown.may_press[point] = equations.speed(row, velocity).abs() <= resting;
                    unknown.is_pressed[point] = unknown.may_press[point] && old.is_pressed;
                }
                unknown
            }));
    }

    fn solve_resting_forces(&mut self) -> Result<(), Halt> {
        let mechanism = &mut self.mechanism;
        let mut problem = Problem {
            solver: &mut mechanism.solver,
            mobility: &self.mobility,
            free: &self.acceleration,
            outcome: &mut mechanism.outcome,
            constant: |row| row.bias,
            work: &mut mechanism.work,
        };
        let solved = mechanism.pivoting.solve(&mut problem, mechanism.budget);
        mechanism.modes.precision = mechanism.pivoting.precision;
        // Sliding friction can leave no finite force at all (Painlevé), and still allow an impulse.
        let rubs = mechanism
            .pivoting
            .unknowns
            .iter()
            .any(|u| u.keeps_push && u.friction() > 0.0);
        solved.map_err(|failure| self.halt_for(if rubs { &Failure::Undecided } else { &failure }))
    }

    fn adopt_solution(&mut self) {
        let (holds, unknowns) = (
            &mut self.mechanism.modes.holds,
            &self.mechanism.pivoting.unknowns,
        );
        for (hold, unknown) in holds.iter_mut().zip(unknowns) {
            // Friction acts at the first point, so that must be one that presses.
            let points = hold.points.into_iter().zip(unknown.is_pressed);
            let mut pressed = points.filter_map(|(point, is_pressed)| point.filter(|_| is_pressed));
            hold.points = [pressed.next(), pressed.next()];
            hold.points
                .iter_mut()
                .flatten()
                .for_each(|point| point.is_pressed = true);
            hold.grip = match unknown.push {
                _ if unknown.held.friction[0] == 0.0 => Grip::Frictionless,
                None => Grip::Stuck,
                Some(IDLE) => Grip::Idle,
                Some(push) if unknown.has_slipped => Grip::Sliding { push, lag: 0.0 },
                Some(push) => Grip::AtLimit { push },
            };
        }
        holds.retain(|hold| hold.pressed().next().is_some());
    }

    fn note_lags(&mut self) {
        let mechanism = &mut self.mechanism;
        for (hold, held) in mechanism.modes.holds.iter_mut().zip(&mechanism.held) {
            if let (Grip::Sliding { push, lag }, Some(tangent)) = (&mut hold.grip, held.tangent) {
                let slip = mechanism.solver.equations.speed(tangent, &mechanism.motion);
                *lag = (*push * slip).max(0.0);
            }
        }
    }
}
