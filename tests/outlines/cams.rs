//! Cams that lift a follower against its weight.

use std::f64::consts::{PI, TAU};

use formula_sim::prelude::*;

use crate::support::assert_worst;
use crate::{G, on_earth, run};

const MASS: f64 = 0.5;
const ROLLER: f64 = 0.01;

/// The height of the follower's face or axle at an angle of the cam, and its first two derivatives.
type Law = Box<dyn Fn(f64) -> [f64; 3]>;

struct Cam {
    name: &'static str,
    outline: Outline,
    law: Law,
    has_roller: bool,
    /// The angle at which the follower slows hardest.
    crest: f64,
}

/// The outline that moves a follower by `law`: the envelope of its face, or of its roller.
fn profile(law: &Law, has_roller: bool) -> Outline {
    Outline::curve(|u| {
        let ([height, slope, _], (sin, cos)) = (law(TAU * u), (TAU * u).sin_cos());
        let inward = ROLLER / height.hypot(slope);
        let (up, across) = match has_roller {
            true => (height * (1.0 - inward), slope * inward),
            false => (height, slope),
        };
        (up * sin + across * cos, up * cos - across * sin)
    })
}

fn cams() -> Vec<Cam> {
    let (radius, offset) = (0.05, 0.01);
    let eccentric = |has_roller: bool| -> Law {
        Box::new(move |angle| {
            let (sin, cos) = angle.sin_cos();
            let (side, rate) = (offset * sin, offset * cos);
            let reach = ((radius + ROLLER).powi(2) - side * side).sqrt();
            let slope = -side * rate / reach;
            let bend = (side * side - rate * rate - slope * slope) / reach;
            match has_roller {
                true => [reach - rate, side + slope, rate + bend],
                false => [radius - rate, side, rate],
            }
        })
    };
    // A harmonic rise and return within `span`, between dwells.
    let harmonic = |start: f64, span: f64| -> Law {
        Box::new(move |angle| {
            let (along, pace) = (angle.rem_euclid(TAU) - start, TAU / span);
            let (sin, cos) = (pace * along).sin_cos();
            match (0.0..=span).contains(&along) {
                true => [
                    0.06 - 0.01 * cos,
                    0.01 * pace * sin,
                    0.01 * pace * pace * cos,
                ],
                false => [0.05, 0.0, 0.0],
            }
        })
    };
    let both = [false, true].into_iter().flat_map(|has_roller| {
        let cam = |name, outline, law, crest| Cam {
            name,
            outline,
            law,
            has_roller,
            crest,
        };
        let drawn = |name, law: Law, crest| cam(name, profile(&law, has_roller), law, crest);
        let disc = Outline::circle(radius).shifted(0.0, -offset);
        let bored = disc.clone().hole(Outline::circle(0.004));
        [
            cam("eccentric disc", disc, eccentric(has_roller), PI),
            cam("eccentric with a bore", bored, eccentric(has_roller), PI),
            drawn("eccentric curve", eccentric(has_roller), PI),
            drawn("harmonic", harmonic(0.0, TAU), PI),
            drawn("harmonic with a dwell", harmonic(0.7, 4.1), 2.75),
        ]
    });
    both.collect()
}

impl Cam {
    /// `body[2]` is the follower.
    fn scene(&self, speed: f64) -> Scene {
        let (mut scene, height) = (on_earth(), (self.law)(0.0)[0]);
        let cam = scene.add(Body::outline(self.outline.clone()).friction(0.0, 0.0));
        let (follower, y) = match self.has_roller {
            true => (Body::circle(ROLLER), height),
            false => (Body::rectangle(0.1, 0.01), height + 0.005),
        };
        let follower = scene.add(follower.at(0.0, y).mass(MASS));
        scene.add(Motor::new(GROUND, cam, 0.0, 0.0, Drive::velocity(speed)));
        scene.add(Slot::new(GROUND, follower, 0.0, y, 0.5 * PI).keyed());
        scene
    }
}

#[test]
fn the_follower_keeps_to_its_law_and_the_force_to_newtons() {
    for cam in cams() {
        let (speed, mut frames) = (15.0, Vec::new());
        let mut sim = cam.scene(speed).frame_time(0.003).start().unwrap();
        while sim.time() < 1.0 {
            sim.step().unwrap();
            let [height, slope, bend] = (cam.law)(speed * sim.time());
            let lean = if cam.has_roller { slope / height } else { 0.0 };
            let acceleration = bend * speed * speed;
            let found = [
                sim.eval(formula!("body[2].a.y")),
                sim.eval(formula!("|normalforce(1, 2)|")),
            ];
            frames.push((
                found,
                [acceleration, MASS * (G + acceleration) * lean.hypot(1.0)],
            ));
        }
        assert_eq!(
            (sim.stats().crowd_frames, sim.stats().impacts),
            (0, 0),
            "{}",
            cam.name
        );
        for (i, what) in ["acceleration", "force"].into_iter().enumerate() {
            let peak = frames.iter().map(|it| it.1[i].abs()).fold(0.0, f64::max);
            let errors = frames.iter().map(|it| (it.0[i] - it.1[i]) / peak);
            let what = format!("{}, roller {}: {what}", cam.name, cam.has_roller);
            assert_worst(&what, errors, 1e-6);
        }
    }
}

#[test]
fn the_follower_jumps_once_the_cam_falls_away_faster_than_its_weight() {
    for cam in cams() {
        let critical = (-G / (cam.law)(cam.crest)[2]).sqrt();
        let force = |speed: f64| {
            let mut scene = cam.scene(speed);
            let sim = run(
                scene.frame_time(cam.crest / speed / 20.0),
                cam.crest / speed,
            );
            sim.eval(formula!("normalforce(1, 2).y"))
        };
        assert!(force(critical * (1.0 - 1e-6)) > 0.0, "{}", cam.name);
        assert_eq!(force(critical * (1.0 + 1e-6)), 0.0, "{}", cam.name);
    }
}

/// A cubic spline's curvature errs by about a twelfth of the square of the angle between points.
#[test]
fn a_spline_through_the_points_of_a_cam_converges_on_its_acceleration() {
    for count in [96, 720] {
        let step = TAU / f64::from(count);
        let points = (0..count).map(|n| crate::polar(0.05, step * f64::from(n)));
        let cam = Cam {
            outline: Outline::spline(points).shifted(0.0, -0.01),
            ..cams().remove(0)
        };
        let mut sim = cam.scene(15.0).start().unwrap();
        let errors = (0..30).map(|_| {
            sim.step().unwrap();
            sim.eval(formula!("body[2].a.y")) / 225.0 - (cam.law)(15.0 * sim.time())[2]
        });
        assert_worst("spline cam, m/rad²", errors, 0.05 * step * step / 10.0);
        assert_eq!((sim.stats().crowd_frames, sim.stats().impacts), (0, 0));
    }
}
