//! What the library's own benchmarks measure of the compiler, and the time of a cold build.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::table::Target::Within;
use crate::table::{Figure, note, row};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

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

const USER_PROGRAM: &str = r#"
use formula_sim::prelude::*;

fn main() -> Result<(), Error> {
    let mut scene = Scene::new();
    let ball = scene.add(Body::circle(0.1));
    scene.add(Force::new(ball, formula!("sin(5*t)"), 0.0));
    scene.start()?.run()
}
"#;
