//! A trebuchet, whose sling lets go at the instant that the stone flies at a chosen angle.
//!
//! One event sets a variable, which switches the sling off. Another ends the run where the stone
//! lands, so `--sweep release=30:55:6` compares true ranges.

use formula_sim::prelude::*;

pub(crate) fn scene() -> Scene {
    let mut scene = Scene::new();
    let release = scene.add(Input::slider("release", 20.0..=70.0, 39.5));
    scene.gravity(Gravity::vertical(9.81));
    let field = Body::rectangle(90.0, 0.4).at(38.0, -0.2).friction(0.0, 0.0);
    scene.add(field.anchored());

    // The pivot is 3 m up, and 1 m from the short end of an arm that leans at 45°.
    let along = |metres: f64| (metres * 0.5_f64.sqrt(), 3.0 + metres * 0.5_f64.sqrt());
    let ((x, y), (short_x, short_y)) = (along(-1.0), along(1.0));
    let arm = Body::rectangle(4.0, 0.15).mass(15.0).name("arm");
    let arm = scene.add(arm.at(x, y).angle(45_f64.to_radians()).no_collisions());
    scene.add(Pin::new(GROUND, arm, 0.0, 3.0));
    let weight = Body::rectangle(0.8, 0.8).mass(250.0).name("counterweight");
    let weight = scene.add(weight.at(short_x, short_y - 1.0));
    scene.add(Rod::new(Point::local(arm, 2.0, 0.0), weight));

    let stone = Body::circle(0.2).mass(4.0).name("stone");
    let stone = scene.add(stone.at(0.3, 0.2));
    scene.no_collisions_between(stone, weight);
    let released = scene.add(Variable::new("released", 0.0));
    let sling = Rope::new(Point::local(arm, -2.0, 0.0), stone).name("sling");
    scene.add(sling.active_when(formula!("not(variable[{released}])")));

    let heading = formula!("angle(body[{stone}].v) * 180/pi");
    let is_aimed = formula!("and(body[{stone}].p.y > 3, {heading} < input[{release}])");
    scene.add(
        Event::when(is_aimed)
            .set(released, 1.0)
            .once()
            .name("release"),
    );
    let has_landed = formula!("and(variable[{released}], body[{stone}].p.y < 0.25)");
    scene.add(Event::when(has_landed).stop().name("landing"));

    scene.add(Meter::new("stone").y("speed (m/s)", formula!("|body[{stone}].v|")));
    scene.add(
        Meter::new("path")
            .x("x (m)", formula!("body[{stone}].p.x"))
            .y("y (m)", formula!("body[{stone}].p.y")),
    );
    scene
}

fn main() -> std::process::ExitCode {
    run(scene())
}
