//! Solves for what the forces both depend on and give: the weights of slides, the accelerations
//! that drives follow, and, without lag, all that formulas read.

use std::sync::Arc;

use super::Workspace;
use super::active_set::Active;
use super::published::read_forces;
use crate::base::{ErrorKind, Fault, Vector, listed};
use crate::graph::{Jet, SwitchId};
use crate::model::{Model, lag};
use crate::numerics::{Anderson, Choice, Rank, Verdict};
use crate::quantity::{Instant, Placed};
use crate::world::{Readings, World};

/// A weight may stray this far from 0 to 1 while a step runs past the end of its slide.
const STRAY: f64 = 4.0;

#[derive(Default)]
pub(crate) struct Coupling {
    solver: Anderson,
    /// The unknowns that went into an evaluation, and those that came out.
    guess: Vec<f64>,
    outcome: Vec<f64>,
    /// The readings that the world does not show.
    spare: Arc<Readings>,
}

impl Coupling {
    #[inline]
    pub(super) fn is_needed(model: &Model, now: &Instant) -> bool {
        model.is_coupled || !now.branches.sliding.is_empty()
    }

    /// Evaluates the posed bodies until what comes out agrees with what went in.
    pub(super) fn solve(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        active: Active<'_>,
        rank: Rank,
        choice: Choice,
    ) -> Result<(), Fault> {
        // Readings are for people, and must not depend on which of many solutions is taken.
        let choice = if model.reads_own_instant {
            Choice::LeastNorm
        } else {
            choice
        };
        self.solver.restart();
        loop {
            self.guess.clear();
            visit_unknowns(model, &mut work.kinematics.now, |value| {
                self.guess.push(*value)
            });
            work.accelerate_once(model, active, rank, choice)?;
            self.update(model, work, active)?;
            self.outcome.clear();
            let now = &mut work.kinematics.now;
            visit_unknowns(model, now, |value| self.outcome.push(*value));
            // The readings change their shape with the active set.
            if self.guess.len() == self.outcome.len() {
                let floor = f64::from(!now.branches.sliding.is_empty());
                let verdict = self.solver.improve(&mut self.guess, &self.outcome, floor);
                if verdict == Verdict::Failed {
                    return Err(no_solution(model, work.world()));
                }
                let mut values = self.guess.iter().copied();
                visit_unknowns(model, now, |value| *value = values.next().unwrap_or(0.0));
                if verdict == Verdict::Converged {
                    return Ok(());
                }
            }
            work.kinematics.follow_formulas(model)?;
        }
    }

    /// Puts in place of each unknown what the evaluation in `work` makes of it.
    fn update(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        active: Active<'_>,
    ) -> Result<(), Fault> {
        for index in 0..work.kinematics.now.branches.sliding.len() {
            let slide = work.kinematics.now.branches.sliding[index];
            if slide.gain != 0.0 && !work.kinematics.now.is_sampling {
                let jet = argument_of(slide.switch, model, work);
                let drift = [jet.rate, jet.acceleration][usize::from(slide.is_second_order)];
                let weight = (slide.weight - drift / slide.gain).clamp(-STRAY, 1.0 + STRAY);
                work.kinematics.now.branches.sliding[index].weight = weight;
            }
        }
        if model.follows_free_bodies {
            (work.kinematics.now.expected_acceleration).clone_from(&work.acceleration);
        }
        if model.reads_own_instant {
            self.show_own_instant(model, work, active)?;
        }
        Ok(())
    }

    fn show_own_instant(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        active: Active<'_>,
    ) -> Result<(), Fault> {
        let readings = Arc::make_mut(&mut self.spare);
        read_forces(model, work, active, std::iter::empty(), None, readings);
        let now = &mut work.kinematics.now;
        now.world.remember_as_evaluated();
        std::mem::swap(&mut now.world.readings, &mut self.spare);
        now.world.show_accelerations();
        model.show_time_on_meters(&mut now.world);
        for column in model
            .instant_columns
            .iter()
            .map(|&place| &model.columns[place])
        {
            now.world.outputs[column.row][column.index] = now.value(&column.value)?;
        }
        Ok(())
    }
}

/// The derivatives of a switch's argument, at the accelerations in `work`.
pub(super) fn argument_of(switch: SwitchId, model: &Model, work: &mut Workspace) -> Jet {
    let (now, facts) = (&mut work.kinematics.now, model.analysis.facts(switch));
    std::mem::swap(&mut now.expected_acceleration, &mut work.acceleration);
    let jet = facts.map(|facts| now.jet(&facts.root));
    std::mem::swap(&mut now.expected_acceleration, &mut work.acceleration);
    jet.unwrap_or_default()
}

/// Meters are left out, since they follow from the rest.
fn visit_unknowns(model: &Model, now: &mut Instant, mut visit: impl FnMut(&mut f64)) {
    (now.branches.sliding.iter_mut()).for_each(|slide| visit(&mut slide.weight));
    if model.follows_free_bodies {
        now.rates.as_flattened_mut().iter_mut().for_each(&mut visit);
    }
    let mut visit_vector = |it: &mut Vector| {
        [&mut it.x, &mut it.y, &mut it.r]
            .into_iter()
            .for_each(&mut visit)
    };
    if model.follows_free_bodies {
        now.expected_acceleration
            .iter_mut()
            .for_each(&mut visit_vector);
    }
    if model.reads_own_instant {
        Arc::make_mut(&mut now.world.readings)
            .vectors()
            .for_each(visit_vector);
        now.world.show_accelerations();
        let columns = model
            .instant_columns
            .iter()
            .map(|&place| &model.columns[place]);
        columns.for_each(|column| visit(&mut now.world.outputs[column.row][column.index]));
    }
}

#[cold]
pub(super) fn no_solution(model: &Model, world: &World) -> Fault {
    let mut formulas = lag::lagging(model, world);
    formulas.retain(|_| model.reads_own_instant);
    if formulas.is_empty() {
        let is_suspect =
            |it: &&Placed| it.is_closure() || model.analysis.formula(it.index).is_some();
        formulas.extend(model.staged.iter().map(AsRef::as_ref).filter(is_suspect));
    }
    let names: Vec<String> = formulas.into_iter().map(Placed::subject).collect();
    let problem = format!(
        "no solution was found for a loop in which forces depend on the accelerations or forces \
         that they cause, through {}",
        listed(&names)
    );
    Fault::new(ErrorKind::Value, problem)
}
