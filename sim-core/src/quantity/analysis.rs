//! What the graph of a scene's formulas says about them: where they switch, and what moves them.

use std::sync::Arc;

use crate::base::{BodyId, VariableId};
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
    /// A body, a component of its motion, and whether formulas drive that.
    Motion(BodyId, usize, bool),
    /// One that has a rate.
    Variable(VariableId),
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
    pub graph: Arc<Graph>,
    /// The first are by `Placed::index`. Then come a small field's, for each body or pair.
    pub formulas: Arc<[Option<Traced>]>,
    /// Follows those: the node of each that was traced, whether or not it is evaluated so.
    pub outputs: Arc<[Option<Node>]>,
    /// By switch. `None` for one that no step meets.
    pub switches: Arc<[Option<SwitchFacts>]>,
    /// By node.
    pub movers: Arc<[Mover]>,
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
    /// In an excerpt, the scene's row of each body and then of each variable.
    pub owners: Vec<usize>,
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
    /// Whether a step has no use for it.
    pub fn is_empty(&self) -> bool {
        self.switched.is_none() && self.timed.is_none()
    }

    /// Sets `switched`, `timed` and `pace`, for the `spiky` nodes and these places in `formulas`.
    pub fn watch(&mut self, places: impl Iterator<Item = usize>) {
        let (graph, spiky) = (&self.graph, self.spiky.iter().map(|it| it.0));
        let has_switches = |root: &Root| root.switches().next().is_some();
        let roots = places.filter_map(|place| Some(&self.formula(place)?.root));
        let switched = roots
            .filter(|it| has_switches(it))
            .map(|it| it.outputs()[0]);
        // A spike's own switches are chosen too, though its formula may need none held.
        let spikes = (spiky.clone()).filter(|&it| has_switches(&Root::new(graph, &[it])));
        let root = |outputs: Vec<Node>| (!outputs.is_empty()).then(|| Root::new(graph, &outputs));
        let switched = root(switched.chain(spikes).collect());
        let switches = || {
            let all = switched.iter().flat_map(Root::switches);
            all.filter_map(|(id, _)| self.facts(id))
        };
        let timed = switches().filter(|it| it.pace == Pace::Timed);
        let timed = root(timed.map(|it| it.root.outputs()[0]).chain(spiky).collect());
        let watched = switches().filter(|it| !it.is_sampled || it.pace == Pace::Timed);
        self.pace = watched.map(|it| it.pace).max().unwrap_or_default();
        (self.switched, self.timed) = (switched, timed.filter(|_| !self.holds_the_clock));
    }

    /// For only these places in `formulas`, in a scene of only these `owners`.
    pub fn excerpt(&self, places: &[usize], owners: Vec<usize>) -> Self {
        let outputs: Vec<Node> = places.iter().filter_map(|&it| self.outputs[it]).collect();
        let spike = |node| {
            let found = self.spiky.binary_search_by_key(&node, |it| it.0);
            found.ok().map(|place| self.spiky[place])
        };
        let mut excerpt = Self {
            graph: self.graph.clone(),
            formulas: self.formulas.clone(),
            outputs: self.outputs.clone(),
            switches: self.switches.clone(),
            movers: self.movers.clone(),
            switched: None,
            timed: None,
            spiky: Vec::new(),
            holds_the_clock: self.holds_the_clock,
            pace: Pace::Steady,
            owners,
        };
        if !(self.spiky.is_empty() || outputs.is_empty()) {
            (excerpt.spiky).extend(Root::new(&self.graph, &outputs).nodes().filter_map(spike));
        }
        excerpt.watch(places.iter().copied());
        excerpt
    }

    /// The row that stands here for the scene's `row` of a body or variable.
    pub fn owner(&self, row: usize) -> usize {
        match self.owners.len().checked_sub(1) {
            Some(last) => self.owners.partition_point(|&it| it < row).min(last),
            None => row,
        }
    }

    #[inline]
    pub fn formula(&self, index: usize) -> Option<&Traced> {
        self.formulas.get(index)?.as_ref()
    }

    #[inline]
    pub fn facts(&self, switch: SwitchId) -> Option<&SwitchFacts> {
        self.switches[switch.index()].as_ref()
    }
}
