//! A meter's values through a run, thinned so that memory stays flat and no peak is lost.

use sim_core::Recording;

/// A curve keeps between half this many stretches of the run, and this many.
const MOST_STRETCHES: usize = 2048;

/// The plot of one meter.
#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub name: String,
    pub x_label: String,
    /// The index among the readings of the meter's own `x`. Without one, `x` is the time.
    pub x: Option<usize>,
    pub curves: Vec<Curve>,
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub label: String,
    /// Its index among the readings.
    pub y: usize,
    /// Whether it is drawn as separate points.
    pub is_dotted: bool,
    stretches: Vec<Stretch>,
    /// How many frames make a stretch.
    stride: u64,
    frames: u64,
    last: Option<Sample>,
}

#[derive(Clone, Copy, Debug)]
struct Sample {
    frame: u64,
    point: [f64; 2],
}

/// The frames that stand for several in a row. A point that is not finite is a gap in the curve.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    first: Sample,
    low: Sample,
    high: Sample,
}

impl Stretch {
    fn joined(self, later: Self) -> Self {
        let pick = |old: Sample, new: Sample, sign: f64| {
            let is_beyond = sign * new.point[1] > sign * old.point[1];
            let is_better = is_finite(new.point) && (is_beyond || !is_finite(old.point));
            if is_better { new } else { old }
        };
        Self {
            first: self.first,
            low: pick(self.low, later.low, -1.0),
            high: pick(self.high, later.high, 1.0),
        }
    }
}

pub(crate) fn is_finite(point: [f64; 2]) -> bool {
    point[0].is_finite() && point[1].is_finite()
}

impl Chart {
    /// An empty chart for each meter that has a `y` column.
    pub fn for_meters(recording: &Recording) -> Vec<Self> {
        let series: Vec<_> = recording.series().iter().enumerate().collect();
        let meters = series.chunk_by(|(_, a), (_, b)| a.output() == b.output());
        let charts = meters.map(|columns| {
            let x = columns.iter().find(|(_, series)| series.column() == 0);
            let ys = columns.iter().filter(|(_, series)| series.column() != 0);
            Self {
                name: columns[0].1.meter().to_owned(),
                x_label: x.map_or("time (s)", |(_, x)| x.label()).to_owned(),
                x: x.map(|&(index, _)| index),
                curves: ys.map(|&(y, s)| Curve::new(s.label(), y)).collect(),
            }
        });
        charts.filter(|chart| !chart.curves.is_empty()).collect()
    }

    /// A chart of curves that are complete.
    pub fn of(name: &str, x_label: &str, curves: Vec<Curve>) -> Self {
        let (name, x_label) = (name.to_owned(), x_label.to_owned());
        Self {
            name,
            x_label,
            x: Some(0),
            curves,
        }
    }

    /// Whether a curve lies on an earlier one, and should be dashed so that both can be seen.
    pub fn hides_another(&self, index: usize) -> bool {
        let [low, high] = self.curves[index].extremes();
        let heights = |index: usize| {
            self.curves[index]
                .stretches
                .iter()
                .map(|s| s.first.point[1])
        };
        let is_close = |(a, b): (f64, f64)| (a - b).abs() <= 0.01 * (high - low);
        let mut lines = (0..index).filter(|&earlier| !self.curves[earlier].is_dotted);
        lines.any(|earlier| heights(earlier).zip(heights(index)).all(is_close))
    }

    pub fn push(&mut self, time: f64, readings: &[f64]) {
        let x = self.x.map_or(time, |index| readings[index]);
        for curve in &mut self.curves {
            curve.push([x, readings[curve.y]]);
        }
    }
}

impl Curve {
    fn new(label: &str, y: usize) -> Self {
        Self {
            label: label.to_owned(),
            y,
            is_dotted: false,
            stretches: Vec::new(),
            stride: 1,
            frames: 0,
            last: None,
        }
    }

    pub fn through(
        label: &str,
        is_dotted: bool,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let mut curve = Self {
            is_dotted,
            ..Self::new(label, 0)
        };
        points
            .into_iter()
            .for_each(|point| curve.push(point.into()));
        curve
    }

    fn push(&mut self, point: [f64; 2]) {
        let frame = self.frames;
        let sample = Sample { frame, point };
        let stretch = Stretch {
            first: sample,
            low: sample,
            high: sample,
        };
        match self.stretches.last_mut() {
            Some(last) if !frame.is_multiple_of(self.stride) => *last = last.joined(stretch),
            _ => {
                if self.stretches.len() == MOST_STRETCHES {
                    self.stretches = joined_by(&self.stretches, 2).collect();
                    self.stride *= 2;
                }
                self.stretches.push(stretch);
            }
        }
        (self.frames, self.last) = (frame + 1, Some(sample));
    }

    /// Points in the order of time, from about `most` stretches: each one's first, lowest and
    /// highest.
    pub fn points(&self, most: usize) -> Vec<[f64; 2]> {
        let stretches = joined_by(&self.stretches, self.stretches.len().div_ceil(most).max(1));
        let samples = stretches.flat_map(|s| [s.first, s.low, s.high]);
        let mut samples: Vec<Sample> = samples.chain(self.last).collect();
        samples.sort_by_key(|sample| sample.frame);
        samples.dedup_by_key(|sample| sample.frame);
        samples.into_iter().map(|sample| sample.point).collect()
    }

    /// Whether `points(most)` leaves frames out.
    pub fn is_thinned(&self, most: usize) -> bool {
        self.frames > most as u64
    }

    pub fn last(&self) -> f64 {
        self.last.map_or(f64::NAN, |sample| sample.point[1])
    }

    /// The lowest and highest finite values, or NaN.
    pub fn extremes(&self) -> [f64; 2] {
        let whole = self.stretches.iter().copied().reduce(Stretch::joined);
        whole.map_or([f64::NAN; 2], |s| [s.low.point[1], s.high.point[1]])
    }
}

fn joined_by(stretches: &[Stretch], count: usize) -> impl Iterator<Item = Stretch> {
    (stretches.chunks(count)).filter_map(|chunk| chunk.iter().copied().reduce(Stretch::joined))
}
