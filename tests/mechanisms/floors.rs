//! Friction against the floor of a scene that is seen from above.

use formula_sim::prelude::*;

use crate::support::{assert_near, assert_vector, assert_worst, run, state_bits};
use crate::{G, by_events, crowd, each_frame, on_earth};

const WHEELS: [(f64, f64); 4] = [(1.3, 0.8), (1.3, -0.8), (-1.3, 0.8), (-1.3, -0.8)];
/// Of each wheel, in newtons.
const GRIP: f64 = 0.7 * 1200.0 * G / 4.0;

fn car(vx: f64, vy: f64, spin: f64) -> (Scene, BodyId) {
    let mut scene = Scene::new();
    let car = Body::rectangle(4.0, 1.8).mass(1200.0).moment(2000.0);
    let car = scene.add(car.velocity(vx, vy).spin(spin));
    for (x, y) in WHEELS {
        scene.add(FloorFriction::new(Point::local(car, x, y), GRIP));
    }
    (scene, car)
}

#[test]
fn a_car_skids_to_rest_and_stays_there() {
    let errors = [0.001, 0.02, 1.0].map(|frame_time| {
        let (mut scene, car) = car(16.0, 12.0, 0.0);
        let (sim, distance) = (
            by_events(scene.frame_time(frame_time), 5.0),
            400.0 / (1.4 * G),
        );
        assert_eq!(sim.warnings(), []);
        let car = sim.world().body(car);
        [car.p() - Vector::new(0.8, 0.6, 0.0) * distance, car.v()].map(<[f64; 3]>::from)
    });
    assert_worst(
        "car that skids to rest, m",
        errors.into_iter().flatten().flatten(),
        1e-7,
    );
}

#[test]
fn a_car_that_spins_on_the_spot_stops_on_time() {
    let (scene, car) = car(0.0, 0.0, 5.0);
    let angle = 12.5 * 2000.0 / (4.0 * GRIP * 1.3_f64.hypot(0.8));
    assert_vector(
        by_events(&scene, 3.0).world().body(car).p(),
        [0.0, 0.0, angle],
        1e-7,
    );
}

#[test]
fn a_car_that_spins_as_it_skids_stops_where_small_steps_take_it() {
    for (vx, spin) in [(10.0, 2.0), (2.0, 4.0), (3.0, 2.1)] {
        // The midpoint rule, in steps that shrink as the car slows.
        let rates = |s: [f64; 6]| {
            let mut rates = [s[3], s[4], s[5], 0.0, 0.0, 0.0];
            for (x, y) in WHEELS {
                let (x, y) = (
                    x * s[2].cos() - y * s[2].sin(),
                    x * s[2].sin() + y * s[2].cos(),
                );
                let (u, v) = (s[3] - s[5] * y, s[4] + s[5] * x);
                let (fx, fy) = (-GRIP * u / u.hypot(v), -GRIP * v / u.hypot(v));
                rates[3] += fx / 1200.0;
                rates[4] += fy / 1200.0;
                rates[5] += (x * fy - y * fx) / 2000.0;
            }
            rates
        };
        let mut s: [f64; 6] = [0.0, 0.0, 0.0, vx, 0.0, spin];
        while let speed @ 1e-5.. = s[3].hypot(s[4]) + s[5].abs() {
            let step = |k: [f64; 6], h: f64| std::array::from_fn(|i| s[i] + h * k[i]);
            let h = 3e-6 * speed.max(0.1).min(1e3 * speed);
            s = step(rates(step(rates(s), 0.5 * h)), h);
        }
        let (scene, car) = car(vx, 0.0, spin);
        let sim = by_events(&scene, 4.0);
        assert_vector(sim.world().body(car).p(), [s[0], s[1], s[2]], 1e-6);
        assert_vector(sim.world().body(car).v(), [0.0; 3], 1e-12);
    }
}

