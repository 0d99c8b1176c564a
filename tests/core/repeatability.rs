//! Runs repeat bit for bit.

use formula_sim::InstructionSet::{Avx2, Avx512, Baseline};
use formula_sim::prelude::*;

use crate::support::{assert_near, cloud, particle, run, state_bits};

/// Takes one step on each machine that this processor can be.
#[track_caller]
fn assert_same_on_every_machine(scene: &mut Scene) {
    scene.frame_time(1e-4);
    let machines = [(Baseline, 1), (Avx2, 2), (Avx512, 3), (Baseline, 0)];
    let states = machines.map(|(set, threads)| {
        let mut sim = scene.threads(threads).start().unwrap();
        sim.use_instruction_set(set);
        sim.step().unwrap();
        state_bits(&sim)
    });
    for (state, machine) in states.iter().zip(machines) {
        assert!(*state == states[0], "{machine:?} differs");
    }
}

#[test]
fn a_pair_formula_gives_the_same_bits_on_any_threads_and_instructions() {
    let law = formula!("(2*rand() - self.mass * other.mass) * exp(-length(self, other))");
    assert_same_on_every_machine(cloud(389).force_field(ForceField::each_pair(law)));
}

#[test]
fn sines_angles_and_logarithms_give_the_same_bits_on_any_instructions() {
    let law =
        formula!("sin(1e6 * other.mass) * ln(length(self, other)) * cos(angle(self.p - other.p))");
    assert_same_on_every_machine(cloud(100).force_field(ForceField::each_pair(law)));
}

#[test]
fn built_in_fields_give_the_same_bits_on_any_threads_and_instructions() {
    let mut scene = cloud(70);
    scene.gravity(Gravity::planetary(1.0)).electrostatics(2.0);
    assert_same_on_every_machine(&mut scene);
}

#[test]
fn a_one_body_formula_gives_the_same_bits_on_any_threads_and_instructions() {
    let field = ForceField::each_body(formula!("rand()"), formula!("self.v.y / kinetic()"), 0.0);
    assert_same_on_every_machine(cloud(16_400).force_field(field));
}

fn random_walk(seed: u64) -> Simulation {
    let (mut scene, body) = particle(1.0, 0.0);
    let push = scene.add(Force::new(body, formula!("rand()"), formula!("rand()")));
    scene.add(Meter::new("push").y("x", formula!("constraintforce({push}).x")));
    run(scene.seed(seed), 1.0)
}

#[test]
fn the_seed_and_the_place_fix_rand() {
    assert_eq!(random_walk(7).recording(), random_walk(7).recording());
    assert_eq!(state_bits(&random_walk(7)), state_bits(&random_walk(7)));
    assert_ne!(random_walk(7).recording(), random_walk(8).recording());
    let v = random_walk(7).eval(formula!("body[1].v"));
    assert_ne!(v.x, v.y);
}

#[test]
fn rand_holds_still_within_a_frame() {
    let sim = random_walk(1);
    let pushes = sim.recording().column("push", "x").unwrap();
    let impulse = 0.02 * pushes[..50].iter().sum::<f64>();
    assert_near(sim.eval(formula!("body[1].v.x")), impulse, 1e-14);
    assert_ne!(pushes[0], pushes[1]);
}

#[test]
fn stepping_and_looking_give_the_same_bits_as_running() {
    let mut scene = cloud(5);
    scene.gravity(Gravity::planetary(0.01));
    let mut stepped = scene.start().unwrap();
    for _ in 0..35 {
        stepped.step().unwrap();
        assert!(stepped.eval(formula!("rand() * kinetic()")) > 0.0);
    }
    assert_eq!(state_bits(&stepped), state_bits(&run(&scene, 0.7)));
}
