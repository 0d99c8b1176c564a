//! A running simulation, saved so that it can go on later.

mod envelope;
mod keys;
mod message_pack;
mod reading;
mod resuming;
mod schema;
mod version_1;
mod writing;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use self::envelope::Envelope;
use super::whole_file::write_whole;
use crate::base::{Error, ErrorKind, Rounded};

/// All that a run needs to go on from one frame, bit for bit.
///
/// [`Simulation::snapshot`](crate::Simulation::snapshot) takes one, and
/// [`Scene::resume`](crate::Scene::resume) goes on from it. It holds the state and the recording,
/// but not the scene, whose formulas are compiled code.
///
/// It works with any serde format, and keeps every bit of its numbers in each.
#[derive(Clone)]
pub struct Snapshot(Arc<Stored>);

/// A snapshot's contents. An old version is migrated only once its scene is at hand, and until
/// then is saved again as the bytes that it came in.
enum Stored {
    Current(Box<schema::Contents>),
    Version1(Box<version_1::Contents>, Vec<u8>),
}

impl Snapshot {
    /// The time of its frame, in seconds.
    pub fn time(&self) -> f64 {
        match &*self.0 {
            Stored::Current(contents) => contents.run.time,
            Stored::Version1(old, _) => old.time(),
        }
    }

    /// The number of its frame.
    pub fn frame(&self) -> u64 {
        match &*self.0 {
            Stored::Current(contents) => contents.run.frame,
            Stored::Version1(old, _) => old.frame(),
        }
    }

    /// Writes it to a JSON file, in one move.
    ///
    /// # Errors
    /// If the file cannot be written. An older file is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let text = serde_json::to_string_pretty(self);
        let text = text.map_err(|error| Error::new(ErrorKind::Data, error.to_string()))?;
        write_whole(path.as_ref(), (text + "\n").as_bytes())
    }

    /// Reads a file that [`save`](Self::save) wrote.
    ///
    /// # Errors
    /// If the file cannot be read, or is cut short, damaged, from a newer release or no snapshot.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|error| error.to_string());
        let contents = bytes.and_then(|bytes| Envelope::from_json(&bytes)?.open());
        contents.map(Arc::new).map(Self).map_err(|reason| {
            let problem = format!("cannot load the snapshot {path:?}: {reason}");
            Error::new(ErrorKind::Data, problem)
        })
    }
}

impl Serialize for Snapshot {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let envelope = Envelope::around(&self.0).map_err(ser::Error::custom)?;
        envelope.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Snapshot {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let contents = Envelope::deserialize(deserializer)?.open();
        let unusable = |reason| de::Error::custom(format!("unusable snapshot: {reason}"));
        contents.map(Arc::new).map(Self).map_err(unusable)
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot")
            .field("time", &format_args!("{}", Rounded(self.time())))
            .field("frame", &self.frame())
            .finish_non_exhaustive()
    }
}
