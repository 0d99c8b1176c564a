//! Stacks, edges, seams and concave shapes.

use formula_sim::prelude::*;

use crate::support::{assert_near, assert_vector, assert_worst};
use crate::{G, elastic, energy, run, wall, with_floor};

#[test]
fn each_box_in_a_stack_reads_the_weight_above_it() {
    for (count, gap) in [(10, 0.0), (5, 0.01), (40, 0.0)] {
        let (mut scene, _) = with_floor();
        for level in 0..count {
            let y = (f64::from(level) + 0.5) * (0.5 + gap);
            scene.add(
                Body::rectangle(0.5, 0.5)
                    .mass(f64::from(level + 1))
                    .at(0.0, y),
            );
        }
        let sim = run(&scene, 3.0);
        let errors = (1..=count).map(|below| {
            let above: i32 = (below..=count).sum();
            sim.eval(formula!("normalforce({below}, {below} + 1).y")) - G * f64::from(above)
        });
        assert_worst("stack forces, N", errors, 1e-7);
        assert_near(sim.eval(formula!("kinetic()")), 0.0, 1e-20);
    }
}

#[test]
fn a_tonne_rests_on_a_ten_gram_box() {
    let (mut scene, _) = with_floor();
    scene.add(Body::rectangle(0.5, 0.1).mass(0.01).at(0.0, 0.05));
    scene.add(Body::rectangle(1.0, 1.0).mass(1000.0).at(0.1, 0.6));
    let sim = run(&scene, 5.0);
    assert_near(sim.eval(formula!("normalforce(1, 2).y")), 1000.01 * G, 1e-6);
    assert_vector(sim.eval(formula!("body[3].p")), [0.1, 0.6, 0.0], 1e-9);
}

#[test]
fn a_small_pyramid_stands_with_its_events_followed() {
    let mut scene = crate::crowd_scenes::pyramid(5);
    let sim = run(scene.frame_time(0.02), 2.0);
    let on_floor: f64 = (2..=6)
        .map(|id| sim.eval(formula!("normalforce(1, {id}).y")))
        .sum();
    assert_near(on_floor, 15.0 * G, 1e-8);
    assert_near(sim.eval(formula!("kinetic()")), 0.0, 1e-20);
}

#[test]
fn a_plank_shares_its_weight_between_two_supports_by_the_lever_rule() {
    let (mut scene, _) = with_floor();
    let left = scene.add(wall(Body::circle(0.1).at(-1.0, 0.9)));
    let right = scene.add(wall(Body::polygon([(2.8, 0.0), (3.2, 0.0), (3.0, 1.0)])));
    let plank = scene.add(Body::rectangle(8.0, 0.1).mass(4.0).at(0.0, 1.05));
    let sim = run(&scene, 1.0);
    assert_vector(
        sim.eval(formula!("normalforce({left}, {plank})")),
        [0.0, 3.0 * G, -3.0 * G],
        1e-9,
    );
    assert_vector(
        sim.eval(formula!("normalforce({right}, {plank})")),
        [0.0, G, 3.0 * G],
        1e-9,
    );
}

#[test]
fn seams_between_tiles_do_not_trip_a_box_or_a_wheel() {
    for body in [
        Body::rectangle(0.4, 0.4),
        Body::rectangle(1.0, 0.4),
        Body::circle(0.2).spin(-10.0),
    ] {
        let mut scene = Scene::new();
        scene.gravity(Gravity::vertical(G));
        scene.add(elastic(body).at(0.0, 0.2).velocity(2.0, 0.0));
        for tile in 0..8 {
            scene.add(wall(Body::rectangle(1.0, 1.0).at(f64::from(tile), -0.5)));
        }
        let sim = run(&scene, 3.0);
        assert_near(
            sim.eval(formula!("|body[1].p - vector(6, 0.2)|")),
            0.0,
            1e-7,
        );
    }
}

#[test]
fn a_box_tips_off_a_table_only_once_its_centre_is_past_the_edge() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(G));
    scene.add(wall(Body::rectangle(4.0, 1.0).at(-2.0, -0.5)));
    scene.add(
        elastic(Body::rectangle(1.0, 0.2))
            .at(-1.0, 0.1)
            .velocity(1.0, 0.0),
    );
    let mut sim = run(&scene, 0.999);
    let first = energy(sim.world(), G);
    assert_near(sim.eval(formula!("body[2].p.r")), 0.0, 1e-10);
    sim.run_until(2.0).unwrap();
    assert!(sim.eval(formula!("body[2].p.r")) < -0.5);
    assert_near(energy(sim.world(), G), first, 1e-7);
}

#[test]
fn a_ball_rests_in_a_concave_notch() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(G));
    scene.add(wall(Body::polygon([
        (-2.0, 2.0),
        (0.0, 0.0),
        (2.0, 2.0),
        (2.0, -1.0),
        (-2.0, -1.0),
    ])));
    scene.add(Body::circle(0.2).mass(1.0).at(0.7, 2.0));
    let sim = run(&scene, 15.0);
    assert_near(
        sim.eval(formula!("|body[2].p - vector(0, 0.2*sqrt(2))|")),
        0.0,
        1e-8,
    );
    assert_vector(
        sim.eval(formula!("normalforce(1, 2) + frictionforce(1, 2)")),
        [0.0, G, 0.0],
        1e-8,
    );
}

#[test]
fn a_concave_table_lands_on_both_legs_and_slides_as_one() {
    let (mut scene, _) = with_floor();
    let outline = [
        (-1.0, 0.0),
        (-0.8, 0.0),
        (-0.8, 0.5),
        (0.8, 0.5),
        (0.8, 0.0),
        (1.0, 0.0),
        (1.0, 0.7),
        (-1.0, 0.7),
    ];
    let table = scene.add(
        Body::polygon(outline)
            .mass(2.0)
            .at(0.0, 0.3)
            .friction(0.5, 0.3),
    );
    let cat = scene.add(Body::circle(0.2).at(0.0, 0.2));
    scene.add(Force::new(table, formula!("4*max(t - 2, 0)"), 0.0));
    let (start, sim) = (0.25 * G, run(&scene, 4.6));
    let expected = 2.6 * 2.6 - start * start - 0.3 * G * (2.6 - start);
    assert_vector(
        sim.eval(formula!("body[{table}].v")),
        [expected, 0.0, 0.0],
        1e-6,
    );
    assert_vector(sim.eval(formula!("body[{cat}].p")), [0.0, 0.2, 0.0], 1e-12);
}

#[test]
fn a_ball_leaves_a_shaking_table_when_that_outruns_gravity() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(G));
    scene.add(wall(
        Body::rectangle(2.0, 1.0).at(0.0, formula!("-0.5 - 0.02*{G}*cos(10*t)")),
    ));
    scene.add(Body::circle(0.1).mass(1.0).at(0.0, 0.1 - 0.02 * G));
    assert_near(
        run(&scene, 0.1).eval(formula!("normalforce(1, 2).y")),
        G * (1.0 + 2.0 * 1.0_f64.cos()),
        1e-7,
    );
    // It leaves when cos(10t) = -1/2.
    let phase = (-0.5_f64).acos();
    let expected = 0.2 * G * phase.sin() - G * (0.4 - phase / 10.0);
    assert_near(
        run(&scene, 0.4).eval(formula!("body[2].v.y")),
        expected,
        1e-7,
    );
}
