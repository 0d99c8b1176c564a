//! The primitives that read nothing of the world.

use super::rules;
use super::term::Term::{self, Number, Vector};
use sim_core::plumbing::graph::{Graph, Node};

/// `None` if `name` is not one of them, for these arguments.
pub(super) fn apply(graph: &mut Graph, name: &str, arguments: &[Term]) -> Option<Term> {
    Some(match (name, arguments) {
        ("x", &[Vector([x, _, _])]) => Number(x),
        ("y", &[Vector([_, y, _])]) => Number(y),
        ("r", &[Vector([_, _, r])]) => Number(r),
        ("mag", &[Vector([x, y, _])]) => Number(graph.norm(x, y)),
        ("vector", &[Number(x), Number(y)]) => Vector([x, y, graph.constant(0.0)]),
        ("neg", &[Vector(v)]) => Vector(v.map(|component| graph.neg(component))),
        ("add", &[Vector(u), Vector(v)]) => Vector([0, 1, 2].map(|i| graph.add(u[i], v[i]))),
        ("sub", &[Vector(u), Vector(v)]) => Vector([0, 1, 2].map(|i| graph.sub(u[i], v[i]))),
        ("mul", &[Number(n), Vector(v)] | &[Vector(v), Number(n)]) => {
            Vector(v.map(|component| graph.mul(n, component)))
        }
        _ => {
            let numbers = arguments.iter().map(|argument| match argument {
                Number(node) => Some(*node),
                _ => None,
            });
            Number(of_numbers(
                graph,
                name,
                &numbers.collect::<Option<Vec<_>>>()?,
            )?)
        }
    })
}

fn of_numbers(graph: &mut Graph, name: &str, arguments: &[Node]) -> Option<Node> {
    Some(match (name, arguments) {
        ("add", &[a, b]) => graph.add(a, b),
        ("sub", &[a, b]) => graph.sub(a, b),
        ("mul", &[a, b]) => graph.mul(a, b),
        ("div", &[a, b]) => graph.div(a, b),
        ("mod", &[a, b]) => graph.remainder(a, b),
        ("pow", &[a, b]) => graph.power(a, b),
        ("atan2", &[y, x]) => graph.atan2(y, x),
        ("defined", &[a, b]) => graph.defined(a, b),
        ("neg", &[x]) => graph.neg(x),
        ("floor", &[x]) => graph.floor(x),
        ("compare", &[a, b, below, on, above, unordered]) => {
            graph.compare(a, b, [below, on, above, unordered])
        }
        ("if", &[condition, then, otherwise]) => {
            let zero = graph.constant(0.0);
            graph.compare(condition, zero, [then, otherwise, then, then])
        }
        (_, &[x]) => graph.smooth(rules::find(name)?, x),
        _ => return None,
    })
}
