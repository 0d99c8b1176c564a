//! Rests of joints, ropes, springs and formulas, against statics.

use std::f64::consts::{FRAC_PI_2, PI};

use formula_sim::prelude::*;

use crate::chain::{LENGTH, Links, SPAN, chain};
use crate::{G, assert_within, ground, on_earth, rest_of, root};

#[test]
fn a_hanging_chain_has_the_sag_and_tension_of_statics() {
    for links in Links::ALL {
        for count in [10, 100, 1000] {
            let (scene, bodies, joints) = chain(links, count);
            let sim = scene.equilibrium().unwrap();
            // Each link carries the same pull across, and the weight between it and the middle.
            let (n, half) = (f64::from(count), count as usize / 2);
            let compliance = if let Links::Springs = links {
                1e-5
            } else {
                0.0
            };
            let extent = |pull: f64, index: usize| {
                let lift = G * (index as f64 + 0.5) / n;
                let length = LENGTH / n * (1.0 + compliance * pull.hypot(lift));
                [pull, lift].map(|part| length * part / pull.hypot(lift))
            };
            let sum = |pull, axis: usize| (0..half).map(|i| extent(pull, i)[axis]).sum::<f64>();
            let pull = root(0.1, 100.0, |pull| sum(pull, 0) - 0.5 * SPAN);
            let (sag, lift) = match links {
                Links::Bars => (sum(pull, 1) - 0.5 * extent(pull, 0)[1], 0.5 * G),
                _ => (sum(pull, 1), 0.5 * G * (1.0 - 1.0 / n)),
            };
            let world = sim.world();
            let errors = [
                world.body(bodies[half - 1]).p().y / sag + 1.0,
                world.constraint(joints[0]).force().magnitude() / pull.hypot(lift) - 1.0,
            ];
            assert_within(&format!("chain of {count} {links:?}"), errors, 1e-8);
        }
    }
}

#[test]
fn a_loaded_truss_of_springs_takes_the_shape_that_its_loads_were_made_for() {
    let unloaded: [[f64; 2]; 6] = [[0., 0.], [0., 1.], [1., 0.], [1., 1.], [2., 0.], [2., 1.]];
    let loaded = [
        [0., 0.],
        [0., 1.],
        [0.97, -0.08],
        [1.04, 0.91],
        [1.95, -0.23],
        [2.05, 0.78],
    ];
    let bars = [
        [0, 2],
        [1, 3],
        [0, 3],
        [1, 2],
        [2, 3],
        [2, 4],
        [3, 5],
        [3, 4],
        [4, 5],
    ];
    let mut scene = Scene::new();
    let nodes = unloaded.map(|[x, y]| match x {
        0.0 => scene.add(Body::particle(1.0).at(x, y).anchored()),
        _ => scene.add(Body::particle(x + y).at(x, y)),
    });
    let springs = bars.map(|[a, b]| {
        let span = |at: [[f64; 2]; 6]| [at[b][0] - at[a][0], at[b][1] - at[a][1]];
        let [before, after] = [unloaded, loaded].map(|at| span(at)[0].hypot(span(at)[1]));
        let tension = 1e4 * (after - before);
        let [x, y] = span(loaded).map(|part| tension * part / after);
        scene.add(Force::new(nodes[b], x, y));
        scene.add(Force::new(nodes[a], -x, -y));
        (
            scene.add(Spring::new(nodes[a], nodes[b]).stiffness(1e4)),
            tension,
        )
    });
    let sim = rest_of(&scene);
    let places = nodes
        .iter()
        .zip(loaded)
        .map(|(&node, [x, y])| (sim.world().body(node).p() - Vector::new(x, y, 0.0)).magnitude());
    let forces = springs.map(|(id, tension)| sim.world().constraint(id).force().x / tension + 1.0);
    assert_within("truss", places.chain(forces), 1e-8);
}

#[test]
fn a_chain_with_a_free_end_hangs_straight_from_any_side() {
    for (count, angle) in [
        (1, FRAC_PI_2),
        (2, FRAC_PI_2),
        (3, 1.0),
        (20, FRAC_PI_2),
        (200, 0.0),
    ] {
        let (mut scene, mut last) = (on_earth(), GROUND);
        for distance in (1..=count).map(f64::from) {
            let (sin, cos) = f64::sin_cos(angle);
            let bead = scene.add(Body::particle(1.0).at(distance * cos, distance * sin));
            scene.add(Rod::new(last, bead));
            last = bead;
        }
        let end = rest_of(&scene).world().body(last).p();
        assert_within("free end", [end.x, end.y + f64::from(count)], 1e-8);
    }
}

