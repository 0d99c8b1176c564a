//! The part of a graph that some nodes need, and the ways to evaluate it.

use std::collections::BTreeSet;

use crate::base::Each;
use crate::world::World;

use super::interval::Enclosure;
use super::jet::Jet;
use super::leaf::Leaf;
use super::node::{Node, PerNode};
use super::operation::Definition;
use super::store::Graph;
use super::switch::{Choice, Switch, SwitchId};
use super::{enclosures, jets, values};

/// What the last evaluation found for each node of its root.
#[derive(Clone, Debug, Default)]
pub struct Scratch {
    values: PerNode<f64>,
    jets: PerNode<Jet>,
    enclosures: PerNode<Enclosure>,
    is_live: PerNode<bool>,
}

impl Scratch {
    /// With room for every node that the graph has now. It grows when the graph has.
    pub fn new(graph: &Graph) -> Self {
        let mut scratch = Self::default();
        scratch.fit(graph);
        scratch
    }

    /// After any evaluation but `enclose`.
    #[inline]
    pub fn value(&self, node: Node) -> f64 {
        self.values[node]
    }

    /// After `jet` or `choose_with`.
    #[inline]
    pub fn jet(&self, node: Node) -> Jet {
        self.jets[node]
    }

    /// After `enclose`.
    #[inline]
    pub fn enclosure(&self, node: Node) -> Enclosure {
        self.enclosures[node]
    }

    #[inline]
    fn fit(&mut self, graph: &Graph) {
        let count = graph.node_count();
        if self.values.len() < count {
            self.values.grow_to(count);
            self.jets.grow_to(count);
            self.enclosures.grow_to(count);
            self.is_live.grow_to(count);
        }
    }
}

/// Some nodes, and all that they are made of.
///
/// An evaluation returns what it found for the first output, and leaves the rest in the scratch.
/// None allocates. `branches` has an entry for each switch of the graph.
#[derive(Clone, Debug)]
pub struct Root {
    outputs: Vec<Node>,
    program: Vec<(Node, Definition)>,
}

impl Root {
    /// A root with these outputs, which are at least one. What they share is evaluated once.
    pub fn new(graph: &Graph, outputs: &[Node]) -> Self {
        let (mut found, mut pending) = (BTreeSet::new(), outputs.to_vec());
        while let Some(node) = pending.pop() {
            if found.insert(node) {
                graph.for_each_operand(graph.definition(node), |operand| pending.push(operand));
            }
        }
        Self {
            outputs: outputs.to_vec(),
            program: found
                .into_iter()
                .map(|node| (node, graph.definition(node)))
                .collect(),
        }
    }

    /// For a formula: its value, or the `x`, `y` and `r` of its vector.
    pub fn outputs(&self) -> &[Node] {
        &self.outputs
    }

