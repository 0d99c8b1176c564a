//! The flags, and the mistakes that can be made in them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command, value_parser};
use sim_core::plumbing::check_writable;
use sim_core::plumbing::view::{duration_of, inputs_of};
use sim_core::{Error, InputId, Scene};

use super::inputs::{self, Sweep};
use super::search::{GOALS, Search};
use super::{Failure, console, table};
use crate::drawing::shortened;
use crate::findings::Findings;

pub(super) struct Options {
    pub program: String,
    pub until: Option<f64>,
    pub settings: Vec<(InputId, f64)>,
    pub threads: Option<usize>,
    pub csv: Option<PathBuf>,
    pub report: Option<PathBuf>,
    pub save: Option<PathBuf>,
    pub resume: Option<PathBuf>,
    pub window: bool,
    pub sweeps: Vec<Sweep>,
    pub shard: Shard,
    pub equilibrium: bool,
    pub modes: bool,
    pub search: Option<Search>,
}

/// One of `count` equal parts of a sweep.
#[derive(Clone, Copy)]
pub(super) struct Shard {
    /// From 0.
    pub index: u64,
    pub count: u64,
}

pub(super) fn is_standard_output(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn takes_standard_output(path: &Path) -> bool {
    is_standard_output(path) || path == Path::new("/dev/stdout")
}

impl Options {
    /// `None` if all that was wanted was the help, which is then printed.
    pub fn parse(scene: &Scene, args: Vec<OsString>) -> Result<Option<Self>, Failure> {
        let program = args.first().and_then(|path| Path::new(path).file_stem());
        let program = program.map_or("scene".into(), |name| name.to_string_lossy().into_owned());
        let matches = match command(scene).try_get_matches_from(args) {
            Ok(matches) => matches,
            Err(help) if help.kind() == ErrorKind::DisplayHelp => {
                console::print(&help.to_string())?;
                return Ok(None);
            }
            Err(error) => return Err(Failure::Usage(on_one_line(&error))),
        };
        let options = Self::from_matches(scene, program, &matches).map_err(Failure::Usage)?;
        options.check_paths().map_err(Failure::Usage)?;
        Ok(Some(options))
    }

    fn from_matches(scene: &Scene, program: String, matches: &ArgMatches) -> Result<Self, String> {
        let path = |flag| matches.get_one::<PathBuf>(flag).cloned();
        let texts = |flag| matches.get_many::<String>(flag).into_iter().flatten();
        let settings = texts("set").map(|text| inputs::setting(scene, text));
        let settings: Vec<_> = settings.collect::<Result<_, _>>()?;
        let mut sweeps: Vec<Sweep> = Vec::new();
        for text in texts("sweep") {
            let sweep = Sweep::parse(scene, text)?;
            let given = settings.iter().map(|&(input, _)| input);
            if (given.chain(sweeps.iter().map(|s| s.input))).any(|input| input == sweep.input) {
                return Err(format!(
                    "--sweep {text}: that input is set or swept already"
                ));
            }
            sweeps.push(sweep);
        }
        let whole = Shard { index: 0, count: 1 };
        Ok(Self {
            program,
            until: matches.get_one("until").copied(),
            settings,
            threads: matches.get_one("threads").copied(),
            csv: path("csv"),
            report: path("report"),
            save: path("save"),
            resume: path("resume"),
            window: matches.get_flag("window"),
            sweeps,
            shard: matches.get_one("shard").copied().unwrap_or(whole),
            equilibrium: matches.get_flag("equilibrium"),
            modes: matches.get_flag("modes"),
            search: Search::parse(scene, matches)?,
        })
    }

    /// Finds out before a long run whether the report and the snapshot can be written after it.
    pub fn check_writable(&self) -> Result<(), Error> {
        let mut whole_files = self.report.iter().chain(&self.save);
        whole_files.try_for_each(|path| check_writable(path))
    }

    /// Prints a study's table, clear of any CSV.
    pub fn announce(&self, findings: &Findings) -> Result<(), Error> {
        let text = table::of_findings(findings);
        if self.csv.as_deref().is_some_and(takes_standard_output) {
            console::say(findings.heading, text.trim_end());
            return Ok(());
        }
        console::print(&format!("{}: {text}\n", findings.heading))
    }

    /// `slider_crank` becomes `Slider crank`.
    pub fn title(&self) -> String {
        let mut chars = self.program.chars();
        let first = chars.next().into_iter().flat_map(char::to_uppercase);
        first.chain(chars).collect::<String>().replace('_', " ")
    }

    /// No output may overwrite another, or a file that is being read. `--save` may the snapshot.
    fn check_paths(&self) -> Result<(), String> {
        let flags = ["--csv", "--report", "--save", "--resume", "--data"];
        let data = self.search.as_ref().and_then(|it| it.data.clone());
        let paths = [&self.csv, &self.report, &self.save, &self.resume, &data];
        let mut seen: Vec<(&str, PathBuf)> = Vec::new();
        for (flag, path) in flags.into_iter().zip(paths) {
            let Some(path) = path else { continue };
            if is_standard_output(path) {
                if flag == "--csv" {
                    continue;
                }
                return Err(format!("{flag} needs a file: only --csv takes `-`"));
            }
            let file = resolved(path);
            let clashes = |(other, earlier): &&(&str, PathBuf)| {
                let is_device = file.exists() && !file.is_file();
                *earlier == file && !is_device && (*other, flag) != ("--save", "--resume")
            };
            if let Some((other, _)) = seen.iter().find(clashes) {
                return Err(format!("{other} and {flag} name the same file, {path:?}"));
            }
            seen.push((flag, file));
        }
        Ok(())
    }
}

/// One spelling for all the paths to a file, which need not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let through_folder = || {
        let whole = std::path::absolute(path).ok()?;
        Some(
            whole
                .parent()?
                .canonicalize()
                .ok()?
                .join(whole.file_name()?),
        )
    };
    let found = path.canonicalize().ok().or_else(through_folder);
    found.unwrap_or_else(|| path.to_owned())
}

