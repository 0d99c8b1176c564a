//! Evenly spaced frames of a run of any length, in bounded memory.

/// Keeps every `stride`th item, and the latest. When it is full, the stride grows.
#[derive(Clone, Debug)]
pub(crate) struct Thinned<T> {
    kept: Vec<T>,
    latest: Option<T>,
    seen: u64,
    stride: u64,
    growth: u64,
    capacity: usize,
}

impl<T> Thinned<T> {
    pub fn new(capacity: usize, growth: u64) -> Self {
        Self {
            kept: Vec::new(),
            latest: None,
            seen: 0,
            stride: 1,
            growth,
            capacity,
        }
    }

    pub fn push(&mut self, item: T) {
        if self.kept.len() >= self.capacity {
            let mut index = 0_u64..;
            (self.kept).retain(|_| index.next().is_some_and(|i| i.is_multiple_of(self.growth)));
            self.stride *= self.growth;
        }
        self.latest = None;
        if self.seen.is_multiple_of(self.stride) {
            self.kept.push(item);
        } else {
            self.latest = Some(item);
        }
        self.seen += 1;
    }

    /// How many items were pushed.
    pub fn seen(&self) -> u64 {
        self.seen
    }

    /// Every `step`th of the items kept, from the first, and then the last one pushed.
    pub fn every(&self, step: usize) -> Vec<&T> {
        let mut items: Vec<&T> = self.kept.iter().step_by(step).collect();
        let ends_on_a_step = self.kept.len().saturating_sub(1).is_multiple_of(step);
        let last = self.kept.last().filter(|_| !ends_on_a_step);
        items.extend(self.latest.as_ref().or(last));
        items
    }
}
