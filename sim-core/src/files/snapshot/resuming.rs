//! Takes snapshots, and goes on from those of the same scene.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::keys::Keys;
use super::schema::Identity;
use super::{Snapshot, Stored, reading, version_1, writing};
use crate::base::{Error, ErrorKind, GROUND, Rounded, inserted, reserved_for};
use crate::dynamics::overlaps;
use crate::scene::Scene;
use crate::simulation::{Checkpoint, Firing, Simulation};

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
        let refusal = |problem: &str, reason: String| {
            Error::new(ErrorKind::Data, format!("the snapshot {problem}: {reason}"))
        };
        let foreign = |difference| refusal("is from another scene", difference);
        let misfit = |reason| refusal("does not fit this scene", reason);
        let strange = || misfit("it holds the state of other objects".into());
        let origin = match &*snapshot.0 {
            Stored::Current(contents) => &contents.scene,
            Stored::Version1(old, _) => &old.identity,
        };
        let mut scene = self.clone();
        let values: BTreeMap<u32, f64> = inserted(origin.starting_inputs.iter().copied());
        for (id, entry) in &mut scene.objects {
            if let Some((input, &value)) = entry.as_input_mut().zip(values.get(id))
                && input.as_table().is_none()
            {
                input.check(*id, value).map_err(foreign)?;
                input.value = value;
            }
        }
        let mut sim = scene.start()?;
        let (keys, mut identity) = (Keys::of(&sim), writing::identity(&sim.model));
        if let Stored::Version1(..) = &*snapshot.0 {
            identity.objects = version_1::fingerprints(&scene, &sim);
        }
        if let Some(difference) = difference(&identity, origin, &scene) {
            return Err(foreign(difference));
        }
        let saved = match &*snapshot.0 {
            Stored::Current(contents) => &**contents,
            Stored::Version1(old, _) => &old.migrate(&scene, &sim, &keys).ok_or_else(strange)?,
        };
        let state = reading::state(&keys, saved).ok_or_else(strange)?;
        let values = &state.physics.published.shown.inputs[1..];
        let inputs = sim.model.inputs.iter().zip(values);
        for ((id, input), &value) in inputs.filter(|it| it.0.1.as_table().is_none()) {
            input.check(*id, value).map_err(misfit)?;
        }
        Checkpoint(state).restore(&mut sim);
        let active = &mut sim.state.physics.progress.active;
        if active.overlaps.len() < saved.contacts.overlaps.len() {
            overlaps::allow(&sim.model, &mut sim.stepper.work, active);
        }
        for (key, what, here) in writing::probes(&sim) {
            let there = saved.probes.get(&key).copied().unwrap_or(here);
            let is_close = (here - there).abs() <= SAME_VALUE * here.abs().min(there.abs());
            if !(is_close || here == there || here.is_nan() && there.is_nan()) {
                return Err(foreign(format!("{what} gives another value")));
            }
        }
        let triggers: BTreeMap<_, _> = inserted(sim.model.triggers.iter().map(|it| (it.id, it)));
        let firings =
            (saved.firings.iter()).map(|(time, id)| Some(Firing::new(*time, triggers.get(id)?)));
        sim.firings = firings.collect::<Option<_>>().ok_or_else(strange)?;
        sim.recording.clone_from(&saved.recording);
        Ok(sim)
    }
}

impl Simulation {
    /// Saves the present frame and the recording, for [`Scene::resume`].
    pub fn snapshot(&self) -> Snapshot {
        Snapshot(Arc::new(Stored::Current(Box::new(writing::contents(self)))))
    }
}

/// How `scene`, whose identity is `here`, differs from that of a snapshot.
fn difference(here: &Identity, saved: &Identity, scene: &Scene) -> Option<String> {
    let settings = [
        ("frame time", here.frame_time, saved.frame_time),
        ("tolerance", here.tolerance, saved.tolerance),
    ];
    if let Some((name, here, there)) = settings.into_iter().find(|(_, a, b)| a != b) {
        let (here, there) = (Rounded(here), Rounded(there));
        return Some(format!("its {name} is {there}, and this scene's is {here}"));
    }
    if here.seed != saved.seed {
        let (here, there) = (here.seed, saved.seed);
        return Some(format!("its seed is {there}, and this scene's is {here}"));
    }
    let mut ids = here.objects.keys().chain(saved.objects.keys());
    let &id = ids.find(|id| here.objects.get(id) != saved.objects.get(id))?;
    let object = scene.objects.iter().find(|(other, _)| *other == id);
    let label = match (object, reserved_for(id)) {
        (Some((_, entry)), _) => entry.label(id),
        (None, Some(_)) if id == GROUND.0 => "`stop_when`".into(),
        (None, Some(field)) => field.into(),
        (None, None) => format!("an object with the ID {id}"),
    };
    Some(match (here.objects.get(&id), saved.objects.get(&id)) {
        (Some(_), None) => format!("it lacks {label}"),
        (None, _) => format!("it has {label}, which this scene lacks"),
        _ => format!("{label} is not the same"),
    })
}
