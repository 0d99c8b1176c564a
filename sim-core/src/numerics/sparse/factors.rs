//! Sparse Gaussian elimination, right-looking and without pivoting, that sets dependent rows aside.
//!
//! A redundant row, as of a linkage at a singular position, leaves a pivot that is only rounding
//! error. Dividing by it would ruin the rest, so that row is left out and its multiplier is free.

use super::equations::{Row, Term};
use super::pattern::Pattern;
use crate::base::{Vector, reset};

/// A pivot below this share of its row's diagonal marks a dependent row. At a singular position,
/// a smaller share would amplify rounding, and a larger one would let the linkage fall too far.
const DEPENDENT: f64 = 1e-9;
/// A true pivot shrinks with the ratio of the masses that rows link, so the share does too, from
/// the first ratio to the second. That allows ratios up to about 1e10.
const MASS_RATIOS: [f64; 2] = [1e2, 1e5];
/// So does a pivot within this many times the rounding error that elimination has brought it.
const NOISE_MARGIN: f64 = 64.0 * f64::EPSILON;

/// When it is decided which rows are dependent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rank {
    /// Now, and remembered: the state is one in which the constraints hold.
    Decide,
    /// As remembered. A stage inside a step strays from the constraints, which makes redundant
    /// rows look independent.
    Keep,
    /// Now, for this once.
    Once,
}

#[derive(Debug, Default)]
pub(super) struct Factors {
    pub is_symmetric: bool,
    /// See `MASS_RATIOS`.
    pub mass_ratio: f64,
    /// The places of the enforced rows that are left out, rising.
    pub dependent: Vec<usize>,
    remembered: Vec<usize>,
    /// By entry: each column as it stood when it was eliminated.
    lower: Vec<f64>,
    /// Likewise each row, unless the matrix is symmetric.
    upper: Vec<f64>,
    /// By place; 0 for a row that is left out or not enforced.
    inverse_pivots: Vec<f64>,
    /// By place: the largest number whose rounding has reached the pivot.
    noise: Vec<f64>,
}

impl Factors {
    pub fn assemble(&mut self, pattern: &Pattern, terms: &[Term], response: &[Vector]) {
        let fill = |entries: &mut Vec<f64>, [pushed, pushing]: [usize; 2]| {
            reset(entries, pattern.entry_rows.len());
            for product in &pattern.products {
                let jacobian = terms[product.terms[pushed] as usize].jacobian;
                entries[product.entry as usize] +=
                    jacobian.dot(response[product.terms[pushing] as usize]);
            }
        };
        fill(&mut self.lower, [0, 1]);
        if !self.is_symmetric {
            fill(&mut self.upper, [1, 0]);
        }
    }

    pub fn eliminate(&mut self, pattern: &Pattern, rows: &[Row], diagonal: &[f64], rank: Rank) {
        self.dependent.clear();
        self.inverse_pivots.clear();
        reset(&mut self.noise, rows.len());
        let [least_ratio, most_ratio] = MASS_RATIOS;
        let share = DEPENDENT * least_ratio / self.mass_ratio.clamp(least_ratio, most_ratio);
        let mut remembered = 0;
        for (place, &row) in pattern.order.iter().enumerate() {
            let pivot = self.lower[pattern.column(place).0] + rows[row].softness * diagonal[row];
            let least = share * diagonal[row] + NOISE_MARGIN * self.noise[place];
            let was_dependent =
                rank == Rank::Keep && self.remembered.get(remembered) == Some(&place);
            remembered += usize::from(was_dependent);
            let is_kept = rows[row].is_enforced && !was_dependent && pivot.abs() > least;
            let inverse = if is_kept { pivot.recip() } else { 0.0 };
            self.inverse_pivots.push(inverse);
            match (is_kept, self.is_symmetric) {
                (true, true) => self.update::<true>(pattern, place, diagonal[row]),
                (true, false) => self.update::<false>(pattern, place, diagonal[row]),
                _ if rows[row].is_enforced => self.dependent.push(place),
                _ => {}
            }
        }
        if rank == Rank::Decide {
            self.remembered.clone_from(&self.dependent);
        }
    }

    /// Subtracts the column at `place` from the later ones.
    #[inline(always)]
    fn update<const SYMMETRIC: bool>(&mut self, pattern: &Pattern, place: usize, diagonal: f64) {
        let (inverse, entries) = (self.inverse_pivots[place], pattern.column(place).1);
        let (rows, inherited) = (&pattern.entry_rows, self.noise[place]);
        for entry in entries.clone() {
            let later = rows[entry] as usize;
            let down = self.lower[entry] * inverse;
            let upper = if SYMMETRIC { &self.lower } else { &self.upper };
            let across = upper[entry] * inverse;
            // Inherited noise is not amplified again, or the estimate would explode along a chain.
            let gain = (down * across).abs();
            let noise = (gain * diagonal).max(gain.min(1.0) * inherited);
            self.noise[later] = self.noise[later].max(noise);
            let mut target = pattern.column(later).0;
            for below in entry..entries.end {
                while rows[target] != rows[below] {
                    target += 1;
                }
                self.lower[target] -= self.lower[below] * across;
                if !SYMMETRIC {
                    self.upper[target] -= self.upper[below] * down;
                }
            }
        }
    }

    fn upper(&self) -> &[f64] {
        if self.is_symmetric {
            &self.lower
        } else {
            &self.upper
        }
    }

    /// Turns a right-hand side, by place, into the solution in which the dependent rows'
    /// multipliers are `free`, or 0.
    pub fn solve(&self, pattern: &Pattern, values: &mut [f64], free: Option<&[f64]>) {
        let rows = &pattern.entry_rows;
        let given = self.dependent.iter().zip(free.unwrap_or_default());
        let mut given = given.peekable();
        for (place, inverse) in self.inverse_pivots.iter().enumerate() {
            let given = given.next_if(|(dependent, _)| **dependent == place);
            let value = given.map_or(values[place] * inverse, |(_, &value)| value);
            values[place] = value;
            let entries = pattern.column(place).1;
            for (&row, entry) in rows[entries.clone()].iter().zip(&self.lower[entries]) {
                values[row as usize] -= entry * value;
            }
        }
        for (place, inverse) in self.inverse_pivots.iter().enumerate().rev() {
            values[place] -= inverse * column_dot(pattern, self.upper(), place, values);
        }
    }

    /// The transpose of `solve`'s map from `free` to the solution for a zero right-hand side.
    /// It overwrites `values`.
    pub fn transposed(&self, pattern: &Pattern, values: &mut [f64], free: &mut [f64]) {
        for (place, inverse) in self.inverse_pivots.iter().enumerate() {
            let value = values[place] * inverse;
            for entry in pattern.column(place).1 {
                values[pattern.entry_rows[entry] as usize] -= self.upper()[entry] * value;
            }
        }
        let mut wanted = self.dependent.iter().zip(free).rev().peekable();
        for (place, inverse) in self.inverse_pivots.iter().enumerate().rev() {
            let value = values[place] - column_dot(pattern, &self.lower, place, values);
            if let Some((_, free)) = wanted.next_if(|(dependent, _)| **dependent == place) {
                *free = value;
            }
            values[place] = value * inverse;
        }
    }
}

#[inline(always)]
fn column_dot(pattern: &Pattern, entries: &[f64], place: usize, values: &[f64]) -> f64 {
    let range = pattern.column(place).1;
    let rows = &pattern.entry_rows[range.clone()];
    let products = rows.iter().zip(&entries[range]);
    products.fold(0.0, |sum, (&row, entry)| sum + entry * values[row as usize])
}
