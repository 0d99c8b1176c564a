//! Finds when two moving pieces first meet, however fast they go and however thin they are.
//!
//! While convex shapes move in straight lines without turning, their separation is a convex
//! function of time. Three samples then bound it from below over a whole interval. Turning and
//! accelerating bend it, by an amount that vanishes as the interval is halved.

use crate::base::Fault;
use crate::numerics::{EventFunction, Margin, Sample};

/// A meeting may be missed if it is shallower than this share of the smaller body's size.
const GRAZE: f64 = 1e-7;
/// An interval counts as straight once its bend is below this share of that size.
const STRAIGHT: f64 = 1e-4;
/// The most samples for one pair in one step. Past that, the search only halves.
const MOST_SAMPLES: u32 = 20_000;

/// What is known of two pieces over one step, whose time runs from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Approach {
    /// Bounds on their separation's first derivative, and on its second where that is negative.
    pub speed: f64,
    pub bend: f64,
    /// See `Pair::size` and `Pair::resolution`.
    pub size: f64,
    pub resolution: f64,
}

/// The event function of their meeting.
pub(crate) struct Sweep<Room> {
    /// How much closer they may come before they have met.
    room: Room,
    approach: Approach,
    /// The latest time at which `split` has looked, and the room then.
    middle: (f64, f64),
    samples: u32,
}

impl<Room: Fn(f64) -> f64> Sweep<Room> {
    pub fn new(room: Room, approach: Approach) -> Self {
        Self {
            room,
            approach,
            middle: (f64::NAN, 0.0),
            samples: 0,
        }
    }
}

impl<Room: Fn(f64) -> f64> EventFunction for Sweep<Room> {
    fn margins(&mut self, share: f64, margins: &mut Vec<Margin>) -> Result<(), Fault> {
        let value = match self.middle {
            (time, room) if time == share => room,
            _ => (self.room)(share),
        };
        margins.push(Margin {
            value,
            tolerance: self.approach.resolution,
            closing: 0.0,
        });
        Ok(())
    }

    fn split(&mut self, from: &Sample, to: &Sample) -> Option<f64> {
        let Approach {
            speed,
            bend,
            size,
            resolution,
        } = self.approach;
        let (width, first, last) = (
            to.share - from.share,
            from.margins[0].value,
            to.margins[0].value,
        );
        let sag = bend * width * width / 8.0;
        // Once negative, a margin that bends so little cannot turn positive and still end this low.
        let meets_once = last < -4.0 * sag;
        if meets_once
            || last >= 0.0 && (first + last >= speed * width || self.samples > MOST_SAMPLES)
        {
            return None;
        }
        let time = from.share + 0.5 * width;
        let middle = (self.room)(time);
        (self.middle, self.samples) = ((time, middle), self.samples + 1);
        let lowest = middle.min(2.0 * middle - first.max(last));
        let is_clear = lowest >= 4.0 * sag || sag <= STRAIGHT * size && lowest >= -GRAZE * size;
        (!(middle >= 0.0 && is_clear && last >= -resolution)).then_some(time)
    }
}

#[cfg(test)]
mod tests {
    use super::{Approach, Sweep};
    use crate::numerics::EventSearch;

    fn first_meeting(room: impl Fn(f64) -> f64, speed: f64, bend: f64) -> Option<f64> {
        let approach = Approach {
            speed,
            bend,
            size: 0.01,
            resolution: 1e-12,
        };
        let found = EventSearch::default().first(&mut Sweep::new(room, approach), 1.0);
        found.unwrap()
    }

    #[test]
    fn a_brief_overlap_between_samples_is_found() {
        let found = first_meeting(|t| (20.0 * (t - 0.3137)).abs() - 1e-3, 20.0, 0.0);
        assert!((found.unwrap() - (0.3137 - 1e-3 / 20.0)).abs() < 1e-13);
    }

    #[test]
    fn a_near_miss_is_no_meeting() {
        let passing = |t: f64| (20.0 * (t - 0.3137)).hypot(0.1) - 0.1 + 1e-9;
        assert_eq!(first_meeting(passing, 20.0, 0.0), None);
    }

    #[test]
    fn a_small_bounce_ends_where_it_lands() {
        let found = first_meeting(|t| 1e-12 + t * (1e-3 - t), 2.0, 2.0);
        assert!((found.unwrap() - 1e-3).abs() < 3e-9);
    }
}
