//! The files and streams of one run, when things go well and when they do not.

use formula_sim::Snapshot;

use crate::program::{Folder, assert_near, parse_csv, run};
use crate::scenes::HOSTILE;

#[test]
fn an_unwritable_path_is_found_before_an_endless_run() {
    let folder = Folder::new();
    for flag in ["--csv", "--report", "--save"] {
        for path in ["missing/file", ".", "missing/"] {
            let finished = folder.run(&format!("fall --until 1e12 {flag} {path}"));
            finished.assert_refusal(1, &format!("cannot write {path:?}"));
        }
    }
    folder.write("old.csv", "precious");
    folder
        .run("fall --csv old.csv --save missing/file")
        .assert_refusal(1, "missing/file");
    assert_eq!(
        (folder.read("old.csv"), folder.count_files()),
        ("precious".into(), 1)
    );
}

#[test]
fn a_failed_run_writes_what_was_computed() {
    let folder = Folder::new();
    let finished = folder.run("doomed --csv a.csv --report a.html --save a.json");
    finished.assert_refusal(1, "sqrt(-1)");
    let last = parse_csv(&folder.read("a.csv")).1.pop().unwrap();
    assert_eq!(last[0], 0.5);
    assert_near(last[1], 98.75, 1e-12);
    assert!(finished.out.contains("98.75"));
    assert!(
        folder
            .read("a.html")
            .contains("The run failed: at t = 0.51 s")
    );

    let cured = folder
        .run("doomed --resume a.json --set doom=9 --csv -")
        .success();
    assert_near(parse_csv(&cured).1.pop().unwrap()[1], 80.0, 1e-11);
}

#[test]
#[cfg(unix)]
fn ctrl_c_or_termination_writes_what_was_computed() {
    stop_with("INT");
    stop_with("TERM");
}

#[cfg(unix)]
fn stop_with(signal: &str) {
    let folder = Folder::new();
    let args = "fall --until 1e12 --csv - --report a.html --save a.json";
    let mut running = folder.start(&args.split(' ').collect::<Vec<_>>());
    let start = running.line() + &running.line() + &running.line();
    running.signal(signal);
    let finished = running.finish();
    assert_eq!(finished.code, Some(130));
    assert!(finished.err.starts_with("interrupted: "));
    let last = parse_csv(&(start + &finished.out)).1.pop().unwrap();
    assert_eq!(
        Snapshot::load(folder.path("a.json")).unwrap().time(),
        last[0]
    );
    assert!(folder.read("a.html").contains("The run was interrupted"));
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    let folder = Folder::new();
    for args in [
        &["fall", "--until=1e12", "--csv=-"],
        &["fall", "--sweep=g=0:1:999999999999", "--csv=-"],
    ] {
        let mut running = folder.start(args);
        running.line();
        running.close_output();
        let finished = running.finish();
        assert_eq!((finished.code, &*finished.err), (Some(0), ""));
    }
}

#[test]
fn a_closed_pipe_does_not_cut_a_snapshot_short() {
    let folder = Folder::new();
    let mut running = folder.start(&["fall", "--until=200", "--csv=-", "--save=a.json"]);
    running.close_output();
    running.finish().success();
    assert_eq!(Snapshot::load(folder.path("a.json")).unwrap().time(), 200.0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_that_spares_the_other_outputs() {
    let folder = Folder::new();
    folder
        .run("fall --report /dev/full --save a.json")
        .assert_refusal(1, "/dev/full");
    assert_eq!(Snapshot::load(folder.path("a.json")).unwrap().time(), 2.0);
    folder
        .run("fall --csv /dev/full --until 1e12")
        .assert_refusal(1, "/dev/full");
}

#[test]
#[cfg(target_os = "linux")]
fn memory_stays_flat_while_csv_streams() {
    let folder = Folder::new();
    let mut running = folder.start(&["fall", "--until=1e12", "--csv=-", "--report=a.html"]);
    let mut kilobytes_after = |rows: u32| -> i64 {
        (0..rows).for_each(|_| drop(running.line()));
        let status = std::fs::read_to_string(format!("/proc/{}/status", running.child.id()));
        let status = status.unwrap();
        let mut words = status
            .split_whitespace()
            .skip_while(|&word| word != "RssAnon:");
        words.nth(1).unwrap().parse().unwrap()
    };
    // Keeping even the time and the meter would take 960 kB.
    let (early, late) = (kilobytes_after(10_000), kilobytes_after(60_000));
    assert!(late - early < 400, "it grew from {early} kB to {late} kB");
}

#[test]
fn a_resumed_run_prints_the_rest_of_the_unbroken_one() {
    let folder = Folder::new();
    let whole = run("busy --set gap=1.5 --csv -").success();
    folder
        .run("busy --set gap=1.5 --until 0.4 --save a.json")
        .success();
    folder
        .run("busy --resume a.json --until 0.8 --save a.json")
        .success();
    let rest = folder.run("busy --resume a.json --csv -").success();
    assert!(rest.lines().skip(1).eq(whole.lines().skip(41)));

    folder
        .run("busy --resume a.json --until 0.5")
        .assert_refusal(2, "before the snapshot");
    folder
        .run("fall --resume a.json")
        .assert_refusal(1, "another scene");
    folder
        .run("busy --resume b.json")
        .assert_refusal(1, "b.json");
    assert_eq!(folder.count_files(), 1);
}

#[test]
fn names_stay_text_in_csv() {
    for name in HOSTILE {
        let sweep = format!("--sweep={name}=1:2:2");
        let finished = Folder::new()
            .start(&["hostile", &sweep, "--csv=-"])
            .finish();
        let (header, rows) = parse_csv(&finished.success());
        assert_eq!((header.len(), rows.len()), (17, 2));
        assert_eq!(header[0].strip_prefix('\'').unwrap_or(&header[0]), name);
        assert!(header.iter().all(|cell| !cell.starts_with('=')));
    }
}
