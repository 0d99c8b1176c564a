//! The processor time of cold builds, beside those of an earlier release.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::compiler::{ROOT, cargo};
use crate::table::Target::{self, Within};
use crate::table::{Figure, merged, note};

const RELEASE: &str = "1e9bfca";

pub fn rows() {
    let scratch = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/builds");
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
        return note("Cold builds", "needs Linux and the git history");
    }
    let (roots, beside) = ([Path::new(ROOT), &earlier], format!("release {RELEASE}"));

    let report = format!("--report={}", scratch.join("report.html").display());
    let first = ["--release", "--example=oscillator", "--", &report];
    let times = roots.map(|root| cold_run(root, &scratch, &first));
    merged(
        "The README's first command, cold",
        [times],
        &beside,
        Within(0.7),
    );

    let package = scratch.join("user");
    let times = [&[][..], &["--release"]].map(|profile| {
        roots.map(|root| {
            write_user_crate(&package, root);
            cold_run(&package, &scratch, profile)
        })
    });
    let work = "A user's first `cargo run`, plain and with `--release`";
    merged(work, times, &beside, Target::None);
    fs::remove_dir_all(&scratch).unwrap();
}

/// `cargo run`, with its dependencies downloaded and nothing built.
fn cold_run(package: &Path, scratch: &Path, arguments: &[&str]) -> Figure {
    let target = scratch.join("target");
    cargo(package, &["fetch"]);
    let (before, flag) = (
        children_time().unwrap(),
        format!("--target-dir={}", target.display()),
    );
    cargo(package, &[&["run", &flag], arguments].concat());
    let time = children_time().unwrap() - before;
    fs::remove_dir_all(target).unwrap();
    Figure(time, "s")
}

fn write_user_crate(package: &Path, library: &Path) {
    fs::create_dir_all(package.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[dependencies]\n\
         formula-sim = {{ path = {library:?} }}\n"
    );
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::write(package.join("src/main.rs"), USER_PROGRAM).unwrap();
    fs::copy(library.join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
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
