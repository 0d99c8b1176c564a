//! The search for a stable rest, with the clock held at 0.
//!
//! Each round stops every body, lets the scene choose its active set, and takes one implicit step
//! within that. Where a step would make or break a contact, the scene is instead let go until its
//! kinetic energy peaks: Cundall's kinetic damping. So contacts behave here as they do in a run.

use super::coordinates::scene_size;
use super::relaxation::FEW;
use super::stride::{Move, Strider, USUAL_FRAME};
use crate::base::{Error, ErrorKind, Fault, Vector, largest};
use crate::scene::Scene;
use crate::simulation::Simulation;
use crate::stepping::{Physics, Progress};
use crate::world::{COMPONENTS, Motion, Property};

/// What has not settled after the first number of rounds is blamed for its moves in the last few.
const MOST_ROUNDS: [usize; 2] = [3000, 100];
/// What has gone this many scenes has run away.
const FAR_AWAY: f64 = 1e6;
/// A drive that is slower than this, in scenes or radians a second, stands still.
const STILL: f64 = 1e-10;
/// The most frames for which the scene is let go at once, and how each is longer than the last.
const MOST_FRAMES: u32 = 24;
const LENGTHENING: f64 = 1.2;

pub(super) fn find(scene: &Scene) -> Result<Simulation, Error> {
    let mut held = scene.clone();
    held.settings.holds_the_clock = true;
    let (mut sim, mut trial) = (scene.start()?, held.start()?);
    for row in trial.model.rows() {
        let bodies = &mut trial.stepper.work.kinematics.now.world.bodies;
        bodies.set_property(row, Property::Elasticity, 0.0);
    }
    let mut search = Search::new(trial);
    search.run().map_err(|fault| {
        Error::new(
            fault.kind(),
            format!("no equilibrium was found: {}", fault.into_problem()),
        )
    })?;
    let is_crowded = !search.sim.state.physics.progress.crowd.bodies.is_empty();
    let is_unsteady = sim.model.components() <= 2 * FEW
        && !search.strider.is_propped()
        && search
            .sim
            .modes()
            .is_ok_and(|modes| modes.iter().any(|it| it.is_unstable()));
    start_again(&mut sim, search.sim.state.physics)?;
    let warnings = &mut sim.state.physics.log.warnings;
    if is_crowded {
        warnings.add(
            0.0,
            "some bodies are a crowd, so their rest is only approximate".into(),
        );
    }
    if is_unsteady {
        warnings.add(
            0.0,
            "the forces balance, but a vibration about this rest grows".into(),
        );
    }
    Ok(sim)
}

/// Makes the end of a search frame 0 of `sim`. Forces that lag read those of the rest.
fn start_again(sim: &mut Simulation, rest: Physics) -> Result<(), Error> {
    let physics = &mut sim.state.physics;
    (physics.progress, physics.published) = (rest.progress, rest.published);
    (
        physics.progress.reuses_evaluation,
        physics.progress.chatters,
    ) = (false, false);
    physics.progress.latches = vec![Default::default(); sim.model.triggers.len()];
    physics.progress.step = sim.model.settings.frame_time;
    sim.stepper.load(&sim.model, physics);
    (sim.stepper.frame(&sim.model, physics, 0.0)).map_err(|(fault, time)| fault.at(time))?;
    // A meter that keeps a peak must not remember the search.
    (sim.stepper.work.kinematics.now.world.outputs).fill_with(Default::default);
    sim.clear_recording();
    sim.read_meters();
    Ok(())
}

struct Search {
    sim: Simulation,
    strider: Strider,
    /// The rows of the crowd that came to rest in the latest frame.
    resting_crowd: Vec<usize>,
}

impl Search {
    fn new(sim: Simulation) -> Self {
        Self {
            strider: Strider::new(scene_size(&sim.model, &sim.stepper.work)),
            resting_crowd: Vec::new(),
            sim,
        }
    }

    fn progress(&self) -> &Progress {
        &self.sim.state.physics.progress
    }

    fn run(&mut self) -> Result<(), Fault> {
        let start = self.progress().motion.clone();
        let (mut obstruction, mut lately, mut was_at_rest) = (None, start.clone(), false);
        let offset = self.sim.stepper.work.kinematics.extent() / self.strider.size;
        self.halt()?;
        for round in (0..MOST_ROUNDS[0]).rev() {
            let before = self.sim.state.physics.clone();
            match self.advance() {
                // The second rest shows that forces which lag have caught up too.
                Ok(true) if was_at_rest => return Ok(()),
                Ok(is_at_rest) => was_at_rest = is_at_rest,
                Err(fault) => {
                    self.sim.state.physics = before;
                    (self.sim.stepper).load(&self.sim.model, &self.sim.state.physics);
                    self.strider.shorten();
                    obstruction = Some(format!("cannot settle, because {}", fault.into_problem()));
                }
            }
            if self.strider.is_stuck() {
                let jump = "is caught where a force jumps, and does not balance";
                return Err(self.blame(&lately, obstruction.as_deref().unwrap_or(jump)));
            }
            if self.furthest_from(&start).1 > FAR_AWAY * offset.max(1.0) {
                return Err(self.blame(&start, "runs away, since nothing holds it"));
            }
            if round == MOST_ROUNDS[1] {
                (lately, obstruction) = (self.progress().motion.clone(), None);
            }
        }
        let restless = "runs away, or never stops moving";
        Err(self.blame(&lately, obstruction.as_deref().unwrap_or(restless)))
    }

