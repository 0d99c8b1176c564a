//! Gauss-Seidel sweeps over a crowd's contacts, several at a time.
//!
//! The contacts are coloured so that no two of one colour move the same body. Those of a colour can
//! then be relaxed side by side, in vector registers. The groups have one width on every
//! instruction set, so the results have the same bits.

use std::hint::select_unpredictable as select;

use pulp::{Arch, Simd, WithSimd};

use super::contact::Contact;
use super::rows::Rows;
use crate::base::{Vector, largest, reset};

/// The contacts in a group.
const WIDTH: usize = 8;
/// Groups that go through each stage of a sweep together, so that none waits for its own results.
const RUN: usize = 4;

type Lanes = [f64; WIDTH];

/// A lane with no contact is all zeros: it puts nothing on the null body.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Group {
    rows: [Lanes; Rows::SIZE],
    /// These three are by row. The steps are the changes of the latest sweep.
    impulses: [Lanes; 3],
    steps: [Lanes; 3],
    trends: [Lanes; 3],
    bodies: [[u32; WIDTH]; 2],
}

/// What a sweep did.
#[derive(Clone, Copy)]
pub(super) struct Sweep {
    /// The largest change of speed.
    pub change: f64,
    /// Whether the impulses went against their trend.
    pub has_turned: bool,
}

#[derive(Default)]
pub(super) struct Colours {
    groups: Vec<Group>,
    /// Where each colour's groups start, and where the last one's end.
    starts: Vec<usize>,
    /// By contact: its group times `WIDTH`, plus its lane.
    places: Vec<usize>,
    /// By body row: a bit for each of the first colours that moves it.
    taken: Vec<u64>,
    /// By colour: the count of its contacts, and then its next free place.
    next: Vec<usize>,
}

impl Colours {
    /// Gives each contact, among this many `bodies`, the first colour that both of its own lack.
    pub fn arrange(&mut self, contacts: &[Contact], bodies: usize) {
        reset(&mut self.taken, bodies);
        self.next.clear();
        self.places.clear();
        for contact in contacts {
            let [a, b] = contact.bodies;
            let mut colour = (self.taken[a] | self.taken[b]).trailing_ones() as usize;
            match 1_u64.checked_shl(colour as u32) {
                Some(bit) => {
                    self.taken[a] |= bit * u64::from(contact.rows.moves(0));
                    self.taken[b] |= bit * u64::from(contact.rows.moves(1));
                }
                // Each further contact of so busy a body has a colour to itself.
                None => colour = self.next.len(),
            }
            if colour == self.next.len() {
                self.next.push(0);
            }
            self.next[colour] += 1;
            self.places.push(colour);
        }
        let mut groups = 0;
        self.starts.clear();
        for next in &mut self.next {
            self.starts.push(groups);
            groups += std::mem::replace(next, groups * WIDTH).div_ceil(WIDTH);
        }
        self.starts.push(groups);
        for place in &mut self.places {
            self.next[*place] += 1;
            *place = self.next[*place] - 1;
        }
        self.groups.resize(groups, Group::default());
        for &end in &self.starts[1..] {
            self.groups[end - 1] = Group::default();
        }
    }

    /// Takes the rows and the first impulses of the `contacts` that were arranged.
    #[inline]
    pub fn load(&mut self, contacts: &[Contact], start: impl Fn(&Contact) -> (Rows, [f64; 3])) {
        for group in &mut self.groups {
            (group.steps, group.trends) = Default::default();
        }
        for (contact, place) in contacts.iter().zip(&self.places) {
            let (group, lane) = (&mut self.groups[place / WIDTH], place % WIDTH);
            let (rows, impulses) = start(contact);
            (group.rows.iter_mut().zip(rows.to_array())).for_each(|(all, it)| all[lane] = it);
            (group.impulses.iter_mut().zip(impulses)).for_each(|(all, it)| all[lane] = it);
            (group.bodies.iter_mut().zip(contact.bodies))
                .for_each(|(all, it)| all[lane] = it as u32);
        }
    }

    /// Gives the `contacts` their impulses.
    pub fn unload(&self, contacts: &mut [Contact]) {
        for (contact, place) in contacts.iter_mut().zip(&self.places) {
            let ([a, b, c], lane) = (&self.groups[place / WIDTH].impulses, place % WIDTH);
            contact.impulses = [a[lane], b[lane], c[lane]];
        }
    }

