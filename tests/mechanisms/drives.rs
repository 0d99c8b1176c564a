//! Motors and actuators, with each of the four drives.

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, assert_vector, assert_worst, run};
use crate::{G, bar, each_frame, fixed, on_earth};

#[test]
fn the_torque_of_a_slider_crank_follows_from_its_power() {
    let (crank_length, rod_length, spin, mass) = (0.3, 1.0, 7.0, 2.5);
    let mut scene = Scene::new();
    let crank = scene.add(Body::circle(0.1));
    let slider = scene.add(Body::rectangle(0.2, 0.1).mass(mass).at(1.3, 0.0));
    let motor = scene.add(Motor::new(GROUND, crank, 0.0, 0.0, Drive::velocity(spin)));
    scene.add(Rod::new(Point::local(crank, crank_length, 0.0), slider));
    scene.add(Slot::new(GROUND, slider, 1.3, 0.0, 0.0).keyed());
    let errors = each_frame(&mut scene.start().unwrap(), 5.0, |world| {
        // x = r·cos θ + w, with w² = l² - r²·sin² θ. The torque is m·ω²·x'·x'', in θ.
        let (sin, cos) = (spin * world.time()).sin_cos();
        let (r, squared) = (crank_length, crank_length * crank_length);
        let w = (rod_length * rod_length - squared * sin * sin).sqrt();
        let first = -r * sin - squared * sin * cos / w;
        let second = -r * cos
            - squared * (cos * cos - sin * sin) / w
            - (squared * sin * cos).powi(2) / w.powi(3);
        world.constraint(motor).force().r - mass * spin * spin * first * second
    });
    assert_worst("slider-crank torque, N·m", errors, 1e-6);
}

#[test]
fn each_drive_of_a_motor_can_give_the_same_motion() {
    // The rotation is t³/3, and the bar's moment about its end is 2 kg·m².
    for drive in [
        Drive::force(formula!("4*t")),
        Drive::position(formula!("(t^3)/3")),
        Drive::velocity(formula!("t*t")),
        Drive::acceleration(formula!("2*t")),
    ] {
        let mut scene = Scene::new();
        let bar = scene.add(bar((0.0, 0.0), (0.0, 2.0), 1.5));
        let motor = scene.add(Motor::new(GROUND, bar, 0.0, 0.0, drive));
        let sim = run(&scene, 1.5);
        assert_near(sim.eval(formula!("body[{bar}].p.r - pi/2")), 1.125, 1e-8);
        assert_near(sim.eval(formula!("constraint[{motor}].dv.r")), 2.25, 1e-8);
        assert_near(sim.eval(formula!("constraintforce({motor}).r")), 6.0, 1e-7);
    }
}

#[test]
fn each_drive_of_an_actuator_can_give_the_same_motion() {
    // The length is 2 - cos t.
    for drive in [
        Drive::force(formula!("3*({G} + cos(t))")),
        Drive::position(formula!("2 - cos(t)")),
        Drive::velocity(formula!("sin(t)")),
        Drive::acceleration(formula!("cos(t)")),
    ] {
        let mut scene = on_earth();
        let load = scene.add(Body::particle(3.0).at(0.0, 1.0));
        let jack = scene.add(Actuator::new(fixed(0.0, 0.0), load, drive));
        let (sim, cos) = (run(&scene, 2.0), 2.0_f64.cos());
        assert_near(
            sim.eval(formula!("constraint[{jack}].length")),
            2.0 - cos,
            1e-8,
        );
        assert_vector(
            sim.eval(formula!("constraintforce({jack})")),
            [3.0 * (G + cos), 0.0, 0.0],
            1e-7,
        );
    }
}

#[test]
fn a_motor_between_free_bodies_keeps_their_angular_momentum() {
    let mut scene = Scene::new();
    let craft = scene.add(Body::circle(1.0).moment(9.0));
    let wheel = scene.add(Body::circle(0.2).moment(1.0));
    scene.add(Motor::new(craft, wheel, 0.0, 0.0, Drive::velocity(10.0)));
    let sim = run(&scene, 1.0);
    assert_near(sim.eval(formula!("body[{craft}].v.r")), -1.0, 1e-12);
    assert_near(sim.eval(formula!("body[{wheel}].p.r")), 9.0, 1e-12);
}

#[test]
fn a_drive_follows_an_input_that_jumps() {
    let mut scene = on_earth();
    let setting = scene.add(Input::text("setting", 0.0));
    let arms = [0.0, 5.0].map(|x| scene.add(bar((x, 0.0), (x + 1.0, 0.0), 1.0)));
    scene.add(Motor::new(
        GROUND,
        arms[0],
        0.0,
        0.0,
        Drive::position(formula!("input[{setting}]")),
    ));
    scene.add(Motor::new(
        GROUND,
        arms[1],
        5.0,
        0.0,
        Drive::velocity(formula!("input[{setting}]")),
    ));
    let mut sim = run(&scene, 1.0);
    sim.set_input(setting, 2.0).unwrap();
    sim.run_until(2.5).unwrap();
    assert_vector(
        sim.world().body(arms[0]).p(),
        [0.5 * 2.0_f64.cos(), 0.5 * 2.0_f64.sin(), 2.0],
        1e-9,
    );
    assert_near(sim.world().body(arms[1]).p().r, 3.0, 1e-9);
}

#[test]
fn a_drive_that_chatters_finishes_with_a_warning_that_names_it() {
    let mut scene = on_earth();
    let arm = scene.add(bar((0.0, 0.0), (1.0, 0.0), 1.0));
    let drive = Drive::velocity(formula!("-sign(body[{arm}].p.r - 0.3)"));
    scene.add(Motor::new(GROUND, arm, 0.0, 0.0, drive));
    let sim = run(&scene, 0.5);
    assert_near(sim.eval(formula!("body[{arm}].p.r")), 0.3, 2e-4);
    assert_mentions(&sim.warnings()[0], &["chatters", "(motor)", "-sign("]);
}

#[test]
fn a_drive_may_kink_or_jump_in_time() {
    for drive in [
        Drive::position(formula!("min(t, 0.513)")),
        Drive::position(|world: &World| world.time().min(0.513)),
        Drive::velocity(formula!("if(t < 0.513, 1, 0)")),
        Drive::velocity(|world: &World| world.time() < 0.513),
    ] {
        let mut scene = on_earth();
        let arm = scene.add(bar((0.0, 0.0), (1.0, 0.0), 1.0));
        let motor = scene.add(Motor::new(GROUND, arm, 0.0, 0.0, drive));
        let sim = run(&scene, 1.0);
        assert_near(sim.eval(formula!("body[{arm}].p.r")), 0.513, 1e-6);
        assert_near(
            sim.eval(formula!("constraintforce({motor}).r")),
            0.5 * G * 0.513_f64.cos(),
            1e-6,
        );
    }
}
