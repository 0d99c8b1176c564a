//! The scenes of the stored files, and where each is saved. A scene with files must never change.

mod constraints;
mod contacts;
pub mod editable;
mod formulas;
mod later;
mod random;

use formula_sim::prelude::*;

/// Scenes use the IDs below 100, and the ten that end here.
pub const LARGEST_ID: u32 = u32::MAX;
const G: f64 = 9.81;
/// For scenes with kinks, at a spline's knots or in the section of a turning body. There the default
/// tolerance would leave the stored result itself 1e-7 from the truth.
const TIGHT: f64 = 1e-12;
/// Few enough that no scene can amplify a small difference much.
const LATER_FRAMES: u32 = 10;

/// How far a correct solver may end from the stored result: in SI units, and relative above 1.
#[derive(Clone, Copy)]
pub struct Tolerance {
    pub motion: f64,
    /// `None` where the last frame's forces depend on the exact steps.
    pub forces: Option<f64>,
}

/// A hundred steps' error at the default tolerance. Stiffness makes the forces' error larger.
pub const EVENTS: Tolerance = Tolerance {
    motion: 1e-7,
    forces: Some(1e-6),
};
/// The derivatives of a drive's formula are numerical, and good to 1e-7 in the acceleration.
const DRIVES: Tolerance = Tolerance {
    motion: 1e-6,
    forces: Some(1e-5),
};
/// A few times the change of velocity in one fixed step of 0.1 ms.
const CHATTER: Tolerance = Tolerance {
    motion: 1e-3,
    forces: None,
};
/// Time-stepping is of first order, with steps of 5 ms and iterated impulses.
const CROWD: Tolerance = Tolerance {
    motion: 1e-2,
    forces: None,
};
/// A crowd at rest may only settle by its overlaps.
const CROWD_AT_REST: Tolerance = Tolerance {
    motion: 1e-3,
    forces: Some(1e-2),
};

type Run = fn(&mut Simulation) -> Result<(), Error>;

pub struct Case {
    pub name: &'static str,
    pub scene: fn() -> Scene,
    run_to_the_saved_frame: Run,
    pub tolerance: Tolerance,
}

impl Case {
    pub fn at_the_saved_frame(&self) -> Simulation {
        let run = || -> Result<_, Error> {
            let mut sim = (self.scene)().start()?;
            (self.run_to_the_saved_frame)(&mut sim)?;
            Ok(sim)
        };
        run().unwrap_or_else(|error| panic!("{}: {error}", self.name))
    }
}

/// Single steps, because they also take a stopped run further.
pub fn run_on(sim: &mut Simulation) -> Result<(), Error> {
    (0..LATER_FRAMES).try_for_each(|_| sim.step())
}

