//! Every kind of constraint, in each of its states.

use formula_sim::prelude::*;

use super::{TIGHT, ground, under_gravity, weight};

/// The torsion springs are wound past a turn at 1 s, one each way.
pub fn loads() -> Scene {
    let mut scene = under_gravity();
    let [a, b] = [0.0, 1.0].map(|x| scene.add(weight(x, -1.0)));
    let hook = scene.add(Point::local(a, 0.1, 0.05));
    scene.add(Spring::new(GROUND, hook).stiffness(30.0).rest_length(0.8));
    scene.add(Spring::new(ground(1.0, 0.0), b));
    scene.add(Damper::new(hook, b).coefficient(0.7));
    scene.add(Damper::new(ground(2.0, 0.0), b));
    scene.add(Force::new(
        Point::local(b, 0.1, 0.0),
        formula!("0.3 * sin(3*t)"),
        0.1,
    ));
    let [c, d] = [12.0, -11.0].map(|spin| scene.add(weight(spin, 0.0).moment(1.0).spin(spin)));
    scene.add(TorsionSpring::new(GROUND, c));
    scene.add(TorsionSpring::new(c, d).stiffness(0.2).rest_angle(0.5));
    scene.add(TorsionDamper::new(c, d).coefficient(0.05));
    scene.add(TorsionDamper::new(GROUND, a));
    scene.add(Torque::new(d, formula!("0.5 * cos(t)")));
    scene
}

pub fn joints() -> Scene {
    let mut scene = under_gravity();
    let upper = scene.add(weight(0.3, 0.0).angle(0.25));
    let [lower, welded] = [0.9, 1.5].map(|x| scene.add(weight(x, 0.0)));
    scene.add(Pin::new(GROUND, upper, 0.0, 0.0));
    let ends = [upper, lower].map(|body| scene.add(Point::global(body, 0.6, 0.0)));
    scene.add(Pin::between(ends[0], ends[1]));
    scene.add(RigidJoint::new(lower, welded, 1.2, 0.0));
    let [swung, assembled, winched] = [4.0, 6.0, 8.0].map(|x| scene.add(weight(x, 0.0)));
    scene.add(Rod::new(ground(3.0, 0.5), Point::local(swung, -0.2, 0.0)));
    scene.add(Rod::new(ground(5.0, 0.0), assembled).length(1.05));
    scene.add(Rod::new(ground(7.0, 0.0), winched).length(formula!("1 - 0.3*t*t")));
    scene
}

/// Velocity and acceleration drives have built up a travel that no formula gives.
pub fn drives() -> Scene {
    let mut scene = under_gravity();
    let turning = [
        Drive::force(0.8),
        Drive::position(formula!("8*t*t")),
        Drive::velocity(formula!("7 + t")),
        Drive::acceleration(formula!("12 + 6*t")),
    ];
    for (drive, x) in turning.into_iter().zip([0.0, 1.0, 2.0, 3.0]) {
        let arm = scene.add(weight(x + 0.05, 0.0));
        scene.add(Motor::new(GROUND, arm, x, 0.0, drive));
    }
    let pushing = [
        Drive::force(-9.0),
        Drive::position(formula!("1 + 0.2*t*t")),
        Drive::velocity(formula!("0.3 - 0.1*t")),
        Drive::acceleration(formula!("0.4*t")),
    ];
    for (drive, x) in pushing.into_iter().zip([5.0, 6.0, 7.0, 8.0]) {
        let load = scene.add(weight(x, -1.0).velocity(0.3, 0.0));
        scene.add(Actuator::new(ground(x, 0.0), load, drive));
    }
    scene
}

/// Every wheel is past several turns at 1 s.
pub fn gears() -> Scene {
    let mut scene = Scene::new();
    let [driver, geared, belted, varied] = [0.0, 1.0, 2.0, 3.0].map(|x| {
        let wheel = scene.add(Body::circle(0.5).at(x, 0.0).angle(0.1 * x));
        scene.add(Pin::new(GROUND, wheel, x, 0.0));
        wheel
    });
    scene.add(Torque::new(driver, 60.0));
    scene.add(Gear::new(driver, geared, 2.0));
    scene.add(Gear::new(geared, belted, -0.75));
    scene.add(Gear::new(driver, varied, formula!("1 + 0.5*t")));
    scene
}

pub fn slots() -> Scene {
    let mut scene = under_gravity();
    scene.tolerance(TIGHT);
    let [turning, keyed] = [0.0, 2.0].map(|x| scene.add(weight(x, 0.0).spin(1.0)));
    scene.add(Slot::new(GROUND, turning, 0.05, 0.0, -0.3));
    scene.add(Slot::new(GROUND, keyed, 2.1, 0.0, -0.2).keyed());

    let arm = scene.add(weight(4.0, 0.0).moment(20.0).spin(1.0));
    scene.add(Pin::new(GROUND, arm, 4.0, 0.0));
    let bead = scene.add(weight(4.5, 0.0).velocity(0.5, 0.5));
    scene.add(Slot::new(arm, bead, 4.5, 0.0, 0.0));

    let valley = [(7.0, 1.0), (8.0, 0.3), (9.0, 0.0), (10.0, 0.3), (11.0, 1.0)];
    let [swinging, leaving] = [0.0, 7.0].map(|vx| scene.add(weight(8.0, 0.3).velocity(vx, 0.0)));
    scene.add(Slot::curved(GROUND, swinging, 8.0, 0.3, valley));
    scene.add(Slot::curved(GROUND, leaving, 8.0, 0.3, valley).keyed());

    // More than a lap of a loop.
    let circuit = [
        (21.0, 0.0),
        (20.0, 1.0),
        (19.0, 0.0),
        (20.0, -1.0),
        (21.0, 0.0),
    ];
    let lapping = scene.add(weight(20.0, 1.0).velocity(-7.0, 0.0));
    scene.add(Slot::curved(GROUND, lapping, 20.0, 1.0, circuit));

    // On the far leg of a hairpin, which lies close to the leg that it started on.
    let hairpin = [
        (30.0, 0.1),
        (31.0, 0.1),
        (32.0, 0.3),
        (32.4, 0.0),
        (32.0, -0.3),
        (31.0, -0.1),
        (30.0, -0.1),
    ];
    let returning = scene.add(weight(31.0, 0.1).velocity(4.0, 0.0));
    scene.add(Slot::curved(GROUND, returning, 31.0, 0.1, hairpin));
    scene
}

