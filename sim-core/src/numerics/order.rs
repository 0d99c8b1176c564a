//! Orders things so that each comes after what it reads.

use std::collections::BTreeMap;

use crate::base::inserted;

/// Orders `items` so that each comes after those whose `key` it `names`.
pub(crate) fn by_named_keys<T>(
    items: &[T],
    key: impl Fn(&T) -> usize,
    names: impl Fn(&T) -> Vec<usize>,
) -> Vec<&T> {
    let index_of: BTreeMap<usize, usize> = inserted(items.iter().map(key).zip(0..));
    let index = |key| index_of.get(&key).copied();
    let named = |item| names(item).into_iter().filter_map(index).collect();
    let mut search = DependencyOrder::default();
    search.sort(&items.iter().map(named).collect::<Vec<_>>(), 0..items.len());
    search.order.iter().map(|&index| &items[index]).collect()
}

/// A depth-first search that keeps its memory from one use to the next.
#[derive(Debug, Default)]
pub(crate) struct DependencyOrder {
    pub order: Vec<usize>,
    seen: Vec<bool>,
    /// Nodes being visited, each with how many of its dependencies are done.
    path: Vec<(usize, usize)>,
}

impl DependencyOrder {
    /// Visits `roots` in turn. A dependency that closes a cycle is skipped, so the node that has
    /// it comes first and reads the other's older value.
    pub fn sort(&mut self, dependencies: &[Vec<usize>], roots: impl Iterator<Item = usize>) {
        self.order.clear();
        self.seen.clear();
        self.seen.resize(dependencies.len(), false);
        for root in roots {
            self.enter(root);
            while let Some((node, done)) = self.path.last_mut() {
                if let Some(&next) = dependencies[*node].get(*done) {
                    *done += 1;
                    self.enter(next);
                } else {
                    self.order.push(*node);
                    self.path.pop();
                }
            }
        }
    }

    fn enter(&mut self, node: usize) {
        if !std::mem::replace(&mut self.seen[node], true) {
            self.path.push((node, 0));
        }
    }
}
