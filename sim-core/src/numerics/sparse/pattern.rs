//! Where the factors of the solver's matrix have entries.
//!
//! Two rows meet in the matrix only if they share a block that can move. So blocks that are not
//! joined, and those joined only through the ground, fall into islands that cost nothing to each
//! other.

use std::ops::Range;

use super::equations::{Equations, InverseMass};

/// With this few rows, no order of elimination is much better than another.
const FEW: usize = 8;
const IMMOBILE: usize = usize::MAX;

/// Two terms on one block, and the entry to which their product adds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Product {
    /// The term whose row is eliminated later, then the other.
    pub terms: [u32; 2],
    pub entry: u32,
}

#[derive(Debug, Default)]
pub(in crate::numerics) struct Pattern {
    /// For each term: its row, and its block unless that cannot move.
    fitted_to: Vec<[usize; 2]>,
    /// The rows in the order of elimination, and the inverse of that.
    pub order: Vec<usize>,
    pub place: Vec<usize>,
    /// Where each column's entries start. The first is its diagonal.
    starts: Vec<usize>,
    /// The place of each entry's row, rising within a column.
    pub entry_rows: Vec<u32>,
    pub(super) products: Vec<Product>,
}

impl Pattern {
    /// Column `place`'s diagonal entry, and its entries below that.
    #[inline(always)]
    pub fn column(&self, place: usize) -> (usize, Range<usize>) {
        let start = self.starts[place];
        (start, start + 1..self.starts[place + 1])
    }

    /// The entry at these places, on or below the diagonal.
    pub fn entry(&self, row: usize, column: usize) -> usize {
        let entries = &self.entry_rows[self.starts[column]..self.starts[column + 1]];
        self.starts[column] + entries.partition_point(|&entry| (entry as usize) < row)
    }

    /// Works the pattern out afresh, unless `equations` have the one that they had.
    pub fn fit(&mut self, equations: &Equations, inverse_mass: &[InverseMass]) {
        let signature = (0..equations.rows.len()).flat_map(|row| {
            equations.terms_of(row).iter().map(move |term| {
                let can_move = inverse_mass[term.block].moves();
                [row, if can_move { term.block } else { IMMOBILE }]
            })
        });
        if signature.clone().eq(self.fitted_to.iter().copied()) {
            return;
        }
        self.fitted_to.clear();
        self.fitted_to.extend(signature);
        let meetings = self.meetings();
        let rows_of = |&[a, b]: &[usize; 2]| [self.fitted_to[a][0], self.fitted_to[b][0]];
        let neighbours = meetings.iter().map(rows_of).collect();
        self.analyse(equations.rows.len(), neighbours);
        self.list_products(&meetings);
    }

    /// Orders `count` rows and finds their fill. Each two that meet are `neighbours` both ways.
    pub fn analyse(&mut self, count: usize, mut neighbours: Vec<[usize; 2]>) {
        neighbours.retain(|[a, b]| a != b);
        neighbours.sort_unstable();
        neighbours.dedup();
        (self.order, self.place) = minimum_degree_order(count, &neighbours);
        self.fill_in(&neighbours);
    }

    /// Every ordered pair of terms on one block that can move.
    fn meetings(&self) -> Vec<[usize; 2]> {
        let block = |term: &usize| self.fitted_to[*term][1];
        let mut terms: Vec<usize> = (0..self.fitted_to.len()).collect();
        terms.retain(|term| block(term) != IMMOBILE);
        terms.sort_by_key(block);
        let groups = terms.chunk_by(|a, b| block(a) == block(b));
        let firsts = groups.flat_map(|group| group.iter().map(move |&a| (a, group)));
        (firsts.flat_map(|(a, group)| group.iter().map(move |&b| [a, b]))).collect()
    }

    /// Eliminating a column joins all of its rows, so the first of them inherits the rest.
    fn fill_in(&mut self, neighbours: &[[usize; 2]]) {
        let mut columns = vec![Vec::new(); self.order.len()];
        for pair in neighbours {
            let [row, column] = pair.map(|row| self.place[row]);
            if row > column {
                columns[column].push(row as u32);
            }
        }
        self.starts.clear();
        self.entry_rows.clear();
        for place in 0..columns.len() {
            let mut rows = std::mem::take(&mut columns[place]);
            rows.sort_unstable();
            rows.dedup();
            if let Some((&first, rest)) = rows.split_first() {
                columns[first as usize].extend(rest);
            }
            self.starts.push(self.entry_rows.len());
            self.entry_rows.push(place as u32);
            self.entry_rows.extend(rows);
        }
        self.starts.push(self.entry_rows.len());
    }

    fn list_products(&mut self, meetings: &[[usize; 2]]) {
        self.products.clear();
        for &terms in meetings {
            let [row, column] = terms.map(|term| self.place[self.fitted_to[term][0]]);
            if row >= column {
                self.products.push(Product {
                    terms: terms.map(|term| term as u32),
                    entry: self.entry(row, column) as u32,
                });
            }
        }
    }
}

/// The approximate minimum degree order of Amestoy, Davis and Duff. A chain gets no fill.
/// Returns the order and its inverse.
pub(super) fn minimum_degree_order(
    count: usize,
    neighbours: &[[usize; 2]],
) -> (Vec<usize>, Vec<usize>) {
    let sparse = (count > FEW && !neighbours.is_empty()).then(|| {
        // The library wants each column's diagonal, too.
        let mut entries = neighbours.to_vec();
        entries.extend((0..count).map(|row| [row, row]));
        entries.sort_unstable();
        let start = |column| entries.partition_point(|entry| entry[0] < column);
        let starts: Vec<usize> = (0..=count).map(start).collect();
        let rows: Vec<usize> = entries.iter().map(|entry| entry[1]).collect();
        amd::order(count, &starts, &rows, &amd::Control::default()).ok()
    });
    match sparse.flatten() {
        Some((order, place, _)) => (order, place),
        None => ((0..count).collect(), (0..count).collect()),
    }
}
