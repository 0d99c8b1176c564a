//! What the graph of a scene's formulas says about them: where they switch, and what moves them.

use crate::graph::{Graph, Node, Root, SwitchId};

/// What a number changes with during a step. Each needs more to be worked out than the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pace {
    #[default]
    Steady,
    /// The time, or a table: it is known before the step is taken.
    Timed,
    /// What the integrator advances.
    Moving,
    /// What follows from that by other formulas.
    Posed,
    /// The forces of the same instant.
    Solved,
}

/// Where a leaf's change comes from.
#[derive(Clone, Debug, Default)]
pub(crate) enum Mover {
    #[default]
    Nothing,
    Time,
    /// A place among the scene's tables.
    Table(usize),
    /// A body's row, a component of its motion, and whether formulas drive that.
    Motion(usize, usize, bool),
    /// The row of a variable that has a rate.
    Variable(usize),
    /// Something that only sampling this root can follow.
    Sampled(Root),
    Forces,
}

/// What a formula's value is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Usage {
    /// It acts through the accelerations.
    #[default]
    Force,
    /// It sets the motion, so that its jumps are impacts.
    Position,
    Velocity,
    /// It switches a joint or a body.
    Gate,
    /// A variable's rate, or an event's condition.
    Rate,
    Condition,
}

impl Usage {
    /// Whether the bodies' poses or joints depend on it, and not just the rates of the motion.
    pub fn is_kinematic(self) -> bool {
        matches!(self, Self::Position | Self::Velocity | Self::Gate)
    }
}

/// A formula that is evaluated through the graph.
#[derive(Debug)]
pub(crate) struct Traced {
    pub root: Root,
    pub usage: Usage,
    /// Sorted. Empty if none can change during a step, and the compiled code serves as well.
    pub switches: Vec<SwitchId>,
}

#[derive(Debug)]
pub(crate) struct SwitchFacts {
    /// Of its argument alone.
    pub root: Root,
    pub pace: Pace,
    /// Whether its argument has switches in it.
    pub is_nested: bool,
    /// Whether any formula that has it is kinematic.
    pub is_kinematic: bool,
    /// Whether only a large field has it, whose kernel holds no branch.
    pub is_sampled: bool,
    /// The row of a body that it acts on.
    pub row: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Analysis {
    pub graph: Graph,
    /// The first are by `Placed::index`. Then come a small field's, for each body or pair.
    pub formulas: Vec<Option<Traced>>,
    /// By switch. `None` for one that no step meets.
    pub switches: Vec<Option<SwitchFacts>>,
    /// By node.
    pub movers: Vec<Mover>,
    /// Every formula that has such a switch.
    pub switched: Option<Root>,
    /// The arguments of the timed switches, and the `spiky` nodes.
    pub timed: Option<Root>,
    /// The functions of time alone that may hide a narrow spike, each with whether it is the cause.
    pub spiky: Vec<(Node, bool)>,
    /// See `Settings::holds_the_clock`.
    pub holds_the_clock: bool,
    /// The greatest of the switches'.
    pub pace: Pace,
}

impl Mover {
    pub fn pace(&self) -> Pace {
        match self {
            Self::Nothing => Pace::Steady,
            Self::Time | Self::Table(_) => Pace::Timed,
            Self::Motion(_, _, false) | Self::Variable(_) => Pace::Moving,
            Self::Motion(..) | Self::Sampled(_) => Pace::Posed,
            Self::Forces => Pace::Solved,
        }
    }
}

impl Analysis {
    #[inline]
    pub fn formula(&self, index: usize) -> Option<&Traced> {
        self.formulas.get(index)?.as_ref()
    }

    #[inline]
    pub fn facts(&self, switch: SwitchId) -> Option<&SwitchFacts> {
        self.switches[switch.index()].as_ref()
    }
}
