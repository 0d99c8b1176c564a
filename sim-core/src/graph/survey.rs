//! What can be said of every node at once, from its operands.

use super::operation::{Definition, Operation};
use super::{Graph, Node};

/// A product of more waves and lines than this can be as narrow as a spike.
const MOST_FACTORS: u32 = 8;
const SPIKY: u32 = MOST_FACTORS + 1;

impl Graph {
    /// Every node, each after those that it is made of.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.node_count()).map(Node::at)
    }

    /// By node: the greatest that `own` gives for it, or for any that moves it on held branches.
    pub fn greatest_below<T: Ord + Copy>(&self, own: impl Fn(Node) -> T) -> Vec<T> {
        let mut all: Vec<T> = Vec::new();
        for node in self.nodes() {
            let (mut greatest, definition) = (own(node), self.definition(node));
            if !matches!(definition, Definition::Switch(..)) {
                self.for_each_operand(definition, |it| greatest = greatest.max(all[it.index()]));
            }
            all.push(greatest);
        }
        all
    }

    /// The nodes that could be nearly level but for a narrow spike, were each leaf a straight line,
    /// each with whether it is the cause. Polynomials of low degree in lines and their waves cannot.
    pub fn spiky(&self, is_steady: impl Fn(Node) -> bool) -> impl Iterator<Item = (Node, bool)> {
        let mut degrees: Vec<u32> = Vec::new();
        self.nodes().filter_map(move |node| {
            let (of, definition) = (|it: Node| degrees[it.index()], self.definition(node));
            let mut highest = 0;
            self.for_each_operand(definition, |it| highest = highest.max(of(it)));
            let degree = match definition {
                _ if is_steady(node) => Some(0),
                Definition::Leaf(_) | Definition::Switch(..) => Some(1),
                Definition::Computed(operation) => match operation {
                    Operation::Mul(a, b) => Some(of(a) + of(b)),
                    Operation::Square(_) => Some(2 * highest),
                    Operation::WholePower(_, power @ 0..) => Some(power as u32 * highest),
                    Operation::Div(_, divisor) => (of(divisor) == 0).then_some(highest),
                    Operation::Smooth(rule, _) => (rule.is_wave && highest == 1).then_some(2),
                    Operation::WholePower(..)
                    | Operation::Power(..)
                    | Operation::Norm(..)
                    | Operation::Atan2(_) => None,
                    _ => Some(highest),
                },
            };
            let is_cause = degree.is_none_or(|it| it >= SPIKY && highest < SPIKY);
            let degree = degree.unwrap_or(SPIKY).min(SPIKY);
            degrees.push(degree);
            (degree == SPIKY).then_some((node, is_cause))
        })
    }
}
