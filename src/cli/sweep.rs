//! A parameter study: one run for each value of an input, or for each point of a grid of them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use sim_core::{Error, ErrorKind, InputId};

use super::args::{Options, Shard};
use super::console::{self, Progress};
use super::csv_out::CsvOut;
use super::interrupts::Interrupts;
use super::single_run::row_of;
use super::{Failure, Launch, table};
use crate::drawing::shortened;
use crate::report::SweepReport;

const MOST_NOTES: usize = 20;

struct Sweeper<'o> {
    launch: Launch,
    options: &'o Options,
    /// The numbers of this shard's runs.
    runs: Range<u64>,
    next: AtomicU64,
    interrupts: Interrupts,
    is_abandoned: AtomicBool,
}

struct Outcome {
    /// The swept values, the time reached, and the meters unless the run failed.
    row: Vec<f64>,
    warnings: Vec<String>,
    error: Option<Error>,
}

/// Takes the outcomes in order, and writes them.
struct Results<'o> {
    options: &'o Options,
    headings: Vec<String>,
    csv: Option<CsvOut>,
    /// `None` if neither a table nor a report needs them.
    rows: Option<Vec<Vec<f64>>>,
    wants_table: bool,
    /// The first errors and warnings, for the report.
    notes: Vec<String>,
    warned: BTreeSet<String>,
    progress: Progress,
    count: u64,
    has_failures: bool,
}

pub(super) fn run(mut launch: Launch, options: &Options) -> Result<(), Failure> {
    let total = (options.sweeps.iter()).try_fold(1_u64, |total, s| total.checked_mul(s.count));
    let total = total.ok_or(Failure::Usage(
        "the sweep has too many runs to count".into(),
    ))?;
    let Shard { index, count } = options.shard;
    let bound = |part: u64| (u128::from(total) * u128::from(part) / u128::from(count)) as u64;
    let runs = bound(index)..bound(index + 1);
    let wanted = runs.end - runs.start;

    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = options.threads.filter(|&n| n > 0).unwrap_or(cores);
    let workers = threads
        .min(4 * cores)
        .min(wanted.try_into().unwrap_or(usize::MAX));
    launch
        .scene
        .threads(threads.min(cores).div_ceil(workers.max(1)));
    let sweeper = Sweeper {
        launch,
        options,
        next: AtomicU64::new(runs.start),
        runs,
        interrupts: Interrupts::watch(),
        is_abandoned: AtomicBool::new(false),
    };
    let mut results = Results::open(&sweeper, total)?;
    sweeper.conduct(workers, &mut results);
    let (done, has_failures) = (results.count, results.has_failures);
    results.close(wanted)?;
    if sweeper.interrupts.stop_is_asked() && done < wanted {
        console::say("interrupted", format!("{done} of {wanted} runs are done"));
        return Err(Failure::Interrupted);
    }
    if has_failures {
        Err(Failure::Reported)
    } else {
        Ok(())
    }
}

impl Sweeper<'_> {
    /// The swept inputs' values, of which the last changes fastest, and then those of `--set`.
    fn settings(&self, mut run: u64) -> Vec<(InputId, f64)> {
        let mut settings = Vec::new();
        for sweep in self.options.sweeps.iter().rev() {
            settings.insert(0, (sweep.input, sweep.value(run % sweep.count)));
            run /= sweep.count;
        }
        settings.extend(&self.options.settings);
        settings
    }

    fn is_called_off(&self) -> bool {
        self.interrupts.stop_is_asked() || self.is_abandoned.load(Ordering::Relaxed)
    }

    /// `None` if the study is called off first.
    fn perform(&self, run: u64) -> Option<Outcome> {
        let settings = self.settings(run);
        let swept = settings[..self.options.sweeps.len()].iter();
        let mut outcome = Outcome {
            row: swept.map(|&(_, value)| value).collect(),
            warnings: Vec::new(),
            error: None,
        };
        match self.launch.start(&settings) {
            Ok(mut sim) => {
                while !self.launch.is_over(&sim) && outcome.error.is_none() {
                    if self.is_called_off() {
                        return None;
                    }
                    sim.clear_recording();
                    outcome.error = sim.step_toward(self.launch.until).err();
                }
                let shown = outcome.error.as_ref().map_or(usize::MAX, |_| 1);
                outcome.row.extend(row_of(&sim).into_iter().take(shown));
                outcome.warnings = sim.warnings().iter().map(ToString::to_string).collect();
            }
            Err(error) => outcome.error = Some(error),
        }
        Some(outcome)
    }

    /// Performs the runs that no other thread has taken.
    fn outcomes(&self) -> impl Iterator<Item = (u64, Outcome)> {
        std::iter::from_fn(|| {
            let run = self.next.fetch_add(1, Ordering::Relaxed);
            let is_wanted = self.runs.contains(&run) && !self.is_called_off();
            Some((run, is_wanted.then(|| self.perform(run))??))
        })
    }

    fn conduct(&self, workers: usize, results: &mut Results<'_>) {
        let (sender, outcomes) = mpsc::sync_channel(workers);
        std::thread::scope(|scope| {
            let start = |sender: mpsc::SyncSender<_>| {
                let work = move || self.outcomes().try_for_each(|done| sender.send(done));
                std::thread::Builder::new().spawn_scoped(scope, work).ok()
            };
            // Where the system refuses threads, this one does the runs.
            let is_alone = vec![sender; workers].into_iter().filter_map(start).count() == 0;
            let receive = || match is_alone {
                true => self.outcomes().next().ok_or(RecvTimeoutError::Disconnected),
                false => outcomes.recv_timeout(Duration::from_millis(200)),
            };
            let (mut early, wanted) = (BTreeMap::new(), self.runs.end - self.runs.start);
            loop {
                match receive() {
                    Ok((run, outcome)) => early.extend([(run, outcome)]),
                    Err(RecvTimeoutError::Timeout) => {
                        results.csv.iter_mut().for_each(CsvOut::flush)
                    }
                    Err(RecvTimeoutError::Disconnected) => break,
                }
                while let Some(outcome) = early.remove(&(self.runs.start + results.count)) {
                    results.add(outcome);
                }
                let done = results.count + early.len() as u64;
                let share = done as f64 / wanted as f64;
                (results.progress).show(share, || format!("{done} of {wanted} runs"));
                let is_unread = results.csv.as_ref().is_some_and(|csv| !csv.is_open());
                let is_pointless = is_unread && self.options.report.is_none();
                self.is_abandoned.store(is_pointless, Ordering::Relaxed);
            }
            early.into_values().for_each(|outcome| results.add(outcome));
        });
    }
}

