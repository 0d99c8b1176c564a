//! Making nodes. A simplification here never changes a value, not even a NaN or the sign of a 0.

use super::node::Node;
use super::operation::{Definition, Operation, arm};
use super::rule::Rule;
use super::store::Graph;
use super::switch::{Switch, SwitchKind};
use crate::base::Each;

/// Up to here, multiplying loses only a few units in the last place against `powf`.
const HIGHEST_WHOLE_POWER: f64 = 12.0;

/// The arms of a comparison, for its two sides exchanged.
fn mirrored([below, on, above, unordered]: [Node; 4]) -> [Node; 4] {
    [above, on, below, unordered]
}

impl Graph {
    /// A number.
    pub fn constant(&mut self, value: f64) -> Node {
        self.compute(Operation::Constant(value.to_bits()))
    }

    /// `a + b`
    pub fn add(&mut self, a: Node, b: Node) -> Node {
        self.compute(Operation::Add(a.min(b), a.max(b)))
    }

    /// `a - b`
    pub fn sub(&mut self, a: Node, b: Node) -> Node {
        if self.is(b, 0.0) {
            a
        } else {
            self.compute(Operation::Sub(a, b))
        }
    }

    /// `a*b`
    pub fn mul(&mut self, a: Node, b: Node) -> Node {
        match (a, b) {
            (one, other) | (other, one) if self.is(one, 1.0) => other,
            (minus, other) | (other, minus) if self.is(minus, -1.0) => self.neg(other),
            _ if a == b => self.compute(Operation::Square(a)),
            _ => self.compute(Operation::Mul(a.min(b), a.max(b))),
        }
    }

    /// `a/b`
    pub fn div(&mut self, a: Node, b: Node) -> Node {
        if self.is(b, 1.0) {
            a
        } else {
            self.compute(Operation::Div(a, b))
        }
    }

    /// `-x`
    pub fn neg(&mut self, x: Node) -> Node {
        match self.operation(x) {
            Some(Operation::Neg(inner)) => inner,
            _ => self.compute(Operation::Neg(x)),
        }
    }

    /// `base^exponent`
    pub fn power(&mut self, base: Node, exponent: Node) -> Node {
        match self.as_constant(exponent) {
            Some(0.0) => self.constant(1.0),
            Some(1.0) => base,
            Some(2.0) => self.mul(base, base),
            Some(whole) if whole.fract() == 0.0 && whole.abs() <= HIGHEST_WHOLE_POWER => {
                self.compute(Operation::WholePower(base, whole as i32))
            }
            _ => self.compute(Operation::Power(base, exponent)),
        }
    }

    /// The length of the vector (`x`, `y`). It has no switch.
    pub fn norm(&mut self, x: Node, y: Node) -> Node {
        self.compute(Operation::Norm(x, y))
    }

    /// A smooth function of `x`.
    pub fn smooth(&mut self, rule: &'static Rule, x: Node) -> Node {
        self.compute(Operation::Smooth(rule, x))
    }

    /// `a`, or `b` where that is NaN.
    pub fn defined(&mut self, a: Node, b: Node) -> Node {
        self.compute(Operation::IfNumber(a, [a, b]))
    }

    /// One of four arms: for `a` below `b`, equal to it, above it, and for either being NaN.
    pub fn compare(&mut self, a: Node, b: Node, arms: [Node; 4]) -> Node {
        if self.as_constant(a).is_some() && self.as_constant(b).is_none() {
            return self.compare(b, a, mirrored(arms));
        }
        match (self.operation(a), self.as_constant(b)) {
            (Some(Operation::Neg(inner)), Some(0.0)) => self.compare(inner, b, mirrored(arms)),
            (Some(Operation::Sub(left, right)), Some(0.0)) => {
                let arms = self.minding_infinities(a, [left, right], arms);
                self.order(left, right, arms)
            }
            (Some(Operation::Pick(selector, values)), Some(level))
                if values
                    .iter()
                    .all(|&value| self.as_constant(value).is_some()) =>
            {
                let sides =
                    values.each(|value| [self.as_constant(value).unwrap_or_default(), level]);
                self.pick(
                    selector,
                    sides.each(|sides| arms[arm(SwitchKind::Sign.branch(sides))]),
                )
            }
            _ => self.order(a, b, arms),
        }
    }

