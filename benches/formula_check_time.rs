//! The time that `cargo check` takes on many formulas, beside the same closures:
//! `cargo bench --bench formula_check_time`.

// Only the list of cases is needed here, as text.
#[allow(dead_code)]
mod formula_cases;

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs, io};

const ROUNDS: usize = 5;
const ROOT: &str = env!("CARGO_MANIFEST_DIR");

macro_rules! as_text {
    ($($name:ident: $text:literal $(($($named:tt)*))?, $closure:expr;)*) => {
        ([$(concat!("formula!(", stringify!($text), ")")),*], [$(stringify!($closure)),*])
    };
}

/// A program with `count` expressions, in functions that hold one of each of `cases`.
fn program(cases: &[&str], count: usize) -> String {
    let statements: String = cases
        .iter()
        .map(|case| format!("    scene.stop_when({case});\n"))
        .collect();
    let functions = (0..count / cases.len()).map(|number| {
        format!("pub fn part{number}(scene: &mut Scene, k: f64, ball: BodyId) {{\n{statements}}}\n")
    });
    "use formula_sim::prelude::*;\n".to_owned() + &functions.collect::<String>()
}

/// Checks `source` from nothing, in a user's crate whose dependencies are already built.
fn check(package: &Path, source: &str) -> io::Result<Duration> {
    fs::write(package.join("lib.rs"), source)?;
    let remembered = package.join("target/debug/incremental");
    if remembered.exists() {
        fs::remove_dir_all(remembered)?;
    }
    let start = Instant::now();
    let mut cargo = Command::new(env!("CARGO"));
    let output = cargo
        .args(["check", "--offline", "--target-dir=target"])
        .current_dir(package)
        .output()?;
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(start.elapsed())
}

fn main() -> io::Result<()> {
    if !env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("formula_check_time");
    fs::create_dir_all(&package)?;
    fs::copy(
        Path::new(ROOT).join("Cargo.lock"),
        package.join("Cargo.lock"),
    )?;
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[workspace]\n\
         [dependencies]\nformula-sim.path = {ROOT:?}\n"
    );
    fs::write(package.join("Cargo.toml"), manifest)?;
    check(&package, "")?;

    let (formulas, closures) = with_cases!(as_text, k, ball);
    let programs = [
        program(&closures, 1000),
        program(&formulas, 1000),
        program(&formulas, 10_000),
    ];
    let mut fastest = [f64::INFINITY; 3];
    for _ in 0..ROUNDS {
        for (program, fastest) in programs.iter().zip(&mut fastest) {
            *fastest = fastest.min(check(&package, program)?.as_secs_f64());
        }
    }
    let [closures, thousand, ten_thousand] = fastest;
    println!("| `cargo check` of | seconds | ratio to the row above |\n|---|---|---|");
    println!("| 1,000 closures | {closures:.2} | |");
    println!(
        "| 1,000 formulas | {thousand:.2} | {:.2} |",
        thousand / closures
    );
    println!(
        "| 10,000 formulas | {ten_thousand:.2} | {:.2} |",
        ten_thousand / thousand
    );
    Ok(())
}
