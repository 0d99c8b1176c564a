//! Copies out all that changes in a run, and puts it back.

use serde::{Deserialize, Serialize};

use super::clock::Clock;
use super::{Log, Simulation, Stats};
use crate::error::{Error, ErrorKind};
use crate::integrator::Progress;
use crate::scene::input::Control;
use crate::vector::Vector;
use crate::warning::Warnings;
use crate::world::readings::Readings;
use crate::world::{COLUMNS, World};

/// A simulation's state on one frame, without its recording.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Moment {
    pub(crate) frame: u64,
    progress: Progress,
    clock: Clock,
    settled_properties: Vec<f64>,
    results: Results,
    /// See `World::as_evaluated`.
    as_evaluated: Option<Results>,
    stats: Stats,
    warnings: Warnings,
    has_rates: bool,
    has_stopped: bool,
    inputs_changed: bool,
}

/// What formulas can read that does not follow from positions and velocities.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Results {
    accelerations: Vec<Vector>,
    inputs: Vec<f64>,
    outputs: Vec<[f64; COLUMNS]>,
    readings: Readings,
}

impl Results {
    fn of(world: &World) -> Self {
        Self {
            accelerations: world.bodies().map(|body| body.a()).collect(),
            inputs: world.inputs.clone(),
            outputs: world.outputs.clone(),
            readings: world.readings.clone(),
        }
    }

    fn fit(&self, world: &World) -> bool {
        self.accelerations.len() == world.bodies.rows().len()
            && self.inputs.len() == world.inputs.len()
            && self.outputs.len() == world.outputs.len()
    }

    fn put_in(&self, world: &mut World) {
        for (row, &acceleration) in world.bodies.rows().zip(&self.accelerations) {
            world.bodies.set_a(row, acceleration);
        }
        world.inputs.clone_from(&self.inputs);
        world.outputs.clone_from(&self.outputs);
        world.readings.copy_from(&self.readings);
    }
}

impl Moment {
    /// The simulation's present frame.
    pub fn of(sim: &Simulation) -> Self {
        Self {
            frame: sim.frame(),
            progress: sim.stepper.progress.clone(),
            clock: sim.clock,
            settled_properties: sim.dynamics.settled_properties.clone(),
            results: Results::of(sim.world()),
            as_evaluated: sim.world().as_evaluated.as_deref().map(Results::of),
            stats: sim.log.stats,
            warnings: sim.log.warnings.clone(),
            has_rates: sim.stepper.has_rates,
            has_stopped: sim.has_stopped,
            inputs_changed: sim.inputs_changed,
        }
    }

    /// In seconds.
    pub fn time(&self) -> f64 {
        self.progress.time
    }

    /// Returns a simulation of the same scene to this frame.
    ///
    /// # Errors
    /// If it does not fit the simulation.
    pub fn restore(&self, sim: &mut Simulation) -> Result<(), Error> {
        let misfit = |reason: String| {
            let problem = format!("the snapshot does not fit this scene: {reason}");
            Error::new(ErrorKind::Data, problem)
        };
        if !self.fits(sim) {
            return Err(misfit("it holds the state of other objects".into()));
        }
        for ((id, input), &value) in sim.inputs.iter_mut().zip(&self.results.inputs[1..]) {
            if !matches!(input.control, Control::Table(_)) {
                input.set(*id, value).map_err(misfit)?;
            }
        }
        self.put_in(sim);
        sim.consult_formulas();
        // The first stage's rates are worked out again, and what that disturbs is put back.
        let has_rates = self.has_rates && sim.stepper.refresh_rates(&mut sim.dynamics);
        self.put_in(sim);
        sim.stepper.has_rates = has_rates;
        sim.dynamics.evaluations = self.stats.force_evaluations;
        sim.log = Log {
            stats: self.stats,
            warnings: self.warnings.clone(),
        };
        (sim.clock, sim.has_stopped) = (self.clock, self.has_stopped);
        sim.inputs_changed = self.inputs_changed;
        Ok(())
    }

    fn fits(&self, sim: &Simulation) -> bool {
        let mut results = self.as_evaluated.iter().chain([&self.results]);
        results.all(|results| results.fit(sim.world()))
            && self.progress.fits(&sim.dynamics)
            && self.settled_properties.len() == sim.dynamics.settled_properties.len()
            && self.time().is_finite()
    }

    fn put_in(&self, sim: &mut Simulation) {
        sim.checkpoint.copy_from(&self.progress);
        (sim.dynamics.settled_properties).clone_from(&self.settled_properties);
        self.results.put_in(&mut sim.dynamics.now.world);
        sim.return_to_checkpoint(self.frame);
        let world = &mut sim.dynamics.now.world;
        match &self.as_evaluated {
            Some(as_evaluated) => {
                as_evaluated.put_in(world);
                world.remember_as_evaluated();
                self.results.put_in(world);
            }
            None => world.as_evaluated = None,
        }
    }
}
