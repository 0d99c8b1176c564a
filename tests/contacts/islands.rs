//! Large scenes, whose islands take their own steps and events.

use formula_sim::prelude::*;

use crate::crowd_scenes::pour;
use crate::island_scenes::{bouncers, drop_height, drum, energy_errors, tiles};
use crate::support::{self, assert_near, assert_worst, at_each_frame_time, state_bits};
use crate::{G, elastic, run};

#[test]
fn two_thousand_balls_bounce_by_events() {
    let sim = run(&bouncers(2000), 3.0);
    assert_worst("energy of 2,000 balls", energy_errors(&sim, 2000), 1e-9);
    let bounces = |index| {
        let fall = (2.0 * (drop_height(index) - 0.1) / G).sqrt();
        (0.5 * (3.0 / fall + 1.0)) as u64
    };
    assert_eq!(sim.stats().impacts, (0..2000).map(bounces).sum::<u64>());
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_bounce_costs_nothing_to_the_other_balls_at_any_frame_time() {
    for frame_time in [0.02, 1.0] {
        let [few, many] = [50, 500].map(|it| run(bouncers(it).frame_time(frame_time), 3.0));
        assert_worst("energy of 500 balls", energy_errors(&many, 500), 1e-9);
        let [few, many] = [few, many].map(|it| it.stats().force_evaluations);
        assert!(5 * many < 6 * few, "{many} beside {few}");
    }
}

#[test]
fn scenery_costs_nothing_until_a_body_comes_near() {
    let slowing = 0.02 * G;
    at_each_frame_time(&tiles(2000), 5.0, |sim| {
        assert_near(sim.world().body(1).p().x, 15.0 - 12.5 * slowing, 1e-6);
        assert_near(sim.world().body(1).v().x, 3.0 - 5.0 * slowing, 1e-6);
    });
    let [few, many] = [20, 2000].map(|it| run(&tiles(it), 5.0).stats().force_evaluations);
    assert!(20 * many < few, "{many} beside {few}");
}

#[test]
fn scenery_reads_its_forces_while_it_is_touched_and_after() {
    let mut scene = tiles(100);
    scene.gravity(Gravity::vertical(formula!("10 + t")));
    let mut steady = tiles(100);
    steady.gravity(Gravity::vertical(10.0));
    for (scene, growth) in [(scene, 1.0), (steady, 0.0)] {
        let mut sim = scene.start().unwrap();
        for _ in 0..100 {
            sim.step().unwrap();
            let (world, g) = (sim.world(), 10.0 + growth * sim.time());
            let mut carried = 0.0;
            for tile in world.bodies().skip(1) {
                // This has the faint impulses of crossing a joint between tiles, too.
                let load = world.body(1).normalforce(tile).y;
                assert_near(tile.cofm().force().y, load - 0.2 * g, 1e-6);
                carried += load;
            }
            assert_near(carried, -g, 1e-6);
        }
    }
}

#[test]
fn time_passes_in_a_scene_of_scenery_alone() {
    let mut scene = Scene::new();
    for x in (0..100).map(f64::from) {
        scene.add(Body::circle(0.1).at(x, 0.0).anchored());
    }
    let mut sim = scene.start().unwrap();
    sim.step().unwrap();
    assert_eq!((sim.frame(), sim.time()), (1, 0.02));
}

#[test]
fn an_impact_travels_through_islands_within_one_frame() {
    // Each ball crosses a gap of 0.01 m, and stops.
    let mut scene = Scene::new();
    for index in 0..200 {
        let ball = elastic(Body::circle(0.05)).at(0.11 * f64::from(index), 0.0);
        scene.add(ball.velocity(if index == 0 { 50.0 } else { 0.0 }, 0.0));
    }
    for index in 0..200 {
        scene.add(Body::circle(0.05).at(f64::from(index), 5.0).anchored());
    }
    at_each_frame_time(&scene, 0.1, |sim| {
        assert_eq!((sim.stats().impacts, sim.stats().crowd_frames), (199, 0));
        assert_near(sim.world().body(200).p().x, 0.1 * 199.0 + 5.0, 1e-8);
        assert_near(sim.world().body(100).p().x, 0.11 * 99.0 + 0.01, 1e-8);
    });
}

#[test]
fn a_fast_vibration_does_not_shorten_the_steps_of_the_rest() {
    let with_particles = |count| {
        let mut scene = Scene::new();
        let bob = scene.add(Body::particle(1.0).at(1.1, 0.0));
        let spring = Spring::new(Point::global(GROUND, 0.0, 0.0), bob);
        scene.add(spring.rest_length(1.0).stiffness(1e6));
        for index in 0..count {
            scene.add(Body::particle(1.0).velocity(f64::from(index), 1.0));
        }
        let sim = run(&scene, 1.0);
        assert_near(sim.world().body(bob).p().x, 1.0 + 0.1 * 1e3_f64.cos(), 1e-6);
        sim.stats().force_evaluations
    };
    assert!(10 * with_particles(2000) < with_particles(0));
}

#[test]
fn boxes_that_clatter_to_rest_side_by_side_are_no_crowd() {
    let (mut scene, _) = crate::with_floor();
    for x in (0..90).map(f64::from) {
        scene.add(Body::rectangle(0.3, 0.3).at(x, 0.3).angle(x));
    }
    let sim = run(&scene, 2.0);
    let heights = sim.world().bodies().skip(1).map(|it| it.p().y - 0.15);
    assert_worst("height of boxes at rest, m", heights, 1e-9);
}

#[test]
fn steps_between_collisions_that_come_fast_are_cheap_and_keep_the_energy() {
    let mut scene = support::on_earth();
    let bowl = Outline::circle(1.1).hole(Outline::circle(1.0));
    scene.add(elastic(Body::outline(bowl)).anchored());
    for index in 0..25 {
        let [x, y] = [index % 5, index / 5].map(|it| 0.25 * f64::from(it) - 0.5);
        scene.add(
            elastic(Body::circle(0.1))
                .at(x, y)
                .velocity(9.0 * y, 7.0 * x + 1.0),
        );
    }
    let [first, last] = [0.0, 1.0].map(|time| run(scene.frame_time(0.1), time));
    assert_near(
        crate::energy(last.world(), G),
        crate::energy(first.world(), G),
        1e-10,
    );
    // A step of the usual method, with its dense output, takes 16.
    let stats = last.stats();
    assert!(stats.force_evaluations < 14 * stats.impacts, "{stats:?}");
}

#[test]
fn balls_tumble_in_a_drum_by_events() {
    let sim = run(&drum(20, 0.85), 2.0);
    let mut balls = sim.world().bodies().skip(1);
    assert!(balls.all(|it| it.p().magnitude() < 1.0 - it.radius()));
}

#[test]
fn an_event_stops_every_island_at_its_instant() {
    let mut scene = bouncers(300);
    let [early, late] = [0.771, 0.775].map(|time| {
        let clock = scene.add(Variable::new("clock", 0.0));
        scene.rate(clock, 1.0);
        Event::when(formula!("variable[{clock}] > {time}")).stop()
    });
    for _ in 0..20 {
        scene.add(Variable::new("idle", 0.0));
    }
    scene.add(late);
    scene.add(early);
    let sim = run(&scene, 3.0);
    assert!(sim.stopped() && sim.events().len() == 1);
    assert_near(sim.time(), 0.771, 1e-9);
    for (ball, index) in sim.world().bodies().zip(0..300) {
        let fall = (2.0 * (drop_height(index) - 0.1) / G).sqrt();
        let from_apex = (sim.time() + fall) % (2.0 * fall) - fall;
        assert_near(ball.v().y, -G * from_apex, 1e-9);
    }
}

/// Every way of coupling bodies, many times over, on a floor that shakes.
fn workshop() -> Scene {
    let mut scene = support::on_earth();
    let push = scene.add(Input::table("push", [(0.0, 0.0), (0.31, 2.0), (1.0, 0.0)]));
    let floor = Body::rectangle(400.0, 1.0).at(0.0, formula!("0.01*sin(9*t) - 0.5"));
    let floor = scene.add(floor.anchored().elasticity(0.9));
    let hook = scene.add(Point::global(GROUND, 0.0, 9.0));
    scene.air_resistance(AirResistance::linear(0.01));
    let wind = formula!("if(t > 0.45, 0.1*self.mass, 0)");
    scene.force_field(ForceField::each_body(wind, 0.0, 0.0));
    for x in (0..12).map(|it| 10.0 * f64::from(it)) {
        let ball = |at: f64| Body::circle(0.1).at(x + at, 1.0 + 0.01 * x).elasticity(0.9);
        let (leader, follower) = (scene.add(ball(0.0)), scene.add(ball(1.0)));
        let chase = formula!("0.03*sign(body[{leader}].p.y - 0.5)");
        scene.add(Force::new(follower, chase, formula!("0.01*input[{push}]")));
        let bob = scene.add(ball(2.0));
        let rope = scene.add(Rope::new(Point::global(GROUND, x + 2.3, 3.0), bob).length(2.1));
        let kite = scene.add(ball(3.0).mass(formula!("1 + t")));
        scene.add(Spring::new(hook, kite).stiffness(0.01));
        scene.add(Torque::new(
            kite,
            formula!("0.001*constraintforce({rope}).x"),
        ));
        let count = scene.add(Variable::new("count", 0.0));
        let kicked = scene.add(ball(4.0));
        let kick = Event::when(formula!("body[{kicked}].p.y < 0.5")).set_velocity(kicked, 0.0, 2.0);
        scene.add(kick.set(count, formula!("variable[{count}] + 1")));
        scene.add(ball(5.0).active_when(formula!("variable[{count}] > 0")));
        let block = scene.add(Body::rectangle(0.4, 0.2).at(x + 6.0, 0.1).mass(1.0));
        scene.add(Force::new(block, formula!("2*t*({x}/60 + 1)"), 0.0));
        let arm = scene.add(Body::rectangle(1.0, 0.1).at(x + 8.0, 2.0));
        scene.add(Motor::new(
            floor,
            arm,
            x + 7.5,
            2.0,
            Drive::position(formula!("abs(t - 0.5)")),
        ));
        let bump = Outline::spline([(0.3, 0.0), (0.0, 0.2), (-0.3, 0.0), (0.0, -0.2)]);
        scene.add(
            Body::outline(bump)
                .at(x + 0.02, 0.3)
                .anchored()
                .elasticity(0.9),
        );
        scene.add(Event::every(0.25));
    }
    let meter = Meter::new("m").y("floor", formula!("body[{floor}].cofm.force.y"));
    scene.add(meter.y("hook", formula!("point[{hook}].force.x")));
    scene
}

#[test]
fn islands_move_as_the_whole_scene_does() {
    let (divided, mut whole) = (workshop(), workshop());
    // A closure may read anything, so this scene is never divided.
    whole.add(Torque::new(BodyId::new(4), |_: &World| 0.0));
    let [divided, whole] = [divided, whole].map(|mut it| run(it.tolerance(1e-11), 1.1));
    assert!(divided.stats().force_evaluations < whole.stats().force_evaluations);
    let pairs = divided.world().bodies().zip(whole.world().bodies());
    let errors = pairs.flat_map(|(a, b)| {
        let [force, other] = [a, b].map(|it| it.cofm().force() * (1.0 / it.mass()));
        [a.p() - b.p(), a.v() - b.v(), a.a() - b.a(), force - other].map(|it| it.magnitude())
    });
    assert_worst("islands beside the whole scene", errors, 1e-6);
    for (a, b) in divided
        .recording()
        .series()
        .iter()
        .zip(whole.recording().series())
    {
        let errors = a.values().iter().zip(b.values()).map(|(a, b)| a - b);
        assert_worst(a.label(), errors, 1e-6);
    }
    assert_eq!(divided.events().len(), whole.events().len());
    for (a, b) in divided.events().iter().zip(whole.events()) {
        assert_eq!(a.name(), b.name());
        assert_near(a.time(), b.time(), 1e-8);
    }
}

/// A pile, and 200 balls that bounce beside it.
fn pile_and_bouncers() -> Scene {
    let mut scene = pour(80);
    for index in 0..200 {
        let ball = Body::circle(0.1).at(10.0 + f64::from(index), drop_height(index));
        scene.add(ball.elasticity(1.0));
    }
    let floor = Body::rectangle(201.0, 1.0).at(110.0, -0.5);
    scene.add(floor.anchored().elasticity(1.0));
    scene
}

#[test]
fn balls_beside_a_crowd_keep_their_energy() {
    let sim = support::run(&pile_and_bouncers(), 2.0);
    assert!(sim.stats().crowd_frames > 0);
    assert_worst("energy beside a crowd", energy_errors(&sim, 200), 1e-9);
}

#[test]
fn islands_repeat_bit_for_bit_after_a_resume_and_on_any_threads() {
    for mut scene in [workshop(), pile_and_bouncers(), bouncers(100), tiles(100)] {
        let outcome = |sim: &Simulation| {
            let forces = sim.world().bodies().map(|it| it.cofm().force());
            let (forces, recording) = (forces.collect::<Vec<_>>(), sim.recording().clone());
            (state_bits(sim), forces, recording, sim.stats())
        };
        let mut unbroken = scene.threads(1).start().unwrap();
        let snapshots = [0.3, 0.9].map(|pause| {
            unbroken.run_until(pause).unwrap();
            unbroken.snapshot()
        });
        unbroken.run_until(1.1).unwrap();
        for snapshot in snapshots {
            let mut resumed = scene.threads(3).resume(&snapshot).unwrap();
            resumed.run_until(1.1).unwrap();
            assert!(outcome(&resumed) == outcome(&unbroken));
        }
    }
}

#[test]
fn a_fault_in_one_island_leaves_every_island_on_the_last_good_frame() {
    let mut scene = bouncers(300);
    let lost = scene.add(Body::particle(1.0));
    scene.add(Force::new(lost, formula!("sqrt(0.51 - t)"), 0.0));
    let (mut sim, good) = (scene.start().unwrap(), run(&scene, 0.5));
    support::assert_mentions(sim.run_until(1.0).unwrap_err(), &["sqrt(0.51 - t)"]);
    assert_eq!((sim.time(), state_bits(&sim)), (0.5, state_bits(&good)));
}
