//! Formulas in force fields, where they are split into two stages.

use formula_sim::prelude::*;
use formula_sim::{BodyLaw, PairLaw};

use crate::{assert_close, three_bodies};

/// The `x` force of `law` on bodies 1, 2 and 3.
pub fn on_each(law: impl BodyLaw) -> [f64; 3] {
    let mut scene = three_bodies();
    scene.force_field(ForceField::each_body(law, 0.0, 0.0));
    let sim = scene.start().unwrap();
    [1, 2, 3].map(|id| sim.eval(formula!("constraintforce(10008, {id}).x")))
}

/// The force of `law` between bodies 1 and 2, 1 and 3, and 2 and 3.
pub fn between(law: impl PairLaw) -> [f64; 3] {
    let mut scene = three_bodies();
    scene.force_field(ForceField::each_pair(law));
    let sim = scene.start().unwrap();
    [(1, 2), (1, 3), (3, 2)].map(|(a, b)| sim.eval(formula!("constraintforce(10008, {a}, {b}).x")))
}

#[test]
fn both_stages_add_up_to_the_formula() {
    let k = 10.0;
    assert_eq!(
        on_each(formula!("{k}*input[4]*self.mass + body[2].mass")),
        [53.0, 78.0, 128.0]
    );
    assert_eq!(on_each(formula!("length(self, 2)"))[..2], [5.0, 0.0]);
    assert_eq!(
        on_each(formula!("(self.p - body[2].p + vector({k}, 0)).x")),
        [7.0, 10.0, 4.0]
    );
}

#[test]
fn self_has_the_lower_id() {
    assert_eq!(
        between(formula!("10*self.mass + other.mass")),
        [23.0, 25.0, 35.0]
    );
}

#[test]
fn a_formula_that_needs_less_fits_a_field() {
    assert_eq!(on_each(formula!("input[4]")), [2.5; 3]);
    assert_eq!(between(formula!("self.mass")), [2.0, 2.0, 3.0]);
}

#[test]
fn an_id_can_depend_on_self() {
    assert_eq!(on_each(formula!("body[self.mass].mass")), [3.0, 5.0, 0.0]);
}

#[test]
fn the_branch_not_taken_has_no_effect() {
    assert_eq!(
        on_each(formula!("if(self.mass > 2, 1/(self.mass - 2), 7)"))[..2],
        [7.0, 1.0]
    );
    let logic =
        formula!("if(and(input[4] > 1, or(self.p.x < 0, not(self.mass - 2))), 1, sqrt(self.p.x))");
    assert_eq!(on_each(logic), [1.0, 2.0, 1.0]);
}

#[test]
fn the_inline_exponential_agrees_with_the_library() {
    for (found, x) in on_each(formula!("exp(-100*self.p.x)"))
        .into_iter()
        .zip([1.0_f64, 4.0, -2.0])
    {
        assert_close(found, (-100.0 * x).exp(), f64::EPSILON);
    }
}
