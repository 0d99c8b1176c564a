//! A fit or an optimum: its flags, and the search itself.

use std::path::PathBuf;
use std::sync::Mutex;

use clap::ArgMatches;
use sim_core::plumbing::view::{ColumnView, columns_of};
use sim_core::{
    Fit, InputId, Optimum, OutputId, Scene, Study, World, read_table, read_table_columns,
};

use super::args::Options;
use super::console::{self, Progress};
use super::interrupts::Interrupts;
use super::{Failure, Launch, inputs, single_run};
use crate::drawing::shortened;
use crate::drawing::ticks::significant;
use crate::findings::Findings;

/// The flags that each name a meter and a goal for it.
pub(super) const GOALS: [&str; 3] = ["fit", "minimise", "maximise"];

pub(super) struct Search {
    goal: &'static str,
    /// A meter's column: its heading, its meter's ID, and its index.
    column: (String, OutputId, usize),
    varied: Vec<InputId>,
    pub data: Option<PathBuf>,
    headings: Option<Vec<String>>,
}

/// What a search has found, with the heading of its quantity.
pub(super) enum Answer {
    Fit(String, Box<Fit>),
    Optimum(String, Optimum),
}

impl Search {
    pub fn parse(scene: &Scene, matches: &ArgMatches) -> Result<Option<Self>, String> {
        let texts = |flag| matches.get_many::<String>(flag).into_iter().flatten();
        let Some((goal, name)) = GOALS
            .into_iter()
            .find_map(|it| Some((it, texts(it).next()?)))
        else {
            return Ok(None);
        };
        let complaint =
            |flag, text, problem| format!("--{flag} {}: {problem}", shortened(text, 100));
        let varied = texts("vary")
            .map(|text| inputs::varied(scene, text).map_err(|it| complaint("vary", text, it)));
        Ok(Some(Self {
            goal,
            column: find_column(scene, name).map_err(|it| complaint(goal, name, it))?,
            varied: varied.collect::<Result<_, _>>()?,
            data: matches.get_one("data").cloned(),
            headings: matches.get_many("columns").map(|it| it.cloned().collect()),
        }))
    }
}

/// The column that is headed `meter.label`, or failing that, the only one with that meter or label.
fn find_column(scene: &Scene, name: &str) -> Result<(String, OutputId, usize), String> {
    let (columns, loose) = (columns_of(scene), |text: &str| text.trim().to_lowercase());
    let heading = |it: &ColumnView| format!("{}.{}", it.meter, it.label);
    let mut found: Vec<_> = columns.iter().filter(|it| heading(it) == name).collect();
    if found.is_empty() {
        // A unit in brackets may be left out.
        let is_named = |text: &str| {
            [text, text.split(['(', '[']).next().unwrap_or(text)]
                .map(loose)
                .contains(&loose(name))
        };
        let is_it = |texts: [&str; 3]| texts.into_iter().any(is_named);
        found.extend(
            columns
                .iter()
                .filter(|it| is_it([&heading(it), &it.meter, &it.label])),
        );
    }
    let (problem, choices) = match found[..] {
        [column] => return Ok((heading(column), column.output, column.index)),
        [] if columns.is_empty() => return Err("the scene has no meters".into()),
        [] => (
            "no meter has that name; there are",
            columns.iter().collect(),
        ),
        _ => ("that could be any of", found),
    };
    let choices: Vec<String> = choices
        .into_iter()
        .map(|it| format!("{:?}", heading(it)))
        .collect();
    Err(format!("{problem} {}", shortened(&choices.join(", "), 300)))
}

/// Searches, and then makes the best run for the files that are wanted.
pub(super) fn run(mut launch: Launch, search: &Search, options: &Options) -> Result<(), Failure> {
    options.check_writable()?;
    launch.scene = launch.scene_with(&options.settings)?;
    launch.scene.duration(launch.until);
    let rows = search.data.as_ref().map(|path| match &search.headings {
        Some(headings) => read_table_columns(path, &headings[0], &headings[1]),
        None => read_table(path),
    });
    let mut rows = rows.transpose()?;
    if let Some(rows) = &mut rows {
        rows.retain(|&(time, _)| options.until.is_none_or(|until| time <= until));
        launch.until = rows.last().map_or(0.0, |&(time, _)| time);
    }
    let (interrupts, progress) = (Interrupts::watch(), Mutex::new(Progress::open_ended()));
    let study = (search.varied.iter().copied()).fold(Study::new(&launch.scene), Study::vary);
    let study = if launch.starts_at_rest {
        study.at_equilibrium()
    } else {
        study
    };
    let study = study
        .keep_unconverged()
        .stop_if(|| interrupts.stop_is_asked());
    let study = study.on_progress(|now| {
        let message = || format!("{} runs, best {}", now.runs, significant(now.best, 8));
        let _ = progress.lock().map(|mut it| it.show(0.0, message));
    });
    let (heading, output, index) = search.column.clone();
    let quantity = move |world: &World| {
        let meter = world.output(output);
        [meter.x(), meter.y1(), meter.y2(), meter.y3(), meter.y4()][index]
    };
    let answer = match (rows, search.goal) {
        (Some(rows), _) => (study.fit(quantity, rows)).map(|it| Answer::Fit(heading, it.into())),
        (_, "minimise") => (study.minimise(quantity)).map(|it| Answer::Optimum(heading, it)),
        _ => (study.maximise(quantity)).map(|it| Answer::Optimum(heading, it)),
    };
    let is_interrupted = interrupts.stop_is_asked();
    drop(study);
    drop((progress, interrupts));
    if let (Err(error), true) = (&answer, is_interrupted) {
        console::say("interrupted", error);
        return Err(Failure::Interrupted);
    }
    let answer = answer?;
    let (findings, settings, warnings, has_converged): (_, Vec<_>, _, _) = match &answer {
        Answer::Fit(name, it) => (
            Findings::of_fit(name, it),
            it.inputs().collect(),
            it.warnings(),
            it.converged(),
        ),
        Answer::Optimum(name, it) => (
            Findings::of_optimum(name, it),
            it.inputs().collect(),
            it.warnings(),
            it.converged(),
        ),
    };
    options.announce(&findings)?;
    warnings.iter().for_each(|it| console::say("warning", it));
    if options.csv.is_some() || options.report.is_some() || options.save.is_some() || options.modes
    {
        let settings: Vec<_> = settings
            .into_iter()
            .map(|(id, _, value)| (id, value))
            .collect();
        single_run::run(&launch, &settings, options, Some(&answer))?;
    }
    match (is_interrupted, has_converged) {
        (true, _) => Err(Failure::Interrupted),
        (_, false) => Err(Failure::Reported),
        _ => Ok(()),
    }
}
