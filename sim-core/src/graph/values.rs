//! The values of nodes.

use crate::world::World;

use super::leaf::Leaf;
use super::node::{Node, PerNode};
use super::operation::{Definition, Operation, arm};
use super::store::Graph;
use super::switch::{Switch, SwitchId};

/// Nodes with their definitions, each after its operands.
pub(super) type Program = [(Node, Definition)];

#[inline(always)]
pub(super) fn of_leaf(graph: &Graph, leaf: Leaf, world: &World, values: &PerNode<f64>) -> f64 {
    match leaf {
        Leaf::Time => world.time(),
        Leaf::Motion { body, component } => {
            let body = world.body(body);
            let (p, v) = (body.p(), body.v());
            match component {
                0 => p.x,
                1 => p.y,
                2 => p.r,
                3 => v.x,
                4 => v.y,
                _ => v.r,
            }
        }
        Leaf::Input(id) => world.input(id),
        Leaf::Variable(id) => world.variable(id),
        Leaf::Property { body, which } => which.of(world.body(body)),
        Leaf::Read(id) => graph.read(id).value(world, |argument| values[argument]),
    }
}

/// `branch` is given each switch, and the values so far.
#[inline(always)]
pub(super) fn evaluate(
    graph: &Graph,
    program: &Program,
    world: &World,
    values: &mut PerNode<f64>,
    mut branch: impl FnMut(SwitchId, &Switch, &PerNode<f64>) -> f64,
) {
    for (node, definition) in program {
        values[*node] = match definition {
            Definition::Leaf(leaf) => of_leaf(graph, *leaf, world, values),
            Definition::Switch(id, switch) => branch(*id, switch, values),
            Definition::Computed(operation) => operation.value(|operand| values[operand]),
        };
    }
}

/// Marks the nodes on which the `outputs` depend, leaving out the arms that are not taken.
pub(super) fn mark_live(
    graph: &Graph,
    program: &Program,
    outputs: &[Node],
    values: &PerNode<f64>,
    is_live: &mut PerNode<bool>,
) {
    for &(node, _) in program {
        is_live[node] = false;
    }
    for &output in outputs {
        is_live[output] = true;
    }
    for &(node, definition) in program.iter().rev() {
        match definition {
            _ if !is_live[node] => {}
            Definition::Computed(Operation::Pick(selector, arms)) => {
                is_live[selector] = true;
                is_live[arms[arm(values[selector])]] = true;
            }
            _ => graph.for_each_operand(definition, |operand| is_live[operand] = true),
        }
    }
}
