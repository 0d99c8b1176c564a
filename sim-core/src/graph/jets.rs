//! The derivatives of nodes.

use crate::base::Each;
use crate::world::World;

use super::angle::Sheet;
use super::jet::Jet;
use super::leaf::Leaf;
use super::node::{Node, PerNode};
use super::operation::{Definition, Operation, arm, remainder};
use super::store::Graph;
use super::switch::{Switch, SwitchId};
use super::values::{self, Program};

/// `branch` is given each switch, and the jets so far.
#[inline(always)]
pub(super) fn evaluate(
    graph: &Graph,
    program: &Program,
    world: &World,
    (values, jets): (&mut PerNode<f64>, &mut PerNode<Jet>),
    mut leaves: impl FnMut(Node, Leaf, f64) -> Jet,
    mut branch: impl FnMut(SwitchId, &Switch, &PerNode<Jet>) -> f64,
) {
    for (node, definition) in program {
        let jet = match definition {
            Definition::Leaf(leaf) => {
                leaves(*node, *leaf, values::of_leaf(graph, *leaf, world, values))
            }
            Definition::Switch(id, switch) => Jet::constant(branch(*id, switch, jets)),
            Definition::Computed(operation) => of_operation(*operation, jets),
        };
        (values[*node], jets[*node]) = (jet.value, jet);
    }
}

/// Every arm is inlined, so that the jet stays in registers.
#[inline(always)]
fn of_operation(operation: Operation, jets: &PerNode<Jet>) -> Jet {
    let value = |node: Node| jets[node].value;
    match operation {
        Operation::Constant(bits) => Jet::constant(f64::from_bits(bits)),
        Operation::Add(a, b) => jets[a] + jets[b],
        Operation::Sub(a, b) => jets[a] - jets[b],
        Operation::Mul(a, b) => jets[a] * jets[b],
        Operation::Div(a, b) => jets[a] / jets[b],
        Operation::Neg(x) => -jets[x],
        Operation::Square(x) => jets[x] * jets[x],
        Operation::WholePower(x, exponent) => {
            jets[x].raised(exponent.into(), |power| value(x).powi(power as i32))
        }
        Operation::Power(x, exponent) => jets[x].power(jets[exponent]),
        Operation::Norm(x, y) => jets[x].norm(jets[y]),
        Operation::Atan2([y, x, side, direction]) => {
            let (side, direction) = (value(side), value(direction));
            Sheet { side, direction }.jet(jets[y], jets[x])
        }
        Operation::Smooth(rule, x) => {
            let result = (rule.value)(value(x));
            jets[x].chain(result, (rule.derivatives)(value(x), result))
        }
        Operation::Remainder(operands @ [dividend, divisor, quotient]) => Jet {
            value: remainder(operands.each(value)),
            ..jets[dividend] - jets[quotient] * jets[divisor]
        },
        Operation::IfNumber(tested, arms) => jets[arms[usize::from(value(tested).is_nan())]],
        Operation::Step(switch) => Jet::constant(switch.kind.branch(switch.sides.each(value))),
        Operation::Pick(selector, arms) => jets[arms[arm(value(selector))]],
    }
}
