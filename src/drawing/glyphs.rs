//! How each sort of constraint looks.

use std::f64::consts::{PI, TAU};

use sim_core::plumbing::view::{ConstraintView, EndView};

use super::rig::SPAN;
use super::{Colour, Layer, Mark, Owner, Rig, Shape, Sprite, Stage, Vec2};

/// Above this many constraints, joints are drawn smaller.
const FEW: usize = 40;

pub(super) fn sprites(stage: &Stage<'_>) -> Vec<Sprite> {
    let constraints = &stage.layout.constraints;
    let mut sprites = Vec::new();
    for (index, constraint) in constraints.iter().enumerate() {
        let mut glyph = Glyph {
            sprites: &mut sprites,
            index,
            size: if constraints.len() > FEW { 0.45 } else { 1.0 },
        };
        if let (Some(&first), Some(&last)) = (constraint.ends.first(), constraint.ends.last()) {
            glyph.draw(constraint, [first, last], stage);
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
    fn draw(&mut self, constraint: &ConstraintView, ends: [EndView; 2], stage: &Stage<'_>) {
        let ([first, last], index, size) = (ends, self.index, self.size);
        match constraint.sort {
            "spring" => self.link(Rig::Between(ends), zigzag(size), ends),
            "damper" => self.link(Rig::Between(ends), dashpot(size), ends),
            "rope" => self.link(Rig::Sagging(ends, index), vec![parabola()], ends),
            "actuator" => {
                let barrel = bar(0.12, 0.58, Colour::DRIVE, 8.0 * size);
                let marks = vec![bar(0.0, 1.0, Colour::INK, 3.0 * size), barrel];
                self.link(Rig::Between(ends), marks, ends);
            }
            "separator" => {
                let dash = |n| bar(0.14 * n, 0.14 * n + 0.08, Colour::FAINT_INK, 3.0 * size);
                let dashes = (0..7).map(|n| dash(f64::from(n) + 0.3)).collect();
                self.link(Rig::Between(ends), dashes, ends);
            }
            "pulley" => self.pulley(&constraint.ends),
            "force" => {
                let shaft = bar(0.0, 1.0, Colour::FORCE, 2.4);
                self.add(Layer::Joints, Rig::ArrowShaft(last, index), vec![shaft]);
                let head = arrow_head(Vec2::X * 4.0, Vec2::X);
                self.add(Layer::Joints, Rig::ArrowHead(last, index), vec![head]);
            }
            "torque" => self.add(Layer::Joints, Rig::Turning(last, index), curved_arrow()),
            "torsion spring" => self.add(Layer::Joints, Rig::End(held(ends)), vec![spiral(size)]),
            "torsion damper" => {
                let arc = |from: f64| Mark::line(arc(11.0 * size, from, 2.2), Colour::INK, 3.0);
                self.add(
                    Layer::Joints,
                    Rig::End(held(ends)),
                    vec![arc(0.5), arc(3.6)],
                );
            }
            "pin" => self.joint(ends, vec![Mark::disc(4.5 * size, Colour::PAPER)]),
            "rigid joint" => self.joint(ends, vec![square(4.5 * size, Colour::INK)]),
            "motor" => {
                let mut marks = vec![Mark::disc(10.0 * size, Colour::DRIVE)];
                marks.extend(spokes(3, 0.0, 10.0 * size));
                marks.push(Mark::disc(3.5 * size, Colour::PAPER));
                self.joint(ends, marks);
            }
            "gear" => {
                let line = bar(0.0, 1.0, Colour::FAINT_INK, 1.0);
                self.add(Layer::Behind, Rig::Between(ends), vec![line]);
                for end in ends {
                    self.add(Layer::Joints, Rig::End(end), vec![cog(size)]);
                }
            }
            sort if sort.ends_with("slot") => {
                let straight = stage.reach.straight_track(index, constraint);
                let is_curved = sort.ends_with("curved slot");
                let track: &[Vec2] = if is_curved {
                    &constraint.track
                } else {
                    &straight
                };
                self.groove(first, track, stage.scale);
                let slider = match sort {
                    "keyed slot" => square(4.5 * size, Colour::PAPER),
                    _ => Mark::disc(4.5 * size, Colour::PAPER),
                };
                self.add(Layer::Joints, Rig::End(last), vec![slider]);
            }
            _ => {
                let rod = bar(0.0, 1.0, Colour::FAINT_INK, 4.0 * size);
                self.link(Rig::Between(ends), vec![rod], ends);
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

    fn pulley(&mut self, ends: &[EndView]) {
        for pair in ends.windows(2) {
            let rope = bar(0.0, 1.0, Colour::ROPE, 2.0);
            self.add(Layer::Behind, Rig::Between([pair[0], pair[1]]), vec![rope]);
        }
        for (place, &end) in ends.iter().enumerate() {
            let mut marks = vec![Mark::disc(2.8, Colour::PAPER)];
            if place != 0 && place + 1 != ends.len() {
                marks.insert(0, Mark::disc(8.0 * self.size, Colour::ANCHORED));
            }
            self.add(Layer::Joints, Rig::End(end), marks);
        }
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

/// A straight line over part of the span.
fn bar(from: f64, to: f64, colour: Colour, width: f64) -> Mark {
    Mark::line([(from * SPAN, 0.0), (to * SPAN, 0.0)], colour, width)
}

fn zigzag(size: f64) -> Vec<Mark> {
    const PEAKS: u8 = 14;
    let peak = |n: u8| {
        let along = 0.14 + 0.72 * (f64::from(n) + 0.5) / f64::from(PEAKS);
        (along, if n.is_multiple_of(2) { 8.0 } else { -8.0 })
    };
    let points = [(0.0, 0.0), (0.14, 0.0)].into_iter();
    let points = (points.chain((0..PEAKS).map(peak))).chain([(0.86, 0.0), (1.0, 0.0)]);
    let points = points.map(|(x, y)| (x * SPAN, y * size));
    vec![Mark::line(points, Colour::INK, 1.7 * size.sqrt())]
}

fn dashpot(size: f64) -> Vec<Mark> {
    let line = |points: &[(f64, f64)], width| {
        let points = points.iter().map(|&(x, y)| (x * SPAN, y * size));
        Mark::line(points, Colour::INK, width)
    };
    vec![
        line(&[(0.0, 0.0), (0.38, 0.0)], 1.7),
        line(&[(0.62, 9.0), (0.38, 9.0), (0.38, -9.0), (0.62, -9.0)], 1.7),
        line(&[(0.5, 5.5), (0.5, -5.5)], 3.5),
        line(&[(0.5, 0.0), (1.0, 0.0)], 1.7),
    ]
}

fn parabola() -> Mark {
    let along = (0..=16).map(|n| f64::from(n) / 16.0);
    let points = along.map(|x| (x * SPAN, 4.0 * x * (1.0 - x) * SPAN));
    Mark::line(points, Colour::ROPE, 2.0)
}

fn arc(radius: f64, from: f64, sweep: f64) -> impl Iterator<Item = (f64, f64)> {
    let angles = (0..=16).map(move |n| from + sweep * f64::from(n) / 16.0);
    angles.map(move |angle| (Vec2::from_angle(angle) * radius).into())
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
        Mark::line(arc(radius, from, sweep), Colour::FORCE, 2.4),
        arrow_head(outward * radius + outward.perp() * 9.0, outward.perp()),
    ]
}

fn spiral(size: f64) -> Mark {
    let turns = (0..=60).map(|n| f64::from(n) / 20.0);
    let points = turns.map(|turn| Vec2::from_angle(turn * TAU) * (3.0 + 4.5 * turn) * size);
    Mark::line(points.map(Into::into), Colour::INK, 1.4)
}

fn square(half: f64, fill: Colour) -> Mark {
    let corners = [(half, half), (-half, half), (-half, -half), (half, -half)];
    Mark::polygon(corners, fill)
}

fn spokes(count: u8, from: f64, to: f64) -> impl Iterator<Item = Mark> {
    (0..count).map(move |n| {
        let outward = Vec2::from_angle(TAU * f64::from(n) / f64::from(count));
        Mark::line([from, to].map(|r| (outward * r).into()), Colour::INK, 1.4)
    })
}

fn cog(size: f64) -> Mark {
    let corner = |n: u8| {
        let radius = if n % 4 < 2 { 13.0 } else { 9.5 };
        Vec2::from_angle(TAU * f64::from(n) / 32.0) * radius * size
    };
    let corners = (0..32).map(corner).collect();
    Mark::solid(Shape::Polygon(corners), Colour::ANCHORED)
}

/// Where a link is fixed to the background.
fn mount(size: f64) -> Mark {
    square(7.0 * size, Colour::ANCHORED)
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
