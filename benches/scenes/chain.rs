//! A chain of 1 kg and 10 m, slung between two hooks 8 m apart. It starts as a V.

use formula_sim::prelude::*;

pub const LENGTH: f64 = 10.0;
pub const SPAN: f64 = 8.0;

#[derive(Clone, Copy, Debug)]
pub enum Links {
    /// Beads on rods, ropes or springs of 1e5 N for each unit of strain.
    Rods,
    Ropes,
    Springs,
    /// Ropes that all start slack, on the line between the hooks.
    SlackRopes,
    /// Bars on pins.
    Bars,
}

impl Links {
    pub const ALL: [Self; 5] = [
        Self::Rods,
        Self::Ropes,
        Self::SlackRopes,
        Self::Springs,
        Self::Bars,
    ];
}

/// The scene, its bodies and its links, of which there is an even `count`.
pub fn chain(links: Links, count: u32) -> (Scene, Vec<BodyId>, Vec<ConstraintId>) {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    let (mass, length) = (1.0 / f64::from(count), LENGTH / f64::from(count));
    let place = |index: f64| {
        let x = SPAN * index / f64::from(count);
        match links {
            Links::SlackRopes => (x, 0.0),
            _ => (x, 0.75 * (x - 4.0).abs() - 3.0),
        }
    };
    let (mut bodies, mut joints) = (Vec::new(), Vec::new());
    if let Links::Bars = links {
        for index in (0..count).map(f64::from) {
            let (x, y) = place(index + 0.5);
            let bar = Body::rectangle(length, 0.1 * length).mass(mass).at(x, y);
            let bar = scene.add(bar.angle(0.75_f64.atan().copysign(x - 4.0)).no_collisions());
            let (x, y) = place(index);
            joints.push(scene.add(Pin::new(*bodies.last().unwrap_or(&GROUND), bar, x, y)));
            bodies.push(bar);
        }
        joints.push(scene.add(Pin::new(bodies[bodies.len() - 1], GROUND, SPAN, 0.0)));
        return (scene, bodies, joints);
    }
    for (x, y) in (1..count).map(|index| place(index.into())) {
        bodies.push(scene.add(Body::particle(mass).at(x, y)));
    }
    let [left, right] = [0.0, SPAN].map(|x| Point::global(GROUND, x, 0.0));
    let beads = bodies.iter().map(|&bead| Point::local(bead, 0.0, 0.0));
    let points: Vec<Point> = [left].into_iter().chain(beads).chain([right]).collect();
    for pair in points.windows(2) {
        let (a, b) = (pair[0].clone(), pair[1].clone());
        joints.push(match links {
            Links::Ropes => scene.add(Rope::new(a, b)),
            Links::SlackRopes => scene.add(Rope::new(a, b).length(length)),
            Links::Springs => scene.add(Spring::new(a, b).stiffness(1e5 / length)),
            _ => scene.add(Rod::new(a, b)),
        });
    }
    (scene, bodies, joints)
}
