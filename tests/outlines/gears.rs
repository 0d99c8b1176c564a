//! Involute gears whose teeth really touch.

use std::f64::consts::{PI, TAU};

use formula_sim::prelude::*;

use crate::support::assert_worst;
use crate::{Place, polar};

const MODULE: f64 = 0.01;
const PRESSURE_ANGLE: f64 = PI / 9.0;
/// What each flank is thinned by, along the pitch circle.
const BACKLASH: f64 = 1e-4;

/// The point at a share of the way round a tooth: up a flank, over the tip, down, and along the root.
fn on_tooth(teeth: f64, tooth: f64, stretch: u32, u: f64) -> Place {
    let pitch = 0.5 * MODULE * teeth;
    let (base, root) = (pitch * PRESSURE_ANGLE.cos(), pitch - 1.25 * MODULE);
    let half = 0.5 * PI / teeth + PRESSURE_ANGLE.tan() - PRESSURE_ANGLE - BACKLASH / pitch;
    let most = (((pitch + MODULE) / base).powi(2) - 1.0).sqrt();
    let flank = |roll: f64| (base * roll.hypot(1.0), half - roll + roll.atan());
    let (radius, angle) = match stretch {
        0 => (root + (base - root) * u, -half),
        1 => (flank(most * u).0, -flank(most * u).1),
        2 => (flank(most).0, flank(most).1 * (2.0 * u - 1.0)),
        3 => flank(most * (1.0 - u)),
        4 => (base + (root - base) * u, half),
        _ => (root, half + (TAU / teeth - 2.0 * half) * u),
    };
    polar(radius, angle + TAU * tooth / teeth)
}

fn from_one_function(teeth: f64) -> Outline {
    Outline::curve(|u| {
        let (tooth, along) = ((u * teeth).floor(), (u * teeth).fract() * 6.0);
        on_tooth(teeth, tooth, along as u32, along.fract())
    })
}

fn flank_by_flank(teeth: f64) -> Outline {
    let (x, y) = on_tooth(teeth, 0.0, 0, 0.0);
    let stretches = (0..teeth as u32).flat_map(|tooth| [1, 3, 5].map(|it| (f64::from(tooth), it)));
    let path = stretches.fold(Outline::start(x, y), |path, (tooth, stretch)| {
        path.curve(|u| on_tooth(teeth, tooth, stretch, u))
    });
    path.close()
}

#[test]
fn involute_gears_hold_their_ratio() {
    let cases = [
        (from_one_function as fn(_) -> _, 0.0),
        (flank_by_flank, 0.0),
        (flank_by_flank, 0.1),
    ];
    for (gear, friction) in cases {
        let (mut scene, start) = (Scene::new(), PI + PI / 30.0 + 2.0 * BACKLASH / 0.15);
        let pinion = Body::outline(gear(20.0)).mass(1.0).spin(1.5);
        let pinion = scene.add(pinion.friction(friction, friction));
        let wheel = Body::outline(gear(30.0)).at(0.25, 0.0).angle(start);
        let wheel = scene.add(wheel.mass(2.0).spin(-1.0));
        scene.add(Motor::new(GROUND, pinion, 0.0, 0.0, Drive::velocity(1.5)));
        scene.add(Pin::new(GROUND, wheel, 0.25, 0.0));
        scene.add(Torque::new(wheel, 1.0));
        let mut sim = scene.start().unwrap();
        let errors = (0..60).flat_map(|_| {
            sim.step().unwrap();
            let (p, v) = (sim.world().body(wheel).p(), sim.world().body(wheel).v());
            [v.r + 1.0, (start - p.r) / sim.time() - 1.0]
        });
        assert_worst("ratio of involute gears", errors, 1e-6);
        assert_eq!(sim.stats().crowd_frames, 0);
    }
}