    /// Carries each impulse on along its trend, with this `momentum`, and relaxes it. The `velocity`
    /// must have been carried on alike.
    pub fn sweep(&mut self, arch: Arch, velocity: &mut [Vector], momentum: f64) -> Sweep {
        arch.dispatch(Kernel {
            colours: self,
            velocity,
            momentum,
        })
    }
}

/// A sweep, to be compiled for each instruction set.
struct Kernel<'a> {
    colours: &'a mut Colours,
    velocity: &'a mut [Vector],
    momentum: f64,
}

impl WithSimd for Kernel<'_> {
    type Output = Sweep;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Sweep {
        let (mut sums, mut gathered) = ([[0.0; WIDTH]; 2], [Gathered::default(); RUN]);
        for &[start, end] in self.colours.starts.array_windows() {
            for run in self.colours.groups[start..end].chunks_mut(RUN) {
                for (group, gathered) in run.iter().zip(&mut gathered) {
                    gathered.read(group, self.velocity);
                }
                for (group, gathered) in run.iter_mut().zip(&mut gathered) {
                    group.relax(gathered, self.momentum, &mut sums);
                }
                for (group, gathered) in run.iter().zip(&gathered) {
                    gathered.write(group, self.velocity);
                }
            }
        }
        Sweep {
            change: largest(sums[0]),
            has_turned: sums[1].iter().sum::<f64>() < 0.0,
        }
    }
}

impl Group {
    /// For each lane, it keeps the largest change, and adds up how the steps agree with the trends.
    #[inline(always)]
    fn relax(&mut self, gathered: &mut Gathered, momentum: f64, sums: &mut [Lanes; 2]) {
        // The loop vectorises only if it writes to nothing but these.
        let [mut impulses, mut steps, mut trends] = [[[0.0; WIDTH]; 3]; 3];
        let (mut after, [mut changes, mut agreements]) = (Gathered::default(), *sums);
        for lane in 0..WIDTH {
            let rows = Rows::from_fn(|number| self.rows[number][lane]);
            let mut before = [0.0; 3];
            for row in 0..3 {
                trends[row][lane] = momentum * self.trends[row][lane] + self.steps[row][lane];
                before[row] = self.impulses[row][lane] + momentum * trends[row][lane];
            }
            let (mut now, mut velocities) =
                (before, [gathered.get(0, lane), gathered.get(1, lane)]);
            rows.press(&mut now, &mut velocities);
            rows.rub(&mut now, &mut velocities);
            after.set(0, lane, velocities[0]);
            after.set(1, lane, velocities[1]);
            for row in 0..3 {
                (impulses[row][lane], steps[row][lane]) = (now[row], now[row] - before[row]);
                agreements[lane] += steps[row][lane] * trends[row][lane];
            }
            let change = rows.effect([steps[0][lane], steps[1][lane], steps[2][lane]]);
            changes[lane] = select(change > changes[lane], change, changes[lane]);
        }
        (self.impulses, self.steps, self.trends) = (impulses, steps, trends);
        (*gathered, *sums) = (after, [changes, agreements]);
    }
}

/// The velocities of a group's bodies, by side and component.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Gathered([[Lanes; 3]; 2]);

impl Gathered {
    #[inline(always)]
    fn get(&self, side: usize, lane: usize) -> Vector {
        let [x, y, r] = &self.0[side];
        Vector::new(x[lane], y[lane], r[lane])
    }

    #[inline(always)]
    fn set(&mut self, side: usize, lane: usize, value: Vector) {
        let [x, y, r] = &mut self.0[side];
        (x[lane], y[lane], r[lane]) = (value.x, value.y, value.r);
    }

    #[inline(always)]
    fn read(&mut self, group: &Group, velocity: &[Vector]) {
        for (side, bodies) in group.bodies.iter().enumerate() {
            for (lane, &body) in bodies.iter().enumerate() {
                self.set(side, lane, velocity[body as usize]);
            }
        }
    }

    #[inline(always)]
    fn write(&self, group: &Group, velocity: &mut [Vector]) {
        for (side, bodies) in group.bodies.iter().enumerate() {
            for (lane, &body) in bodies.iter().enumerate() {
                velocity[body as usize] = self.get(side, lane);
            }
        }
    }
}
