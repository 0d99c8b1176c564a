//! How a scene looks. The report and the window both draw from this description.
//!
//! A [`Sprite`] is a few fixed shapes, and a [`Rig`] that places them on each frame. So an
//! animation stores each shape once, and a few numbers a frame.

mod bodies;
mod bounds;
pub(crate) mod chart;
mod glyphs;
pub(crate) mod marks;
mod rig;
pub(crate) mod ticks;

pub(crate) use bounds::{Bounds, typical_size};
pub(crate) use rig::{Placement, Reach, Rig, place_of};
pub(crate) use sim_core::plumbing::view::{Colour, Layout, Mark, Pose, Trace, Vec2};

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(crate) fn nth_colour(index: usize) -> Colour {
    const PALETTE: [[u8; 3]; 6] = [
        [0x00, 0x72, 0xB2],
        [0xE6, 0x9F, 0x00],
        [0x00, 0x9E, 0x73],
        [0xCC, 0x79, 0xA7],
        [0x56, 0xB4, 0xE9],
        [0xD5, 0x5E, 0x00],
    ];
    Colour(PALETTE[index % PALETTE.len()])
}

fn paler(colour: Colour) -> Colour {
    Colour(colour.0.map(|channel| channel / 2 + 128))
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
        let is_off = match self.owner {
            Owner::Body(index) => pose.shown(index).is_none(),
            Owner::Constraint(index) => pose.forces[index].is_none(),
        };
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
