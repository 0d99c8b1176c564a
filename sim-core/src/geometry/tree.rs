//! A bounding volume hierarchy over a list in which neighbours are near each other.
//!
//! Each node halves its part of the list, so the shape of the tree follows from the count alone.
//! Every search ends as soon as `found` returns true, and says whether it did.

use crate::base::Each;

pub(super) trait Volume: Copy + Default {
    /// One that holds both.
    fn merged(self, other: Self) -> Self;

    /// Any measure of length. The larger of two is opened first.
    fn girth(&self) -> f64;
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tree<V> {
    /// Each node, then all of its first half, then all of its second.
    volumes: Vec<V>,
}

#[derive(Clone, Copy)]
struct Node {
    index: usize,
    /// Its part of the list.
    first: usize,
    count: usize,
}

impl Node {
    #[inline]
    fn halves(self) -> [Self; 2] {
        let half = self.count / 2;
        let parts = [(1, 0, half), (2 * half, half, self.count - half)];
        parts.each(|(nodes, leaves, count)| Self {
            index: self.index + nodes,
            first: self.first + leaves,
            count,
        })
    }
}

impl<V: Volume> Tree<V> {
    /// A tree over `count` leaves, of which there must be one at least.
    pub fn new(count: usize, leaf: impl Fn(usize) -> V) -> Self {
        let mut tree = Self {
            volumes: vec![V::default(); 2 * count - 1],
        };
        tree.refit(leaf);
        tree
    }

    /// Takes new volumes for its leaves, and returns the sum of the other nodes' girths.
    pub fn refit(&mut self, leaf: impl Fn(usize) -> V) -> f64 {
        self.fit(self.root(), &leaf)
    }

    fn fit(&mut self, node: Node, leaf: &impl Fn(usize) -> V) -> f64 {
        if node.count == 1 {
            self.volumes[node.index] = leaf(node.first);
            return 0.0;
        }
        let [a, b] = node.halves();
        let below = self.fit(a, leaf) + self.fit(b, leaf);
        self.volumes[node.index] = self.volumes[a.index].merged(self.volumes[b.index]);
        below + self.volumes[node.index].girth()
    }

    fn root(&self) -> Node {
        Node {
            index: 0,
            first: 0,
            count: self.volumes.len().div_ceil(2),
        }
    }

    /// Searches the leaves whose volumes are near something.
    pub fn any(&self, is_near: impl Fn(&V) -> bool, mut found: impl FnMut(usize) -> bool) -> bool {
        self.under(self.root(), &is_near, &mut found)
    }

    fn under(
        &self,
        node: Node,
        is_near: &impl Fn(&V) -> bool,
        found: &mut impl FnMut(usize) -> bool,
    ) -> bool {
        is_near(&self.volumes[node.index])
            && match node.count {
                1 => found(node.first),
                _ => (node.halves().iter()).any(|&half| self.under(half, is_near, found)),
            }
    }

    /// Searches the pairs of one of its leaves and one of `other`'s that are near each other.
    pub fn any_pair_with(
        &self,
        other: &Self,
        are_near: impl Fn(&V, &V) -> bool,
        found: impl FnMut([usize; 2]) -> bool,
    ) -> bool {
        let mut search = PairSearch {
            volumes: [&self.volumes, &other.volumes],
            are_near,
            found,
        };
        search.between(self.root(), other.root())
    }

    /// Likewise among its own leaves. The earlier one comes first.
    pub fn any_pair(
        &self,
        are_near: impl Fn(&V, &V) -> bool,
        found: impl FnMut([usize; 2]) -> bool,
    ) -> bool {
        let mut search = PairSearch {
            volumes: [&self.volumes; 2],
            are_near,
            found,
        };
        search.within(self.root())
    }
}

struct PairSearch<'t, V, Near, Found> {
    volumes: [&'t [V]; 2],
    are_near: Near,
    found: Found,
}

impl<V: Volume, Near: Fn(&V, &V) -> bool, Found: FnMut([usize; 2]) -> bool>
    PairSearch<'_, V, Near, Found>
{
    fn within(&mut self, node: Node) -> bool {
        let [a, b] = node.halves();
        node.count > 1 && (self.within(a) || self.between(a, b) || self.within(b))
    }

    #[inline(always)]
    fn between(&mut self, a: Node, b: Node) -> bool {
        (self.are_near)(&self.volumes[0][a.index], &self.volumes[1][b.index]) && self.open(a, b)
    }

    fn open(&mut self, a: Node, b: Node) -> bool {
        let is_larger = || self.volumes[0][a.index].girth() > self.volumes[1][b.index].girth();
        if a.count > 1 && (b.count == 1 || is_larger()) {
            let [first, second] = a.halves();
            self.between(first, b) || self.between(second, b)
        } else if b.count > 1 {
            let [first, second] = b.halves();
            self.between(a, first) || self.between(a, second)
        } else {
            (self.found)([a.first, b.first])
        }
    }
}
