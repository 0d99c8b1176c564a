//! The inputs with which a quantity follows measured data.

use nalgebra::DVector;

use super::study::{Found, Study, misuse, search_result};
use super::trials::{Sample, Trial, Trials, read};
use crate::base::{Error, IdOf, InputId, Rounded, sort_seldom};
use crate::numerics::{CalledOff, Point, Solution, Spread, least_squares};
use crate::quantity::Number;

/// A fit that leaves more than this share of the data's variance may have locked on to the wrong
/// cycle of an oscillation. It is tried again on ever more of the rows.
const POOR: f64 = 0.05;
/// The first of those tries has at least this many rows for each input.
const FEWEST_ROWS: usize = 4;
/// The fitted curve has this many points besides those of the rows.
const CURVE_POINTS: u32 = 500;

/// What [`Study::fit`] has found.
#[derive(Clone, Debug)]
pub struct Fit {
    found: Found,
    standard_errors: Vec<f64>,
    undetermined: Vec<InputId>,
    rows: Vec<(f64, f64)>,
    residuals: Vec<f64>,
    curve: Vec<(f64, f64)>,
}

search_result!(Fit);

impl Fit {
    /// The standard error of an input, for rows with equal and independent errors. It is infinite
    /// if the rows say nothing of it, or the search was stopped.
    ///
    /// # Panics
    /// If the study did not vary it.
    #[track_caller]
    pub fn standard_error(&self, input: impl IdOf<InputId>) -> f64 {
        self.standard_errors[self.found.place_of(input)]
    }

    /// The sum of the squares of the residuals.
    pub fn sum_of_squares(&self) -> f64 {
        self.residuals.iter().map(|it| it * it).sum()
    }

    /// The `(time, value)` rows that were fitted.
    pub fn rows(&self) -> &[(f64, f64)] {
        &self.rows
    }

    /// The fitted quantity against time, at the rows and between them.
    pub fn curve(&self) -> &[(f64, f64)] {
        &self.curve
    }

    /// Each row's value less the scene's, in the order in which the rows were given.
    pub fn residuals(&self) -> &[f64] {
        &self.residuals
    }

    /// The inputs that the rows cannot determine. The warnings say why.
    pub fn undetermined(&self) -> &[InputId] {
        &self.undetermined
    }
}

impl Study<'_> {
    /// Finds the inputs with which `quantity` comes nearest to `(time, value)` rows, by least
    /// squares. Each run meets every row at its exact time, whatever the scene's duration and
    /// `stop_when` say. The rows may be in any order, and may share a time.
    ///
    /// # Errors
    /// As for [`minimise`](Self::minimise), and if there are no rows, or one is not finite or is
    /// before time 0.
    pub fn fit(
        &self,
        quantity: impl Number,
        rows: impl IntoIterator<Item = impl std::borrow::Borrow<(f64, f64)>>,
    ) -> Result<Fit, Error> {
        let rows: Vec<(f64, f64)> = rows.into_iter().map(|row| *row.borrow()).collect();
        check(&rows)?;
        let mut order: Vec<usize> = (0..rows.len()).collect();
        sort_seldom(&mut order, |&a, &b| rows[a].0.total_cmp(&rows[b].0));
        let data = Data {
            quantity: &quantity,
            times: order.iter().map(|&row| rows[row].0).collect(),
            targets: DVector::from_iterator(rows.len(), order.iter().map(|&row| rows[row].1)),
            // It balances a quotient's own error with that of runs somewhat within tolerance.
            step: (1e-3 * self.scene.settings.tolerance).cbrt().max(1e-5),
        };
        let mut trials = Trials::new(self, 1.0)?;
        let first = trials.first(&|trial| data.measure(trial, &data.times), &|it| {
            data.cost(it)
        })?;
        let (point, values, has_converged, spreads) = match data.search(&mut trials, &first) {
            Ok(it) => (it.point, it.values, Some(it.has_converged), it.spreads),
            Err(CalledOff) => {
                let best = trials.best.clone().unwrap_or(first);
                (best.point, best.values, None, Vec::new())
            }
        };
        let curve = data.curve(&mut trials, &point, &values);
        let mut found = trials.conclude(&point, has_converged)?;
        let mut residuals = vec![0.0; rows.len()];
        for (&row, value) in order.iter().zip(&values) {
            residuals[row] = rows[row].1 - value;
        }
        let (mut standard_errors, mut undetermined) =
            (vec![f64::INFINITY; found.varied.len()], Vec::new());
        for ((varied, spread), error) in found.varied.iter().zip(spreads).zip(&mut standard_errors)
        {
            let cause = match spread {
                Spread::NoEffect => "it has no effect on the fitted quantity",
                Spread::Confounded => "other inputs can undo its effect",
                Spread::StandardError(f64::INFINITY) => "no row is left over to tell its error",
                Spread::StandardError(finite) => {
                    *error = finite;
                    if finite <= varied.interval.scale(varied.value).max(varied.value.abs()) {
                        continue;
                    }
                    "its standard error is larger than it is"
                }
            };
            undetermined.push(varied.id);
            (found.warnings).push(format!(
                "the data cannot determine {}: {cause}",
                varied.label
            ));
        }
        Ok(Fit {
            found,
            standard_errors,
            undetermined,
            rows,
            residuals,
            curve,
        })
    }
}

