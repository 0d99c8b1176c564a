//! A scene that is running.

mod clock;
mod firing;
mod meters;
mod recording;
pub(crate) mod view;

use std::fmt;

pub(crate) use self::clock::Clock;
pub use self::firing::Firing;
use self::meters::Meters;
pub use self::recording::{Recording, Series};
use crate::base::{Error, ErrorKind, IdOf, InputId, Rounded, Topic, Warning};
use crate::elements::{InstructionSet, missing_input, references};
use crate::model::{Builder, Model};
use crate::quantity::{Parameter, Place, Query};
use crate::scene::Scene;
use crate::stepping::{Log, Physics, Stats, Stepper};
use crate::world::World;

/// The place of every formula given to `eval`: no object has a parameter with this index.
pub(crate) const EVAL_PLACE: Place = Place::new(0, u32::MAX);

/// A running scene, always at a completed frame. [`Scene::start`] makes one.
pub struct Simulation {
    pub(crate) model: Model,
    pub(crate) state: State,
    pub(crate) recording: Recording,
    pub(crate) firings: Vec<Firing>,
    /// These two are scratch.
    pub(crate) stepper: Stepper,
    meters: Meters,
}

/// All that one frame hands on to the next.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub physics: Physics,
    pub clock: Clock,
    pub has_stopped: bool,
}

/// A simulation's state on one frame, without its recording.
#[derive(Clone, Debug)]
pub struct Checkpoint(pub(crate) State);

impl Checkpoint {
    /// The simulation's present frame.
    pub fn of(sim: &Simulation) -> Self {
        Self(sim.state.clone())
    }

    /// Returns the simulation that it was taken of to this frame.
    pub fn restore(&self, sim: &mut Simulation) {
        sim.state.clone_from(&self.0);
        sim.stepper.load(&sim.model, &sim.state.physics);
    }
}

impl Simulation {
    pub(crate) fn start(scene: &Scene) -> Result<Self, Error> {
        let built = Builder::build(scene)?;
        let (model, warnings, stats) = (built.model, built.warnings, Stats::default());
        let meters = Meters::new(&model.columns, &built.world);
        let (stepper, physics) = Stepper::new(&model, built.world, Log { stats, warnings });
        let state = State {
            physics,
            clock: Clock::default(),
            has_stopped: false,
        };
        let mut sim = Simulation {
            recording: Recording::new(&model.columns),
            firings: Vec::new(),
            model,
            state,
            stepper,
            meters,
        };
        sim.warn_of_missing_objects();
        if let Err(fault) = sim.stepper.start(&sim.model, &mut sim.state.physics) {
            if fault.kind() == ErrorKind::Mechanism {
                return Err(Error::new(ErrorKind::Mechanism, fault.into_problem()));
            }
            // The scene is sound, and an input may yet cure the force. If not, `step` fails.
            let problem = fault.into_problem();
            let message = format!("frame 0 reads 0 for every force, because {problem}");
            sim.state.physics.log.warnings.add(0.0, message);
        }
        sim.read_meters();
        Ok(sim)
    }

    /// Which objects a formula names may depend on inputs.
    fn warn_of_missing_objects(&mut self) {
        let (model, warnings) = (&self.model, &mut self.state.physics.log.warnings);
        let columns = model.columns.iter().map(|it| &it.value);
        let on_frames = columns.chain(&model.stop_when);
        let staged = model
            .staged
            .iter()
            .map(AsRef::as_ref)
            .chain(model.prompt_formulas());
        for formula in staged.chain(on_frames.filter_map(Parameter::formula)) {
            references::warn_of_missing(formula, self.stepper.work.world(), |_, _| false, warnings);
        }
    }

    /// Advances by one frame, whether or not `stop_when` holds.
    ///
    /// # Errors
    /// If a force or formula is not finite, or the constraints cannot hold, however small the
    /// step. The simulation then stays at its last good frame, with its recording.
    pub fn step(&mut self) -> Result<(), Error> {
        self.step_toward(f64::MAX)
    }

    /// Advances by one frame, or by a shorter one that ends exactly at `time`. It does nothing
    /// once `time` is reached.
    ///
    /// # Errors
    /// As for [`step`](Self::step), and if `time` is NaN or in the past.
    pub fn step_toward(&mut self, time: f64) -> Result<(), Error> {
        let Some((end, clock)) = self.next_frame(time)? else {
            return Ok(());
        };
        let published = &self.state.physics.published;
        if published.shown.inputs != published.seen.inputs {
            self.warn_of_missing_objects();
        }
        let done = (self.stepper).frame(&self.model, &mut self.state.physics, end);
        done.map_err(|(fault, time)| fault.at(time))?;
        self.state.clock = match self.time() {
            origin if origin < end => Clock { origin, frames: 0 },
            _ => clock,
        };
        self.read_meters();
        Ok(())
    }

    fn next_frame(&self, limit: f64) -> Result<Option<(f64, Clock)>, Error> {
        (self.state.clock).next(self.model.settings.frame_time, self.time(), limit)
    }

