//! The graph's nodes, each stored once, and what is known of them.

use std::collections::HashMap;
use std::sync::Arc;

use crate::world::World;

use super::dependence::Dependence;
use super::leaf::{Leaf, Read, ReadClass, ReadId};
use super::node::{Node, PerNode};
use super::operation::{Definition, Operation};
use super::switch::{Switch, SwitchId};

/// Scalar expressions in single-assignment form, hash-consed, with constants folded.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    entries: PerNode<Entry>,
    switches: Vec<Switch>,
    reads: Vec<Read>,
    /// A switch is listed as the `Step` that it stands for.
    known: HashMap<Definition, Node>,
    known_reads: HashMap<(String, Vec<Node>), ReadId>,
    /// Whether the formulas that are added now read forces without lag.
    pub(crate) reads_present: bool,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    definition: Definition,
    varies_with: Dependence,
    depends_on: Dependence,
}

impl Graph {
    /// The length that a slice of branches must have.
    pub fn switch_count(&self) -> usize {
        self.switches.len()
    }

    /// A switch's kind and argument.
    pub fn switch(&self, id: SwitchId) -> Switch {
        self.switches[id.index()]
    }

    /// What a `Leaf::Read` reads.
    pub fn read(&self, id: ReadId) -> &Read {
        &self.reads[id.0 as usize]
    }

    /// What the node changes with while the branches are held: nothing, for `sign(t - 1)`.
    pub fn varies_with(&self, node: Node) -> Dependence {
        self.entries[node].varies_with
    }

    /// The same, and also all that the arguments of its switches depend on.
    pub fn depends_on(&self, node: Node) -> Dependence {
        self.entries[node].depends_on
    }

    /// The node's value, if it is a constant.
    pub fn as_constant(&self, node: Node) -> Option<f64> {
        match self.definition(node) {
            Definition::Computed(Operation::Constant(bits)) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// The leaf, if the node is one.
    pub fn as_leaf(&self, node: Node) -> Option<Leaf> {
        match self.definition(node) {
            Definition::Leaf(leaf) => Some(leaf),
            _ => None,
        }
    }

    /// The node of a leaf.
    pub fn leaf(&mut self, leaf: Leaf) -> Node {
        self.insert(Definition::Leaf(leaf))
    }

    /// The node of a call of the world, with at most three arguments. Calls with the same `name`
    /// and arguments are taken to be one.
    pub fn call(
        &mut self,
        name: String,
        class: ReadClass,
        arguments: &[Node],
        reader: impl Fn(&World, [f64; 3]) -> f64 + Send + Sync + 'static,
    ) -> Node {
        let is_present =
            self.reads_present && matches!(class, ReadClass::Lagged | ReadClass::Meter(..));
        let (name, class) = match is_present {
            true => (name + " now", ReadClass::Present),
            false => (name, class),
        };
        let reader = move |world: &World, given| {
            reader(if is_present { world.present() } else { world }, given)
        };
        let known = self.known_reads.entry((name, arguments.to_vec()));
        let id = *known.or_insert_with(|| {
            self.reads.push(Read {
                class,
                arguments: arguments.to_vec(),
                reader: Arc::new(reader),
            });
            ReadId(self.reads.len() as u32 - 1)
        });
        self.leaf(Leaf::Read(id))
    }

    pub(super) fn node_count(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn definition(&self, node: Node) -> Definition {
        self.entries[node].definition
    }

    /// Whether the node holds still within a frame while the branches do.
    pub(super) fn is_steady(&self, node: Node) -> bool {
        self.varies_with(node).only(Dependence::FRAME)
    }

    pub(super) fn for_each_operand(&self, definition: Definition, visit: impl FnMut(Node)) {
        match definition {
            Definition::Leaf(Leaf::Read(id)) => {
                self.read(id).arguments.iter().copied().for_each(visit)
            }
            Definition::Leaf(_) => {}
            Definition::Switch(
                _,
                Switch {
                    argument, sides, ..
                },
            ) => {
                [argument, sides[0], sides[1]].into_iter().for_each(visit);
            }
            Definition::Computed(operation) => operation.for_each_operand(visit),
        }
    }

    pub(super) fn compute(&mut self, mut operation: Operation) -> Node {
        let mut is_constant = true;
        operation.for_each_operand(|operand| is_constant &= self.as_constant(operand).is_some());
        if is_constant {
            let value = operation.value(|operand| self.as_constant(operand).unwrap_or_default());
            operation = Operation::Constant(value.to_bits());
        }
        self.insert(Definition::Computed(operation))
    }

    fn insert(&mut self, mut definition: Definition) -> Node {
        let key = definition;
        if let Some(&node) = self.known.get(&key) {
            return node;
        }
        if let Definition::Computed(Operation::Step(switch)) = definition
            && !self.is_steady(switch.argument)
        {
            definition = Definition::Switch(SwitchId(self.switches.len() as u32), switch);
            self.switches.push(switch);
        }
        let node = self.entries.push(self.entry(definition));
        self.known.insert(key, node);
        node
    }

    fn entry(&self, definition: Definition) -> Entry {
        let own = match definition {
            Definition::Leaf(Leaf::Time) => Dependence::TIME,
            Definition::Leaf(Leaf::Motion { component: ..3, .. }) => Dependence::POSITIONS,
            Definition::Leaf(Leaf::Motion { .. }) => Dependence::VELOCITIES,
            Definition::Leaf(Leaf::Variable(_)) => Dependence::VARIABLES,
            Definition::Leaf(Leaf::Input(_)) => Dependence::INPUTS,
            Definition::Leaf(Leaf::Property { which, .. }) => which.dependence(),
            Definition::Leaf(Leaf::Read(id)) => self.read(id).class.dependence(),
            Definition::Switch(..) | Definition::Computed(_) => Dependence::NOTHING,
        };
        let (mut varies_with, mut depends_on) = (own, own);
        self.for_each_operand(definition, |operand| {
            let follows = match definition {
                Definition::Switch(..) => false,
                Definition::Computed(Operation::IfNumber(_, arms)) => arms.contains(&operand),
                _ => true,
            };
            if follows {
                varies_with = varies_with | self.varies_with(operand);
            }
            depends_on = depends_on | self.depends_on(operand);
        });
        Entry {
            definition,
            varies_with,
            depends_on,
        }
    }
}