impl<'o> Results<'o> {
    fn open(sweeper: &Sweeper<'o>, total: u64) -> Result<Self, Error> {
        // The meters' names need a run that starts. If none does, the scene itself is at fault.
        let start = |run| sweeper.launch.start(&sweeper.settings(run));
        let sample = start(0).or_else(|error| {
            let may_depend_on_inputs = error.kind() == ErrorKind::Scene;
            let others = (1..total)
                .step_by((total / 16).max(1) as usize)
                .chain([total - 1]);
            let mut others = others.filter(|_| may_depend_on_inputs);
            others.find_map(|run| start(run).ok()).ok_or(error)
        })?;
        let options = sweeper.options;
        options.check_writable()?;
        let names: Vec<&str> = options.sweeps.iter().map(|s| &*s.name).collect();
        let csv =
            (options.csv.as_ref()).map(|path| CsvOut::create(path, &names, sample.recording()));
        let csv = csv.transpose()?;
        let wants_table = !csv.as_ref().is_some_and(CsvOut::takes_standard_output);
        let swept = names.iter().map(|&name| name.to_owned());
        Ok(Self {
            options,
            headings: swept.chain(table::headings(sample.recording())).collect(),
            rows: (wants_table || options.report.is_some()).then(Vec::new),
            wants_table,
            notes: Vec::new(),
            progress: Progress::new(!csv.as_ref().is_some_and(CsvOut::takes_the_terminal)),
            csv,
            warned: BTreeSet::new(),
            count: 0,
            has_failures: false,
        })
    }

    fn add(&mut self, outcome: Outcome) {
        let which = || {
            let swept = self.options.sweeps.iter().zip(&outcome.row);
            let swept =
                swept.map(|(sweep, value)| format!("{}={value}", shortened(&sweep.name, 60)));
            swept.collect::<Vec<_>>().join(" and ")
        };
        let warnings = (outcome.warnings.into_iter()).filter(|it| self.warned.insert(it.clone()));
        let error = outcome.error.iter().map(|it| ("error", it.to_string()));
        for (heading, text) in warnings.map(|it| ("warning", it)).chain(error) {
            let message = format!("with {}: {text}", which());
            self.progress.say(heading, &message);
            if self.notes.len() < MOST_NOTES {
                self.notes.push(format!("{heading} {message}"));
            }
        }
        self.has_failures |= outcome.error.is_some();
        if let Some(csv) = &mut self.csv {
            csv.row(&outcome.row, self.headings.len() - outcome.row.len());
        }
        if let Some(rows) = &mut self.rows {
            rows.push(outcome.row);
        }
        self.count += 1;
    }

    fn close(self, wanted: u64) -> Result<(), Error> {
        drop(self.progress);
        let written = self.csv.map_or(Ok(()), CsvOut::finish);
        let (rows, swept) = (self.rows.unwrap_or_default(), self.options.sweeps.len());
        let report = SweepReport {
            title: &self.options.title(),
            headings: &self.headings,
            swept,
            rows: &rows,
            wanted,
            notes: &self.notes,
        };
        let saved = (self.options.report.as_ref()).map_or(Ok(()), |path| report.save(path));
        let table = || table::format(&self.headings, swept, &rows.iter().collect::<Vec<_>>());
        let printed = self.wants_table.then(|| console::print(&table()));
        written.and(saved).and(printed.unwrap_or(Ok(())))
    }
}
