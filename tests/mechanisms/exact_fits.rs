//! Parts that are drawn with no play at all.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2, TAU};

use formula_sim::prelude::*;

use crate::support::{assert_near, assert_worst};
use crate::{G, by_events, on_earth};

/// A wheel with four slots, `body[1]`, and a crank whose pin enters the first after 1/8 s.
fn geneva(friction: f64) -> (Scene, ConstraintId) {
    let (crank, pin, lock, apart) = (0.1, 0.005, 0.08, 0.1 * SQRT_2);
    let turned =
        |(x, y): (f64, f64), a: f64| (x * a.cos() - y * a.sin(), x * a.sin() + y * a.cos());
    let mut wheel = Vec::new();
    for a in (0..4).map(|i| FRAC_PI_4 + f64::from(i) * FRAC_PI_2) {
        wheel
            .extend([(crank, -pin), (0.03, -pin), (0.03, pin), (crank, pin)].map(|p| turned(p, a)));
        let hollow = (0..=20).map(|j| PI + 0.76 - 0.076 * f64::from(j));
        wheel.extend(
            hollow.map(|b| turned((apart + 0.0802 * b.cos(), 0.0802 * b.sin()), a + FRAC_PI_4)),
        );
    }
    let rim = (0..=60)
        .map(|j| FRAC_PI_4 + PI * f64::from(j) / 40.0)
        .map(|b| (lock * b.cos(), lock * b.sin()));
    let mut scene = Scene::new();
    let wheel = scene.add(
        Body::polygon(wheel)
            .at(apart, 0.0)
            .mass(0.5)
            .friction(friction, friction),
    );
    scene.add(Pin::new(GROUND, wheel, apart, 0.0));
    scene.add(TorsionDamper::new(GROUND, wheel).coefficient(0.002));
    let disc = Body::polygon(rim.chain([(0.036, -0.025), (0.03, 0.0), (0.036, 0.025)]));
    let disc = scene.add(disc.angle(-FRAC_PI_2).mass(1.0));
    let pin = scene.add(Body::circle(pin).at(0.0, -crank).mass(0.01));
    scene.add(RigidJoint::new(disc, pin, 0.0, -crank));
    let motor = scene.add(Motor::new(GROUND, disc, 0.0, 0.0, Drive::velocity(TAU)));
    (scene, motor)
}

/// The wheel's angle, and its first two derivatives by the crank's.
fn indexing(time: f64) -> [f64; 3] {
    let crank = TAU * time.fract() - FRAC_PI_2;
    let (sin, cos) = crank.clamp(-FRAC_PI_4, FRAC_PI_4).sin_cos();
    let (angle, span) = (
        -(sin / (SQRT_2 - cos)).atan() - FRAC_PI_4,
        3.0 - 2.0 * SQRT_2 * cos,
    );
    let moves = f64::from(crank.abs() < FRAC_PI_4);
    [
        angle - FRAC_PI_2 * time.floor(),
        moves * (1.0 - SQRT_2 * cos) / span,
        moves * SQRT_2 * sin / (span * span),
    ]
}

#[test]
fn a_geneva_drive_follows_its_closed_form() {
    for (friction, frame_time) in [
        (0.0, 0.02),
        (0.3, 0.02),
        (0.0, 0.0013),
        (0.3, 0.0013),
        (0.3, 0.5),
    ] {
        let (mut scene, motor) = geneva(friction);
        let mut sim = scene.frame_time(frame_time).start().unwrap();
        let (mut angles, mut torques, moment) =
            (Vec::new(), Vec::new(), sim.world().body(1).moment());
        while sim.time() < 4.0 {
            sim.step().unwrap();
            let [angle, ratio, gain] = indexing(sim.time());
            angles.push(sim.world().body(1).p().r - angle);
            let torque = (moment * gain * TAU * TAU + 0.002 * ratio * TAU) * ratio;
            torques.push(sim.eval(formula!("constraintforce({motor}).r")) - torque);
        }
        assert_worst("Geneva wheel, rad", angles, 1e-7);
        if friction == 0.0 {
            assert_worst("Geneva drive's torque, N·m", torques, 1e-6);
        }
        assert_eq!(sim.warnings(), []);
    }
}

/// Two anchored walls, 0.2 m apart, along a line through the origin.
fn channel(scene: &mut Scene, angle: f64, friction: f64) {
    for side in [-0.2, 0.2] {
        let wall = Body::rectangle(40.0, 0.2).at(-side * angle.sin(), side * angle.cos());
        scene.add(wall.angle(angle).anchored().friction(friction, friction));
    }
}

#[test]
fn a_block_or_a_disc_in_a_channel_rubs_only_on_the_wall_that_bears_it() {
    for (angle, friction, is_round) in [
        (0.6, 0.0, false),
        (0.6, 0.3, false),
        (FRAC_PI_2, 0.3, false),
        (0.6, 0.0, true),
        (1.2, 0.3, true),
        (0.3, 0.3, true),
    ] {
        let mut scene = on_earth();
        channel(&mut scene, angle, friction);
        let shape = if is_round {
            Body::circle(0.1)
        } else {
            Body::rectangle(0.5, 0.2)
        };
        let body = scene.add(shape.angle(angle));
        let rolling = if is_round {
            2.0 / 3.0 * angle.sin()
        } else {
            0.0
        };
        let gain = G * (angle.sin() - friction * angle.cos()).max(rolling);
        let sim = by_events(&scene, 1.5);
        assert_near(sim.world().body(body).p().magnitude(), 1.125 * gain, 1e-7);
    }
}

#[test]
fn a_piston_in_its_bore_moves_as_a_slider_does() {
    for friction in [0.0, 0.2] {
        let torques = [true, false].map(|has_bore| {
            let mut scene = on_earth();
            let crank = scene.add(Body::particle(1.0).moment(0.01));
            let piston = scene.add(Body::rectangle(0.4, 0.2).at(1.0, 0.0).mass(2.0));
            let motor = scene.add(Motor::new(GROUND, crank, 0.0, 0.0, Drive::velocity(20.0)));
            scene.add(Rod::new(Point::global(crank, 0.25, 0.0), piston));
            if has_bore {
                channel(&mut scene, 0.0, friction);
            } else {
                scene.add(
                    Slot::new(GROUND, piston, 1.0, 0.0, 0.0)
                        .keyed()
                        .friction(friction, friction),
                );
            }
            let mut sim = scene.start().unwrap();
            let torques =
                crate::each_frame(&mut sim, 2.0, |world| world.constraint(motor).force().r);
            assert_eq!(sim.warnings(), []);
            torques
        });
        let errors = torques[0].iter().zip(&torques[1]).map(|(a, b)| a - b);
        assert_worst("piston in its bore, N·m", errors.skip(1), 1e-6);
    }
}
