//! How the cost of a mechanism grows: one force evaluation of jointed links, with its share of the
//! step; a second of stiff springs; and a chain's equilibrium.

#[path = "scenes/chain.rs"]
mod chain;
#[path = "scenes/linkage.rs"]
mod linkage;
#[path = "scenes/sampling.rs"]
mod sampling;
#[path = "scenes/spring_chain.rs"]
mod spring_chain;
#[path = "scenes/timing.rs"]
mod timing;

use chain::Links;
use linkage::Linkage;
use sampling::report;
use spring_chain::SpringChain;
use timing::{per_evaluation, timed};

fn evaluations() {
    let chains = [100, 1000].map(|count| ("chain", count, Linkage::chain(count)));
    let hubs = [40, 400].map(|count| ("hub", count, Linkage::hub(count)));
    let rows = [4, 40].map(|count| ("four-bars", count, Linkage::four_bars(count)));
    for (name, count, linkage) in chains.into_iter().chain(hubs).chain(rows) {
        let mut sim = linkage.scene().frame_time(1e-5).start().unwrap();
        report(&format!("{name} of {count}, one force evaluation"), || {
            per_evaluation(1, &mut sim)
        });
    }
}

fn stiff_chains() {
    for links in [100, 1000] {
        let scene = SpringChain { links }.scene();
        report(&format!("chain of {links} stiff springs, 1 s"), || {
            timed(1, || scene.start().unwrap().run_until(1.0).unwrap())
        });
    }
}

fn equilibria() {
    for links in Links::ALL {
        for count in [100, 1000] {
            let (scene, ..) = chain::chain(links, count);
            report(&format!("equilibrium of {count} {links:?}"), || {
                timed(1, || drop(scene.equilibrium().unwrap()))
            });
        }
    }
}

fn main() {
    evaluations();
    stiff_chains();
    equilibria();
}
