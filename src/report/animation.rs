//! The run as an SVG picture that moves by itself, with no script.

use super::Report;
use super::markup::{FONT, Short, Text, put};
use crate::drawing::ticks::{multiples, round_step, tick_label};
use crate::drawing::{
    Colour, Layer, Mark, Owner, Placement, Pose, Sprite, Stage, Trace, Vec2, typical_size,
};

/// In bytes. The plots and tables have the rest of the page's 5 MB.
const BUDGET: usize = 2_800_000;
/// With more sprites than this, the budget leaves too few frames to show a motion.
const MOST_SPRITES: usize = 3000;
/// Below this many frames, sprites are left out instead.
const FEWEST_FRAMES: usize = 12;
const WIDTH: f64 = 880.0;
const HEIGHTS: [f64; 2] = [260.0, 520.0];
const MARGIN: f64 = 52.0;
/// A run that lasts between these many seconds plays in real time.
const PLAYING_TIMES: [f64; 2] = [1.5, 32.0];
/// The page holds the run again at up to this many scales, each this many times the last, until a
/// typical body has this radius in pixels. Single precision would not go further.
const MOST_CLOSE_UPS: i32 = 5;
const CLOSER: f64 = 4.0;
const CLEAR_RADIUS: f64 = 12.0;
/// A film with more frames than this gives some up to make room for a close-up.
const AMPLE_FRAMES: usize = 200;

pub(super) struct Film {
    pub svg: String,
    /// Templates of the same picture at greater scales, in which small bodies have their shapes.
    pub close_ups: String,
    /// The x and y of its centre, and its pixels in a metre.
    pub view: [f64; 3],
    /// The simulated time of each frame.
    pub times: Vec<f64>,
    /// How long it plays.
    pub seconds: f64,
    pub is_complete: bool,
}

/// For a page of which this many bytes are `taken`, or else as a picture alone.
pub(super) fn film(report: &Report, taken: Option<usize>) -> Film {
    let budget = BUDGET.saturating_sub(taken.unwrap_or(0)).max(BUDGET / 10);
    let bounds = report.action.with_scenery(&report.layout, &report.first);
    let scale = bounds.scale_to_fit(Vec2::new(WIDTH, HEIGHTS[1]) - 2.0 * MARGIN);
    let height = (bounds.size().y * scale + 2.0 * MARGIN).round();
    let mut camera = Camera {
        stage: Stage {
            layout: &report.layout,
            reach: &report.reach,
            scale,
        },
        centre: bounds.centre(),
        size: Vec2::new(WIDTH, height.clamp(HEIGHTS[0], HEIGHTS[1])),
        poses: report.poses.every(1),
    };
    let radius = typical_size(&report.layout, &report.first).map(|it| it * scale);
    let steps =
        (radius.filter(|_| taken.is_some())).map_or(0.0, |it| (CLEAR_RADIUS / it).log(CLOSER));
    let steps = (steps.ceil() as i32).min(MOST_CLOSE_UPS);
    let sprites = camera.stage.sprites();
    let scenery = sprites.iter().filter(|s| s.layer == Layer::Anchored);
    let has_little_scenery = scenery.count() < MOST_SPRITES / 10;
    let (mut frame_step, mut sprite_step) = (1, sprites.len().div_ceil(MOST_SPRITES).max(1));
    loop {
        let is_shown = |sprite: &Sprite| {
            let (Owner::Body(index) | Owner::Constraint(index)) = sprite.owner;
            let is_landmark = sprite.layer == Layer::Anchored && has_little_scenery;
            (is_landmark || index.is_multiple_of(sprite_step)) && sprite_step <= sprites.len()
        };
        let svg = camera.svg(&report.title, &is_shown);
        let shares = if steps > 0 && camera.poses.len() > AMPLE_FRAMES {
            3
        } else {
            1
        };
        if shares * svg.len() <= budget {
            return Film {
                close_ups: camera.close_ups(steps, budget - svg.len(), &is_shown),
                view: [camera.centre.x, camera.centre.y, scale],
                svg,
                times: camera.poses.iter().map(|pose| pose.time).collect(),
                seconds: camera.seconds(),
                is_complete: sprite_step == 1,
            };
        }
        if camera.poses.len() > FEWEST_FRAMES {
            let excess = svg.len().div_ceil(budget);
            frame_step *= excess.min(camera.poses.len() / FEWEST_FRAMES).max(2);
            camera.poses = report.poses.every(frame_step);
        } else {
            sprite_step *= 2;
        }
    }
}

#[derive(Clone)]
pub(super) struct Camera<'r> {
    pub stage: Stage<'r>,
    pub centre: Vec2,
    pub size: Vec2,
    pub poses: Vec<&'r Pose>,
}

