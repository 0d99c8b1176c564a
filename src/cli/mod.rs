//! The command line of a scene program.

mod args;
mod console;
mod csv_out;
mod inputs;
mod interrupts;
mod search;
mod single_run;
mod sweep;
mod table;

use std::ffi::OsString;
use std::process::ExitCode;

use sim_core::plumbing::view::duration_of;
use sim_core::{Error, Scene, Snapshot};

use self::args::Options;
use crate::drawing::ticks::significant;
use crate::launch::Launch;

/// Gives a scene program its command line: end `main` with it.
///
/// With no flags it runs for the scene's duration, and prints a table of the meters and then any
/// warnings. `--help` lists the flags, which set inputs, write CSV, a report or a snapshot, sweep
/// or fit an input, find the rest and the modes, or open a window.
///
/// The exit code is 1 if the run or a file fails, 2 for a mistake on the command line, and 130
/// after Ctrl-C.
///
/// ```no_run
/// use formula_sim::prelude::*;
///
/// fn main() -> std::process::ExitCode {
///     let mut scene = Scene::new();
///     scene.gravity(Gravity::vertical(9.81));
///     let ball = scene.add(Body::circle(0.1));
///     scene.add(Meter::new("ball").y("height", formula!("body[{ball}].p.y")));
///     run(scene)
/// }
/// ```
#[must_use = "return it from `main`, so that a failed run fails the program"]
pub fn run(scene: Scene) -> ExitCode {
    run_with_args(scene, std::env::args_os())
}

/// Like [`run`], with these arguments in place of the program's own. The first is its name.
#[must_use = "return it from `main`, so that a failed run fails the program"]
pub fn run_with_args(
    scene: Scene,
    args: impl IntoIterator<Item = impl Into<OsString>>,
) -> ExitCode {
    let args = args.into_iter().map(Into::into).collect();
    let (code, message) = match execute(scene, args) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Usage(message)) => (2, Some(message)),
        Err(Failure::Run(error)) => (1, Some(error.to_string())),
        Err(Failure::Reported) => (1, None),
        Err(Failure::Interrupted) => (interrupts::EXIT_CODE, None),
    };
    if let Some(message) = message {
        console::say("error", message);
    }
    ExitCode::from(code)
}

enum Failure {
    Usage(String),
    Run(Error),
    /// The errors have been printed.
    Reported,
    Interrupted,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Run(error)
    }
}

fn execute(mut scene: Scene, args: Vec<OsString>) -> Result<(), Failure> {
    let Some(options) = Options::parse(&scene, args)? else {
        return Ok(());
    };
    if let Some(threads) = options.threads {
        scene.threads(threads);
    }
    let snapshot = options.resume.as_ref().map(Snapshot::load).transpose()?;
    let start = snapshot.as_ref().map_or(0.0, Snapshot::time);
    let (until, start_text) = (options.until, significant(start, 15));
    if let Some(until) = until.filter(|&until| until < start) {
        let problem = format!("--until {until} is before the snapshot's time, {start_text} s");
        return Err(Failure::Usage(problem));
    }
    let launch = Launch {
        until: until.unwrap_or(duration_of(&scene)),
        scene,
        snapshot,
        starts_at_rest: options.equilibrium,
    };
    if launch.snapshot.is_some() && until.is_none() && launch.until <= start && !options.window {
        let advice = "which is the end of the scene's duration or later: give --until to go on";
        console::say(
            "warning",
            format!("the snapshot is at {start_text} s, {advice}"),
        );
    }
    if options.window {
        open_window(launch, &options)
    } else if let Some(search) = &options.search {
        search::run(launch, search, &options)
    } else if options.sweeps.is_empty() {
        single_run::run(&launch, &options.settings, &options, None)
    } else {
        sweep::run(launch, &options)
    }
}

#[cfg(feature = "window")]
fn open_window(launch: Launch, options: &Options) -> Result<(), Failure> {
    Ok(crate::window::open(
        launch,
        &options.settings,
        &options.program,
    )?)
}

#[cfg(not(feature = "window"))]
fn open_window(_: Launch, _: &Options) -> Result<(), Failure> {
    let problem = "this program was built without the window: turn on formula-sim's feature \
                   `window`, as with `cargo run --features formula-sim/window`";
    Err(Failure::Usage(problem.into()))
}
