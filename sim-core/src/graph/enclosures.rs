//! Bounds on nodes and their slopes: the natural interval extension of each.

use crate::world::World;

use super::angle::Sheet;
use super::interval::{Enclosure, Interval};
use super::leaf::Leaf;
use super::node::{Node, PerNode};
use super::operation::{Definition, Operation, arm};
use super::store::Graph;
use super::values::{self, Program};

/// `values` is left with those of the nodes that hold still over the interval.
pub(super) fn evaluate(
    graph: &Graph,
    program: &Program,
    world: &World,
    branches: &[f64],
    (values, enclosures): (&mut PerNode<f64>, &mut PerNode<Enclosure>),
    mut leaves: impl FnMut(Node, Leaf, f64) -> Enclosure,
) {
    for &(node, definition) in program {
        (values[node], enclosures[node]) = match definition {
            Definition::Leaf(leaf) => {
                let value = values::of_leaf(graph, leaf, world, values);
                let given = leaves(node, leaf, value);
                (
                    if given.is_constant() {
                        given.value.low
                    } else {
                        value
                    },
                    given,
                )
            }
            Definition::Switch(id, _) => (
                branches[id.index()],
                Enclosure::constant(branches[id.index()]),
            ),
            Definition::Computed(operation) => {
                let value = operation.value(|operand| values[operand]);
                // Without rounding outward, an exponent that holds still is still known to be whole.
                let mut holds_still = true;
                operation
                    .for_each_operand(|operand| holds_still &= enclosures[operand].is_constant());
                if holds_still {
                    (value, Enclosure::constant(value))
                } else {
                    (value, of_operation(operation, value, values, enclosures))
                }
            }
        };
    }
}

fn of_operation(
    operation: Operation,
    result: f64,
    values: &PerNode<f64>,
    enclosures: &PerNode<Enclosure>,
) -> Enclosure {
    let of = |node: Node| (enclosures[node].value, enclosures[node].slope);
    let (value, slope) = match operation {
        Operation::Constant(_) | Operation::Step(_) => return Enclosure::constant(result),
        Operation::Pick(selector, arms) => return enclosures[arms[arm(values[selector])]],
        Operation::Atan2([y, x, side, direction]) => {
            let (side, direction) = (values[side], values[direction]);
            return Sheet { side, direction }.enclosure(enclosures[y], enclosures[x]);
        }
        Operation::IfNumber(tested, arms) => {
            return enclosures[arms[usize::from(values[tested].is_nan())]];
        }
        Operation::Add(a, b) => (of(a).0 + of(b).0, of(a).1 + of(b).1),
        Operation::Sub(a, b) => (of(a).0 - of(b).0, of(a).1 - of(b).1),
        Operation::Neg(x) => (-of(x).0, -of(x).1),
        Operation::Mul(a, b) => {
            let ((a, da), (b, db)) = (of(a), of(b));
            (a * b, da * b + a * db)
        }
        Operation::Div(a, b) => {
            let ((a, da), (b, db)) = (of(a), of(b));
            let quotient = a / b;
            (quotient, (da - quotient * db) / b)
        }
        Operation::Square(x) => (of(x).0.square(), of(x).0 * of(x).1 * 2.0),
        Operation::WholePower(x, exponent) => raised(of(x), exponent.into()),
        Operation::Power(x, y) if enclosures[y].is_constant() => raised(of(x), values[y]),
        Operation::Power(x, y) => power(of(x), of(y)),
        Operation::Norm(x, y) => norm(of(x), of(y)),
        Operation::Smooth(rule, x) => {
            let (x, dx) = of(x);
            let range = (rule.range)(x);
            (range, (rule.slopes)(x, range) * dx)
        }
        Operation::Remainder([dividend, divisor, quotient]) => {
            let ((a, da), (b, db), quotient) = (of(dividend), of(divisor), values[quotient]);
            (a - b * quotient, da - db * quotient)
        }
    };
    // Across a pole or a gap in the domain, no slope says how far the value moves.
    let slope = if value == Interval::WHOLE {
        value
    } else {
        slope
    };
    Enclosure { value, slope }
}

/// Bounds on a value and on its slope.
type Bounds = (Interval, Interval);

fn raised((x, dx): Bounds, exponent: f64) -> Bounds {
    (x.raised(exponent), x.raised(exponent - 1.0) * exponent * dx)
}

fn power((x, dx): Bounds, (y, dy): Bounds) -> Bounds {
    if x.low < 0.0 {
        return (Interval::WHOLE, Interval::WHOLE);
    }
    let value = x.corners(y, f64::powf);
    let by_x = y * x.corners(y - 1.0, f64::powf);
    (value, by_x * dx + value * x.monotonic(f64::ln) * dy)
}

fn norm((x, dx): Bounds, (y, dy): Bounds) -> Bounds {
    let length = (x.square() + y.square()).sqrt();
    let speed = (dx.square() + dy.square()).sqrt().high;
    let slope = (x * dx + y * dy) / length;
    (length, slope.intersection(Interval::new(-speed, speed)))
}
