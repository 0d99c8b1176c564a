//! The trial runs of a search.

use nalgebra::DVector;

use super::study::{Found, Progress, Study, Varied, misuse};
use crate::base::{Error, ErrorKind, Fault, Rounded, listed};
use crate::elements::Machine;
use crate::numerics::{CalledOff, Interval, Point, scattered};
use crate::quantity::{AnyNumber, Number};
use crate::simulation::{EVAL_PLACE, Simulation};

/// If the first run fails, this many others are tried around it.
const OTHER_STARTS: u32 = 32;
/// A run has blown up once it has evaluated the forces this many times as often as the best run so
/// far, and this many times more.
const MOST_WORK: [u64; 2] = [100, 1_000_000];

/// One run, which ends early if the search is called off or the run takes too much work.
pub(super) struct Trial<'t> {
    pub sim: Simulation,
    most_work: u64,
    is_called_off: &'t (dyn Fn() -> bool + Sync),
}

impl Trial<'_> {
    /// Runs until exactly `time`, or until the scene stops if it `may_stop`.
    pub fn run_until(&mut self, time: f64, may_stop: bool) -> Result<(), Error> {
        while self.sim.time() < time && !(may_stop && self.sim.stopped()) {
            if (self.is_called_off)() {
                return Err(misuse(
                    "the search was stopped before its first run had ended",
                ));
            }
            if self.sim.stats().force_evaluations > self.most_work {
                return Err(Error::new(
                    ErrorKind::Accuracy,
                    "it needs ever shorter steps",
                ));
            }
            self.sim.clear_recording();
            self.sim.step_toward(time)?;
        }
        Ok(())
    }
}

/// Runs a trial, and gives what is read from it.
pub(super) type Measure<'m> = dyn Fn(&mut Trial<'_>) -> Result<DVector<f64>, Error> + Sync + 'm;

/// A run that has ended well.
#[derive(Clone)]
pub(super) struct Sample {
    pub point: Point,
    pub values: DVector<f64>,
    cost: f64,
    work: u64,
    warnings: Vec<String>,
}

/// Makes the runs of one search, and keeps the best.
pub(super) struct Trials<'s> {
    study: &'s Study<'s>,
    pub varied: Vec<Varied>,
    machine: Machine,
    pub best: Option<Sample>,
    /// What turns a cost into the value that the user asked about.
    sign: f64,
    runs: u64,
    failures: u64,
    first_failure: Option<Error>,
}

impl<'s> Trials<'s> {
    pub fn new(study: &'s Study<'s>, sign: f64) -> Result<Self, Error> {
        Ok(Self {
            study,
            varied: study.varied()?,
            machine: Machine::new(study.scene.settings.threads),
            best: None,
            sign,
            runs: 0,
            failures: 0,
            first_failure: None,
        })
    }

    pub fn intervals(&self) -> Vec<Interval> {
        self.varied.iter().map(|it| it.interval).collect()
    }

    /// The run with the inputs as they are, or failing that, the best of some others.
    pub fn first(&mut self, measure: &Measure<'_>, cost: &Cost<'_>) -> Result<Sample, Error> {
        let start = Point::from_iterator(self.varied.len(), self.varied.iter().map(|it| it.value));
        let others = (1..=OTHER_STARTS).map(|index| scattered(&self.intervals(), &start, index));
        for points in [vec![start.clone()], others.collect()] {
            if self.best.is_none() {
                let _ = self.run(&points, measure, cost);
            }
        }
        let failure = || {
            self.first_failure
                .clone()
                .unwrap_or(misuse("no run has ended"))
        };
        self.best.clone().ok_or_else(failure)
    }

