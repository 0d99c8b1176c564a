//! The motion of bodies and points, in terms of the state.

use sim_core::{BodyRef, GROUND, PointRef};

use super::rules;
use sim_core::plumbing::graph::{Graph, Leaf, Node};

/// A body's `p` and `v`.
pub(super) fn of_body(graph: &mut Graph, body: BodyRef<'_>) -> [[Node; 3]; 2] {
    let moving = body.id().filter(|&id| id != GROUND);
    [[0, 1, 2], [3, 4, 5]].map(|components| {
        components.map(|component| match moving {
            Some(body) => graph.leaf(Leaf::Motion { body, component }),
            None => graph.constant(0.0),
        })
    })
}

/// A point's `p` and `v`.
pub(super) fn of_point(graph: &mut Graph, point: PointRef<'_>) -> Option<[[Node; 3]; 2]> {
    let [[x, y, angle], [vx, vy, spin]] = of_body(graph, point.body());
    let arm = point.offset() - point.body().cofm().offset();
    if arm.x == 0.0 && arm.y == 0.0 {
        return Some([[x, y, angle], [vx, vy, spin]]);
    }
    let [cos, sin] =
        [rules::find("cos")?, rules::find("sin")?].map(|rule| graph.smooth(rule, angle));
    let mut turned = |along_cos: f64, along_sin: f64| {
        let terms = [(cos, along_cos), (sin, along_sin)].map(|(wave, length)| {
            let length = graph.constant(length);
            graph.mul(wave, length)
        });
        graph.add(terms[0], terms[1])
    };
    let (arm_x, arm_y) = (turned(arm.x, -arm.y), turned(arm.y, arm.x));
    let (swing_x, swing_y) = (graph.mul(arm_y, spin), graph.mul(arm_x, spin));
    Some([
        [graph.add(x, arm_x), graph.add(y, arm_y), angle],
        [graph.sub(vx, swing_x), graph.add(vy, swing_y), spin],
    ])
}

/// The distance between two points.
pub(super) fn distance(graph: &mut Graph, from: PointRef<'_>, to: PointRef<'_>) -> Option<Node> {
    let ([from, _], [to, _]) = (of_point(graph, from)?, of_point(graph, to)?);
    let [x, y] = [0, 1].map(|axis| graph.sub(to[axis], from[axis]));
    Some(graph.norm(x, y))
}
