//! The coefficients of Dormand and Prince's fifth-order method, with Shampine's dense output, as in
//! Hairer, Nørsett and Wanner's DOPRI5. A step and its dense output take six evaluations.

use super::runge_kutta::{RungeKutta, Weights};

#[rustfmt::skip]
pub(crate) const DOPRI5: RungeKutta = RungeKutta {
    nodes: &[0.0, 0.2, 0.3, 0.8, 8.0 / 9.0, 1.0, 1.0],
    coupling: &[
        &[],
        &[(0, 0.2)],
        &[(0, 3.0 / 40.0), (1, 9.0 / 40.0)],
        &[(0, 44.0 / 45.0), (1, -56.0 / 15.0), (2, 32.0 / 9.0)],
        &[(0, 19372.0 / 6561.0), (1, -25360.0 / 2187.0), (2, 64448.0 / 6561.0), (3, -212.0 / 729.0)],
        &[(0, 9017.0 / 3168.0), (1, -355.0 / 33.0), (2, 46732.0 / 5247.0), (3, 49.0 / 176.0),
          (4, -5103.0 / 18656.0)],
        &[(0, 35.0 / 384.0), (2, 500.0 / 1113.0), (3, 125.0 / 192.0), (4, -2187.0 / 6784.0),
          (5, 11.0 / 84.0)],
    ],
    result: 6,
    stepping: 7,
    errors: Some([ERROR, &[]]),
    dense: [DENSE, &[], &[], &[]],
};

#[rustfmt::skip]
const ERROR: Weights = &[
    (0, 71.0 / 57600.0), (2, -71.0 / 16695.0), (3, 71.0 / 1920.0), (4, -17253.0 / 339200.0),
    (5, 22.0 / 525.0), (6, -1.0 / 40.0),
];

#[rustfmt::skip]
const DENSE: Weights = &[
    (0, -12715105075.0 / 11282082432.0), (2, 87487479700.0 / 32700410799.0),
    (3, -10690763975.0 / 1880347072.0), (4, 701980252875.0 / 199316789632.0),
    (5, -1453857185.0 / 822651844.0), (6, 69997945.0 / 29380423.0),
];
