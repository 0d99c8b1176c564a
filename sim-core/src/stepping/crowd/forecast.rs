//! The variables as a crowd's forces see them within a frame.
//!
//! Their true values are found after the crowd has moved. Were the forces to read the last frame's
//! meanwhile, a loop through a variable, as from a motor's speed to its current, could be unstable.
//! So they are forecast by the linearly implicit Euler method, which no stiff rate upsets.

use nalgebra::{DMatrix, DVector, Dyn, LU};

use super::substep::pose;
use crate::stepping::Run;

/// The nudge for a derivative, as a share of a variable's size.
const NUDGE: f64 = 1e-7;

/// The factors of `1/step - J`, for the Jacobian `J` of the rates by the variables.
pub(super) struct Forecast(Option<LU<f64, Dyn, Dyn>>);

impl Forecast {
    pub fn new(run: &mut Run<'_>, time: f64, motion: &[f64], step: f64) -> Self {
        let variables = &run.model.variables;
        if variables.iter().all(|it| it.rate.is_none()) {
            return Self(None);
        }
        let (count, mut nudged) = (variables.len(), motion.to_vec());
        let factors = rates(run, time, &mut nudged).and_then(|calm| {
            let mut matrix = DMatrix::identity(count, count) / step;
            for (column, variable) in variables
                .iter()
                .enumerate()
                .filter(|it| it.1.rate.is_some())
            {
                let place = motion.len() - count + column;
                let nudge = NUDGE * motion[place].abs().max(variable.scale);
                nudged[place] += nudge;
                let slopes = (rates(run, time, &mut nudged)? - &calm) / nudge;
                matrix.column_mut(column).axpy(-1.0, &slopes, 1.0);
                nudged[place] = motion[place];
            }
            Some(matrix.lu())
        });
        Self(factors)
    }

    /// Takes the variables in `motion` one step on. A rate that has no value leaves them as they are.
    pub fn advance(&self, run: &mut Run<'_>, time: f64, motion: &mut [f64]) {
        let Some(factors) = &self.0 else { return };
        let changes = rates(run, time, motion).and_then(|rates| factors.solve(&rates));
        if let Some(changes) = changes.filter(|it| it.sum().is_finite()) {
            let first = motion.len() - changes.len();
            (motion[first..].iter_mut().zip(&changes)).for_each(|(value, change)| *value += change);
        }
    }
}

fn rates(run: &mut Run<'_>, time: f64, motion: &mut [f64]) -> Option<DVector<f64>> {
    pose(run, time, motion).ok()?;
    let now = &mut run.work.kinematics.now;
    let rates = run.model.variables.iter().map(|it| {
        it.rate
            .as_ref()
            .map_or(Some(0.0), |rate| now.present_value(rate).ok())
    });
    rates.collect::<Option<Vec<_>>>().map(DVector::from_vec)
}