#[test]
fn springs_of_any_stiffness_and_scenes_of_any_size_come_to_rest() {
    for (size, stiffness) in [(1.0, 1e-2), (1.0, 1e3), (1.0, 1e9), (1e-6, 1e8), (1e5, 1.0)] {
        let mut scene = on_earth();
        let bob = scene.add(Body::particle(1.0).at(size, 0.0).velocity(3.0, 4.0));
        scene.add(Spring::new(GROUND, bob).stiffness(stiffness));
        let sim = scene.equilibrium().unwrap();
        let (bob, length) = (sim.world().body(bob), size + G / stiffness);
        let errors = [
            bob.p().x / length,
            bob.p().y / length + 1.0,
            bob.v().magnitude(),
        ];
        assert_within("elastic pendulum", errors, 1e-9);
    }
}

#[test]
fn ropes_go_taut_or_slack_as_they_must() {
    let mut scene = on_earth();
    let lamp = scene.add(Body::particle(2.0).at(0.3, 0.5));
    let ropes = [(-3.0, 5.0), (3.0, 5.0), (0.0, 9.0)].map(|(x, length)| {
        scene.add(
            Rope::new(ground(x, 0.0), lamp)
                .length(length)
                .elasticity(1.0),
        )
    });
    let sim = rest_of(&scene);
    let [left, right, slack] = ropes.map(|rope| sim.world().constraint(rope).force().x);
    let depth = sim.world().body(lamp).p().y;
    assert_within(
        "ropes",
        [depth + 4.0, left + G / 0.8, right + G / 0.8, slack],
        1e-9,
    );
}

#[test]
fn a_heap_of_beads_on_slack_ropes_hangs_straight() {
    let (mut scene, mut last, mut ropes) = (on_earth(), GROUND, Vec::new());
    for _ in 0..300 {
        let bead = scene.add(Body::particle(0.1));
        ropes.push(scene.add(Rope::new(last, bead).length(0.01)));
        last = bead;
    }
    let sim = rest_of(&scene);
    let end = sim.world().body(last).p();
    let tensions = (ropes.iter().rev().zip(1..)).map(|(&rope, below)| {
        sim.world().constraint(rope).force().x / (0.1 * G * f64::from(below)) + 1.0
    });
    assert_within("heap", tensions.chain([end.x, end.y + 3.0]), 1e-8);
}

#[test]
fn a_net_of_slack_ropes_hangs_straight_from_its_top_row() {
    let (mut scene, side) = (on_earth(), 8);
    let (mut beads, mut uprights) = (Vec::new(), Vec::new());
    for (row, column) in (0..side * side).map(|index| (index / side, index % side)) {
        let bead = Body::particle(1.0).at(column as f64, -(row as f64));
        let bead = scene.add(if row == 0 { bead.anchored() } else { bead });
        if row > 0 {
            let rope = Rope::new(beads[beads.len() - side], bead).length(1.2);
            uprights.push((scene.add(rope), side - row));
        }
        if row > 0 && column > 0 {
            scene.add(Rope::new(beads[beads.len() - 1], bead).length(1.2));
        }
        beads.push(bead);
    }
    let sim = rest_of(&scene);
    let errors = (uprights.iter())
        .map(|&(rope, below)| sim.world().constraint(rope).force().x / (G * below as f64) + 1.0);
    assert_within("net of ropes", errors, 1e-8);
}

#[test]
fn a_long_arm_droops_onto_every_stop() {
    let (mut scene, mut last, count) = (on_earth(), GROUND, 60);
    let play = 1.0 / f64::from(count);
    for x in (0..count).map(f64::from) {
        let link = scene.add(Body::rectangle(1.0, 0.1).at(x + 0.5, 0.0).no_collisions());
        scene.add(Pin::new(last, link, x, 0.0).limits(-play, play));
        last = link;
    }
    let sim = scene.equilibrium().unwrap();
    let links = sim.world().bodies().zip(1..);
    let errors = links.map(|(link, stops)| link.p().r + play * f64::from(stops));
    assert_within("stops", errors, 1e-8);
}

