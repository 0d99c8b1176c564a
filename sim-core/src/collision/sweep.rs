//! Finds when two moving pieces first meet, however fast they go and however thin they are.
//!
//! While convex shapes move in straight lines without turning, their separation is a convex
//! function of time. Three samples then bound it from below over a whole interval. Turning and
//! accelerating bend it, by an amount that vanishes as the interval is halved.

/// A meeting may be missed if it is shallower than this share of the smaller body's size.
const GRAZE: f64 = 1e-7;
/// An interval counts as straight once its bend is below this share of that size.
const STRAIGHT: f64 = 1e-4;
/// The most samples for one pair in one step. Past that, the search only halves.
const MOST_SAMPLES: u32 = 20_000;

/// A search over one step, whose time runs from 0 to 1.
pub(crate) struct Sweep<Margin> {
    /// How much closer the pieces may come before they have met.
    pub margin: Margin,
    /// Bounds on the margin's first derivative, and on its second where that is negative.
    pub speed: f64,
    pub bend: f64,
    pub size: f64,
    /// How far past the meeting the result may be.
    pub grain: f64,
}

/// A time and the margin then.
type Sample = (f64, f64);

impl<Margin: Fn(f64) -> f64> Sweep<Margin> {
    /// The first time up to `end` at which the margin is negative.
    pub fn first_meeting(&self, end: f64) -> Option<f64> {
        let [from, to] = [0.0, end].map(|time| (time, (self.margin)(time)));
        self.search(from, to, &mut 0)
    }

    fn search(&self, from: Sample, to: Sample, samples: &mut u32) -> Option<f64> {
        let (width, has_met) = (to.0 - from.0, to.1 < 0.0);
        if !has_met && (from.1 + to.1 >= self.speed * width || *samples > MOST_SAMPLES) {
            return None;
        }
        let time = from.0 + 0.5 * width;
        if time <= from.0 || time >= to.0 || width < f64::EPSILON {
            return has_met.then_some(to.0);
        }
        *samples += 1;
        let middle = (time, (self.margin)(time));
        let sag = self.bend * width * width / 8.0;
        let is_straight = sag <= STRAIGHT * self.size;
        if middle.1 >= 0.0 {
            let lowest = middle.1.min(2.0 * middle.1 - from.1.max(to.1));
            let is_clear = lowest >= 4.0 * sag || is_straight && lowest >= -GRAZE * self.size;
            if is_clear && to.1 >= -self.grain {
                return has_met.then_some(to.0);
            }
        }
        let earlier = self.search(from, middle, samples);
        earlier.or_else(|| self.search(middle, to, samples))
    }
}

#[cfg(test)]
mod tests {
    use super::Sweep;

    fn first_meeting(margin: impl Fn(f64) -> f64, speed: f64, bend: f64) -> Option<f64> {
        let (size, grain) = (0.01, 1e-12);
        Sweep {
            margin,
            speed,
            bend,
            size,
            grain,
        }
        .first_meeting(1.0)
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
