//! The flags of one run, and the mistakes that can be made in them.

use crate::program::{Folder, assert_near, parse_csv, run};

#[test]
fn no_flags_print_a_table_over_the_duration() {
    let out = run("fall").success();
    let mut lines = out
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>());
    assert_eq!(lines.next().unwrap(), ["time", "ball.y"]);
    let rows: Vec<[f64; 2]> = lines
        .map(|row| [0, 1].map(|i| row[i].parse().unwrap()))
        .collect();
    assert_eq!((rows.len(), rows[0][0], rows[20][0]), (21, 0.0, 2.0));
    for [t, y] in rows {
        assert_near(y, 100.0 - 5.0 * t * t, 1e-4);
    }
}

#[test]
fn a_long_run_has_a_short_table_that_ends_on_its_last_frame() {
    let out = run("fall --until 100.01").success();
    let times: Vec<&str> = out
        .lines()
        .filter_map(|l| l.split_whitespace().next())
        .collect();
    assert_eq!(times.len(), 23);
    assert_eq!((times[2], times[21], times[22]), ("5", "100", "100.01"));
}

#[test]
fn a_scene_without_meters_says_so() {
    assert_eq!(
        run("empty").success(),
        "Ran until t = 10 s. The scene has no meters.\n"
    );
}

#[test]
fn warnings_stay_out_of_the_csv() {
    let finished = run("suspect --csv -");
    assert!(finished.err.starts_with("warning: ") && finished.err.contains("body[99]"));
    assert_eq!(parse_csv(&finished.success()).1.len(), 101);
}

#[test]
fn help_lists_the_inputs_even_of_a_scene_that_cannot_start() {
    let help = run("broken --help").success();
    for words in [
        "from 0 to 20 [default: 10]",
        "start height",
        "button",
        "table",
        "--shard",
    ] {
        assert!(help.contains(words), "{words} in {help}");
    }
}

#[test]
fn inputs_are_set_before_the_start_by_name_or_by_id() {
    for name in ["start height", "START Height", "input[2]"] {
        let height = format!("{name}=-7.5");
        let args = [
            "fall",
            "--set",
            &height,
            "--set=g=4",
            "--until=0.25",
            "--csv",
            "-",
        ];
        let (header, rows) = parse_csv(&Folder::new().start(&args).finish().success());
        assert_eq!(header, ["time", "ball.y"]);
        assert_eq!((rows.len(), rows[13][0]), (14, 0.25));
        assert_near(rows[13][1], -7.5 - 2.0 * 0.25 * 0.25, 1e-12);
    }
}

#[test]
fn the_csv_is_the_recording_on_any_number_of_threads() {
    let mut sim = crate::scenes::busy().start().unwrap();
    sim.run().unwrap();
    for threads in [0, 1, 3] {
        let out = run(&format!("busy --csv - --threads {threads}")).success();
        assert_eq!(out, sim.recording().to_csv());
    }
}

#[test]
fn each_mistake_gets_one_line() {
    let mistakes = [
        ("--untill 3", "--until"),
        ("--until", "--until"),
        ("--until -1", "0 or more"),
        ("--until NaN", "number of seconds"),
        ("--until inf", "number of seconds"),
        ("--threads -2", "whole number"),
        ("stray", "stray"),
        ("--set g", "NAME=VALUE"),
        ("--set gg=1", "\"start height\""),
        ("--set g=fast", "not a number"),
        ("--set g=1,5", "decimal point"),
        ("--set g=21", "from 0 to 20"),
        ("--set input[2]=nan", "finite"),
        ("--set kick=0.5", "0 or 1"),
        ("--set wind=1", "table"),
        ("--sweep g=0:1", "FROM:TO:COUNT"),
        ("--sweep g=0:1:0", "COUNT"),
        ("--sweep g=0:30:2", "from 0 to 20"),
        ("--sweep g=0:1:2 --set g=3", "already"),
        ("--sweep g=0:1:2 --save r.json", "--save"),
        ("--vary g", "--fit"),
        ("--maximise ball", "--vary"),
        ("--fit ball --vary g", "--data"),
        ("--minimise ball --maximise ball --vary g", "cannot be used"),
        ("--minimise ball --vary g --data a", "cannot be used"),
        ("--minimise bal --vary g", "\"ball.y\""),
        ("--minimise ball --vary kick", "only a slider"),
        ("--fit ball --vary g --data a --csv a", "same file"),
        ("--equilibrium --resume a", "--resume"),
        ("--sweep g=0:1:2 --shard 3/2", "from 1 to N"),
        ("--sweep g=0:1:2 --shard 0/0", "from 1 to N"),
        ("--shard 1/2", "--sweep"),
        ("--window --csv a.csv", "--csv"),
        ("--save -", "needs a file"),
        ("--csv a --report ./a", "same file"),
        ("--csv a --resume a", "same file"),
    ];
    let folder = Folder::new();
    for (flags, words) in mistakes {
        let finished = folder.run(&format!("fall {flags}"));
        finished.assert_refusal(2, words);
        assert_eq!(finished.out, "");
    }
    assert_eq!(folder.count_files(), 0);
}

#[test]
fn a_scene_that_cannot_start_writes_nothing() {
    let folder = Folder::new();
    folder
        .run("broken --csv a.csv")
        .assert_refusal(1, "inside out");
    folder
        .run("broken --sweep g=0:1:3")
        .assert_refusal(1, "inside out");
    assert_eq!(folder.count_files(), 0);
}

#[test]
#[cfg(any(target_os = "linux", not(feature = "window")))]
fn a_window_that_cannot_open_says_why() {
    match cfg!(feature = "window") {
        true => run("fall --window").assert_refusal(1, "no display"),
        false => run("fall --window").assert_refusal(2, "feature `window`"),
    }
}
