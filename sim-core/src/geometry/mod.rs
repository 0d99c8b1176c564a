//! Shapes: their mass properties, which are near, how far apart they are, and where they touch.

mod bearing;
mod boundary;
mod broad_phase;
pub(crate) mod chain;
mod convex;
mod curve;
mod distance;
mod fit;
mod manifold;
mod outline;
mod pair;
mod part;
mod piece;
mod pieces;
mod polygon;
mod polynomial;
mod region;
mod shape;
mod spline;
mod strip;
mod sweep;
mod touch;
mod tree;

pub(crate) use self::broad_phase::{Bounds, BoxTree, BroadPhase};
pub(crate) use self::curve::Curve;
pub(crate) use self::fit::{Scrutiny, fit};
pub use self::outline::{OpenOutline, Outline};
pub(crate) use self::pair::Pair;
pub(crate) use self::piece::{Frame, Movement, Piece, RESOLUTION, SLOP};
pub(crate) use self::pieces::Pieces;
pub(crate) use self::region::{Loop, nesting, place};
pub(crate) use self::shape::Shape;
pub(crate) use self::spline::{Spline, Station};
pub(crate) use self::sweep::{Approach, Sweep};
pub(crate) use self::touch::{Feature, Touch};
