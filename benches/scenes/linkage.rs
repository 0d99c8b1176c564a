//! Pinned linkages under gravity, as data from which any engine can build them.

use std::f64::consts::TAU;

use formula_sim::prelude::*;

pub const GRAVITY: f64 = 9.81;
/// The hub's, in rad/s.
const SPIN: f64 = 5.0;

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

    /// A wheel that spins on a pin, with beads of 1 kg in all that swing from its rim on rods.
    pub fn hub(count: usize) -> Self {
        let wheel = Link {
            mass: 1.0,
            moment: 0.5,
            p: Vector::ZERO,
            v: Vector::new(0.0, 0.0, SPIN),
        };
        let (mut links, mut hinges) = (vec![wheel], vec![(None, 0, [0.0; 2])]);
        for index in 1..=count {
            let (y, x) = (TAU * index as f64 / count as f64).sin_cos();
            links.push(Link {
                mass: 1.0 / count as f64,
                moment: 0.0,
                p: Vector::new(2.0 * x, 2.0 * y, 0.0),
                v: Vector::new(-y, x, 0.0) * (2.0 * SPIN),
            });
            hinges.push((Some(0), index, [x, y]));
        }
        Self { links, hinges }
    }

    /// Parallelograms in a row, of uniform bars of 1 m and 1 kg. The cranks start upright, with their
    /// tips at 1 m/s. Twice in each turn, all the bars are in line.
    pub fn four_bars(count: usize) -> Self {
        let bar = |p: [f64; 2], v: [f64; 2]| Link {
            mass: 1.0,
            moment: 1.0 / 12.0,
            p: Vector::new(p[0], p[1], 0.0),
            v: Vector::new(v[0], 0.0, v[1]),
        };
        let (mut links, mut hinges) = (Vec::new(), Vec::new());
        for x in (0..=count).map(|index| index as f64) {
            let crank = links.len();
            links.push(bar([x, 0.5], [0.5, -1.0]));
            hinges.push((None, crank, [x, 0.0]));
            if crank > 0 {
                hinges.push((Some(crank - 1), crank, [x, 1.0]));
            }
            if x < count as f64 {
                links.push(bar([x + 0.5, 1.0], [1.0, 0.0]));
                hinges.push((Some(crank), crank + 1, [x, 1.0]));
            }
        }
        Self { links, hinges }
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
