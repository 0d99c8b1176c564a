//! Mass properties, sections and vertices of outlines, and what is wrong with bad ones.

use std::f64::consts::{PI, TAU};

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, assert_vector};
use crate::{assert_properties, ellipse, polar, properties, rectangle};

fn half_disc() -> Outline {
    (Outline::start(2.0, 0.0).arc_through((0.0, 2.0), (-2.0, 0.0))).close()
}

fn alone(outline: Outline) -> Result<Simulation, Error> {
    let mut scene = Scene::new();
    scene.add(Body::outline(outline).name("part"));
    scene.start()
}

#[test]
fn mass_properties_have_their_closed_forms() {
    let height = 8.0 / (3.0 * PI);
    let moment = 4.0 * PI - 2.0 * PI * height * height;
    assert_properties(half_disc(), [2.0 * PI, 0.0, height, moment], 1e-14);
    assert_properties(half_disc().centred(), [2.0 * PI, 0.0, 0.0, moment], 1e-14);
    let moved = half_disc().rotated(0.5 * PI).scaled(0.5).shifted(3.0, 4.0);
    assert_properties(
        moved,
        [0.5 * PI, 3.0 - 0.5 * height, 4.0, moment / 16.0],
        1e-14,
    );
    assert_properties(
        ellipse(3.0, 0.2),
        [0.6 * PI, 0.0, 0.0, 0.15 * PI * 9.04],
        1e-13,
    );
    let cardioid = Outline::curve(|u| polar(1.0 + (TAU * u).cos(), TAU * u));
    let moment = 35.0 * PI / 16.0 - 1.5 * PI * 25.0 / 36.0;
    assert_properties(cardioid, [1.5 * PI, 5.0 / 6.0, 0.0, moment], 1e-12);

    let plate = rectangle(6.0, 4.0).hole(Outline::circle(1.0).shifted(1.0, 0.0));
    let (area, x) = (24.0 - PI, -PI / (24.0 - PI));
    assert_properties(
        plate,
        [area, x, 0.0, 104.0 - 1.5 * PI - area * x * x],
        1e-14,
    );
}

#[test]
fn a_polygon_and_a_circle_are_the_same_as_outlines() {
    let corners = [(0.0, 0.0), (0.0, 0.3), (0.1, 0.1), (0.7, 0.2)];
    let pairs = [
        (Body::polygon(corners), Outline::polygon(corners)),
        (Body::circle(0.5), Outline::circle(0.5)),
    ];
    for (body, outline) in pairs {
        let mut scene = Scene::new();
        scene.add(body);
        let sim = scene.start().unwrap();
        let (p, body) = (sim.world().body(1).p(), sim.world().body(1));
        assert_properties(outline, [body.mass(), p.x, p.y, body.moment()], 1e-15);
    }
}

#[test]
fn a_spline_passes_through_its_points() {
    let points = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)];
    let sim = alone(Outline::spline(points)).unwrap();
    assert_near(sim.eval(formula!("section(1, vector(1, 0))")), 2.0, 1e-14);
    // By symmetry its handles are half a unit long, and such a Bézier quarter encloses 61/80.
    assert_near(properties(Outline::spline(points))[0], 3.05, 1e-14);
}

#[test]
fn a_curve_with_corners_or_with_noise_is_followed() {
    let diamond = Outline::curve(|u| {
        let (sin, cos) = (TAU * u + 0.3).sin_cos();
        polar((sin.abs() + cos.abs()).recip(), TAU * u + 0.3)
    });
    assert_properties(diamond.clone(), [2.0, 0.0, 0.0, 2.0 / 3.0], 1e-12);
    let sim = alone(diamond).unwrap();
    assert_vector(sim.world().body(1).vertex(1.0), [0.0, 1.0, 0.0], 1e-12);
    assert_eq!(sim.world().body(1).vertex(5.0), Vector::ZERO);
    let slope = |angle: f64| ((angle + 1e-6).sin() - (angle - 1e-6).sin()) / 2e-6;
    let noisy = Outline::curve(|u| (slope(TAU * u), (TAU * u).sin()));
    assert_properties(noisy, [PI, 0.0, 0.0, 0.5 * PI], 1e-8);
}

#[test]
fn sections_and_vertices_are_exact() {
    let (oval, half) = (
        alone(ellipse(3.0, 1.0)).unwrap(),
        alone(half_disc()).unwrap(),
    );
    for (x, y) in (0..20).map(|n| polar(1.0, 0.33 * f64::from(n))) {
        let width = formula!("section(1, vector({x}, {y}))");
        assert_near(oval.eval(width), 2.0 * (3.0 * y).hypot(x), 1e-12);
        assert_near(half.eval(width), 2.0 + 2.0 * y.abs(), 1e-14);
    }
    assert_eq!(oval.world().body(1).vertex(1.0), Vector::ZERO);
    assert_vector(half.world().body(1).vertex(2.0), [-2.0, 0.0, 0.0], 0.0);
    assert_eq!(half.world().body(1).vertex(3.0), Vector::ZERO);
}

#[test]
fn a_bad_outline_is_refused_with_its_body_and_its_fault() {
    let (plate, disc) = (|| rectangle(4.0, 4.0), Outline::circle);
    let cases = [
        (disc(-1.0), "radius of -1"),
        (Outline::polygon([]), "no usable size"),
        (
            Outline::polygon([(0.0, 0.0), (1.0, 0.0)]),
            "crossing itself",
        ),
        (
            Outline::polygon([(0.0, 0.0), (2.0, 2.0), (2.0, 0.0), (0.0, 2.0)]),
            "itself at (1, 1)",
        ),
        (
            Outline::polygon([(0.0, 0.0), (f64::NAN, 2.0), (2.0, 0.0)]),
            "not finite",
        ),
        (Outline::spline([(0.0, 0.0), (1.0, 0.0)]), "at least 3"),
        (
            Outline::spline([(0.0, 0.0), (1.0, 0.0), (1.0, 0.0), (0.0, 1.0)]),
            "2 and 3",
        ),
        (Outline::curve(|u| polar(1.0, 6.0 * u)), "not closed"),
        (Outline::curve(|_| (1.0, 1.0)), "no usable size"),
        (
            Outline::curve(|u| (u, (0.5 - u).sqrt())),
            "no finite point at u = 0.5",
        ),
        (
            Outline::curve(|u| polar(1.0 + f64::from(u > 0.3), TAU * u)),
            "at u = 0.3",
        ),
        (
            Outline::curve(|u| ((TAU * u).cos(), (2.0 * TAU * u).sin())),
            "crossing itself",
        ),
        (
            Outline::curve(|u| polar(1.0, 2.0 * TAU * u)),
            "crossing itself",
        ),
        (
            Outline::start(0.0, 0.0)
                .arc_through((2.0, 0.0), (1.0, 0.0))
                .close(),
            "has no arc",
        ),
        (plate().hole(disc(2.5)), "hole 1 crossing its rim"),
        (plate().hole(disc(1.0).shifted(9.0, 0.0)), "hole 1 outside"),
        (
            plate().hole(disc(1.0)).hole(disc(0.5)),
            "hole 2 inside its hole 1",
        ),
        (plate().hole(disc(1.0).hole(disc(0.5))), "hole with a hole"),
        (plate().scaled(0.0), "scaled by 0"),
        (disc(1.0).scaled(1e200), "no usable size"),
        (plate().shifted(f64::INFINITY, 0.0), "shifted by (inf, 0)"),
    ];
    for (outline, fault) in cases {
        assert_mentions(alone(outline).expect_err(fault), &["\"part\"", fault]);
    }
}
