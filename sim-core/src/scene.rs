//! The description of a simulation: its objects, force fields and settings.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::{
    BodyId, Error, ErrorKind, FORCE_FIELDS, IdOf, InputId, VariableId, reserved_for,
};
use crate::elements::{
    AirResistance, Entry, FieldPlan, ForceField, Gravity, Object, electrostatics, missing_input,
};
use crate::quantity::{Number, Quantity};

/// How a scene is run.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub frame_time: f64,
    pub tolerance: f64,
    pub seed: u64,
    /// 0 for every core.
    pub threads: usize,
    pub duration: f64,
    /// Whether formulas and tables see the time 0 however far the bodies move, and no event
    /// fires, as a search for rest needs.
    pub holds_the_clock: bool,
    pub is_without_lag: bool,
}

/// The objects, force fields and settings of a simulation.
///
/// Nothing is checked until [`start`](Self::start), which reports every problem at once. One
/// scene can be started many times.
#[derive(Clone, Debug)]
pub struct Scene {
    /// In the order added, with their IDs.
    pub(crate) objects: Vec<(u32, Entry)>,
    pub(crate) fields: [Option<Arc<dyn FieldPlan>>; FORCE_FIELDS.len()],
    pub(crate) stop_when: Option<Quantity>,
    pub(crate) exempt_pairs: Vec<[BodyId; 2]>,
    pub(crate) rates: Vec<(VariableId, Quantity)>,
    pub(crate) settings: Settings,
    /// The IDs from `lowest_free` up that `add_as` has taken.
    chosen_ids: BTreeSet<u32>,
    lowest_free: u32,
}

impl Default for Scene {
    fn default() -> Self {
        Self::new()
    }
}

impl Scene {
    /// An empty scene, with no gravity or any other force.
    pub fn new() -> Self {
        Self {
            objects: Vec::new(),
            fields: Default::default(),
            stop_when: None,
            exempt_pairs: Vec::new(),
            rates: Vec::new(),
            settings: Settings {
                frame_time: 0.02,
                tolerance: 1e-9,
                seed: 0,
                threads: 0,
                duration: 10.0,
                holds_the_clock: false,
                is_without_lag: false,
            },
            chosen_ids: BTreeSet::new(),
            lowest_free: 1,
        }
    }

    /// Adds an object under the lowest free ID, and returns its handle.
    pub fn add<T: Object>(&mut self, object: T) -> T::Handle {
        while self.chosen_ids.remove(&self.lowest_free) || reserved_for(self.lowest_free).is_some()
        {
            self.lowest_free += 1;
        }
        self.lowest_free += 1;
        self.add_as(self.lowest_free - 1, object)
    }

    /// Adds an object under a chosen ID, so that formulas with literal IDs run unchanged.
    pub fn add_as<T: Object>(&mut self, id: u32, object: T) -> T::Handle {
        if id >= self.lowest_free {
            self.chosen_ids.insert(id);
        }
        self.objects.push((id, object.into_entry()));
        T::handle(id)
    }

    /// Sets gravity, which formulas read as constraint 10002.
    pub fn gravity(&mut self, gravity: Gravity) -> &mut Self {
        self.fields[0] = Some(gravity.plan);
        self
    }

    /// Turns on the force `k*q1*q2/r²` between charges, constraint 10004. In SI units `k` is
    /// 8.99e9.
    pub fn electrostatics(&mut self, k: impl Number) -> &mut Self {
        self.fields[1] = Some(electrostatics(Quantity::new(k)));
        self
    }

    /// Sets air resistance, which formulas read as constraint 10006.
    pub fn air_resistance(&mut self, air_resistance: AirResistance) -> &mut Self {
        self.fields[2] = Some(air_resistance.plan);
        self
    }

    /// Sets the custom force field, which formulas read as constraint 10008.
    pub fn force_field(&mut self, field: ForceField) -> &mut Self {
        self.fields[3] = Some(field.plan);
        self
    }

    /// Gives a variable its derivative in time. It is integrated with the bodies, to the same
    /// tolerance.
    pub fn rate(&mut self, variable: VariableId, rate: impl Number) -> &mut Self {
        self.rates.push((variable, Quantity::new(rate)));
        self
    }

    /// Lets two bodies pass through each other.
    pub fn no_collisions_between(&mut self, a: BodyId, b: BodyId) -> &mut Self {
        self.exempt_pairs.push([a, b]);
        self
    }

    /// Sets the time between recorded frames; 0.02 s by default. Accuracy does not depend on it.
    pub fn frame_time(&mut self, seconds: f64) -> &mut Self {
        self.settings.frame_time = seconds;
        self
    }

    /// Sets the error allowed in each step of the integrator; 1e-9 by default.
    pub fn tolerance(&mut self, tolerance: f64) -> &mut Self {
        self.settings.tolerance = tolerance;
        self
    }

    /// Sets the seed of `rand()`; 0 by default.
    pub fn seed(&mut self, seed: u64) -> &mut Self {
        self.settings.seed = seed;
        self
    }

    /// Sets how many threads large force fields may use; 0, the default, means every core.
    /// The results are the same for any number.
    pub fn threads(&mut self, count: usize) -> &mut Self {
        self.settings.threads = count;
        self
    }

    /// Sets how long [`Simulation::run`](crate::Simulation::run) and the command line run; 10 s by default.
    pub fn duration(&mut self, seconds: f64) -> &mut Self {
        self.settings.duration = seconds;
        self
    }

    /// Makes the accelerations, forces and meters that a force, drive or property reads those of
    /// the same instant, and solves them together. By default they are the last frame's.
    ///
    /// A meter that reads itself, directly or through others, still gives its last frame's value.
    /// So does one that is a closure.
    pub fn without_lag(&mut self) -> &mut Self {
        self.settings.is_without_lag = true;
        self
    }

    /// Ends a run at the first frame on which `condition` is not 0.
    pub fn stop_when(&mut self, condition: impl Number) -> &mut Self {
        self.stop_when = Some(Quantity::new(condition));
        self
    }

    /// Changes the value with which an input starts.
    ///
    /// # Errors
    /// If there is no such input, it is a table, or it cannot take the value.
    pub fn set_input(&mut self, input: impl IdOf<InputId>, value: f64) -> Result<(), Error> {
        let found = self.objects.iter_mut().find_map(|(id, entry)| {
            let wanted = input.whole() == Some(*id);
            entry.as_input_mut().filter(|_| wanted).map(|i| (*id, i))
        });
        let (id, found) = found.ok_or_else(|| missing_input(input.number()))?;
        (found.check(id, value)).map_err(|problem| Error::new(ErrorKind::Argument, problem))?;
        found.value = value;
        Ok(())
    }
}
