//! The reaction to an event: brings the active set, and the velocities, into line with the motion.

use super::active_set::ActiveSet;
use super::complementarity::{Complementarity, Ledger};
use super::contacts::{bodies_in_doubt, find_unilaterals};
use super::coupling::no_solution;
use super::engagement::switch_joints;
use super::guards::Guards;
use super::impacts::Impact;
use super::projection::{Projection, check_acceleration_drives, factor_without_friction};
use super::switching::{Occasion, Switching};
use super::waiting::{Scope, Turnover, undecided};
use super::{Fallback, Halt, Workspace, fits, impacts, resting};
use crate::base::Fault;
use crate::model::Model;
use crate::numerics::{Choice, Margin, Pivoting, Rank, Subproblem};
use crate::quantity::Pace;

/// Settling changes velocities a little, which can upset the active set that it chose.
const SETTLINGS: u32 = 4;
/// The work of settling, in the units of a `Budget`: so much, and so much more for each body.
const WORK: [u64; 2] = [10, 8];

/// What to do about things that are touching and closing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Impacts {
    Resolve,
    /// Frame 0 shows the velocities that the user gave.
    Defer,
}

/// The part of the state that settling changes.
pub(crate) struct Unsettled<'a> {
    pub time: f64,
    pub motion: &'a mut [f64],
    pub active: &'a mut ActiveSet,
}

#[derive(Default)]
pub(crate) struct Settler {
    pub projection: Projection,
    pub switching: Switching,
    pub guards: Guards,
    /// The guards' margins in the state that was last settled.
    pub margins: Vec<Margin>,
    pub ledger: Ledger,
    pub turnover: Turnover,
    pivoting: Pivoting,
    subproblem: Subproblem,
}

impl Settler {
    /// Makes the branches and the active set fit the state, and leaves its evaluation in `work`.
    pub fn settle(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        state: &mut Unsettled<'_>,
        occasion: Occasion,
    ) -> Result<(), Halt> {
        let now = &mut work.kinematics.now;
        now.enter(state.time, state.motion);
        if model.analysis.switched.is_none() {
            work.kinematics.follow_formulas(model)?;
            return self.fit_constraints(model, work, state, occasion);
        }
        now.branches.clone_from(&state.active.branches);
        (self.switching).choose(model, &mut work.kinematics, occasion)?;
        for round in 1.. {
            let mut fitted = self.fit_constraints(model, work, state, occasion);
            // A change in the contacts can leave a slide with no weight that keeps it.
            if fitted.is_err()
                && !std::mem::take(&mut work.kinematics.now.branches.sliding).is_empty()
            {
                work.kinematics.pose(model, state.time, state.motion)?;
                fitted = self.fit_constraints(model, work, state, occasion);
            }
            fitted?;
            // Past this, the next steps will find that the switches chatter.
            let is_last = round > SETTLINGS as usize + model.analysis.switches.len();
            if let Some(row) = self.turnover.latest.take().filter(|_| is_last) {
                return Err(undecided(model, row).into());
            }
            if is_last || !self.switching.revise(model, work, state.active.all())? {
                if is_last && model.analysis.pace == Pace::Solved {
                    return Err(no_solution(model, work.world()).into());
                }
                break;
            }
            state.active.is_stale |= !state.active.unilaterals.is_empty();
            work.kinematics.pose(model, state.time, state.motion)?;
        }
        self.switching.watch(model, &mut work.kinematics.now);
        self.switching.is_repeatable &=
            state.active.branches.sliding == work.kinematics.now.branches.sliding;
        (state.active.branches).clone_from(&work.kinematics.now.branches);
        Ok(())
    }

