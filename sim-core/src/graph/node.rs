//! The handle of a node, and tables with an entry for each.

use std::ops::{Index, IndexMut};

/// One number in a graph. It comes after all the nodes that it is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

impl Node {
    pub(super) fn at(index: usize) -> Self {
        Self(index as u32)
    }

    /// Its place among the graph's nodes.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub(super) struct PerNode<T>(Vec<T>);

impl<T> Default for PerNode<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> PerNode<T> {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn push(&mut self, entry: T) -> Node {
        self.0.push(entry);
        Node(self.0.len() as u32 - 1)
    }

    #[inline]
    pub fn grow_to(&mut self, count: usize)
    where
        T: Default,
    {
        if self.0.len() < count {
            self.0.resize_with(count, T::default);
        }
    }
}

impl<T> Index<Node> for PerNode<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, node: Node) -> &T {
        &self.0[node.index()]
    }
}

impl<T> IndexMut<Node> for PerNode<T> {
    #[inline(always)]
    fn index_mut(&mut self, node: Node) -> &mut T {
        &mut self.0[node.index()]
    }
}
