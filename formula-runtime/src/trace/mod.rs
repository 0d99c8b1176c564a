//! From the typed tree among a formula's facts to nodes of a graph.
//!
//! The tree is a list of terms, each ended by `;`, and the last is the formula's value. A term is a
//! number, `@n` for the `n`th capture, `#n` for the `n`th term, or `name(term,..)` for a primitive.
//! The rows of the compiler's table say what each function is in primitives.

mod arithmetic;
mod motion;
mod objects;
mod rules;
mod term;

pub(crate) use objects::Setting;

use crate::compiled::{Captured, Inspect};
use crate::facts::parsed;
use crate::functions::place_of_capture;
use objects::Application;
use sim_core::plumbing::graph::{Graph, Node};
use term::Term;

/// The formula's value: one node, or three for a vector.
pub(crate) fn trace(code: &dyn Inspect, graph: &mut Graph, setting: Setting<'_>) -> Vec<Node> {
    let facts = code.facts();
    let captures: Vec<Node> = (0..facts.captures().count())
        .map(|index| match code.capture(index) {
            Captured::Number(value) => graph.constant(value),
            Captured::Id(id) => graph.constant(id.checked()),
            Captured::Formula(inner) => {
                let place = place_of_capture(setting.place, index);
                trace(inner, graph, Setting { place, ..setting })[0]
            }
        })
        .collect();
    match decode(facts.tree, &captures, graph, setting) {
        Some(Term::Number(node)) => vec![node],
        Some(Term::Vector(nodes)) => nodes.to_vec(),
        _ => unreachable!(
            "a row of the compiler's table has no lowering: {}",
            facts.tree
        ),
    }
}

fn decode(tree: &str, captures: &[Node], graph: &mut Graph, setting: Setting<'_>) -> Option<Term> {
    // The terms that are finished stay at the bottom of the stack.
    let mut stack: Vec<Term> = Vec::new();
    // Each open bracket's primitive, and where on the stack its arguments start.
    let mut open: Vec<(&str, usize)> = Vec::new();
    for piece in tree.split_inclusive(['(', ',', ')', ';']) {
        let (word, mark) = piece.split_at(piece.len() - 1);
        match (word.split_at_checked(1), mark) {
            (_, "(") => open.push((word, stack.len())),
            (None, _) => {}
            (Some(("#", index)), _) => stack.push(*stack.get(parsed::<usize>(index))?),
            (Some(("@", index)), _) => {
                stack.push(Term::Number(*captures.get(parsed::<usize>(index))?))
            }
            _ => stack.push(Term::Number(graph.constant(parsed(word)))),
        }
        if mark == ")" {
            let (name, first) = open.pop()?;
            let arguments = &stack[first..];
            let result = match arithmetic::apply(graph, name, arguments) {
                Some(result) => result,
                None => Application {
                    graph,
                    setting,
                    name,
                    arguments,
                }
                .apply()?,
            };
            stack.truncate(first);
            stack.push(result);
        }
    }
    stack.pop()
}
