//! Force fields beside plain loops.

use std::hint::black_box;
use std::time::Duration;

use formula_sim::InstructionSet::{self, Avx2, Avx512, Baseline};
use formula_sim::Simulation;

use crate::race::race;
use crate::stars::{self, Law};
use crate::table::Target::{self, Better, Within};
use crate::table::{note, row};
use crate::timing::{per_evaluation, timed};

/// The widest first.
const SETS: [(InstructionSet, &str); 3] =
    [(Avx512, "AVX-512"), (Avx2, "AVX2"), (Baseline, "baseline")];

/// Each with its instruction set, if not the best that the processor has, and its count of threads.
const PAIR_FIELDS: [(Law, Option<InstructionSet>, usize, Target); 14] = [
    (stars::GRAVITY, Some(Avx512), 1, Better(5.0)),
    (stars::GRAVITY, Some(Avx512), 2, Better(8.0)),
    (stars::GRAVITY, Some(Avx2), 1, Better(3.0)),
    (stars::WITH_INPUT, Some(Avx512), 1, Better(5.0)),
    (stars::WITH_INPUT, Some(Avx512), 2, Better(8.0)),
    (stars::WITH_INPUT, Some(Avx2), 1, Better(3.0)),
    (stars::BUILT_IN, Some(Avx512), 1, Better(5.0)),
    (stars::WITH_IF, None, 1, Better(3.0)),
    (stars::WITH_CUBE, None, 1, Better(3.0)),
    (stars::WITH_EXP, None, 1, Better(3.0)),
    (stars::WITH_SIN, None, 1, Better(3.0)),
    (stars::WITH_ATAN2, None, 1, Better(3.0)),
    (stars::WITH_LN, None, 1, Better(3.0)),
    (stars::SIMPLIFIED, None, 1, Target::None),
];

pub fn pair_rows() {
    let (mut stars, mut cases) = (stars::stars(2048), Vec::new());
    for (law, wanted, threads, target) in PAIR_FIELDS {
        let plural = if threads == 1 { "" } else { "s" };
        let mut sim = law.start(&mut stars, threads);
        for (set, instructions) in SETS {
            let work = format!(
                "Pair field, {}, {instructions}, {threads} thread{plural}",
                law.name
            );
            if wanted.is_none_or(|it| it == set) && sim.use_instruction_set(set) {
                cases.push((work, target, law, threads, sim));
                break;
            } else if wanted == Some(set) {
                note(&work, "not on this processor");
            }
        }
    }
    // One race for all, so that a busy spell of the machine does not fall on one row alone.
    let times: Vec<_> = race(30.0, || {
        let rounds = cases.iter_mut().flat_map(|(_, _, law, threads, sim)| {
            let plain = timed(1, || (law.double_loop)(black_box(&mut stars)));
            [per_evaluation(*threads, sim), plain]
        });
        rounds.collect()
    });
    for ((work, target, ..), &[ours, plain]) in cases.iter().zip(times.as_chunks().0) {
        row(work, ours, "plain double loop", plain, *target);
    }
}

/// The time of one force evaluation in each scene.
fn evaluations<const N: usize>(mut sims: [Simulation; N]) -> [Duration; N] {
    race(6.0, || {
        sims.each_mut().map(|sim| {
            // The others have emptied the cache, which one run alone would keep warm.
            sim.step().unwrap();
            per_evaluation(1, sim)
        })
    })
}

pub fn cut_off_rows() {
    let [many, few] = evaluations([20_000, 2000].map(stars::soft_gas));
    let work = "Pair field with `within`, 20,000 bodies";
    row(work, many, "2,000 bodies", few, Within(12.0));
}

/// 10,000 bodies fit in the last-level cache, and 100,000 do not.
pub fn one_body_rows() {
    let [most, many, few] = evaluations([100_000, 10_000, 1000].map(stars::thermostat));
    let work = |count| format!("Field of `kinetic()` and `groupcofm(0)`, {count} bodies");
    row(&work("10,000"), many, "1,000 bodies", few, Target::None);
    row(&work("100,000"), most, "10,000 bodies", many, Within(15.0));
}
