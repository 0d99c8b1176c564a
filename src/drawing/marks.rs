//! The firings of a run's events, in bounded memory.

use std::collections::BTreeMap;

use sim_core::{EventId, Firing};

/// An event that fires more often than this would only blacken a plot.
const MOST_MARKS: usize = 50;

#[derive(Clone, Debug, Default)]
pub(crate) struct Marks(BTreeMap<EventId, Tally>);

/// One event's firings.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub name: String,
    pub count: usize,
    /// The first few, and the last.
    pub times: Vec<f64>,
    pub last: f64,
}

impl Marks {
    pub fn push(&mut self, firing: &Firing) {
        let tally = self.0.entry(firing.event()).or_insert_with(|| Tally {
            name: firing.name().into(),
            ..Tally::default()
        });
        (tally.count, tally.last) = (tally.count + 1, firing.time());
        tally
            .times
            .extend((tally.count <= MOST_MARKS).then_some(firing.time()));
    }

    pub fn tallies(&self) -> impl ExactSizeIterator<Item = &Tally> {
        self.0.values()
    }

    /// Those that are drawn on a plot against time.
    pub fn drawn(&self) -> impl Iterator<Item = &Tally> {
        self.tallies()
            .filter(|it| it.count <= MOST_MARKS)
            .take(MOST_MARKS)
    }
}
