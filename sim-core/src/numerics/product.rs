//! The product of large dense matrices. Without its `std` feature, nalgebra reads all of the left
//! one from memory again for each column.

use nalgebra::DMatrix;

/// Columns of the left matrix that are added in one loop, and stay in the cache for all their uses.
const PANEL: usize = 8;

pub(crate) fn product(left: &DMatrix<f64>, right: &DMatrix<f64>) -> DMatrix<f64> {
    let ((rows, inner), columns) = (left.shape(), right.ncols());
    let mut sums = vec![0.0; rows * columns];
    for first in (0..inner).step_by(PANEL) {
        // A short last panel repeats a column, with no weight.
        let panel: [&[f64]; PANEL] =
            std::array::from_fn(|k| &left.as_slice()[(first + k).min(inner - 1) * rows..][..rows]);
        for column in 0..columns {
            let weights: [f64; PANEL] =
                std::array::from_fn(|k| right.get((first + k, column)).map_or(0.0, |it| *it));
            if weights == [0.0; PANEL] {
                continue;
            }
            let sums = &mut sums[column * rows..][..rows];
            for row in 0..rows {
                sums[row] = (0..PANEL).fold(sums[row], |sum, k| sum + panel[k][row] * weights[k]);
            }
        }
    }
    DMatrix::from_vec(rows, columns, sums)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_the_plain_product_at_awkward_sizes() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut matrix =
            |rows, columns| DMatrix::from_fn(rows, columns, |_, _| random.i8(-2..3).into());
        for [rows, inner, columns] in [[0, 3, 2], [3, 0, 2], [3, 2, 0], [5, 8, 1], [7, 17, 30]] {
            let (left, right) = (matrix(rows, inner), matrix(inner, columns));
            assert_eq!(product(&left, &right), left * right);
        }
    }
}
