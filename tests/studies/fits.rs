//! Least squares, against NIST's certified values and closed forms.

use std::sync::atomic::{AtomicU64, Ordering};

use formula_sim::prelude::*;
use serde_json::Value;

use crate::assert_within;

/// A puck whose speed follows `v' = rate·(limit - v)`.
fn saturation(limit: Input, rate: Input) -> (Scene, [InputId; 2], BodyId) {
    let mut scene = Scene::new();
    let [limit, rate] = [limit, rate].map(|input| scene.add(input));
    let puck = scene.add(Body::particle(1.0));
    let force = formula!("input[{rate}] * (input[{limit}] - body[{puck}].v.x)");
    scene.add(Force::new(puck, force, 0.0));
    (scene, [limit, rate], puck)
}

fn saturating(limit: f64, rate: f64) -> Vec<(f64, f64)> {
    let times = [0.713, 0.05, 1.9, 0.05, 0.333, 1.21_f64];
    times.map(|t| (t, limit * (1.0 - (-rate * t).exp()))).into()
}

#[test]
fn the_nist_problems_give_their_certified_values_from_both_starts() {
    for text in [
        include_str!("../data/nist_misra1a.json"),
        include_str!("../data/nist_boxbod.json"),
    ] {
        let problem: Value = serde_json::from_str(text).unwrap();
        let list = |value: &Value| serde_json::from_value::<Vec<f64>>(value.clone()).unwrap();
        let published = |key: &str| list(&problem["published"][key]);
        let rows = list(&problem["data"]["x"])
            .into_iter()
            .zip(list(&problem["data"]["y"]));
        for start in ["start_1", "start_2"] {
            let [b1, b2] = [0, 1].map(|i| Input::text("b", published(start)[i]));
            let mut scene = Scene::new();
            let inputs @ [b1, b2] = [b1, b2].map(|input| scene.add(input));
            let y = scene.frame_time(1.0).add(Variable::new("y", 0.0));
            scene.rate(y, formula!("input[{b2}] * (input[{b1}] - variable[{y}])"));
            let study = Study::new(&scene).vary(inputs[0]).vary(inputs[1]);
            let fit = study.fit(formula!("variable[{y}]"), rows.clone()).unwrap();
            let name = format!("{}, {start}, {} runs", problem["title"], fit.runs());
            let values = [0, 1].map(|i| fit.input(inputs[i]) / published("parameters")[i] - 1.0);
            assert_within(&format!("{name}: parameters"), values, 1e-6);
            let errors = [0, 1]
                .map(|i| fit.standard_error(inputs[i]) / published("standard_deviations")[i] - 1.0);
            assert_within(&format!("{name}: standard errors"), errors, 1e-4);
            let squares = problem["published"]["residual_sum_of_squares"]
                .as_f64()
                .unwrap();
            assert_within(
                "sum of squares",
                [fit.sum_of_squares() / squares - 1.0],
                1e-7,
            );
            assert!(fit.converged() && fit.undetermined().is_empty());
        }
    }
}

#[test]
fn rows_are_met_exactly_in_any_order_on_any_number_of_threads() {
    let fits = [1, 3].map(|threads| {
        let (mut scene, [limit, rate], puck) = saturation(
            Input::text("limit", 0.0),
            Input::slider("rate", 0.0..=9.0, 9.0),
        );
        scene
            .threads(threads)
            .duration(0.1)
            .stop_when(formula!("t > 0.5"));
        let study = Study::new(&scene).vary(limit).vary(rate);
        let fit = study
            .fit(formula!("body[{puck}].v.x"), saturating(-3.0, 2.0))
            .unwrap();
        assert_within(
            "exact rows",
            [fit.input(limit) + 3.0, fit.input(rate) - 2.0],
            1e-8,
        );
        assert_eq!(fit.warnings(), [""; 0]);
        format!("{fit:?}")
    });
    assert_eq!(fits[0], fits[1]);
}

#[test]
fn a_slider_keeps_its_range_and_says_so() {
    let (scene, [limit, rate], puck) = saturation(
        Input::slider("limit", 0.0..=2.0, 1.0),
        Input::text("rate", 2.0),
    );
    let rows = saturating(3.0, 2.0);
    let fit = Study::new(&scene)
        .vary(limit)
        .fit(formula!("body[{puck}].v.x"), &rows)
        .unwrap();
    assert_eq!((fit.input(limit), fit.converged()), (2.0, true));
    assert!(fit.warnings()[0].contains("\"limit\" is at the end of its range"));
    assert_within(
        "residuals",
        fit.residuals()
            .iter()
            .zip(&rows)
            .map(|(r, row)| r - row.1 / 3.0),
        1e-9,
    );
    assert!(fit.inputs().all(|(id, ..)| id != rate));
}

