//! How a scene looks. The report and the window both draw from this description.
//!
//! A [`Sprite`] is a few fixed shapes, and a [`Rig`] that places them on each frame. So an
//! animation stores each shape once, and a few numbers a frame.

mod bodies;
mod bounds;
pub(crate) mod chart;
mod glyphs;
mod rig;
pub(crate) mod ticks;

pub(crate) use bounds::Bounds;
pub(crate) use rig::{Placement, Reach, Rig};
pub(crate) use sim_core::plumbing::view::{Layout, Pose, Vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Colour(pub [u8; 3]);

impl Colour {
    pub const INK: Self = Self([0x2B, 0x34, 0x40]);
    pub const FAINT_INK: Self = Self([0x66, 0x70, 0x7D]);
    pub const GRID: Self = Self([0xE6, 0xEA, 0xEF]);
    pub const PAPER: Self = Self([0xFF; 3]);
    pub const ANCHORED: Self = Self([0xD3, 0xD8, 0xDF]);
    pub const FORCE: Self = Self([0xD5, 0x3E, 0x2A]);
    pub const ROPE: Self = Self([0x9A, 0x6B, 0x35]);
    pub const DRIVE: Self = Self([0xF2, 0xB1, 0x34]);

    /// Okabe and Ito's colours, which colour-blind readers can tell apart.
    pub fn nth(index: usize) -> Self {
        const PALETTE: [[u8; 3]; 6] = [
            [0x00, 0x72, 0xB2],
            [0xE6, 0x9F, 0x00],
            [0x00, 0x9E, 0x73],
            [0xCC, 0x79, 0xA7],
            [0x56, 0xB4, 0xE9],
            [0xD5, 0x5E, 0x00],
        ];
        Self(PALETTE[index % PALETTE.len()])
    }

    pub fn paler(self) -> Self {
        Self(self.0.map(|channel| channel / 2 + 128))
    }
}

impl std::fmt::Display for Colour {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// Lengths are in pixels, with y upward.
#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// Its radius.
    Circle(f64),
    Polygon(Vec<Vec2>),
    Line(Vec<Vec2>),
    /// Centred, at this height.
    Label(f64, String),
}

#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub shape: Shape,
    pub fill: Option<Colour>,
    pub stroke: Colour,
    /// In pixels, however the sprite is stretched.
    pub width: f64,
}

impl Mark {
    fn line(points: impl IntoIterator<Item = (f64, f64)>, stroke: Colour, width: f64) -> Self {
        Self {
            shape: Shape::Line(points.into_iter().map(Vec2::from).collect()),
            fill: None,
            stroke,
            width,
        }
    }

    fn solid(shape: Shape, fill: Colour) -> Self {
        Self {
            shape,
            fill: Some(fill),
            stroke: Colour::INK,
            width: 1.4,
        }
    }

    fn disc(radius: f64, fill: Colour) -> Self {
        Self::solid(Shape::Circle(radius), fill)
    }

    fn polygon(points: impl IntoIterator<Item = (f64, f64)>, fill: Colour) -> Self {
        let points = points.into_iter().map(Vec2::from).collect();
        Self::solid(Shape::Polygon(points), fill)
    }
}

/// An index into one of the layout's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Body(usize),
    Constraint(usize),
}

/// From the back to the front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Layer {
    Anchored,
    Behind,
    Bodies,
    Joints,
    Labels,
}

#[derive(Clone, Debug)]
pub(crate) struct Sprite {
    pub owner: Owner,
    pub layer: Layer,
    pub rig: Rig,
    pub marks: Vec<Mark>,
}

impl Sprite {
    /// Where it is on a frame, or `None` if it is hidden.
    pub fn place(&self, pose: &Pose, stage: &Stage<'_>) -> Option<Placement> {
        let is_off = matches!(self.owner, Owner::Constraint(i) if pose.forces[i].is_none());
        self.rig.place(pose, stage).filter(|_| !is_off)
    }
}

/// A scene, at a scale.
#[derive(Clone, Copy)]
pub(crate) struct Stage<'a> {
    pub layout: &'a Layout,
    pub reach: &'a Reach,
    /// Pixels in a metre.
    pub scale: f64,
}

impl Stage<'_> {
    /// Every sprite, from the back to the front.
    pub fn sprites(&self) -> Vec<Sprite> {
        let mut sprites = bodies::sprites(self);
        sprites.extend(glyphs::sprites(self));
        sprites.sort_by_key(|sprite| sprite.layer);
        sprites
    }
}

/// `text` on one line and of a length that a picture has room for.
pub(crate) fn shortened(text: &str, longest: usize) -> String {
    let is_unprintable = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    let mut chars = text
        .chars()
        .map(|c| if is_unprintable(c) { ' ' } else { c });
    let mut short: String = chars.by_ref().take(longest).collect();
    short.extend(chars.next().map(|_| '…'));
    short
}