    /// Completes a frame whose forces are published.
    pub(crate) fn read_meters(&mut self) {
        let (
            model,
            Physics {
                progress,
                published,
                log,
            },
        ) = (&self.model, &mut self.state.physics);
        let world = &mut self.stepper.work.kinematics.now.world;
        let warnings = &mut log.warnings;
        self.meters.read(&model.columns, world, warnings);
        published.shown.outputs.clone_from(&world.outputs);
        let values = model.columns.iter().map(|column| column.reading(world));
        self.recording.push(world.time, values);
        self.state.has_stopped = model.stop_when.as_ref().is_some_and(|condition| {
            condition.holds(world).unwrap_or_else(|fault| {
                warnings.once(Topic::StopWhen, world.time, || fault.into_problem());
                false
            })
        });
        self.state.has_stopped |= std::mem::take(&mut progress.stops);
        let fired = progress.fired.drain(..);
        (self.firings).extend(fired.map(|(time, place)| Firing::new(time, &model.triggers[place])));
    }

    /// Runs until exactly `time`, with a shorter last frame if it must, or until `stop_when`
    /// holds or an event stops it.
    ///
    /// # Errors
    /// As for [`step`](Self::step), and if `time` is NaN, in the past, or infinite in a scene with
    /// nothing to stop it.
    pub fn run_until(&mut self, time: f64) -> Result<(), Error> {
        if time == f64::INFINITY
            && self.model.stop_when.is_none()
            && !self.model.triggers.iter().any(|it| it.stops)
        {
            let problem = "a run until infinity never ends: give a time, or set `stop_when`";
            return Err(Error::new(ErrorKind::Argument, problem));
        }
        while self.next_frame(time)?.is_some() && !self.stopped() {
            self.step_toward(time)?;
        }
        Ok(())
    }

    /// Runs to the end of the scene's duration, or until it is stopped.
    ///
    /// # Errors
    /// As for [`step`](Self::step).
    pub fn run(&mut self) -> Result<(), Error> {
        self.run_until(self.model.settings.duration.max(self.time()))
    }

    /// The time of the present frame, in seconds.
    pub fn time(&self) -> f64 {
        self.state.physics.progress.time
    }

    /// The number of the present frame: 0 at the start.
    pub fn frame(&self) -> u64 {
        self.state.physics.progress.frame
    }

    /// Whether the scene's `stop_when` holds on the present frame, or an event stopped the run there.
    pub fn stopped(&self) -> bool {
        self.state.has_stopped
    }

    /// The value of a formula or closure on the present frame.
    #[inline(always)]
    pub fn eval<Q: Query>(&self, formula: Q) -> Q::Gives {
        formula.value(self.world(), EVAL_PLACE)
    }

    /// The present frame, as formulas see it.
    #[inline(always)]
    pub fn world(&self) -> &World {
        self.stepper.work.world()
    }

    /// Sets an input. Formulas read the new value at once, and forces act on it from the next
    /// step.
    ///
    /// # Errors
    /// If there is no such input, it is a table, or it cannot take the value: a slider keeps to
    /// its range, and a button is 0 or 1.
    pub fn set_input(&mut self, input: impl IdOf<InputId>, value: f64) -> Result<(), Error> {
        let world = &mut self.stepper.work.kinematics.now.world;
        let row = world.ids.inputs.row(input);
        let found = self.model.inputs.get(row.wrapping_sub(1));
        let (id, found) = found.ok_or_else(|| missing_input(input.number()))?;
        (found.check(*id, value)).map_err(|problem| Error::new(ErrorKind::Argument, problem))?;
        world.inputs[row] = value;
        self.state.physics.published.shown.inputs[row] = value;
        Ok(())
    }

    /// The meters' values on every frame so far.
    pub fn recording(&self) -> &Recording {
        &self.recording
    }

    /// The events that have fired so far, in order.
    pub fn events(&self) -> &[Firing] {
        &self.firings
    }

    /// Forgets the frames and events recorded so far, to keep a long run's memory flat.
    pub fn clear_recording(&mut self) {
        self.recording.clear();
        self.firings.clear();
    }

    /// What is suspect about the scene or the run so far.
    pub fn warnings(&self) -> &[Warning] {
        &self.state.physics.log.warnings.list
    }

    /// How much work the run has taken.
    pub fn stats(&self) -> Stats {
        self.state.physics.log.stats
    }

    /// Makes force fields and crowds use `set`, for comparisons. Returns false, and changes nothing,
    /// if this processor lacks it. The default is the widest that it has.
    pub fn use_instruction_set(&mut self, set: InstructionSet) -> bool {
        self.stepper.work.forces.machine.select(set)
    }
}

impl fmt::Debug for Simulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulation")
            .field("time", &format_args!("{}", Rounded(self.time())))
            .field("frame", &self.frame())
            .field("stats", &self.stats())
            .finish_non_exhaustive()
    }
}
