//! Impacts, by Poisson's law: an impulse stops the approach, and the elasticity times that impulse
//! follows it. Friction acts through both, and joints pass the impulses on at once.
//!
//! The fastest approach goes first, and may set off the next. That is how an impact travels down
//! Newton's cradle. Pairs that close at the very same speed go together, which keeps symmetry.

use super::active_set::{Origin, Unilateral};
use super::complementarity::Complementarity;
use super::{Fallback, Halt};
use crate::base::{Each, Vector, largest, refill};
use crate::numerics::{Friction, Load, Unknown};
use crate::world::Motion;

/// Speeds, or energies, within this share of each other are the same: about a step's error.
const SAME: f64 = 1e-9;
/// An impact that has faded to this share of the first is finished without any bounce.
const FADED: f64 = 1e-8;
/// Impacts in a row before the rest are finished without any bounce: so many, and so many more
/// for each unilateral.
const MOST_IN_A_ROW: [usize; 2] = [200, 20];
/// Above this elasticity a sequence ends by itself, and may be this many times as long.
const NEARLY_ELASTIC: (f64, usize) = (0.9, 50);
/// The shares of the elasticity that are tried in turn, until the rebound adds no energy.
const REBOUNDS: [f64; 8] = [1.0, 0.99, 0.95, 0.9, 0.8, 0.6, 0.3, 0.0];

/// The times for which the forces act to set off a jam, as shares of that in which they would
/// change the speeds. They are tried in turn: one must outweigh rounding, and not the slip itself.
/// With 0, the search starts from everything stuck.
pub(super) const SPARKS: [f64; 6] = [1e-8, 0.0, 1e-7, 1e-6, 0.0, 1e-6];

/// What an impact is for.
#[derive(Clone, Copy)]
pub(super) enum Impact {
    /// Something closes.
    Collision,
    /// No finite force agrees with sliding friction (Painlevé's paradox). The force then grows without
    /// bound until a slip has stopped: an impact without a collision. It holds one of the `SPARKS`.
    Jam(f64),
}

/// Changes the velocities in `motion` until none of the `unilaterals` closes. A jam needs the free
/// accelerations in the workspace.
pub(super) fn resolve(
    problem: &mut Complementarity<'_>,
    impact: Impact,
    unilaterals: &[Unilateral],
    motion: &mut [f64],
) -> Result<(), Halt> {
    let (model, world) = (problem.model, problem.work.world());
    let elasticity = |unilateral: &Unilateral| match unilateral.origin {
        Origin::Joint(index, _) => match problem.work.constraints.catch(unilateral.origin) {
            Some(&(catch, _)) => model.constraints[index].elasticity_of(catch, world),
            None => Ok(0.0),
        },
        Origin::Contact(pieces) => Ok(world.bodies.elasticity_between(model.pieces.bodies(pieces))),
    };
    let mut velocity = Vec::new();
    world.bodies.velocities(&mut velocity);
    let mut sequence = Sequence {
        elasticities: (unilaterals.iter().map(elasticity)).collect::<Result<_, _>>()?,
        totals: vec![0.0; problem.work.equations().rows.len()],
        velocity,
        outcome: Vec::new(),
        impact,
        problem,
    };
    match impact {
        Impact::Collision => sequence.run()?,
        Impact::Jam(spark) => sequence.jam(spark),
    }
    for row in model.rows() {
        motion.set(row, motion.p(row), sequence.velocity[row]);
    }
    let (problem, totals) = (sequence.problem, sequence.totals);
    let impulses = problem.work.constraints.contact_readings(&totals);
    (problem.ledger.impulses).extend(impulses.filter(|it| it.normal[0].magnitude() > 0.0));
    Ok(())
}

/// The impacts of one instant.
struct Sequence<'s, 'p> {
    problem: &'s mut Complementarity<'p>,
    impact: Impact,
    /// By unilateral.
    elasticities: Vec<f64>,
    /// By row: the impulse so far.
    totals: Vec<f64>,
    /// By body: the velocity so far, and after the impulses that are being tried.
    velocity: Vec<Vector>,
    outcome: Vec<Vector>,
}

