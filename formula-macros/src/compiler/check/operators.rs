//! Checking the operands of an operator.

use super::suggest::{TAKE_A_COMPONENT, fields_of, path};
use super::{Checked, Checker};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::syntax::{NodeId, NodeKind, Operator};
use crate::compiler::table::Type::{Number, Vector};
use crate::compiler::table::{self, Entry, Type};

fn row(symbol: &str, given: &[Type]) -> Option<&'static Entry> {
    table::operator(symbol).find(|row| row.accepts(given))
}

fn refusal(operator: Operator, left: Type, right: Type) -> String {
    let (left, right) = (left.with_article(), right.with_article());
    match operator {
        Operator::Plus => format!("cannot add {left} to {right}"),
        Operator::Minus => format!("cannot subtract {right} from {left}"),
        Operator::Times => format!("cannot multiply {left} by {right}"),
        Operator::Divide | Operator::Remainder => format!("cannot divide {left} by {right}"),
        Operator::Power => format!("cannot raise {left} to the power of {right}"),
        _ => format!("cannot compare {left} to {right}"),
    }
}

impl Checker<'_> {
    pub(super) fn sign(&mut self, node: NodeId, operator: Operator, operand: NodeId) -> Checked {
        let given = self.type_of(operand)?;
        if let Some(entry) = row(operator.symbol(), &[given]) {
            return self.apply(node, entry, &[operand]);
        }
        let message = format!(
            "`{}` takes a number or a vector, but {}",
            operator.symbol(),
            self.what_is(operand, given)
        );
        Err(self
            .convert(
                Diagnostic::new(self.tree.span(operand), message),
                operand,
                given,
                Number,
            )
            .into())
    }

    pub(super) fn magnitude(&mut self, node: NodeId, inner: NodeId) -> Checked {
        let given = self.type_of(inner)?;
        if let Some(entry) = row("|", &[given]) {
            return self.apply(node, entry, &[inner]);
        }
        let message = format!("`|..|` takes a vector, but {}", self.what_is(inner, given));
        let mistake = Diagnostic::new(self.tree.span(node), message);
        Err(match given {
            Number => self.offer(mistake, node, "abs($0)", &[inner]).into(),
            _ => self.convert(mistake, inner, given, Vector).into(),
        })
    }

    pub(super) fn binary(
        &mut self,
        node: NodeId,
        operator: Operator,
        left: NodeId,
        right: NodeId,
    ) -> Checked {
        let given = [self.type_of(left)?, self.type_of(right)?];
        if let Some(entry) = row(operator.symbol(), &given) {
            return self.apply(node, entry, &[left, right]);
        }
        let mistake = Diagnostic::new(self.tree.span(node), refusal(operator, given[0], given[1]));
        Err(match (operator, given) {
            (Operator::Divide, [Vector, Number]) => mistake
                .help("multiply by the reciprocal: `v*(1/n)`")
                .replace(self.tree.span(left).until(self.tree.span(right)), "*(1/")
                .insert(self.tree.span(right).end, ")"),
            (Operator::Times, [Vector, Vector]) => self
                .offer(mistake, node, "(#0.x*#1.x + #0.y*#1.y)", &[left, right])
                .help("write a dot product out by components; that of a vector with itself is `sqr(v)`"),
            (Operator::Power, [Vector, Number]) => self.vector_power(mistake, node, left, right),
            _ => self.unify(mistake, operator, [left, right], given),
        }
        .into())
    }

    /// In `m*v^2` the power applies to the whole product, but was meant for the vector alone.
    fn vector_power(
        &self,
        mistake: Diagnostic,
        node: NodeId,
        left: NodeId,
        right: NodeId,
    ) -> Diagnostic {
        let mut base = left;
        while let NodeKind::Binary { right: last, .. } | NodeKind::Sign(_, last) =
            self.tree.kind(base)
            && self.type_of(*last).is_ok_and(|given| given == Vector)
        {
            base = *last;
        }
        let template = if self.written(right) == "2" {
            "sqr($0)"
        } else {
            "pow(|$0|, $1)"
        };
        mistake
            .help("raise its magnitude `|v|` instead; the square of that is `sqr(v)`")
            .replace(
                self.tree.span(base).to(self.tree.span(node)),
                self.fill(template, &[base, right]),
            )
    }

    /// Makes numbers of both operands, each by the fields that the other one reads, if it can.
    fn unify(
        &self,
        mut mistake: Diagnostic,
        operator: Operator,
        operands: [NodeId; 2],
        given: [Type; 2],
    ) -> Diagnostic {
        let adds = matches!(operator, Operator::Plus | Operator::Minus);
        for side in 0..2 {
            let (operand, partner) = (operands[side], operands[1 - side]);
            let by_partner = match (given[side], self.last_field(partner)) {
                (Vector, Some(component @ ("x" | "y" | "r"))) => Some(format!(".{component}")),
                (Type::Object(_), Some(field)) => {
                    match table::field(given[side], field).map(|field| field.gives) {
                        Some(Vector) => Some(format!(".{field}.x")),
                        Some(Number) => Some(format!(".{field}")),
                        _ => None,
                    }
                }
                _ => None,
            };
            let Some(fields) = by_partner.or_else(|| path(given[side], Number).map(str::to_owned))
            else {
                continue;
            };
            mistake = self.append(mistake, operand, &fields);
            if given[side] != Vector && (side == 0 || given[0] != given[1]) {
                mistake = mistake.note(fields_of(given[side]));
            }
        }
        mistake.help(match given {
            [Number | Vector, Number | Vector] if adds => {
                format!("make both sides numbers, or both vectors: {TAKE_A_COMPONENT}")
            }
            [Number | Vector, Number | Vector] => TAKE_A_COMPONENT.to_owned(),
            _ => "an object is not a quantity: read one of its fields".to_owned(),
        })
    }

    fn last_field(&self, node: NodeId) -> Option<&str> {
        match self.tree.kind(node) {
            NodeKind::Field(_, field) => Some(&field.name),
            _ => None,
        }
    }
}
