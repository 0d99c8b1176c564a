//! Force fields beside plain loops.

use std::hint::black_box;

use formula_sim::InstructionSet::{self, Avx2, Avx512};

use crate::race::race;
use crate::stars::{self, Law};
use crate::table::Target::{self, Better, Within};
use crate::table::{note, row};
use crate::timing::{per_evaluation, timed};

/// Each with its count of threads.
const PAIR_FIELDS: [(Law, InstructionSet, usize, Target); 11] = [
    (stars::GRAVITY, Avx512, 1, Better(5.0)),
    (stars::GRAVITY, Avx512, 2, Better(8.0)),
    (stars::GRAVITY, Avx2, 1, Better(3.0)),
    (stars::WITH_INPUT, Avx512, 1, Better(5.0)),
    (stars::WITH_INPUT, Avx512, 2, Better(8.0)),
    (stars::WITH_INPUT, Avx2, 1, Better(3.0)),
    (stars::BUILT_IN, Avx512, 1, Better(5.0)),
    (stars::WITH_IF, Avx512, 1, Better(3.0)),
    (stars::WITH_CUBE, Avx512, 1, Better(3.0)),
    (stars::WITH_EXP, Avx512, 1, Better(3.0)),
    (stars::SIMPLIFIED, Avx512, 1, Target::None),
];

pub fn pair_rows() {
    let (mut stars, mut cases) = (stars::stars(2048), Vec::new());
    for (law, set, threads, target) in PAIR_FIELDS {
        let instructions = if set == Avx2 { "AVX2" } else { "AVX-512" };
        let plural = if threads == 1 { "" } else { "s" };
        let work = format!(
            "Pair field, {}, {instructions}, {threads} thread{plural}",
            law.name
        );
        let mut sim = law.start(&mut stars, threads);
        if sim.use_instruction_set(set) {
            cases.push((work, target, law, threads, sim));
        } else {
            note(&work, "not on this processor");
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

/// 10,000 bodies fit in the last-level cache, and 100,000 do not.
pub fn one_body_rows() {
    let mut sims = [100_000, 10_000, 1000].map(stars::thermostat);
    let [most, many, few] = race(6.0, || {
        sims.each_mut().map(|sim| {
            // The others have emptied the cache, which one run alone would keep warm.
            sim.step().unwrap();
            per_evaluation(1, sim)
        })
    });
    let work = |count| format!("Field of `kinetic()` and `groupcofm(0)`, {count} bodies");
    row(&work("10,000"), many, "1,000 bodies", few, Target::None);
    row(&work("100,000"), most, "10,000 bodies", many, Within(15.0));
}
