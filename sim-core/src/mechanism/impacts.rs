//! Impacts, by Poisson's law: an impulse stops the approach, and the elasticity times that impulse
//! follows it. Friction acts through both, and joints pass the impulses on at once.
//!
//! The fastest approach goes first, and may set off the next. That is how an impact travels down
//! Newton's cradle. Pairs that close at the very same speed go together, which keeps symmetry.

use super::pivoting::{Failure, Problem};
use super::unknown::Unknown;
use super::{Halt, Held, Hold, Source};
use crate::dynamics::Dynamics;
use crate::error::Fault;

/// Speeds within this share of each other are the same.
const SAME_SPEED: f64 = 1e-9;
/// An impact that has faded to this share of the first is finished without any bounce.
const FADED: f64 = 1e-8;
/// Impacts in a row before the rest are finished without any bounce: for any holds, and as a
/// multiple of that for nearly elastic ones, whose sequences end by themselves.
const MOST_IN_A_ROW: usize = 200;
const MORE_IF_ELASTIC: usize = 50;

/// What a sequence of impacts knows of each hold, and the impulse on each row so far.
struct Sequence<'a> {
    accelerations: &'a [f64],
    elasticities: Vec<f64>,
    totals: Vec<f64>,
}

impl Dynamics {
    /// Changes the velocities in `mechanism.motion` until no hold closes. `accelerations` gives
    /// each hold's scale.
    pub(super) fn resolve_impacts(&mut self, accelerations: &[f64]) -> Result<(), Halt> {
        let holds = self.mechanism.modes.holds.iter();
        let mut sequence = Sequence {
            accelerations,
            elasticities: holds
                .map(|hold| self.elasticity(hold))
                .collect::<Result<_, _>>()?,
            totals: vec![0.0; self.mechanism.solver.equations.rows.len()],
        };
        let (count, mut first, mut approaches) = (accelerations.len(), 0.0_f64, Vec::new());
        for round in 0.. {
            approaches.clear();
            approaches.extend((0..count).map(|hold| self.approach(hold, accelerations[hold])));
            let fastest = approaches.iter().copied().fold(0.0, f64::max);
            first = first.max(fastest);
            let is_struck = |hold: &usize| approaches[*hold] >= (1.0 - SAME_SPEED) * fastest;
            let struck: Vec<usize> = (0..count).filter(is_struck).collect();
            let is_elastic = struck.iter().all(|&hold| sequence.elasticities[hold] > 0.9);
            let most = (MOST_IN_A_ROW + 20 * count) * if is_elastic { MORE_IF_ELASTIC } else { 1 };
            if fastest <= FADED * first || round > most {
                break;
            }
            self.strike(&struck, &mut sequence)?;
        }
        self.pose_unknowns(0..count, accelerations);
        self.solve_impulses()?;
        self.accept_impulses(&mut sequence.totals);
        let mechanism = &mut self.mechanism;
        let readings = mechanism
            .held
            .iter()
            .filter_map(|h| h.reading(&mechanism.solver, &sequence.totals));
        (mechanism.impulses).extend(readings.filter(|reading| reading.normal[0].magnitude() > 0.0));
        Ok(())
    }

    fn elasticity(&self, hold: &Hold) -> Result<f64, Fault> {
        let world = &self.now.world;
        match hold.source {
            Source::Joint(index) => {
                (self.model.constraints[index].elasticity()).map_or(Ok(0.0), |e| e.value(world))
            }
            Source::Contact(pieces) => Ok(world
                .bodies
                .elasticity_between(self.collider.bodies(pieces))),
        }
    }

    /// How fast a hold closes, or 0 if that is too slow for a bounce.
    fn approach(&self, hold: usize, accelerations: f64) -> f64 {
        let (held, velocity) = (&self.mechanism.held[hold], &self.mechanism.motion);
        let equations = &self.mechanism.solver.equations;
        held.normals.clone().fold(0.0, |fastest, row| {
            let speed = -equations.speed(row, velocity);
            let lowest = held.lowest_bounce(equations.magnitude(row, velocity), accelerations);
            if speed > lowest {
                speed.max(fastest)
            } else {
                fastest
            }
        })
    }

