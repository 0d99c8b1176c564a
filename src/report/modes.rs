//! An animation of each mode.

use std::f64::consts::TAU;

use sim_core::plumbing::view::{EndView, View};
use sim_core::{Mode, Simulation};

use super::animation::{Camera, point_list};
use super::markup::{Text, put};
use super::page::PLOTS_BUDGET;
use crate::drawing::ticks::significant;
use crate::drawing::{Bounds, Colour, Layout, Pose, Reach, Stage, Vec2, nth_colour, place_of};
use crate::findings::character;

/// In pixels.
const SIZE: Vec2 = Vec2::new(330.0, 250.0);
const MARGIN: f64 = 24.0;
/// Whatever its frequency, a cycle takes this many seconds and frames.
const PERIOD: f64 = 1.6;
const FRAMES: u32 = 32;
/// A stick figure keeps one frame in this many, and the browser fills in the rest.
const STICK_STEP: usize = 4;
/// The most that anything moves, as a share of the scene, and turns, in radians.
const SWING: [f64; 2] = [0.12, 0.3];

pub(super) fn figures<'m>(
    sim: &Simulation,
    modes: &'m [Mode],
) -> impl Iterator<Item = String> + use<'m> {
    let (layout, rest) = (View(sim).layout(), View(sim).pose());
    let (mut action, mut reach) = (Bounds::default(), Reach::default());
    action.include(&layout, &rest, &rest);
    reach.include(&layout, &rest);
    let bounds = action.with_scenery(&layout, &rest);
    let swing = SWING[0] * bounds.size().max_element();
    let scale = bounds.grown(swing).scale_to_fit(SIZE - 2.0 * MARGIN);
    (1..modes.len() + 1).zip(modes).map(move |(number, mode)| {
        let poses = cycle(&layout, &rest, mode, swing);
        let camera = Camera {
            stage: Stage {
                layout: &layout,
                reach: &reach,
                scale,
            },
            centre: bounds.centre(),
            size: SIZE,
            poses: poses.iter().collect(),
        };
        let (frequency, character) = (significant(mode.frequency(), 5), character(mode));
        let caption = format!("Mode {number}: {frequency} Hz, {character}");
        let (share, mut drawn) = (PLOTS_BUDGET / modes.len(), String::new());
        for sprite in camera.stage.sprites() {
            camera.sprite(&mut drawn, &sprite);
            if drawn.len() + drawn.len() / 10 > share {
                drawn = stick_figure(&camera);
                break;
            }
        }
        let (opening, caption) = (camera.opening(&caption), Text(&caption, 100));
        format!("<figure>{opening}{drawn}</svg><figcaption>{caption}</figcaption></figure>")
    })
}

/// The poses of one cycle, in which nothing moves by more than `swing` metres.
fn cycle(layout: &Layout, rest: &Pose, mode: &Mode, swing: f64) -> Vec<Pose> {
    let shapes = |phase| {
        layout
            .bodies
            .iter()
            .map(move |body| mode.shape_at(body.id, phase))
    };
    let extremes = shapes(0.0).chain(shapes(0.25 * TAU));
    let excess = extremes.fold(f64::MIN_POSITIVE, |most, it| {
        most.max(it.magnitude() / swing).max(it.r.abs() / SWING[1])
    });
    let pose = |share: f64| {
        let bodies = rest.bodies.iter().zip(shapes(TAU * share));
        Pose {
            time: PERIOD * share,
            bodies: bodies
                .map(|(&p, shape)| p + shape * excess.recip())
                .collect(),
            ..rest.clone()
        }
    };
    (0..FRAMES)
        .map(|frame| pose(f64::from(frame) / f64::from(FRAMES)))
        .collect()
}

/// For modes that are too many to draw in full: a line for each constraint, a dot for each body.
fn stick_figure(camera: &Camera<'_>) -> String {
    let layout = camera.stage.layout;
    let points = |points: &[Vec2]| point_list(points.iter().map(|&it| camera.pixel(it).round()));
    let lines = |pose: &Pose| -> String {
        let line = |ends: &[EndView]| {
            // The two ends of a pin are in one place, so it is drawn from the bodies' centres.
            let mut path: Vec<Vec2> = ends.iter().map(|&end| place_of(end, pose)).collect();
            let arms = ends
                .iter()
                .zip([0, path.len() + 1])
                .filter(|_| ends.len() == 2);
            for (&end, place) in arms.filter(|(end, _)| end.body.is_some() && end.arm != Vec2::ZERO)
            {
                path.insert(
                    place.min(path.len()),
                    place_of(
                        EndView {
                            arm: Vec2::ZERO,
                            ..end
                        },
                        pose,
                    ),
                );
            }
            format!("M{}", points(&path))
        };
        layout.constraints.iter().map(|it| line(&it.ends)).collect()
    };
    let dots = |pose: &Pose| -> String {
        (pose.bodies.iter())
            .map(|p| format!("M{}h0", points(&[Vec2::new(p.x, p.y)])))
            .collect()
    };
    let mut out = String::new();
    for (path, colour, width) in [
        (&lines as &dyn Fn(&Pose) -> String, Colour::INK, 1),
        (&dots, nth_colour(0), 4),
    ] {
        let poses = camera
            .poses
            .iter()
            .step_by(STICK_STEP)
            .chain(camera.poses.first());
        let values: Vec<String> = poses.map(|pose| path(pose)).collect();
        put!(
            out,
            "<path d=\"{}\" stroke=\"{colour}\" stroke-width=\"{width}\" ",
            values[0]
        );
        put!(
            out,
            "stroke-linecap=\"round\"><animate attributeName=\"d\" dur=\"{PERIOD}s\" "
        );
        put!(
            out,
            "repeatCount=\"indefinite\" values=\"{}\"/></path>",
            values.join(";")
        );
    }
    out
}
