//! The record of one event's firing.

use std::sync::Arc;

use crate::base::EventId;
use crate::elements::Trigger;

/// One firing of an [`Event`](crate::Event).
#[derive(Clone, Debug, PartialEq)]
pub struct Firing {
    time: f64,
    event: EventId,
    name: Arc<str>,
}

impl Firing {
    pub(crate) fn new(time: f64, trigger: &Trigger) -> Self {
        let (event, name) = (EventId(trigger.id), trigger.name.clone());
        Self { time, event, name }
    }

    /// When it fired, in seconds.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The event's name, or else such as `event[7]`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The event's handle.
    pub fn event(&self) -> EventId {
        self.event
    }
}
