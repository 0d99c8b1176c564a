//! What a user should know about a run that still goes on.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::error::Rounded;

/// Something suspect about a scene or a run. Each is given once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    time: f64,
    message: String,
}

impl Warning {
    /// The simulated time at which it arose.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The text, without the time.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.time != 0.0 {
            write!(f, "at t = {} s, ", Rounded(self.time))?;
        }
        f.write_str(&self.message)
    }
}

/// A matter that earns at most one warning, however often it comes up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Topic {
    Chatter,
    Redundancy,
    Crushed,
    StopWhen,
    /// A body has entered where another is.
    Entry,
    /// The formula whose `Place` has this key.
    Formula(u64),
    /// The body with this ID has been in a crowd.
    Crowd(u32),
    /// The constraint with this ID has moved a body as it engaged, or has jammed.
    Engagement(u32),
    Jam(u32),
    /// An impact has done without friction.
    SmoothImpact,
}

/// The warnings so far, without repeats.
#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings {
    pub list: Vec<Warning>,
    pub topics: BTreeSet<Topic>,
    messages: BTreeSet<String>,
    /// The place in `list` of each that was given `once`.
    places: Vec<(usize, Topic)>,
}

impl Warnings {
    pub fn add(&mut self, time: f64, message: String) {
        if self.messages.insert(message.clone()) {
            self.list.push(Warning { time, message });
        }
    }

    /// Gives at most one warning on `topic`. Later calls allocate nothing.
    pub fn once(&mut self, topic: Topic, time: f64, message: impl FnOnce() -> String) {
        if self.topics.insert(topic) {
            self.places.push((self.list.len(), topic));
            self.add(time, message());
        }
    }

    /// Empties it, for part of a run that has given the `earlier` ones.
    pub fn go_on_from(&mut self, earlier: &Self) {
        if !self.list.is_empty() {
            *self = Self::default();
        }
        if self.topics != earlier.topics {
            self.topics.clone_from(&earlier.topics);
        }
    }

    /// Gives those of such a `part`.
    pub fn absorb(&mut self, part: &Self) {
        for (place, Warning { time, message }) in part.list.iter().enumerate() {
            match part.places.iter().find(|it| it.0 == place) {
                Some(&(_, topic)) => self.once(topic, *time, || message.clone()),
                None => self.add(*time, message.clone()),
            }
        }
        if self.topics != part.topics {
            self.topics.extend(&part.topics);
        }
    }
}
