//! What a user can read from a simulation, as text that keeps every bit.

use std::collections::{BTreeMap, BTreeSet};

use formula_sim::prelude::*;

use crate::scenes::LARGEST_ID;

/// Values by label. Numbers stand in a row, and a row of zeros is left out.
pub type Reading = BTreeMap<String, String>;

const FIELDS: [u32; 4] = [10002, 10004, 10006, 10008];

/// A missing object reads 0, so every ID that a scene might use is tried.
fn ids() -> impl Iterator<Item = u32> {
    (1..100).chain(LARGEST_ID - 9..=LARGEST_ID)
}

/// Rust prints the shortest digits that give the same bits back, but only one NaN.
fn exact(number: f64) -> String {
    match number.is_nan() {
        true => format!("NaN:{:x}", number.to_bits()),
        false => format!("{number:?}"),
    }
}

fn put(reading: &mut Reading, label: String, numbers: &[f64]) {
    if numbers.iter().any(|number| number.to_bits() != 0) {
        let words: Vec<_> = numbers.iter().copied().map(exact).collect();
        reading.insert(label, words.join(" "));
    }
}

fn put_vector(reading: &mut Reading, label: String, vector: Vector) {
    put(reading, label, &[vector.x, vector.y, vector.r]);
}

/// The bodies, inputs, variables, meters and events, and the recording from its row `first_row`.
pub fn motion(sim: &Simulation, first_row: usize) -> Reading {
    let (mut reading, world) = (Reading::new(), sim.world());
    put(&mut reading, "time".into(), &[sim.time()]);
    put(&mut reading, "frame".into(), &[sim.frame() as f64]);
    put(&mut reading, "stopped".into(), &[sim.stopped().into()]);
    // Version 1's release gave no warning of a crowd, or of a joint that moves a body.
    let warnings = sim.warnings().iter();
    let older = warnings.filter(|it| {
        !["time-stepping", "engages_in_place"]
            .iter()
            .any(|new| it.message().contains(new))
    });
    put(&mut reading, "warnings".into(), &[older.count() as f64]);
    for body in world.bodies() {
        let id = body.id().unwrap().id();
        put_vector(&mut reading, format!("body[{id}].p"), body.p());
        put_vector(&mut reading, format!("body[{id}].v"), body.v());
    }
    for id in ids() {
        put(
            &mut reading,
            format!("input[{id}]"),
            &[world.input(InputId::new(id))],
        );
        put(
            &mut reading,
            format!("variable[{id}]"),
            &[world.variable(VariableId::new(id))],
        );
        let meter = world.output(OutputId::new(id));
        let columns = [meter.x(), meter.y1(), meter.y2(), meter.y3(), meter.y4()];
        put(&mut reading, format!("output[{id}]"), &columns);
    }
    let firings: Vec<f64> = sim.events().iter().map(|it| it.time()).collect();
    put(&mut reading, "firings".into(), &firings);
    let recording = sim.recording();
    put(
        &mut reading,
        "recorded rows".into(),
        &[recording.len() as f64],
    );
    put(
        &mut reading,
        "recorded times".into(),
        &recording.times()[first_row..],
    );
    for series in recording.series() {
        let (id, column) = (series.output().id(), series.column());
        let label = format!(
            "recorded {id}.{column} {}.{}",
            series.meter(),
            series.label()
        );
        put(&mut reading, label, &series.values()[first_row..]);
    }
    reading
}

/// All that opening a file must leave exactly as it was.
pub fn kept(sim: &Simulation) -> Reading {
    let (mut reading, stats) = (motion(sim, 0), sim.stats());
    for (index, warning) in sim.warnings().iter().enumerate() {
        let text = format!("{} s: {}", exact(warning.time()), warning.message());
        reading.insert(format!("warning {index}"), text);
    }
    let counts = [
        stats.steps,
        stats.rejected_steps,
        stats.force_evaluations,
        stats.impacts,
        stats.crowd_frames,
    ];
    reading.insert("statistics".into(), format!("{counts:?}"));
    reading
}