    /// Every node, each after those that it is made of.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> {
        self.program.iter().map(|&(node, _)| node)
    }

    /// Every leaf, with its node.
    pub fn leaves(&self) -> impl Iterator<Item = (Node, Leaf)> {
        self.program
            .iter()
            .filter_map(|&(node, definition)| match definition {
                Definition::Leaf(leaf) => Some((node, leaf)),
                _ => None,
            })
    }

    /// Every switch, innermost first.
    pub fn switches(&self) -> impl Iterator<Item = (SwitchId, Switch)> {
        self.switches_where(|_| true)
    }

    /// The value, with the branches held.
    pub fn value(
        &self,
        graph: &Graph,
        world: &World,
        branches: &[f64],
        scratch: &mut Scratch,
    ) -> f64 {
        self.evaluate(graph, world, scratch, |id, _, _| branches[id.index()])
    }

    /// The value that the compiled formula has, whatever branches are held.
    pub fn free_value(&self, graph: &Graph, world: &World, scratch: &mut Scratch) -> f64 {
        self.evaluate(graph, world, scratch, |_, switch, values| {
            present(switch, values)
        })
    }

    /// The value, with each branch as `choose` gives it from the switch and its present branch.
    pub fn value_with(
        &self,
        graph: &Graph,
        world: &World,
        scratch: &mut Scratch,
        choose: impl Fn(SwitchId, f64) -> f64,
    ) -> f64 {
        self.evaluate(graph, world, scratch, |id, switch, values| {
            choose(id, present(switch, values))
        })
    }

    /// The value that the compiled formula has, and stores the branches that give it.
    pub fn choose(
        &self,
        graph: &Graph,
        world: &World,
        branches: &mut [f64],
        scratch: &mut Scratch,
    ) -> f64 {
        self.evaluate(graph, world, scratch, |id, switch, values| {
            branches[id.index()] = present(switch, values);
            branches[id.index()]
        })
    }

    /// Has `decide` give the branch of each switch, innermost first, and stores it. `leaves` is as
    /// for [`jet`](Self::jet).
    pub fn choose_with(
        &self,
        graph: &Graph,
        world: &World,
        branches: &mut [f64],
        scratch: &mut Scratch,
        leaves: impl FnMut(Node, Leaf, f64) -> Jet,
        mut decide: impl FnMut(&Choice) -> f64,
    ) -> Jet {
        self.differentiate(graph, world, scratch, leaves, |id, switch, jets| {
            let held = &mut branches[id.index()];
            *held = decide(&Choice {
                id,
                kind: switch.kind,
                argument: jets[switch.argument],
                held: *held,
                sides: switch.sides.each(|side| jets[side].value),
            });
            *held
        })
    }

    /// The switches that bear on the outputs under these branches, innermost first. One in an arm
    /// that is not taken does not.
    pub fn live_switches<'a>(
        &'a self,
        graph: &Graph,
        world: &World,
        branches: &[f64],
        scratch: &'a mut Scratch,
    ) -> impl Iterator<Item = (SwitchId, Switch)> + use<'a> {
        self.value(graph, world, branches, scratch);
        let Scratch {
            values, is_live, ..
        } = scratch;
        values::mark_live(graph, &self.program, &self.outputs, values, is_live);
        self.switches_where(|node| is_live[node])
    }

    /// The value and its two derivatives, with the branches held. `leaves` gives the jet of a
    /// leaf, from its node, the leaf, and its value in `world`.
    pub fn jet(
        &self,
        graph: &Graph,
        world: &World,
        branches: &[f64],
        scratch: &mut Scratch,
        leaves: impl FnMut(Node, Leaf, f64) -> Jet,
    ) -> Jet {
        self.differentiate(graph, world, scratch, leaves, |id, _, _| {
            branches[id.index()]
        })
    }

    /// Bounds on the value and its slope over an interval of time, with the branches held. `leaves`
    /// gives those of a leaf, from its node, the leaf, and its value in `world`.
    pub fn enclose(
        &self,
        graph: &Graph,
        world: &World,
        branches: &[f64],
        scratch: &mut Scratch,
        leaves: impl FnMut(Node, Leaf, f64) -> Enclosure,
    ) -> Enclosure {
        scratch.fit(graph);
        let tables = (&mut scratch.values, &mut scratch.enclosures);
        enclosures::evaluate(graph, &self.program, world, branches, tables, leaves);
        scratch.enclosure(self.outputs[0])
    }

    fn switches_where(
        &self,
        is_wanted: impl Fn(Node) -> bool,
    ) -> impl Iterator<Item = (SwitchId, Switch)> {
        self.program
            .iter()
            .filter_map(move |&(node, definition)| match definition {
                Definition::Switch(id, switch) if is_wanted(node) => Some((id, switch)),
                _ => None,
            })
    }

    #[inline(always)]
    fn evaluate(
        &self,
        graph: &Graph,
        world: &World,
        scratch: &mut Scratch,
        branch: impl FnMut(SwitchId, &Switch, &PerNode<f64>) -> f64,
    ) -> f64 {
        scratch.fit(graph);
        values::evaluate(graph, &self.program, world, &mut scratch.values, branch);
        scratch.value(self.outputs[0])
    }

    #[inline(always)]
    fn differentiate(
        &self,
        graph: &Graph,
        world: &World,
        scratch: &mut Scratch,
        leaves: impl FnMut(Node, Leaf, f64) -> Jet,
        branch: impl FnMut(SwitchId, &Switch, &PerNode<Jet>) -> f64,
    ) -> Jet {
        scratch.fit(graph);
        let tables = (&mut scratch.values, &mut scratch.jets);
        jets::evaluate(graph, &self.program, world, tables, leaves, branch);
        scratch.jet(self.outputs[0])
    }
}

fn present(switch: &Switch, values: &PerNode<f64>) -> f64 {
    switch.kind.branch(switch.sides.each(|side| values[side]))
}
