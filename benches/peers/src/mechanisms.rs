//! Linkages beside rapier: the drift of their energy, and the time that they take.

use std::time::Duration;

use formula_sim::prelude::*;
use serde_json::Value;

use crate::linkage::{GRAVITY, Link, Linkage};
use crate::race::race;
use crate::rapier::{Joints, Rapier};
use crate::spring_chain::SpringChain;
use crate::table::Target::{Better, Within};
use crate::table::{Figure, merged, row};
use crate::timing::{per_evaluation, timed};

const PENDULUM: &str = include_str!("../../../tests/data/iftomm_pendulum.json");
const FOUR_BAR: &str = include_str!("../../../tests/data/iftomm_double_four_bar.json");
const FRAME: f64 = 0.02;
/// A tolerance nearer to rapier's accuracy than the default is.
const LOOSE: f64 = 1e-3;
/// After this many frames the two engines must still agree, to `AGREEMENT` metres.
const EARLY: usize = 25;
const AGREEMENT: f64 = 0.005;

type State = Vec<[Vector; 2]>;

pub fn rows() {
    let (pendulum, four_bar) = (published(PENDULUM), published(FOUR_BAR));
    let chain = Linkage::chain(100);
    let [pendulum, four_bar, chain, loose] = [
        compare(&pendulum, 10.0, None),
        compare(&four_bar, 10.0, None),
        compare(&chain, 1.0, None),
        compare(&chain, 1.0, Some(LOOSE)),
    ];
    let (work, peer) = (
        "Pendulum, double four-bar and chain: energy drift",
        "rapier at 1 ms",
    );
    merged(
        work,
        [pendulum.drifts, four_bar.drifts, chain.drifts],
        peer,
        Better(1e6),
    );
    merged("Pendulum, 10 s", [pendulum.times], peer, Better(5.0));
    merged("Double four-bar, 10 s", [four_bar.times], peer, Better(2.0));
    merged("Chain of 100 links, 1 s", [chain.times], peer, Within(1.0));
    let work = format!("The same at a tolerance of {LOOSE:e}");
    merged(&work, [loose.times], peer, Within(1.0));
    merged(
        &format!("{work}: energy drift"),
        [loose.drifts],
        peer,
        Better(1.0),
    );

    let chains = evaluations([1000, 100].map(Linkage::chain));
    let hubs = evaluations([400, 40].map(Linkage::hub));
    let work = "Chain of 1,000 links, and 400 rods on one hub: one evaluation";
    merged(work, [chains, hubs], "a tenth of each", Within(15.0));

    let [many, few] = runs([40, 4].map(|count| Linkage::four_bars(count).scene()), 10.0);
    let work = "40 four-bars in a row, through singular positions, 10 s";
    row(work, many, "4 four-bars", few, Within(20.0));

    let [long, short] = runs([1000, 100].map(|links| SpringChain { links }.scene()), 1.0);
    let work = "Chain of 1,000 stiff springs, 1 s";
    row(work, long, "100 springs", short, Within(15.0));
}

fn evaluations(linkages: [Linkage; 2]) -> [Duration; 2] {
    let mut sims = linkages.map(|it| it.scene().frame_time(1e-5).start().unwrap());
    race(2.0, || sims.each_mut().map(|sim| per_evaluation(1, sim)))
}

fn runs(scenes: [Scene; 2], seconds: f64) -> [Duration; 2] {
    let run = |scene: &Scene| timed(1, || scene.start().unwrap().run_until(seconds).unwrap());
    race(2.0, || scenes.each_ref().map(run))
}

/// Ours, and then rapier's.
struct Comparison {
    drifts: [Figure; 2],
    times: [Duration; 2],
}

/// rapier gets the least drift of any of its kinds of joint, and the least time of any.
fn compare(linkage: &Linkage, seconds: f64, tolerance: Option<f64>) -> Comparison {
    let mut kinds = vec![Joints::Impulse];
    // On the chain, multibody joints drift as much as the others and take 150 times as long.
    if linkage.links.len() == 1 {
        kinds.push(Joints::Multibody);
    }
    let (mut scene, frames) = (linkage.scene(), (seconds / FRAME).round() as usize);
    if let Some(tolerance) = tolerance {
        scene.tolerance(tolerance);
    }
    let mut sim = scene.start().unwrap();
    let ours = history(frames, || {
        sim.step().unwrap();
        sim.world().bodies().map(|b| [b.p(), b.v()]).collect()
    });
    let mut runs = Vec::new();
    for joints in kinds {
        let mut rapier = Rapier::linkage(linkage, joints);
        let mut time = Duration::ZERO;
        let theirs = history(frames, || {
            time += timed(1, || rapier.run_for(FRAME));
            rapier.state()
        });
        let gaps = ours[EARLY].iter().zip(&theirs[EARLY]);
        let gap = gaps
            .map(|(a, b)| (a[0] - b[0]).magnitude())
            .fold(0.0, f64::max);
        assert!(gap < AGREEMENT, "{joints:?} is {gap} m away");
        runs.push((joints, drift(linkage, &theirs), time));
    }
    let steadiest = runs.iter().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    let fastest = runs.iter().min_by_key(|run| run.2).unwrap().0;
    let times = race(3.0, || {
        let (mut sim, mut rapier) = (scene.start().unwrap(), Rapier::linkage(linkage, fastest));
        let ours = timed(1, || sim.run_until(seconds).unwrap());
        [ours, timed(1, || rapier.run_for(seconds))]
    });
    let drifts = [drift(linkage, &ours), steadiest.1].map(|it| Figure(it, "J"));
    Comparison { drifts, times }
}

fn history(frames: usize, next: impl FnMut() -> State) -> Vec<State> {
    std::iter::repeat_with(next).take(frames).collect()
}

/// The greatest change of energy on any frame, in joules.
fn drift(linkage: &Linkage, history: &[State]) -> f64 {
    let energy = |state: &State| {
        let of_link = |(link, [p, v]): (&Link, &[Vector; 2])| {
            link.mass * (0.5 * v.magnitude_squared() + GRAVITY * p.y)
                + 0.5 * link.moment * v.r * v.r
        };
        linkage.links.iter().zip(state).map(of_link).sum::<f64>()
    };
    let start = energy(&linkage.links.iter().map(|link| [link.p, link.v]).collect());
    let changes = history.iter().map(|state| (energy(state) - start).abs());
    changes.max_by(f64::total_cmp).unwrap()
}

fn published(problem: &str) -> Linkage {
    let model = &serde_json::from_str::<Value>(problem).unwrap()["model"];
    let list = |key: &str| model[key].as_array().into_iter().flatten();
    let link = |body: &Value| {
        let number = |key: &str| body[key].as_f64().unwrap();
        Link {
            mass: number("mass"),
            moment: number("inertia"),
            p: ["x", "y", "angle"].map(number).into(),
            v: ["vx", "vy", "omega"].map(number).into(),
        }
    };
    let index = |name: &Value| list("bodies").position(|body| body["name"] == *name);
    let hinge = |joint: &Value, key: &str| {
        let at = [0, 1].map(|axis| joint[key][axis].as_f64().unwrap());
        (index(&joint["a"]), index(&joint["b"]).unwrap(), at)
    };
    let rods = list("rods").map(|rod| hinge(rod, "at_a"));
    Linkage {
        links: list("bodies").map(link).collect(),
        hinges: list("pins")
            .map(|pin| hinge(pin, "at"))
            .chain(rods)
            .collect(),
    }
}
