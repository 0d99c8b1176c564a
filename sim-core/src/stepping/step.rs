//! One step, and the differential equation that it follows.

use super::switches::Course;
use crate::base::{Fault, Vector};
use crate::dynamics::{ActiveSet, Guards, Workspace, discount_drift, sparsity};
use crate::model::Model;
use crate::numerics::{
    Choice, DenseOutput, Margin, Method, Rank, Span, Sparsity, Stages, StepError, System,
};
use crate::quantity::{Instant, Pace};
use crate::world::Motion;

/// The motion's equation while the active set is fixed. Each stage solves the constraints for the
/// accelerations, which reduces them to an ordinary differential equation.
pub(super) struct Flow<'a> {
    pub model: &'a Model,
    pub active: &'a ActiveSet,
    pub work: &'a mut Workspace,
    pub guards: &'a mut Guards,
    pub lookout: &'a mut Lookout,
}

/// Notes whether a stage comes near failing a guard. The failure might be over by the end of the
/// step, so the step is then searched closely.
#[derive(Default)]
pub(super) struct Lookout {
    /// How far ahead to look, in seconds, if there are guards.
    pub horizon: Option<f64>,
    pub is_alarmed: bool,
    margins: Vec<Margin>,
}

impl System for Flow<'_> {
    fn rates(&mut self, time: f64, motion: &[f64], rates: &mut [f64]) -> Result<(), Fault> {
        self.work.kinematics.pose(self.model, time, motion)?;
        let (model, active) = (self.model, self.active);
        let (work, lookout) = (&mut *self.work, &mut *self.lookout);
        let horizon = lookout.horizon.filter(|_| !lookout.is_alarmed);
        // Where statics leaves the forces open, the guards are meant for the least-norm ones.
        let choice = match horizon.is_some() && !active.unilaterals.is_empty() {
            true => Choice::LeastNorm,
            false => Choice::Any,
        };
        work.accelerate(model, active.all(), Rank::Keep, choice)?;
        work.write_rates(model, rates);
        if let Some(horizon) = horizon {
            lookout.margins.clear();
            (self.guards).read(model, work, active, &mut lookout.margins)?;
            let is_near = |margin: &Margin| margin.value < margin.closing.max(0.0) * horizon;
            lookout.is_alarmed = lookout.margins.iter().any(is_near);
        }
        Ok(())
    }

    fn discount(&mut self, error: &mut [f64]) {
        discount_drift(self.model, self.work, self.active.all(), error);
    }

    fn sparsity(&self, _: usize) -> Sparsity {
        sparsity(self.model, self.work, self.active.all())
    }
}

pub(super) struct Step<'a> {
    pub flow: Flow<'a>,
    pub method: &'a mut dyn Method,
    pub span: Span<'a>,
    pub stages: &'a mut Stages,
    /// It costs evaluations, so it is fitted only when it is first needed.
    pub dense: &'a mut DenseOutput,
    pub is_interpolated: bool,
    /// The motion at the instant inside the step that was last visited.
    pub inside: &'a mut Vec<f64>,
}

impl Step<'_> {
    pub fn take(&mut self) -> Result<StepError, Fault> {
        self.method.step(&mut self.flow, self.span, self.stages)
    }

    pub fn interpolate(&mut self) -> Result<(), Fault> {
        match std::mem::replace(&mut self.is_interpolated, true) {
            true => Ok(()),
            false => (self.method).interpolate(&mut self.flow, self.span, self.stages, self.dense),
        }
    }

    /// Poses the bodies at a share of the step.
    pub fn pose(&mut self, share: f64) -> Result<(), Fault> {
        self.inside.clone_from(&self.stages.result);
        if share < 1.0 {
            self.interpolate()?;
            self.dense.write(share, self.inside);
        }
        let time = self.time_at(share);
        (self.flow.work.kinematics).pose(self.flow.model, time, self.inside)
    }

    pub fn time_at(&self, share: f64) -> f64 {
        self.span.time + share * self.span.length
    }

    /// The time of each stage, as a share of the step, and the velocity there of the body in `row`.
    #[inline]
    pub fn velocities(&self, row: usize) -> impl Iterator<Item = (f64, Vector)> {
        let stages = self.stages.nodes.iter().zip(&self.stages.rates);
        stages.map(move |(&node, rates)| (node, rates.p(row)))
    }
}

impl Course for Step<'_> {
    fn span(&self) -> [f64; 2] {
        [self.span.time, self.span.length]
    }

    fn now(&mut self) -> &mut Instant {
        &mut self.flow.work.kinematics.now
    }

    fn visit(&mut self, share: f64) -> Result<(), Fault> {
        self.pose(share)?;
        let (model, active, work) = (self.flow.model, self.flow.active, &mut *self.flow.work);
        let needs_forces = model.analysis.pace == Pace::Solved
            || model.is_coupled && model.analysis.pace == Pace::Posed;
        if needs_forces || !active.branches.sliding.is_empty() {
            work.accelerate(model, active.all(), Rank::Keep, Choice::LeastNorm)?;
        }
        Ok(())
    }
}
