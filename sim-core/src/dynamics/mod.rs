//! Forces, the active set, impacts and projection. It knows nothing of steps or frames.
//!
//! Between events the [`ActiveSet`] is fixed, so the motion is smooth and the multipliers are the
//! forces. Guards say when it no longer fits, and settling then chooses a new one. An evaluation
//! takes the model and the state by shared reference, and writes only to a [`Workspace`].

mod active_set;
pub(crate) mod blame;
mod complementarity;
mod constraints;
mod contacts;
mod coupling;
mod dependence;
mod drift;
mod engagement;
mod fallback;
mod fits;
mod forces;
mod guards;
mod impacts;
mod kinematics;
pub(crate) mod locks;
mod notices;
pub(crate) mod overlaps;
mod present;
mod projection;
mod published;
mod resting;
mod settle;
mod switching;
mod tolerance;
mod waiting;

use self::active_set::Active;
pub(crate) use self::active_set::{
    ActiveSet, ClosedPoint, FrictionState, JointState, Origin, Unilateral,
};
pub(crate) use self::constraints::Constraints;
use self::contacts::NearPairs;
pub(crate) use self::contacts::{MOST_CONTACTS, TOLERATED_OVERLAP, bodies_in_doubt};
use self::coupling::Coupling;
pub(crate) use self::dependence::sparsity;
pub(crate) use self::drift::discount_drift;
pub(crate) use self::engagement::switch_joints;
pub(crate) use self::fallback::Fallback;
use self::forces::Forces;
pub(crate) use self::guards::Guards;
use self::kinematics::Kinematics;
use self::notices::Notices;
pub(crate) use self::present::{follow_forces, show_forces};
pub(crate) use self::projection::{Projection, factor_without_friction};
pub(crate) use self::published::{Published, Reactions, Readable};
pub(crate) use self::settle::{Settler, Unsettled};
pub(crate) use self::switching::{Occasion, Watch, Watched};
pub(crate) use self::tolerance::Tolerance;
pub(crate) use self::waiting::{Scope, Turnover};
use crate::base::{Fault, Vector, reset};
use crate::model::Model;
use crate::numerics::{Choice, Equations, Rank};
use crate::world::{Motion, World, first_component};

/// Why a frame cannot go on as it began.
#[derive(Debug)]
pub(crate) enum Halt {
    Fault(Fault),
    /// Following each event is too much work, or has no solution, for the bodies in these rows.
    Crowded(Vec<usize>, Fallback),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// Scratch memory for evaluating a model. Each part is worked out from those above it.
pub(crate) struct Workspace {
    pub kinematics: Kinematics,
    pub forces: Forces,
    pub constraints: Constraints,
    /// By body row: from the applied forces, and from the constraints once they are solved.
    pub acceleration: Vec<Vector>,
    pub near: NearPairs,
    pub notices: Notices,
    /// The mean forces on this frame's crowd, if rates or events read them.
    pub crowd_reactions: Option<Reactions>,
    /// Like `Forces::total` and `Forces::loads`, with the constraints' forces.
    resultants: [Vec<Vector>; 2],
    /// By body row, for `discount_drift`.
    drift: [Vec<Vector>; 2],
    coupling: Option<Box<Coupling>>,
}

impl Workspace {
    pub fn new(model: &Model, world: World) -> Self {
        Self {
            forces: Forces::new(model, &world),
            kinematics: Kinematics::new(model, world),
            constraints: Constraints::default(),
            acceleration: vec![Vector::ZERO; model.members.len()],
            near: NearPairs::default(),
            notices: Notices::default(),
            crowd_reactions: None,
            resultants: Default::default(),
            drift: Default::default(),
            coupling: None,
        }
    }

    /// Makes it ready for another excerpt of the same scene, whose world it has been given.
    pub fn refit(&mut self, model: &Model) {
        self.kinematics.refit(model);
        self.forces.refit(model, &self.kinematics.now.world);
        reset(&mut self.acceleration, model.members.len());
        self.notices = Notices::default();
        // These are not written while there is nothing to solve.
        self.constraints.catches.clear();
        self.constraints.joints.clear();
        self.constraints.unilaterals.clear();
        self.constraints.solver.equations.clear();
    }