    /// What is read from a run at each point.
    pub fn run(
        &mut self,
        points: &[Point],
        measure: &Measure<'_>,
        cost: &Cost<'_>,
    ) -> Result<Vec<Option<DVector<f64>>>, CalledOff> {
        let (study, varied) = (self.study, &self.varied);
        let most_work = |best: &Sample| MOST_WORK[0] * best.work + MOST_WORK[1];
        let most_work = self.best.as_ref().map_or(u64::MAX, most_work);
        let sample = |point: &Point| {
            let mut scene = study.scene.clone();
            if points.len() > 1 {
                scene.threads(1);
            }
            (varied.iter().zip(point)).try_for_each(|(it, &x)| scene.set_input(it.id, x))?;
            let mut trial = Trial {
                sim: if study.starts_at_rest {
                    scene.equilibrium()
                } else {
                    scene.start()
                }?,
                most_work,
                is_called_off: &study.is_called_off,
            };
            let values = measure(&mut trial)?;
            if !values.norm_squared().is_finite() {
                return Err(Error::new(
                    ErrorKind::Value,
                    "the studied quantity is too large",
                ));
            }
            Ok(Sample {
                point: point.clone(),
                cost: cost(&values).unwrap_or(f64::INFINITY),
                values,
                work: trial.sim.stats().force_evaluations,
                warnings: trial
                    .sim
                    .warnings()
                    .iter()
                    .map(ToString::to_string)
                    .collect(),
            })
        };
        let mut samples: Vec<Option<Result<Sample, Error>>> = vec![None; points.len()];
        (self.machine.workers).for_each_chunk(&mut samples, 1, &|index, slot| {
            slot[0] = Some(sample(&points[index]));
        });
        let is_called_off = (study.is_called_off)();
        let mut found = Vec::new();
        for sample in samples.into_iter().flatten() {
            found.push(sample.as_ref().ok().map(|it| it.values.clone()));
            self.runs += u64::from(sample.is_ok() || !is_called_off);
            match sample {
                Ok(it) if self.best.as_ref().is_none_or(|b| it.cost < b.cost) => {
                    self.best = Some(it)
                }
                Ok(_) => {}
                Err(error) => {
                    self.failures += u64::from(!is_called_off);
                    self.first_failure.get_or_insert(error);
                }
            }
        }
        if let Some(best) = &self.best {
            let (runs, best) = (self.runs, self.sign * best.cost);
            (study.on_progress)(&Progress { runs, best });
        }
        if is_called_off {
            Err(CalledOff)
        } else {
            Ok(found)
        }
    }

    /// The end of the search at `point`. `has_converged` is `None` if it was called off.
    pub fn conclude(mut self, point: &Point, has_converged: Option<bool>) -> Result<Found, Error> {
        let mut warnings = Vec::new();
        for (varied, &value) in self.varied.iter_mut().zip(point) {
            varied.value = value;
            if value <= varied.interval.low || value >= varied.interval.high {
                let (label, value) = (&varied.label, Rounded(value));
                warnings.push(format!("{label} is at the end of its range, {value}"));
            }
        }
        if has_converged != Some(true) {
            let value = |it: &Varied| format!("{} at {}", it.label, Rounded(it.value));
            let values = listed(&self.varied.iter().map(value).collect::<Vec<_>>());
            let how = has_converged.map_or(
                "was stopped, and has not converged",
                |_| "has not converged",
            );
            let problem = format!(
                "the search {how} after {} runs. The best has {values}",
                self.runs
            );
            if has_converged.is_some() && !self.study.keeps_unconverged {
                return Err(Error::new(ErrorKind::Accuracy, problem));
            }
            warnings.insert(0, problem);
        }
        if let Some(error) = self.first_failure.filter(|_| self.failures > 0) {
            let (failures, runs) = (self.failures, self.runs);
            warnings.push(format!(
                "{failures} of {runs} runs failed, and were ruled out. The first: {error}"
            ));
        }
        warnings.extend(self.best.into_iter().flat_map(|best| best.warnings));
        Ok(Found {
            varied: self.varied,
            has_converged: has_converged == Some(true),
            runs: self.runs,
            warnings,
        })
    }
}

/// How bad a run's values are, or `None` for a run that only prepares the search.
pub(super) type Cost<'c> = dyn Fn(&DVector<f64>) -> Option<f64> + Sync + 'c;

/// Reads the studied quantity on a trial's present frame.
pub(super) fn read(quantity: &impl Number, sim: &Simulation) -> Result<f64, Error> {
    match quantity.evaluate(sim.world(), EVAL_PLACE) {
        value if value.is_finite() => Ok(value),
        value => {
            let problem = format!("the studied quantity is {}", Rounded(value));
            Err(Fault::new(ErrorKind::Value, problem).at(sim.time()))
        }
    }
}
