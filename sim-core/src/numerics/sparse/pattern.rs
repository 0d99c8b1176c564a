//! Where the factors of a matrix with a symmetric pattern have entries.

use std::ops::Range;

use super::ordering::{Adjacency, Pairs, minimum_degree_order, places};

#[derive(Debug, Default)]
pub(in crate::numerics) struct Pattern {
    /// The rows in the order of elimination, and the inverse of that.
    pub order: Vec<usize>,
    pub place: Vec<usize>,
    /// Where each column's entries start. The first is its diagonal.
    starts: Vec<usize>,
    /// The place of each entry's row, rising within a column.
    pub entry_rows: Vec<u32>,
}

impl Pattern {
    /// Orders `count` rows and finds their fill. Each two that meet are among the `neighbours`.
    pub fn new(count: usize, neighbours: impl Pairs) -> Self {
        Self::in_order(minimum_degree_order(count, neighbours.clone()), neighbours)
    }

    /// Eliminating a column joins all of its rows, so the first of them, its parent, inherits the rest.
    pub(super) fn in_order(order: Vec<usize>, neighbours: impl Pairs) -> Self {
        let (count, place) = (order.len(), places(&order));
        let downward = |[a, b]: [usize; 2]| [place[a].min(place[b]), place[a].max(place[b])];
        let given = Adjacency::new(count, neighbours.map(downward));
        let (mut starts, mut entry_rows) = (vec![0], Vec::new());
        let (mut last_child, mut elder_sibling) = (vec![None; count], vec![None; count]);
        let (mut rows, mut seen_in) = (Vec::new(), vec![usize::MAX; count]);
        for column in 0..count {
            let children =
                std::iter::successors(last_child[column], |&it: &usize| elder_sibling[it]);
            let inherited = children.flat_map(|it| &entry_rows[starts[it] + 1..starts[it + 1]]);
            let own = given
                .of(column)
                .iter()
                .chain([&column])
                .map(|&it| it as u32);
            (own.chain(inherited.copied()))
                .filter(|&row| std::mem::replace(&mut seen_in[row as usize], column) != column)
                .for_each(|row| rows.push(row));
            rows.sort_unstable();
            if let Some(&parent) = rows.get(1) {
                elder_sibling[column] = last_child[parent as usize].replace(column);
            }
            entry_rows.append(&mut rows);
            starts.push(entry_rows.len());
        }
        Self {
            order,
            place,
            starts,
            entry_rows,
        }
    }

    /// Column `place`'s diagonal entry, and its entries below that.
    #[inline(always)]
    pub fn column(&self, place: usize) -> (usize, Range<usize>) {
        let start = self.starts[place];
        (start, start + 1..self.starts[place + 1])
    }

    /// Every `column`, in order.
    #[inline(always)]
    pub(super) fn columns(
        &self,
    ) -> impl DoubleEndedIterator<Item = (usize, Range<usize>)> + ExactSizeIterator {
        (self.starts.array_windows()).map(|&[start, end]| (start, start + 1..end))
    }

    /// The entry at these places, on or below the diagonal.
    pub fn entry(&self, row: usize, column: usize) -> usize {
        let entries = &self.entry_rows[self.starts[column]..self.starts[column + 1]];
        self.starts[column] + entries.partition_point(|&entry| (entry as usize) < row)
    }

    /// The place of the first row that column `place` reaches.
    pub(super) fn parent(&self, place: usize) -> Option<usize> {
        (self.column(place).1.next()).map(|entry| self.entry_rows[entry] as usize)
    }

    /// Visits each of the last `entries` of a column with the entry that it changes: the one in its
    /// row, and in the column of the first one's row.
    #[inline(always)]
    pub(super) fn for_each_target(
        &self,
        entries: Range<usize>,
        mut visit: impl FnMut(usize, usize),
    ) {
        let rows = &self.entry_rows[..];
        let mut target = self.starts[rows[entries.start] as usize];
        for entry in entries {
            while rows[target] != rows[entry] {
                target += 1;
            }
            visit(entry, target);
            target += 1;
        }
    }
}