fn command(scene: &Scene) -> Command {
    let flag = |name: &'static str, value: &'static str, help: &str| {
        let arg = Arg::new(name).long(name).value_name(value);
        arg.help(help.to_owned()).allow_negative_numbers(true)
    };
    let path = |name, help| flag(name, "PATH", help).value_parser(value_parser!(PathBuf));
    let list = |name, value, help| flag(name, value, help).action(ArgAction::Append);
    let switch = |name, help| {
        Arg::new(name)
            .long(name)
            .help(help)
            .action(ArgAction::SetTrue)
    };
    let goal = |name, help| flag(name, "METER", help).requires("vary");
    let duration = duration_of(scene);
    let until = format!("Run until this time, in seconds [default: {duration}]");
    let args = [
        flag("until", "S", &until).value_parser(seconds),
        list("set", "NAME=VALUE", "Set an input; may be repeated"),
        flag("threads", "N", "Use at most N threads; 0 means every core").value_parser(threads),
        path("csv", "Write the meters as CSV; - is standard output"),
        path(
            "report",
            "Write an HTML report, or only its animation to a .svg",
        ),
        path("save", "Write a snapshot of the last frame"),
        path("resume", "Go on from a snapshot"),
        switch("window", "Watch and steer the run in a window")
            .conflicts_with_all(["csv", "report", "save", "sweep"]),
        list(
            "sweep",
            "NAME=FROM:TO:COUNT",
            "Run once for each value; repeat it for a grid",
        )
        .conflicts_with("save"),
        (flag("shard", "I/N", "Run only part I of N of the sweep").value_parser(shard))
            .requires("sweep"),
        switch("equilibrium", "Start at rest, where the forces balance").conflicts_with("resume"),
        switch("modes", "List the modes of vibration about the first frame")
            .conflicts_with_all(["sweep", "window"]),
        list(
            "vary",
            "NAME",
            "Let a fit or an optimum change this input; may be repeated",
        )
        .requires("goal"),
        goal("fit", "Fit this meter to the data, by least squares").requires("data"),
        path("data", "The table of times and values to fit")
            .requires("fit")
            .conflicts_with_all(&GOALS[1..]),
        (flag(
            "columns",
            "",
            "The headings of the data's two columns, if it has more",
        ))
        .value_names(["TIME", "VALUE"])
        .requires("data"),
        goal("minimise", "Make this meter's last value least").alias("minimize"),
        goal("maximise", "Make this meter's last value greatest").alias("maximize"),
    ];
    Command::new("scene")
        .about("Runs a formula-sim scene, and prints a table of its meters.")
        .after_help(inputs::help(&inputs_of(scene)))
        .args(args)
        .group(
            ArgGroup::new("goal")
                .args(GOALS)
                .conflicts_with_all(["sweep", "window", "resume"]),
        )
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let time = text.trim().parse().ok();
    (time.filter(|time: &f64| time.is_finite() && *time >= 0.0))
        .ok_or("it must be a number of seconds, 0 or more")
}

fn threads(text: &str) -> Result<usize, &'static str> {
    (text.trim().parse()).map_err(|_| "it must be a whole number, 0 or more")
}

/// Job arrays count from 0 or from 1, so part 0 is another name for the last part.
fn shard(text: &str) -> Result<Shard, &'static str> {
    let whole = |text: &str| text.trim().parse::<u64>().ok();
    let parts = text.split_once('/');
    match parts.and_then(|(part, count)| whole(part).zip(whole(count))) {
        Some((part, count)) if count > 0 && part <= count => Ok(Shard {
            index: part.checked_sub(1).unwrap_or(count - 1),
            count,
        }),
        _ => Err("it must be like 2/8, with I from 1 to N"),
    }
}

/// clap's message and its tip, without the usage.
fn on_one_line(error: &clap::Error) -> String {
    let text = error.to_string();
    let is_footer = |part: &&str| part.starts_with("Usage:") || part.starts_with("For more");
    let parts = text.split("\n\n").filter(|part| !is_footer(part));
    let parts = parts.map(|part| part.split_whitespace().collect::<Vec<_>>().join(" "));
    let line = parts.collect::<Vec<_>>().join("; ");
    shortened(line.trim_start_matches("error: "), 400) + " (see --help)"
}
