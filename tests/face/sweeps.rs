//! Parameter studies.

use crate::program::{assert_near, parse_csv, run};

#[test]
fn a_sweep_gives_a_row_of_final_values_for_each_run() {
    let (header, rows) = parse_csv(&run("fall --sweep g=0:1:11 --until 3 --csv -").success());
    assert_eq!(header, ["g", "time", "ball.y"]);
    assert_eq!(rows.len(), 11);
    for (row, tenths) in rows.iter().zip(0..) {
        assert_eq!(row[..2], [f64::from(tenths) / 10.0, 3.0]);
        assert_near(row[2], 100.0 - 4.5 * row[0], 1e-11);
    }
}

#[test]
fn a_sweep_prints_a_table_and_may_run_downward_or_once() {
    let words = |line| {
        run(line)
            .success()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(words("fall --sweep g=4:2:2"), "g time ball.y 4 2 92 2 2 96");
    assert_eq!(words("fall --sweep g=4:2:1"), "g time ball.y 4 2 92");
}

#[test]
fn two_sweeps_make_a_grid() {
    let out = run("fall --sweep g=1:2:2 --sweep input[2]=-10:10:3 --csv -").success();
    let (header, rows) = parse_csv(&out);
    assert_eq!(header[..2], ["g", "start height"]);
    let grid = [1.0, 2.0].map(|g| [-10.0, 0.0, 10.0].map(|height| [g, height]));
    assert_eq!(rows.len(), 6);
    for (row, [g, height]) in rows.iter().zip(grid.concat()) {
        assert_eq!(row[..2], [g, height]);
        assert_near(row[3], height - 2.0 * g, 1e-11);
    }
}

#[test]
fn shards_join_into_the_whole_sweep_on_any_number_of_threads() {
    let rows = |flags: String| -> Vec<String> {
        let out = run(&format!(
            "busy --until 0.1 --sweep gap=1:2:5 --csv - {flags}"
        ))
        .success();
        out.lines().skip(1).map(Into::into).collect()
    };
    let whole = rows("--threads 1".into());
    assert_eq!(whole.len(), 5);
    assert_eq!(rows("--threads 4".into()), whole);
    for count in [1, 3, 7] {
        let parts = (1..=count).flat_map(|part| rows(format!("--shard {part}/{count}")));
        assert_eq!(parts.collect::<Vec<_>>(), whole);
    }
    assert_eq!(rows("--shard 0/3".into()), rows("--shard 3/3".into()));
}

#[test]
fn a_failed_run_leaves_its_meters_empty_and_the_others_go_on() {
    let finished = run("doomed --sweep doom=1.01:3.01:2 --csv -");
    finished.assert_refusal(1, "with doom=1.01: at t = 1.01 s");
    assert_eq!(finished.out.lines().nth(1), Some("1.01,1.0,"));
    assert_near(parse_csv(&finished.out).1[1][2], 80.0, 1e-11);
}

#[test]
#[cfg(unix)]
fn ctrl_c_keeps_the_finished_runs() {
    let folder = crate::program::Folder::new();
    let mut running = folder.start(&["fall", "--sweep=g=0:20:1000000000", "--csv=-"]);
    let start = running.line() + &running.line();
    running.signal("INT");
    let finished = running.finish();
    let rows = parse_csv(&(start + &finished.out)).1;
    assert_eq!(finished.code, Some(130));
    assert!(
        finished
            .err
            .contains(&format!(": {} of 1000000000 runs", rows.len()))
    );
    for row in rows {
        assert_near(row[2], 100.0 - 2.0 * row[0], 1e-11);
    }
}