impl Sequence<'_, '_> {
    fn run(&mut self) -> Result<(), Halt> {
        let (count, mut first, mut approaches) = (self.elasticities.len(), 0.0_f64, Vec::new());
        for round in 0.. {
            refill(&mut approaches, (0..count).map(|i| self.approach(i)));
            let fastest = largest(approaches.iter().copied());
            first = first.max(fastest);
            let is_struck = |&i: &usize| approaches[i] >= (1.0 - SAME) * fastest;
            let struck: Vec<usize> = (0..count).filter(is_struck).collect();
            let is_elastic = |&i: &usize| self.elasticities[i] > NEARLY_ELASTIC.0;
            let mut most = MOST_IN_A_ROW[0] + MOST_IN_A_ROW[1] * count;
            if struck.iter().all(is_elastic) {
                most *= NEARLY_ELASTIC.1;
            }
            if fastest <= FADED * first || round > most {
                break;
            }
            self.strike(&struck)?;
        }
        self.try_impulses(&Vec::from_iter(0..count), |_, _| 0.0)?;
        self.accept();
        Ok(())
    }

    /// No impulse at all also obeys the laws, so the search starts from the impulses of a short step.
    /// Where that alone stops a slip, they stand.
    fn jam(&mut self, spark: f64) {
        let (all, before) = (
            Vec::from_iter(0..self.elasticities.len()),
            self.velocity.clone(),
        );
        let rows = self.problem.work.equations().rows.clone();
        self.anticipate(spark);
        let is_sparked = self.try_impulses(&all, |_, _| 0.0).is_ok();
        let solver = &mut self.problem.work.constraints.solver;
        (solver.equations.rows.iter_mut().zip(rows)).for_each(|(row, old)| row.rate = old.rate);
        let sparked = (self.outcome.clone(), solver.multipliers.clone());
        for unknown in self
            .problem
            .pivoting
            .unknowns
            .iter_mut()
            .filter(|_| spark == 0.0 || !is_sparked)
        {
            (unknown.is_pressed, unknown.friction) = (unknown.may_press, Friction::Sticking);
        }
        self.velocity = before;
        let is_solved = (self.problem)
            .solve(&self.velocity, &mut self.outcome, |row| row.rate)
            .is_ok();
        let (solver, size) = (&mut self.problem.work.constraints.solver, |it: &[f64]| {
            largest(it.iter().copied())
        });
        if !is_solved || size(&solver.multipliers) < 0.5 * size(&sparked.1) {
            if !is_sparked {
                return;
            }
            (self.outcome, solver.multipliers) = sparked;
        }
        self.problem.ledger.impacts += 1;
        self.accept();
    }

    /// Lets the forces and the equations' curvature act for a short while.
    fn anticipate(&mut self, spark: f64) {
        let (work, pulls) = (&mut *self.problem.work, &self.problem.accelerations);
        let (equations, velocity) = (&mut work.constraints.solver.equations, &mut self.velocity);
        for (unilateral, &pull) in work.constraints.unilaterals.iter().zip(pulls) {
            for row in unilateral.cone.normals.clone() {
                // What parts too slowly to count is at rest.
                let speed = equations.speed(row, velocity);
                if speed <= unilateral.lowest_bounce(equations.magnitude(row, velocity), pull) {
                    equations.rows[row].rate -= speed.max(0.0);
                }
            }
        }
        let speeds = (0..equations.rows.len()).map(|row| equations.magnitude(row, velocity));
        let time = spark * largest(speeds) / largest(pulls.iter().copied()).max(f64::MIN_POSITIVE);
        (velocity.iter_mut().zip(&work.acceleration)).for_each(|(v, &a)| *v += a * time);
        (equations.rows.iter_mut()).for_each(|row| row.rate += row.bias * time);
    }

    /// How fast a unilateral closes, or 0 if that is too slow for a bounce.
    fn approach(&self, index: usize) -> f64 {
        let rows = &self.problem.work.constraints.unilaterals[index];
        let equations = self.problem.work.equations();
        largest(rows.cone.normals.clone().filter_map(|row| {
            let speed = -equations.speed(row, &self.velocity);
            let speeds = || equations.magnitude(row, &self.velocity);
            let lowest = || rows.lowest_bounce(speeds(), self.problem.accelerations[index]);
            (speed > 0.0 && speed > lowest()).then_some(speed)
        }))
    }

