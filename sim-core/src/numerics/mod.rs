//! Numerical methods. None of them knows what its numbers stand for.

mod anderson;
mod chebyshev;
mod complementarity;
mod discontinuity;
mod eigen;
mod interior_point;
mod ode;
mod order;
mod product;
mod ridders;
mod roots;
mod scalar;
mod search;
mod sparse;

pub(crate) use self::anderson::{Anderson, Verdict};
pub(crate) use self::chebyshev::{Chebyshev, SAMPLES};
pub(crate) use self::complementarity::{
    Budget, CONTRADICTED, Cone, Failure, Friction, Heading, Load, Pivoting, Problem, Sides,
    Subproblem, Unknown,
};
pub(crate) use self::discontinuity::first_discontinuity;
pub(crate) use self::eigen::{Eigenpair, eigenpairs};
pub(crate) use self::interior_point::InteriorPoint;
pub(crate) use self::ode::{
    CLASSICAL, DOP853, DOPRI5, DenseOutput, EULER, Method, Radau, Scale, Span, Sparsity, Stages,
    StepError, Stiffness, System, hidden_rate,
};
pub(crate) use self::order::{DependencyOrder, by_named_keys};
pub(crate) use self::product::product;
pub(crate) use self::ridders::{Side, ridders_derivatives};
pub(crate) use self::roots::{EventFunction, EventSearch, Margin, Sample};
pub(crate) use self::scalar::{GAUSS_RULE, downhill, zero_between};
pub(crate) use self::search::{
    CalledOff, Interval, Point, Solution, Spread, least_squares, minimum, scattered,
};
pub(crate) use self::sparse::{Choice, Equations, InverseMass, Rank, Row, Solver, Term};
pub(crate) use self::sparse::{Entries, Restraint, SaddleFactors, SaddlePoint, row_sizes};
