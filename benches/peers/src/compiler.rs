//! What the library's own benchmarks measure of the compiler, and the time of a cold build.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::table::Target::Within;
use crate::table::{Figure, note, row};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
/// The commit of version 0.0.1.
const RELEASE: &str = "1e9bfca";

fn cargo(directory: &Path, arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO"));
    let output = command
        .args(arguments)
        .current_dir(directory)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// Runs a benchmark that prints a Markdown table. Gives each row's name and its numbers.
fn bench(name: &str) -> Vec<(String, Vec<f64>)> {
    let table = cargo(Path::new(ROOT), &["bench", "--bench", name]);
    let rows = table.lines().filter_map(|line| {
        let mut cells = line.strip_prefix('|')?.split('|').map(str::trim);
        let name = cells.next()?.to_owned();
        let numbers: Vec<f64> = cells.filter_map(|cell| cell.parse().ok()).collect();
        (!numbers.is_empty()).then_some((name, numbers))
    });
    rows.collect()
}

pub fn instruction_rows() {
    if Command::new("valgrind").arg("--version").output().is_err() {
        return note("Instructions of formulas", "needs valgrind");
    }
    for (case, counts) in bench("formula_instructions") {
        let [formula, closure] = [0, 1].map(|side| Figure(counts[side], "instr."));
        let is_composed = ["composed", "untaken", "shared"].contains(&case.as_str());
        row(
            &format!("Formula `{case}`"),
            formula,
            if is_composed {
                "written out"
            } else {
                "closure"
            },
            closure,
            Within(1.02),
        );
    }
}

pub fn check_rows() {
    let rows = bench("formula_check_time");
    let [closures, few, unquoted, many] = [
        "1,000 closures",
        "1,000 formulas",
        "1,000 unquoted formulas",
        "10,000 formulas",
    ]
    .map(|name| {
        let found = rows.iter().find(|row| row.0 == name);
        Figure(found.expect("the benchmark has this row").1[0], "s")
    });
    for (name, time) in [("formulas", few), ("unquoted formulas", unquoted)] {
        let work = format!("`cargo check` of 1,000 {name}");
        row(&work, time, "1,000 closures", closures, Within(1.5));
    }
    row(
        "`cargo check` of 10,000 formulas",
        many,
        "1,000 formulas",
        few,
        Within(12.0),
    );
}

/// Builds a small program as a user's own crate, from an empty target directory.
pub fn build_rows() {
    let package = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/user");
    for (features, are_on) in [("default features", true), ("no features", false)] {
        if package.exists() {
            fs::remove_dir_all(&package).unwrap();
        }
        fs::create_dir_all(package.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[dependencies]\n\
             formula-sim = {{ path = {ROOT:?}, default-features = {are_on} }}\n"
        );
        fs::write(package.join("Cargo.toml"), manifest).unwrap();
        fs::write(package.join("src/main.rs"), USER_PROGRAM).unwrap();
        fs::copy(
            Path::new(ROOT).join("Cargo.lock"),
            package.join("Cargo.lock"),
        )
        .unwrap();
        cargo(&package, &["fetch"]);
        let start = Instant::now();
        cargo(&package, &["build", "--offline", "--target-dir=target"]);
        let time = Figure::from(start.elapsed());
        note(
            &format!("Cold `cargo build` of a user's crate, {features}"),
            time,
        );
    }
    fs::remove_dir_all(&package).unwrap();
}

/// The README's first command from an empty target directory, here and in an earlier release.
pub fn first_command_rows() {
    let work = "The README's first command, cold: processor time";
    let scratch = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/first-command");
    let earlier = scratch.join("release");
    if scratch.exists() {
        fs::remove_dir_all(&scratch).unwrap();
    }
    fs::create_dir_all(&earlier).unwrap();
    let git = |arguments: &[&str]| {
        let output = Command::new("git")
            .args(arguments)
            .current_dir(&earlier)
            .output();
        output.is_ok_and(|it| it.status.success())
    };
    if !(git(&["clone", ROOT, "."]) && git(&["checkout", RELEASE])) || children_time().is_none() {
        return note(work, "needs Linux and the git history");
    }
    let [ours, theirs] = [("ours", Path::new(ROOT)), ("theirs", &earlier)].map(|(side, root)| {
        let target = format!("--target-dir={}", scratch.join(side).display());
        let report = format!("--report={}", scratch.join("report.html").display());
        cargo(root, &["fetch"]);
        let before = children_time().unwrap();
        cargo(
            root,
            &[
                "run",
                "--release",
                "--example=oscillator",
                &target,
                "--",
                &report,
            ],
        );
        Figure(children_time().unwrap() - before, "s")
    });
    row(
        work,
        ours,
        &format!("release {RELEASE}"),
        theirs,
        Within(0.7),
    );
    fs::remove_dir_all(&scratch).unwrap();
}

/// The user and system seconds of this process's finished children: fields 16 and 17 of its
/// `stat`, in ticks of 10 ms. The fields after its name start at 3.
fn children_time() -> Option<f64> {
    let stat = fs::read_to_string("/proc/self/stat").ok()?;
    let fields = stat
        .rsplit_once(')')?
        .1
        .split_whitespace()
        .skip(16 - 3)
        .take(2);
    fields
        .map(|ticks| Some(ticks.parse::<f64>().ok()? / 100.0))
        .sum()
}

const USER_PROGRAM: &str = r#"
use formula_sim::prelude::*;

fn main() -> Result<(), Error> {
    let mut scene = Scene::new();
    let ball = scene.add(Body::circle(0.1));
    scene.add(Force::new(ball, formula!("sin(5*t)"), 0.0));
    scene.start()?.run()
}
"#;
