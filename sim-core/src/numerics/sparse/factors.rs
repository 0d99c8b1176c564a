//! Sparse Gaussian elimination, right-looking and without pivoting, that sets dependent rows aside.
//!
//! A redundant row, as of a linkage at a singular position, leaves a pivot that is only rounding
//! error. Dividing by it would ruin the rest, so that row is left out and its multiplier is free.

use std::ops::Range;

use super::equations::{InverseMass, Row, Term};
use super::layout::Layout;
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
/// A pivot within this factor of that share is near a singular position: for a four-bar, within
/// about 0.02 rad. A step across one has a stage as near as that.
const NEARLY_DEPENDENT: f64 = 1e5;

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
    /// Whether a row that was independent when the rank was decided has since been hardly so.
    pub has_neared_singularity: bool,
    /// Whether a row that was kept in the latest elimination is nearly dependent.
    pub has_weak_row: bool,
    remembered: Vec<usize>,
    /// By entry: each column as it stood when it was eliminated.
    lower: Vec<f64>,
    /// Likewise each row, unless the matrix is symmetric.
    upper: Vec<f64>,
    /// See `Hubs::write_shares`.
    shares: Vec<[f64; 2]>,
    /// By place; 0 for a row that is left out or not enforced.
    inverse_pivots: Vec<f64>,
    /// By place: the largest number whose rounding has reached the pivot.
    noise: Vec<f64>,
}

impl Factors {
    pub fn assemble(
        &mut self,
        layout: &Layout,
        terms: &[Term],
        response: &[Vector],
        inverse_mass: &[InverseMass],
    ) {
        layout.add_up::<false>(terms, response, &mut self.lower);
        if !self.is_symmetric {
            layout.add_up::<true>(terms, response, &mut self.upper);
        }
        (layout.hubs).write_shares(
            self.lower.len(),
            (terms, response),
            inverse_mass,
            &mut self.shares,
        );
    }

    /// If it `is_strict`, it leaves out nearly dependent rows too.
    pub fn eliminate(
        &mut self,
        pattern: &Pattern,
        rows: &[Row],
        diagonal: &[f64],
        rank: Rank,
        is_strict: bool,
    ) {
        self.dependent.clear();
        self.has_weak_row = false;
        reset(&mut self.inverse_pivots, pattern.order.len());
        reset(&mut self.noise, pattern.order.len());
        self.has_neared_singularity &= rank != Rank::Decide;
        match self.is_symmetric {
            true => self.sweep::<true>(pattern, rows, diagonal, rank, is_strict),
            false => self.sweep::<false>(pattern, rows, diagonal, rank, is_strict),
        }
        if rank == Rank::Decide {
            self.remembered.clone_from(&self.dependent);
        }
    }

