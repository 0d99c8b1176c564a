//! Joins clusters into islands, and packs those into batches.
//!
//! A step of one body costs nearly as much as a step of ten, so small islands go in batches. A batch
//! is small enough that its events seldom come in the same frame.

use super::batch::Batch;
use crate::base::{Each, refill, reset};
use crate::model::{Clusters, Islands, List, Model};
use crate::stepping::progress::Progress;

/// What an island is expected to need. Only like ones share a batch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Demand {
    /// One step, with nothing near.
    #[default]
    Flight,
    Events,
    ShortSteps,
    ImplicitSteps,
    ManyEvents,
    FixedSteps,
    Crowd,
}

impl Demand {
    /// The bodies and variables that fill a batch.
    fn batch_size(self) -> usize {
        match self {
            Self::Flight => 60,
            Self::Events | Self::ShortSteps | Self::ImplicitSteps => 12,
            Self::ManyEvents | Self::FixedSteps | Self::Crowd => 1,
        }
    }
}

#[derive(Default)]
pub(super) struct Plan {
    pub batches: Vec<Batch>,
    /// By cluster.
    pub batch_of: Vec<Option<usize>>,
    spare: Vec<Batch>,
    islands: Islands,
    /// By an island's root: its demand and its size.
    needs: Vec<(Demand, usize)>,
    /// The clusters that are in no batch, each after its island's demand and root.
    loose: Vec<(Demand, usize, usize)>,
}

impl Plan {
    pub fn clear(&mut self, clusters: &Clusters) {
        self.spare.extend(self.batches.drain(..).rev());
        reset(&mut self.batch_of, clusters.all.len());
    }

    /// Whether the body in `row` is one of this batch's own, and no guest.
    #[inline]
    pub fn owns(&self, batch: usize, clusters: &Clusters, row: usize) -> bool {
        clusters.of_body[row].is_some_and(|it| self.batch_of[it] == Some(batch))
    }

    /// Makes each of the `pairs` meet in a batch, and keeps the batches that can stay as they are.
    /// Returns false if one island is most of the scene.
    pub fn revise(
        &mut self,
        (model, clusters): (&Model, &Clusters),
        pairs: &[[usize; 2]],
        progress: &Progress,
    ) -> bool {
        self.dissolve(clusters, pairs);
        self.form_islands(model, clusters, pairs, progress);
        if self.needs.iter().any(|it| clusters.is_most(it.1)) {
            return false;
        }
        let first = self.batches.len();
        self.pack();
        for &pair in pairs {
            for [own, other] in [pair, [pair[1], pair[0]]] {
                let batch = clusters.owner(own).and_then(|it| self.batch_of[it]);
                if let Some(batch) = batch.filter(|&it| it >= first && clusters.is_shared[other]) {
                    self.batches[batch].guests.push(other);
                }
            }
        }
        for batch in &mut self.batches[first..] {
            clusters.select(&batch.clusters, &batch.guests, &mut batch.selection);
        }
        true
    }

    /// Breaks up the batches that lack the other body of a pair.
    fn dissolve(&mut self, clusters: &Clusters, pairs: &[[usize; 2]]) {
        for &pair in pairs {
            for own in pair.into_iter().filter_map(|row| clusters.owner(row)) {
                let Some(batch) = self.batch_of[own].map(|it| &mut self.batches[it]) else {
                    continue;
                };
                let has = |&row: &usize| batch.selection.find(List::Bodies, row).is_some();
                batch.is_whole &= batch.collides && pair.iter().all(has);
            }
        }
        (self.spare).extend(self.batches.extract_if(.., |it| !it.is_whole));
        self.batch_of.fill(None);
        for (index, batch) in self.batches.iter().enumerate() {
            (batch.clusters.iter()).for_each(|&it| self.batch_of[it] = Some(index));
        }
    }

    /// Sets `needs` and `loose`.
    fn form_islands(
        &mut self,
        model: &Model,
        clusters: &Clusters,
        pairs: &[[usize; 2]],
        progress: &Progress,
    ) {
        let (islands, needs) = (&mut self.islands, &mut self.needs);
        islands.restart(clusters.all.len());
        let own_needs = clusters.all.iter().enumerate().map(|(index, cluster)| {
            let demand = match progress.gait_of(index) {
                gait if gait.chatters => Demand::FixedSteps,
                gait if gait.is_eventful => Demand::ManyEvents,
                gait if gait.stiffness.is_stiff() => Demand::ImplicitSteps,
                gait if gait.step < model.settings.frame_time => Demand::ShortSteps,
                _ if cluster.is_plain => Demand::Flight,
                _ => Demand::Events,
            };
            (demand, cluster.size)
        });
        refill(needs, own_needs);
        for pair in pairs {
            let owners = pair.each(|row| clusters.owner(row));
            for &own in owners.iter().flatten() {
                needs[own].0 = needs[own].0.max(Demand::Events);
            }
            if let [Some(a), Some(b)] = owners {
                islands.join([a, b]);
            }
        }
        let crowd = (progress.crowd.bodies.iter()).filter_map(|&row| clusters.owner(row));
        if let Some(first) = crowd.clone().next() {
            needs[first].0 = Demand::Crowd;
            crowd.for_each(|other| islands.join([first, other]));
        }
        self.loose.clear();
        for cluster in (0..needs.len()).filter(|&it| self.batch_of[it].is_none()) {
            let root = islands.root(cluster).unwrap_or(cluster);
            if root != cluster {
                let (demand, size) = std::mem::take(&mut needs[cluster]);
                needs[root] = (needs[root].0.max(demand), needs[root].1 + size);
            }
            self.loose.push((Demand::Flight, root, cluster));
        }
        self.loose.iter_mut().for_each(|it| it.0 = needs[it.1].0);
        self.loose.sort_unstable();
    }

    fn pack(&mut self) {
        let mut open = None;
        for island in self.loose.chunk_by(|a, b| a.1 == b.1) {
            let (demand, size) = self.needs[island[0].1];
            // Constraints and events with no body of their own take room too.
            let size = size.max(1);
            let fits =
                |&(other, filled): &_| other == demand && filled + size <= demand.batch_size();
            let filled = open.filter(fits).map_or(0, |it| it.1);
            if filled == 0 {
                let mut batch = self.spare.pop().unwrap_or_default();
                batch.open(demand != Demand::Flight);
                self.batches.push(batch);
            }
            open = Some((demand, filled + size));
            let index = self.batches.len() - 1;
            for &(.., cluster) in island {
                self.batches[index].clusters.push(cluster);
                self.batch_of[cluster] = Some(index);
            }
        }
    }
}
