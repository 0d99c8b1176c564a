//! Some of a model's objects, and how they are numbered among themselves.

use std::ops::Index;

/// One of the lists of a model, or of its world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum List {
    Bodies,
    Points,
    Ends,
    Constraints,
    Variables,
    Triggers,
    Driven,
    Varying,
    Gates,
    Staged,
    FieldTerms,
    /// `Analysis::formulas`.
    Traced,
}

/// A place in a list.
pub(super) type Item = (List, usize);

/// For each list, the places that are selected, rising. So whatever is sorted by places stays
/// sorted when it is renumbered.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Selection([Vec<usize>; List::Traced as usize + 1]);

impl Selection {
    pub(super) fn clear(&mut self) {
        self.0.iter_mut().for_each(Vec::clear);
    }

    pub(super) fn add(&mut self, items: impl IntoIterator<Item = Item>) {
        for (list, place) in items {
            self.0[list as usize].push(place);
        }
    }

    /// Puts what has been added in order. A mass centre is the point in its body's row.
    pub(super) fn close(&mut self) {
        let [bodies, points, ..] = &mut self.0;
        points.extend(&*bodies);
        for places in self.0.iter_mut().filter(|it| it.len() > 1) {
            places.sort_unstable();
            places.dedup();
        }
    }

    pub(super) fn copy(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }

    /// The number among those selected of the item in this place, if it is one of them.
    #[inline]
    pub fn find(&self, list: List, place: usize) -> Option<usize> {
        self[list].binary_search(&place).ok()
    }

    /// The same, for an item that is.
    #[inline]
    pub fn number(&self, list: List, place: usize) -> usize {
        debug_assert!(self.find(list, place).is_some());
        self[list].partition_point(|&it| it < place)
    }

    /// The numbers of two bodies, if both are selected.
    pub fn find_bodies(&self, [a, b]: [usize; 2]) -> Option<[usize; 2]> {
        Some([self.find(List::Bodies, a)?, self.find(List::Bodies, b)?])
    }

    /// The selected items of `all`, which follows `list`.
    pub fn pick<'a, T>(&'a self, list: List, all: &'a [T]) -> impl Iterator<Item = &'a T> {
        self[list].iter().map(|&place| &all[place])
    }

    /// Writes `values`, which follow the selected items, to their places in `all`.
    pub fn put<T: Clone>(&self, list: List, values: &[T], all: &mut [T]) {
        for (&place, value) in self[list].iter().zip(values) {
            all[place].clone_from(value);
        }
    }
}

impl Index<List> for Selection {
    type Output = [usize];

    #[inline]
    fn index(&self, list: List) -> &[usize] {
        &self.0[list as usize]
    }
}