/// Accelerations, forces and masses: the results that the next frame's formulas may read.
pub fn forces(sim: &Simulation) -> Reading {
    let (mut reading, world) = (Reading::new(), sim.world());
    for body in world.bodies() {
        let id = body.id().unwrap().id();
        put_vector(&mut reading, format!("body[{id}].a"), body.a());
        put(
            &mut reading,
            format!("body[{id}] inertia"),
            &[body.mass(), body.moment()],
        );
        // Only the sum is certain where contacts share a load.
        let contacts = world
            .bodies()
            .map(|b| b.normalforce(body) + b.frictionforce(body));
        let sum = contacts.fold(Vector::ZERO, |sum, force| sum + force);
        put_vector(&mut reading, format!("contacts on {id}"), sum);
        for field in FIELDS {
            let force = world.constraint(ConstraintId::new(field)).force_on(body);
            put_vector(
                &mut reading,
                format!("constraintforce({field}, {id})"),
                force,
            );
        }
    }
    for id in ids() {
        let (constraint, point) = (
            world.constraint(ConstraintId::new(id)),
            world.point(PointId::new(id)),
        );
        put_vector(
            &mut reading,
            format!("constraintforce({id})"),
            constraint.force(),
        );
        put_vector(
            &mut reading,
            format!("constraint[{id}].da"),
            constraint.da(),
        );
        put_vector(&mut reading, format!("point[{id}].force"), point.force());
    }
    reading
}

fn differences(
    found: &Reading,
    stored: &Reading,
    agree: impl Fn(&str, &str) -> bool,
) -> Vec<String> {
    let labels: BTreeSet<_> = found.keys().chain(stored.keys()).collect();
    let difference = |label: &String| {
        let [found, stored] = [found, stored].map(|r| r.get(label).map_or("", String::as_str));
        (!agree(found, stored)).then(|| format!("{label} is [{found}], not [{stored}]"))
    };
    labels.into_iter().filter_map(difference).collect()
}

/// Each value that differs in any bit.
pub fn changed(found: &Reading, stored: &Reading) -> Vec<String> {
    differences(found, stored, |a, b| a == b)
}

/// Each value that is off by more than `tolerance`, which is relative for values above 1.
pub fn beyond(tolerance: f64, found: &Reading, stored: &Reading) -> Vec<String> {
    let numbers = |row: &str| -> Vec<f64> {
        let number = |word: &str| word.split(':').next().unwrap().parse().unwrap();
        row.split_whitespace().map(number).collect()
    };
    let is_near = |a: f64, b: f64| match b.is_finite() {
        true => (a - b).abs() <= tolerance * b.abs().max(1.0),
        false => a == b || a.is_nan() && b.is_nan(),
    };
    differences(found, stored, |found, stored| {
        let (found, stored) = (numbers(found), numbers(stored));
        let at = |row: &[f64], index| row.get(index).copied().unwrap_or(0.0);
        (0..found.len().max(stored.len())).all(|i| is_near(at(&found, i), at(&stored, i)))
    })
}

#[test]
fn a_comparison_notices_a_last_bit_a_nan_and_a_missing_row() {
    let of = |number| {
        let mut reading = Reading::new();
        put(&mut reading, "x".into(), &[0.0, number]);
        reading
    };
    for (found, stored, is_same, is_near) in [
        (1.0, 1.0, true, true),
        (1.0_f64.next_up(), 1.0, false, true),
        (-0.0, 0.0, false, true),
        (-f64::NAN, f64::NAN, false, true),
        (1.000_001, 1.0, false, false),
        (f64::NAN, 1.0, false, false),
        (1.0, f64::INFINITY, false, false),
        (0.0, 1.0, false, false),
        (1.0, 0.0, false, false),
    ] {
        let (found, stored) = (of(found), of(stored));
        assert_eq!(changed(&found, &stored).is_empty(), is_same, "{found:?}");
        assert_eq!(
            beyond(1e-7, &found, &stored).is_empty(),
            is_near,
            "{found:?}"
        );
    }
}
