//! The recording, as CSV and through serde.

use formula_sim::prelude::*;

use crate::support::run;

fn recorded(meter: Meter) -> Recording {
    let mut scene = Scene::new();
    scene.frame_time(0.5).add(meter);
    run(&scene, 1.0).recording().clone()
}

#[test]
fn csv_has_a_header_and_a_row_for_each_frame_from_0() {
    let meter = Meter::new("m")
        .x("x", formula!("-t"))
        .y("square", formula!("t*t"));
    let expected = "time,m.x,m.square\n0.0,0.0,0.0\n0.5,-0.5,0.25\n1.0,-1.0,1.0\n";
    assert_eq!(recorded(meter).to_csv(), expected);
}

#[test]
fn csv_keeps_every_digit() {
    let recording = recorded(Meter::new("m").y("y", formula!("exp(1400*t - 700) / 3")));
    let csv = recording.to_csv();
    let cells = csv
        .lines()
        .skip(1)
        .map(|row| row.split_once(',').unwrap().1);
    let values: Vec<f64> = cells.map(|cell| cell.parse().unwrap()).collect();
    assert_eq!(values, recording.column("m", "y").unwrap());
}

#[test]
fn csv_quotes_awkward_headings() {
    let csv = recorded(Meter::new("a, \"b\"").y("c", 1.0)).to_csv();
    assert!(csv.starts_with("time,\"a, \"\"b\"\".c\"\n"), "{csv}");
}

#[test]
fn a_spreadsheet_does_not_take_a_heading_for_a_formula() {
    let csv = recorded(Meter::new("=1+1").y("y", 1.0)).to_csv();
    assert!(csv.starts_with("time,'=1+1.y\n"), "{csv}");
}

#[test]
fn a_failed_write_is_reported() {
    let mut too_small = [0_u8; 12];
    let recording = recorded(Meter::new("m").y("y", 1.0));
    assert!(recording.write_csv(&mut too_small[..]).is_err());
}

#[test]
fn json_carries_a_recording_there_and_back() {
    let recording = recorded(
        Meter::new("m")
            .y("y", formula!("sin(t)"))
            .y("z", formula!("ln(t)")),
    );
    let json = serde_json::to_string(&recording).unwrap();
    assert_eq!(serde_json::from_str::<Recording>(&json).unwrap(), recording);
}

#[test]
fn json_keeps_a_nan() {
    let json = serde_json::to_string(&recorded(Meter::new("m").y("y", formula!("t/t")))).unwrap();
    let read: Recording = serde_json::from_str(&json).unwrap();
    let values = read.column("m", "y").unwrap();
    assert!(
        values[0].is_nan() && values[1..] == [1.0, 1.0],
        "{values:?}"
    );
}

#[test]
fn clearing_forgets_frames_but_not_the_meters() {
    let mut scene = Scene::new();
    scene.add(Meter::new("count").y("y", formula!("output[1].y1 + 1")));
    let mut sim = run(&scene, 1.0);
    sim.clear_recording();
    sim.step().unwrap();
    assert_eq!(sim.recording().times(), [1.02]);
    assert_eq!(sim.recording().column("count", "y").unwrap(), [52.0]);
}
