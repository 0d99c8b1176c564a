//! The places at which a formula jumps or kinks.

use super::jet::Jet;
use super::node::Node;

/// An argument this close to a boundary, relative to what it is made from, is on it.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// The handle of a [`Switch`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SwitchId(pub(super) u32);

impl SwitchId {
    /// The switch in this place.
    pub fn at(index: u32) -> Self {
        Self(index)
    }

    /// Its place in the slice of branches.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a switch's branch follows from its argument. If that is NaN, so is the branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SwitchKind {
    /// -1, 0 or 1, as the argument is negative, zero or positive.
    Sign,
    /// The greatest whole number that is not above the argument.
    Floor,
}

/// A step function of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Switch {
    /// Which function.
    pub kind: SwitchKind,
    /// The node to watch.
    pub argument: Node,
    /// The argument is their difference for a sign, and their quotient for a floor. The branch is
    /// taken from them, as the compiled formula takes it: 1/0.1 rounds to 10, yet 1 % 0.1 is not 0.
    pub(super) sides: [Node; 2],
}

impl SwitchKind {
    /// The branch for these values of the two sides.
    #[inline]
    pub(super) fn branch(self, [a, b]: [f64; 2]) -> f64 {
        match self {
            Self::Sign => a
                .partial_cmp(&b)
                .map_or(f64::NAN, |order| f64::from(order as i8)),
            Self::Floor if b == 1.0 => a.floor(),
            Self::Floor => ((a - a.rem_euclid(b)) / b).round(),
        }
    }
}

/// A switch whose branch is to be chosen.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// The switch.
    pub id: SwitchId,
    /// Its kind.
    pub kind: SwitchKind,
    /// Its argument, under the branches chosen so far.
    pub argument: Jet,
    /// The branch that it had.
    pub held: f64,
    pub(super) sides: [f64; 2],
}

impl Choice {
    /// The branch that the present values give.
    pub fn present(&self) -> f64 {
        self.kind.branch(self.sides)
    }

    /// The nearest value of the argument at which the branch changes.
    pub fn boundary(&self) -> f64 {
        match self.kind {
            SwitchKind::Sign => 0.0,
            SwitchKind::Floor => self.argument.value.round(),
        }
    }

    /// Whether the argument is within rounding, and a further `slack`, of the boundary.
    pub fn is_on_boundary(&self, slack: f64) -> bool {
        let size = match self.kind {
            SwitchKind::Sign => self.sides[0].abs().min(self.sides[1].abs()),
            SwitchKind::Floor => self.argument.value.abs(),
        };
        (self.argument.value - self.boundary()).abs() <= ROUNDING * size + slack
    }

    /// The branch on the side of the boundary to which the argument's first derivative points, or
    /// else its second. If neither points anywhere, the present branch.
    pub fn ahead(&self) -> f64 {
        let derivatives = [self.argument.rate, self.argument.acceleration];
        match (derivatives.into_iter().find(|d| d.abs() > 0.0), self.kind) {
            (None, _) => self.present(),
            (Some(heading), SwitchKind::Sign) => heading.signum(),
            (Some(heading), SwitchKind::Floor) => self.boundary() - f64::from(heading < 0.0),
        }
    }
}