fn check(rows: &[(f64, f64)]) -> Result<(), Error> {
    let is_sound = |&(time, value): &(f64, f64)| time >= 0.0 && (time + value * value).is_finite();
    match rows.iter().position(|row| !is_sound(row)) {
        None if rows.is_empty() => Err(misuse("there are no rows to fit")),
        None => Ok(()),
        Some(index) => Err(misuse(format!(
            "row {} of the data is ({}, {}), but must be finite, at a time of 0 or later",
            index + 1,
            Rounded(rows[index].0),
            Rounded(rows[index].1)
        ))),
    }
}

/// The rows, in the order of time.
struct Data<'q, Q> {
    quantity: &'q Q,
    times: Vec<f64>,
    targets: DVector<f64>,
    step: f64,
}

impl<Q: Number> Data<'_, Q> {
    fn measure(&self, trial: &mut Trial<'_>, times: &[f64]) -> Result<DVector<f64>, Error> {
        let values = times.iter().map(|&time| {
            trial.run_until(time, false)?;
            read(self.quantity, &trial.sim)
        });
        values.collect::<Result<Vec<_>, _>>().map(DVector::from_vec)
    }

    fn cost(&self, values: &DVector<f64>) -> Option<f64> {
        (values.len() == self.times.len()).then(|| (values - &self.targets).norm_squared())
    }

    /// The rows' `values`, and those of one more run unless that is called off.
    fn curve(
        &self,
        trials: &mut Trials<'_>,
        point: &Point,
        values: &DVector<f64>,
    ) -> Vec<(f64, f64)> {
        let spacing = self.times[self.times.len() - 1] / f64::from(CURVE_POINTS);
        let times: Vec<f64> = (0..CURVE_POINTS)
            .map(|it| spacing * f64::from(it))
            .collect();
        let found = trials.run(
            std::slice::from_ref(point),
            &|trial| self.measure(trial, &times),
            &|_| None,
        );
        let between = found.iter().flatten().flatten().flatten();
        let points = times
            .iter()
            .zip(between)
            .chain(self.times.iter().zip(values));
        let mut points: Vec<_> = points.map(|(&time, &value)| (time, value)).collect();
        sort_seldom(&mut points, |a, b| a.0.total_cmp(&b.0));
        points
    }

    /// Fits the first `count` rows, unless the run at `start` fails.
    fn solve(
        &self,
        trials: &mut Trials<'_>,
        start: &Point,
        count: usize,
    ) -> Result<Option<Solution>, CalledOff> {
        let (intervals, targets) = (trials.intervals(), self.targets.rows(0, count).into_owned());
        let mut evaluate = |points: &[Point]| {
            trials.run(
                points,
                &|trial| self.measure(trial, &self.times[..count]),
                &|it| self.cost(it),
            )
        };
        let values = evaluate(std::slice::from_ref(start))?.pop().flatten();
        let start = values.map(|values| (start.clone(), values));
        (start.map(|it| least_squares(&mut evaluate, &intervals, &targets, it, self.step)))
            .transpose()
    }

    fn search(&self, trials: &mut Trials<'_>, first: &Sample) -> Result<Solution, CalledOff> {
        let (all, mut point) = (self.times.len(), first.point.clone());
        let direct = self.solve(trials, &point, all)?.ok_or(CalledOff)?;
        let is_poor = self.cost(&direct.values) > Some(POOR * self.targets.variance() * all as f64);
        let counts = [32, 16, 8, 4, 2].map(|share| all / share).into_iter();
        let counts: Vec<usize> = counts
            .filter(|&it| it >= FEWEST_ROWS * point.len())
            .collect();
        if !is_poor || counts.is_empty() {
            return Ok(direct);
        }
        for count in counts {
            point = self
                .solve(trials, &point, count)?
                .map_or(point, |it| it.point);
        }
        let staged = self.solve(trials, &point, all)?;
        let is_better = |it: &Solution| self.cost(&it.values) < self.cost(&direct.values);
        Ok(staged.filter(is_better).unwrap_or(direct))
    }
}
