//! Formulas in braces.

use formula_sim::prelude::*;
use formula_sim::{Compiled, NeedsNothing, NeedsOther, NeedsSelf, ObjectKind};

use crate::fields::{between, on_each};
use crate::self_description::impulse;
use crate::{assert_close, three_bodies};

#[test]
fn a_captured_formula_is_one_number() {
    let sim = three_bodies().start().unwrap();
    let c = 0.5;
    let drag = formula!("1 - {c}*body[1].v.x");
    let doubled = formula!("{drag} * 2");
    assert_eq!(sim.eval(doubled), -1.0);
    assert_eq!(sim.eval(formula!("{a}*{a} - {drag}", a = &doubled)), 1.5);
    assert_eq!(
        sim.eval(formula!("vector({drag}, if(t, {drag}, {c}))")),
        Vector::new(-0.5, 0.5, 0.0)
    );
}

#[test]
fn it_adds_only_its_own_captures_to_the_size() {
    let (k, bare) = (2.0, formula!("sin(t)*self.mass"));
    assert_eq!(size_of_val(&formula!("{bare} + 1")), 0);
    let scaled = formula!("{k}*{bare}");
    assert_eq!(size_of_val(&formula!("{scaled}*{scaled} + {k}")), 16);
}

#[test]
fn what_it_needs_is_needed_by_the_whole() {
    fn twice(
        once: Formula<f64, NeedsSelf, impl Compiled<f64>>,
    ) -> Formula<f64, NeedsSelf, impl Compiled<f64>> {
        formula!("2*{once}")
    }
    let (mine, theirs) = (formula!("self.mass"), formula!("other.mass"));
    assert_eq!(on_each(twice(mine)), [4.0, 6.0, 10.0]);
    let both: Formula<f64, NeedsOther, _> = formula!("10*{mine} + {theirs}");
    assert_eq!(between(both), [23.0, 25.0, 35.0]);
    assert_eq!(
        between(formula!("self.mass - {theirs}")),
        [-1.0, -3.0, -2.0]
    );
}

#[test]
fn what_depends_on_it_follows_it_from_body_to_body() {
    let (k, mass, gain) = (10.0, formula!("self.mass"), formula!("2*input[4]"));
    assert_eq!(
        on_each(formula!(
            "({k}*{mass} + {gain})*body[2].mass + self.p.x*({mass} + 1)"
        )),
        [78.0, 121.0, 153.0]
    );
    assert_eq!(
        on_each(formula!(
            "if({mass} > 2, body[1].mass*{mass}, body[2].mass) + 1*body[1].p.x"
        )),
        [4.0, 7.0, 11.0]
    );
    assert_eq!(
        on_each(formula!("body[{mass}].mass + 0*{k}")),
        [3.0, 5.0, 0.0]
    );
    assert_eq!(on_each(formula!("length(1, {mass} - 1)"))[..2], [0.0, 5.0]);
    for (found, mass) in on_each(formula!("exp(-{mass})"))
        .into_iter()
        .zip([2.0_f64, 3.0, 5.0])
    {
        assert_close(found, (-mass).exp(), f64::EPSILON);
    }
}

#[test]
fn an_object_that_only_a_branch_reads_again_is_still_at_hand() {
    let k = 1.0;
    let mut scene = three_bodies();
    scene.add_as(5, Point::local(BodyId::new(2), 1.0, 0.0));
    scene.add_as(6, Meter::new("m").y("a", 7.0).y("b", 8.0));
    let sum = formula!("point[5].p.x + output[6].y1 + if({k}, point[5].p.y + output[6].y2, 0)");
    assert_eq!(scene.start().unwrap().eval(sum), 26.0);
}

#[test]
fn its_objects_come_along() {
    use ObjectKind::{Body, Input};
    let (n, choice) = (3, formula!("input[4] - 0.5"));
    let whole = formula!(
        "body[1].mass + body[{choice}].mass + body[{choice} + 1].mass + body[{n} + 4].mass"
    );
    assert_eq!(whole.objects(), [(Body, 1.0), (Input, 4.0), (Body, 7.0)]);

    let mut scene = three_bodies();
    scene.add(Meter::new("sum").y("mass", formula!("1 + {whole}")));
    let sim = scene.start().unwrap();
    assert_eq!(sim.eval(formula!("output[5].y1")), 11.0);
    let [warning] = sim.warnings() else {
        panic!("{:?}", sim.warnings());
    };
    assert!(warning.to_string().contains("body[7]"));
}

