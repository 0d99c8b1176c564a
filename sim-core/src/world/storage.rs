//! The bodies' numbers, laid out so that a loop over bodies vectorises.

use crate::base::{Vector, refill};
use crate::geometry::Frame;

/// Bodies in a block. A fixed size lets the compiler drop every bounds check from a field's loop.
pub(crate) const LANES: usize = 64;
/// The ground's row. The null body is before it.
pub(crate) const GROUND_ROW: usize = 1;
/// The row of the body with the lowest ID. The rest follow in the order of their IDs.
pub(crate) const FIRST_BODY: usize = 2;

/// One number for each body of a block, aligned for the widest vector loads.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct Lanes(pub [f64; LANES]);

impl Default for Lanes {
    #[inline(always)]
    fn default() -> Self {
        Self([0.0; LANES])
    }
}

/// One vector for each body of a block.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct VectorLanes {
    pub x: Lanes,
    pub y: Lanes,
    pub r: Lanes,
}

impl VectorLanes {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Vector {
        Vector::new(self.x.0[lane], self.y.0[lane], self.r.0[lane])
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, value: Vector) {
        (self.x.0[lane], self.y.0[lane], self.r.0[lane]) = (value.x, value.y, value.r);
    }
}

/// A body's numbers other than its motion. Snapshots know the first six by their places here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Mass,
    Moment,
    Charge,
    StaticFriction,
    KineticFriction,
    Elasticity,
    Width,
    Height,
    Radius,
    Id,
}

/// `LANES` bodies as a struct of arrays.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Block {
    pub p: VectorLanes,
    pub v: VectorLanes,
    /// On the last completed frame.
    pub a: VectorLanes,
    pub properties: [Lanes; Property::Id as usize + 1],
    pub first_row: usize,
    /// A bit for each lane, set while its body waits.
    pub waiting: u64,
}

impl Block {
    #[inline(always)]
    pub fn waits(&self, lane: usize) -> bool {
        self.waiting >> (lane % LANES) & 1 != 0
    }
}

/// Every body's numbers, by row.
#[derive(Clone, Debug)]
pub(crate) struct Bodies {
    pub blocks: Vec<Block>,
    rows: usize,
    /// The rows of those that wait, rising.
    waiting: Vec<usize>,
}

impl Bodies {
    /// Room for `count` bodies after the null body and the ground, with every number 0.
    pub fn new(count: usize) -> Self {
        let rows = FIRST_BODY + count;
        let block = |first_row| Block {
            first_row,
            ..Block::default()
        };
        let blocks = (0..rows).step_by(LANES).map(block).collect();
        Self {
            blocks,
            rows,
            waiting: Vec::new(),
        }
    }

    /// Makes it hold the properties of the bodies in these `rows` of `all`, with none waiting.
    pub fn select(&mut self, all: &Self, rows: &[usize]) {
        self.set_waiting(&[]);
        self.rows = rows.len();
        self.blocks.truncate(self.rows.div_ceil(LANES));
        for first_row in (self.blocks.len() * LANES..self.rows).step_by(LANES) {
            self.blocks.push(Block {
                first_row,
                ..Block::default()
            });
        }
        for (here, &row) in rows.iter().enumerate() {
            let lanes = self.blocks[here / LANES].properties.iter_mut();
            for (lanes, source) in lanes.zip(&all.blocks[row / LANES].properties) {
                lanes.0[here % LANES] = source.0[row % LANES];
            }
        }
    }

    /// The rows of the scene's own bodies.
    #[inline]
    pub fn rows(&self) -> std::ops::Range<usize> {
        FIRST_BODY..self.rows
    }

    #[inline(always)]
    pub fn p(&self, row: usize) -> Vector {
        self.blocks[row / LANES].p.get(row % LANES)
    }

    #[inline(always)]
    pub fn v(&self, row: usize) -> Vector {
        self.blocks[row / LANES].v.get(row % LANES)
    }

    /// The rows of the bodies that wait, rising.
    #[inline(always)]
    pub fn waiting(&self) -> &[usize] {
        &self.waiting
    }

    #[inline(always)]
    pub fn waits(&self, row: usize) -> bool {
        self.blocks[row / LANES].waits(row)
    }

    #[inline(always)]
    pub fn any_waits(&self, rows: &[usize]) -> bool {
        !self.waiting.is_empty() && rows.iter().any(|&row| self.waits(row))
    }

    /// Makes the bodies in `rows` wait, and no others.
    pub fn set_waiting(&mut self, rows: &[usize]) {
        for row in self.waiting.drain(..) {
            self.blocks[row / LANES].waiting = 0;
        }
        for row in rows {
            self.blocks[row / LANES].waiting |= 1 << (row % LANES);
        }
        self.waiting.extend(rows);
    }

    /// How fast the position changes: the velocity, or 0 while the body waits.
    #[inline(always)]
    pub fn p_rate(&self, row: usize) -> Vector {
        if self.waits(row) {
            Vector::ZERO
        } else {
            self.v(row)
        }
    }

    #[inline(always)]
    pub fn property(&self, row: usize, property: Property) -> f64 {
        self.blocks[row / LANES].properties[property as usize].0[row % LANES]
    }

    /// The static and kinetic friction between the bodies in two rows.
    pub fn friction_between(&self, bodies: [usize; 2]) -> [f64; 2] {
        let kinetic = self.lower_of(bodies, Property::KineticFriction);
        let at_rest = self.lower_of(bodies, Property::StaticFriction);
        // A body that slipped at less than its kinetic friction would stop again at once.
        [at_rest.max(kinetic), kinetic]
    }

    pub fn elasticity_between(&self, bodies: [usize; 2]) -> f64 {
        self.lower_of(bodies, Property::Elasticity)
    }

    fn lower_of(&self, [a, b]: [usize; 2], property: Property) -> f64 {
        self.property(a, property).min(self.property(b, property))
    }

    #[inline]
    pub fn frame(&self, row: usize) -> Frame {
        self.frame_at(row, self.p(row), self.v(row))
    }

    /// A circle takes up the same room at any angle, so its frame is spared the sine.
    #[inline]
    pub fn frame_at(&self, row: usize, mut p: Vector, v: Vector) -> Frame {
        if self.property(row, Property::Radius) > 0.0 {
            p.r = 0.0;
        }
        Frame::new(p, v)
    }

    /// Writes each body's velocity, by row.
    pub fn velocities(&self, velocities: &mut Vec<Vector>) {
        refill(velocities, (0..self.rows).map(|row| self.v(row)));
    }

    #[inline(always)]
    pub fn set_motion(&mut self, row: usize, p: Vector, v: Vector) {
        let block = &mut self.blocks[row / LANES];
        block.p.set(row % LANES, p);
        block.v.set(row % LANES, v);
    }

    #[inline(always)]
    pub fn set_a(&mut self, row: usize, a: Vector) {
        self.blocks[row / LANES].a.set(row % LANES, a);
    }

    #[inline(always)]
    pub fn set_property(&mut self, row: usize, property: Property, value: f64) {
        self.blocks[row / LANES].properties[property as usize].0[row % LANES] = value;
    }
}
