//! The terms in which a constraint says how it looks. Lengths are in pixels, with y upward.
#![allow(missing_docs, reason = "only formula-sim itself uses these")]

use std::fmt;

use crate::base::Vec2;

/// The length at which the marks of a stretched figure are given.
pub const SPAN: f64 = 100.0;

/// Marks, and how they follow the constraint's ends.
#[derive(Clone, Debug)]
pub enum Figure {
    /// Stretched from the first end to the last, with an eye at each.
    Link(Vec<Mark>),
    /// Likewise, and bowed by as much as the constraint is slack.
    Cord(Vec<Mark>),
    /// Stretched from the end with this index to the next.
    Span(usize, Vec<Mark>),
    /// At the end with this index.
    At(usize, Vec<Mark>),
    /// At the second end, or at the first if the second is on the ground.
    Held(Vec<Mark>),
    /// Likewise, on a stand if either end is on the ground.
    Joint(Vec<Mark>),
    /// An arrow for the force, or the torque, on the last end.
    ForceArrow,
    TorqueArrow,
    /// A path in metres, from the mass centre of the first end's body and in its axes.
    Groove(Vec<Vec2>),
    /// A straight one along this chord, drawn a little past the travel in it.
    StraightGroove(Vec2),
    /// A stop across a groove: its place in the same terms, and the groove's direction there.
    Stop(Vec2, Vec2),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

impl Colour {
    pub const INK: Self = Self([0x2B, 0x34, 0x40]);
    pub const FAINT_INK: Self = Self([0x66, 0x70, 0x7D]);
    pub const GRID: Self = Self([0xE6, 0xEA, 0xEF]);
    pub const PAPER: Self = Self([0xFF; 3]);
    pub const ANCHORED: Self = Self([0xD3, 0xD8, 0xDF]);
    pub const FORCE: Self = Self([0xD5, 0x3E, 0x2A]);
    pub const ROPE: Self = Self([0x9A, 0x6B, 0x35]);
    pub const DRIVE: Self = Self([0xF2, 0xB1, 0x34]);
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

#[derive(Clone, Debug)]
pub enum Trace {
    /// Its radius.
    Circle(f64),
    /// A rim, and then any holes.
    Polygon(Vec<Vec<Vec2>>),
    Line(Vec<Vec2>),
    /// Centred, at this height.
    Label(f64, String),
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub shape: Trace,
    pub fill: Option<Colour>,
    pub stroke: Colour,
    /// However the figure is stretched.
    pub width: f64,
}

impl Mark {
    pub fn line(points: impl IntoIterator<Item = (f64, f64)>, stroke: Colour, width: f64) -> Self {
        Self {
            shape: Trace::Line(points.into_iter().map(Vec2::from).collect()),
            fill: None,
            stroke,
            width,
        }
    }

    pub fn solid(shape: Trace, fill: Colour) -> Self {
        Self {
            shape,
            fill: Some(fill),
            ..Self::line([], Colour::INK, 1.4)
        }
    }

    pub fn disc(radius: f64, fill: Colour) -> Self {
        Self::solid(Trace::Circle(radius), fill)
    }

    pub fn polygon(points: impl IntoIterator<Item = (f64, f64)>, fill: Colour) -> Self {
        let points = points.into_iter().map(Vec2::from).collect();
        Self::solid(Trace::Polygon(vec![points]), fill)
    }

    pub fn square(half: f64, fill: Colour) -> Self {
        let corners = [(half, half), (-half, half), (-half, -half), (half, -half)];
        Self::polygon(corners, fill)
    }

    /// A straight line between two shares of the span.
    pub fn bar(from: f64, to: f64, colour: Colour, width: f64) -> Self {
        Self::line([(from * SPAN, 0.0), (to * SPAN, 0.0)], colour, width)
    }

    pub fn arc(radius: f64, [from, sweep]: [f64; 2], colour: Colour, width: f64) -> Self {
        let point = |n| (Vec2::from_angle(from + sweep * f64::from(n) / 16.0) * radius).into();
        Self::line((0..=16).map(point), colour, width)
    }
}
