//! Saving a run, and going on from it.

use formula_sim::ErrorKind;
use formula_sim::prelude::*;

use crate::program::{Folder, assert_near};
use crate::scenes::{busy, busy_with, fall, heap, workshop};

/// All that a user can see of a run. CSV keeps every digit.
fn outcome(sim: &Simulation) -> String {
    let bodies = sim
        .world()
        .bodies()
        .map(|b| (b.p(), b.v(), b.a(), b.mass()));
    let seen = (
        bodies.collect::<Vec<_>>(),
        sim.stats(),
        sim.warnings(),
        sim.stopped(),
    );
    format!("{seen:?}\n{}", sim.recording().to_csv())
}

fn through_json(sim: &Simulation) -> Snapshot {
    serde_json::from_str(&serde_json::to_string(&sim.snapshot()).unwrap()).unwrap()
}

/// Breaks a run off on every frame, and compares it with the unbroken one.
#[track_caller]
fn assert_resumes(scene: &Scene, frames: u64, steer: impl Fn(&mut Simulation)) {
    let (mut whole, mut broken) = (scene.start().unwrap(), scene.start().unwrap());
    for _ in 0..frames {
        steer(&mut whole);
        steer(&mut broken);
        broken = scene.resume(&through_json(&broken)).unwrap();
        assert_eq!(outcome(&broken), outcome(&whole));
        whole.step().unwrap();
        broken.step().unwrap();
    }
    assert_eq!(outcome(&broken), outcome(&whole));
}

#[test]
fn a_resumed_run_is_bit_identical_with_meters_and_rand() {
    assert_resumes(&busy(), 80, |_| ());
    assert_resumes(&fall(), 10, |_| ());
}

#[test]
fn a_resumed_run_is_bit_identical_with_joints_and_contacts() {
    assert_resumes(&workshop(), 100, |_| ());
    assert_resumes(&heap(), 30, |_| ());
}

#[test]
fn inputs_set_on_the_way_and_short_frames_carry_over() {
    let steer = |sim: &mut Simulation| match sim.frame() {
        0 | 5 => sim.set_input(1, 1.75 - sim.time()).unwrap(),
        8 => sim.run_until(0.167).unwrap(),
        _ => (),
    };
    assert_resumes(&busy(), 15, steer);
    assert_resumes(&fall(), 15, steer);
}

#[test]
fn a_pair_force_reads_the_same_before_the_next_step() {
    let mut sim = busy().start().unwrap();
    sim.run_until(0.2).unwrap();
    sim.set_input(1, 2.0).unwrap();
    let force = formula!("constraintforce(10008, 3, 4).x");
    assert_ne!(sim.eval(force), 0.0);
    assert_eq!(
        busy().resume(&sim.snapshot()).unwrap().eval(force),
        sim.eval(force)
    );
}

#[test]
fn the_duration_threads_and_starting_inputs_may_differ() {
    let mut sim = busy().start().unwrap();
    sim.run_until(0.1).unwrap();
    let mut scene = busy();
    scene.duration(9.0).threads(2).set_input(1, 0.5).unwrap();
    assert_eq!(
        outcome(&scene.resume(&sim.snapshot()).unwrap()),
        outcome(&sim)
    );
}

#[test]
fn a_snapshot_of_another_scene_is_refused_with_the_difference() {
    let mut sim = busy().start().unwrap();
    sim.run_until(0.1).unwrap();
    let changed = |change: &dyn Fn(&mut Scene)| {
        let mut scene = busy();
        change(&mut scene);
        scene
    };
    let others = [
        (
            busy_with(41.0, 3.0, 2.0),
            "constraint[6] (spring) is not the same",
        ),
        (
            busy_with(40.0, 3.1, 2.0),
            "x component of constraint[8] (force) gives another value",
        ),
        (
            busy_with(40.0, 3.0, 2.1),
            "the force field gives another value",
        ),
        (changed(&|s| _ = s.seed(8)), "its seed is 7"),
        (
            changed(&|s| _ = s.frame_time(0.01)),
            "its frame time is 0.02",
        ),
        (changed(&|s| _ = s.tolerance(1e-6)), "its tolerance is 1e-9"),
        (
            changed(&|s| _ = s.gravity(Gravity::vertical(9.8))),
            "gravity is not the same",
        ),
        (
            changed(&|s| _ = s.gravity(Gravity::planetary(9.81))),
            "gravity",
        ),
        (
            changed(&|s| _ = s.stop_when(formula!("t > 1"))),
            "`stop_when`",
        ),
        (
            changed(&|s| _ = s.add_as(60, Body::particle(1.0))),
            "it lacks body[60]",
        ),
        (Scene::new(), "another scene"),
    ];
    for (scene, words) in others {
        let error = scene.resume(&sim.snapshot()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Data);
        assert!(error.to_string().contains(words), "{words} in {error}");
    }
}

