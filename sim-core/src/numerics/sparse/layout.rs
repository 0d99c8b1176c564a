//! Where each pair of terms adds to the Delassus matrix.
//!
//! Two rows meet in the matrix only if they share a block that can move. So blocks that are not
//! joined, and those joined only through the ground, fall into islands that cost nothing to each
//! other.

use super::equations::{Equations, InverseMass, Term};
use super::hubs::{Hubs, MOST_TERMS};
use super::pattern::Pattern;
use crate::base::{Each, Vector, reset};

const IMMOBILE: u32 = u32::MAX;
/// Settling an event goes through several sets of rows, and often comes back to one.
const SHELVED: usize = 7;

/// For each term: its row, and the first term on its block unless that cannot move. So equations of
/// one shape have one signature, whichever blocks they are on.
type Signature = Vec<[u32; 2]>;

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
    signature: Signature,
}

/// The layouts that were used before the present one.
#[derive(Debug, Default)]
pub(super) struct Shelf {
    /// The latest is last.
    layouts: Vec<Layout>,
    wanted: Signature,
    /// By block.
    first_terms: Vec<u32>,
}

impl Shelf {
    /// Makes `layout` that of the `equations`.
    pub fn fit(&mut self, layout: &mut Layout, equations: &Equations, masses: &[InverseMass]) {
        self.first_terms.resize(masses.len(), 0);
        for (index, term) in equations.terms.iter().enumerate().rev() {
            let moves = masses[term.block].moves();
            self.first_terms[term.block] = if moves { index as u32 } else { IMMOBILE };
        }
        self.wanted.clear();
        for row in 0..equations.rows.len() {
            let part = |term: &Term| [row as u32, self.first_terms[term.block]];
            self.wanted.extend(equations.terms_of(row).iter().map(part));
        }
        if layout.signature == self.wanted {
            return;
        }
        let fitting = match self
            .layouts
            .iter()
            .position(|it| it.signature == self.wanted)
        {
            Some(place) => self.layouts.remove(place),
            None => Layout::new(self.wanted.clone(), equations.rows.len()),
        };
        if self.layouts.len() == SHELVED {
            self.layouts.remove(0);
        }
        self.layouts.push(std::mem::replace(layout, fitting));
    }
}

impl Layout {
    /// Of this `count` of rows.
    fn new(signature: Signature, count: usize) -> Self {
        let row = |term: usize| signature[term][0] as usize;
        let block = |term: usize| signature[term][1];
        let mut terms: Vec<usize> = (0..signature.len()).collect();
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
        let neighbours: Vec<_> = meetings.iter().map(|terms| terms.each(row)).collect();
        let (hubs, pattern) = Hubs::plan(count, neighbours, &hubs, row);

        let products = meetings.into_iter().filter_map(|terms| {
            let [row, column] = terms.each(|term| pattern.place[row(term)]);
            (row >= column).then(|| Product {
                terms: terms.each(|term| term as u32),
                entry: pattern.entry(row, column) as u32,
            })
        });
        Self {
            products: products.collect(),
            pattern,
            hubs,
            signature,
        }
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
                [TRANSPOSED, !TRANSPOSED].each(|it| product.terms[usize::from(it)] as usize);
            entries[product.entry as usize] += terms[pushed].jacobian.dot(response[pushing]);
        }
        (self.hubs.first_entries.iter()).for_each(|&entry| entries[entry] = 1.0);
    }
}
