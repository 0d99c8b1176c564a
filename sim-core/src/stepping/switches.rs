//! The event function of formulas' switches.
//!
//! An interval is ruled out by evaluating the switches' arguments on intervals, so a condition that
//! turns on and off again inside a step is found, however briefly it holds.

use crate::base::{Each, Fault, largest, refill};
use crate::dynamics::{Watch, Watched};
use crate::graph::{Enclosure, Interval, Node, Root};
use crate::numerics::{Chebyshev, EventFunction, Margin, SAMPLES, Sample};
use crate::quantity::{Analysis, Instant, Mover, Pace};

/// Once a search has taken this many samples, the narrowest interval that it splits grows by this
/// factor with each. So it ends, also where the bounds never close, as those of `x*x - sqr(x)`.
const PATIENCE: (u32, f64) = (2000, 1.02);
/// How many times its roughness a fit, and its slope over the step, may be wrong by.
const FIT_ERROR: [f64; 2] = [2.0, 200.0];
/// A fit this rough, as a share of its spread and of its size, is too poor to bound anything by.
const UNRESOLVED: [f64; 2] = [1e-4, 1e-8];

/// A stretch of time through which the world can be followed.
pub(super) trait Course {
    /// Its start and length, in seconds.
    fn span(&self) -> [f64; 2];
    fn now(&mut self) -> &mut Instant;
    /// Puts the instant at a share of it.
    fn visit(&mut self, share: f64) -> Result<(), Fault>;
}

/// Polynomials that follow, through one step, the leaves that are not known in advance.
#[derive(Default)]
pub(super) struct Fits {
    /// By node, and by slide.
    leaves: Vec<Chebyshev>,
    weights: Vec<Chebyshev>,
    samples: Vec<[f64; SAMPLES]>,
    /// Whether all of them follow their samples closely.
    pub is_resolved: bool,
}

impl Fits {
    pub fn fit(
        &mut self,
        analysis: &Analysis,
        root: &Root,
        course: &mut impl Course,
    ) -> Result<(), Fault> {
        let nodes = || {
            root.leaves()
                .map(|it| it.0)
                .filter(|it| analysis.movers[it.index()].pace() > Pace::Timed)
        };
        let slides = course.now().branches.sliding.len();
        self.samples
            .resize(slides + nodes().count(), [0.0; SAMPLES]);
        for (sample, share) in Chebyshev::shares().into_iter().enumerate() {
            course.visit(share)?;
            let now = course.now();
            root.value(
                &analysis.graph,
                &now.world,
                &now.branches.held,
                &mut now.scratch,
            );
            let weights = now.branches.sliding.iter().map(|slide| slide.weight);
            let values = weights.chain(nodes().map(|node| now.scratch.value(node)));
            (self.samples.iter_mut().zip(values))
                .for_each(|(samples, value)| samples[sample] = value);
        }
        self.is_resolved = true;
        let mut fits = self.samples.iter().map(|&samples| {
            let (fit, spread) = (
                Chebyshev::through(samples),
                largest(samples.map(|it| it - samples[0])),
            );
            self.is_resolved &=
                fit.roughness <= UNRESOLVED[0] * spread + UNRESOLVED[1] * largest(samples);
            fit
        });
        refill(&mut self.weights, fits.by_ref().take(slides));
        self.leaves
            .resize(analysis.movers.len(), Chebyshev::default());
        nodes()
            .zip(fits)
            .for_each(|(node, fit)| self.leaves[node.index()] = fit);
        Ok(())
    }
}

pub(super) struct SwitchFunction<'a, C> {
    pub course: &'a mut C,
    pub analysis: &'a Analysis,
    pub root: &'a Root,
    pub watches: &'a [Watch],
    /// `None` if all that is watched is timed.
    pub fits: Option<&'a Fits>,
    pub samples: u32,
}

