//! Shapes: their mass properties, which are near, how far apart they are, and where they touch.

mod broad_phase;
mod manifold;
mod pair;
mod piece;
mod polygon;
mod shape;
mod spline;
mod sweep;
mod touch;

pub(crate) use self::broad_phase::{Bounds, BroadPhase};
pub(crate) use self::pair::{Pair, Pieces};
pub(crate) use self::piece::{Frame, Piece, RESOLUTION, SLOP};
pub(crate) use self::shape::Shape;
pub(crate) use self::spline::{Spline, Station};
pub(crate) use self::sweep::{Approach, Sweep};
pub(crate) use self::touch::{Feature, Touch};