#[test]
fn a_point_holds_until_the_whole_force_exceeds_its_limit() {
    let mut scene = Scene::new();
    let puck = scene.add(Body::particle(2.0));
    let floor = scene.add(FloorFriction::new(puck, 5.0));
    scene.add(Force::new(puck, formula!("3*t"), formula!("4*t")));
    let mut sim = by_events(&scene, 0.999);
    assert_vector(sim.world().body(puck).p(), [0.0; 3], 1e-12);
    assert_vector(
        sim.eval(formula!("constraintforce({floor})")),
        [-2.997, -3.996, 0.0],
        1e-9,
    );
    sim.run_until(3.0).unwrap();
    assert_vector(sim.world().body(puck).v(), [3.0, 4.0, 0.0], 1e-7);
}

#[test]
fn a_car_that_is_pushed_off_centre_gives_way_at_the_limit_load() {
    // It turns about the point `(-c, 0)` that needs the least force at `(2, 0)`.
    let needs =
        |c: f64| GRIP * WHEELS.map(|(x, y)| (x + c).hypot(y)).iter().sum::<f64>() / (2.0 + c);
    let limit = (0..400_000)
        .map(|i| needs(f64::from(i) * 1e-5))
        .fold(f64::MAX, f64::min);
    let (mut scene, car) = car(0.0, 0.0, 0.0);
    scene.add(Force::new(
        Point::local(car, 2.0, 0.0),
        0.0,
        formula!("{limit}*t"),
    ));
    let mut sim = by_events(&scene, 0.9999);
    assert_vector(sim.world().body(car).p(), [0.0; 3], 1e-9);
    sim.run_until(1.001).unwrap();
    assert!(sim.world().body(car).v().r > 1e-7);
    sim.run_until(1.5).unwrap();
    assert_eq!(sim.stats().crowd_frames, 0);
}

#[test]
fn a_puck_thrown_across_a_slope_ends_at_half_its_speed() {
    // With friction equal to the pull, `|v| + v_down` does not change.
    let mut scene = on_earth();
    let puck = scene.add(Body::particle(1.0).velocity(4.0, 0.0));
    scene.add(FloorFriction::new(puck, G));
    let invariant = |world: &World| world.body(puck).v().magnitude() - world.body(puck).v().y - 4.0;
    let errors = each_frame(&mut scene.start().unwrap(), 5.0, invariant);
    assert_worst("puck across a slope, m/s", errors, 1e-7);
}

#[test]
fn a_floor_holds_and_drags_in_a_crowd() {
    let mut scene = on_earth();
    let base = crowd(&mut scene);
    let [held, dragged] = [(0.0, 11.0), (3.0, G)].map(|(speed, limit)| {
        let puck = scene.add(Body::particle(1.0).at(0.0, 2.0).velocity(speed, 0.0));
        scene.add(Spring::new(base, puck).stiffness(0.0));
        scene.add(FloorFriction::new(puck, limit));
        puck
    });
    let sim = run(&scene, 0.5);
    let v = sim.world().body(dragged).v();
    assert_eq!(sim.stats().crowd_frames, 25);
    assert_vector(sim.world().body(held).p(), [0.0, 2.0, 0.0], 1e-9);
    assert_near(v.magnitude() - v.y, 3.0, 0.03);
}

#[test]
fn stops_and_frictions_resume_bit_for_bit() {
    let (mut scene, car) = car(3.0, 0.0, 1.0);
    let door = scene.add(Body::rectangle(1.0, 0.1).at(0.5, 0.9).mass(30.0).spin(3.0));
    scene.add(
        Pin::new(car, door, 0.0, 0.9)
            .limits(0.0, 0.3)
            .friction(0.3, 0.2, 0.05),
    );
    let load = scene.add(Body::particle(50.0).velocity(1.0, 0.0));
    scene.add(
        Rod::new(car, load)
            .length(1.0)
            .active_when(formula!("t > 0.05"))
            .engages_in_place(),
    );
    let end = state_bits(&by_events(&scene, 0.8));
    for frames in [1, 4, 9, 15, 22] {
        let mut sim = scene.start().unwrap();
        (0..frames).for_each(|_| sim.step().unwrap());
        let mut resumed = scene.resume(&sim.snapshot()).unwrap();
        resumed.run_until(0.8).unwrap();
        assert_eq!(state_bits(&resumed), end, "after {frames} frames");
    }
}
