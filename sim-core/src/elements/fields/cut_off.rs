//! The distance beyond which a pair field does nothing.

use crate::base::{BodyId, Each, Vec2};
use crate::elements::site::Site;
use crate::graph::{Graph, Leaf, Root};
use crate::quantity::{Limit, Quantity};
use crate::world::World;

/// In metres, between mass centres. A pair at exactly this distance is within it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CutOff(pub f64);

impl CutOff {
    /// Reports a bad distance, and makes it part of what tells the scene from another.
    pub(super) fn checked(self, site: &mut Site<'_>) -> Self {
        let name = ("within", "`within` distance");
        Self(site.once(name, &Quantity::Constant(self.0), Limit::Positive))
    }

    #[inline(always)]
    pub fn includes(self, distance: f64) -> bool {
        distance <= self.0
    }

    /// `if(length(self, other) <= cut_off, law, 0)`, so that crossing it is a switch.
    pub fn around(self, law: &Root, graph: &mut Graph, bodies: [BodyId; 2]) -> Root {
        let [x, y] = [0, 1].each(|component| {
            let [a, b] = bodies.each(|body| graph.leaf(Leaf::Motion { body, component }));
            graph.sub(a, b)
        });
        let (distance, law) = (graph.norm(x, y), law.outputs()[0]);
        let [limit, zero] = [self.0, 0.0].each(|it| graph.constant(it));
        let force = graph.compare(distance, limit, [law, law, zero, zero]);
        Root::new(graph, &[force])
    }
}

/// From the first body's mass centre to the second's.
#[inline(always)]
pub(super) fn span(world: &World, rows: [usize; 2]) -> Vec2 {
    (world.bodies.p(rows[1]) - world.bodies.p(rows[0])).linear()
}
