//! When the method changes, when it must not, and what a snapshot keeps of it.

use formula_sim::ErrorKind;
use formula_sim::prelude::*;

use crate::constrained::braked_ball;
use crate::{assert_stiff, worst_error};

fn pushed(x: f64, vx: f64, force: impl Number) -> Scene {
    let mut scene = Scene::new();
    let body = scene.add(Body::particle(1.0).at(x, 0.0).velocity(vx, 0.0));
    scene.add(Force::new(body, force, 0.0));
    scene
}

/// The velocity is `cos t` whatever the damping, which swells to 1e7 N·s/m about 3 s, and fades.
fn swelling() -> Scene {
    let force = formula!("1e7 * exp(-10*sqr(t - 3)) * (1*cos(t) - body[1].v.x) - sin(t)");
    pushed(0.0, 1.0, force)
}

#[test]
fn a_scene_turns_stiff_and_back() {
    let (mut sim, mut error) = (swelling().start().unwrap(), 0.0_f64);
    let [early, _, stiff, _, late] = [1.5, 2.5, 3.5, 5.0, 6.0].map(|end| {
        let before = sim.stats();
        let off = worst_error(&mut sim, end, |world, time| {
            world.body(1).p().x - time.sin()
        });
        error = error.max(off);
        let after = sim.stats();
        (after.implicit_steps - before.implicit_steps) as f64 / (after.steps - before.steps) as f64
    });
    assert_eq!([early, stiff, late], [0.0, 1.0, 0.0]);
    assert_stiff("stiff for a while", &sim, error, 1e-9, 20_000);
}

#[test]
fn a_body_leaves_a_stiff_drag_inside_a_step() {
    // It is carried at 1 m/s as far as 0.51 m, and from there only pushed.
    let force = formula!("1 + if(body[1].p.x < 0.51, 1e8 * (1 - body[1].v.x), 0)");
    // A closure does not say where it switches.
    let closure = |world: &World| {
        let body = world.body(1);
        1.0 + f64::from(body.p().x < 0.51) * 1e8 * (1.0 - body.v().x)
    };
    for scene in [pushed(0.0, 1.0, force), pushed(0.0, 1.0, closure)] {
        let mut sim = scene.start().unwrap();
        let error = worst_error(&mut sim, 1.0, |world, time| {
            world.body(1).v().x - (1.0 + 1e-8 + (time - 0.51 / (1.0 + 1e-8)).max(0.0))
        });
        assert_stiff("leaving a drag", &sim, error, 1e-7, 10_000);
    }
}

#[test]
fn a_formula_slides_along_its_switch_under_implicit_steps() {
    // Dry friction stops the body at `stop`, and holds it until the push has grown to 1 N.
    let scene = pushed(0.0, 0.375, formula!("1*t - sign(body[1].v.x)"));
    let (mut sim, stop) = (beside_a_drag(scene, 1e7).start().unwrap(), 0.5);
    let error = worst_error(&mut sim, 2.0, |world, time| {
        let (braked, freed) = (time.min(stop), (time - 1.0).max(0.0));
        world.body(1).v().x - (0.375 - braked + 0.5 * braked * braked + 0.5 * freed * freed)
    });
    assert_stiff("dry friction", &sim, error, 1e-9, 20_000);
}

#[test]
fn an_input_stiffens_a_scene_and_frees_it() {
    let mut scene = Scene::new();
    let body = scene.add(Body::particle(1.0));
    let drag = scene.add(Input::slider("drag", 0.0..=1e9, 1e9));
    scene.add(Force::new(
        body,
        formula!("1 - input[{drag}] * body[{body}].v.x"),
        0.0,
    ));
    let mut sim = scene.start().unwrap();
    sim.run_until(1.0).unwrap();
    sim.set_input(drag, 0.0).unwrap();
    let error = worst_error(&mut sim, 2.0, |world, time| {
        world.body(body).v().x - (1e-9 + time - 1.0)
    });
    assert_stiff("freed by an input", &sim, error, 1e-9, 10_000);
}

#[test]
fn a_vibration_that_rings_is_followed_and_not_damped() {
    for amplitude in [1e-3, 1e-8] {
        let mut sim = pushed(amplitude, 0.0, formula!("-1e8 * body[1].p.x"))
            .start()
            .unwrap();
        sim.run_until(0.2).unwrap();
        let (p, v) = (sim.world().body(1).p().x, sim.world().body(1).v().x);
        assert!((p.hypot(1e-4 * v) / amplitude - 1.0).abs() < 1e-5);
        assert_eq!(sim.stats().implicit_steps, 0);
    }
}

#[test]
fn chatter_is_not_stiffness() {
    for tolerance in [1e-12, 1e-9, 1e-6] {
        let mut scene = pushed(0.0, 0.1, |world: &World| -world.body(1).v().x.signum());
        let mut sim = scene.tolerance(tolerance).start().unwrap();
        sim.run_until(1.0).unwrap();
        assert_eq!(sim.stats().implicit_steps, 0);
        assert!(sim.warnings()[0].to_string().contains("chatters"));
    }
}

#[test]
fn steep_but_smooth_friction_is_stiffness_and_not_chatter() {
    for (steepness, speed) in [(1e5, 0.3), (1e6, 0.1), (1e7, 0.0), (1e7, 0.2), (1e8, 0.4)] {
        let force = formula!("0.5 - tanh({steepness} * body[1].v.x)");
        let mut sim = pushed(0.0, speed, force).start().unwrap();
        sim.run_until(1.0).unwrap();
        let creep = 0.5_f64.atanh() / steepness;
        let error = worst_error(&mut sim, 2.0, |world, _| world.body(1).v().x - creep);
        assert_stiff("smoothed friction", &sim, error, 1e-12, 10_000);
    }
}

