//! Pinned linkages under gravity, as data from which any engine can build them.

use formula_sim::prelude::*;

pub const GRAVITY: f64 = 9.81;

/// A body, by its mass centre.
#[derive(Clone, Copy)]
pub struct Link {
    pub mass: f64,
    pub moment: f64,
    pub p: Vector,
    pub v: Vector,
}

/// A pin at a global place between two links. `None` is the ground.
pub type Hinge = (Option<usize>, usize, [f64; 2]);

pub struct Linkage {
    pub links: Vec<Link>,
    pub hinges: Vec<Hinge>,
}

impl Linkage {
    /// Uniform rods of 0.1 m and 0.1 kg, level and at rest, hung by one end.
    pub fn chain(count: usize) -> Self {
        let (length, mass) = (0.1, 0.1);
        let link = |index| Link {
            mass,
            moment: mass * length * length / 12.0,
            p: Vector::new((index as f64 + 0.5) * length, 0.0, 0.0),
            v: Vector::ZERO,
        };
        let hinge = |index: usize| (index.checked_sub(1), index, [index as f64 * length, 0.0]);
        Self {
            links: (0..count).map(link).collect(),
            hinges: (0..count).map(hinge).collect(),
        }
    }

    pub fn scene(&self) -> Scene {
        let mut scene = Scene::new();
        scene.gravity(Gravity::vertical(GRAVITY)).threads(1);
        let add = |&Link { mass, moment, p, v }: &Link| {
            let body = Body::particle(mass).moment(moment).at(p.x, p.y).angle(p.r);
            scene.add(body.velocity(v.x, v.y).spin(v.r))
        };
        let bodies: Vec<BodyId> = self.links.iter().map(add).collect();
        for &(a, b, [x, y]) in &self.hinges {
            let a = a.map_or(GROUND, |a| bodies[a]);
            // A point mass cannot turn, so it swings on a rod.
            if self.links[b].moment == 0.0 {
                scene.add(Rod::new(Point::global(a, x, y), bodies[b]));
            } else {
                scene.add(Pin::new(a, bodies[b], x, y));
            }
        }
        scene
    }
}
