//! Bodies that enter and leave a run.

use formula_sim::prelude::*;

use crate::crowd_scenes::pyramid;
use crate::support::{
    assert_mentions, assert_near, assert_vector, at_each_frame_time, cloud, on_earth, run,
    state_bits,
};
use crate::{G, elastic, wall, with_floor};

fn fallen(time: f64) -> f64 {
    0.5 * G * time * time
}

fn assert_enters_at_0_337(condition: impl Number) {
    let mut scene = on_earth();
    let thrown = Body::circle(0.1).at(1.0, 2.0).velocity(3.0, 4.0).spin(5.0);
    let ball = scene.add(thrown.active_when(condition));
    at_each_frame_time(&scene, 0.3, |sim| {
        let ball = sim.world().body(ball);
        assert!(ball.is_waiting());
        assert_vector(ball.p(), [1.0, 2.0, 0.0], 0.0);
        assert_vector(ball.v(), [3.0, 4.0, 5.0], 0.0);
        assert_vector(ball.a(), [0.0; 3], 0.0);
        assert_vector(ball.cofm().force(), [0.0; 3], 0.0);
    });
    at_each_frame_time(&scene, 1.337, |sim| {
        assert_vector(
            sim.world().body(ball).p(),
            [4.0, 6.0 - fallen(1.0), 5.0],
            1e-9,
        );
    });
}

#[test]
fn a_body_keeps_its_state_and_enters_at_the_instant() {
    assert_enters_at_0_337(formula!("t > 0.337"));
    assert_enters_at_0_337(formula!("max(0, t - 0.337)"));
    assert_enters_at_0_337(|world: &World| f64::from(world.time() > 0.337));
}

#[test]
fn a_body_that_leaves_and_returns_loses_only_the_time() {
    let mut scene = on_earth();
    let ball = scene.add(Body::particle(1.0).active_when(formula!("mod(t, 0.25) < 0.1")));
    at_each_frame_time(&scene, 1.05, |sim| {
        assert_near(sim.world().body(ball).p().y, -fallen(0.45), 1e-10);
    });
}

#[test]
fn a_body_leaves_where_its_own_motion_says_and_another_enters() {
    let mut scene = on_earth();
    let first = scene.add(Body::particle(1.0).active_when(formula!("body[1].p.y >= -2")));
    let second = scene.add(Body::particle(1.0).active_when(formula!("body[1].p.y < -2")));
    let time = (4.0 / G).sqrt();
    at_each_frame_time(&scene, 2.0, |sim| {
        assert_near(sim.world().body(first).p().y, -2.0, 1e-8);
        assert_near(sim.world().body(first).v().y, -G * time, 1e-8);
        assert_near(sim.world().body(second).p().y, -fallen(2.0 - time), 1e-8);
    });
}

#[test]
fn an_input_lets_a_body_in() {
    let mut scene = on_earth();
    let go = scene.add(Input::slider("go", 0.0..=1.0, 0.0));
    let ball = scene.add(Body::particle(1.0).active_when(formula!("input[{go}]")));
    let mut sim = run(&scene, 1.0);
    sim.set_input(go, 1.0).unwrap();
    sim.run_until(2.0).unwrap();
    assert_near(sim.world().body(ball).p().y, -fallen(1.0), 1e-10);
}

#[test]
fn events_aim_a_waiting_body_and_let_it_in() {
    let mut scene = Scene::new();
    let count = scene.add(Variable::new("count", 0.0));
    let shot = |n: f64| {
        Body::circle(0.1)
            .velocity(1.0, 0.0)
            .active_when(formula!("variable[{count}] > {n}"))
    };
    let shots = [0.0, 1.0, 2.0].map(|n| scene.add(shot(n)));
    let is_armed = scene.add(Variable::new("armed", 0.0));
    let last = scene.add(Body::particle(1.0).active_when(formula!("variable[{is_armed}]")));
    scene.add(Event::every(0.337).set(count, formula!("variable[{count}] + 1")));
    scene.add(Event::when(formula!("t > 0.1")).set_velocity(last, 4.0, 0.0));
    scene.add(Event::when(formula!("t > 0.75")).set(is_armed, 1.0));
    at_each_frame_time(&scene, 1.0, |sim| {
        let places = shots.map(|body| sim.world().body(body).p().x);
        assert_vector(places.into(), [1.0, 0.663, 0.326], 1e-12);
        assert_near(sim.world().body(last).p().x, 1.0, 1e-12);
    });
}

