//! A cart that balances a pole while it drives to a target.
//!
//! The cart has the mass `M`. The pole has the mass `m`, its centre at the height `l`, and the
//! moment `J` about its hinge. While its lean `θ` is small, a force `F` on the cart gives
//!
//! ```text
//! (M + m)·x'' - m·l·θ'' = F
//!      J·θ'' - m·l·x'' = m·g·l·θ
//! ```
//!
//! The controller is `F = a·(x - target) + b·x' - c·θ - d·θ'`. Its gains put all four roots of the
//! closed loop at `-p`, so the cart follows the target through `p⁴·(1 - J·s²/mgl)/(s + p)⁴`. It
//! must first back away, to make the pole lean toward the target.

use formula_sim::prelude::*;

const G: f64 = 9.81;
const CART: f64 = 1.0;
const POLE: f64 = 0.2;
const HALF_LENGTH: f64 = 0.5;
const ROOT: f64 = 3.0;

fn gains() -> [f64; 4] {
    let (lever, p) = (POLE * HALF_LENGTH, ROOT);
    let hinge_moment = 4.0 / 3.0 * lever * HALF_LENGTH;
    let inertia = (CART + POLE) * hinge_moment - lever * lever;
    let a = inertia * p.powi(4) / (lever * G);
    let b = 4.0 * a / p;
    let c = (6.0 * inertia * p * p + a * hinge_moment) / lever + (CART + POLE) * G;
    let d = (4.0 * inertia * p + b * hinge_moment) / lever;
    [a, b, c, d]
}

pub(crate) fn scene() -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(G)).duration(5.0);
    let target = scene.add(Input::slider("target", -1.5..=1.5, 1.5));
    let nudge = scene.add(Input::button("nudge"));

    let cart = scene.add(Body::rectangle(0.5, 0.2).mass(CART).no_collisions());
    let pole = Body::rectangle(0.04, 2.0 * HALF_LENGTH).at(0.0, HALF_LENGTH);
    let pole = scene.add(pole.mass(POLE).moment(POLE * HALF_LENGTH.powi(2) / 3.0));
    scene.add(Slot::new(GROUND, cart, 0.0, 0.0, 0.0).keyed());
    scene.add(Pin::new(cart, pole, 0.0, 0.0));

    let [a, b, c, d] = gains();
    let control = formula!(
        "{a} * (body[{cart}].p.x - input[{target}]) + {b} * body[{cart}].v.x
         - {c} * body[{pole}].p.r - {d} * body[{pole}].v.r"
    );
    scene.add(Force::new(cart, control, 0.0));
    let tip = Point::local(pole, 0.0, HALF_LENGTH);
    scene.add(Force::new(tip, formula!("0.2 * input[{nudge}]"), 0.0));

    scene.add(
        Meter::new("cart")
            .y("x (m)", formula!("body[{cart}].p.x"))
            .y("target (m)", formula!("input[{target}]")),
    );
    scene.add(Meter::new("pole").y("lean (°)", formula!("body[{pole}].p.r * 180/pi")));
    scene
}

fn main() -> std::process::ExitCode {
    run(scene())
}
