//! Problems with published results.

use formula_sim::prelude::*;
use serde_json::Value;

use crate::support::{assert_worst, run};

const PLEIADES: &str = include_str!("../data/pleiades.json");
const FIGURE_EIGHT: &str = include_str!("../data/figure_eight.json");

fn stars(problem: &str) -> (Scene, Value) {
    let problem: Value = serde_json::from_str(problem).unwrap();
    let mut scene = Scene::new();
    for star in problem["model"]["bodies"].as_array().unwrap() {
        let [mass, x, y, vx, vy] =
            ["mass", "x", "y", "vx", "vy"].map(|key| star[key].as_f64().unwrap());
        scene.add(Body::particle(mass).at(x, y).velocity(vx, vy));
    }
    (scene, problem)
}

fn gravity_as_a_formula() -> ForceField {
    ForceField::each_pair(formula!("-self.mass * other.mass / sqr(self.p - other.p)"))
}

fn state(sim: &Simulation) -> Vec<[f64; 4]> {
    let bodies = sim.world().bodies();
    (bodies.map(|b| [b.p().x, b.p().y, b.v().x, b.v().y])).collect()
}

#[track_caller]
fn assert_state(what: &str, sim: &Simulation, expected: &[[f64; 4]], tolerance: f64) {
    let found = state(sim);
    assert_eq!(found.len(), expected.len());
    let pairs = found.as_flattened().iter().zip(expected.as_flattened());
    assert_worst(what, pairs.map(|(a, b)| a - b), tolerance);
}

#[track_caller]
fn assert_pleiades(what: &str, tolerance: f64, set_up: impl FnOnce(&mut Scene) -> &mut Scene) {
    let (mut scene, problem) = stars(PLEIADES);
    let published = problem["published"]["x_y_vx_vy"].clone();
    let published: Vec<[f64; 4]> = serde_json::from_value(published).unwrap();
    assert_state(what, &run(set_up(&mut scene), 3.0), &published, tolerance);
}

#[test]
fn pleiades_at_a_tight_tolerance() {
    assert_pleiades("Pleiades, tolerance 1e-12", 1e-8, |scene| {
        scene.force_field(gravity_as_a_formula()).tolerance(1e-12)
    });
}

#[test]
fn pleiades_by_default() {
    assert_pleiades("Pleiades, defaults", 1e-5, |scene| {
        scene.force_field(gravity_as_a_formula())
    });
}

#[test]
fn pleiades_in_one_long_frame_with_built_in_gravity() {
    assert_pleiades("Pleiades, one frame", 1e-5, |scene| {
        scene.gravity(Gravity::planetary(1.0)).frame_time(3.0)
    });
}

#[test]
fn the_figure_eight_closes() {
    let (mut scene, problem) = stars(FIGURE_EIGHT);
    scene.force_field(gravity_as_a_formula());
    let start = state(&scene.start().unwrap());
    let period = problem["published"]["period"].as_f64().unwrap();
    assert_state("figure-eight", &run(&scene, period), &start, 1e-6);
}