impl Camera<'_> {
    pub fn pixel(&self, point: Vec2) -> Vec2 {
        0.5 * self.size + flipped(point - self.centre) * self.stage.scale
    }

    fn seconds(&self) -> f64 {
        let ([shortest, longest], frames) = (PLAYING_TIMES, self.poses.len() as f64);
        let span = self.poses[self.poses.len() - 1].time - self.poses[0].time;
        match (shortest..=longest).contains(&span) {
            true => span * frames / (frames - 1.0),
            false => (frames / 50.0).clamp(shortest, longest),
        }
    }

    /// The picture's first tag, and its paper.
    pub fn opening(&self, title: &str) -> String {
        let (Vec2 { x: w, y: h }, title) = (self.size, Text(title, 200));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {w} {h}\" width=\"{w}\" \
             height=\"{h}\" role=\"img\" aria-label=\"Animation: {title}\" font-family=\"{FONT}\" \
             font-size=\"13\" fill=\"none\" stroke-linejoin=\"round\">\n\
             <rect width=\"{w}\" height=\"{h}\" fill=\"#fff\"/>\n"
        )
    }

    fn svg(&self, title: &str, is_shown: &dyn Fn(&Sprite) -> bool) -> String {
        let mut out = self.opening(title) + "<g class=\"grid\">";
        self.grid(&mut out);
        out + "</g>" + &self.action(is_shown) + "</svg>\n"
    }

    fn action(&self, is_shown: &dyn Fn(&Sprite) -> bool) -> String {
        let mut out = "<g class=\"action\">".to_owned();
        self.trails(&mut out);
        for sprite in self.stage.sprites().iter().filter(|it| is_shown(it)) {
            self.sprite(&mut out, sprite);
        }
        out + "</g>"
    }

    /// As many as fit in `budget` bytes, from the closest.
    fn close_ups(&self, steps: i32, budget: usize, is_shown: &dyn Fn(&Sprite) -> bool) -> String {
        let mut out = String::new();
        for zoom in (1..=steps).rev().map(|step| CLOSER.powi(step)) {
            let mut closer = self.clone();
            closer.stage.scale *= zoom;
            let action = closer.action(is_shown);
            if out.len() + action.len() > budget {
                break;
            }
            put!(
                out,
                "<template data-zoom=\"{zoom}\"><svg>{action}</svg></template>\n"
            );
        }
        out
    }

    fn grid(&self, out: &mut String) {
        let (Vec2 { x: w, y: h }, scale) = (self.size, self.stage.scale);
        let (step, half) = (round_step(70.0 / scale), (0.5 * self.size - 28.0) / scale);
        let (low, high) = (self.centre - half, self.centre + half);
        let (mut lines, mut labels) = (String::new(), String::new());
        for value in multiples(step, low.x, high.x) {
            let x = Short(self.pixel(Vec2::splat(value)).x, 1);
            let (y, label) = (h - 7.0, tick_label(value));
            put!(lines, "M{x} 0V{}", h - 20.0);
            put!(
                labels,
                "<text x=\"{x}\" y=\"{y}\" text-anchor=\"middle\">{label} m</text>"
            );
        }
        for value in multiples(step, low.y, high.y) {
            let (y, label) = (
                Short(self.pixel(Vec2::splat(value)).y, 1),
                tick_label(value),
            );
            put!(lines, "M0 {y}H{w}");
            put!(labels, "<text x=\"6\" y=\"{y}\" dy=\"-4\">{label} m</text>");
        }
        put!(out, "<path d=\"{lines}\" stroke=\"{}\"/>\n", Colour::GRID);
        put!(
            out,
            "<g fill=\"{}\" font-size=\"11\">{labels}</g>\n",
            Colour::FAINT_INK
        );
    }

    /// The paths of the mass centres, where the frames are close enough to show them.
    fn trails(&self, out: &mut String) {
        for (index, colour) in self.stage.trails() {
            let centres = self.poses.iter().filter_map(|pose| pose.shown(index));
            let path: Vec<Vec2> = centres.map(|p| self.pixel(Vec2::new(p.x, p.y))).collect();
            let leaps = path.windows(2).filter(|leg| leg[0].distance(leg[1]) > 40.0);
            if 10 * leaps.count() < path.len() {
                let points = point_list(path.into_iter());
                put!(out, "<polyline points=\"{points}\" stroke=\"{colour}\" ");
                put!(out, "stroke-width=\"1.3\" opacity=\".45\"/>\n");
            }
        }
    }

    pub fn sprite(&self, out: &mut String, sprite: &Sprite) {
        let poses = self.poses.iter();
        let places: Vec<_> = poses.map(|pose| sprite.place(pose, &self.stage)).collect();
        let Some(&stand_in) = places.iter().flatten().next() else {
            return;
        };
        let track = |value: &dyn Fn(Placement) -> String| -> Vec<String> {
            places
                .iter()
                .map(|p| value(p.unwrap_or(stand_in)))
                .collect()
        };
        let translate = track(&|p| point_list([self.pixel(p.origin)].into_iter()));
        let rotate = track(&|p| Short(-p.angle.to_degrees() % 360.0, 1).to_string());
        let stretch = track(&|p| {
            // A browser draws nothing that is squashed quite flat.
            let [x, y] =
                [p.stretch.x, p.stretch.y].map(|s| Short(s.abs().max(1e-3).copysign(s), 3));
            format!("{x},{y}")
        });
        let transforms = [
            ("translate", translate, ""),
            ("rotate", rotate, "0"),
            ("scale", stretch, "1,1"),
        ];
        let seconds = Short(self.seconds(), 3);
        let timing = format!("dur=\"{seconds}s\" calcMode=\"discrete\" repeatCount=\"indefinite\"");
        let (mut groups, mut stretches) = (0, false);
        if places.iter().any(Option::is_none) {
            let shown = places.iter().map(|p| if p.is_some() { "1" } else { "0" });
            let values = shown.collect::<Vec<_>>().join(";");
            put!(out, "<g opacity=\"{}\">", &values[..1]);
            put!(
                out,
                "<animate attributeName=\"opacity\" {timing} values=\"{values}\"/>"
            );
            groups += 1;
        }
        for (kind, values, identity) in transforms {
            let varies = values.iter().any(|value| *value != values[0]);
            if varies || values[0] != identity {
                put!(out, "<g transform=\"{kind}({})\"", values[0]);
                if let (Owner::Body(index), Layer::Anchored | Layer::Bodies, "translate") =
                    (sprite.owner, sprite.layer, kind)
                {
                    let body = &self.stage.layout.bodies[index];
                    let name = body.name.clone().unwrap_or(body.id.to_string());
                    if varies || !body.is_anchored {
                        put!(
                            out,
                            " data-body=\"{index}\" data-name=\"{}\"",
                            Text(&name, 30)
                        );
                    }
                }
                put!(out, ">");
                (groups, stretches) = (groups + 1, kind == "scale");
            }
            if varies {
                put!(
                    out,
                    "<animateTransform attributeName=\"transform\" type=\"{kind}\" "
                );
                put!(out, "{timing} values=\"{}\"/>", values.join(";"));
            }
        }
        for mark in &sprite.marks {
            write_mark(out, mark, stretches);
        }
        put!(out, "{}\n", "</g>".repeat(groups));
    }
}