    /// Does the same for the waiting bodies, joints and contacts alone. `work` is posed.
    fn fit_constraints(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        state: &mut Unsettled<'_>,
        occasion: Occasion,
    ) -> Result<(), Halt> {
        let (impacts, scope) = match (occasion, state.time) {
            (Occasion::Frame, 0.0) => (Impacts::Defer, Scope::All),
            (Occasion::Frame, _) => (Impacts::Resolve, Scope::All),
            (Occasion::Step, _) => (Impacts::Resolve, Scope::InHand),
        };
        let has_leapt = work.kinematics.read_driven(model, state.motion);
        let mut is_due = std::mem::take(&mut state.active.is_stale) || has_leapt;
        if !model.has_constraints() {
            return Ok(work.accelerate(model, state.active.all(), Rank::Decide, Choice::Any)?);
        }
        for round in 0..SETTLINGS {
            is_due |= self.turnover.switch(model, work, state, scope)?;
            let active = &*state.active;
            let has_equations = !active.all().is_empty(model);
            work.accelerate(model, active.all(), Rank::Decide, Choice::LeastNorm)?;
            is_due = is_due || has_equations && round == 0 && self.projection.has_jumped(work);
            self.margins.clear();
            self.guards.begin_step(work);
            self.guards.read(model, work, active, &mut self.margins)?;
            if !std::mem::take(&mut is_due) && !self.margins.iter().any(Margin::fails) {
                return Ok(check_acceleration_drives(model, work)?);
            }
            self.choose_active_set(model, work, state, impacts)?;
            work.kinematics.pose(model, state.time, state.motion)?;
        }
        Err(bodies_in_doubt(
            model,
            work,
            state.active,
            Fallback::Undecided,
        ))
    }

    /// `work` holds the evaluation in the old active set.
    fn choose_active_set(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        state: &mut Unsettled<'_>,
        impacts: Impacts,
    ) -> Result<(), Halt> {
        state.active.is_stale = impacts == Impacts::Defer;
        let present = model.rows().len() - state.active.waiting.len();
        self.ledger.budget.spent += WORK[0] + WORK[1] * present as u64;
        let efforts = (!state.active.unilaterals.is_empty())
            .then(|| work.constraints.efforts(&work.kinematics.inverse_mass));
        self.fit_joints(model, work, state)?;
        let (time, motion, active) = (state.time, &mut *state.motion, &mut *state.active);
        active.unilaterals = find_unilaterals(model, work, active)?;
        debug_assert!(active.unilaterals.is_sorted_by_key(|it| it.origin));
        if active.unilaterals.is_empty() {
            return Ok(());
        }
        work.write_equations(model, active.all())?;
        self.ledger.budget.spent += work.equations().rows.len() as u64;
        let mut problem = Complementarity {
            model,
            work,
            pivoting: &mut self.pivoting,
            subproblem: &mut self.subproblem,
            ledger: &mut self.ledger,
            accelerations: Vec::new(),
        };
        problem.measure_accelerations(efforts.as_deref());
        if impacts == Impacts::Resolve {
            while let Err(halt) =
                impacts::resolve(&mut problem, Impact::Collision, &active.unilaterals, motion)
            {
                let grazing = fits::grazing(&mut problem).ok_or(halt)?;
                active.unilaterals.remove(grazing);
                problem.accelerations.remove(grazing);
                problem.work.write_equations(model, active.all())?;
            }
            problem.work.kinematics.pose(model, time, motion)?;
        }
        resting::choose(&mut problem, &mut self.projection, active, motion)
    }

    /// Switches joints on and off as `work` is posed, closes their gaps, and makes the velocities
    /// agree with them. It leaves the joints' equations in `work`.
    pub fn fit_joints(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        state: &mut Unsettled<'_>,
    ) -> Result<(), Fault> {
        if model.joints.is_empty() {
            return Ok(());
        }
        let (time, motion, active) = (state.time, &mut *state.motion, &mut *state.active);
        switch_joints(model, work, active)?;
        (self.projection).assemble(model, work, active, time, motion)?;
        factor_without_friction(model, work, active.joints_with(&[]))?;
        self.projection.fit_velocities(model, work, motion)?;
        work.kinematics.pose(model, time, motion)?;
        work.write_equations(model, active.joints_with(&[]))
    }
}
