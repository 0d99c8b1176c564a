//! How short a crowd's next substep must be for its forces, which it takes explicitly.
//!
//! The bodies are nudged, as far as their joints let them, and then nudged again the way that they
//! answered: two rounds of the power method. That feels every force alike, and also the stiffness
//! that tension gives a joint.

use super::forecast::Forecast;
use super::membership::Crowd;
use super::pace::LONGEST_SUBSTEP;
use super::substep::apply_forces;
use crate::base::{Each, ErrorKind, Fault, Rounded, Vector, largest};
use crate::dynamics::{blame, factor_without_friction};
use crate::numerics::{Choice, Equations, Rank, Solver};
use crate::stepping::Run;
use crate::world::{ContactReading, Motion};

/// A spring should swing through at most this phase, in radians, and a damper take this share.
const PHASE: f64 = 0.25;
/// Tension divides the usual substep by at most the first, since it has no bound at a singular
/// position. Applied forces divide it by at most the second.
const MOST_PARTS: [f64; 2] = [64.0, 1024.0];
/// The nudge, as a share of the scene's size, and the most that it turns a body, in radians.
const NUDGE: [f64; 2] = [1e-3, 1e-2];
/// The most by which one substep is longer than the last. Near a kink in a force the nudge feels too
/// little, and steps that change their length fast gain energy.
pub(super) const GROWTH: f64 = 1.02;
/// The first round may find a rate this many times too low.
const UNDERESTIMATE: f64 = 8.0;

/// The longest substep that the forces allow, when this much time is `left` of a `usual` one.
/// The `contacts` are the latest, and bear the joints' loads.
pub(super) fn longest(
    run: &mut Run<'_>,
    crowd: &Crowd,
    contacts: &dyn Fn() -> Vec<ContactReading>,
    (time, motion): (f64, &[f64]),
    [left, usual]: [f64; 2],
) -> Result<f64, Fault> {
    let model = run.model;
    if model.constraints.is_empty() && model.fields.iter().all(|(index, _)| *index == 0) {
        return Ok(f64::INFINITY);
    }
    let mut probe = Probe {
        rows: &crowd.bodies,
        time,
        state: motion.to_vec(),
        tension: Vec::new(),
        harmless: PHASE / left,
        spare: Equations::default(),
        forecast: Forecast::new(run, time, motion, left),
        run,
    };
    probe.find_tension(contacts)?;
    let (mut rate, mut row) = probe.rate();
    let most_for_tension = MOST_PARTS[0] * PHASE / usual;
    if rate > most_for_tension && !std::mem::take(&mut probe.tension).is_empty() {
        (rate, row) = probe.rate();
        rate = rate.max(most_for_tension);
    }
    let shortest = usual / MOST_PARTS[1];
    if rate * shortest > 1.0 {
        apply_forces(probe.run, time, &mut probe.state)?;
        let (force, cause) = (
            model.cause(row),
            blame::formula_on(model, probe.run.work, row),
        );
        let needed = Rounded(rate.recip());
        let problem =
            format!("{force} is too stiff for a crowd: it needs steps below {needed} s{cause}");
        return Err(Fault::new(ErrorKind::Accuracy, problem));
    }
    // A formula may stiffen on the way, as a bumper does.
    if !model.staged.is_empty() {
        let ahead = left.min(PHASE / rate);
        for &row in &crowd.bodies {
            probe
                .state
                .set(row, motion.p(row) + motion.v(row) * ahead, motion.v(row));
        }
        probe.tension.clear();
        rate = rate.max(probe.rate().0);
    }
    Ok((PHASE / rate).max(shortest))
}

struct Probe<'p, 'r> {
    run: &'p mut Run<'r>,
    rows: &'p [usize],
    time: f64,
    state: Vec<f64>,
    /// The joints' multipliers, which are held while the bodies are nudged.
    tension: Vec<f64>,
    /// The rate that would not shorten the substep.
    harmless: f64,
    /// Takes the nudged equations, so that the factored ones stay.
    spare: Equations,
    forecast: Forecast,
}

impl Probe<'_, '_> {
    /// It leaves the joints factored, with their limits open.
    fn find_tension(&mut self, contacts: &dyn Fn() -> Vec<ContactReading>) -> Result<(), Fault> {
        apply_forces(self.run, self.time, &mut self.state)?;
        let (model, work) = (self.run.model, &mut *self.run.work);
        let active = self.run.progress.active.joints_with(&[]);
        factor_without_friction(model, work, active)?;
        let (constraints, tolerance) = (&mut work.constraints, work.kinematics.tolerance);
        if constraints.joints.is_empty() {
            return Ok(());
        }
        for contact in contacts() {
            for (side, row) in contact.pair.into_iter().enumerate() {
                let force = contact.normal[side] + contact.friction[side];
                work.acceleration[row] += work.kinematics.inverse_mass[row].times(force);
            }
        }
        let is_closed = |&row: &usize| {
            constraints.solver.equations.rows[row].error < NUDGE[0] * tolerance.length
        };
        let closed: Vec<usize> = constraints
            .limits()
            .map(|it| it.1)
            .filter(is_closed)
            .collect();
        let set_limits = |solver: &mut Solver, is_enforced: bool| {
            (closed.iter()).for_each(|&row| solver.equations.rows[row].is_enforced = is_enforced);
            if !closed.is_empty() {
                solver.factor(&work.kinematics.inverse_mass, Rank::Once);
            }
        };
        let solver = &mut constraints.solver;
        set_limits(solver, true);
        solver.enforce(&mut work.acceleration, |row| row.bias, Choice::LeastNorm);
        self.tension.clone_from(&solver.multipliers);
        set_limits(solver, false);
        Ok(())
    }

