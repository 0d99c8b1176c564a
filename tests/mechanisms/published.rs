//! Benchmark problems with published results.

use formula_sim::prelude::*;
use serde_json::Value;

use crate::linkage::Linkage;
use crate::support::{assert_mentions, assert_worst};
use crate::{G, each_frame, energy_drift, fixed, on_earth};

fn problem(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn list<'v>(model: &'v Value, key: &str) -> &'v [Value] {
    model[key].as_array().map_or(&[], Vec::as_slice)
}

/// The bodies take the IDs from 1, and the pins those after them.
fn scene_of(model: &Value) -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(-number(&model["gravity"][1])));
    for body in list(model, "bodies") {
        let [mass, inertia, x, y, angle, vx, vy, omega] =
            ["mass", "inertia", "x", "y", "angle", "vx", "vy", "omega"].map(|k| number(&body[k]));
        let body = Body::particle(mass).moment(inertia).at(x, y).angle(angle);
        scene.add(body.velocity(vx, vy).spin(omega));
    }
    let named = |name: &Value| {
        let index = list(model, "bodies")
            .iter()
            .position(|b| b["name"] == *name);
        index.map_or(GROUND, |index| BodyId::new(index as u32 + 1))
    };
    let point =
        |body: &Value, at: &Value| Point::global(named(body), number(&at[0]), number(&at[1]));
    for pin in list(model, "pins") {
        let [x, y] = [0, 1].map(|axis| number(&pin["at"][axis]));
        scene.add(Pin::new(named(&pin["a"]), named(&pin["b"]), x, y));
    }
    for s in list(model, "springs") {
        let spring = Spring::new(point(&s["a"], &s["at_a"]), point(&s["b"], &s["at_b"]));
        scene.add(
            spring
                .stiffness(number(&s["stiffness"]))
                .rest_length(number(&s["rest_length"])),
        );
    }
    for torque in list(model, "torques") {
        scene.add(Torque::new(
            named(&torque["body"]),
            number(&torque["torque"]),
        ));
    }
    scene
}

fn pendulum() -> Simulation {
    let mut scene = on_earth();
    let bob = scene.add(Body::particle(1.0).at(-1.0, 0.0));
    scene.add(Rod::new(fixed(0.0, 0.0), bob));
    scene.start().unwrap()
}

#[test]
fn the_pendulum_keeps_its_energy_and_its_path() {
    let mut sim = pendulum();
    assert_worst("pendulum drift, J", energy_drift(&mut sim, 10.0), 1e-7);
    let data = problem(include_str!("../data/iftomm_pendulum.json"));
    let (bob, sample) = (
        sim.world().body(1).p(),
        &data["computed"]["samples"][9]["xy"],
    );
    let misses = [bob.x - number(&sample[0]), bob.y - number(&sample[1])];
    assert_worst("pendulum position, m", misses, 1e-7);
}

#[test]
fn the_pendulums_rod_pulls_with_three_times_the_weight_along_it() {
    let errors = each_frame(&mut pendulum(), 10.0, |world| {
        -world.constraint(2).force().x + 3.0 * G * world.body(1).p().y
    });
    assert_worst("pendulum rod force, N", errors, 1e-6);
}

/// Runs the double four-bar through `stops`, which end with 10 s.
fn check_double_four_bar(what: &str, frame_time: f64, stops: &[f64]) -> Simulation {
    let data = problem(include_str!("../data/iftomm_double_four_bar.json"));
    let mut scene = scene_of(&data["model"]);
    let mut sim = scene.frame_time(frame_time).start().unwrap();
    let energy = number(&data["computed"]["energy"]);
    let drift = stops
        .iter()
        .flat_map(|&stop| each_frame(&mut sim, stop, |w| crate::energy(w) - energy));
    assert_worst(&format!("{what} drift, J"), drift, 1e-6);
    let tip = sim.eval(formula!("constraint[9].p1.p"));
    let end = &data["computed"]["samples"][10]["B0_xy"];
    let misses = [tip.x - number(&end[0]), tip.y - number(&end[1])];
    assert_worst(&format!("{what} end, m"), misses, 1e-5);
    sim
}

#[test]
fn the_double_four_bar_passes_its_singular_positions() {
    check_double_four_bar("double four-bar", 0.02, &[10.0]);
}

#[test]
fn frames_may_end_on_or_beside_a_singular_position() {
    let computed = &problem(include_str!("../data/iftomm_double_four_bar.json"))["computed"];
    let (first, period) = (
        number(&computed["first_singular_time"]),
        number(&computed["period"]),
    );
    let sim = check_double_four_bar("on one", 0.02, &[first, 10.0]);
    assert_mentions(&sim.warnings()[0], &["indeterminate", "singular"]);
    check_double_four_bar("as the frame time", first / 36.0, &[10.0]);
    for offset in [0.0, 1e-9, -1e-7, 4e-7, -1e-6, 3e-6, 1e-5, -1e-4] {
        // The cranks lie flat twice in each turn, at times that mirror each other.
        let flat =
            (0..5).flat_map(|turn| [first, period - first].map(|t| t + period * f64::from(turn)));
        let stops: Vec<f64> = flat.map(|time| time + offset).chain([10.0]).collect();
        check_double_four_bar(&format!("{offset:e} s off all"), 0.02, &stops);
    }
}

#[test]
fn forty_four_bars_pass_their_singular_positions_in_their_stride() {
    let mut sim = Linkage::four_bars(40).scene().start().unwrap();
    assert_worst("40 four-bars drift, J", energy_drift(&mut sim, 10.0), 1e-6);
    let couplers = sim.world().bodies().skip(1).step_by(2);
    assert_worst("40 four-bars tilt, rad", couplers.map(|it| it.p().r), 1e-9);
    let stats = sim.stats();
    assert!(stats.steps + stats.rejected_steps < 1000, "{stats:?}");
}

#[test]
fn andrews_squeezer_meets_the_published_angles_and_forces() {
    let data = problem(include_str!("../data/andrews.json"));
    let mut sim = scene_of(&data["model"]).tolerance(1e-11).start().unwrap();
    sim.run_until(0.03).unwrap();
    let published = &data["published"]["by_body"];
    let angles = sim.world().bodies().zip(list(published, "angle"));
    assert_worst(
        "Andrews angles, rad",
        angles.map(|(body, a)| body.p().r - number(a)),
        1e-6,
    );
    let forces = [(10, "K2-K3"), (11, "K2-K4"), (12, "K2-K6")]
        .into_iter()
        .flat_map(|(pin, name)| {
            let (force, expected) = (
                sim.world().constraint(pin).force(),
                &published["force_on_b_from_a"][name],
            );
            [
                force.x - number(&expected[0]),
                force.y - number(&expected[1]),
            ]
        });
    assert_worst("Andrews forces, N", forces, 1e-2);
}