#[test]
fn a_rope_that_stays_slack_moves_nothing() {
    let mut scene = on_earth();
    let weight = scene.add(Body::particle(1.0).at(0.0, -0.1));
    scene.add(Rope::new(GROUND, weight).length(1.0));
    let cart = scene.add(Body::circle(0.1).mass(1e-3).at(2.0, 0.0));
    scene.add(Slot::new(GROUND, cart, 2.0, 0.0, 0.0).keyed());
    scene.add(Rope::new(weight, cart).length(2.3));
    let sim = rest_of(&scene);
    let [weight, cart] = [weight, cart].map(|body| sim.world().body(body).p());
    assert_within("slack rope", [weight.x, weight.y + 1.0, cart.x - 2.0], 1e-8);
}

#[test]
fn free_motions_stay_as_they_are() {
    let mut scene = Scene::new();
    let a = scene.add(Body::circle(0.1).mass(1.0).angle(0.3));
    let b = scene.add(Body::circle(0.1).mass(3.0).at(2.4, 3.2));
    scene.add(Spring::new(a, b).rest_length(8.0));
    let idle = scene.add(
        Body::rectangle(1.0, 1.0)
            .at(9.0, 0.0)
            .velocity(1.0, 0.0)
            .spin(2.0),
    );
    let sim = rest_of(&scene);
    let [a, b, idle] = [a, b, idle].map(|body| sim.world().body(body).p());
    let errors = [
        a.x + 1.8,
        a.y + 2.4,
        a.r - 0.3,
        b.x - 3.0,
        b.y - 4.0,
        idle.x - 9.0,
        idle.r,
    ];
    assert_within("free motions", errors, 1e-8);
}

#[test]
fn it_settles_in_the_well_that_it_starts_in() {
    for start in [-9.0, -3.0, 0.5, 3.0, 3.3, 8.0_f64] {
        let mut scene = Scene::new();
        let ball = scene.add(Body::particle(1.0).at(start, 0.0));
        scene.add(Force::new(ball, formula!("-sin(body[{ball}].p.x)"), 0.0));
        let well = 2.0 * PI * (start / (2.0 * PI)).round();
        assert_within(
            "well",
            [rest_of(&scene).world().body(ball).p().x - well],
            1e-9,
        );
    }
}

#[test]
fn a_strut_that_is_loaded_too_much_buckles() {
    for (load, angle) in [(0.9, 0.0), (1.2, root(0.1, 3.0, |a| a - 1.2 * a.sin()))] {
        let mut scene = Scene::new();
        let strut = scene.add(Body::rectangle(0.1, 1.0).at(0.0, 0.5));
        scene.add(Pin::new(GROUND, strut, 0.0, 0.0));
        scene.add(TorsionSpring::new(GROUND, strut).stiffness(1.0));
        scene.add(Force::new(Point::local(strut, 0.0, 0.5), 0.0, -load));
        assert_within(
            "strut",
            [rest_of(&scene).world().body(strut).p().r.abs() - angle],
            1e-9,
        );
    }
}

#[test]
fn fields_and_closures_that_link_bodies_are_found() {
    let mut scene = on_earth();
    let balls = [-0.1, 0.1].map(|x| scene.add(Body::particle(1.0).charge(1.0).at(x, -1.0)));
    scene.electrostatics(5.0);
    for ball in balls {
        scene.add(Rod::new(GROUND, ball).length(1.0));
    }
    let follower = scene.add(Body::particle(1.0).at(5.0, 5.0));
    let gap = move |world: &World| world.body(balls[1]).p() - world.body(follower).p();
    scene.add(Force::new(
        follower,
        move |w: &World| 1e3 * gap(w).x,
        move |w: &World| G * gap(w).y,
    ));
    let angle = root(0.1, 1.5, |a| G * a.tan() - 5.0 / (2.0 * a.sin()).powi(2));
    let at = rest_of(&scene).world().body(follower).p();
    assert_within(
        "pith balls",
        [at.x - angle.sin(), at.y + angle.cos() + 1.0],
        1e-9,
    );
}

#[test]
fn a_controller_holds_a_pole_upright() {
    let mut scene = on_earth();
    let cart = scene.add(Body::circle(0.1).mass(1.0));
    scene.add(Slot::new(GROUND, cart, 0.0, 0.0, 0.0).keyed());
    let bob = scene.add(Body::particle(0.1).at(0.06, 1.0));
    scene.add(Rod::new(cart, bob).length(1.0));
    let push = formula!(
        "73 * (body[{bob}].p.x - body[{cart}].p.x) + 23 * (body[{bob}].v.x - body[{cart}].v.x)
         + 8 * (body[{cart}].p.x - 0.5) + 11 * body[{cart}].v.x"
    );
    scene.add(Force::new(cart, push, 0.0));
    let sim = rest_of(&scene);
    let at = sim.world().body(bob).p();
    assert_within("pole", [at.x - 0.5, at.y - 1.0], 1e-9);
    assert_eq!(sim.warnings(), []);
}

