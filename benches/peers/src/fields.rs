//! Force fields beside plain loops.

use std::hint::black_box;
use std::time::Duration;

use formula_sim::InstructionSet::{self, Avx2, Avx512, Baseline};
use formula_sim::Simulation;

use crate::race::race;
use crate::stars::{self, Law};
use crate::table::Target::{self, Better, Within};
use crate::table::{merged, note, row};
use crate::timing::{per_evaluation, timed};

/// The widest first.
const SETS: [(InstructionSet, &str); 3] =
    [(Avx512, "AVX-512"), (Avx2, "AVX2"), (Baseline, "baseline")];

/// Like laws, on one instruction set and count of threads.
struct PairFields {
    name: &'static str,
    laws: &'static [Law],
    /// `None` for the best that the processor has.
    set: Option<InstructionSet>,
    threads: usize,
    target: Target,
}

const fn on_one_thread(name: &'static str, laws: &'static [Law], target: Target) -> PairFields {
    PairFields {
        name,
        laws,
        set: None,
        threads: 1,
        target,
    }
}

const GRAVITIES: &[Law] = &[stars::GRAVITY, stars::WITH_INPUT, stars::BUILT_IN];
const PAIR_FIELDS: [PairFields; 6] = [
    PairFields {
        set: Some(Avx512),
        ..on_one_thread("gravity", GRAVITIES, Better(5.0))
    },
    PairFields {
        set: Some(Avx512),
        threads: 2,
        ..on_one_thread("gravity on 2 threads", GRAVITIES, Better(8.0))
    },
    PairFields {
        set: Some(Avx2),
        ..on_one_thread("gravity", GRAVITIES, Better(3.0))
    },
    on_one_thread(
        "with `if`, `^3` or `exp`",
        &[stars::WITH_IF, stars::WITH_CUBE, stars::WITH_EXP],
        Better(3.0),
    ),
    on_one_thread(
        "with `sin`, `atan2` or `ln`",
        &[stars::WITH_SIN, stars::WITH_ATAN2, stars::WITH_LN],
        Better(3.0),
    ),
    on_one_thread(
        "beside a loop simplified by hand",
        &[stars::SIMPLIFIED],
        Target::None,
    ),
];

pub fn pair_rows() {
    let (mut stars, mut rows, mut cases) = (stars::stars(2048), Vec::new(), Vec::new());
    for fields in &PAIR_FIELDS {
        let mut sims: Vec<_> = (fields.laws.iter())
            .map(|law| law.start(&mut stars, fields.threads))
            .collect();
        let mut sets = SETS
            .iter()
            .filter(|it| fields.set.is_none_or(|set| set == it.0));
        match sets.find(|it| sims.iter_mut().all(|sim| sim.use_instruction_set(it.0))) {
            Some((_, set)) => {
                rows.push((format!("Pair field, {}, {set}", fields.name), fields));
                cases.extend(fields.laws.iter().zip(sims).map(|it| (it, fields.threads)));
            }
            None => note(
                &format!("Pair field, {}", fields.name),
                "needs wider vectors",
            ),
        }
    }
    // One race for all, so that a busy spell of the machine does not fall on one row alone.
    let times: Vec<_> = race(30.0, || {
        let rounds = cases.iter_mut().flat_map(|((law, sim), threads)| {
            let plain = timed(1, || (law.double_loop)(black_box(&mut stars)));
            [per_evaluation(*threads, sim), plain]
        });
        rounds.collect()
    });
    let mut times = times.as_chunks().0.iter().copied();
    for (work, fields) in rows {
        merged(
            &work,
            times.by_ref().take(fields.laws.len()),
            "plain loop",
            fields.target,
        );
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
    let counts = [1_000_000, 100_000, 10_000, 1000];
    let [most, more, many, few] = evaluations(counts.map(stars::thermostat));
    let work = "One-body field, 100,000 bodies";
    row(work, more, "10,000 bodies", many, Within(15.0));
    let work = "The same, 10,000 and 1,000,000 bodies";
    merged(
        work,
        [[many, few], [most, more]],
        "a tenth of each",
        Within(15.0),
    );
}
