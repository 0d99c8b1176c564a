//! A DC motor that a PID controller turns to a chosen angle, against a load that comes on at 1 s.
//!
//! The current `i` and the integral of the error `e` are variables:
//!
//! ```text
//! L·i' = u - R·i - K·ω        the torque is K·i
//! u = P·e + I·∫e - D·ω        held within the supply's ±24 V
//! ```
//!
//! At rest the current carries just the load, `0.2/K` = 2 A, and the integral leaves no error.

use formula_sim::prelude::*;

pub(crate) fn scene() -> Scene {
    let (inductance, resistance, constant) = (0.01, 2.0, 0.1);
    let mut scene = Scene::new();
    let target = scene.add(Input::slider("target", -3.0..=3.0, 1.5));
    let p = scene.add(Input::slider("P", 0.0..=100.0, 40.0));
    let i = scene.add(Input::slider("I", 0.0..=400.0, 150.0));
    let d = scene.add(Input::slider("D", 0.0..=10.0, 3.0));
    let rotor = scene.add(Body::rectangle(0.3, 0.04).mass(0.6).name("rotor"));
    let current = scene.add(Variable::new("current", 0.0));
    let integral = scene.add(Variable::new("integral", 0.0));

    let (error, spin) = (
        formula!("input[{target}] - body[{rotor}].p.r"),
        formula!("body[{rotor}].v.r"),
    );
    let demand =
        formula!("input[{p}]*{error} + input[{i}]*variable[{integral}] - input[{d}]*{spin}");
    let volts = formula!("max(-24, min(24, {demand}))");
    scene.rate(integral, error);
    scene.rate(
        current,
        formula!("({volts} - {resistance}*variable[{current}] - {constant}*{spin}) / {inductance}"),
    );
    let torque = Drive::force(formula!("{constant} * variable[{current}]"));
    scene.add(Motor::new(GROUND, rotor, 0.0, 0.0, torque));
    scene.add(Torque::new(rotor, formula!("if(t > 1, -0.2, 0)")).name("load"));
    scene.frame_time(0.005).duration(4.0);

    scene.add(
        Meter::new("angle")
            .y("rotor (rad)", formula!("body[{rotor}].p.r"))
            .y("target (rad)", formula!("input[{target}]")),
    );
    scene.add(
        Meter::new("supply")
            .y("voltage (V)", volts)
            .y("current (A)", formula!("variable[{current}]")),
    );
    scene
}

fn main() -> std::process::ExitCode {
    run(scene())
}
