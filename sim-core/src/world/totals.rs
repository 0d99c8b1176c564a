//! Sums over all bodies but those that wait.

use super::World;
use super::body::BodyRef;
use super::storage::LANES;
use crate::base::Vector;

impl World {
    /// `kinetic()`: the energy of all bodies' translation and rotation, in joules.
    pub fn kinetic(&self) -> f64 {
        let [twice] = self.total(|body| {
            let v = body.v();
            [body.mass() * v.magnitude_squared() + body.moment() * v.r * v.r]
        });
        0.5 * twice
    }

    /// `groupcofm(group)`: the mass centre of all bodies for group 0, the only one.
    pub fn groupcofm(&self, group: f64) -> Vector {
        let [mass, x, y] = self.total(|body| {
            let (mass, p) = (body.mass(), body.p());
            [mass, mass * p.x, mass * p.y]
        });
        if group != 0.0 || mass == 0.0 {
            return Vector::ZERO;
        }
        Vector::new(x / mass, y / mass, 0.0)
    }

    /// `terms` must give zeros for a body whose numbers are all 0, as those of unused lanes are.
    #[inline(always)]
    fn total<const N: usize>(&self, terms: impl Fn(BodyRef<'_>) -> [f64; N]) -> [f64; N] {
        if self.bodies.blocks.len() == 1 {
            let present = self.bodies().filter(|body| !body.is_waiting());
            return present.map(terms).fold([0.0; N], |sums, terms| {
                std::array::from_fn(|i| sums[i] + terms[i])
            });
        }
        // With a sum for each lane, the loop vectorises.
        let mut sums = [[0.0; LANES]; N];
        for block in &self.bodies.blocks {
            let mut add = |lane: usize| {
                for (sums, term) in sums.iter_mut().zip(terms(BodyRef::new(self, block, lane))) {
                    sums[lane] += term;
                }
            };
            match block.waiting {
                0 => (0..LANES).for_each(&mut add),
                _ => (0..LANES).filter(|&lane| !block.waits(lane)).for_each(add),
            }
        }
        sums.map(|lanes| lanes.iter().sum())
    }
}
