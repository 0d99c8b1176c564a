//! Operands of the wrong type.

use super::suggest::{conversions, fields_of};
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
        (Operator::Times, [Vector, Vector]) => {
            vector_product(reading, mistake, node, [left, right])
        }
        (Operator::Power, [Vector, Number]) => {
            let template = if reading.written(right) == "2" {
                "sqr($0)"
            } else {
                "pow(|$0|, $1)"
            };
            // In `m*v^2` the operand is the whole product, so the help cannot quote it.
            reading
                .offer(mistake, node, template, &[left, right])
                .help("raise its magnitude `|v|` instead; the square of that is `sqr(v)`")
        }
        _ => unify(reading, mistake, operator, [left, right], given),
    }
}

fn vector_product(
    reading: &Reading<'_>,
    mistake: Diagnostic,
    node: NodeId,
    operands: [NodeId; 2],
) -> Diagnostic {
    const DOT: &str = "dot($0, $1)";
    const CROSS: &str = "cross($0, $1)";
    let [left, right] = operands;
    let symbol = reading.tree.span(left).until(reading.tree.span(right));
    match symbol.of(reading.text).trim() {
        "·" | "⋅" | "∙" => reading.offer(mistake, node, DOT, &operands),
        "×" => reading.offer(mistake, node, CROSS, &operands),
        _ if reading.written(left) == reading.written(right) => {
            reading.offer(mistake, node, "sqr($0)", &[left])
        }
        _ => reading.ask(mistake, &[DOT, CROSS], &operands),
    }
}

/// Asks for numbers on both sides, by the field that the other side reads if there is one.
fn unify(
    reading: &Reading<'_>,
    mut mistake: Diagnostic,
    operator: Operator,
    operands: [NodeId; 2],
    given: [Type; 2],
) -> Diagnostic {
    let by_partner = [0, 1].map(|side| {
        let field = table::field(given[side], last_field(reading, operands[1 - side])?)?;
        (field.gives == given[1 - side]).then(|| format!("#0.{}", field.name))
    });
    let [left, right] = [0, 1].map(|side| {
        let templates = match &by_partner[side] {
            Some(field) => vec![field.as_str()],
            None if given[side] == Number || by_partner[1 - side].is_some() => vec!["$0"],
            None => conversions(given[side], Number).to_vec(),
        };
        Vec::from_iter(
            templates
                .iter()
                .map(|template| reading.fill(template, &[operands[side]])),
        )
    });
    let mut objects = given.to_vec();
    objects.retain(|given| !matches!(given, Number | Vector));
    objects.dedup();
    mistake
        .notes
        .extend(objects.iter().map(|&object| fields_of(object)));
    if objects.is_empty() && matches!(operator, Operator::Plus | Operator::Minus) {
        mistake = mistake.note("both sides must be numbers, or both vectors");
    }
    // A side with one reading keeps it, beside each reading of the other.
    let count = if left.is_empty() || right.is_empty() {
        0
    } else {
        left.len().max(right.len())
    };
    let pairs = left.iter().cycle().zip(right.iter().cycle()).take(count);
    mistake.ask(pairs.map(|(left, right)| format!("{left} {} {right}", operator.symbol())))
}

fn last_field<'a>(reading: &Reading<'a>, node: NodeId) -> Option<&'a str> {
    match reading.tree.kind(node) {
        NodeKind::Field(_, field) => Some(&field.name),
        _ => None,
    }
}
