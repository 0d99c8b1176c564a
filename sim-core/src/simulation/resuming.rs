//! Takes snapshots, and goes on from those of the same scene.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Simulation;
use super::saving::Moment;
use crate::error::{Error, ErrorKind};
use crate::fields::Machine;
use crate::id::FORCE_FIELDS;
use crate::scene::Scene;
use crate::scene::input::Control;
use crate::snapshot::origin::Identity;
use crate::snapshot::{Contents, Snapshot};
use crate::vector::Vector;

/// Another machine's `sin` or `exp` may differ in the last bits. Another constant differs by more.
const SAME_VALUE: f64 = 1e-11;

impl Scene {
    /// Goes on from a snapshot of this scene, exactly as the run would have without the break.
    ///
    /// The inputs take the snapshot's values. The duration, the number of threads and the names
    /// of bodies and constraints may have changed since.
    ///
    /// # Errors
    /// As for [`start`](Self::start), and if the snapshot is from another scene. The message says
    /// what differs. A change inside a Rust closure cannot be seen.
    pub fn resume(&self, snapshot: &Snapshot) -> Result<Simulation, Error> {
        let saved = &*snapshot.0;
        let foreign = |difference: String| {
            let problem = format!("the snapshot is from another scene: {difference}");
            Error::new(ErrorKind::Data, problem)
        };
        let mut scene = self.clone();
        let values: BTreeMap<u32, f64> = saved.identity.starting_inputs.iter().copied().collect();
        for (id, entry) in &mut scene.objects {
            if let Some((input, &value)) = entry.as_input_mut().zip(values.get(id))
                && !matches!(input.control, Control::Table(_))
            {
                input.set(*id, value).map_err(foreign)?;
            }
        }
        let mut sim = scene.start()?;
        if let Some(difference) = sim.identity().difference(&saved.identity, &scene) {
            return Err(foreign(difference));
        }
        saved.moment.restore(&mut sim)?;
        for ((what, here), &there) in sim.probes().into_iter().zip(&saved.probes) {
            let is_close = (here - there).abs() <= SAME_VALUE * here.abs().min(there.abs());
            if !(is_close || here == there || here.is_nan() && there.is_nan()) {
                return Err(foreign(format!("{what} gives another value")));
            }
        }
        sim.recording.clone_from(&saved.recording);
        Ok(sim)
    }
}

impl Simulation {
    /// Saves the present frame and the recording, for [`Scene::resume`].
    pub fn snapshot(&self) -> Snapshot {
        Snapshot(Arc::new(Contents {
            identity: self.identity(),
            probes: self.probes().into_iter().map(|(_, value)| value).collect(),
            moment: Moment::of(self),
            recording: self.recording.clone(),
        }))
    }

    fn identity(&self) -> Identity {
        let (world, model) = (self.world(), &self.dynamics.model);
        let mut identity = Identity {
            frame_time: self.settings.frame_time,
            tolerance: self.settings.tolerance,
            seed: self.settings.seed,
            starting_inputs: self.origin.starting_inputs.clone(),
            objects: BTreeMap::new(),
        };
        for &(id, parameters) in &self.origin.parameters {
            identity.add(id, |hash| hash.whole(parameters));
        }
        let id_in = |row| world.body_in(row).id().map_or(0, |id| id.0);
        for (row, member) in model
            .members
            .iter()
            .enumerate()
            .skip(world.bodies.rows().start)
        {
            identity.add(id_in(row), |hash| {
                (hash.whole(member.is_free.into())).whole(member.collides.into())
            });
        }
        for &[first, second] in &model.exempt_pairs {
            identity.add(id_in(first), |hash| hash.whole(id_in(second).into()));
        }
        for installed in &model.constraints {
            identity.add(installed.id, |hash| hash.text(installed.sort));
            for &point in &world.ends[installed.ends.clone()] {
                let (body, arm) = (id_in(world.points[point].body), world.points[point].arm);
                identity.add(installed.id, |h| {
                    h.whole(body.into()).numbers(arm.to_array())
                });
            }
        }
        for (id, input) in &self.inputs {
            identity.add(*id, |hash| hash.text(input.name()));
            if let Control::Table(table) = &input.control {
                let numbers = table.0.iter().flat_map(|&(time, value)| [time, value]);
                identity.add(*id, |hash| hash.numbers(numbers));
            }
        }
        for series in self.recording.series() {
            let column = series.column() as u64;
            identity.add(series.output().0, |h| h.text(series.meter()).whole(column));
        }
        identity
    }

    /// What each formula and field gives on the present frame. A formula's text does not show
    /// the Rust values that it captured, but its result does. Closures are left out, since one may
    /// read something outside the scene.
    fn probes(&self) -> Vec<(&str, f64)> {
        let world = self.world();
        let (formulas, closures): (Vec<_>, Vec<_>) =
            self.formulas.iter().partition(|f| f.source.is_some());
        let mut probes = Vec::new();
        let mut machine = Machine::new(self.settings.threads);
        for (index, field) in &self.dynamics.model.fields {
            let name = FORCE_FIELDS[*index].1;
            if !closures.iter().any(|closure| closure.role.ends_with(name)) {
                let mut forces = vec![Vector::ZERO; world.bodies.rows().end];
                let applied = field.apply(world, &mut machine, &mut forces);
                let sizes = forces.iter().map(|f| f.x.abs() + f.y.abs() + f.r.abs());
                probes.push((name, applied.map_or(f64::NAN, |()| sizes.sum())));
            }
        }
        let values = formulas.into_iter();
        probes.extend(values.map(|f| (&*f.role, f.number.evaluate(world, f.place))));
        probes
    }
}
