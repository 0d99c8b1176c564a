//! Where each body has been during a frame.

use crate::base::{Each, Vector, reset};
use crate::numerics::{Span, Stages};
use crate::world::{Bodies, COMPONENTS, FIRST_BODY};

/// A velocity between the stages may lie outside those at the stages by this share of their range.
const OVERSHOOT: f64 = 0.25;

/// The least and the greatest of a body's x, y and angle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trail(pub [[f64; 2]; 3]);

impl Default for Trail {
    fn default() -> Self {
        Self([[f64::INFINITY, f64::NEG_INFINITY]; 3])
    }
}

impl Trail {
    /// Within `reach` of `p` along each axis.
    pub fn around(p: Vector, reach: Vector) -> Self {
        let (p, reach): ([f64; 3], [f64; 3]) = (p.into(), reach.into());
        Self([0, 1, 2].each(|axis| [p[axis] - reach[axis], p[axis] + reach[axis]]))
    }

    /// That of a body which has waited throughout.
    pub fn is_empty(&self) -> bool {
        self.0[0][0] > self.0[0][1]
    }

    #[inline]
    fn include(&mut self, axis: usize, [low, high]: [f64; 2]) {
        let range = &mut self.0[axis];
        *range = [range[0].min(low), range[1].max(high)];
    }
}

/// By body, from the first. It is empty unless the run's bodies are only some of the scene's.
#[derive(Default)]
pub(crate) struct Trails(pub(super) Vec<Trail>);

impl Trails {
    pub(super) fn restart(&mut self) {
        let count = self.0.len();
        reset(&mut self.0, count);
    }

    /// Each trail of a body that does not wait, with its first component.
    fn present<'a>(
        &'a mut self,
        bodies: &'a Bodies,
    ) -> impl Iterator<Item = (usize, &'a mut Trail)> {
        let trails = self.0.iter_mut().enumerate();
        let present = trails.filter(|(index, _)| !bodies.waits(FIRST_BODY + index));
        present.map(|(index, trail)| (index * COMPONENTS, trail))
    }

    pub(super) fn add_pose(&mut self, bodies: &Bodies, motion: &[f64]) {
        for (first, trail) in self.present(bodies) {
            (0..3).for_each(|axis| trail.include(axis, [motion[first + axis]; 2]));
        }
    }

    /// Adds the `span` from the start of a step to its result.
    ///
    /// A coordinate passes its ends only by turning round. With speeds of up to `u` one way and `w`
    /// the other, going out and back by `d` takes `d/u + d/w` of the time.
    pub(super) fn add_step(&mut self, bodies: &Bodies, span: Span<'_>, stages: &Stages) {
        for (first, trail) in self.present(bodies) {
            let (mut least, mut most) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
            for rates in &stages.rates[..stages.nodes.len()] {
                for (axis, &rate) in rates[first..first + 3].iter().enumerate() {
                    least[axis] = if rate < least[axis] {
                        rate
                    } else {
                        least[axis]
                    };
                    most[axis] = if rate > most[axis] { rate } else { most[axis] };
                }
            }
            for axis in 0..3 {
                let more = OVERSHOOT * (most[axis] - least[axis]);
                let (u, w) = (most[axis] + more, more - least[axis]);
                let past = if u > 0.0 && w > 0.0 {
                    span.length * u * w / (u + w)
                } else {
                    0.0
                };
                let (start, end) = (span.state[first + axis], stages.result[first + axis]);
                trail.include(axis, [start.min(end) - past, start.max(end) + past]);
            }
        }
    }
}
