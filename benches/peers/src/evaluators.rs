//! Two-body gravity as a `formula!`, beside two evaluators that compile text at run time.

use std::hint::black_box;

use exmex::Express;
use fasteval::{Compiler, Evaler};
use formula_sim::prelude::*;

use crate::race::race;
use crate::table::{Figure, Target, merged};
use crate::timing::timed;

const REPEATS: u32 = 20_000;
/// Each peer gets the faster of two spellings. The variables' names are in the order of the array.
const TEXTS: [&str; 2] = [
    "-6.67e-11*m*n/((o-q)*(o-q)+(p-r)*(p-r))",
    "-6.67e-11*m*n/((o-q)^2+(p-r)^2)",
];

/// Times `REPEATS` evaluations, and checks the result. With one call, `evaluate` is inlined.
fn repeat(expected: f64, mut evaluate: impl FnMut() -> f64) -> std::time::Duration {
    let mut found = f64::NAN;
    let time = timed(1, || {
        found = (0..REPEATS).fold(found, |_, _| black_box(evaluate()));
    });
    assert!((found / expected - 1.0).abs() < 1e-15);
    time
}

pub fn rows() {
    let mut scene = Scene::new();
    scene.add(Body::particle(2.0).at(1.0, 2.0));
    scene.add(Body::particle(3.0).at(4.0, 6.0));
    let sim = scene.start().unwrap();
    let gravity = formula!("-6.67e-11*body[1].mass*body[2].mass/sqr(body[1].p - body[2].p)");
    // The peers are spared the look-up of the bodies: their variables lie ready in an array.
    let variables = [2.0, 3.0, 1.0, 2.0, 4.0, 6.0];
    let expected = -6.67e-11 * 6.0 / 25.0;

    // exmex's numbers have no exponent.
    let exmex = TEXTS.map(|text| exmex::parse::<f64>(&text.replace("6.67e-11", "0.0000000000667")));
    let exmex = exmex.map(Result::unwrap);
    let fasteval = TEXTS.map(|text| {
        let mut slab = fasteval::Slab::new();
        let parsed = fasteval::Parser::new().parse(text, &mut slab.ps).unwrap();
        let code = parsed.from(&slab.ps).compile(&slab.ps, &mut slab.cs);
        (code, slab)
    });
    let best = race(6.0, || {
        let ours = repeat(expected, || black_box(&sim).eval(gravity));
        let [a, b] = exmex
            .each_ref()
            .map(|code| repeat(expected, || code.eval(black_box(&variables)).unwrap()));
        let [c, d] = fasteval.each_ref().map(|(code, slab)| {
            let mut look_up = |name: &str, _: Vec<f64>| {
                Some(black_box(&variables)[usize::from(name.as_bytes()[0] - b'm')])
            };
            repeat(expected, || code.eval(slab, &mut look_up).unwrap())
        });
        [ours, a.min(b), c.min(d)]
    });
    let [ours, exmex, fasteval] = best.map(|t| Figure(t.as_secs_f64() / f64::from(REPEATS), "s"));
    let (work, cases) = (
        "Two-body gravity, one evaluation",
        [[ours, exmex], [ours, fasteval]],
    );
    merged(work, cases, "exmex, fasteval", Target::Better(25.0));
}
