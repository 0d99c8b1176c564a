//! The block LU factorisation of `shift·I - J`. Each group is one dense block, which nalgebra
//! inverts with pivoting. The blocks keep the order that their sparsity gave them.

use nalgebra::{Complex, DMatrix};

use super::jacobian::Jacobian;
use crate::base::{refill, reset};
use crate::numerics::ode::sparsity::Structure;

/// Real shifts use it too, so that one factorisation serves all.
pub(super) type Number = Complex<f64>;

/// Each block is stored by columns, where `Structure::block` says.
#[derive(Debug, Default)]
pub(super) struct Factors {
    /// The inverse of each pivot, the blocks below it as they stood when it was eliminated, and
    /// those beside it times that inverse.
    entries: Vec<Number>,
    product: Vec<Number>,
}

impl Factors {
    /// Returns whether the matrix is regular.
    pub fn factor(&mut self, structure: &Structure, jacobian: &Jacobian, shift: Number) -> bool {
        let (entries, product) = (&mut self.entries, &mut self.product);
        refill(
            entries,
            jacobian.entries.iter().map(|&slope| Number::from(-slope)),
        );
        for (place, part) in structure.parts.iter().enumerate() {
            let (size, diagonal) = (part.len(), structure.block(place, place));
            let mut pivot = DMatrix::from_column_slice(size, size, &entries[diagonal.clone()]);
            (0..size).for_each(|i| pivot[(i, i)] += shift);
            let Some(inverse) = pivot.lu().try_inverse() else {
                return false;
            };
            entries[diagonal].copy_from_slice(inverse.as_slice());
            for (column, [_, beside]) in structure.later(place) {
                multiply(inverse.as_slice(), &entries[beside.clone()], size, product);
                entries[beside.clone()].copy_from_slice(product);
                for (row, [below, _]) in structure.later(place) {
                    multiply(&entries[below], &entries[beside.clone()], size, product);
                    subtract(&mut entries[structure.block(row, column)], product);
                }
            }
        }
        true
    }

    /// Turns a right-hand side, which follows `Structure::components`, into the solution.
    pub fn solve(&mut self, structure: &Structure, values: &mut [Number]) {
        let (entries, product) = (&self.entries, &mut self.product);
        let part = |place: usize| structure.parts[place].clone();
        for place in 0..structure.parts.len() {
            let (own, inverse) = (part(place), &entries[structure.block(place, place)]);
            multiply(inverse, &values[own.clone()], own.len(), product);
            values[own.clone()].copy_from_slice(product);
            for (row, [below, _]) in structure.later(place) {
                multiply(&entries[below], &values[own.clone()], own.len(), product);
                subtract(&mut values[part(row)], product);
            }
        }
        for place in (0..structure.parts.len()).rev() {
            for (column, [_, beside]) in structure.later(place) {
                multiply(
                    &entries[beside],
                    &values[part(column)],
                    part(column).len(),
                    product,
                );
                subtract(&mut values[part(place)], product);
            }
        }
    }
}

/// `left` has `inner` columns, and `right` as many rows. Most blocks are so small that a library's
/// checks would cost more than their products, and many of their entries are 0.
#[inline]
fn multiply(left: &[Number], right: &[Number], inner: usize, product: &mut Vec<Number>) {
    let rows = left.len() / inner;
    reset(product, rows * (right.len() / inner));
    for (sums, weights) in product
        .chunks_exact_mut(rows)
        .zip(right.chunks_exact(inner))
    {
        let columns = left.chunks_exact(rows).zip(weights);
        for (column, &weight) in columns.filter(|(_, weight)| **weight != Number::ZERO) {
            for (sum, &entry) in sums.iter_mut().zip(column) {
                *sum += entry * weight;
            }
        }
    }
}

#[inline]
fn subtract(values: &mut [Number], amounts: &[Number]) {
    for (value, amount) in values.iter_mut().zip(amounts) {
        *value -= amount;
    }
}
