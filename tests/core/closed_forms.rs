//! Motions with exact solutions, compared on every frame at default settings.

use formula_sim::prelude::*;

use crate::support::{assert_worst, run};

const TOLERANCE: f64 = 1e-7;

/// Records two numbers, and compares them with `exact` at each time.
#[track_caller]
fn assert_follows(
    what: &str,
    mut scene: Scene,
    (position, velocity): (impl Number, impl Number),
    exact: impl Fn(f64) -> [f64; 2],
) {
    scene.add(Meter::new("state").y("p", position).y("v", velocity));
    let sim = run(&scene, 10.0);
    let (times, series) = (sim.recording().times(), sim.recording().series());
    let errors = times.iter().enumerate().flat_map(|(frame, &time)| {
        [0, 1].map(|column| series[column].values()[frame] - exact(time)[column])
    });
    assert_worst(what, errors, TOLERANCE);
}

#[test]
fn a_driven_damped_oscillator() {
    let (mass, stiffness, damping, push, rate) = (2.0, 50.0, 1.5, 3.0, 4.0);
    let mut scene = Scene::new();
    let ball = scene.add(Body::circle(0.1).mass(mass).at(0.3, 0.0));
    let wall = Point::global(GROUND, -2.0, 0.0);
    scene.add(
        Spring::new(&wall, ball)
            .stiffness(stiffness)
            .rest_length(2.0),
    );
    scene.add(Damper::new(&wall, ball).coefficient(damping));
    scene.add(Force::new(ball, formula!("{push} * cos({rate}*t)"), 0.0));

    let (elastic, viscous): (f64, f64) = (stiffness - mass * rate * rate, damping * rate);
    let (amplitude, lag) = (push / elastic.hypot(viscous), viscous.atan2(elastic));
    let decay = damping / (2.0 * mass);
    let ringing = f64::sqrt(stiffness / mass - decay * decay);
    let a = 0.3 - amplitude * lag.cos();
    let b = (decay * a - amplitude * rate * lag.sin()) / ringing;
    let state = (formula!("body[1].p.x"), formula!("body[1].v.x"));
    assert_follows("driven damped oscillator", scene, state, |t| {
        let ((sin, cos), fade) = ((ringing * t).sin_cos(), (-decay * t).exp());
        let free = fade * (a * cos + b * sin);
        let free_rate = fade * ringing * (b * cos - a * sin) - decay * free;
        let (sin, cos) = (rate * t - lag).sin_cos();
        [free + amplitude * cos, free_rate - amplitude * rate * sin]
    });
}

#[test]
fn a_fall_with_quadratic_drag() {
    let (g, mass, radius, k) = (9.81, 2.0, 0.25, 0.3);
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(g));
    scene.air_resistance(AirResistance::quadratic(k));
    scene.add(Body::circle(radius).mass(mass));

    let terminal = f64::sqrt(mass * g / (k * 2.0 * radius));
    let state = (formula!("body[1].p.y"), formula!("body[1].v.y"));
    assert_follows("fall with quadratic drag", scene, state, |t| {
        let phase = g * t / terminal;
        let fallen = terminal * terminal / g * phase.cosh().ln();
        [-fallen, -terminal * phase.tanh()]
    });
}

#[test]
fn a_rocket_whose_mass_is_a_formula_burns_out_within_a_frame() {
    let (full, flow, exhaust, burn, g) = (10.0, 1.2, 250.0, 7.013, 9.81);
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(g));
    let mass = formula!("{full} - {flow} * min(t, {burn})");
    let rocket = scene.add(Body::rectangle(0.2, 2.0).mass(mass));
    scene.add(Force::new(rocket, 0.0, flow * exhaust).active_when(formula!("t < {burn}")));

    let state = (formula!("body[1].p.y"), formula!("body[1].v.y"));
    assert_follows("rocket", scene, state, |t| {
        let burnt = t.min(burn);
        let mass = full - flow * burnt;
        let gained = exhaust * f64::ln(full / mass);
        let climbed = exhaust * burnt - mass / flow * gained + gained * (t - burnt);
        [climbed - 0.5 * g * t * t, gained - g * t]
    });
}

#[test]
fn two_like_charges_fly_apart() {
    let (k, masses, charges, start) = (8.99e9, [0.2, 0.6], [2e-6, 5e-6], 0.5);
    let mut scene = Scene::new();
    scene.electrostatics(k);
    scene.add(Body::particle(masses[0]).charge(charges[0]));
    scene.add(Body::particle(masses[1]).charge(charges[1]).at(0.3, 0.4));

    // With r = start·cosh²(u), energy gives v = limit·tanh(u) and t = start·(u + sinh(2u)/2)/limit.
    let reduced = masses[0] * masses[1] / (masses[0] + masses[1]);
    let limit = f64::sqrt(2.0 * k * charges[0] * charges[1] / (reduced * start));
    let state = (
        formula!("length(1, 2)"),
        formula!("|body[2].v - body[1].v|"),
    );
    assert_follows("two charges", scene, state, |t| {
        let newton = |u: f64, _| {
            u - (u + 0.5 * (2.0 * u).sinh() - limit * t / start) / (1.0 + (2.0 * u).cosh())
        };
        let u = (0..50).fold(3.0, newton);
        [start * u.cosh().powi(2), limit * u.tanh()]
    });
}

#[test]
fn a_charge_circles_in_a_magnetic_field() {
    let mut scene = Scene::new();
    scene.add(Body::particle(2.0).charge(3.0).velocity(1.5, 0.0));
    scene.force_field(ForceField::each_body(
        formula!("self.charge * self.v.y * 4"),
        formula!("-self.charge * self.v.x * 4"),
        0.0,
    ));
    let rate = 3.0 * 4.0 / 2.0;
    let state = (formula!("body[1].p.x"), formula!("body[1].v.y"));
    assert_follows("cyclotron", scene, state, |t| {
        [1.5 / rate * f64::sin(rate * t), -1.5 * f64::sin(rate * t)]
    });
}

#[test]
fn a_torsion_pendulum_rings_down() {
    let mut scene = Scene::new();
    let disc = scene.add(Body::circle(0.5).moment(2.0).spin(30.0));
    scene.add(TorsionSpring::new(GROUND, disc).stiffness(20.0));
    scene.add(TorsionDamper::new(GROUND, disc).coefficient(4.0));

    // The roots of 2s² + 4s + 20 are -1 ± 3i. The first swing is more than a half turn.
    let state = (formula!("body[1].p.r"), formula!("body[1].v.r"));
    assert_follows("torsion pendulum", scene, state, |t| {
        let ((sin, cos), size) = (f64::sin_cos(3.0 * t), 10.0 * (-t).exp());
        [size * sin, size * (3.0 * cos - sin)]
    });
}
