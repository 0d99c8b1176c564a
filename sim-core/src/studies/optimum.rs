//! The inputs that make a quantity least or greatest.

use nalgebra::DVector;

use super::study::{Found, Study, search_result};
use super::trials::{Trial, Trials, read};
use crate::base::Error;
use crate::numerics::{Point, minimum};
use crate::quantity::Number;

/// What [`Study::minimise`] or [`Study::maximise`] has found.
#[derive(Clone, Debug)]
pub struct Optimum {
    found: Found,
    value: f64,
}

search_result!(Optimum);

impl Optimum {
    /// The quantity at the end of the best run.
    pub fn value(&self) -> f64 {
        self.value
    }
}

impl Study<'_> {
    /// Finds the inputs with which `quantity` is least at the end of a run.
    ///
    /// # Errors
    /// If no input is varied, one cannot be, no run succeeds, or the search does not converge.
    pub fn minimise(&self, quantity: impl Number) -> Result<Optimum, Error> {
        optimise(self, &quantity, 1.0)
    }

    /// Finds the inputs with which `quantity` is greatest at the end of a run.
    ///
    /// # Errors
    /// As for [`minimise`](Self::minimise).
    pub fn maximise(&self, quantity: impl Number) -> Result<Optimum, Error> {
        optimise(self, &quantity, -1.0)
    }
}

/// Makes `sign * quantity` least.
fn optimise(study: &Study<'_>, quantity: &impl Number, sign: f64) -> Result<Optimum, Error> {
    let scene = &study.scene;
    let measure = |trial: &mut Trial<'_>| {
        trial.run_until(scene.settings.duration, true)?;
        Ok(DVector::from_element(1, sign * read(quantity, &trial.sim)?))
    };
    let cost = |values: &DVector<f64>| Some(values[0]);
    let mut trials = Trials::new(study, sign)?;
    let (first, intervals) = (trials.first(&measure, &cost)?, trials.intervals());
    let mut evaluate = |points: &[Point]| {
        let found = trials.run(points, &measure, &cost)?;
        Ok(found.into_iter().map(|values| Some(values?[0])).collect())
    };
    let start = (first.point.clone(), first.values[0]);
    let Ok(least) = minimum(&mut evaluate, &intervals, start) else {
        let best = trials.best.clone().unwrap_or(first);
        let (found, value) = (trials.conclude(&best.point, None)?, sign * best.values[0]);
        return Ok(Optimum { found, value });
    };
    let mut found = trials.conclude(&least.point, Some(least.has_converged))?;
    let flat = found.varied.iter().zip(least.is_flat).filter(|it| it.1);
    let flat = flat.map(|(it, _)| format!("{} is undetermined: it has no effect here", it.label));
    found.warnings.extend(flat);
    if !least.is_smooth && scene.stop_when.is_some() {
        let warning = "the quantity is not smooth here. `stop_when` ends a run on a whole frame, \
                       so this may only be the best of its jumps. An event that stops is exact";
        found.warnings.push(warning.into());
    }
    let value = sign * least.value;
    Ok(Optimum { found, value })
}
