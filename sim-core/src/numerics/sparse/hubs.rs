//! Keeps the factors sparse where one block, a hub, has terms in many rows.
//!
//! A hub adds `U·Vᵀ` to the Delassus matrix, with `U = J·√M⁻¹` and `V = W·√M⁻¹`. That fills the
//! matrix among its rows, but has rank 3. So it is not added. Three more unknowns, relays, stand
//! for the hub's force `f = Vᵀ·λ`, and start with the identity as their part of the matrix.
//! Just before the next few of the hub's rows are eliminated, `f = f' + Vᵀ·λ` is substituted, over
//! those rows alone. The new relays `f'` stand for the force of the rows that are left.
//!
//! This is the sequential update of a Kalman filter. The rows' pivots are those of the full
//! matrix, so dependent rows are found as ever, and nothing is divided by a relay's diagonal.

use super::equations::{InverseMass, Term};
use super::ordering::{places, postorder};
use super::pattern::Pattern;
use crate::base::{Each, Vector, reset};

/// A block with more terms is a hub. With this many, relays cost about what a full matrix does.
pub(super) const MOST_TERMS: usize = 24;
/// The terms that each set of relays takes in. Their rows meet each other, so they are few.
const TERMS_A_SET: usize = 4;
const AXES: usize = 3;

#[derive(Debug, Default)]
pub(super) struct Hubs {
    /// The places of the relays, rising.
    pub relays: Vec<usize>,
    /// The diagonal entries of each hub's first relays.
    pub first_entries: Vec<usize>,
    /// The entries that lead from a relay to the next on its axis.
    handovers: Vec<usize>,
    /// Each term, and by axis the entry that leads from a relay to its row.
    taps: Vec<(usize, [usize; AXES])>,
}

/// Three relays, by their numbers among the rows.
struct Set {
    relays: [usize; AXES],
    terms: Vec<usize>,
    /// Whether it is its hub's first. If not, it takes over from the set before it.
    is_first: bool,
}

impl Hubs {
    /// For `count` rows that are `neighbours` through other blocks, and the terms of each hub.
    /// The pattern numbers the relays after the rows.
    pub fn plan(
        count: usize,
        mut neighbours: Vec<[usize; 2]>,
        hubs: &[&[usize]],
        row_of: impl Fn(usize) -> usize,
    ) -> (Self, Pattern) {
        if hubs.is_empty() {
            let pattern = Pattern::new(count, neighbours.iter().copied());
            return (Self::default(), pattern);
        }
        let mut spokes = neighbours.clone();
        for (hub, terms) in (count..).zip(hubs) {
            spokes.extend(terms.iter().map(|&term| [row_of(term), hub]));
        }
        let mut order = branch_by_branch(count + hubs.len(), &spokes);
        order.retain(|&row| row < count);
        let turns = places(&order);

        let mut sets = Vec::new();
        for terms in hubs {
            let mut terms = terms.to_vec();
            terms.sort_by_key(|&term| turns[row_of(term)]);
            for (index, terms) in terms.chunks(TERMS_A_SET).enumerate() {
                sets.push(Set {
                    relays: std::array::from_fn(|axis| count + AXES * sets.len() + axis),
                    terms: terms.to_vec(),
                    is_first: index == 0,
                });
            }
        }
        let later_relays = (sets.iter().filter(|set| !set.is_first)).flat_map(|set| set.relays);
        let handovers: Vec<_> = later_relays.map(|relay| [relay, relay - AXES]).collect();
        let mut taps = Vec::new();
        for Set { relays, terms, .. } in &sets {
            taps.extend((terms.iter()).map(|&term| (term, relays.each(|it| [row_of(term), it]))));
        }
        neighbours.extend(handovers.iter().chain(taps.iter().flat_map(|tap| &tap.1)));
        // Each set goes just before its first row.
        order.extend(count..count + AXES * sets.len());
        order.sort_by_key(|&index| match index.checked_sub(count) {
            Some(relay) => 2 * turns[row_of(sets[relay / AXES].terms[0])],
            None => 2 * turns[index] + 1,
        });

        let pattern = Pattern::in_order(order, neighbours.iter().copied());
        let entry = |[a, b]: [usize; 2]| pattern.entry(pattern.place[a], pattern.place[b]);
        let firsts = (sets.iter().filter(|set| set.is_first)).flat_map(|set| set.relays);
        let is_relay = |&place: &usize| pattern.order[place] >= count;
        let hubs = Self {
            relays: (0..pattern.order.len()).filter(is_relay).collect(),
            first_entries: firsts.map(|relay| entry([relay; 2])).collect(),
            handovers: handovers.into_iter().map(entry).collect(),
            taps: (taps.into_iter().map(|(term, to)| (term, to.each(entry)))).collect(),
        };
        (hubs, pattern)
    }

    /// Writes, by entry, the coefficients of the substitutions: those of `U`, and those of `V`.
    pub fn write_shares(
        &self,
        entries: usize,
        (terms, response): (&[Term], &[Vector]),
        inverse_mass: &[InverseMass],
        shares: &mut Vec<[f64; 2]>,
    ) {
        reset(shares, if self.relays.is_empty() { 0 } else { entries });
        (self.handovers.iter()).for_each(|&entry| shares[entry] = [1.0; 2]);
        for &(term, entries) in &self.taps {
            let InverseMass { linear, angular } = inverse_mass[terms[term].block];
            let roots = [linear, linear, angular].each(f64::sqrt);
            let [jacobian, response] =
                [terms[term].jacobian, response[term]].each(<[f64; 3]>::from);
            for axis in (0..AXES).filter(|&axis| roots[axis] > 0.0) {
                shares[entries[axis]][0] += jacobian[axis] * roots[axis];
                shares[entries[axis]][1] += response[axis] / roots[axis];
            }
        }
    }

    /// Zeroes the relays' part of a vector that is by place.
    #[inline]
    pub fn clear(&self, values: &mut [f64]) {
        self.relays.iter().for_each(|&place| values[place] = 0.0);
    }
}

/// A minimum degree order that finishes one branch of its elimination tree before it starts another.
/// Relays meet every row at which an unfinished branch of their hub has stopped.
fn branch_by_branch(count: usize, neighbours: &[[usize; 2]]) -> Vec<usize> {
    let pattern = Pattern::new(count, neighbours.iter().copied());
    let parents: Vec<_> = (0..count).map(|place| pattern.parent(place)).collect();
    let places = postorder(&parents).into_iter();
    places.map(|place| pattern.order[place]).collect()
}
