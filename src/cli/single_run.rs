//! One run, and all that is written of it.

use sim_core::plumbing::view::View;
use sim_core::{Error, InputId, Simulation};

use super::args::{Options, takes_standard_output};
use super::console::{self, Progress};
use super::csv_out::CsvOut;
use super::interrupts::Interrupts;
use super::search::Answer;
use super::{Failure, Launch, table};
use crate::Report;
use crate::drawing::ticks::significant;
use crate::findings::Findings;
use crate::thinned::Thinned;

/// The table has at most this many rows, a round number of frames apart.
const TABLE_ROWS: usize = 22;
const ROUND_STEPS: [usize; 7] = [1, 2, 5, 10, 25, 50, 100];

struct Outputs {
    /// The time and the readings.
    rows: Thinned<Vec<f64>>,
    wants_table: bool,
    csv: Option<CsvOut>,
    report: Option<Report>,
}

/// A search's `answer` goes in the report, and takes the place of the table of meters.
pub(super) fn run(
    launch: &Launch,
    settings: &[(InputId, f64)],
    options: &Options,
    answer: Option<&Answer>,
) -> Result<(), Failure> {
    let mut sim = launch.start(settings)?;
    let modes = options.modes.then(|| sim.modes()).transpose()?;
    if sim.stopped() {
        console::say(
            "warning",
            "the scene has stopped at the start, so there is nothing to run",
        );
    }
    let interrupts = Interrupts::watch();
    let mut outputs = Outputs::open(&sim, options)?;
    outputs.wants_table &= answer.is_none();
    let rest = launch.starts_at_rest.then(|| Findings::of_rest(&sim));
    for findings in rest.iter().chain(&modes.as_deref().map(Findings::of_modes)) {
        options.announce(findings)?;
    }
    if let Some(report) = &mut outputs.report {
        match answer {
            Some(Answer::Fit(quantity, fit)) => report.add_fit(quantity, fit),
            Some(Answer::Optimum(quantity, optimum)) => report.add_optimum(quantity, optimum),
            None => {}
        }
        rest.inspect(|rest| report.add_findings(rest));
        modes.inspect(|modes| report.add_modes(&sim, modes));
    }
    let outcome = advance(&mut sim, launch, options, &mut outputs, &interrupts);

    let time = significant(sim.time(), 10);
    let is_interrupted = interrupts.stop_is_asked() && !launch.is_over(&sim);
    if let Some(report) = &mut outputs.report {
        match &outcome {
            Err(error) => report.note(format!("The run failed: {error}")),
            Ok(()) if is_interrupted => {
                report.note(format!("The run was interrupted at {time} s."))
            }
            Ok(()) => {}
        }
    }
    // One output that fails must not cost the others.
    let mut errors: Vec<Error> = outcome.err().into_iter().collect();
    errors.extend(
        outputs
            .close(&sim, options)
            .into_iter()
            .filter_map(Result::err),
    );
    // A search has given its best run's warnings already.
    for warning in sim.warnings().iter().filter(|_| answer.is_none()) {
        console::say("warning", warning);
    }
    for error in &errors {
        console::say("error", error);
    }
    if is_interrupted {
        console::say("interrupted", format!("the results end at t = {time} s"));
    }
    match (errors.is_empty(), is_interrupted) {
        (false, _) => Err(Failure::Reported),
        (true, true) => Err(Failure::Interrupted),
        (true, false) => Ok(()),
    }
}

fn advance(
    sim: &mut Simulation,
    launch: &Launch,
    options: &Options,
    outputs: &mut Outputs,
    interrupts: &Interrupts,
) -> Result<(), Error> {
    let (start, has_other_outputs) = (
        sim.time(),
        options.report.is_some() || options.save.is_some(),
    );
    let mut progress = Progress::new(!outputs.csv.as_ref().is_some_and(CsvOut::takes_the_terminal));
    let is_pointless = |csv: &CsvOut| csv.has_failed() || !csv.is_open() && !has_other_outputs;
    while !launch.is_over(sim) && !interrupts.stop_is_asked() {
        if outputs.csv.as_ref().is_some_and(is_pointless) {
            break;
        }
        // The snapshot then holds the last frame alone, and memory stays flat.
        sim.clear_recording();
        sim.step_toward(launch.until)?;
        outputs.add_row(sim);
        if let Some(report) = &mut outputs.report {
            report.record(sim);
        }
        let share = (sim.time() - start) / (launch.until - start);
        progress.show(share, || format!("t = {} s", significant(sim.time(), 4)));
    }
    Ok(())
}

impl Outputs {
    /// The CSV file comes last, so that a mistake in another path leaves an older one as it was.
    fn open(sim: &Simulation, options: &Options) -> Result<Self, Error> {
        options.check_writable()?;
        let csv = (options.csv.as_ref()).map(|path| CsvOut::create(path, &[], sim.recording()));
        let mut outputs = Self {
            rows: Thinned::new(2000, 10),
            wants_table: !options.csv.as_deref().is_some_and(takes_standard_output),
            csv: csv.transpose()?,
            report: (options.report.as_ref()).map(|_| Report::new(sim).title(options.title())),
        };
        outputs.add_row(sim);
        Ok(outputs)
    }

    fn add_row(&mut self, sim: &Simulation) {
        let row = row_of(sim);
        if let Some(csv) = &mut self.csv {
            csv.row(&row, 0);
        }
        self.rows.push(row);
    }

    fn close(self, sim: &Simulation, options: &Options) -> [Result<(), Error>; 4] {
        let table = self.wants_table.then(|| self.table(sim));
        let report = self.report.as_ref().zip(options.report.as_ref());
        [
            self.csv.map_or(Ok(()), CsvOut::finish),
            (options.save.as_ref()).map_or(Ok(()), |path| sim.snapshot().save(path)),
            report.map_or(Ok(()), |(report, path)| report.save(path)),
            table.map_or(Ok(()), |table| console::print(&table)),
        ]
    }

    fn table(&self, sim: &Simulation) -> String {
        let headings: Vec<String> = table::headings(sim.recording()).collect();
        if headings.len() == 1 {
            let time = significant(sim.time(), 10);
            return format!("Ran until t = {time} s. The scene has no meters.\n");
        }
        let mut choices = ROUND_STEPS.into_iter().map(|step| self.rows.every(step));
        let rows = choices.find(|rows| rows.len() <= TABLE_ROWS);
        table::format(&headings, 1, &rows.unwrap_or_default())
    }
}

/// The time, and the meters' values.
pub(super) fn row_of(sim: &Simulation) -> Vec<f64> {
    [sim.time()]
        .into_iter()
        .chain(View(sim).readings())
        .collect()
}
