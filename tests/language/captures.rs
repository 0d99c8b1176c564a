//! Rust values in braces.

use formula_sim::prelude::*;

use crate::three_bodies;

#[test]
fn any_kind_of_number_is_taken_by_value() {
    let sim = three_bodies().start().unwrap();
    let (mut a, b, c, d) = (1.0_f64, 2.0_f32, -4_i8, &&8_usize);
    let sum = formula!("{a} + {b} + {c} + {d} + {e}", e = &mut 16_u128);
    a += 100.0;
    assert_eq!(sim.eval(sum), 23.0);
    assert_eq!(sim.eval(formula!("{a}")), 101.0);
}

#[test]
#[allow(non_snake_case)]
fn a_name_keeps_its_case_and_may_be_one_of_the_language() {
    let sim = three_bodies().start().unwrap();
    let (g, G, t, r#type) = (1.0, 10.0, 100.0, 1000.0);
    assert_eq!(
        sim.eval(formula!("{g} + {G} + {t} + t + {type} + {r#type}")),
        2111.0
    );
}

#[test]
fn named_arguments_are_evaluated_once_in_order_and_hide_variables() {
    let sim = three_bodies().start().unwrap();
    let mut counter = 1..;
    let a = 50;
    let mixed = formula!(
        "{a}*body[{a}].mass + {z} + {b}",
        z = counter.next().unwrap(),
        a = counter.next().unwrap(),
        b = a,
    );
    assert_eq!(sim.eval(mixed), 2.0 * 3.0 + 1.0 + 50.0);
    assert_eq!(counter.next(), Some(3));
}

#[test]
fn an_id_is_a_handle_or_a_number() {
    let sim = three_bodies().start().unwrap();
    let (handle, gain, index) = (BodyId::new(1), &InputId::new(4), 2_usize);
    assert_eq!(
        sim.eval(formula!("body[{handle}].mass * input[{gain}]")),
        5.0
    );
    assert_eq!(
        sim.eval(formula!(
            "length({handle}, {index}) * body[{index} + 1].mass"
        )),
        25.0
    );
    assert_eq!(sim.eval(formula!("length({GROUND}, 3)")), 4.25_f64.sqrt());
}

#[test]
fn an_impossible_id_is_the_null_object_and_is_named_in_the_warning() {
    let sim = three_bodies().start().unwrap();
    for id in [-1.0, 1.5, 4294967297.0, f64::NAN] {
        assert_eq!(
            sim.eval(formula!(
                "length({id}, 1) + input[{id}] + point[{id}].body.p.x"
            )),
            0.0
        );
    }
    let mut scene = three_bodies();
    scene.add(Meter::new("lost").y("mass", formula!("body[{id}].mass", id = -7)));
    assert!(
        scene.start().unwrap().warnings()[0]
            .to_string()
            .contains("body[-7]")
    );
}

#[test]
fn a_formula_holds_only_its_captures() {
    fn size(formula: impl Copy + Send + Sync + 'static) -> usize {
        size_of_val(&formula)
    }
    let (k, ball) = (2.0, BodyId::new(1));
    assert_eq!(size(formula!("body[input[1]].mass * sin(t)")), 0);
    assert_eq!(size(formula!("self.mass * other.mass * rand()")), 0);
    assert_eq!(size(formula!("{k}*{k} + (t > {k})")), 8);
    assert_eq!(
        size(formula!("{k}*length(self, {ball}) + body[{ball}].mass")),
        16
    );
}
