//! `formula! { .. }` is the same language as `formula!("..")`.

use formula_sim::prelude::*;

use super::three_bodies;

#[test]
fn it_captures_as_the_quoted_form_does() {
    let mut scene = three_bodies();
    let ball = scene.add(Body::circle(0.1).at(7.0, 9.0));
    let sim = scene.start().unwrap();
    let (k, r#type) = (2.0, 3);

    let quoted = formula!("-{k} * body[{ball}].p.x");
    let unquoted = formula! { -{k} * body[{ball}].p.x };
    assert_eq!(sim.eval(unquoted), -14.0);
    assert_eq!(unquoted.text(), quoted.text());
    assert_eq!(unquoted.objects(), quoted.objects());
    assert_eq!(size_of_val(&unquoted), size_of_val(&quoted));

    assert_eq!(sim.eval(formula! { {k}*{ k } + {r#type} + {type} }), 10.0);
    assert_eq!(sim.eval(formula! { body[{r#type}].mass * {r#type} }), 15.0);
    assert_eq!(
        sim.eval(formula! { max({a}, {k}), a = k + 1.0, k = 0.5, }),
        3.0
    );
}

#[test]
fn what_rust_lexes_in_pieces_is_put_together() {
    let sim = Scene::new().start().unwrap();
    assert_eq!(sim.eval(formula! { .5 + 1.e3 + 3. + 2.E-1 }), 1003.7);
    assert_eq!(sim.eval(formula! { (1 <> 2) + (1 <= 1) + (2 != 2) }), 2.0);
    assert_eq!(sim.eval(formula! { if(1, mod(7, 4), 0) }), 3.0);
    assert_eq!(sim.eval(formula! { |vector(3, 4)| }), 5.0);
    assert_eq!(sim.eval(formula! { -2 }), -2.0);
}

#[test]
fn its_text_keeps_spaces_but_no_comments_or_line_breaks() {
    assert_eq!(formula! { 2*t  + SIN( t ) }.text(), "2*t  + SIN( t )");
    let spread = formula! {
        2*t // A comment of Rust's.
            + 1
    };
    assert_eq!(spread.text(), "2*t + 1");
}

#[test]
#[deny(deprecated)]
fn it_takes_attributes() {
    let sim = Scene::new().start().unwrap();
    assert_eq!(
        sim.eval(formula! { #[allow(power_precedence)] 2*3^2 }),
        36.0
    );
}

#[test]
fn it_serves_in_a_field() {
    let mut scene = three_bodies();
    scene.force_field(ForceField::each_pair(
        formula! { -self.mass * other.mass / sqr(self.p - other.p) },
    ));
    let sim = scene.start().unwrap();
    assert_eq!(
        sim.eval(formula! { constraintforce(10008, 1, 2).x }),
        -6.0 / 25.0
    );
}