    /// `floor(x)`
    pub fn floor(&mut self, x: Node) -> Node {
        let one = self.constant(1.0);
        self.whole_quotient(x, one)
    }

    /// `a % b`, which has the sign of `a`.
    pub fn remainder(&mut self, a: Node, b: Node) -> Node {
        let [dividend, divisor] = [a, b].each(|side| self.with_sign_of(side, side));
        let quotient = self.whole_quotient(dividend, divisor);
        let size = self.compute(Operation::Remainder([dividend, divisor, quotient]));
        self.with_sign_of(a, size)
    }

    /// `atan2(y, x)`. Its switch is the sign of `y`.
    pub fn atan2(&mut self, y: Node, x: Node) -> Node {
        let signs = [-1.0, 0.0, 1.0, f64::NAN].each(|sign| self.constant(sign));
        let zero = signs[1];
        let [side, along] = [y, x].each(|coordinate| self.compare(coordinate, zero, signs));
        let direction = self.compare(side, zero, [zero, along, zero, zero]);
        self.compute(Operation::Atan2([y, x, side, direction]))
    }

    /// Whether the node is this constant, with the same sign if it is 0.
    fn is(&self, node: Node, value: f64) -> bool {
        self.operation(node) == Some(Operation::Constant(value.to_bits()))
    }

    fn operation(&self, node: Node) -> Option<Operation> {
        match self.definition(node) {
            Definition::Computed(operation) => Some(operation),
            _ => None,
        }
    }

    /// Two infinite sides are equal although their `difference` is NaN.
    fn minding_infinities(
        &mut self,
        difference: Node,
        sides: [Node; 2],
        arms: [Node; 4],
    ) -> [Node; 4] {
        let [below, on, above, unordered] = arms;
        let is_finite = |&side: &Node| self.as_constant(side).is_some_and(f64::is_finite);
        if on == unordered || sides.iter().any(is_finite) {
            return arms;
        }
        let on = self.compute(Operation::IfNumber(difference, [on, unordered]));
        [below, on, above, unordered]
    }

    fn order(&mut self, a: Node, b: Node, arms: [Node; 4]) -> Node {
        // One spelling for each pair of sides, so that they share a switch.
        let rank = |side| (self.as_constant(side).is_some(), side);
        if rank(a) > rank(b) {
            return self.order(b, a, mirrored(arms));
        }
        let argument = self.sub(a, b);
        let selector = self.compute(Operation::Step(Switch {
            kind: SwitchKind::Sign,
            argument,
            sides: [a, b],
        }));
        self.pick(selector, arms)
    }

    fn pick(&mut self, selector: Node, arms: [Node; 4]) -> Node {
        match self.as_constant(selector) {
            Some(value) => arms[arm(value)],
            None if arms.iter().all(|&other| other == arms[0]) => arms[0],
            None => self.compute(Operation::Pick(selector, arms)),
        }
    }

    /// `-value` where `of` is negative, and otherwise `value`.
    fn with_sign_of(&mut self, of: Node, value: Node) -> Node {
        let (zero, negated) = (self.constant(0.0), self.neg(value));
        self.compare(of, zero, [negated, value, value, value])
    }

    /// `divisor` must not be negative.
    fn whole_quotient(&mut self, dividend: Node, divisor: Node) -> Node {
        let argument = self.div(dividend, divisor);
        self.compute(Operation::Step(Switch {
            kind: SwitchKind::Floor,
            argument,
            sides: [dividend, divisor],
        }))
    }
}
