//! The processor time that `cargo check` takes on many formulas, beside the same closures:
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
        [$([$text, stringify!($closure)]),*]
    };
}

/// Laws of force fields, each as a formula and as a closure. With the ten cases, they are a third.
const PAIR_LAWS: [[&str; 2]; 3] = [
    [
        "-{k}*self.mass*other.mass/sqr(self.p - other.p)",
        "move |a: BodyRef, b: BodyRef| -k * a.mass() * b.mass() / (a.p() - b.p()).magnitude_squared()",
    ],
    [
        "input[4]*self.charge*other.charge*exp(-|self.p - other.p|)",
        "|a: BodyRef, b: BodyRef| a.world().input(4) * a.charge() * b.charge() \
         * (-(a.p() - b.p()).magnitude()).exp()",
    ],
    [
        "if(length(self, other) < 1, 50*(1 - length(self, other)), 0)",
        "|a: BodyRef, b: BodyRef| { let d = a.length_to(b); if d < 1.0 { 50.0 * (1.0 - d) } else { 0.0 } }",
    ],
];
const BODY_LAWS: [[&str; 2]; 2] = [
    [
        "-0.3*|self.v|*self.v.x",
        "|a: BodyRef| -0.3 * a.v().magnitude() * a.v().x",
    ],
    [
        "-{k}*self.mass*(self.p.x - body[{ball}].p.x)",
        "move |a: BodyRef| -k * a.mass() * (a.p().x - a.world().body(ball).p().x)",
    ],
];

/// One statement for each case and each law, as `law` writes it from its text and its closure.
fn statements(cases: &[[&str; 2]], law: fn(&[&str; 2]) -> String) -> Vec<String> {
    let field = |field: String| format!("scene.force_field(ForceField::{field});\n");
    let plain = cases
        .iter()
        .map(|sides| format!("scene.stop_when({});\n", law(sides)));
    let pairs = PAIR_LAWS
        .iter()
        .map(|sides| field(format!("each_pair({})", law(sides))));
    let bodies = BODY_LAWS
        .iter()
        .map(|sides| field(format!("each_body({}, 0.0, 0.0)", law(sides))));
    plain.chain(pairs).chain(bodies).collect()
}

/// A program with `count` statements, in functions that hold one of each.
fn program(statements: &[String], count: usize) -> String {
    let functions = (0..count).step_by(statements.len()).map(|number| {
        let statements = statements[..statements.len().min(count - number)].concat();
        format!("pub fn part{number}(scene: &mut Scene, k: f64, ball: BodyId) {{\n{statements}}}\n")
    });
    "use formula_sim::prelude::*;\n".to_owned() + &functions.collect::<String>()
}

/// The processor time of the child processes that have ended, where the system tells it.
fn time_of_children() -> Option<Duration> {
    const TICK: Duration = Duration::from_millis(10);
    let status = fs::read_to_string("/proc/self/stat").ok()?;
    let after_name = status.rsplit(')').next()?.split_whitespace();
    let user_and_system = after_name
        .skip(13)
        .take(2)
        .map(|ticks| ticks.parse::<u32>().ok());
    Some(TICK * user_and_system.sum::<Option<u32>>()?)
}

/// Checks `source` from nothing, in a user's crate whose dependencies are already built.
fn check(package: &Path, source: &str) -> io::Result<Duration> {
    fs::write(package.join("lib.rs"), source)?;
    let remembered = package.join("target/debug/incremental");
    if remembered.exists() {
        fs::remove_dir_all(remembered)?;
    }
    let (start, used) = (Instant::now(), time_of_children());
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
    let times = time_of_children().zip(used);
    Ok(times.map_or(start.elapsed(), |(after, before)| after - before))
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

    let cases = with_cases!(as_text, k, ball);
    let quoted = statements(&cases, |[text, _]| format!("formula!({text:?})"));
    let unquoted = statements(&cases, |[text, _]| format!("formula! {{ {text} }}"));
    let closures = statements(&cases, |[_, closure]| (*closure).to_owned());
    let programs = [
        program(&closures, 1000),
        program(&quoted, 1000),
        program(&unquoted, 1000),
        program(&quoted, 10_000),
    ];
    let mut fastest = [f64::INFINITY; 4];
    for _ in 0..ROUNDS {
        for (program, fastest) in programs.iter().zip(&mut fastest) {
            *fastest = fastest.min(check(&package, program)?.as_secs_f64());
        }
    }
    let [closures, quoted, unquoted, ten_thousand] = fastest;
    println!("| `cargo check` of | seconds | ratio | to |\n|---|---|---|---|");
    println!("| 1,000 closures | {closures:.2} | | |");
    for (name, time, other, beside) in [
        ("1,000 formulas", quoted, closures, "closures"),
        ("1,000 unquoted formulas", unquoted, closures, "closures"),
        ("10,000 formulas", ten_thousand, quoted, "1,000 formulas"),
    ] {
        println!("| {name} | {time:.2} | {:.2} | {beside} |", time / other);
    }
    Ok(())
}
