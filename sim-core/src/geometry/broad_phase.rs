//! Finds the axis-aligned boxes that overlap.

use super::tree::{Tree, Volume};
use crate::base::{Each, Vec2, refill};

/// With this few boxes, trying every pair is faster than a tree.
const FEW: usize = 24;
/// The tree is sorted afresh once its nodes have grown by this factor.
const LOOSENED: f64 = 1.1;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounds {
    pub low: Vec2,
    pub high: Vec2,
}

impl Bounds {
    pub fn around(points: impl IntoIterator<Item = Vec2>) -> Self {
        let (low, high) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
        (points.into_iter()).fold(Self { low, high }, |all, point| {
            let (low, high) = (point, point);
            all.merged(Self { low, high })
        })
    }

    /// Its longer side.
    pub fn size(&self) -> f64 {
        (self.high - self.low).max_element()
    }

    #[inline]
    pub(super) fn grown(&self, margin: f64) -> Self {
        let (low, high) = (self.low - margin, self.high + margin);
        Self { low, high }
    }

    #[inline]
    pub(super) fn contains(&self, other: &Self) -> bool {
        (self.low.cmple(other.low) & self.high.cmpge(other.high)).all()
    }

    #[inline]
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        (self.low.x <= other.high.x)
            & (other.low.x <= self.high.x)
            & (self.low.y <= other.high.y)
            & (other.low.y <= self.high.y)
    }
}

impl Volume for Bounds {
    #[inline]
    fn merged(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    #[inline]
    fn girth(&self) -> f64 {
        (self.high - self.low).element_sum()
    }
}

#[derive(Default)]
pub(crate) struct BroadPhase {
    boxes: Vec<Bounds>,
    /// The box at each of the tree's leaves.
    order: Vec<usize>,
    tree: Tree<Bounds>,
    /// The sum of the nodes' girths when the tree was last sorted.
    sorted_girth: f64,
}

impl BroadPhase {
    /// Calls `found` with each two of `boxes` that overlap, the lower first, in any order.
    pub fn overlaps(
        &mut self,
        boxes: impl Iterator<Item = Bounds>,
        mut found: impl FnMut([usize; 2]),
    ) {
        refill(&mut self.boxes, boxes);
        let Self {
            boxes, order, tree, ..
        } = self;
        if boxes.len() <= FEW {
            for (b, later) in boxes.iter().enumerate() {
                let earlier = (0..b).filter(|&a| boxes[a].overlaps(later));
                earlier.for_each(|a| found([a, b]));
            }
            return;
        }
        if order.len() != boxes.len() {
            (*order, self.sorted_girth) = ((0..boxes.len()).collect(), 0.0);
            *tree = Tree::new(boxes.len(), |leaf| boxes[leaf]);
        }
        if tree.refit(|leaf| boxes[order[leaf]]) > LOOSENED * self.sorted_girth {
            sort_in_halves(order, &|index| boxes[index].low + boxes[index].high);
            self.sorted_girth = tree.refit(|leaf| boxes[order[leaf]]);
        }
        tree.any_pair(Bounds::overlaps, |leaves| {
            let [a, b] = leaves.each(|leaf| order[leaf]);
            found([a.min(b), a.max(b)]);
            false
        });
    }
}

/// Boxes that never move.
pub(crate) struct BoxTree {
    /// The box at each leaf.
    order: Vec<usize>,
    tree: Option<Tree<Bounds>>,
}

impl BoxTree {
    pub fn new(boxes: Vec<Bounds>) -> Self {
        let mut order: Vec<usize> = (0..boxes.len()).collect();
        sort_in_halves(&mut order, &|index| boxes[index].low + boxes[index].high);
        let tree = (!boxes.is_empty()).then(|| Tree::new(boxes.len(), |leaf| boxes[order[leaf]]));
        Self { order, tree }
    }

    /// Calls `found` with the place of each box that overlaps `bounds`.
    pub fn overlaps(&self, bounds: &Bounds, mut found: impl FnMut(usize)) {
        let report = |leaf: usize| {
            found(self.order[leaf]);
            false
        };
        if let Some(tree) = &self.tree {
            tree.any(|it| it.overlaps(bounds), report);
        }
    }
}

/// Parts the items at the median of their widest spread, and then each half likewise.
fn sort_in_halves(order: &mut [usize], place: &impl Fn(usize) -> Vec2) {
    if order.len() > 2 {
        let Bounds { low, high } = Bounds::around(order.iter().map(|&index| place(index)));
        let (axis, half) = ((high - low).max_position(), order.len() / 2);
        order.select_nth_unstable_by(half, |&a, &b| place(a)[axis].total_cmp(&place(b)[axis]));
        let (first, second) = order.split_at_mut(half);
        sort_in_halves(first, place);
        sort_in_halves(second, place);
    }
}