#[test]
fn an_equilibrium_leaves_a_waiting_body_as_it_is() {
    let mut scene = on_earth();
    let hook = scene.add(Body::particle(1.0).anchored());
    let load = scene.add(Body::particle(1.0).at(0.0, -1.0));
    scene.add(Spring::new(hook, load).stiffness(G).rest_length(1.0));
    let late = scene.add(
        Body::particle(1.0)
            .velocity(2.0, 0.0)
            .active_when(formula!("t > 0.001")),
    );
    let sim = scene.equilibrium().unwrap();
    assert_near(sim.world().body(load).p().y, -2.0, 1e-8);
    assert_vector(sim.world().body(late).p(), [0.0; 3], 0.0);
    assert_vector(sim.world().body(late).v(), [2.0, 0.0, 0.0], 0.0);
    assert_eq!(sim.modes().unwrap().len(), 2);
}

#[test]
fn a_body_collides_only_once_it_has_entered() {
    let mut scene = Scene::new();
    let disc = |x| elastic(Body::circle(0.5).at(x, 0.0));
    let cue = scene.add(disc(0.0).velocity(4.0, 0.0));
    let ghost = scene.add(disc(2.0).active_when(0.0));
    let target = scene.add(disc(5.0).active_when(formula!("t > 0.9")));
    at_each_frame_time(&scene, 1.5, |sim| {
        let places = [cue, ghost, target].map(|body| sim.world().body(body).p().x);
        assert_vector(places.into(), [4.0, 2.0, 7.0], 1e-8);
    });
}

#[test]
fn what_rests_on_a_body_falls_when_it_leaves() {
    let (mut scene, floor) = with_floor();
    let stand = Body::rectangle(1.0, 4.0).at(0.0, 2.0);
    let stand = scene.add(stand.active_when(formula!("t < 0.337")));
    let load = scene.add(Body::rectangle(1.0, 1.0).at(0.0, 4.5));
    at_each_frame_time(&scene, 0.837, |sim| {
        let world = sim.world();
        assert_near(world.body(load).p().y, 4.5 - fallen(0.5), 1e-9);
        assert_vector(
            world.body(floor).normalforce(world.body(stand)),
            [0.0; 3],
            0.0,
        );
        assert_eq!(sim.stats().crowd_frames, 0);
    });
}

#[test]
fn anchored_and_driven_bodies_wait() {
    let mut scene = on_earth();
    scene.add(wall(Body::rectangle(4.0, 1.0)).active_when(formula!("t < 0.337")));
    let load = scene.add(Body::circle(0.5).at(0.0, 1.0));
    let driven = || {
        Body::particle(1.0)
            .anchored()
            .active_when(formula!("abs(t - 0.5) > 0.25"))
    };
    let by_velocity = scene.add(driven().velocity(formula!("2*t"), 0.0));
    let by_position = scene.add(driven().at(formula!("t*t"), 0.0));
    let follower = scene.add(
        Body::particle(1.0)
            .anchored()
            .at(formula!("body[{by_position}].p.x"), 0.0),
    );
    at_each_frame_time(&scene, 0.6, |sim| {
        for body in [by_velocity, by_position].map(|body| sim.world().body(body)) {
            assert_vector(
                [body.p().x, body.v().x, body.a().x].into(),
                [0.0625, 0.5, 0.0],
                1e-12,
            );
        }
        assert_near(sim.world().body(follower).v().x, 0.0, 0.0);
    });
    at_each_frame_time(&scene, 1.0, |sim| {
        assert_near(sim.world().body(load).p().y, 1.0 - fallen(0.663), 1e-9);
        assert_near(sim.world().body(by_velocity).p().x, 0.5, 1e-12);
        assert_near(sim.world().body(by_position).p().x, 1.0, 1e-12);
    });
}

