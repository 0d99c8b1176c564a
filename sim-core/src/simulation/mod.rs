//! A scene that is running.

mod clock;
pub(crate) mod meters;
mod resuming;
pub(crate) mod saving;
mod stats;
pub(crate) mod view;

use std::fmt;
use std::sync::Arc;

pub use stats::Stats;

use self::clock::Clock;
use self::meters::Meters;
use crate::build::{Built, references};
use crate::dynamics::Dynamics;
use crate::error::{Error, ErrorKind, Rounded};
use crate::fields::InstructionSet;
use crate::id::{IdOf, InputId};
use crate::integrator::{Progress, Stepper};
use crate::quantity::bounds::Query;
use crate::quantity::description::Reads;
use crate::quantity::expression::Place;
use crate::quantity::parameter::{Parameter, Placed};
use crate::recording::Recording;
use crate::scene::input::{self, Input};
use crate::scene::{Scene, Settings};
use crate::snapshot::origin::Origin;
use crate::warning::{Warning, Warnings};
use crate::world::World;

/// The place of every formula given to `eval`: no object has a parameter with this index.
const EVAL_PLACE: Place = Place::new(0, u32::MAX);

/// What a run has to say about itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Log {
    pub stats: Stats,
    pub warnings: Warnings,
}

/// A running scene, always at a completed frame. [`Scene::start`] makes one.
pub struct Simulation {
    dynamics: Dynamics,
    stepper: Stepper,
    /// The last completed frame, to return to if the next one fails.
    checkpoint: Progress,
    clock: Clock,
    settings: Settings,
    /// With their IDs, in the order of their rows from 1.
    inputs: Vec<(u32, Input)>,
    meters: Meters,
    stop_when: Option<Parameter>,
    has_stopped: bool,
    recording: Recording,
    log: Log,
    /// Every formula of the scene.
    formulas: Vec<Arc<Placed>>,
    /// Whether forces read what completing a frame changes.
    forces_read_last_frame: bool,
    inputs_changed: bool,
    origin: Origin,
}

impl Simulation {
    pub(crate) fn start(scene: &Scene) -> Result<Self, Error> {
        let (built, settings) = (Built::from_scene(scene)?, scene.settings);
        let model = &built.model;
        let reads = |reads| model.formulas.iter().any(|f| f.reads.any_of(reads));
        let (reads_last_frame, reads_state) = (reads(Reads::LAST_FRAME), reads(Reads::STATE));
        let dynamics = Dynamics::new(built.world, built.model, &settings);
        // Derivatives and properties that read the state also see the last frame.
        let has_those = !dynamics.model.driven.is_empty()
            || !dynamics.model.varying.is_empty()
            || !dynamics.mechanism.joints.is_empty();
        let forces_read_last_frame = reads_last_frame || reads_state && has_those;
        let mut simulation = Self {
            stepper: Stepper::new(&dynamics, &settings),
            checkpoint: Progress::default(),
            clock: Clock::new(settings.frame_time),
            settings,
            origin: built.origin.with_inputs(&built.inputs),
            inputs: built.inputs,
            recording: Recording::new(&built.columns),
            meters: Meters::new(built.columns, &dynamics.now.world),
            stop_when: built.stop_when,
            has_stopped: false,
            log: Log {
                stats: Stats::default(),
                warnings: built.warnings,
            },
            formulas: built.formulas,
            forces_read_last_frame,
            inputs_changed: false,
            dynamics,
        };
        simulation.complete_first_frame()?;
        Ok(simulation)
    }

    fn complete_first_frame(&mut self) -> Result<(), Error> {
        self.consult_formulas();
        self.dynamics.now.look_ahead_from(0.0);
        match self.stepper.start(&mut self.dynamics, &mut self.log) {
            Ok(()) => {}
            Err(fault) if fault.kind() == ErrorKind::Mechanism => {
                return Err(Error::new(ErrorKind::Mechanism, fault.into_problem()));
            }
            // The scene is sound, and an input may yet cure the force. If not, `step` fails.
            Err(fault) => {
                let problem = fault.into_problem();
                let message = format!("frame 0 reads 0 for every force, because {problem}");
                self.log.warnings.add(0.0, message);
            }
        }
        self.read_meters();
        Ok(())
    }

