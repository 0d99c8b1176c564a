//! What tells one scene from another.
//!
//! The hashes are stored in snapshots, so what goes into them must not change between releases.

use std::collections::BTreeMap;
use std::hash::Hasher;

use fnv::FnvHasher;
use serde::{Deserialize, Serialize};

use crate::error::Rounded;
use crate::id::{ConstraintId, reserved_for};
use crate::quantity::Quantity;
use crate::quantity::description::Description;
use crate::quantity::expression::Place;
use crate::scene::Scene;
use crate::scene::input::Input;
use crate::world::World;

/// What a running scene would otherwise forget about how it began.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// A hash of each object's parameters, with its ID.
    pub parameters: Vec<(u32, u64)>,
    /// They may have shaped bodies and set lengths.
    pub starting_inputs: Vec<(u32, f64)>,
}

impl Origin {
    /// Takes note of a parameter of the object that is being built.
    pub fn note(&mut self, id: u32, name: &str, quantity: &Quantity) {
        let earlier = self.parameters.pop_if(|(last, _)| *last == id);
        let hash = earlier.map_or(Hash::default(), |(_, hash)| Hash(hash));
        let hash = match quantity {
            Quantity::Constant(value) => hash.text(name).numbers([*value]),
            Quantity::Computed(number) => {
                let mut description = Description::new(World::empty(), Place::default());
                number.tell(&mut description);
                let text = description.facts.source.map_or("", |source| source.text);
                let text: String = text.split_whitespace().collect();
                hash.text(name).text(&text.to_lowercase())
            }
        };
        self.parameters.push((id, hash.0));
    }

    pub fn with_inputs(mut self, inputs: &[(u32, Input)]) -> Self {
        let values = inputs.iter().map(|(id, input)| (*id, input.value));
        self.starting_inputs = values.collect();
        self
    }
}

/// The same on every machine.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Hash(u64);

impl Default for Hash {
    fn default() -> Self {
        Self(FnvHasher::default().finish())
    }
}

impl Hash {
    fn bytes(self, bytes: &[u8]) -> Self {
        let mut hasher = FnvHasher::with_key(self.0);
        hasher.write(bytes);
        Self(hasher.finish())
    }

    pub fn whole(self, number: u64) -> Self {
        self.bytes(&number.to_le_bytes())
    }

    pub fn text(self, text: &str) -> Self {
        self.bytes(text.as_bytes()).bytes(&[0xFF])
    }

    pub fn numbers(self, numbers: impl IntoIterator<Item = f64>) -> Self {
        (numbers.into_iter()).fold(self, |hash, number| hash.whole((number + 0.0).to_bits()))
    }
}

/// All of a scene that decides how its run goes.
#[derive(Serialize, Deserialize)]
pub(crate) struct Identity {
    pub frame_time: f64,
    pub tolerance: f64,
    pub seed: u64,
    pub starting_inputs: Vec<(u32, f64)>,
    /// By ID. The ground's stands for what belongs to no object.
    pub objects: BTreeMap<u32, Hash>,
}

impl Identity {
    pub fn add(&mut self, id: u32, more: impl FnOnce(Hash) -> Hash) {
        let hash = self.objects.entry(id).or_default();
        *hash = more(*hash);
    }

    /// How `scene`, whose identity this is, differs from that of a snapshot.
    pub fn difference(&self, saved: &Self, scene: &Scene) -> Option<String> {
        let settings = [
            ("frame time", self.frame_time, saved.frame_time),
            ("tolerance", self.tolerance, saved.tolerance),
        ];
        if let Some((name, here, there)) = settings.into_iter().find(|(_, a, b)| a != b) {
            let (here, there) = (Rounded(here), Rounded(there));
            return Some(format!("its {name} is {there}, and this scene's is {here}"));
        }
        if self.seed != saved.seed {
            let (here, there) = (self.seed, saved.seed);
            return Some(format!("its seed is {there}, and this scene's is {here}"));
        }
        let mut ids = self.objects.keys().chain(saved.objects.keys());
        let &id = ids.find(|id| self.objects.get(id) != saved.objects.get(id))?;
        let label = label_of(id, scene);
        Some(match (self.objects.get(&id), saved.objects.get(&id)) {
            (Some(_), None) => format!("it lacks {label}"),
            (None, _) => format!("it has {label}, which this scene lacks"),
            _ => format!("{label} is not the same"),
        })
    }
}

fn label_of(id: u32, scene: &Scene) -> String {
    let object = scene.objects.iter().find(|(other, _)| *other == id);
    match (object, reserved_for(id)) {
        (Some((_, entry)), _) => entry.label(id),
        (None, Some(field)) if id >= ConstraintId::GRAVITY.0 => field.into(),
        (None, Some(_)) => "`stop_when`".into(),
        (None, None) => format!("an object with the ID {id}"),
    }
}