    /// One impact at the `struck` unilaterals, and at all others between the same bodies.
    fn strike(&mut self, struck: &[usize]) -> Result<(), Halt> {
        let all = &self.problem.work.constraints.unilaterals;
        let share_a_pair = |a: usize, b: usize| {
            a == b || all[a].bodies.is_some() && all[a].bodies == all[b].bodies
        };
        let is_new_pair = |i: &usize| !struck[..*i].iter().any(|&s| share_a_pair(s, struck[*i]));
        self.problem.ledger.impacts += (0..struck.len()).filter(is_new_pair).count() as u64;
        let is_involved = |&i: &usize| struck.iter().any(|&s| share_a_pair(s, i));
        let involved: Vec<usize> = (0..all.len()).filter(is_involved).collect();

        let lost = -self.try_impulses(&involved, |_, _| 0.0)?;
        let compression = self.problem.work.constraints.solver.multipliers.clone();
        self.accept();
        if involved.iter().all(|&i| self.elasticities[i] == 0.0) {
            return Ok(());
        }
        // With friction, or several elasticities at once, the law itself could add energy.
        for share in REBOUNDS {
            let restitution =
                |elasticity: f64, row: usize| share * elasticity * compression[row].max(0.0);
            if self.try_impulses(&involved, restitution)? <= lost * (1.0 + SAME) {
                break;
            }
        }
        self.accept();
        Ok(())
    }

    /// Solves for the impulses at the `involved` unilaterals alone, on top of a `preload` for each
    /// elasticity and row. Returns the kinetic energy that they add, seen from their surfaces.
    fn try_impulses(
        &mut self,
        involved: &[usize],
        preload: impl Fn(f64, usize) -> f64,
    ) -> Result<f64, Halt> {
        let problem = &mut *self.problem;
        let solver = &mut problem.work.constraints.solver;
        let unilaterals = &problem.work.constraints.unilaterals;
        (unilaterals.iter()).for_each(|it| it.cone.release(&mut solver.equations));
        // A joint rubs under any impulse that it passes on, but a floor's force is finite.
        let takes_part = |index: &usize| match unilaterals[*index].cone.load {
            Load::Normals => involved.binary_search(index).is_ok(),
            Load::Bearing(_) => true,
            Load::Fixed => false,
        };
        let unknowns = (0..unilaterals.len()).filter(takes_part).map(|index| {
            let (rows, accelerations) = (&unilaterals[index], problem.accelerations[index]);
            let slip = rows.against_slip(solver, &self.velocity, accelerations);
            let mut preloads =
                (rows.cone.normals.clone()).map(|row| preload(self.elasticities[index], row));
            Unknown {
                cone: rows.cone.clone(),
                may_press: [0, 1].each(|point| point < rows.cone.normals.len()),
                preload: [(); 2].each(|()| preloads.next().unwrap_or(0.0)),
                has_slipped: slip.is_some(),
                friction: match (slip, &rows.cone.load) {
                    (Some(sign), Load::Bearing(_)) => Friction::AtLimit(sign),
                    _ => Friction::Sticking,
                },
                ..Unknown::default()
            }
        });
        refill(&mut problem.pivoting.unknowns, unknowns);
        let is_solved = involved.len() < self.elasticities.len()
            && problem.solve_apart(&self.velocity, &mut self.outcome);
        if !is_solved
            && let Err(failure) = problem.solve(&self.velocity, &mut self.outcome, |row| row.rate)
        {
            let halt = problem.halt_for(&failure);
            let (Halt::Crowded(bodies, Fallback::Undecided), Impact::Collision) =
                (&halt, self.impact)
            else {
                return Err(halt);
            };
            // Without friction there is always a solution, and that costs less than time-stepping.
            (problem.pivoting.unknowns.iter_mut()).for_each(|it| it.cone.coefficients = [0.0; 2]);
            let solved = problem.solve(&self.velocity, &mut self.outcome, |row| row.rate);
            solved.map_err(|failure| problem.halt_for(&failure))?;
            let time = problem.work.world().time;
            problem
                .work
                .notices
                .note_smooth_impact(problem.model, bodies, time);
        }
        let solver = &problem.work.constraints.solver;
        let speed = |row, velocity| solver.equations.speed(row, velocity);
        let mean = |row| 0.5 * (speed(row, &self.velocity) + speed(row, &self.outcome));
        let rows = problem.pivoting.unknowns.iter().flat_map(|u| u.cone.rows());
        Ok(rows.map(|row| solver.multipliers[row] * mean(row)).sum())
    }

    fn accept(&mut self) {
        std::mem::swap(&mut self.velocity, &mut self.outcome);
        let impulses = &self.problem.work.constraints.solver.multipliers;
        (self.totals.iter_mut().zip(impulses)).for_each(|(total, impulse)| *total += impulse);
    }
}