#[test]
fn the_same_numbers_in_another_role_are_another_scene() {
    let scene = |drive, air| {
        let mut scene = Scene::new();
        let wheel = scene
            .air_resistance(air)
            .add(Body::circle(1.0).velocity(0.0, 3.0));
        let axle = scene.add(Body::particle(1.0).moment(1.0).velocity(0.0, 3.0));
        scene.add(Motor::new(axle, wheel, 0.0, 0.0, drive));
        scene
    };
    let saved = scene(Drive::force(1.0), AirResistance::linear(1.0));
    let snapshot = saved.start().unwrap().snapshot();
    let refusal = |drive, air| scene(drive, air).resume(&snapshot).unwrap_err().to_string();
    assert!(refusal(Drive::acceleration(1.0), AirResistance::linear(1.0)).contains("(motor)"));
    assert!(refusal(Drive::force(1.0), AirResistance::quadratic(1.0)).contains("air resistance"));
}

#[test]
fn a_file_that_is_cut_short_edited_newer_or_foreign_is_refused_with_the_reason() {
    let folder = Folder::new();
    fall()
        .start()
        .unwrap()
        .snapshot()
        .save(folder.path("a"))
        .unwrap();
    let text = folder.read("a");
    let refusal = |text: &str| {
        Snapshot::load(folder.write("b", text))
            .unwrap_err()
            .to_string()
    };
    for length in 0..text.trim_end().len() {
        assert!(refusal(&text[..length]).contains("cut short"), "{length}");
    }
    for at in (text.find("checksum").unwrap() + 12..text.len() - 8).step_by(7) {
        let other = if &text[at..=at] == "A" { "B" } else { "A" };
        let edited = format!("{}{other}{}", &text[..at], &text[at + 1..]);
        assert!(refusal(&edited).contains("damaged"), "{at}");
    }
    let newer = text.replace("\"version\": 2", "\"version\": 3");
    assert!(refusal(&newer).contains("newer formula-sim"));
    let error = serde_json::from_str::<Snapshot>(&newer).unwrap_err();
    assert!(error.to_string().contains("newer formula-sim"));
    for foreign in [
        "time,y\n0,1\n",
        "{}",
        "[1, 2]",
        "{\"format\": \"other\", \"version\": 9}",
    ] {
        assert!(refusal(foreign).contains("not a formula-sim snapshot"));
    }
}

#[test]
#[cfg(unix)]
fn saving_replaces_a_file_in_one_move_and_follows_a_link() {
    let folder = Folder::new();
    std::fs::hard_link(folder.write("old", "before"), folder.path("a")).unwrap();
    std::os::unix::fs::symlink("a", folder.path("link")).unwrap();
    fall()
        .start()
        .unwrap()
        .snapshot()
        .save(folder.path("link"))
        .unwrap();
    assert_eq!(folder.read("old"), "before");
    assert_eq!(Snapshot::load(folder.path("a")).unwrap().frame(), 0);
    assert_eq!(folder.count_files(), 3);
}

/// A block slides to rest from 4 m/s at 2 m/s², beside a wheel that a motor turns at 3 rad/s.
fn fixture_scene() -> Scene {
    let mut scene = Scene::new();
    let g = scene.add(Input::slider("g", 0.0..=20.0, 10.0));
    scene.gravity(Gravity::vertical(formula!("input[{g}]")));
    scene.add(Body::rectangle(20.0, 1.0).at(0.0, -0.5).anchored());
    let block = Body::rectangle(1.0, 0.25).at(0.0, 0.125).friction(0.2, 0.2);
    let block = scene.add(block.velocity(4.0, 0.0));
    let wheel = scene.add(Body::circle(0.5).at(0.0, 2.0));
    scene.add(Motor::new(GROUND, wheel, 0.0, 2.0, Drive::velocity(3.0)));
    let meter = Meter::new("fixture").y("x", formula!("body[{block}].p.x"));
    scene.add(meter.y("angle", formula!("body[{wheel}].p.r")));
    scene
}

const FIXTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/face/snapshot-v1.json");

/// If this fails, a change has made users' snapshots unreadable.
#[test]
fn a_stored_snapshot_of_version_1_still_resumes() {
    let mut sim = fixture_scene()
        .resume(&Snapshot::load(FIXTURE).unwrap())
        .unwrap();
    assert_eq!((sim.time(), sim.frame()), (0.5, 25));
    sim.run_until(3.0).unwrap();
    let recording = sim.recording();
    assert_eq!(recording.len(), 151);
    for (frame, &t) in recording.times().iter().enumerate() {
        let [x, angle] = [0, 1].map(|column| recording.series()[column].values()[frame]);
        assert_near(x, 4.0 - (2.0 - t.min(2.0)).powi(2), 1e-8);
        assert_near(angle, 3.0 * t, 1e-8);
    }
}
