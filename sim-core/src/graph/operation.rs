//! What a node computes from other nodes.

use super::angle::Sheet;
use super::leaf::Leaf;
use super::node::Node;
use super::rule::Rule;
use super::switch::{Switch, SwitchId};
use crate::base::Each;

/// What a node is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Definition {
    Leaf(Leaf),
    /// Its value is the branch that the caller holds.
    Switch(SwitchId, Switch),
    Computed(Operation),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    /// The bits of an `f64`.
    Constant(u64),
    Add(Node, Node),
    Sub(Node, Node),
    Mul(Node, Node),
    Div(Node, Node),
    Neg(Node),
    Square(Node),
    WholePower(Node, i32),
    Power(Node, Node),
    /// The length of a vector.
    Norm(Node, Node),
    /// Of y and x, on the sheet that the other two give.
    Atan2([Node; 4]),
    Smooth(&'static Rule, Node),
    /// Of a dividend, a divisor and their whole quotient.
    Remainder([Node; 3]),
    /// The first arm, or the second where the node is NaN.
    IfNumber(Node, [Node; 2]),
    /// A step function that needs no switch, since its argument holds still while branches do.
    Step(Switch),
    /// One of four arms, as the first node is negative, zero, positive or NaN.
    Pick(Node, [Node; 4]),
}

/// The arm of a `Pick` that `selector` takes.
#[inline(always)]
pub(super) fn arm(selector: f64) -> usize {
    selector
        .partial_cmp(&0.0)
        .map_or(3, |order| (order as i8 + 1) as usize)
}

/// `dividend - quotient*divisor`. With the right quotient it is exact, as `%` is.
#[inline]
pub(super) fn remainder([dividend, divisor, quotient]: [f64; 3]) -> f64 {
    if quotient == 0.0 {
        dividend
    } else if quotient.abs() < 0.25 / f64::EPSILON {
        (-quotient).mul_add(divisor, dividend)
    } else {
        // So large a quotient has lost its last digits.
        dividend % divisor
    }
}

impl Operation {
    #[inline(always)]
    pub fn for_each_operand(self, mut visit: impl FnMut(Node)) {
        match self {
            Self::Constant(_) => {}
            Self::Neg(x) | Self::Square(x) | Self::WholePower(x, _) | Self::Smooth(_, x) => {
                visit(x)
            }
            Self::Add(a, b)
            | Self::Sub(a, b)
            | Self::Mul(a, b)
            | Self::Div(a, b)
            | Self::Power(a, b)
            | Self::Norm(a, b) => [a, b].into_iter().for_each(visit),
            Self::IfNumber(tested, [a, b]) => [tested, a, b].into_iter().for_each(visit),
            Self::Atan2(operands) => operands.into_iter().for_each(visit),
            Self::Remainder(operands) => operands.into_iter().for_each(visit),
            Self::Step(switch) => switch.sides.into_iter().for_each(visit),
            Self::Pick(selector, arms) => {
                visit(selector);
                arms.into_iter().for_each(visit);
            }
        }
    }

    /// Its value, given those `of` its operands.
    #[inline(always)]
    pub fn value(self, of: impl Fn(Node) -> f64) -> f64 {
        match self {
            Self::Constant(bits) => f64::from_bits(bits),
            Self::Add(a, b) => of(a) + of(b),
            Self::Sub(a, b) => of(a) - of(b),
            Self::Mul(a, b) => of(a) * of(b),
            Self::Div(a, b) => of(a) / of(b),
            Self::Neg(x) => -of(x),
            Self::Square(x) => of(x) * of(x),
            Self::WholePower(x, exponent) => of(x).powi(exponent),
            Self::Power(x, exponent) => of(x).powf(of(exponent)),
            Self::Norm(x, y) => (of(x) * of(x) + of(y) * of(y)).sqrt(),
            Self::Atan2([y, x, side, direction]) => {
                let (side, direction) = (of(side), of(direction));
                Sheet { side, direction }.value(of(y), of(x))
            }
            Self::Smooth(rule, x) => (rule.value)(of(x)),
            Self::Remainder(operands) => remainder(operands.each(of)),
            Self::IfNumber(tested, arms) => of(arms[usize::from(of(tested).is_nan())]),
            Self::Step(switch) => switch.kind.branch(switch.sides.each(of)),
            Self::Pick(selector, arms) => of(arms[arm(of(selector))]),
        }
    }
}
