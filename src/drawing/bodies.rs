//! How bodies and their names look.

use sim_core::plumbing::view::{BodyView, Vec2};

use super::{Colour, Layer, Mark, Owner, Rig, Sprite, Stage, Trace, nth_colour, paler, shortened};

/// Above this many bodies, names and spokes would only be clutter.
const FEW: usize = 24;
const MOST_TRAILS: usize = 8;
/// The smallest radius drawn, in pixels, among a few bodies and in a crowd.
const SMALLEST: [f64; 2] = [5.0, 2.0];
/// A disc with a smaller radius than this, in pixels, has no room to show its rotation.
const ROOM_FOR_SPOKE: f64 = 9.0;

pub(super) fn sprites(stage: &Stage<'_>) -> Vec<Sprite> {
    let bodies = &stage.layout.bodies;
    let is_crowd = bodies.len() > FEW;
    let named = bodies.iter().filter(|body| body.name.is_some()).count();
    let mut sprites = Vec::new();
    for (index, body) in bodies.iter().enumerate() {
        let (layer, fill) = match stage.colour_of(index) {
            Some(colour) => (Layer::Bodies, paler(colour)),
            None => (Layer::Anchored, Colour::ANCHORED),
        };
        let size = (radius_of(body) * stage.scale).max(SMALLEST[usize::from(is_crowd)]);
        let is_dot = size > radius_of(body) * stage.scale;
        let mut marks = vec![Mark::disc(size, fill)];
        if !is_dot && !body.loops.is_empty() {
            let scaled = |points: &Vec<Vec2>| points.iter().map(|&it| it * stage.scale).collect();
            let loops = body.loops.iter().map(scaled).collect();
            marks = vec![Mark::solid(Trace::Polygon(loops), fill)];
        } else if size > ROOM_FOR_SPOKE && !is_crowd {
            marks.push(Mark::line([(0.0, 0.0), (size, 0.0)], Colour::INK, 1.0));
        }
        if is_crowd {
            marks[0].width = 0.7;
        }
        let mut add = |layer, rig, marks| {
            sprites.push(Sprite {
                owner: Owner::Body(index),
                layer,
                rig,
                marks,
            });
        };
        let is_plain_disc = matches!(
            &marks[..],
            [Mark {
                shape: Trace::Circle(..),
                ..
            }]
        );
        match is_plain_disc {
            true => add(layer, Rig::Centre(index), marks),
            false => add(layer, Rig::Body(Some(index)), marks),
        }
        if let Some(name) = body.name.as_ref().filter(|_| named <= FEW) {
            add(Layer::Labels, Rig::Centre(index), vec![label(name, size)]);
        }
    }
    sprites
}

/// A name goes on a large body, clear of what acts at its centre, and above a small one.
fn label(name: &str, size: f64) -> Mark {
    let height = if size > 48.0 { 18.0 } else { size + 10.0 };
    let shape = Trace::Label(height, shortened(name, 30));
    Mark::solid(shape, Colour::INK)
}

/// The farthest that the body reaches from its mass centre.
fn radius_of(body: &BodyView) -> f64 {
    (body.loops.iter().flatten()).fold(body.radius, |most, corner| most.max(corner.length()))
}

impl Stage<'_> {
    /// The colour of a body that forces move.
    fn colour_of(&self, body: usize) -> Option<Colour> {
        (!self.layout.bodies[body].is_anchored).then(|| nth_colour(body))
    }

    /// The bodies whose paths are drawn, with their colours.
    pub fn trails(&self) -> Vec<(usize, Colour)> {
        let bodies = 0..self.layout.bodies.len();
        let free: Vec<_> = bodies
            .filter_map(|i| Some((i, self.colour_of(i)?)))
            .collect();
        if free.len() <= MOST_TRAILS {
            free
        } else {
            Vec::new()
        }
    }
}
