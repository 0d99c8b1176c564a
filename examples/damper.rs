//! Finds a damper's coefficient, and its spring's stiffness, from a table of how a mass rings down.
//!
//! Let go from the stretch `x₀`, with `σ = c/2m` and `ω² = k/m - σ²`, the mass follows
//!
//! ```text
//! x = x₀·exp(-σ·t)·(cos(ω·t) + σ/ω·sin(ω·t))
//! ```
//!
//! `damper.csv` is that motion for `k` = 80 N/m and `c` = 2.6 N·s/m, with noise. With no flags the
//! program fits both. This does the same, and draws the fit over the data:
//!
//! ```text
//! --fit stretch --data examples/damper.csv --vary stiffness --vary damping --report fit.html
//! ```

use std::process::ExitCode;

use formula_sim::prelude::*;

pub(crate) fn model() -> (Scene, [InputId; 2], OutputId) {
    let mut scene = Scene::new();
    let k = scene.add(Input::slider("stiffness", 10.0..=200.0, 50.0));
    let c = scene.add(Input::slider("damping", 0.0..=20.0, 1.0));
    let mass = scene.add(Body::rectangle(0.3, 0.4).mass(2.0).at(1.2, 0.0));
    scene.add(Slot::new(GROUND, mass, 1.2, 0.0, 0.0).keyed());
    let (wall, side) = (
        |y| Point::global(GROUND, 0.0, y),
        |y| Point::local(mass, -0.15, y),
    );
    let spring = Spring::new(wall(0.12), side(0.12)).rest_length(0.85);
    scene.add(spring.stiffness(formula!("input[{k}]")));
    scene.add(Damper::new(wall(-0.12), side(-0.12)).coefficient(formula!("input[{c}]")));
    let meter = scene.add(Meter::new("stretch").y("x (m)", formula!("body[{mass}].p.x - 1")));
    scene.duration(4.0);
    (scene, [k, c], meter)
}

pub(crate) fn fit() -> Result<Fit, Error> {
    let (scene, [k, c], meter) = model();
    let rows = read_table(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/damper.csv"))?;
    Study::new(&scene)
        .vary(k)
        .vary(c)
        .fit(formula!("output[{meter}].y1"), rows)
}

fn main() -> Result<ExitCode, Error> {
    if std::env::args_os().len() > 1 {
        return Ok(run(model().0));
    }
    let fit = fit()?;
    for (input, name, value) in fit.inputs() {
        println!("{name} = {value:.3} ± {:.3}", fit.standard_error(input));
    }
    Ok(ExitCode::SUCCESS)
}
