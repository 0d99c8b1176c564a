//! Turns the figures that each constraint gives into sprites, with the fittings that they share.

use std::f64::consts::PI;

use sim_core::plumbing::view::{ConstraintView, EndView, Figure};

use super::{Colour, Layer, Mark, Owner, Rig, Sprite, Stage, Vec2};

pub(super) fn sprites(stage: &Stage<'_>) -> Vec<Sprite> {
    let mut sprites = Vec::new();
    for (index, constraint) in stage.layout.constraints.iter().enumerate() {
        let mut glyph = Glyph {
            sprites: &mut sprites,
            index,
            size: stage.layout.size,
        };
        for figure in &constraint.figures {
            glyph.draw(figure.clone(), constraint, stage);
        }
    }
    sprites
}

struct Glyph<'s> {
    sprites: &'s mut Vec<Sprite>,
    index: usize,
    size: f64,
}

impl Glyph<'_> {
    fn draw(&mut self, figure: Figure, constraint: &ConstraintView, stage: &Stage<'_>) {
        let (all, index) = (&constraint.ends, self.index);
        let ends @ [first, last] = [all[0], all[all.len() - 1]];
        match figure {
            Figure::Link(marks) => self.link(Rig::Between(ends), marks, ends),
            Figure::Cord(marks) => self.link(Rig::Sagging(ends, index), marks, ends),
            Figure::Span(from, marks) => {
                let rig = Rig::Between([all[from], all[from + 1]]);
                self.add(Layer::Behind, rig, marks);
            }
            Figure::At(end, marks) => self.add(Layer::Joints, Rig::End(all[end]), marks),
            Figure::Held(marks) => self.add(Layer::Joints, Rig::End(held(ends)), marks),
            Figure::Joint(marks) => self.joint(ends, marks),
            Figure::ForceArrow => {
                let shaft = Mark::bar(0.0, 1.0, Colour::FORCE, 2.4);
                self.add(Layer::Joints, Rig::ArrowShaft(last, index), vec![shaft]);
                let head = arrow_head(Vec2::X * 4.0, Vec2::X);
                self.add(Layer::Joints, Rig::ArrowHead(last, index), vec![head]);
            }
            Figure::TorqueArrow => {
                self.add(Layer::Joints, Rig::Turning(last, index), curved_arrow())
            }
            Figure::Groove(track) => self.groove(first, &track, stage.scale),
            Figure::Stop(place, along) => {
                let ends =
                    [-9.0, 9.0].map(|side| place * stage.scale + along.perp() * side * self.size);
                let bar = Mark::line(ends.map(Into::into), Colour::FORCE, 3.5 * self.size);
                self.add(Layer::Joints, Rig::Body(first.body), vec![bar]);
            }
            Figure::StraightGroove(chord) => {
                let track = stage.reach.straight_track(index, first, chord);
                self.groove(first, &track, stage.scale);
            }
        }
    }

    fn add(&mut self, layer: Layer, rig: Rig, marks: Vec<Mark>) {
        self.sprites.push(Sprite {
            owner: Owner::Constraint(self.index),
            layer,
            rig,
            marks,
        });
    }

    /// Something that runs between two ends, with an eye at each.
    fn link(&mut self, rig: Rig, marks: Vec<Mark>, ends: [EndView; 2]) {
        self.add(Layer::Behind, rig, marks);
        for [end, other] in [ends, [ends[1], ends[0]]] {
            if end.body.is_none() && other.body.is_some() {
                self.add(Layer::Behind, Rig::End(end), vec![mount(self.size)]);
            }
            // In a crowd, the eyes would hide the bodies.
            if self.size == 1.0 {
                let eye = Mark::disc(2.8, Colour::PAPER);
                self.add(Layer::Joints, Rig::End(end), vec![eye]);
            }
        }
    }

    fn joint(&mut self, ends: [EndView; 2], marks: Vec<Mark>) {
        if let Some(&end) = ends.iter().find(|end| end.body.is_none()) {
            self.add(Layer::Anchored, Rig::End(end), stand(self.size));
        }
        self.add(Layer::Joints, Rig::End(held(ends)), marks);
    }

    fn groove(&mut self, cut_in: EndView, track: &[Vec2], scale: f64) {
        let path = || track.iter().map(|&point| (point * scale).into());
        let marks = vec![
            Mark::line(path(), Colour::FAINT_INK, 9.0 * self.size),
            Mark::line(path(), Colour::GRID, 6.0 * self.size),
        ];
        let layer = cut_in.body.map_or(Layer::Anchored, |_| Layer::Joints);
        self.add(layer, Rig::Body(cut_in.body), marks);
    }
}

/// The end on the second body, unless that is the ground.
fn held([first, second]: [EndView; 2]) -> EndView {
    if second.body.is_some() { second } else { first }
}

fn arrow_head(tip: Vec2, direction: Vec2) -> Mark {
    let corners = [(0.0, 0.0), (-10.0, 4.0), (-10.0, -4.0)];
    let corners = corners.map(|corner| (tip + direction.rotate(corner.into())).into());
    Mark {
        stroke: Colour::FORCE,
        ..Mark::polygon(corners, Colour::FORCE)
    }
}

fn curved_arrow() -> Vec<Mark> {
    let (radius, from, sweep) = (18.0, -0.2 * PI, 1.2 * PI);
    let outward = Vec2::from_angle(from + sweep);
    vec![
        Mark::arc(radius, [from, sweep], Colour::FORCE, 2.4),
        arrow_head(outward * radius + outward.perp() * 9.0, outward.perp()),
    ]
}

/// Where a link is fixed to the background.
fn mount(size: f64) -> Mark {
    Mark::square(7.0 * size, Colour::ANCHORED)
}

/// The hatched triangle that stands for a joint with the background.
fn stand(size: f64) -> Vec<Mark> {
    let sized = |(x, y): (f64, f64)| (x * size, y * size);
    let triangle = [(0.0, 0.0), (-11.0, -18.0), (11.0, -18.0)].map(sized);
    let line = |points: [(f64, f64); 2]| Mark::line(points.map(sized), Colour::INK, 1.2);
    let hatch = [-12.0, -5.0, 2.0, 9.0, 16.0].map(|x| line([(x, -18.0), (x - 5.0, -24.0)]));
    let base = line([(-17.0, -18.0), (17.0, -18.0)]);
    let marks = [Mark::polygon(triangle, Colour::ANCHORED), base];
    marks.into_iter().chain(hatch).collect()
}
