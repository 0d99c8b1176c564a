//! The forces and accelerations of the last completed frame.

use crate::base::{Each, FORCE_FIELDS, Vector};

/// Each list is empty until the first frame is complete, and reads as zeros till then.
#[derive(Clone, Debug, Default)]
pub(crate) struct Readings {
    /// By body row.
    pub accelerations: Vec<Vector>,
    /// By field and body row.
    pub fields: [Vec<Vector>; FORCE_FIELDS.len()],
    pub points: Vec<PointReading>,
    pub constraints: Vec<ConstraintReading>,
    /// The force at each end of each constraint, with its torque about that body's mass centre.
    pub ends: Vec<Vector>,
    /// Sorted by pair.
    pub contacts: Vec<ContactReading>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PointReading {
    pub a: Vector,
    pub force: Vector,
}

/// In the constraint's axes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ConstraintReading {
    pub da: Vector,
    pub force: Vector,
}

/// What two bodies in contact put on each other.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ContactReading {
    /// The bodies' rows, the lower first.
    pub pair: [usize; 2],
    /// On each of the two, with the torque about its mass centre.
    pub normal: [Vector; 2],
    pub friction: [Vector; 2],
}

impl ContactReading {
    #[must_use]
    pub fn times(self, factor: f64) -> Self {
        Self {
            pair: self.pair,
            normal: self.normal.each(|force| force * factor),
            friction: self.friction.each(|force| force * factor),
        }
    }

    /// Sorts readings by pair, and adds up those of each pair.
    pub fn merge(readings: &mut Vec<Self>) {
        if !readings.is_sorted_by_key(|reading| reading.pair) {
            readings.sort_by_key(|reading| reading.pair);
        }
        readings.dedup_by(|next, sum| {
            let is_same_pair = next.pair == sum.pair;
            for side in (0..2).filter(|_| is_same_pair) {
                sum.normal[side] += next.normal[side];
                sum.friction[side] += next.friction[side];
            }
            is_same_pair
        });
    }
}

impl Readings {
    /// Every number in them.
    pub fn vectors(&mut self) -> impl Iterator<Item = &mut Vector> {
        let points = self
            .points
            .iter_mut()
            .flat_map(|it| [&mut it.a, &mut it.force]);
        let constraints = self
            .constraints
            .iter_mut()
            .flat_map(|it| [&mut it.da, &mut it.force]);
        let contacts =
            (self.contacts.iter_mut()).flat_map(|it| it.normal.iter_mut().chain(&mut it.friction));
        let lists = self
            .fields
            .iter_mut()
            .chain([&mut self.accelerations, &mut self.ends]);
        lists
            .flatten()
            .chain(points)
            .chain(constraints)
            .chain(contacts)
    }

    /// The normal and friction forces of the body in row `from` on the one in row `on`.
    pub fn contact(&self, from: usize, on: usize) -> (Vector, Vector) {
        let pair = [from.min(on), from.max(on)];
        let found = self.contacts.binary_search_by_key(&pair, |c| c.pair);
        found.map_or((Vector::ZERO, Vector::ZERO), |index| {
            let (contact, side) = (&self.contacts[index], usize::from(on > from));
            (contact.normal[side], contact.friction[side])
        })
    }
}

/// The entry in `row`, or zeros before the first frame.
#[inline(always)]
pub(super) fn or_zero<T: Copy + Default>(list: &[T], row: usize) -> T {
    list.get(row).copied().unwrap_or_default()
}
