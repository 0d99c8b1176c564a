//! The eigenvectors of a matrix that is not symmetric, which nalgebra stops short of.

use nalgebra::linalg::balancing::balance_parlett_reinsch;
use nalgebra::{Complex, DMatrix, DVector};

pub(crate) type Eigenpair = (Complex<f64>, DVector<Complex<f64>>);

/// The QR iteration can stall on a spectrum that is symmetric about an axis, or has 0 in it. So
/// the spectrum is turned by one of these angles, in radians, and moved off the origin.
const TURNS: [f64; 3] = [0.7, 1.9, 0.3];
const ITERATIONS_FOR_A_ROW: usize = 100;

/// By back-substitution in the complex Schur form. `None` if that is not found.
pub(crate) fn eigenpairs(mut matrix: DMatrix<f64>) -> Option<Vec<Eigenpair>> {
    let (count, balance) = (matrix.nrows(), balance_parlett_reinsch(&mut matrix));
    let size = Some(matrix.amax())
        .filter(|&size| size > 0.0)
        .unwrap_or(1.0);
    let (turn, (basis, triangle)) = TURNS.into_iter().find_map(|angle| {
        let turn = Complex::new(angle.cos(), angle.sin()) / size;
        let moved = matrix.map(|entry| turn * entry) + DMatrix::identity(count, count);
        let schur = moved.try_schur(2.0 * f64::EPSILON, ITERATIONS_FOR_A_ROW * count)?;
        Some((turn, schur.unpack()))
    })?;
    let pair = |k: usize| {
        let mut vector = DVector::zeros(count);
        vector[k] = Complex::ONE;
        for row in (0..k).rev() {
            let known: Complex<f64> = (row + 1..=k).map(|j| triangle[(row, j)] * vector[j]).sum();
            let gap = triangle[(k, k)] - triangle[(row, row)];
            // Equal eigenvalues differ by rounding, which must not be divided by.
            let least = 1e3 * f64::EPSILON;
            vector[row] = known
                / if gap.l1_norm() > least {
                    gap
                } else {
                    least.into()
                };
        }
        let vector = (&basis * vector).zip_map(&balance, |entry, scale| entry * scale);
        ((triangle[(k, k)] - 1.0) / turn, vector.normalize())
    };
    Some((0..count).map(pair).collect())
}
