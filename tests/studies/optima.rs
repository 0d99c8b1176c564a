//! Least and greatest values, against closed forms.

use formula_sim::prelude::*;

use crate::{G, assert_within, on_earth, root};

/// A scene that is only two inputs.
fn plane(x: Input, y: Input) -> (Study<'static>, InputId, InputId) {
    let mut scene = Scene::new();
    let [x, y] = [x, y].map(|input| scene.add(input));
    (Study::new(scene.duration(0.02)).vary(x).vary(y), x, y)
}

#[test]
fn the_best_launch_angle_with_drag_is_that_of_the_closed_form() {
    let (speed, tau) = (20.0, 2.0);
    let mut scene = on_earth();
    let angle = scene.add(Input::slider("angle", 5.0..=85.0, 70.0));
    let ball = scene.add(Body::particle(1.0).velocity(
        formula!("{speed} * cos(input[{angle}] * pi/180)"),
        formula!("{speed} * sin(input[{angle}] * pi/180)"),
    ));
    scene.add(Force::new(
        ball,
        formula!("-body[{ball}].v.x / {tau}"),
        formula!("-body[{ball}].v.y / {tau}"),
    ));
    scene.add(Event::when(formula!("body[{ball}].p.y < 0")).stop());
    let range = formula!("body[{ball}].p.x");
    let best = Study::new(&scene).vary(angle).maximise(range).unwrap();
    // The longest throw lands at right angles to its launch, which fixes its time of flight.
    let left = |sin: f64| G * tau * sin / (speed + G * tau * sin);
    let height = |sin: f64| (speed * sin + G * tau) * (1.0 - left(sin)) + G * tau * left(sin).ln();
    let sin = root(0.1, 0.9, height);
    let reach = speed * tau * (1.0 - sin * sin).sqrt() * (1.0 - left(sin));
    assert_within(
        "launch angle, in degrees",
        [best.input(angle) - sin.asin().to_degrees()],
        1e-5,
    );
    assert_within("range", [best.value() - reach], 1e-6);
}

#[test]
fn a_curved_valley_a_ridge_and_a_bound_are_followed_to_their_ends() {
    let (study, x, y) = plane(Input::text("x", -1.2), Input::slider("y", -2.0..=2.0, 1.0));
    let check = |what, best: Result<Optimum, Error>, [a, b]: [f64; 2]| {
        let best = best.unwrap();
        assert_within(
            &format!("{what}, {} runs", best.runs()),
            [best.input(x) - a, best.input(y) - b],
            1e-5,
        );
    };
    let valley = formula!("100 * sqr(input[{y}] - sqr(input[{x}])) + sqr(1 - input[{x}])");
    check("valley", study.minimise(valley), [1.0, 1.0]);
    let ridge = formula!("-9 * abs(input[{x}] - 3 * input[{y}]) - sqr(input[{y}] - 0.5)");
    check("ridge", study.maximise(ridge), [1.5, 0.5]);
    let bound = formula!("sqr(input[{x}] - 100 * input[{y}]) / 1000 - input[{y}]");
    check("bound", study.minimise(bound), [200.0, 2.0]);
    let cliff = formula!("sqrt(input[{x}] + 2) + sqr(input[{y}])");
    let best = study.minimise(cliff).unwrap();
    assert_within("cliff", [best.input(x) + 2.0], 1e-6);
}

#[test]
fn a_search_without_an_end_says_so_and_an_idle_input_is_named() {
    let (study, x, y) = plane(Input::text("x", 1.0), Input::text("idle", 3.0));
    let error = study.maximise(formula!("input[{x}]")).unwrap_err();
    assert!(error.to_string().contains("has not converged"), "{error}");
    let best = study.minimise(formula!("sqr(input[{x}] - 2)")).unwrap();
    assert_eq!(best.input(y), 3.0);
    assert!(
        best.warnings()[0].contains("\"idle\" is undetermined"),
        "{best:?}"
    );
    let kept = study
        .keep_unconverged()
        .maximise(formula!("input[{x}]"))
        .unwrap();
    assert!(!kept.converged() && kept.value() > 1e6);
}

#[test]
fn each_run_may_start_from_its_equilibrium() {
    let mut scene = on_earth();
    let k = scene.add(Input::slider("k", 1.0..=100.0, 50.0));
    let bob = scene.add(Body::particle(1.0).at(0.0, -1.0));
    scene.add(Spring::new(GROUND, bob).stiffness(formula!("input[{k}]")));
    let study = Study::new(scene.duration(0.02)).vary(k).at_equilibrium();
    let best = study
        .minimise(formula!("sqr(body[{bob}].p.y + 1.5)"))
        .unwrap();
    assert_within("stiffness", [best.input(k) - 2.0 * G], 1e-5);
}
