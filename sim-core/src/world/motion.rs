//! The bodies' positions and velocities and then the variables, as one flat list. That is what an
//! integrator advances.

use super::storage::FIRST_BODY;
use crate::base::Vector;

/// Numbers for each body: x, y and angle, and then their rates.
pub(crate) const COMPONENTS: usize = 6;

/// The place in the list of the x of the body in `row`.
#[inline(always)]
pub(crate) fn first_component(row: usize) -> usize {
    (row - FIRST_BODY) * COMPONENTS
}

/// The row of the body that owns a component.
pub(crate) fn row_of_component(component: usize) -> usize {
    FIRST_BODY + component / COMPONENTS
}

/// Reads and writes such a list by body row. In a list of its rates, `p` is the velocity and `v`
/// the acceleration.
pub(crate) trait Motion {
    fn p(&self, row: usize) -> Vector;
    fn v(&self, row: usize) -> Vector;
    fn set(&mut self, row: usize, p: Vector, v: Vector);
}

impl Motion for [f64] {
    #[inline(always)]
    fn p(&self, row: usize) -> Vector {
        self.as_chunks::<3>().0[2 * (row - FIRST_BODY)].into()
    }

    #[inline(always)]
    fn v(&self, row: usize) -> Vector {
        self.as_chunks::<3>().0[2 * (row - FIRST_BODY) + 1].into()
    }

    #[inline(always)]
    fn set(&mut self, row: usize, p: Vector, v: Vector) {
        self.as_chunks_mut().0[row - FIRST_BODY] = [p.x, p.y, p.r, v.x, v.y, v.r];
    }
}