#[test]
fn constraints_on_a_waiting_body_are_off() {
    let mut scene = on_earth();
    let hook = scene.add(
        Body::particle(1.0)
            .anchored()
            .active_when(formula!("t < 0.337")),
    );
    let loads = [0; 3].map(|_| scene.add(Body::particle(1.0).at(0.0, -1.0)));
    let links = [
        scene.add(Rod::new(hook, loads[0])),
        scene.add(Rope::new(hook, loads[1])),
        scene.add(
            Spring::new(hook, loads[2])
                .stiffness(G / 0.5)
                .rest_length(0.5),
        ),
    ];
    at_each_frame_time(&scene, 1.337, |sim| {
        for (load, link) in loads.into_iter().zip(links) {
            assert_near(sim.world().body(load).p().y, -1.0 - fallen(1.0), 1e-9);
            assert_vector(sim.world().constraint(link).force(), [0.0; 3], 0.0);
        }
    });
}

#[test]
fn a_joint_engages_as_its_body_enters() {
    let mut scene = Scene::new();
    let hub = scene.add(Body::circle(0.8).anchored());
    let bob = Body::circle(0.5)
        .mass(1.0)
        .at(1.0, 0.0)
        .velocity(0.0, 2.0)
        .spin(2.0);
    let bob = scene.add(bob.active_when(formula!("t > 0.337")));
    scene.add(Pin::new(hub, bob, 0.0, 0.0));
    at_each_frame_time(&scene, 1.337, |sim| {
        let (sin, cos) = 2.0_f64.sin_cos();
        assert_vector(sim.world().body(bob).p(), [cos, sin, 2.0], 1e-7);
        assert!(sim.warnings().is_empty(), "{:?}", sim.warnings());
    });
}

#[test]
fn fields_and_totals_leave_out_waiting_bodies() {
    let fields: [fn(&mut Scene); 4] = [
        |scene| _ = scene.gravity(Gravity::planetary(0.1)),
        |scene| _ = scene.electrostatics(0.1),
        |scene| {
            _ = scene.force_field(ForceField::each_pair(formula!(
                "min(1, 1/|self.p - other.p|)"
            )))
        },
        |scene| _ = scene.force_field(ForceField::each_body(formula!("abs(self.v.x)"), 1.0, 0.0)),
    ];
    for (count, field) in [3, 15, 70]
        .into_iter()
        .flat_map(|n| fields.map(|it| (n, it)))
    {
        let mut alone = cloud(count);
        field(&mut alone);
        // They are in one place, where a pair's force has no value.
        let (mut scene, ghost) = (
            alone.clone(),
            Body::particle(5.0).charge(1.0).velocity(1.0, 0.0),
        );
        let ghosts = [0; 3].map(|_| scene.add(ghost.clone().active_when(formula!("t > 9"))));
        let (expected, found) = (run(&alone, 0.04), run(&scene, 0.04));
        let (expected, found) = (expected.world(), found.world());
        for (expected, found) in expected.bodies().zip(found.bodies()) {
            assert_vector(found.v(), expected.v().into(), 1e-9);
        }
        assert_near(found.kinetic(), expected.kinetic(), 1e-9);
        assert_vector(found.groupcofm(0.0), expected.groupcofm(0.0).into(), 1e-9);
        let (field, ghost) = (
            found.constraint(ConstraintId::FORCE_FIELD),
            found.body(ghosts[0]),
        );
        assert_vector(ghost.cofm().force(), [0.0; 3], 0.0);
        assert_vector(field.force_between(found.body(1), ghost), [0.0; 3], 0.0);
    }
}