    /// One impact at the `struck` holds, and at all others between the same bodies.
    fn strike(&mut self, struck: &[usize], sequence: &mut Sequence<'_>) -> Result<(), Halt> {
        let held = &self.mechanism.held;
        let share_a_pair = |a: usize, b: usize| {
            a == b || held[a].bodies.is_some() && held[a].bodies == held[b].bodies
        };
        let is_new_pair = |i: &usize| !struck[..*i].iter().any(|&s| share_a_pair(s, struck[*i]));
        self.mechanism.impacts += (0..struck.len()).filter(is_new_pair).count() as u64;
        let is_involved = |hold: &usize| struck.iter().any(|&s| share_a_pair(s, *hold));
        let involved: Vec<usize> = (0..held.len()).filter(is_involved).collect();

        self.pose_unknowns(involved.iter().copied(), sequence.accelerations);
        self.solve_impulses()?;
        let compression = self.mechanism.solver.multipliers.clone();
        let lost = -self.energy_gain();
        self.accept_impulses(&mut sequence.totals);
        if involved
            .iter()
            .all(|&hold| sequence.elasticities[hold] == 0.0)
        {
            return Ok(());
        }
        // With friction, or several elasticities at once, the law itself could add energy.
        for share in [1.0, 0.99, 0.95, 0.9, 0.8, 0.6, 0.3, 0.0] {
            self.pose_unknowns(involved.iter().copied(), sequence.accelerations);
            for unknown in &mut self.mechanism.pivoting.unknowns {
                let elasticity = share * sequence.elasticities[unknown.hold];
                for (point, row) in unknown.held.normals.clone().enumerate() {
                    unknown.preload[point] = elasticity * compression[row].max(0.0);
                }
            }
            self.solve_impulses()?;
            if self.energy_gain() <= lost * (1.0 + SAME_SPEED) {
                break;
            }
        }
        self.accept_impulses(&mut sequence.totals);
        Ok(())
    }

    /// Makes `holds` the unknowns, and leaves every other hold out.
    fn pose_unknowns(&mut self, holds: impl Iterator<Item = usize>, accelerations: &[f64]) {
        let mechanism = &mut self.mechanism;
        let equations = &mut mechanism.solver.equations;
        for row in mechanism.held.iter().flat_map(Held::rows) {
            (equations.rows[row].is_enforced, equations.rows[row].drag) = (false, 0.0);
        }
        let velocity = &mechanism.motion;
        mechanism.pivoting.unknowns.clear();
        mechanism.pivoting.unknowns.extend(holds.map(|hold| {
            let held = mechanism.held[hold].clone();
            let has_slipped = held
                .push_against_slip(equations, velocity, accelerations[hold])
                .is_some();
            Unknown {
                hold,
                held,
                may_press: [true; 2],
                has_slipped,
                ..Unknown::default()
            }
        }));
    }

    /// Solves for the velocities after the unknowns' impulses, into `mechanism.outcome`.
    fn solve_impulses(&mut self) -> Result<(), Halt> {
        let mechanism = &mut self.mechanism;
        let mut problem = Problem {
            solver: &mut mechanism.solver,
            mobility: &self.mobility,
            free: &mechanism.motion,
            outcome: &mut mechanism.outcome,
            constant: |row| row.rate,
            work: &mut mechanism.work,
        };
        let solved = mechanism.pivoting.solve(&mut problem, mechanism.budget);
        solved.map_err(|failure| self.halt_for(&failure))
    }

    /// A lock that joints take part in is an error. For anything else there is time-stepping.
    pub(super) fn halt_for(&self, failure: &Failure) -> Halt {
        if let Failure::Locked(fight) = failure
            && self.has_joints_among(fight)
        {
            return self.lock_among(fight).into();
        }
        let equations = &self.mechanism.solver.equations;
        let rows = self
            .mechanism
            .pivoting
            .unknowns
            .iter()
            .flat_map(|u| u.held.rows());
        let bodies = rows
            .flat_map(|row| equations.terms_of(row))
            .map(|term| term.body);
        Halt::Crowded(
            bodies
                .filter(|&body| self.mobility[body].linear > 0.0)
                .collect(),
        )
    }

    /// The kinetic energy that the latest impulses add, seen from the surfaces that they act on.
    fn energy_gain(&self) -> f64 {
        let mechanism = &self.mechanism;
        let (equations, impulses) = (&mechanism.solver.equations, &mechanism.solver.multipliers);
        let rows = mechanism
            .pivoting
            .unknowns
            .iter()
            .flat_map(|u| u.held.rows());
        let mean_speed = |row| {
            0.5 * (equations.speed(row, &mechanism.motion)
                + equations.speed(row, &mechanism.outcome))
        };
        rows.map(|row| impulses[row] * mean_speed(row)).sum()
    }

    fn accept_impulses(&mut self, totals: &mut [f64]) {
        let mechanism = &mut self.mechanism;
        std::mem::swap(&mut mechanism.motion, &mut mechanism.outcome);
        for (total, impulse) in totals.iter_mut().zip(&mechanism.solver.multipliers) {
            *total += impulse;
        }
    }
}
