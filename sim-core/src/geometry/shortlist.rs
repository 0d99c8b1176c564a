//! Finds the overlaps among boxes that move only a little from one search to the next.
//!
//! It keeps the pairs that would overlap were each box a little larger, as in Verlet's list, until
//! a box leaves that room. The result is the same whenever the list was made.

use super::broad_phase::{Bounds, BroadPhase};
use crate::base::refill;

/// The room around a box, as a share of its shorter side.
const ROOM: f64 = 0.08;
/// After a list that served only once, this many searches go without one.
const PAUSE: u32 = 8;

#[derive(Default)]
pub(crate) struct Shortlist {
    broad_phase: BroadPhase,
    boxes: Vec<Bounds>,
    rooms: Vec<Bounds>,
    /// Those whose rooms overlap, sorted.
    pairs: Vec<[usize; 2]>,
    /// Whether the list has been used again, and the searches until the next is given room.
    has_served: bool,
    pause: u32,
}

impl Shortlist {
    /// Each two of `boxes` that overlap: sorted, and the lower first.
    pub fn overlaps(
        &mut self,
        boxes: impl Iterator<Item = Bounds>,
    ) -> impl Iterator<Item = [usize; 2]> {
        refill(&mut self.boxes, boxes);
        let mut rooms = self.rooms.iter().zip(&self.boxes);
        if self.rooms.len() == self.boxes.len() && rooms.all(|(room, it)| room.contains(it)) {
            self.has_served = true;
        } else {
            self.make_afresh();
        }
        let overlap = |&[a, b]: &[usize; 2]| self.boxes[a].overlaps(&self.boxes[b]);
        self.pairs.iter().copied().filter(overlap)
    }

    fn make_afresh(&mut self) {
        self.pause = match (std::mem::take(&mut self.has_served), self.pause) {
            (true, _) => 0,
            (false, 0) => PAUSE,
            (false, pause) => pause - 1,
        };
        self.rooms.clone_from(&self.boxes);
        for room in self.rooms.iter_mut().filter(|_| self.pause == 0) {
            *room = room.grown(ROOM * (room.high - room.low).min_element());
        }
        self.pairs.clear();
        (self.broad_phase).overlaps(self.rooms.iter().copied(), |pair| self.pairs.push(pair));
        self.pairs.sort_unstable();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Vec2;

    #[test]
    fn finds_what_trying_every_pair_does_at_any_speed() {
        let (mut random, mut shortlist) = (fastrand::Rng::with_seed(1), Shortlist::default());
        let mut point = |size: f64| (Vec2::new(random.f64(), random.f64()) - 0.5) * size;
        let mut centres: Vec<Vec2> = (0..60).map(|_| point(10.0)).collect();
        for round in 0..200 {
            let stride = [0.01, 0.05, 1.0, 0.0][round / 25 % 4];
            centres.iter_mut().for_each(|it| *it += point(stride));
            let count = centres.len() - round / 70;
            let boxes = centres[..count]
                .iter()
                .map(|&it| Bounds::around([it]).grown(0.5));
            let every = (0..count).flat_map(|a| (a + 1..count).map(move |b| [a, b]));
            let near = |&[a, b]: &[usize; 2]| (centres[a] - centres[b]).abs().max_element() <= 1.0;
            assert!(shortlist.overlaps(boxes).eq(every.filter(near)), "{round}");
        }
    }
}
