//! Every state of a contact, and crowds.

use formula_sim::prelude::*;

use super::{G, ground, under_gravity, weight};

/// The floor is `body[1]`, and its top is at y = 0.
fn with_floor() -> Scene {
    let mut scene = under_gravity();
    let floor = Body::rectangle(60.0, 1.0).at(0.0, -0.5).anchored();
    scene.add(floor.friction(0.9, 0.9).elasticity(1.0));
    scene
}

fn block(x: f64) -> Body {
    Body::rectangle(1.0, 0.25)
        .mass(1.0)
        .at(x, 0.125)
        .friction(0.5, 0.3)
}

fn disc(x: f64) -> Body {
    Body::circle(0.25).mass(1.0).at(x, 0.25).friction(0.5, 0.3)
}

pub fn friction() -> Scene {
    let mut scene = with_floor();
    scene.add(block(-20.0).name("needs no friction"));
    scene.add(block(-18.0).friction(0.0, 0.0).velocity(1.0, 0.0));
    scene.add(block(-16.0).velocity(1.0, 0.0).name("stops after the save"));
    // The same push, between the two limits, holds one block and keeps the other going.
    let stuck = scene.add(block(-14.0));
    let sliding = scene.add(block(-12.0).velocity(-0.01, 0.0));
    scene.add(Force::new(stuck, -4.0, 0.0));
    scene.add(Force::new(sliding, -4.0, 0.0));
    for (x, rise) in [(-10.0, 16.0), (-8.0, 30.0), (-6.0, 0.5 * G / 0.19999)] {
        let breaking_away = scene.add(block(x));
        scene.add(Force::new(breaking_away, formula!("{rise} * t"), 0.0));
    }
    let rolling = scene.add(disc(0.0).velocity(1.0, 0.0).spin(-4.0));
    scene.add(Torque::new(rolling, -0.3));
    scene.add(disc(3.0).velocity(2.7, 0.0).name("rolls after the save"));
    let carrier = scene.add(block(6.0).velocity(2.0, 0.0).friction(0.4, 0.1));
    scene.add(Body::rectangle(0.5, 0.25).at(6.0, 0.375).velocity(2.0, 0.0));
    let tipping = scene.add(
        Body::rectangle(0.2, 1.0)
            .mass(1.0)
            .at(10.0, 0.5)
            .friction(0.9, 0.9),
    );
    scene.add(Force::new(Point::local(tipping, 0.0, 0.5), 1.5, 0.0));
    let meter = Meter::new("floor")
        .y("stuck", formula!("frictionforce(1, {stuck}).x"))
        .y("sliding", formula!("frictionforce(1, {sliding}).x"))
        .y("carrier", formula!("normalforce(1, {carrier}).y"));
    scene.add(meter);
    scene
}

/// Its foot is at the static limit, and only the wall's friction keeps it from slipping.
pub fn ladder() -> Scene {
    let mut scene = with_floor();
    scene.add(
        Body::rectangle(1.0, 10.0)
            .at(-0.5, 5.0)
            .friction(0.9, 0.9)
            .anchored(),
    );
    let outline = [(0.0, 1.25), (1.6, 0.0), (0.81, 0.635)];
    scene.add(Body::polygon(outline).mass(5.0).friction(0.5, 0.4));
    scene
}

/// Contacts and a rope that touch, but carry nothing until after 0.2 s.
pub fn unloaded() -> Scene {
    let mut scene = Scene::new();
    scene.add(Body::rectangle(20.0, 1.0).at(0.0, -0.5).anchored());
    let [resting, roped] = [block(0.0), weight(3.0, 2.0)].map(|body| scene.add(body));
    scene.add(Rope::new(ground(3.0, 3.0), roped));
    for body in [resting, roped] {
        scene.add(Force::new(body, 0.0, formula!("if(t < 0.25, 0, -5)")));
    }
    // All of its load is on one corner.
    let cornered = scene.add(block(6.0));
    scene.add(Force::new(Point::local(cornered, 0.5, 0.0), 0.0, -5.0));
    scene
}

/// Impacts at the start, in the frame that ends at 0.2 s, and after it.
pub fn bounces() -> Scene {
    let mut scene = with_floor();
    scene.add(disc(-6.0).velocity(0.5, -2.0).elasticity(0.8));
    let ball = scene.add(disc(-3.0).at(-3.0, 0.43).spin(3.0).elasticity(0.7));
    scene.add(disc(0.0).at(0.0, 0.7).velocity(1.0, 0.0));
    scene.add(block(3.0).name("at rest"));
    // At the start, one corner touches but carries nothing.
    let lifted = scene.add(block(-9.0).friction(0.9, 0.9));
    scene.add(Force::new(Point::local(lifted, 0.5, 0.0), 0.0, 5.5));
    // Circles on circles, and on a corner.
    for x in [6.0, 6.8] {
        scene.add(Body::circle(0.25).at(x, 2.0).anchored());
    }
    scene.add(disc(0.0).at(6.4, 2.3).friction(0.0, 0.0));
    scene.add(Body::rectangle(1.0, 1.0).at(9.5, 1.5).anchored());
    scene.add(disc(0.0).at(10.07, 2.24));
    scene.add(Meter::new("ball").y("blow", formula!("normalforce(1, {ball}).y")));
    scene
}