    /// Subtracts each column that is kept from the later ones.
    #[inline(never)]
    fn sweep<const SYMMETRIC: bool>(
        &mut self,
        pattern: &Pattern,
        rows: &[Row],
        diagonal: &[f64],
        rank: Rank,
        is_strict: bool,
    ) {
        let [least_ratio, most_ratio] = MASS_RATIOS;
        let share = DEPENDENT * least_ratio / self.mass_ratio.clamp(least_ratio, most_ratio);
        let diagonal = &diagonal[..rows.len()];
        let (lower, upper, noise) = (
            &mut self.lower[..],
            &mut self.upper[..],
            &mut self.noise[..],
        );
        let mut remembered = if rank == Rank::Keep {
            &self.remembered[..]
        } else {
            &[]
        };
        let columns = pattern
            .columns()
            .zip(&pattern.order)
            .zip(&mut self.inverse_pivots);
        for (place, (((first, entries), &index), inverse)) in columns.enumerate() {
            let Some(row) = rows.get(index) else {
                substitute::<SYMMETRIC>(pattern, place, [lower, upper, noise], &self.shares);
                *inverse = 1.0;
                continue;
            };
            let was_dependent = remembered.first() == Some(&place);
            if was_dependent {
                remembered = &remembered[1..];
            }
            if !row.is_enforced {
                continue;
            }
            let (diagonal, inherited) = (diagonal[index], noise[place]);
            let pivot = lower[first] + row.softness * diagonal;
            let mut is_kept =
                !was_dependent && pivot.abs() > share * diagonal + NOISE_MARGIN * inherited;
            if pivot.abs() < NEARLY_DEPENDENT * share * diagonal && row.softness == 0.0 {
                self.has_neared_singularity |= rank == Rank::Keep && !was_dependent;
                is_kept &= !is_strict;
                self.has_weak_row |= is_kept;
            }
            if !is_kept {
                self.dependent.push(place);
                continue;
            }
            *inverse = pivot.recip();
            for entry in entries.clone() {
                let down = lower[entry] * *inverse;
                let across = if SYMMETRIC {
                    down
                } else {
                    upper[entry] * *inverse
                };
                // Inherited noise is not amplified again, or the estimate would explode along a chain.
                let gain = (down * across).abs();
                let kept = if gain < 1.0 { gain } else { 1.0 };
                let noise = &mut noise[pattern.entry_rows[entry] as usize];
                *noise = greater(greater(gain * diagonal, kept * inherited), *noise);
                pattern.for_each_target(entry..entries.end, |below, target| {
                    lower[target] -= lower[below] * across;
                    if !SYMMETRIC {
                        upper[target] -= upper[below] * down;
                    }
                });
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
    pub fn solve(&self, layout: &Layout, values: &mut [f64], free: Option<&[f64]>) {
        let (pattern, rows) = (&layout.pattern, &layout.pattern.entry_rows);
        let (values, lower) = (
            &mut values[..self.inverse_pivots.len()],
            &self.lower[..rows.len()],
        );
        let mut given = self
            .dependent
            .iter()
            .zip(free.unwrap_or_default())
            .peekable();
        let columns = || pattern.columns().zip(&self.inverse_pivots).enumerate();
        for (place, ((_, entries), &inverse)) in columns() {
            let mut value = values[place] * inverse;
            if inverse == 0.0 {
                value = given.next_if(|it| *it.0 == place).map_or(value, |it| *it.1);
            }
            values[place] = value;
            for (&row, entry) in rows[entries.clone()].iter().zip(&lower[entries]) {
                values[row as usize] -= entry * value;
            }
        }
        layout.hubs.clear(values);
        let upper = &self.upper()[..rows.len()];
        for (place, ((_, entries), inverse)) in columns().rev() {
            values[place] -= inverse * column_dot(rows, upper, entries, values);
        }
        layout.hubs.clear(values);
    }

    /// The transpose of `solve`'s map from `free` to the solution for a zero right-hand side.
    /// It overwrites `values`.
    pub fn transposed(&self, layout: &Layout, values: &mut [f64], free: &mut [f64]) {
        let pattern = &layout.pattern;
        for (place, inverse) in self.inverse_pivots.iter().enumerate() {
            let value = values[place] * inverse;
            for entry in pattern.column(place).1 {
                values[pattern.entry_rows[entry] as usize] -= self.upper()[entry] * value;
            }
        }
        layout.hubs.clear(values);
        let mut wanted = self.dependent.iter().zip(free).rev().peekable();
        for (place, inverse) in self.inverse_pivots.iter().enumerate().rev() {
            let column = pattern.column(place).1;
            let value =
                values[place] - column_dot(&pattern.entry_rows, &self.lower, column, values);
            if let Some((_, free)) = wanted.next_if(|(dependent, _)| **dependent == place) {
                *free = value;
            }
            values[place] = value * inverse;
        }
    }
}

/// Adds the row and column of the relay at `place` to later ones, by their shares. It then
/// keeps the shares as an elimination would keep its multiples, so that solving treats both alike.
#[inline(never)]
fn substitute<const SYMMETRIC: bool>(
    pattern: &Pattern,
    place: usize,
    [lower, upper, noise]: [&mut [f64]; 3],
    shares: &[[f64; 2]],
) {
    let (pivot, entries) = pattern.column(place);
    for entry in entries.clone() {
        let (later, [u, v]) = (pattern.entry_rows[entry] as usize, shares[entry]);
        noise[later] = noise[later].max((u * v).abs() * noise[place]);
        let down = lower[entry] + lower[pivot] * u;
        let across = match SYMMETRIC {
            true => down,
            false => upper[entry] + lower[pivot] * v,
        };
        pattern.for_each_target(entry..entries.end, |below, target| {
            lower[target] += shares[below][0] * across + lower[below] * v;
            if !SYMMETRIC {
                upper[target] += shares[below][1] * down + upper[below] * u;
            }
        });
        lower[entry] = -u;
        if !SYMMETRIC {
            upper[entry] = -v;
        }
    }
}

/// One instruction, where `f64::max` takes several to pass over a NaN.
#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The product of a column's entries with the `values` in their `rows`.
#[inline(always)]
fn column_dot(rows: &[u32], entries: &[f64], column: Range<usize>, values: &[f64]) -> f64 {
    let products = rows[column.clone()].iter().zip(&entries[column]);
    products.fold(0.0, |sum, (&row, entry)| sum + entry * values[row as usize])
}
