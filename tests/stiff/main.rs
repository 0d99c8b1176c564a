//! Stiff scenes, and the change between explicit and implicit steps.
//!
//! `cargo test --test stiff -- --nocapture` prints the measured errors and counts.

#[path = "../../benches/scenes/spring_chain.rs"]
mod spring_chain;

mod constrained;
mod published;
mod sparsity;
mod switching;

use formula_sim::prelude::*;

/// Runs to `end`, and returns the worst `error` of any frame.
#[track_caller]
fn worst_error(sim: &mut Simulation, end: f64, error: impl Fn(&World, f64) -> f64) -> f64 {
    let mut worst: f64 = 0.0;
    while sim.time() < end - 1e-9 {
        sim.step().unwrap();
        let error = error(sim.world(), sim.time());
        assert!(error.is_finite());
        worst = worst.max(error.abs());
    }
    worst
}

/// The run was stiff, and kept to an error and to a count of evaluations.
#[track_caller]
fn assert_stiff(what: &str, sim: &Simulation, error: f64, tolerance: f64, evaluations: u64) {
    let stats = sim.stats();
    println!("{what}: {error:.1e}, {stats:?}");
    assert!(
        error <= tolerance,
        "{what}: {error:e} is over {tolerance:e}"
    );
    assert!(stats.implicit_steps > 0 && stats.force_evaluations < evaluations);
    assert_eq!((stats.crowd_frames, sim.warnings()), (0, &[][..]));
}

/// Solves `x'' + damping·x' + stiffness·x = 0` from `x` and `v`, if that is overdamped.
fn overdamped(damping: f64, stiffness: f64, [x, v]: [f64; 2], time: f64) -> f64 {
    let fast = -0.5 * (damping + (damping * damping - 4.0 * stiffness).sqrt());
    let slow = stiffness / fast;
    ((v - fast * x) * (slow * time).exp() - (v - slow * x) * (fast * time).exp()) / (slow - fast)
}