    #[inline(always)]
    pub fn world(&self) -> &World {
        &self.kinematics.now.world
    }

    /// Those that were last written.
    #[inline(always)]
    pub fn equations(&self) -> &Equations {
        &self.constraints.solver.equations
    }

    /// Whether forces move the body in `row`: it is free, in hand, and does not wait.
    #[inline]
    pub fn moves(&self, row: usize) -> bool {
        self.kinematics.inverse_mass[row].moves()
    }

    /// Finds the accelerations that the applied forces give the bodies as they are posed.
    #[inline]
    pub fn apply_forces(&mut self, model: &Model) -> Result<(), Fault> {
        match (self.forces).apply(model, &mut self.kinematics, &mut self.acceleration)? {
            true => Ok(()),
            false => Err(blame::bad_force(model, self)),
        }
    }

    /// Writes the equations of the bodies as they are posed.
    #[inline]
    pub fn write_equations(&mut self, model: &Model, active: Active<'_>) -> Result<(), Fault> {
        self.constraints.write(model, &mut self.kinematics, active)
    }

    /// Finds the accelerations of the bodies as they are posed, under all forces.
    #[inline]
    pub fn accelerate(
        &mut self,
        model: &Model,
        active: Active<'_>,
        rank: Rank,
        choice: Choice,
    ) -> Result<(), Fault> {
        if !Coupling::is_needed(model, &self.kinematics.now) {
            return self.accelerate_once(model, active, rank, choice);
        }
        let mut coupling = self.coupling.take().unwrap_or_default();
        let solved = coupling.solve(model, self, active, rank, choice);
        self.coupling = Some(coupling);
        solved
    }

    #[inline]
    fn accelerate_once(
        &mut self,
        model: &Model,
        active: Active<'_>,
        rank: Rank,
        choice: Choice,
    ) -> Result<(), Fault> {
        self.apply_forces(model)?;
        if !active.is_empty(model) {
            self.enforce(model, active, rank, choice)?;
        }
        match model.variables.is_empty() && !model.watches_forces {
            true => Ok(()),
            false => present::follow_forces(model, self, active),
        }
    }

    /// Adds the constraints' forces to the applied ones.
    #[inline]
    fn enforce(
        &mut self,
        model: &Model,
        active: Active<'_>,
        rank: Rank,
        choice: Choice,
    ) -> Result<(), Fault> {
        self.write_equations(model, active)?;
        let masses = &self.kinematics.inverse_mass;
        let is_solved = (self.constraints).enforce(masses, &mut self.acceleration, (rank, choice));
        let multipliers = &self.constraints.solver.multipliers;
        match multipliers.iter().sum::<f64>().is_finite() {
            // Settling finds other guesses, and a step is tried shorter.
            true if !is_solved && rank == Rank::Keep => Err(locks::seizure(model, self)),
            true => Ok(()),
            false => Err(locks::lock(model, self, multipliers)),
        }
    }

    /// Writes how fast the motion changes.
    #[inline]
    pub fn write_rates(&self, model: &Model, rates: &mut [f64]) {
        let bodies = &self.world().bodies;
        for row in bodies.rows() {
            rates.set(row, bodies.v(row), self.acceleration[row]);
        }
        let of_variables = rates[first_component(bodies.rows().end)..].iter_mut();
        of_variables
            .zip(&self.kinematics.now.rates[1..])
            .for_each(|(rate, found)| *rate = found[0]);
        // A formula sets these velocities. Their rates could only add noise to the step's error.
        for driven in &model.driven {
            rates.set(driven.row, bodies.v(driven.row), Vector::ZERO);
        }
        for &row in bodies.waiting() {
            rates.set(row, Vector::ZERO, Vector::ZERO);
        }
    }
}