/// At 0.2 s one of each kind is taut, and one is slack but soon snaps.
pub fn ropes() -> Scene {
    let mut scene = under_gravity();
    let [taut, slack, propped, falling] = [0.0, 2.0, 4.0, 6.0].map(|x| scene.add(weight(x, 0.0)));
    scene.add(Rope::new(ground(-0.5, 1.0), taut));
    scene.add(
        Rope::new(ground(2.2, 1.0), slack)
            .length(1.5)
            .elasticity(0.6),
    );
    scene.add(Separator::new(ground(3.9, -1.0), propped));
    scene.add(
        Separator::new(ground(6.1, -1.0), falling)
            .length(0.55)
            .elasticity(0.4),
    );
    for (x, length) in [(8.0, None), (11.0, Some(4.0))] {
        let light = scene.add(weight(x, 0.0));
        let heavy = scene.add(weight(x + 1.0, 0.0).mass(1.5));
        let path: [EndPoint; 4] = [
            light.into(),
            ground(x, 1.0).into(),
            ground(x + 1.0, 1.0).into(),
            heavy.into(),
        ];
        scene.add(match length {
            Some(length) => Pulley::new(path).length(length).elasticity(0.3),
            None => Pulley::new(path),
        });
    }
    // Taut at 0.2 s, and slack soon after.
    let whirled = scene.add(weight(15.0, 0.0).velocity(0.0, 4.6));
    scene.add(Rope::new(ground(14.0, 0.0), whirled));
    scene
}

pub fn switched_on() -> Scene {
    each_kind_active_when(formula!("and(t > 0.09, t < 0.39)"))
}

pub fn switched_off() -> Scene {
    each_kind_active_when(formula!("or(t < 0.09, t > 0.31)"))
}

/// Joints act at mass centres, so there is one way only to close a gap on engaging.
fn each_kind_active_when(on: impl Number + Copy) -> Scene {
    let mut scene = under_gravity();
    let moving = weight(1.0, 0.0).velocity(0.2, 0.0).spin(1.0);
    let (above, below) = (ground(1.0, 1.0), ground(1.0, -1.0));
    macro_rules! on_a_new_body {
        ($body:ident: $($constraint:expr),* $(,)?) => {$(
            let $body = scene.add(moving.clone());
            scene.add($constraint.active_when(on));
        )*};
    }
    on_a_new_body!(b:
        Spring::new(&above, b),
        Damper::new(&above, b),
        TorsionSpring::new(GROUND, b),
        TorsionDamper::new(GROUND, b).coefficient(0.1),
        Force::new(b, 1.0, 2.0),
        Torque::new(b, 0.1),
        Rod::new(&above, b),
        Rope::new(&above, b),
        Separator::new(&below, b),
        Pulley::new([ground(0.0, 1.0).into(), above.clone().into(), EndPoint::from(b)]),
        Actuator::new(&above, b, Drive::velocity(0.3)),
        Pin::new(GROUND, b, 1.0, 0.0),
        RigidJoint::new(GROUND, b, 1.0, 0.0),
        Motor::new(GROUND, b, 1.0, 0.0, Drive::velocity(2.0)),
        Slot::new(GROUND, b, 1.0, 0.0, 0.1).keyed(),
        Slot::curved(GROUND, b, 1.0, 0.0, [(0.0, 0.1), (1.0, 0.0), (2.0, 0.1)]),
        Gear::new(BodyId::new(1), b, 2.0),
    );
    scene
}

/// A meter's peak keeps one pin broken, and breaks another after 0.2 s. The first joined two
/// bodies that still overlap, and must not collide.
pub fn latched() -> Scene {
    let mut scene = Scene::new();
    let post = scene.add(Body::rectangle(1.0, 1.0).anchored());
    let early = scene.add(Body::rectangle(1.0, 0.5).mass(1.0).at(0.6, 0.0));
    let late = scene.add(weight(0.0, 3.0));
    scene.add(Force::new(early, formula!("-100*t"), 0.0));
    scene.add(Force::new(late, formula!("10*t"), 0.0));
    scene.add_as(
        10,
        Pin::new(post, early, 0.4, 0.0).active_when(formula!("output[12].y1 < 9")),
    );
    scene.add_as(
        11,
        Pin::new(GROUND, late, 0.0, 3.0).active_when(formula!("output[12].y2 < 2.9")),
    );
    let peaks = Meter::new("peaks")
        .y(
            "early",
            formula!("max(output[12].y1, |constraintforce(10)|)"),
        )
        .y(
            "late",
            formula!("max(output[12].y2, |constraintforce(11)|)"),
        );
    scene.add_as(12, peaks);
    scene
}
