//! Clocks, and the time of one force evaluation.

use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use formula_sim::Simulation;

/// The time of `work` on `threads` threads. For one, it is that thread's processor time, which
/// other programs disturb less than they do the wall clock.
pub fn timed(threads: usize, work: impl FnOnce()) -> Duration {
    let (wall, thread) = (Instant::now(), ThreadTime::now());
    work();
    match threads {
        1 => thread.elapsed(),
        _ => wall.elapsed(),
    }
}

/// Takes a whole frame, and shares its time among its force evaluations.
pub fn per_evaluation(threads: usize, sim: &mut Simulation) -> Duration {
    let before = sim.stats().force_evaluations;
    let elapsed = timed(threads, || sim.step().unwrap());
    elapsed.div_f64((sim.stats().force_evaluations - before) as f64)
}
