//! The functions that this language adds to Working Model's.

use formula_sim::prelude::*;

use crate::{assert_close, three_bodies};

#[test]
fn hyperbolic_functions_and_their_inverses() {
    let sim = Scene::new().start().unwrap();
    // With e^x = 2, sinh x = 3/4 and cosh x = 5/4.
    let x = std::f64::consts::LN_2;
    for (found, expected) in [
        (sim.eval(formula!("sinh(-{x})")), -0.75),
        (sim.eval(formula!("cosh(-{x})")), 1.25),
        (sim.eval(formula!("tanh({x})")), 0.6),
        (sim.eval(formula!("asinh(-0.75)")), -x),
        (sim.eval(formula!("acosh(1.25)")), x),
        (sim.eval(formula!("atanh(0.6)")), x),
        (sim.eval(formula!("tanh(1000)")), 1.0),
        (sim.eval(formula!("sinh(1e-20)")), 1e-20),
    ] {
        assert_close(found, expected, 1e-15);
    }
    assert!(
        sim.eval(formula!(
            #[allow(not_a_number)]
            "acosh(0.5)"
        ))
        .is_nan()
    );
    assert_eq!(sim.eval(formula!("atanh(1)")), f64::INFINITY);
}

#[test]
fn dot_and_cross_take_x_and_y() {
    let mut scene = three_bodies();
    let wheel = Body::circle(0.1).at(7.0, 1.0).velocity(2.0, 3.0);
    scene.add_as(5, wheel.angle(10.0).spin(100.0));
    let sim = scene.start().unwrap();
    assert_eq!(sim.eval(formula!("dot(body[5].p, body[5].v)")), 17.0);
    assert_eq!(sim.eval(formula!("cross(body[5].p, body[5].v)")), 19.0);
    assert_eq!(sim.eval(formula!("cross(body[5].v, body[5].p)")), -19.0);
}

#[test]
fn a_product_of_vectors_has_the_product_of_their_dimensions() {
    let momentum = formula!(
        #[deny(dimension_mismatch)]
        "body[1].mass*cross(body[1].p, body[1].v) + body[1].moment*body[1].v.r"
    );
    assert_eq!(three_bodies().start().unwrap().eval(momentum), -20.0);
}
