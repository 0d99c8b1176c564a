//! Stiff forces on bodies that are time-stepped.

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, run};
use crate::{G, crowd, each_frame, on_earth};

/// A rotor of 1.25e-4 kg·m², `body[1]`, and a crowd to mount it on.
fn rotor() -> (Scene, [BodyId; 2]) {
    let mut scene = on_earth();
    let rotor = scene.add(Body::circle(0.05).mass(0.1).no_collisions());
    let base = crowd(&mut scene);
    (scene, [base, rotor])
}

#[test]
fn a_servo_in_a_crowd_settles_as_it_does_alone() {
    let (mut scene, [base, rotor]) = rotor();
    let law = formula!("10*(1 - body[1].p.r) - 0.1*body[1].v.r");
    scene.add(Motor::new(base, rotor, 0.0, 0.0, Drive::force(law)));
    let [slow, fast] = [1.0, -1.0].map(|sign| -400.0 + sign * 80_000.0_f64.sqrt());
    let left = (fast * (0.04 * slow).exp() - slow * (0.04 * fast).exp()) / (fast - slow);
    let sim = run(&scene, 0.04);
    assert_near(sim.world().body(rotor).p().r, 1.0 - left, 2e-3);
    assert_mentions(
        &sim.warnings()[0],
        &[
            "time-stepping",
            "more than 64 contacts",
            "body[1]",
            "67 more",
        ],
    );
    assert_eq!(sim.warnings().len(), 1);
}

#[test]
fn a_bumper_that_is_met_within_a_frame_returns_the_speed() {
    let (mut scene, [base, rotor]) = rotor();
    let law = formula!("if(t < 0.01, 0.125, 0) - 1000*max(0, body[1].p.r - 0.27)");
    scene.add(Motor::new(base, rotor, 0.0, 0.0, Drive::force(law)));
    assert_near(run(&scene, 0.06).world().body(rotor).v().r, -10.0, 0.3);
}

#[test]
fn a_light_link_under_a_heavy_load_stays_still() {
    // Among much scenery, the crowd is an island of its own.
    [0, 1000].into_iter().for_each(hang_a_light_link);
}

fn hang_a_light_link(scenery: u32) {
    let mut scene = on_earth();
    let base = crowd(&mut scene);
    for x in (0..scenery).map(f64::from) {
        scene.add(Body::circle(0.1).at(x, 9.0).anchored());
    }
    let link = scene.add(Body::particle(0.01).at(0.0, -0.1).velocity(0.01, 0.0));
    let load = scene.add(Body::particle(100.0).at(0.0, -0.2));
    scene.add(Rod::new(base, link));
    let rod = scene.add(Rod::new(link, load));
    let mut sim = scene.start().unwrap();
    for speed in each_frame(&mut sim, 0.1, |world| world.body(link).v().x) {
        assert_near(speed, 0.0, 0.011);
    }
    assert_near(sim.world().constraint(rod).force().x, -100.0 * G, 1.0);
}

#[test]
fn a_force_that_is_too_stiff_for_a_crowd_is_an_error() {
    let (mut scene, [base, rotor]) = rotor();
    scene.add(Motor::new(
        base,
        rotor,
        0.0,
        0.0,
        Drive::force(formula!("1e9*(1 - body[1].p.r)")),
    ));
    let error = scene.start().unwrap().step().unwrap_err();
    assert_mentions(error, &["body[1]", "too stiff", "1e9*"]);
}

#[test]
fn a_coil_that_drives_a_rotor_in_a_crowd_finds_its_speed() {
    for frame_time in [0.02, 0.2] {
        let (mut scene, [base, rotor]) = rotor();
        let current = scene.add(Variable::new("current", 0.0));
        scene.rate(
            current,
            formula!("(12 - 2*variable[{current}] - 0.3*body[1].v.r) / 0.001"),
        );
        scene.add(Motor::new(
            base,
            rotor,
            0.0,
            0.0,
            Drive::force(formula!("0.3*variable[{current}]")),
        ));
        assert_near(
            run(scene.frame_time(frame_time), 0.2)
                .world()
                .body(rotor)
                .v()
                .r,
            40.0,
            0.1,
        );
    }
}