#[test]
fn what_the_data_cannot_determine_is_named() {
    let mut scene = Scene::new();
    let inputs = ["force", "mass", "colour", "speed"].map(|name| scene.add(Input::text(name, 1.5)));
    let [force, mass, _, speed] = inputs;
    let puck = scene
        .add(Body::particle(formula!("input[{mass}]")).velocity(formula!("input[{speed}]"), 0.0));
    scene.add(Force::new(puck, formula!("input[{force}]"), 0.0));
    let rows = (0..9)
        .map(f64::from)
        .map(|t| (0.1 * t, 2.0 + 0.3 * t + 0.01 * (t * t).sin()));
    let study = inputs.into_iter().fold(Study::new(&scene), Study::vary);
    let fit = study.fit(formula!("body[{puck}].v.x"), rows).unwrap();
    assert_eq!(fit.undetermined(), &inputs[..3]);
    assert_eq!(fit.standard_error(mass), f64::INFINITY);
    assert!(
        fit.standard_error(speed) < 0.01
            && fit.warnings()[2].contains("\"colour\": it has no effect")
    );
    assert_within(
        "their ratio",
        [fit.input(force) / fit.input(mass) - 3.0],
        0.02,
    );
}

#[test]
fn runs_that_fail_are_only_bad_points_even_the_first() {
    let mut scene = Scene::new();
    let mass = scene.add(Input::slider("mass", -1.0..=5.0, -0.5));
    let puck = scene.add(Body::particle(formula!("input[{mass}]")));
    scene.add(Force::new(puck, 1.0, 0.0));
    let study = Study::new(&scene).vary(mass);
    let fit = study
        .fit(formula!("body[{puck}].v.x"), [(0.1, 10.0), (0.2, 20.0)])
        .unwrap();
    assert_within("mass", [fit.input(mass) - 0.01], 1e-10);
    assert!(fit.warnings()[0].contains("runs failed") && fit.warnings()[0].contains("mass"));
    let error = study.fit(f64::NAN, [(0.1, 1.0)]).unwrap_err();
    assert!(error.to_string().contains("mass"), "{error}");
}

#[test]
fn an_oscillation_is_fitted_from_the_wrong_frequency() {
    let mut scene = Scene::new();
    let k = scene.add(Input::text("k", 40.0));
    let mass = scene.add(Body::particle(1.0).at(1.0, 0.0));
    scene.add(Force::new(
        mass,
        formula!("-input[{k}] * body[{mass}].p.x"),
        0.0,
    ));
    let rows = (0..200)
        .map(|row| 0.05 * f64::from(row))
        .map(|t| (t, (10.0 * t).cos()));
    let fit = Study::new(&scene)
        .vary(k)
        .fit(formula!("body[{mass}].p.x"), rows)
        .unwrap();
    assert_within("stiffness", [fit.input(k) - 100.0], 1e-6);
}

#[test]
fn a_search_that_is_stopped_gives_the_best_so_far() {
    let (scene, [limit, rate], puck) =
        saturation(Input::text("limit", 1.0), Input::text("rate", 1.0));
    let (runs, best) = (AtomicU64::new(0), AtomicU64::new(0));
    let study = Study::new(&scene)
        .vary(limit)
        .vary(rate)
        .on_progress(|progress| {
            runs.store(progress.runs, Ordering::Relaxed);
            best.store(progress.best.to_bits(), Ordering::Relaxed);
        });
    let study = study.stop_if(|| runs.load(Ordering::Relaxed) >= 10);
    let fit = study
        .fit(formula!("body[{puck}].v.x"), saturating(30.0, 2.0))
        .unwrap();
    assert!(!fit.converged() && fit.warnings()[0].contains("stopped") && fit.input(limit) > 1.0);
    assert_within(
        "best",
        [fit.sum_of_squares() / f64::from_bits(best.load(Ordering::Relaxed)) - 1.0],
        1e-14,
    );
}

#[test]
fn a_study_that_makes_no_sense_is_refused() {
    let (mut scene, [limit, button], _) =
        saturation(Input::text("limit", 1.0), Input::button("go"));
    scene.duration(0.1);
    let refusal =
        |study: Study<'_>, rows: &[(f64, f64)]| study.fit(1.0, rows).unwrap_err().to_string();
    let new = || Study::new(&scene);
    assert!(refusal(new(), &[(0.0, 1.0)]).contains("`vary`"));
    assert!(refusal(new().vary(button), &[(0.0, 1.0)]).contains("\"go\" cannot be varied"));
    assert!(refusal(new().vary(77), &[(0.0, 1.0)]).contains("no input[77]"));
    assert!(refusal(new().vary(limit), &[]).contains("no rows"));
    assert!(refusal(new().vary(limit), &[(0.0, 1.0), (-1.0, 1.0)]).contains("row 2"));
    assert!(refusal(new().vary(limit), &[(0.0, f64::NAN)]).contains("row 1"));
}
