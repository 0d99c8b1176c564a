//! What a formula knows about itself, and what a simulation does with that.

use formula_sim::ObjectKind;
use formula_sim::prelude::*;

use crate::{assert_close, three_bodies};

#[test]
fn knows_its_text_and_place() {
    let (drag, line) = (formula!("-0.5 * Self.v.x"), line!());
    assert_eq!(drag.text(), "-0.5 * Self.v.x");
    assert_eq!((drag.source().file, drag.source().line), (file!(), line));
    assert_eq!(drag.to_string(), drag.text());
    assert_eq!(
        format!("{drag:?}"),
        format!("Formula(`{drag}` at {}:{line})", file!())
    );
}

#[test]
fn knows_the_objects_that_it_names() {
    use ObjectKind::{Body, Constraint, Input, Output, Point};
    let (spring, n) = (ConstraintId::new(9), 10);
    let reads = formula!(
        "length(1, 1+1) + point[3].p.x + output[5].y2 + body[input[4]].p.x + constraintforce({spring}, 1).x/self.mass*sqr(t) + body[{n}*2].p.x"
    );
    let expected = [
        (Body, 1.0),
        (Body, 2.0),
        (Point, 3.0),
        (Output, 5.0),
        (Input, 4.0),
        (Constraint, 9.0),
        (Body, 20.0),
    ];
    assert_eq!(reads.objects(), expected);
}

#[test]
fn a_meter_waits_for_the_column_that_it_reads() {
    let mut scene = three_bodies();
    let last = OutputId::new(7);
    scene.add_as(
        5,
        Meter::new("first").y("a", formula!("output[2*input[4] + 1].y1 + 1")),
    );
    scene.add_as(
        6,
        Meter::new("second").y("a", formula!("output[{last}].y2 + 10")),
    );
    scene.add_as(7, Meter::new("third").y("a", 0.0).y("b", 100.0));
    assert_eq!(scene.start().unwrap().eval(formula!("output[5].y1")), 111.0);
}

/// Of a unit mass, in one frame of a second. A step that knew of no pulse would pass over it.
pub fn impulse(force: impl Number) -> f64 {
    let mut scene = Scene::new();
    let mass = scene.frame_time(1.0).add(Body::particle(1.0));
    scene.add_as(2, Input::text("start", 0.45));
    scene.add(Force::new(mass, force, 0.0));
    let mut sim = scene.start().unwrap();
    sim.step().unwrap();
    sim.eval(formula!("body[1].v.x"))
}

#[test]
fn the_integrator_steps_onto_the_times_at_which_it_switches() {
    let end = 0.451;
    for found in [
        impulse(formula!("and(t > 0.45, 0.451 > t)")),
        impulse(formula!("(t >= input[2]) - (t >= {end})")),
        impulse(formula!("and(2*t - 0.4 > 0.5, 1 - t/{end} > 0)")),
        impulse(formula!("(sign(t - input[2]) + sign(-t + 0.451))/2")),
    ] {
        assert_close(found, 0.001, 1e-9);
    }
}

#[test]
fn a_force_can_read_the_shape_of_a_body_added_after_it() {
    let mut scene = Scene::new();
    let mass = scene.add(Body::particle(1.0));
    scene.add(Force::new(mass, formula!("body[9].radius"), 0.0));
    scene.add_as(9, Body::circle(0.25).at(5.0, 0.0));
    assert_eq!(scene.start().unwrap().eval(formula!("body[1].a.x")), 0.25);
}
