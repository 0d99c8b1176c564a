//! A table as operations: a binary search, unrolled, and then a straight line.

use std::sync::Arc;

use super::{Graph, Node, ReadClass};
use crate::base::{Each, InputId};
use crate::world::{World, segment};

/// Where the rows past a table's last one are taken to begin.
const NEVER: f64 = 1e300;

/// The node of `lookup(id, x)`. A table of n rows takes log2(n) switches, whose thresholds follow
/// from the branches before them.
pub fn lookup(graph: &mut Graph, world: &World, id: f64, x: Node) -> Node {
    let Some(rows) = world.table(id) else {
        let reader = move |world: &World, _| world.input(id);
        let class = ReadClass::NoTable(InputId(id as u32));
        return graph.call(format!("lookup {id}"), class, &[], reader);
    };
    let read = |graph: &mut Graph, what: usize, passed: Node| {
        let rows = Arc::clone(rows);
        let reader = move |_: &World, [passed, ..]: [f64; 3]| match what {
            0..4 => segment(&rows, (passed as usize).min(rows.len()))[what],
            _ => rows
                .get((passed as usize).wrapping_sub(1))
                .map_or(NEVER, |row| row.0),
        };
        graph.call(
            format!("lookup {id} {what}"),
            ReadClass::Held,
            &[passed],
            reader,
        )
    };
    let mut passed = graph.constant(0.0);
    for level in (0..=rows.len().max(1).ilog2()).rev() {
        let stride = graph.constant(2_f64.powi(level as i32));
        let further = graph.add(passed, stride);
        let knot = read(graph, 4, further);
        passed = graph.compare(x, knot, [passed, further, further, passed]);
    }
    let [start, width, value, rise] = [0, 1, 2, 3].each(|what| read(graph, what, passed));
    let along = graph.sub(x, start);
    let share = graph.div(along, width);
    let gain = graph.mul(rise, share);
    graph.add(value, gain)
}