impl<C: Course> SwitchFunction<'_, C> {
    /// Leaves bounds on every node, between two shares, in the instant's scratch.
    pub fn enclose(&mut self, from: f64, to: f64) {
        let ([start, length], now) = (self.course.span(), self.course.now());
        let times = [from, to].each(|share| start + share * length);
        let line = |[first, last]: [f64; 2], slope| Enclosure {
            value: Interval::new(first, last),
            slope: Interval::point(slope),
        };
        let leaves = |node: Node, _, value| match (&self.analysis.movers[node.index()], self.fits) {
            (Mover::Time, _) => line(times, 1.0),
            (&Mover::Table(index), _) => line(
                times.each(|time| now.tables.value(index, time)),
                now.tables.slope(index),
            ),
            (Mover::Nothing, _) | (_, None) => Enclosure::constant(value),
            (_, Some(fits)) => bounds(&fits.leaves[node.index()], [from, to], length),
        };
        (self.root).enclose(
            &self.analysis.graph,
            &now.world,
            &now.branches.held,
            &mut now.scratch,
            leaves,
        );
    }

    /// Bounds on what is watched, once `enclose` has been given the same shares.
    pub fn enclosure(&mut self, watch: &Watch, shares: [f64; 2]) -> Enclosure {
        match (watch.subject, self.fits) {
            (Watched::Node(node), _) => self.course.now().scratch.enclosure(node),
            (Watched::Weight(place), Some(fits)) => {
                bounds(&fits.weights[place], shares, self.course.span()[1])
            }
            (Watched::Weight(_), None) => Enclosure::constant(0.5),
        }
    }

    /// Whether nothing that is watched can reach a limit anywhere in the course.
    pub fn is_clear(&mut self) -> bool {
        self.enclose(0.0, 1.0);
        self.watches.iter().all(|watch| {
            let Interval { low, high } = self.enclosure(watch, [0.0, 1.0]).value;
            watch.limits[0] <= low && high <= watch.limits[1]
        })
    }
}

impl<C: Course> EventFunction for SwitchFunction<'_, C> {
    /// Each watch has two: its room above its lower limit, and below its upper.
    fn margins(&mut self, share: f64, margins: &mut Vec<Margin>) -> Result<(), Fault> {
        self.course.visit(share)?;
        self.samples += 1;
        let now = self.course.now();
        (self.root).value(
            &self.analysis.graph,
            &now.world,
            &now.branches.held,
            &mut now.scratch,
        );
        for watch in self.watches {
            let value = match watch.subject {
                Watched::Node(node) => now.scratch.value(node),
                Watched::Weight(place) => now.branches.sliding[place].weight,
            };
            margins.extend(
                [value - watch.limits[0], watch.limits[1] - value].each(|room| {
                    // Leaving its domain is an event too. At the start, only rounding can be past a limit.
                    let room = if value.is_nan() {
                        -1.0
                    } else {
                        room.min(f64::MAX)
                    };
                    Margin::above_zero(if share == 0.0 { room.max(0.0) } else { room }, 0.0)
                }),
            );
        }
        Ok(())
    }

    fn split(&mut self, from: &Sample, to: &Sample) -> Option<f64> {
        let (shares, width) = ([from.share, to.share], to.share - from.share);
        let overtime = self.samples.saturating_sub(PATIENCE.0);
        if overtime > 0 && width < f64::EPSILON * PATIENCE.1.powi(overtime as i32) {
            return None;
        }
        self.enclose(from.share, to.share);
        let duration = width * self.course.span()[1];
        let rooms = from
            .margins
            .as_chunks::<2>()
            .0
            .iter()
            .zip(to.margins.as_chunks::<2>().0);
        let is_simple = self
            .watches
            .iter()
            .zip(rooms)
            .all(|(watch, (first, last))| {
                let Enclosure { value, slope } = self.enclosure(watch, shares);
                let travel = slope.high.max(-slope.low) * duration;
                let is_inside = [value.low >= watch.limits[0], value.high <= watch.limits[1]];
                let is_too_far = |side: usize| {
                    !last[side].fails() && first[side].value + last[side].value >= travel
                };
                slope.low >= 0.0
                    || slope.high <= 0.0
                    || (0..2).all(|side| is_inside[side] || is_too_far(side))
            });
        (!is_simple).then_some(from.share + 0.5 * width)
    }

    /// What is timed cannot be told apart more finely than the time.
    fn resolution(&self) -> f64 {
        let [start, length] = self.course.span();
        f64::from(self.fits.is_none()) * f64::EPSILON * (start.abs() + length) / length
    }
}

fn bounds(fit: &Chebyshev, [from, to]: [f64; 2], length: f64) -> Enclosure {
    let [value, slope] = [0, 1].each(|order| {
        let ([low, high], error) = (
            fit.bounds(from, to)[order],
            FIT_ERROR[order] * fit.roughness,
        );
        let unit = [1.0, length][order];
        Interval::new((low - error) / unit, (high + error) / unit)
    });
    Enclosure { value, slope }
}