#[test]
fn a_meter_waits_for_what_its_captured_formula_reads() {
    let mut scene = Scene::new();
    let (later, id) = (formula!("output[2].y1"), formula!("3 + 0*t"));
    scene.add(Meter::new("first").y("a", formula!("{later} + output[{id}].y1")));
    scene.add(Meter::new("second").y("a", 10.0));
    scene.add(Meter::new("third").y("a", 100.0));
    assert_eq!(scene.start().unwrap().eval(formula!("output[1].y1")), 110.0);
}

#[test]
fn its_switches_come_along() {
    let (pulse, start) = (formula!("and(t > 0.45, t < 0.451)"), formula!("input[2]"));
    assert_close(impulse(formula!("2*{pulse}")), 0.002, 1e-9);
    assert_close(
        impulse(formula!("and(t > {start}, t < {start} + 0.001)")),
        0.001,
        1e-9,
    );
}

#[test]
fn each_capture_has_its_own_random_stream() {
    let sim = Scene::new().start().unwrap();
    let noise = formula!("rand");
    let nested = formula!("{noise}");
    assert_eq!(sim.eval(formula!("{noise} - {noise}")), 0.0);
    let first = sim.eval(formula!("vector(rand, {noise})"));
    let second = sim.eval(formula!("vector({nested}, {again})", again = noise));
    let mut draws = [first.x, first.y, second.x, second.y];
    draws.sort_by(f64::total_cmp);
    assert!(draws.is_sorted_by(|a, b| a < b), "{draws:?}");
    let [a, b, c] = on_each(formula!("2*{noise}"));
    assert!(a != b && b != c && a != c);
}

/// The expected values are those that release 0.1.0 gives.
#[test]
fn released_random_streams_keep_their_bits() {
    let mut scene = Scene::new();
    scene.seed(7).add(Body::particle(1.0));
    scene.add(Body::particle(1.0).at(1.0, 0.0));
    scene.force_field(ForceField::each_pair(formula!("{k}*rand + 10*rand", k = 2)));
    let sim = scene.start().unwrap();
    let found = [
        sim.eval(formula!("rand")),
        sim.eval(formula!("rand + 10*groupcofm(0*rand).x*rand")),
        sim.eval(formula!("constraintforce(10008, 1, 2).x")),
    ];
    assert_eq!(
        found,
        [0.2539569391324885, 1.2235333601663165, 9.565173747869254]
    );
}

#[test]
fn it_lists_what_it_captured() {
    let (v, ball, c) = (3, BodyId::new(2), 1.5e-20);
    let drag = formula!("-{c} *\n   body[{ball}].v.x");
    let (whole, line) = (formula!("{v} + body[{ball}].mass*{drag}/{v}"), line!());
    let listed =
        "v = 3, ball = body[2], drag = (-{c} * body[{ball}].v.x, with c = 1.5e-20, ball = body[2])";
    assert_eq!(whole.captures(), listed);
    assert_eq!(whole.to_string(), "{v} + body[{ball}].mass*{drag}/{v}");
    assert_eq!(
        format!("{whole:?}"),
        format!("Formula(`{whole}` at {}:{line}, with {listed})", file!())
    );
    assert_eq!(formula!("t").captures(), "");
}

#[test]
fn a_formula_can_be_made_at_compile_time_or_before_its_captures_have_types() {
    const fn constant() -> Formula<f64, NeedsNothing, impl Compiled<f64>> {
        formula!("body[1].mass + 0*rand")
    }
    let sim = three_bodies().start().unwrap();
    assert_eq!(sim.eval(const { constant() }), 2.0);
    let scaled = |k, ball| formula!("{k}*body[{ball}].mass");
    assert_eq!(sim.eval(scaled(4, BodyId::new(2))), 12.0);
}
