//! Force fields beside plain loops. Each time is that of one evaluation of every force, and the
//! library's includes its share of the whole step.

#[path = "scenes/sampling.rs"]
mod sampling;
#[path = "scenes/stars.rs"]
mod stars;
#[path = "scenes/timing.rs"]
mod timing;

use std::hint::black_box;

use formula_sim::InstructionSet::{Avx2, Avx512, Baseline};
use sampling::report;
use stars::{
    BUILT_IN, GRAVITY, SIMPLIFIED, WITH_ATAN2, WITH_CUBE, WITH_EXP, WITH_IF, WITH_INPUT, WITH_LN,
    WITH_SIN, soft_gas, stars, thermostat,
};
use timing::{per_evaluation, timed};

fn pair_fields() {
    let mut stars = stars(2048);
    for law in [
        GRAVITY, SIMPLIFIED, BUILT_IN, WITH_INPUT, WITH_IF, WITH_CUBE, WITH_EXP, WITH_SIN,
        WITH_ATAN2, WITH_LN,
    ] {
        let name = format!("2048 bodies, {}", law.name);
        report(&format!("{name}, plain double loop"), || {
            timed(1, || (law.double_loop)(black_box(&mut stars)))
        });
        for (set, threads) in [(Baseline, 1), (Avx2, 1), (Avx512, 1), (Avx512, 2)] {
            let mut sim = law.start(&mut stars, threads);
            if sim.use_instruction_set(set) {
                report(&format!("{name}, {set:?} on {threads}"), || {
                    per_evaluation(threads, &mut sim)
                });
            }
        }
    }
}

/// Threads that are allowed but not worth waking must cost nothing.
fn small_scenes() {
    for count in [3, 16, 64, 256] {
        for threads in [1, 2] {
            let mut sim = GRAVITY.start(&mut stars(count), threads);
            report(
                &format!("{count} bodies, a whole frame on {threads}"),
                || timed(2, || (0..100).for_each(|_| sim.step().unwrap())) / 100,
            );
        }
    }
}

fn large_scenes() {
    for count in [2000, 20_000] {
        let mut sim = soft_gas(count);
        report(&format!("{count} bodies, within a cut-off"), || {
            per_evaluation(1, &mut sim)
        });
    }
    for count in [10_000, 100_000] {
        let mut sim = thermostat(count);
        report(
            &format!("{count} bodies, kinetic() and groupcofm(0)"),
            || per_evaluation(1, &mut sim),
        );
    }
}

fn memory() {
    let [few, many] = [512, 2048].map(|count| {
        let step = || GRAVITY.start(&mut stars(count), 1).step().unwrap();
        allocation_counter::measure(step).bytes_max
    });
    let growth = many as f64 / few as f64;
    println!("peak memory: {few} bytes for 512 bodies, {many} for 2048: {growth:.2} times");
    assert!(growth < 5.0, "4 times the bodies have 16 times the pairs");
}

fn main() {
    pair_fields();
    small_scenes();
    large_scenes();
    memory();
}