#[rustfmt::skip]
pub fn all() -> Vec<Case> {
    let case = |name, scene: fn() -> Scene, run_to_the_saved_frame: Run, tolerance| {
        Case { name, scene, run_to_the_saved_frame, tolerance }
    };
    let early: Run = |sim| sim.run_until(0.2);
    let late: Run = |sim| sim.run_until(1.0);
    vec![
        case("loads", constraints::loads, late, EVENTS),
        case("joints", constraints::joints, early, DRIVES),
        case("drives", constraints::drives, late, DRIVES),
        case("gears", constraints::gears, late, EVENTS),
        case("slots", constraints::slots, late, EVENTS),
        case("ropes", constraints::ropes, early, EVENTS),
        case("switched_on", constraints::switched_on, early, EVENTS),
        case("switched_off", constraints::switched_off, early, EVENTS),
        case("latched", constraints::latched, early, EVENTS),

        case("friction", contacts::friction, early, EVENTS),
        case("ladder", contacts::ladder, early, EVENTS),
        case("unloaded", contacts::unloaded, early, EVENTS),
        case("bounces", contacts::bounces, early, EVENTS),
        case("concave", contacts::concave, early, EVENTS),
        case("overlaps", contacts::overlaps, early, EVENTS),
        case("crowd_moving", contacts::crowd_moving, early, CROWD),
        case("crowd_asleep", contacts::crowd_asleep, late, CROWD_AT_REST),
        case("crushed", contacts::crushed, early, CROWD),
        case("leap", contacts::leap, early, CROWD),

        case("chatter", formulas::chatter, early, CHATTER),
        case("driven", formulas::driven, early, DRIVES),
        case("varying", formulas::varying, early, EVENTS),
        case("inputs", formulas::inputs, set_inputs_on_the_way, EVENTS),
        case("meters", formulas::meters, early, EVENTS),
        case("lag", formulas::lag, early, EVENTS),
        case("body_fields", formulas::body_fields, early, EVENTS),
        case("field_with_constants", formulas::field_with_constants, early, EVENTS),
        case("pair_fields", formulas::pair_fields, set_the_pair_law_last, EVENTS),
        case("closures", formulas::closures, early, EVENTS),
        case("literal_ids", formulas::literal_ids, early, EVENTS),
        case("warnings", formulas::warnings, early, EVENTS),
        case("stopped", formulas::stopped, Simulation::run, EVENTS),
        case("tiny", formulas::tiny, |sim| sim.run_until(0.07), EVENTS),
        case("editable", editable::editable, early, EVENTS),

        case("rand_bodies", random::bodies, early, EVENTS),
        case("rand_constraints", random::constraints, early, EVENTS),
        case("rand_body_fields", random::body_fields, early, EVENTS),
        case("rand_pair_fields", random::pair_fields, early, EVENTS),

        case("stops", later::stops, early, EVENTS),
        case("floor_friction", later::floor_friction, early, EVENTS),
        case("engaged_in_place", later::engaged_in_place, early, EVENTS),
        case("knot", later::knot, early, EVENTS),
        case("events", later::events, early, EVENTS),
        case("stopped_by_an_event", later::stopped_by_an_event, Simulation::run, EVENTS),
        case("sliding_without_lag", later::sliding_without_lag, early, EVENTS),
        case("stiff", later::stiff, early, EVENTS),
        case("outlines", later::outlines, early, EVENTS),
        case("waiting", later::waiting, early, EVENTS),
        case("islands", later::islands, early, EVENTS),

        case("frame_0", contacts::bounces, |_| Ok(()), EVENTS),
        case("frame_0_without_forces", formulas::curable, |sim| sim.set_input(1, 4.0), EVENTS),
        case("short_frame", formulas::lag, |sim| sim.run_until(0.107), EVENTS),
        case("after_a_short_frame", formulas::meters, pass_a_short_frame, EVENTS),
        case("recording_cleared", formulas::meters, |sim| clear_at(sim, 0.2, 0), EVENTS),
        case("recording_of_one_frame", formulas::meters, |sim| clear_at(sim, 0.18, 1), EVENTS),
        case("recording_restarted", formulas::meters, |sim| clear_at(sim, 0.1, 5), EVENTS),
        case("empty", Scene::new, early, EVENTS),
    ]
}

/// The last change has not yet acted when the snapshot is taken.
fn set_inputs_on_the_way(sim: &mut Simulation) -> Result<(), Error> {
    sim.run_until(0.1)?;
    sim.set_input(1, 1.75)?;
    sim.set_input(3, 1.0)?;
    sim.run_until(0.2)?;
    sim.set_input(2, 0.27)
}

/// The frame's pair forces were found with the old value, and must still read so.
fn set_the_pair_law_last(sim: &mut Simulation) -> Result<(), Error> {
    sim.run_until(0.2)?;
    sim.set_input(1, 3.0)
}

fn pass_a_short_frame(sim: &mut Simulation) -> Result<(), Error> {
    sim.run_until(0.047)?;
    (0..3).try_for_each(|_| sim.step())
}

fn clear_at(sim: &mut Simulation, time: f64, frames_after: u32) -> Result<(), Error> {
    sim.run_until(time)?;
    sim.clear_recording();
    (0..frames_after).try_for_each(|_| sim.step())
}

fn under_gravity() -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(G));
    scene
}

fn ground(x: f64, y: f64) -> Point {
    Point::global(GROUND, x, y)
}

/// A body of 1 kg that can turn, and collides with nothing.
fn weight(x: f64, y: f64) -> Body {
    Body::rectangle(0.6, 0.2).mass(1.0).no_collisions().at(x, y)
}