    /// Takes a round, and returns whether the scene is at rest.
    fn advance(&mut self) -> Result<bool, Fault> {
        let crowd = &self.progress().crowd.bodies;
        let is_restless = self.is_driven() || !crowd.is_empty() && *crowd != self.resting_crowd;
        let (sim, strider) = (&mut self.sim, &mut self.strider);
        let progress = &mut sim.state.physics.progress;
        let chosen = match is_restless {
            true => Move::Release(USUAL_FRAME),
            false => strider.advance(&sim.model, &mut sim.stepper.work, progress)?,
        };
        if let Move::Release(frame) = chosen {
            self.release(frame)?;
        }
        self.halt().map(|()| chosen == Move::Rest)
    }

    /// Whether a drive moves a body that has just been stopped.
    fn is_driven(&self) -> bool {
        let speeds = self
            .sim
            .model
            .rows()
            .filter(|&row| !self.sim.world().bodies.waits(row))
            .map(|row| self.progress().motion.v(row));
        let speeds = speeds.flat_map(|v| [v.magnitude() / self.strider.size, v.r]);
        let rows = self.sim.stepper.work.equations().rows.iter();
        largest(speeds.chain(rows.filter(|it| it.sets_acceleration).map(|it| it.bias))) > STILL
    }

    /// The component that has gone furthest from `earlier`, and how far in scenes.
    fn furthest_from(&self, earlier: &[f64]) -> (usize, f64) {
        let distance = |component: usize| {
            let change = (self.progress().motion[component] - earlier[component]).abs();
            let row = self.sim.model.owner(component);
            if let Some(variable) = self.sim.model.variable(row) {
                // Its scale is often left at 1, however large it gets.
                return change / (FAR_AWAY * earlier[component].abs().max(variable.scale));
            }
            let property = |it| self.sim.world().bodies.property(row, it);
            let gyration = (property(Property::Moment) / property(Property::Mass)).sqrt();
            change / self.strider.size * [1.0, 1.0, gyration, 0.0, 0.0, 0.0][component % COMPONENTS]
        };
        let distances = (0..earlier.len()).rev().map(|it| (it, distance(it)));
        let furthest = distances.max_by(|a, b| a.1.total_cmp(&b.1));
        furthest.unwrap_or_default()
    }

    fn blame(&self, earlier: &[f64], complaint: &str) -> Fault {
        let row = self.sim.model.owner(self.furthest_from(earlier).0);
        Fault::new(
            ErrorKind::Mechanism,
            format!("{} {complaint}", self.sim.model.label(row)),
        )
    }

    /// Takes a frame of this duration, which leaves the time and the frame's number at 0.
    fn frame(&mut self, duration: f64) -> Result<(), Fault> {
        let sim = &mut self.sim;
        let (physics, kinematics) = (&mut sim.state.physics, &mut sim.stepper.work.kinematics);
        physics.progress.reuses_evaluation = false;
        kinematics.take_in_hand(&sim.model, |_| false, false);
        kinematics.now.world.frame = 0;
        let done = sim.stepper.frame(&sim.model, physics, duration);
        (physics.progress.time, physics.progress.frame) = (0.0, 0);
        done.map_err(|(fault, _)| fault)?;
        sim.clear_recording();
        sim.read_meters();
        Ok(())
    }

    /// Stops every free body that does not wait, and lets the scene choose its active set.
    fn halt(&mut self) -> Result<(), Fault> {
        let (model, progress) = (&self.sim.model, &mut self.sim.state.physics.progress);
        let bodies = &self.sim.stepper.work.world().bodies;
        for row in model
            .rows()
            .filter(|&row| model.members[row].is_free && !bodies.waits(row))
        {
            let p = progress.motion.p(row);
            progress.motion.set(row, p, Vector::ZERO);
        }
        progress.active.is_stale = true;
        self.frame(0.0)
    }

    /// Lets the scene go until its kinetic energy peaks, or it has gone about as far as a step.
    fn release(&mut self, mut frame: f64) -> Result<(), Fault> {
        let (start, mut peak) = (self.progress().motion.clone(), 0.0);
        for _ in 0..MOST_FRAMES {
            self.frame(frame)?;
            let crowd = &self.progress().crowd;
            self.resting_crowd = match crowd.forces.resting_under {
                Some(_) => crowd.bodies.clone(),
                None => Vec::new(),
            };
            let energy = self.sim.world().kinetic();
            if energy <= std::mem::replace(&mut peak, energy) {
                break;
            }
            if self.furthest_from(&start).1 > 2.0 * self.strider.reach {
                self.strider.reach *= 2.0;
                break;
            }
            if self.progress().crowd.bodies.is_empty() {
                frame *= LENGTHENING;
            }
        }
        Ok(())
    }
}
