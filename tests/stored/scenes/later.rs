//! The kinds of state that came after version 1.

use formula_sim::prelude::*;

use super::{ground, under_gravity, weight};

pub fn stops() -> Scene {
    let mut scene = under_gravity();
    let hinges: [fn(Pin) -> Pin; 4] = [
        |pin| pin.limits(-0.1, 1.0),
        |pin| pin.limits(-0.6, 1.0).elasticity(0.5),
        |pin| pin.friction(0.9, 0.8, 0.5),
        |pin| pin.friction(0.3, 0.2, 0.1),
    ];
    for (x, hinge) in [0.0, 2.0, 4.0, 6.0].into_iter().zip(hinges) {
        let bar = scene.add(weight(x + 0.3, 0.0));
        scene.add(hinge(Pin::new(GROUND, bar, x, 0.0)));
    }
    let slider = scene.add(weight(8.0, 0.0).velocity(1.0, 0.0));
    let guide = Slot::new(GROUND, slider, 8.0, 0.0, 0.0).keyed();
    scene.add(guide.friction(0.3, 0.2).limits(-1.0, 0.2));
    scene
}

/// One puck slides on, one stops after the save, one is held, and one has just broken away.
pub fn floor_friction() -> Scene {
    let mut scene = Scene::new();
    for (y, speed, rise) in [
        (0.0, 2.0, 1.0),
        (1.0, 0.6, 0.0),
        (2.0, 0.0, 1.0),
        (3.0, 0.0, 10.1),
    ] {
        let puck = scene.add(weight(0.0, y).velocity(speed, 0.0));
        scene.add(FloorFriction::new(puck, 2.0));
        scene.add(Force::new(puck, 0.0, formula!("{rise} * t")));
    }
    scene
}

pub fn engaged_in_place() -> Scene {
    let mut scene = under_gravity();
    let [a, b] = [0.0, 2.0].map(|x| scene.add(weight(x, 0.0).velocity(1.0, 0.0).spin(2.0)));
    let pin = Pin::new(GROUND, a, 0.2, 0.0).engages_in_place();
    scene.add(pin.active_when(formula!("t > 0.11")));
    let rod = Rod::new(ground(2.0, 1.0), b).engages_in_place();
    scene.add(rod.active_when(formula!("t > 0.11")));
    scene
}

pub fn knot() -> Scene {
    let mut scene = under_gravity();
    let light = scene.add(weight(0.0, -0.02));
    let heavy = scene.add(weight(1.0, -1.0).mass(3.0));
    let [first, last] = [light, heavy].map(|body| Point::local(body, 0.0, 0.0));
    scene.add(Pulley::new([
        first,
        ground(0.0, 0.0),
        ground(1.0, 0.0),
        last,
    ]));
    scene
}

pub fn events() -> Scene {
    let mut scene = under_gravity();
    let ball = scene.add(weight(0.0, 0.0));
    let [heat, on, ticks] = [20.0, 1.0, 0.0].map(|start| scene.add(Variable::new("", start)));
    scene.rate(heat, formula!("30*variable[{on}] - variable[{heat}]"));
    scene.add(
        Event::when(formula!("variable[{heat}] > 21"))
            .set(on, 0.0)
            .name("off"),
    );
    scene.add(
        Event::when(formula!("variable[{heat}] < 19"))
            .set(on, 1.0)
            .name("on"),
    );
    scene.add(Event::every(0.07).set(ticks, formula!("variable[{ticks}] + 1")));
    let has_fallen = formula!("body[{ball}].p.y < -0.05");
    scene.add(Event::when(has_fallen).set_velocity(ball, 0.0, 1.0).once());
    scene
}

pub fn stopped_by_an_event() -> Scene {
    let mut scene = under_gravity();
    let ball = scene.add(weight(0.0, 0.1));
    scene.add(Event::when(formula!("body[{ball}].p.y < 0")).stop());
    scene
}

/// One body slides along a switch, and another's force reads its own acceleration.
pub fn sliding_without_lag() -> Scene {
    let mut scene = Scene::new();
    let block = scene.add(weight(0.0, 0.0).velocity(0.3, 0.0));
    let push = formula!("2 + 10*t - 5*sign(body[{block}].v.x)");
    scene.add(Force::new(block, push, 0.0));
    let float = scene.add(weight(0.0, 1.0));
    scene.add(Force::new(
        float,
        formula!("3*t - 2*body[{float}].a.x"),
        0.0,
    ));
    scene.without_lag();
    scene
}

pub fn stiff() -> Scene {
    let mut scene = Scene::new();
    let mass = scene.add(weight(1.0, 0.0));
    scene.add(Spring::new(ground(0.0, 0.0), mass).stiffness(1e6));
    scene.add(Damper::new(ground(0.0, 0.0), mass).coefficient(1e5));
    scene.add(Force::new(mass, formula!("1000 * sin(10*t)"), 0.0));
    scene
}

pub fn outlines() -> Scene {
    let mut scene = under_gravity();
    let rim = Outline::start(-1.0, 0.0).arc_through((0.0, -1.0), (1.0, 0.0));
    let bowl = rim.line_to(1.0, -1.2).line_to(-1.0, -1.2).close();
    scene.add(Body::outline(bowl).anchored());
    let ring = Body::outline(Outline::circle(0.1).hole(Outline::circle(0.08)));
    scene.add(ring.at(0.0, -0.9).velocity(0.5, 0.0).spin(-5.0));
    scene
}

/// Bodies enter before and after the save, under a field with a cut-off.
pub fn waiting() -> Scene {
    let mut scene = Scene::new();
    for (x, start) in [(0.0, 0.0), (0.3, 0.11), (-0.3, 0.31)] {
        let body = weight(x, 0.0).velocity(0.0, 0.1);
        scene.add(body.active_when(formula!("t >= {start}")));
    }
    let soft = formula!("10 * sqr(0.5 - length(self, other))");
    scene.force_field(ForceField::each_pair(soft).within(0.5));
    scene
}

/// Enough bouncing balls for frames to be divided.
pub fn islands() -> Scene {
    let mut scene = under_gravity();
    scene.add(
        Body::rectangle(200.0, 1.0)
            .at(0.0, -0.5)
            .anchored()
            .elasticity(1.0),
    );
    for place in (0..80).map(f64::from) {
        scene.add(
            Body::circle(0.1)
                .elasticity(1.0)
                .at(place, 0.11 + 0.005 * place),
        );
    }
    scene
}