    /// Asks the formulas what they name and when they switch, which may depend on inputs.
    fn consult_formulas(&mut self) {
        let now = &mut self.dynamics.now;
        now.find_switches(&self.dynamics.model.formulas);
        let staged = self.dynamics.model.formulas.iter().map(Arc::as_ref);
        let on_frames = self.meters.values().chain(&self.stop_when);
        for formula in staged.chain(on_frames.filter_map(Parameter::formula)) {
            let (facts, warnings) = (formula.facts(&now.world), &mut self.log.warnings);
            references::warn_of_missing(formula, &facts, &now.world, |_, _| false, warnings);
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
        let Some((end, clock)) = self.clock.next_frame(self.time(), time)? else {
            return Ok(());
        };
        if std::mem::take(&mut self.inputs_changed) {
            self.consult_formulas();
            self.stepper.has_rates = false;
        }
        self.checkpoint.copy_from(&self.stepper.progress);
        let frame = self.frame();
        let (dynamics, log) = (&mut self.dynamics, &mut self.log);
        if let Err(error) = self.stepper.frame(dynamics, &self.checkpoint, end, log) {
            self.return_to_checkpoint(frame);
            return Err(error);
        }
        self.clock = clock;
        self.read_meters();
        Ok(())
    }

    fn return_to_checkpoint(&mut self, frame: u64) {
        (self.stepper).rewind(&mut self.dynamics, &self.checkpoint, frame);
        self.log.stats.force_evaluations = self.dynamics.evaluations;
    }

    /// Completes a frame whose forces are published.
    fn read_meters(&mut self) {
        self.stepper.has_rates &= !self.forces_read_last_frame;
        self.log.stats.force_evaluations = self.dynamics.evaluations;
        let (world, warnings) = (&mut self.dynamics.now.world, &mut self.log.warnings);
        self.meters.read(world, warnings);
        self.recording.push(world.time, self.meters.readings(world));
        self.has_stopped = self.stop_when.as_ref().is_some_and(|condition| {
            condition.holds(world).unwrap_or_else(|fault| {
                warnings.once("stop_when", world.time, || fault.into_problem());
                false
            })
        });
    }

    /// Runs until exactly `time`, with a shorter last frame if it must, or until `stop_when`
    /// holds.
    ///
    /// # Errors
    /// As for [`step`](Self::step), and if `time` is NaN, in the past, or infinite in a scene with
    /// no `stop_when`.
    pub fn run_until(&mut self, time: f64) -> Result<(), Error> {
        if time == f64::INFINITY && self.stop_when.is_none() {
            let problem = "a run until infinity never ends: give a time, or set `stop_when`";
            return Err(Error::new(ErrorKind::Argument, problem));
        }
        while self.clock.next_frame(self.time(), time)?.is_some() && !self.has_stopped {
            self.step_toward(time)?;
        }
        Ok(())
    }

    /// Runs to the end of the scene's duration, or until `stop_when` holds.
    ///
    /// # Errors
    /// As for [`step`](Self::step).
    pub fn run(&mut self) -> Result<(), Error> {
        self.run_until(self.settings.duration.max(self.time()))
    }

    /// The time of the present frame, in seconds.
    pub fn time(&self) -> f64 {
        self.stepper.progress.time
    }

    /// The number of the present frame: 0 at the start.
    pub fn frame(&self) -> u64 {
        self.world().frame
    }

    /// Whether the scene's `stop_when` holds on the present frame.
    pub fn stopped(&self) -> bool {
        self.has_stopped
    }

    /// The value of a formula or closure on the present frame.
    #[inline(always)]
    pub fn eval<Q: Query>(&self, formula: Q) -> Q::Gives {
        formula.value(self.world(), EVAL_PLACE)
    }

    /// The present frame, as formulas see it.
    #[inline(always)]
    pub fn world(&self) -> &World {
        &self.dynamics.now.world
    }

    /// Sets an input. Formulas read the new value at once, and forces act on it from the next
    /// step.
    ///
    /// # Errors
    /// If there is no such input, it is a table, or it cannot take the value: a slider keeps to
    /// its range, and a button is 0 or 1.
    pub fn set_input(&mut self, input: impl IdOf<InputId>, value: f64) -> Result<(), Error> {
        let world = &mut self.dynamics.now.world;
        let row = world.ids.inputs.row(input);
        let found = self.inputs.get_mut(row.wrapping_sub(1));
        let (id, found) = found.ok_or_else(|| input::missing(input.number()))?;
        (found.set(*id, value)).map_err(|problem| Error::new(ErrorKind::Argument, problem))?;
        self.inputs_changed |= std::mem::replace(&mut world.inputs[row], value) != value;
        Ok(())
    }

    /// The meters' values on every frame so far.
    pub fn recording(&self) -> &Recording {
        &self.recording
    }

    /// Forgets the frames recorded so far, to keep a long run's memory flat.
    pub fn clear_recording(&mut self) {
        self.recording.clear();
    }

    /// What is suspect about the scene or the run so far.
    pub fn warnings(&self) -> &[Warning] {
        self.log.warnings.as_slice()
    }

    /// How much work the run has taken.
    pub fn stats(&self) -> Stats {
        self.log.stats
    }

    /// Makes force fields use `set`, for comparisons. Returns false, and changes nothing, if this
    /// processor lacks it. The default is the widest that it has.
    pub fn use_instruction_set(&mut self, set: InstructionSet) -> bool {
        self.dynamics.machine.select(set)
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