fn write_mark(out: &mut String, mark: &Mark, stretches: bool) {
    let list = |points: &[Vec2]| point_list(points.iter().copied().map(flipped));
    match &mark.shape {
        Trace::Circle(radius) => put!(out, "<circle r=\"{}\"", Short(*radius, 1)),
        Trace::Polygon(loops) => match &loops[..] {
            [rim] => put!(out, "<polygon points=\"{}\"", list(rim)),
            _ => {
                let path: String = loops.iter().map(|it| format!("M{}Z", list(it))).collect();
                put!(out, "<path fill-rule=\"evenodd\" d=\"{path}\"");
            }
        },
        Trace::Line(points) => put!(out, "<polyline points=\"{}\"", list(points)),
        Trace::Label(height, text) => {
            let (y, text, ink) = (Short(4.5 - height, 1), Text(text, 60), mark.stroke);
            put!(
                out,
                "<text y=\"{y}\" text-anchor=\"middle\" fill=\"{ink}\" stroke=\"#fff\" "
            );
            put!(
                out,
                "stroke-width=\"3\" stroke-opacity=\".7\" paint-order=\"stroke\">"
            );
            return put!(out, "{text}</text>");
        }
    }
    if let Some(fill) = mark.fill {
        put!(out, " fill=\"{fill}\"");
    }
    if stretches {
        put!(out, " vector-effect=\"non-scaling-stroke\"");
    }
    put!(
        out,
        " stroke=\"{}\" stroke-width=\"{}\"/>",
        mark.stroke,
        Short(mark.width, 1)
    );
}

/// SVG's y runs downward.
fn flipped(point: Vec2) -> Vec2 {
    Vec2::new(point.x, -point.y)
}

pub(super) fn point_list(points: impl Iterator<Item = Vec2>) -> String {
    let points = points.map(|p| format!("{},{}", Short(p.x, 1), Short(p.y, 1)));
    points.collect::<Vec<_>>().join(" ")
}
