//! Problems with reference results.

use formula_sim::prelude::*;
use serde_json::Value;

use crate::{assert_stiff, overdamped, worst_error};

const VAN_DER_POL: &str = include_str!("../data/van_der_pol.json");
const PENDULUM: &str = include_str!("../data/stiff_spring_pendulum.json");

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn van_der_pol_to_seven_digits_in_fewer_evaluations_than_scipy() {
    let problem: Value = serde_json::from_str(VAN_DER_POL).unwrap();
    let (mu, published) = (
        number(&problem["model"]["parameters"]["mu"]),
        &problem["published"],
    );
    let mut runs = problem["scipy"]["runs"].as_array().unwrap().iter();
    let peer = runs.find(|run| run["method"] == "Radau" && run["rtol"] == 1e-9);
    let most = peer.unwrap()["f_evals"].as_u64().unwrap();
    for frame_time in [2000.0, 100.0, 10.0] {
        let mut scene = Scene::new();
        let body = scene.add(Body::particle(1.0).at(2.0, 0.0));
        let force = formula!("{mu} * (1 - sqr(body[1].p.x)) * body[1].v.x - body[1].p.x");
        scene.add(Force::new(body, force, 0.0));
        let mut sim = scene.frame_time(frame_time).start().unwrap();
        sim.run_until(number(&published["t"])).unwrap();
        let found = [sim.world().body(body).p().x, sim.world().body(body).v().x];
        let [x, v] = [0, 1].map(|i| (found[i] / number(&published["y"][i]) - 1.0).abs());
        let what = format!("van der Pol, frames of {frame_time} s");
        assert_stiff(&what, &sim, x.max(v), 1e-7, most);
    }
}

#[test]
fn a_pendulum_on_a_stiff_spring() {
    let problem: Value = serde_json::from_str(PENDULUM).unwrap();
    let (mut scene, spring) = (Scene::new(), &problem["model"]["springs"][0]);
    let bob = scene.add(Body::particle(1.0).at(-1.0, 0.0));
    scene.add(Spring::new(GROUND, bob).stiffness(number(&spring["stiffness"])));
    scene.add(Damper::new(GROUND, bob).coefficient(number(&spring["damping"])));
    let mut sim = scene.gravity(Gravity::vertical(9.81)).start().unwrap();
    let mut worst: f64 = 0.0;
    for sample in problem["computed"]["samples"].as_array().unwrap() {
        sim.run_until(number(&sample["t"])).unwrap();
        let (p, xy) = (sim.world().body(bob).p(), &sample["xy"]);
        worst = worst.max((p.x - number(&xy[0])).hypot(p.y - number(&xy[1])));
    }
    assert_stiff("spring pendulum", &sim, worst, 1e-6, 200_000);
}

const STIFFNESS: f64 = 1e8;
const DAMPING: f64 = 1e5;

fn mounted(part: Body) -> (Scene, BodyId) {
    let mut scene = Scene::new();
    let part = scene.add(part);
    scene.add(
        Spring::new(GROUND, part)
            .stiffness(STIFFNESS)
            .rest_length(1.0),
    );
    scene.add(Damper::new(GROUND, part).coefficient(DAMPING));
    (scene, part)
}

#[test]
fn a_part_settles_on_a_stiff_mount() {
    let (mut scene, part) = mounted(Body::circle(0.1).mass(1.0).at(0.0, 1.001));
    let mut sim = scene.gravity(Gravity::vertical(9.81)).start().unwrap();
    let sag = 9.81 / STIFFNESS;
    let error = worst_error(&mut sim, 10.0, |world, time| {
        let height = 1.0 - sag + overdamped(DAMPING, STIFFNESS, [0.001 + sag, 0.0], time);
        world.body(part).p().y - height
    });
    assert_stiff("mount", &sim, error, 1e-9, 20_000);
}

#[test]
fn a_part_is_shaken_on_a_stiff_mount() {
    let (mut scene, part) = mounted(Body::circle(0.1).mass(1.0).at(1.0, 0.0));
    scene.add(Force::new(part, formula!("1e4 * sin(10*t)"), 0.0));
    let (elastic, viscous) = (STIFFNESS - 100.0, 10.0 * DAMPING);
    let [sine, cosine] = [elastic, -viscous].map(|it| 1e4 * it / elastic.hypot(viscous).powi(2));
    let mut sim = scene.start().unwrap();
    let error = worst_error(&mut sim, 10.0, |world, time| {
        let steady = sine * (10.0 * time).sin() + cosine * (10.0 * time).cos();
        let transient = overdamped(DAMPING, STIFFNESS, [-cosine, -10.0 * sine], time);
        world.body(part).p().x - (1.0 + steady + transient)
    });
    assert_stiff("shaken mount", &sim, error, 1e-9, 20_000);
}

#[test]
fn robertson_to_seven_digits_in_fewer_evaluations_than_scipy() {
    let problem: Value = serde_json::from_str(include_str!("../data/robertson.json")).unwrap();
    let mut runs = problem["scipy"]["runs"].as_array().unwrap().iter();
    let peer = runs.find(|run| run["method"] == "Radau" && run["rtol"] == 1e-9);
    let (most, published) = (
        peer.unwrap()["f_evals"].as_u64().unwrap(),
        &problem["published"],
    );
    let mut scene = Scene::new();
    let amounts = [(1.0, 1e-8), (0.0, 1e-13), (0.0, 1.0)];
    let y = amounts.map(|(start, scale)| scene.add(Variable::new("", start).scale(scale)));
    let (first, second) = (
        formula!("0.04*variable[1] - 1e4*variable[2]*variable[3]"),
        formula!("3e7*sqr(variable[2])"),
    );
    scene
        .rate(y[0], formula!("-{first}"))
        .rate(y[1], formula!("{first} - {second}"))
        .rate(y[2], second);
    let end = number(&published["t"]);
    for frame_time in [end, end / 10.0] {
        let mut sim = scene.frame_time(frame_time).start().unwrap();
        sim.run_until(end).unwrap();
        let errors = [0, 1, 2]
            .map(|i| (sim.world().variable(y[i]) / number(&published["y"][i]) - 1.0).abs());
        assert_stiff(
            "Robertson",
            &sim,
            errors.into_iter().fold(0.0, f64::max),
            1e-7,
            most,
        );
    }
}