#[test]
fn a_stiff_spring_starts_as_its_body_enters() {
    let mut scene = Scene::new();
    let ghost = scene.add(Body::particle(1.0).velocity(1.0, 0.0).active_when(0.0));
    let body = scene.add(
        Body::particle(1.0)
            .at(1.0, 0.0)
            .active_when(formula!("t > 0.337")),
    );
    scene.add(Force::new(
        body,
        formula!("-1e6*body[{body}].p.x - 1e6*body[{body}].v.x"),
        0.0,
    ));
    let sim = run(&scene, 1.337);
    assert!(sim.stats().implicit_steps > 0);
    assert_near(sim.world().body(body).p().x, (-1.0_f64).exp(), 1e-6);
    assert_vector(sim.world().body(ghost).p(), [0.0; 3], 0.0);
}

#[test]
fn entering_in_an_overlap_pushes_nothing_apart_and_warns_once() {
    let (mut scene, _) = with_floor();
    let sunk = |x: f64| {
        Body::circle(0.5)
            .at(x, 0.3)
            .active_when(formula!("t > 0.1*{x}"))
    };
    let balls = [2.0, 4.0].map(|x| scene.add(sunk(x)));
    at_each_frame_time(&scene, 1.0, |sim| {
        for ball in balls {
            assert_near(sim.world().body(ball).p().y, 0.3, 1e-9);
        }
        assert_eq!((sim.warnings().len(), sim.stats().crowd_frames), (1, 0));
        assert_mentions(
            &sim.warnings()[0],
            &["t = 0.2 s", "body[2]", "overlap by 0.2 m"],
        );
    });
}

/// `count` discs that wait in one place, and are fired `interval` apart.
fn hopper(count: u32, interval: f64) -> Scene {
    let mut scene = Scene::new();
    for index in 0..count {
        let start = f64::from(index) * interval;
        let shot = Body::circle(0.1 * interval).velocity(1.0, 0.0);
        scene.add(shot.active_when(formula!("t >= {start}")));
    }
    scene
}

#[test]
fn a_hopper_is_no_crowd() {
    for interval in [1e-5, 0.01] {
        let sim = run(&hopper(300, interval), 0.505);
        for (body, index) in sim.world().bodies().zip(0..) {
            assert_near(
                body.p().x,
                (0.505 - f64::from(index) * interval).max(0.0),
                1e-12,
            );
        }
        assert_eq!((sim.warnings().len(), sim.stats().crowd_frames), (0, 0));
    }
}

/// A pyramid that is a crowd, on a shelf that leaves at 1.5 s. A box on its top enters at 0.51 s.
fn pile() -> (Scene, [BodyId; 2]) {
    let mut scene = on_earth();
    scene.add(wall(Body::rectangle(30.0, 1.0).at(0.0, -0.5)).active_when(formula!("t < 1.5")));
    for body in run(&pyramid(9), 0.0).world().bodies().skip(1) {
        scene.add(Body::rectangle(1.0, 1.0).at(body.p().x, body.p().y));
    }
    let top = Body::rectangle(1.0, 1.0).at(0.0, 9.5);
    let top = scene.add(top.active_when(formula!("t > 0.51")));
    let ghost = Body::circle(1.0).at(0.0, 2.0).velocity(3.0, 0.0);
    let ghost = scene.add(ghost.active_when(0.0));
    (scene, [top, ghost])
}

#[test]
fn a_crowd_takes_a_body_in_and_falls_when_its_floor_leaves() {
    let (scene, [top, ghost]) = pile();
    let mut sim = run(&scene, 1.4);
    assert_eq!(sim.stats().crowd_frames, 70);
    let world = sim.world();
    assert_near(world.body(top).p().y, 9.5, 5e-3);
    assert_near(world.body(46).normalforce(world.body(top)).y, G, 0.05);
    sim.run_until(2.0).unwrap();
    assert_near(sim.world().body(top).v().y, -0.5 * G, 0.01);
    assert_vector(sim.world().body(ghost).p(), [0.0, 2.0, 0.0], 0.0);
    assert_vector(sim.world().body(ghost).v(), [3.0, 0.0, 0.0], 0.0);
}

