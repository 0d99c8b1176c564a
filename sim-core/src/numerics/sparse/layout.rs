//! Where each pair of terms adds to the Delassus matrix.
//!
//! Two rows meet in the matrix only if they share a block that can move. So blocks that are not
//! joined, and those joined only through the ground, fall into islands that cost nothing to each
//! other.

use super::equations::{Equations, InverseMass, Term};
use super::hubs::{Hubs, MOST_TERMS};
use super::pattern::Pattern;
use crate::base::{Vector, refill, reset};

const IMMOBILE: usize = usize::MAX;

/// Two terms on one block, and the entry to which their product adds.
#[derive(Clone, Copy, Debug)]
struct Product {
    /// The term whose row is eliminated later, then the other.
    terms: [u32; 2],
    entry: u32,
}

#[derive(Debug, Default)]
pub(super) struct Layout {
    /// Of the rows, and then the hubs' relays.
    pub pattern: Pattern,
    products: Vec<Product>,
    pub hubs: Hubs,
    /// For each term: its row, and its block unless that cannot move.
    fitted_to: Vec<[usize; 2]>,
}

impl Layout {
    /// Works everything out afresh, unless `equations` have the shape that they had.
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
        refill(&mut self.fitted_to, signature);
        let [row, block] = [0, 1].map(|part| {
            let fitted_to = &self.fitted_to;
            move |term: usize| fitted_to[term][part]
        });
        let mut terms: Vec<usize> = (0..self.fitted_to.len()).collect();
        terms.retain(|&term| block(term) != IMMOBILE);
        terms.sort_by_key(|&term| block(term));
        let (hubs, others): (Vec<&[usize]>, Vec<_>) = terms
            .chunk_by(|&a, &b| block(a) == block(b))
            .partition(|terms| terms.len() > MOST_TERMS);
        let firsts = others
            .iter()
            .flat_map(|&all| all.iter().map(move |&a| (a, all)));
        let meetings: Vec<_> =
            (firsts.flat_map(|(a, all)| all.iter().map(move |&b| [a, b]))).collect();
        let neighbours: Vec<_> = meetings.iter().map(|terms| terms.map(row)).collect();
        (self.hubs, self.pattern) = Hubs::plan(equations.rows.len(), neighbours, &hubs, row);

        let pattern = &self.pattern;
        let products = meetings.into_iter().filter_map(|terms| {
            let [row, column] = terms.map(|term| pattern.place[row(term)]);
            (row >= column).then(|| Product {
                terms: terms.map(|term| term as u32),
                entry: pattern.entry(row, column) as u32,
            })
        });
        refill(&mut self.products, products);
    }

    /// Writes the lower triangle of the matrix, or that of its transpose.
    #[inline(never)]
    pub fn add_up<const TRANSPOSED: bool>(
        &self,
        terms: &[Term],
        response: &[Vector],
        entries: &mut Vec<f64>,
    ) {
        reset(entries, self.pattern.entry_rows.len());
        let (entries, response) = (&mut entries[..], &response[..terms.len()]);
        for product in &self.products {
            let [pushed, pushing] =
                [TRANSPOSED, !TRANSPOSED].map(|it| product.terms[usize::from(it)] as usize);
            entries[product.entry as usize] += terms[pushed].jacobian.dot(response[pushing]);
        }
        (self.hubs.first_entries.iter()).for_each(|&entry| entries[entry] = 1.0);
    }
}