#[test]
fn a_pole_is_an_error_with_or_without_stiffness() {
    for damping in [0.0, 1e7] {
        // Alone, this fall from rest reaches the pole at 1 s.
        let scene = pushed(1.0, 0.0, formula!("-1 / (body[1].p.x^3)"));
        let mut sim = beside_a_drag(scene, damping)
            .frame_time(0.03)
            .start()
            .unwrap();
        let error = sim.run_until(2.0).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Accuracy);
        assert!(error.to_string().contains("body[1]"), "{error}");
        assert!((error.time().unwrap() - 1.0).abs() < 1e-6);
        assert_eq!(sim.stats().implicit_steps > 0, damping > 0.0);
        assert!(sim.stats().force_evaluations < 30_000, "{:?}", sim.stats());
    }
}

/// Adds a particle under a drag of `damping`, which decides whether the scene is stiff.
fn beside_a_drag(mut scene: Scene, damping: f64) -> Scene {
    let other = scene.add(Body::particle(1.0).velocity(1.0, 0.0));
    scene.add(Force::new(
        other,
        formula!("-{damping} * body[{other}].v.x"),
        0.0,
    ));
    scene
}

#[test]
fn a_linkage_passes_singular_positions_with_or_without_stiffness() {
    for damping in [0.0, 1e7] {
        // A parallelogram, whose coupler goes round at 2 rad/s. Twice a turn its links are in line.
        let mut scene = Scene::new();
        let coupler = Body::rectangle(2.0, 0.1).at(1.0, 1.0).velocity(-2.0, 0.0);
        let coupler = scene.add(coupler.no_collisions());
        for x in [0.0, 2.0] {
            scene.add(Rod::new(
                Point::global(GROUND, x, 0.0),
                Point::global(coupler, x, 1.0),
            ));
        }
        let mut sim = beside_a_drag(scene, damping).start().unwrap();
        let error = worst_error(&mut sim, 5.0, |world, time| {
            world.body(coupler).p().y - (2.0 * time).cos()
        });
        assert!(error < 1e-7, "{error:e}");
        assert_eq!(sim.stats().implicit_steps > 0, damping > 0.0);
        assert!(sim.stats().force_evaluations < 30_000, "{:?}", sim.stats());
    }
}

#[test]
fn a_lock_is_an_error_with_or_without_stiffness() {
    for damping in [0.0, 1e7] {
        // At 1.01 s the two rods are in line, and their ends can part no further.
        let mut scene = Scene::new();
        let knee = scene.add(Body::particle(1.0).at(0.6, 0.8));
        let foot = scene.add(
            Body::particle(1.0)
                .anchored()
                .at(formula!("1.2 + 0.8*t/1.01"), 0.0),
        );
        scene.add(Rod::new(GROUND, knee));
        scene.add(Rod::new(knee, foot));
        let mut sim = beside_a_drag(scene, damping).start().unwrap();
        let error = sim.run_until(2.0).unwrap_err();
        assert_eq!(
            (error.kind(), sim.time()),
            (ErrorKind::Mechanism, 1.0),
            "{error}"
        );
        assert_eq!(sim.stats().implicit_steps > 0, damping > 0.0);
        assert!(sim.stats().force_evaluations < 100_000, "{:?}", sim.stats());
    }
}

#[test]
fn looking_for_stiffness_in_a_fast_vibration_allocates_nothing() {
    let mut sim = pushed(0.1, 0.0, formula!("-1e6 * body[1].p.x"))
        .start()
        .unwrap();
    sim.run_until(0.1).unwrap();
    let allocations = allocation_counter::measure(|| {
        for _ in 0..50 {
            sim.clear_recording();
            sim.step().unwrap();
        }
    });
    assert!(sim.stats().steps > 2000);
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn a_force_that_turns_nan_while_stiff_is_named() {
    let force = formula!("1e7 * (1 - body[1].v.x) + sqrt(0.51 - body[1].p.x)");
    let mut sim = pushed(0.0, 1.0, force).start().unwrap();
    let error = sim.run_until(1.0).unwrap_err();
    assert!(error.to_string().contains("sqrt(0.51"), "{error}");
    assert_eq!((error.kind(), sim.time()), (ErrorKind::Value, 0.5));
    assert!(sim.stats().implicit_steps > 0 && sim.stats().force_evaluations < 10_000);
}

#[test]
fn a_run_resumed_on_every_frame_keeps_its_bits_and_its_counts() {
    let bits = |sim: &Simulation| {
        let vectors = sim
            .world()
            .bodies()
            .flat_map(|body| [body.p(), body.v(), body.a()]);
        vectors
            .flat_map(<[f64; 3]>::from)
            .map(f64::to_bits)
            .collect::<Vec<_>>()
    };
    for scene in [swelling(), braked_ball().0] {
        let [mut whole, mut resumed] = [(); 2].map(|()| scene.start().unwrap());
        for _ in 0..250 {
            resumed = scene.resume(&resumed.snapshot()).unwrap();
            whole.step().unwrap();
            resumed.step().unwrap();
            assert_eq!(
                (bits(&resumed), resumed.stats()),
                (bits(&whole), whole.stats())
            );
        }
        assert!(whole.stats().implicit_steps > 50);
    }
}
