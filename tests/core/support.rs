//! Assertions and scenes that several modules share.

use formula_sim::prelude::*;

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    let error = (found - expected).abs();
    assert!(
        error <= tolerance,
        "found {found:?}, expected {expected:?}: off by {error:e}, over {tolerance:e}"
    );
}

#[track_caller]
pub fn assert_vector(found: Vector, expected: [f64; 3], tolerance: f64) {
    let mut errors = <[f64; 3]>::from(found - expected.into()).into_iter();
    assert!(
        errors.all(|error| error.abs() <= tolerance),
        "found {found:?}, expected {expected:?} within {tolerance:e}"
    );
}

/// Prints the worst of `errors`, and holds it to `tolerance`.
#[track_caller]
pub fn assert_worst(what: &str, errors: impl IntoIterator<Item = f64>, tolerance: f64) {
    let worst = errors.into_iter().map(f64::abs).max_by(f64::total_cmp);
    let worst = worst.expect("there are values to compare");
    println!("{what}: {worst:.1e}");
    assert!(
        worst <= tolerance,
        "{what}: {worst:e} is over {tolerance:e}"
    );
}

#[track_caller]
pub fn assert_mentions(message: impl ToString, parts: &[&str]) {
    let message = message.to_string();
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in: {message}");
    }
}

#[track_caller]
pub fn run(scene: &Scene, time: f64) -> Simulation {
    let mut sim = scene.start().unwrap();
    sim.run_until(time).unwrap();
    sim
}

/// A scene with one particle at the origin: `body[1]`.
pub fn particle(mass: f64, vx: f64) -> (Scene, BodyId) {
    let mut scene = Scene::new();
    let body = scene.add(Body::particle(mass).velocity(vx, 0.0));
    (scene, body)
}

/// Particles with seeded masses, charges and velocities, at least 0.5 m apart.
pub fn cloud(count: usize) -> Scene {
    let mut random = fastrand::Rng::with_seed(count as u64);
    let mut within = |low: f64, high: f64| low + (high - low) * random.f64();
    let (mut scene, side) = (Scene::new(), count.isqrt().max(1));
    for index in 0..count {
        let (x, y) = ((index % side) as f64, (index / side) as f64);
        let body = Body::particle(within(0.5, 2.0))
            .at(x + within(0.0, 0.5), y + within(0.0, 0.5))
            .velocity(within(-1.0, 1.0), within(-1.0, 1.0))
            .charge(within(-1.0, 1.0));
        scene.add(body);
    }
    scene
}

/// The bits of every position, velocity and acceleration.
pub fn state_bits(sim: &Simulation) -> Vec<u64> {
    let bodies = sim.world().bodies();
    let vectors = bodies.flat_map(|body| [body.p(), body.v(), body.a()]);
    let numbers = vectors.flat_map(<[f64; 3]>::from);
    numbers.map(f64::to_bits).collect()
}

/// Body 1, of 1 kg and with the speed `vx`, under a force along x.
pub fn pushed(vx: f64, force: impl Number) -> Scene {
    let (mut scene, body) = particle(1.0, vx);
    scene.add(Force::new(body, force, 0.0));
    scene
}

pub fn on_earth() -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    scene
}

/// Runs the scene with short, usual and long frames, and checks each result.
#[track_caller]
pub fn at_each_frame_time(scene: &Scene, until: f64, check: impl Fn(&Simulation)) {
    for frame_time in [0.001, 0.02, 1.0] {
        println!("with frames of {frame_time} s");
        check(&run(scene.clone().frame_time(frame_time), until));
    }
}