/// Each contact is on one convex piece of a polygon, and another split would number them anew.
pub fn concave() -> Scene {
    let mut scene = with_floor();
    let arch = [
        (0.0, 0.0),
        (0.25, 0.0),
        (0.25, 0.5),
        (1.25, 0.5),
        (1.25, 0.0),
        (1.5, 0.0),
        (1.5, 0.75),
        (0.0, 0.75),
    ];
    scene.add(Body::polygon(arch).at(-8.0, 0.0).velocity(2.0, 0.0));
    let stairs = [
        (0.0, 0.0),
        (0.0, 3.0),
        (2.0, 3.0),
        (2.0, 2.0),
        (4.0, 2.0),
        (4.0, 1.0),
        (6.0, 1.0),
        (6.0, 1.5),
        (6.5, 1.5),
        (6.5, 0.0),
    ];
    scene.add(Body::polygon(stairs).anchored());
    scene.add(disc(0.0).at(2.5, 2.25).velocity(1.0, 0.0).spin(-4.0));
    let cornered = scene.add(disc(0.0).at(5.75, 1.25).friction(0.0, 0.0));
    scene.add(Force::new(cornered, 2.0, 0.0));
    let hook = [
        (0.0, 0.0),
        (1.0, 0.0),
        (1.0, 0.25),
        (0.25, 0.25),
        (0.25, 0.75),
        (0.0, 0.75),
    ];
    let hook = scene.add(Body::polygon(hook).mass(1.0).at(0.5, 3.0));
    scene.add(Force::new(hook, 1.0, 0.0));
    scene
}

/// Bodies that start inside others, and may sink no deeper.
pub fn overlaps() -> Scene {
    let mut scene = with_floor();
    scene.add(block(0.0).at(0.0, 0.1).velocity(2.0, 0.0));
    scene.add(disc(0.0).at(3.0, 0.2));
    // It is on its way out at 0.2 s, and then falls back to its least depth.
    scene.add(
        Body::circle(1.0)
            .at(6.0, 0.4)
            .velocity(0.0, 2.2)
            .elasticity(0.0),
    );
    let hook = [
        (0.0, 0.0),
        (1.0, 0.0),
        (1.0, 0.25),
        (0.25, 0.25),
        (0.25, 0.75),
        (0.0, 0.75),
    ];
    scene.add(Body::polygon(hook).at(9.0, -0.03));
    let [a, b] = [-5.0, -4.8].map(|x| scene.add(disc(x)));
    scene.no_collisions_between(b, a);
    scene
}

/// 45 boxes, with more contacts than events can follow. Returns the top one.
fn add_pyramid(scene: &mut Scene, speed: f64) -> BodyId {
    let mut top = GROUND;
    for row in 0..9 {
        for place in 0..9 - row {
            let x = f64::from(place) - 0.5 * f64::from(8 - row);
            let block = Body::rectangle(1.0, 0.5).at(x, 0.5 * f64::from(row) + 0.25);
            let grip = if row == 0 { 0.1 } else { 0.6 };
            top = scene.add(block.velocity(speed, 0.0).friction(0.6, grip));
        }
    }
    top
}

/// A pyramid slides as one, with a pendulum pinned to it, beside a body that is no part of it.
pub fn crowd_moving() -> Scene {
    let mut scene = with_floor();
    let top = add_pyramid(&mut scene, 2.0);
    let bob = scene.add(weight(0.0, 3.75).mass(0.1).velocity(2.0, 0.0));
    scene.add(Pin::new(top, bob, 0.0, 4.25));
    let bystander = scene.add(weight(20.0, 5.0));
    scene.add(Rod::new(ground(19.0, 5.0), bystander));
    scene
}

pub fn crowd_asleep() -> Scene {
    let mut scene = with_floor();
    add_pyramid(&mut scene, 0.0);
    scene
}

/// A driven plate squeezes a block, so following events fails again and again.
pub fn crushed() -> Scene {
    let mut scene = with_floor();
    scene.add(block(0.0));
    scene.add(
        Body::rectangle(2.0, 0.5)
            .anchored()
            .at(0.0, 0.5)
            .velocity(0.0, -0.002),
    );
    scene
}

/// A driven body leaps into a block in the frame that ends at 0.2 s.
pub fn leap() -> Scene {
    let mut scene = with_floor();
    scene.add(block(0.0));
    scene.add(
        Body::rectangle(1.0, 1.0)
            .anchored()
            .at(formula!("if(t < 0.19, -1.5, -0.997)"), 0.5),
    );
    scene
}
