//! What the library's own benchmarks measure of the compiler.

use std::path::Path;
use std::process::Command;

use crate::table::Target::Within;
use crate::table::{Figure, merged, note, row};

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

pub fn cargo(directory: &Path, arguments: &[&str]) -> String {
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
    let (shared, others): (Vec<_>, Vec<_>) =
        (bench("formula_instructions").into_iter()).partition(|it| it.0 == "shared");
    let counts = |case: &(String, Vec<f64>)| [0, 1].map(|side| Figure(case.1[side], "instr."));
    let work = format!("{} formulas, one evaluation", others.len());
    merged(
        &work,
        others.iter().map(counts),
        "written by hand",
        Within(1.02),
    );
    let work = "A captured formula that names the same body";
    merged(work, shared.iter().map(counts), "written out", Within(1.02));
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
    let work = "`cargo check` of 1,000 formulas, with and without quotes";
    merged(
        work,
        [[few, closures], [unquoted, closures]],
        "closures",
        Within(1.5),
    );
    row(
        "`cargo check` of 10,000 formulas",
        many,
        "1,000 formulas",
        few,
        Within(12.0),
    );
}
