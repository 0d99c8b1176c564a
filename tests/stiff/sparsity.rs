//! Large scenes, and each way in which one body's force can read another.

use formula_sim::prelude::*;

use crate::spring_chain::SpringChain;
use crate::{assert_stiff, worst_error};

#[test]
fn a_chain_takes_no_more_evaluations_for_being_long() {
    for links in [100, 500] {
        let chain = SpringChain { links };
        let mut sim = chain.scene().start().unwrap();
        let error = worst_error(&mut sim, 1.0, |world, time| {
            let bodies = world.bodies().zip(1..);
            let errors = bodies.map(|(body, link)| (body.p().x - chain.position(link, time)).abs());
            errors.fold(0.0, f64::max)
        });
        assert_stiff(&format!("chain of {links}"), &sim, error, 1e-10, 5_000);
    }
}

#[test]
fn a_pair_field_with_a_cut_off_links_only_neighbours() {
    // In each of 300 pairs, a damper of 1e8 N·s/m soon shares 2 N between the two.
    let mut scene = Scene::new();
    for pair in 0..300 {
        let [pushed, _] =
            [0.0, 0.5].map(|x| scene.add(Body::particle(1.0).at(x, 2.0 * f64::from(pair))));
        scene.add(Force::new(pushed, 2.0, 0.0));
    }
    let law = formula!("1e8 * (self.v.x - other.v.x)");
    scene.force_field(ForceField::each_pair(law).within(1.0));
    let mut sim = scene.start().unwrap();
    let error = worst_error(&mut sim, 0.2, |world, time| {
        let errors = world.bodies().map(|body| (body.v().x - time).abs());
        errors.fold(0.0, f64::max)
    });
    // One dense Jacobian would take 2,400 evaluations.
    assert_stiff("near pairs", &sim, error, 1e-7, 5_000);
}

/// Bodies 1 to 3, of 1 kg, start at 0, 1 and 2 m/s. 3 N on the first soon moves all at `1 + t`,
/// if `couple` ties their speeds together.
#[track_caller]
fn assert_move_as_one(what: &str, couple: impl FnOnce(&mut Scene, [BodyId; 3])) {
    let mut scene = Scene::new();
    let bodies =
        [0.0, 1.0, 2.0].map(|it| scene.add(Body::particle(1.0).at(it, 0.0).velocity(it, 0.0)));
    scene.add(Force::new(bodies[0], 3.0, 0.0));
    couple(&mut scene, bodies);
    let mut sim = scene.start().unwrap();
    let error = worst_error(&mut sim, 1.0, |world, time| {
        world.body(bodies[2]).v().x - (1.0 + time)
    });
    // Each slips by a few newtons over 1e8 N·s/m. Explicit steps would take 5e8 evaluations.
    assert_stiff(what, &sim, error, 1e-7, 10_000);
}

#[test]
fn formulas_that_name_bodies() {
    assert_move_as_one("named bodies", |scene, [a, b, c]| {
        for [one, other] in [[a, b], [b, a], [b, c], [c, b]] {
            let drag = formula!("1e8 * (body[{other}].v.x - body[{one}].v.x)");
            scene.add(Force::new(one, drag, 0.0));
        }
    });
}

#[test]
fn formulas_that_name_constraints() {
    assert_move_as_one("named constraints", |scene, [a, b, c]| {
        for [one, other] in [[a, b], [b, c]] {
            let gauge = scene.add(Spring::new(one, other).stiffness(0.0));
            scene.add(Force::new(
                one,
                formula!("1e8 * constraint[{gauge}].dv.x"),
                0.0,
            ));
            scene.add(Force::new(
                other,
                formula!("-1e8 * constraint[{gauge}].dv.x"),
                0.0,
            ));
        }
    });
}

#[test]
fn closures() {
    assert_move_as_one("closures", |scene, [a, b, c]| {
        for [one, other] in [[a, b], [b, a], [b, c], [c, b]] {
            let drag = move |world: &World| 1e8 * (world.body(other).v().x - world.body(one).v().x);
            scene.add(Force::new(one, drag, 0.0));
        }
    });
}

#[test]
fn a_field_that_names_bodies() {
    assert_move_as_one("field", |scene, _| {
        let drag = formula!(
            "1e8 * ((body[1].v.x - self.v.x) + (body[2].v.x - self.v.x) + (body[3].v.x - self.v.x))"
        );
        scene.force_field(ForceField::each_body(drag, 0.0, 0.0));
    });
}

#[test]
fn a_field_that_reads_a_sum_over_all_bodies() {
    // A thermostat holds the energy at 7 J, and keeps the ratios of the speeds.
    let mut scene = Scene::new();
    let bodies = [1.0, 2.0, 3.0].map(|it| scene.add(Body::particle(1.0).velocity(0.5 * it, 0.0)));
    let thermostat = formula!("1e6 * (7 - kinetic()) * self.v.x");
    let mut sim = (scene
        .force_field(ForceField::each_body(thermostat, 0.0, 0.0))
        .start())
    .unwrap();
    let error = worst_error(&mut sim, 1.0, |world, _| world.body(bodies[2]).v().x - 3.0);
    assert_stiff("thermostat", &sim, error, 1e-8, 10_000);
}

#[test]
fn a_force_that_reads_its_own_body_through_a_driven_one() {
    let mut scene = Scene::new();
    let body = scene.add(Body::particle(1.0));
    let mirror = scene.add(
        Body::particle(1.0)
            .anchored()
            .at(formula!("-body[{body}].p.x"), 0.0),
    );
    let force = formula!("1e9 * (body[{mirror}].p.x + 1*t) - 1e5 * body[{body}].v.x");
    scene.add(Force::new(body, force, 0.0));
    let mut sim = scene.start().unwrap();
    let error = worst_error(&mut sim, 1.0, |world, time| {
        world.body(body).p().x - (time - 1e-4)
    });
    assert_stiff("through a driven body", &sim, error, 1e-9, 10_000);
}

#[test]
fn a_pair_field() {
    assert_move_as_one("pair field", |scene, _| {
        scene.force_field(ForceField::each_pair(formula!(
            "1e8 * (self.v.x - other.v.x)"
        )));
    });
}