#[test]
fn a_body_leaves_a_crowd_at_rest_by_the_next_frame() {
    let mut scene = pyramid(9);
    let stand = Body::rectangle(1.0, 2.0).at(0.0, 10.0);
    let stand = scene.add(stand.active_when(formula!("t < 1.01")));
    let load = scene.add(Body::rectangle(1.0, 1.0).at(0.0, 11.5));
    let sim = run(&scene, 1.4);
    assert_near(sim.world().body(load).v().y, -0.39 * G, 0.011 * G);
    assert_near(sim.world().body(stand).p().y, 10.0, 5e-3);
    assert_vector(sim.world().body(stand).a(), [0.0; 3], 0.0);
}

#[test]
fn a_hopper_fills_a_bin() {
    let (mut scene, _) = with_floor();
    for x in [-1.5, 1.5] {
        scene.add(wall(Body::rectangle(1.0, 8.0).at(x, 4.0)));
    }
    for index in 0..80 {
        let (start, aim) = (0.037 * f64::from(index), f64::from(index).sin());
        let grain = Body::circle(0.1)
            .at(0.0, 3.0)
            .velocity(aim, -6.0)
            .elasticity(0.1);
        scene.add(grain.active_when(formula!("t > {start}")));
    }
    let sim = run(&scene, 4.5);
    assert!(sim.stats().crowd_frames > 0);
    for grain in sim.world().bodies().skip(3) {
        assert!(!grain.is_waiting() && grain.p().x.abs() < 0.91, "{grain:?}");
        // Packed loosely, they fill it to about 1.6 m.
        assert!((0.09..2.0).contains(&grain.p().y), "{grain:?}");
    }
}

#[test]
fn a_snapshot_resumes_bit_for_bit() {
    let (mut bouncing, _) = with_floor();
    bouncing.electrostatics(0.1);
    for x in [0.0, 0.1, 0.2] {
        let ball = Body::circle(0.2).at(x, 0.5).velocity(1.0, 0.0).charge(0.1);
        bouncing.add(ball.active_when(formula!("mod(t + 2*{x}, 0.7) > 0.3")));
    }
    for scene in [bouncing, pile().0] {
        let mut sim = scene.start().unwrap();
        for _ in 0..8 {
            let mut resumed = scene.resume(&sim.snapshot()).unwrap();
            for _ in 0..10 {
                sim.step().unwrap();
                resumed.step().unwrap();
            }
            assert_eq!(state_bits(&resumed), state_bits(&sim));
            assert_eq!(resumed.warnings(), sim.warnings());
        }
    }
}

fn with_one(body: Body) -> Scene {
    let mut scene = Scene::new();
    scene.add(body.name("pellet"));
    scene
}

#[test]
fn the_condition_is_part_of_the_fingerprint() {
    let snapshot = run(&with_one(Body::circle(1.0)), 0.1).snapshot();
    let refusal = with_one(Body::circle(1.0).active_when(0.0)).resume(&snapshot);
    assert_mentions(refusal.unwrap_err(), &["pellet", "is not the same"]);
}

#[test]
fn a_condition_with_no_answer_names_the_body() {
    let body = || Body::particle(1.0).velocity(2.0, 0.0);
    let failure = |body| {
        with_one(body)
            .start()
            .and_then(|mut it| it.run_until(1.0))
            .unwrap_err()
    };
    for body in [
        body().active_when(f64::NAN),
        body().active_when(formula!("sqrt(0.5 - t) + 1")),
    ] {
        assert_mentions(failure(body), &["pellet", "`active_when`", "NaN"]);
    }
    let by_closure = body().active_when(|world: &World| f64::from(world.kinetic() < 1.0));
    for body in [by_closure, body().active_when(formula!("kinetic() < 1"))] {
        assert_mentions(failure(body), &["pellet", "neither enter nor wait"]);
    }
}
