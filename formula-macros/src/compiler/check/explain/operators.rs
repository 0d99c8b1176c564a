//! Operands of the wrong type.

use super::suggest::{TAKE_A_COMPONENT, fields_of, path};
use crate::compiler::check::reading::Reading;
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::syntax::{NodeId, NodeKind, Operator};
use crate::compiler::table::Type::{Number, Vector};
use crate::compiler::table::{self, Type};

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

/// The whole formula is an object or a vertex.
pub fn not_a_quantity(reading: &Reading<'_>, given: Type) -> Diagnostic {
    let root = reading.tree.root();
    let message = format!(
        "a formula gives a number or a vector, but {}",
        reading.what_is(root, given)
    );
    reading.convert(
        Diagnostic::new(reading.tree.span(root), message),
        root,
        given,
        Number,
    )
}

pub fn wrong_sign(
    reading: &Reading<'_>,
    operator: Operator,
    operand: NodeId,
    given: Type,
) -> Diagnostic {
    let message = format!(
        "`{}` takes a number or a vector, but {}",
        operator.symbol(),
        reading.what_is(operand, given)
    );
    let mistake = Diagnostic::new(reading.tree.span(operand), message);
    reading.convert(mistake, operand, given, Number)
}

pub fn wrong_magnitude(
    reading: &Reading<'_>,
    node: NodeId,
    inner: NodeId,
    given: Type,
) -> Diagnostic {
    let message = format!(
        "`|..|` takes a vector, but {}",
        reading.what_is(inner, given)
    );
    let mistake = Diagnostic::new(reading.tree.span(node), message);
    match given {
        Number => reading.offer(mistake, node, "abs($0)", &[inner]),
        _ => reading.convert(mistake, inner, given, Vector),
    }
}

pub fn wrong_operands(
    reading: &Reading<'_>,
    node: NodeId,
    operator: Operator,
    [left, right]: [NodeId; 2],
    given: [Type; 2],
) -> Diagnostic {
    let tree = reading.tree;
    let mistake = Diagnostic::new(tree.span(node), refusal(operator, given[0], given[1]));
    match (operator, given) {
        (Operator::Divide, [Vector, Number]) => mistake
            .help("multiply by the reciprocal: `v*(1/n)`")
            .replace(tree.span(left).until(tree.span(right)), "*(1/")
            .insert(tree.span(right).end, ")"),
        (Operator::Times, [Vector, Vector]) => reading
            .offer(mistake, node, "(#0.x*#1.x + #0.y*#1.y)", &[left, right])
            .help(
                "write a dot product out by components; that of a vector with itself is `sqr(v)`",
            ),
        (Operator::Power, [Vector, Number]) => vector_power(reading, mistake, node, left, right),
        _ => unify(reading, mistake, operator, [left, right], given),
    }
}

/// In `m*v^2` the power applies to the whole product, but was meant for the vector alone.
fn vector_power(
    reading: &Reading<'_>,
    mistake: Diagnostic,
    node: NodeId,
    left: NodeId,
    right: NodeId,
) -> Diagnostic {
    let mut base = left;
    while let NodeKind::Binary { right: last, .. } | NodeKind::Sign(_, last) =
        reading.tree.kind(base)
        && reading.type_of(*last).is_ok_and(|given| given == Vector)
    {
        base = *last;
    }
    let template = if reading.written(right) == "2" {
        "sqr($0)"
    } else {
        "pow(|$0|, $1)"
    };
    mistake
        .help("raise its magnitude `|v|` instead; the square of that is `sqr(v)`")
        .replace(
            reading.tree.span(base).to(reading.tree.span(node)),
            reading.fill(template, &[base, right]),
        )
}

/// Makes numbers of both operands, each by the fields that the other one reads, if it can.
fn unify(
    reading: &Reading<'_>,
    mut mistake: Diagnostic,
    operator: Operator,
    operands: [NodeId; 2],
    given: [Type; 2],
) -> Diagnostic {
    let adds = matches!(operator, Operator::Plus | Operator::Minus);
    for side in 0..2 {
        let (operand, partner) = (operands[side], operands[1 - side]);
        let by_partner = match (given[side], last_field(reading, partner)) {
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
        mistake = reading.append(mistake, operand, &fields);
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

fn last_field<'a>(reading: &Reading<'a>, node: NodeId) -> Option<&'a str> {
    match reading.tree.kind(node) {
        NodeKind::Field(_, field) => Some(&field.name),
        _ => None,
    }
}
