//! What an error offers has the value that its author meant. The compiler's own tests read the same
//! table, and hold it to these offers.

use std::f64::consts::{E, PI};

use formula_sim::prelude::*;

use super::three_bodies;

macro_rules! translations {
    (|$time:ident| $($written:literal => $offered:literal, $meaning:expr;)*) => {
        /// Each text as written, the value of its offer, and the value that was meant.
        fn values(sim: &Simulation) -> Vec<(&'static str, f64, f64)> {
            let $time = sim.time();
            vec![$(($written, sim.eval(formula!(#[allow(instant_equality)] $offered)), $meaning)),*]
        }
    };
}
include!("../../formula-macros/src/compiler/tests/translation_table.rs");

#[test]
fn each_offer_has_the_value_that_was_meant() {
    let mut scene = three_bodies();
    let carrier = scene.add_as(7, Body::circle(0.1).at(50.0, 50.0));
    scene.add_as(5, Point::local(carrier, 0.0, 0.0));
    scene.add_as(6, Point::local(carrier, 3.0, 4.0));
    let mut sim = scene.start().unwrap();
    for time in [0.37, 1.234, 2.71] {
        sim.run_until(time).unwrap();
        for (written, offered, meant) in values(&sim) {
            assert!(
                (offered - meant).abs() <= 1e-12 * meant.abs(),
                "{written} means {meant} at {time}, but its offer gives {offered}"
            );
        }
    }
}
