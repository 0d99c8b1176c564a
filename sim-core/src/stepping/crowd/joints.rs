//! The impulses of a crowd's joints, with their stops and friction.
//!
//! Each sweep of the contacts is followed by an exact solve for all of these together, so a joint's
//! friction sticks as firmly here as anywhere.

use crate::base::{Each, Fault, Vector, Warnings, largest, refill, reset};
use crate::dynamics::{Origin, Workspace, locks};
use crate::model::Model;
use crate::numerics::{Budget, Choice, Failure, Load, Pivoting, Problem, Unknown};

use super::substep::{SLOWEST_BOUNCE, SLOWEST_SLIP};

#[derive(Default)]
pub(super) struct JointImpulses {
    /// By body row: what they have added to the velocities in this substep.
    pub effect: Vec<Vector>,
    /// The velocities without that.
    free: Vec<Vector>,
    pivoting: Pivoting,
    /// Of the latest solve.
    failure: Option<Failure>,
    is_factored: bool,
}

impl JointImpulses {
    /// Makes each row's rate the one that lasts a substep of this `length`, which begins with `velocity`.
    pub fn begin(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        velocity: &[Vector],
        length: f64,
    ) -> Result<(), Fault> {
        reset(&mut self.effect, velocity.len());
        self.pivoting.unknowns.clear();
        (self.failure, self.is_factored) = (None, work.constraints.catches.is_empty());
        let (equations, world) = (
            &work.constraints.solver.equations,
            &work.kinematics.now.world,
        );
        let mut allowances = Vec::new();
        for (origin, (catch, cone)) in work.constraints.all_catches() {
            let kicks = cone
                .rows()
                .map(|row| equations.magnitude(row, &work.acceleration));
            let (kick, slip) = (
                largest(kicks) * length,
                cone.along_tangents(|row| equations.speed(row, velocity)),
            );
            let mut unknown = Unknown {
                cone: cone.clone(),
                may_press: [!cone.normals.is_empty(), false],
                has_slipped: slip.length() > SLOWEST_SLIP * kick,
                ..Unknown::default()
            };
            if cone.load == Load::Fixed {
                unknown.cone.coefficients = cone.coefficients.each(|force| force * length);
            }
            if let (Some(row), Origin::Joint(index, _)) = (cone.normals.clone().next(), origin) {
                let (gap, speed) = (
                    equations.rows[row].error.max(0.0),
                    equations.speed(row, velocity),
                );
                let strikes = speed < (-gap / length).min(-SLOWEST_BOUNCE * kick);
                let elasticity = match strikes {
                    true => model.constraints[index].elasticity_of(*catch, world)?,
                    false => 0.0,
                };
                unknown.is_pressed[0] = gap + speed * length <= 0.0;
                allowances.push((
                    row,
                    if elasticity > 0.0 {
                        elasticity * speed
                    } else {
                        gap / length
                    },
                ));
                if unknown.is_pressed[0] {
                    work.notices.note_catch(model, origin, *catch, world.time);
                }
            }
            self.pivoting.unknowns.push(unknown);
        }
        let rows = &mut work.constraints.solver.equations.rows;
        for row in rows.iter_mut() {
            (row.rate, row.bias) = (row.chord_rate(length), 0.0);
        }
        (allowances.into_iter()).for_each(|(row, allowance)| rows[row].rate += allowance);
        Ok(())
    }

    /// Replaces their effect on `velocity` by that which fits the contacts' present impulses.
    pub fn sweep(&mut self, work: &mut Workspace, velocity: &mut Vec<Vector>) {
        let solver = &mut work.constraints.solver;
        refill(
            &mut self.free,
            velocity
                .iter()
                .zip(&self.effect)
                .map(|(&v, &effect)| v - effect),
        );
        if self.is_factored {
            velocity.clone_from(&self.free);
            solver.enforce(velocity, |row| row.rate, Choice::LeastNorm);
        } else {
            let mut problem = Problem {
                solver,
                inverse_mass: &work.kinematics.inverse_mass,
                free: &self.free,
                outcome: velocity,
                constant: |row| row.rate,
            };
            let mut budget = Budget {
                spent: 0,
                limit: u64::MAX,
            };
            let solved = self.pivoting.solve(&mut problem, &mut budget);
            if solved.is_err() {
                // Without friction the problem is convex, and has a solution unless it is locked.
                let mut smooth = Pivoting::default();
                smooth.unknowns.clone_from(&self.pivoting.unknowns);
                (smooth.unknowns.iter_mut()).for_each(|it| it.cone.coefficients = [0.0; 2]);
                let _ = smooth.solve(&mut problem, &mut budget);
            }
            self.failure = solved.err();
        }
        refill(
            &mut self.effect,
            velocity.iter().zip(&self.free).map(|(&v, &free)| v - free),
        );
    }

    /// Fails if a drive has met a stop, or friction that it cannot overcome. Warns if friction had
    /// to be left out.
    pub fn check(
        &self,
        model: &Model,
        work: &Workspace,
        warnings: &mut Warnings,
    ) -> Result<(), Fault> {
        let Some(failure) = &self.failure else {
            return Ok(());
        };
        if let Some(lock) = locks::lock_for(model, work, failure) {
            return Err(lock);
        }
        let message = "the friction of a crowd's joints had no solution in some steps, and was left out of those";
        warnings.add(work.world().time, message.into());
        Ok(())
    }
}