    /// The fastest rate, in 1/s, at which the forces answer a nudge, and the row where they do.
    fn rate(&mut self) -> (f64, usize) {
        // A formula may have no value in a state that never comes about.
        let Some(calm) = self.accelerations(self.state.clone()) else {
            return (0.0, 0);
        };
        let [springs, dampers] = [false, true].each(|is_velocity| {
            let mut way = vec![Vector::ZERO; calm.len()];
            for &row in self.rows.iter().filter(|&&row| self.run.work.moves(row)) {
                // No two bodies are nudged alike, or a spring between them would not notice.
                let [x, y, r] = [1.0, 2.3, 4.1].each(|wave| (wave * 2.4 * row as f64).sin());
                let length = self.run.work.kinematics.tolerance.length;
                let lever = self.gyration(row).max(length * NUDGE[0] / NUDGE[1]);
                let [x, y, r] = [x, y, r].each(|it| it + 0.5 * it.signum());
                way[row] = Vector::new(x, y, f64::from(self.gyration(row) > 0.0) * r / lever);
            }
            self.allow(&mut way);
            let mut found = self.answer(&calm, &mut way, is_velocity);
            if found.0 * UNDERESTIMATE > self.harmless {
                found = self.answer(&calm, &mut way, is_velocity);
            }
            found
        });
        if springs.0 > dampers.0 {
            springs
        } else {
            dampers
        }
    }

    /// Nudges the bodies this `way`, and replaces that by how their accelerations change.
    fn answer(
        &mut self,
        calm: &[Vector],
        way: &mut Vec<Vector>,
        is_velocity: bool,
    ) -> (f64, usize) {
        let (size, turn) = (self.greatest(way).0, largest(way.iter().map(|it| it.r)));
        let length = self.run.work.kinematics.tolerance.length;
        let share = (NUDGE[0] * length / size).min(NUDGE[1] / turn);
        let [shift, kick] = if is_velocity {
            [0.0, share / LONGEST_SUBSTEP]
        } else {
            [share, 0.0]
        };
        let mut nudged = self.state.clone();
        for &row in self.rows {
            nudged.set(
                row,
                self.state.p(row) + way[row] * shift,
                self.state.v(row) + way[row] * kick,
            );
        }
        let Some(stirred) = share
            .is_finite()
            .then(|| self.accelerations(nudged))
            .flatten()
        else {
            return (0.0, 0);
        };
        *way = stirred.iter().zip(calm).map(|(&a, &b)| a - b).collect();
        self.allow(way);
        let (change, row) = self.greatest(way);
        let ratio = change / (size * (shift + kick));
        (if is_velocity { ratio } else { ratio.sqrt() }, row)
    }

    /// Those of the applied forces and the held tension.
    fn accelerations(&mut self, mut state: Vec<f64>) -> Option<Vec<Vector>> {
        self.forecast.advance(self.run, self.time, &mut state);
        apply_forces(self.run, self.time, &mut state).ok()?;
        let work = &mut *self.run.work;
        let mut forces = work.forces.total.clone();
        if !self.tension.is_empty() {
            std::mem::swap(&mut self.spare, &mut work.constraints.solver.equations);
            let written =
                work.write_equations(self.run.model, self.run.progress.active.joints_with(&[]));
            if written.is_ok() {
                work.constraints
                    .solver
                    .add_forces(&self.tension, &mut forces);
            }
            std::mem::swap(&mut self.spare, &mut work.constraints.solver.equations);
            written.ok()?;
        }
        let masses = work.kinematics.inverse_mass.iter();
        Some(
            masses
                .zip(forces)
                .map(|(mass, force)| mass.times(force))
                .collect(),
        )
    }

    /// Takes out what the joints prevent.
    fn allow(&mut self, motion: &mut [Vector]) {
        let solver = &mut self.run.work.constraints.solver;
        if !solver.equations.rows.is_empty() {
            solver.enforce(motion, |_| 0.0, Choice::Any);
        }
    }

    fn gyration(&self, row: usize) -> f64 {
        let mass = self.run.work.kinematics.inverse_mass[row];
        if mass.angular > 0.0 {
            (mass.linear / mass.angular).sqrt()
        } else {
            0.0
        }
    }

    /// The size of the greatest motion of a body, and its row.
    fn greatest(&self, motion: &[Vector]) -> (f64, usize) {
        let size = |&row: &usize| {
            (
                motion[row].magnitude() + motion[row].r.abs() * self.gyration(row),
                row,
            )
        };
        self.rows
            .iter()
            .map(size)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or_default()
    }
}
