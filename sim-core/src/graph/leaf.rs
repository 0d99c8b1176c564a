//! What a graph reads from the world.

use std::fmt;
use std::sync::Arc;

use crate::base::{BodyId, InputId, OutputId, VariableId};
use crate::world::{BodyRef, World};

use super::dependence::Dependence;
use super::node::Node;

/// A number that comes from the world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Leaf {
    /// The time.
    Time,
    /// A part of the state.
    Motion {
        /// It exists, and is not the ground.
        body: BodyId,
        /// From 0 to 5: x, y, the angle, and the rates of the three.
        component: u8,
    },
    /// An input, which need not exist.
    Input(InputId),
    /// A variable, which need not exist.
    Variable(VariableId),
    /// A number of a body other than its motion.
    Property {
        /// It exists.
        body: BodyId,
        /// The number.
        which: Property,
    },
    /// Anything else. `Graph::read` tells more.
    Read(ReadId),
}

/// The numbers of a body other than its motion, as [`BodyRef`] has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Property {
    Mass,
    Moment,
    Charge,
    StaticFriction,
    KineticFriction,
    Elasticity,
    Width,
    Height,
    Radius,
}

impl Property {
    /// Its value.
    #[inline]
    pub fn of(self, body: BodyRef<'_>) -> f64 {
        match self {
            Self::Mass => body.mass(),
            Self::Moment => body.moment(),
            Self::Charge => body.charge(),
            Self::StaticFriction => body.staticfric(),
            Self::KineticFriction => body.kineticfric(),
            Self::Elasticity => body.elasticity(),
            Self::Width => body.width(),
            Self::Height => body.height(),
            Self::Radius => body.radius(),
        }
    }

    pub(super) fn dependence(self) -> Dependence {
        match self {
            Self::Width | Self::Height | Self::Radius => Dependence::NOTHING,
            _ => Dependence::PROPERTIES,
        }
    }
}

/// The handle of a [`Read`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ReadId(pub(super) u32);

/// How a [`Read`] changes, apart from its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadClass {
    /// It is constant within a frame: `frame()` and `rand()`.
    Held,
    /// An acceleration, a force, or a column of a meter whose ID is computed.
    Lagged,
    /// A meter's column: 0 for `x`, 1 to 4 for `y1` to `y4`. The meter need not exist.
    Meter(OutputId, usize),
    /// One of the last two, as it is at this very instant.
    Present,
    /// A coordinate of a vertex of this body, which never changes. The last argument is its number.
    Vertex(BodyId),
    /// An input that is read as a table, and is none.
    NoTable(InputId),
    /// It follows the state, in a way that the graph does not hold.
    Sampled,
}

impl ReadClass {
    pub(super) fn dependence(self) -> Dependence {
        match self {
            Self::Held | Self::NoTable(_) => Dependence::FRAME,
            Self::Lagged | Self::Meter(..) | Self::Present => Dependence::LAGGED,
            Self::Vertex(_) => Dependence::NOTHING,
            Self::Sampled => Dependence::SAMPLED,
        }
    }
}

type Reader = dyn Fn(&World, [f64; 3]) -> f64 + Send + Sync;

/// A call of the world.
#[derive(Clone)]
pub struct Read {
    /// How it changes.
    pub class: ReadClass,
    /// At most three: IDs, and such as the direction of a `section`.
    pub arguments: Vec<Node>,
    pub(super) reader: Arc<Reader>,
}

impl Read {
    /// Its value in `world`, given that of each argument.
    pub fn value(&self, world: &World, value_of: impl Fn(Node) -> f64) -> f64 {
        let mut given = [0.0; 3];
        for (value, &argument) in given.iter_mut().zip(&self.arguments) {
            *value = value_of(argument);
        }
        (self.reader)(world, given)
    }
}

impl fmt::Debug for Read {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Read({:?}, {:?})", self.class, self.arguments)
    }
}
