//! The coefficients of the seven-stage Radau IIA method, all worked out from its nodes.

use std::sync::LazyLock;

use nalgebra::{Complex, SMatrix, SVector};

use super::factors::Number;
use crate::base::Each;

pub(super) const STAGES: usize = 7;
/// The start of the step, then the roots of the sixth derivative of `x⁶(x - 1)⁷`.
pub(super) const NODES: [f64; STAGES + 1] = [
    0.0,
    0.029316427159784893,
    0.1480785996684843,
    0.3369846902811543,
    0.5586715187715501,
    0.7692338620300545,
    0.9269456713197411,
    1.0,
];
/// The share of the step near which the polynomial is furthest from a curve that it interpolates.
pub(super) const BETWEEN_NODES: f64 = 0.66;
/// Those of `Tableau::slopes`, which are the poles of the (6, 7) Padé approximant of `exp`. The
/// real one is first, and each other stands for its conjugate too.
pub(super) const EIGENVALUES: [Number; 4] = [
    Complex::new(8.93683278840542, 0.0),
    Complex::new(8.51183482510313, 3.2810136243252495),
    Complex::new(7.141055219187723, 6.623045922639409),
    Complex::new(4.378693561506809, 10.169693283795029),
];

/// One component's value at each stage.
pub(super) type ByStage = SVector<f64, STAGES>;
type Square = SMatrix<f64, STAGES, STAGES>;

/// Linear maps from a component's changes at the stages to the polynomial through them.
pub(super) struct Tableau {
    /// To its terms in a `DenseOutput`, after the constant one.
    pub terms: Square,
    /// To its slopes at the stages. This is the inverse of Butcher's matrix.
    pub slopes: Square,
    /// To its slopes at the start, and at `BETWEEN_NODES`.
    pub first_slope: ByStage,
    pub slope_between: ByStage,
    /// For each eigenvalue, its left and right eigenvectors. The real parts of their outer
    /// products add up to the identity.
    pub modes: [[SVector<Number, STAGES>; 2]; EIGENVALUES.len()],
}

pub(super) static TABLEAU: LazyLock<Tableau> = LazyLock::new(|| {
    let at_stages = |order: usize| Square::from_fn(|i, term| basis(term, NODES[i + 1])[order]);
    let terms = (at_stages(0).lu().try_inverse()).expect("the nodes are distinct");
    let slopes = at_stages(1) * terms;
    let slope_at = |share| terms.tr_mul(&ByStage::from_fn(|term, _| basis(term, share)[1]));
    Tableau {
        terms,
        slopes,
        first_slope: slope_at(0.0),
        slope_between: slope_at(BETWEEN_NODES),
        modes: EIGENVALUES.each(|eigenvalue| {
            let [left, right] = [slopes.transpose(), slopes].each(|it| eigenvector(it, eigenvalue));
            let copies = if eigenvalue.im == 0.0 { 1.0 } else { 2.0 };
            [left, right * (copies / left.dot(&right))]
        }),
    }
});

/// The value and the slope of `s`, `s(1-s)`, `s²(1-s)` and so on.
fn basis(term: usize, share: f64) -> [f64; 2] {
    let factors = [[share, 1.0], [1.0 - share, -1.0]].into_iter().cycle();
    (factors.take(term + 1)).fold([1.0, 0.0], |[u, du], [v, dv]| [u * v, du * v + u * dv])
}

/// By Wielandt's inverse iteration, from just beside the eigenvalue.
fn eigenvector(matrix: Square, eigenvalue: Number) -> SVector<Number, STAGES> {
    let beside = SMatrix::from_diagonal_element(eigenvalue + 1e-8);
    let factors = (matrix.map(Number::from) - beside).lu();
    let mut vector = SVector::repeat(Number::from(1.0));
    for _ in 0..2 {
        factors.solve_mut(&mut vector);
    }
    vector / vector[STAGES - 1]
}