#[test]
fn the_forces_are_those_of_time_0_and_meters_start_afresh() {
    let mut scene = on_earth();
    let hook = scene.add(
        Body::particle(1.0)
            .anchored()
            .at(0.0, formula!("1 + sin(9*t)")),
    );
    let bob = scene.add(Body::particle(1.0));
    let spring = scene.add(Spring::new(hook, bob).stiffness(G));
    // Half of the spring's pull is fed back, a frame late.
    scene.add(Force::new(
        bob,
        0.0,
        formula!("0.5 * constraintforce({spring}).x + 50*t"),
    ));
    scene.add_as(
        50,
        Meter::new("peak").y("y", formula!("max(output[50].y1, body[{bob}].p.y + 5)")),
    );
    let sim = scene.equilibrium().unwrap();
    let errors = [
        sim.world().body(bob).p().y + 2.0,
        sim.eval(formula!("output[50].y1")) - 3.0,
    ];
    assert_within("time 0", errors, 1e-8);
}

#[test]
fn what_has_no_rest_is_named() {
    type Spoil = fn(&mut Scene, BodyId);
    let cases: [Spoil; 5] = [
        |_, _| (),
        |s, b| _ = s.add(Slot::new(GROUND, b, 5.0, 0.0, 0.01)),
        |s, b| _ = s.add(Motor::new(GROUND, b, 5.0, 0.0, Drive::force(1.0))),
        |s, b| _ = s.add(Motor::new(GROUND, b, 5.0, 0.0, Drive::velocity(1.0))),
        |s, b| _ = s.add(Motor::new(GROUND, b, 5.0, 0.0, Drive::acceleration(1.0))),
    ];
    for spoil in cases {
        let mut scene = on_earth();
        let bob = scene.add(Body::particle(1.0).at(1.0, 0.0).name("bob"));
        scene.add(Spring::new(GROUND, bob));
        let stray = scene.add(Body::rectangle(0.4, 0.2).at(5.0, 0.0).name("stray"));
        spoil(&mut scene, stray);
        let error = scene.equilibrium().unwrap_err().to_string();
        assert!(
            error.contains("stray") && error.contains("runs away"),
            "{error}"
        );
    }
}

#[test]
fn a_rest_about_which_vibrations_grow_earns_a_warning() {
    let mut scene = Scene::new();
    let mass = scene.add(Body::particle(1.0).at(1.0, 0.0));
    scene.add(Force::new(
        mass,
        formula!("0.1 * body[{mass}].v.x - body[{mass}].p.x"),
        0.0,
    ));
    assert!(
        scene.equilibrium().unwrap().warnings()[0]
            .message()
            .contains("grows")
    );
    assert!(
        Scene::new()
            .equilibrium()
            .unwrap()
            .modes()
            .unwrap()
            .is_empty()
    );
}

#[test]
fn a_formula_that_sticks_on_its_switch_holds_like_a_joint() {
    let mut scene = Scene::new();
    let [stuck, pulled, detent] =
        [0.0, 1.0, 2.3].map(|x| scene.add(Body::particle(1.0).at(x, 0.0)));
    scene.add(Force::new(
        stuck,
        formula!("-5 * sign(body[{stuck}].v.x)"),
        0.0,
    ));
    scene.add(Spring::new(stuck, pulled).stiffness(4.0).rest_length(1.5));
    scene.add(Force::new(pulled, 3.0, formula!("-9 * body[{pulled}].p.y")));
    scene.add(Force::new(
        detent,
        formula!("1 - 2 * sign(body[{detent}].p.x - 7)"),
        0.0,
    ));
    let sim = rest_of(&scene);
    let [stuck, pulled, detent] = [stuck, pulled, detent].map(|it| sim.world().body(it).p().x);
    assert_within("switches", [stuck, pulled - 2.25, detent - 7.0], 1e-8);
    let is_along = |it: &Mode| (2.0 * PI * it.frequency() - 2.0).abs() < 1e-8;
    assert!(sim.modes().unwrap().iter().any(is_along));
}
