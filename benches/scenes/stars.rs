//! A cloud of stars under several laws, as a scene and as a plain double loop.

use formula_sim::prelude::*;

/// The gravitational constant.
const G: f64 = 0.01;

#[derive(Clone, Copy)]
pub struct Star {
    pub x: f64,
    pub y: f64,
    pub mass: f64,
    force: [f64; 2],
}

/// Seeded stars on a jittered grid, at least 0.5 m apart.
pub fn stars(count: usize) -> Vec<Star> {
    let (mut random, side) = (fastrand::Rng::with_seed(1), count.isqrt());
    let star = |index: usize| Star {
        x: (index % side) as f64 + 0.5 * random.f64(),
        y: (index / side) as f64 + 0.5 * random.f64(),
        mass: 0.5 + random.f64(),
        force: [0.0; 2],
    };
    (0..count).map(star).collect()
}

/// The stars, turning about the origin, with no field yet. Each frame is one step.
pub fn scene(stars: &[Star]) -> Scene {
    let mut scene = Scene::new();
    for &Star { x, y, mass, .. } in stars {
        scene.add(Body::particle(mass).at(x, y).velocity(-0.01 * y, 0.01 * x));
    }
    scene.frame_time(1e-5).threads(1);
    scene
}

/// A law between pairs, written both ways.
#[derive(Clone, Copy)]
pub struct Law {
    pub name: &'static str,
    pub install: fn(&mut Scene),
    /// One evaluation of every force.
    pub double_loop: fn(&mut [Star]),
}

pub const GRAVITY: Law = Law {
    name: "gravity",
    install: |scene| {
        let law = formula!("-{G} * self.mass * other.mass / sqr(self.p - other.p)");
        scene.force_field(ForceField::each_pair(law));
    },
    double_loop: |stars| double_loop(stars, |masses, r2| -G * masses / r2 / r2.sqrt()),
};

/// The loop merges the law's division with that of the direction, as only its author can.
pub const SIMPLIFIED: Law = Law {
    name: "gravity, loop simplified by hand",
    double_loop: |stars| double_loop(stars, |masses, r2| -G * masses / (r2 * r2.sqrt())),
    ..GRAVITY
};

pub const BUILT_IN: Law = Law {
    name: "built-in gravity",
    install: |scene| {
        scene.gravity(Gravity::planetary(G));
    },
    ..GRAVITY
};

pub const WITH_INPUT: Law = Law {
    name: "with `input[n]`",
    install: |scene| {
        let g = scene.add(Input::text("G", G));
        let law = formula!("-input[{g}] * self.mass * other.mass / sqr(self.p - other.p)");
        scene.force_field(ForceField::each_pair(law));
    },
    ..GRAVITY
};

pub const WITH_IF: Law = Law {
    name: "with `if`",
    install: |scene| {
        scene.force_field(ForceField::each_pair(formula!(
            "if(sqr(self.p - other.p) < 4, 1, -{G}) * self.mass * other.mass / sqr(self.p - other.p)"
        )));
    },
    double_loop: |stars| {
        double_loop(stars, |masses, r2| {
            (if r2 < 4.0 { 1.0 } else { -G }) * masses / r2 / r2.sqrt()
        });
    },
};

pub const WITH_CUBE: Law = Law {
    name: "with `^3`",
    install: |scene| {
        let law = formula!("-{G} * self.mass * other.mass / ((|self.p - other.p| + 0.1)^3)");
        scene.force_field(ForceField::each_pair(law));
    },
    double_loop: |stars| {
        double_loop(stars, |masses, r2| {
            -G * masses / (r2.sqrt() + 0.1).powi(3) / r2.sqrt()
        });
    },
};

pub const WITH_EXP: Law = Law {
    name: "with `exp`",
    install: |scene| {
        scene.force_field(ForceField::each_pair(formula!(
            "-{G} * self.mass * other.mass * exp(-0.1 * |self.p - other.p|) / sqr(self.p - other.p)"
        )));
    },
    double_loop: |stars| {
        double_loop(stars, |masses, r2| {
            -G * masses * (-0.1 * r2.sqrt()).exp() / r2 / r2.sqrt()
        });
    },
};

pub const WITH_SIN: Law = Law {
    name: "with `sin`",
    install: |scene| {
        scene.force_field(ForceField::each_pair(formula!(
            "-{G} * self.mass * other.mass * sin(2 * |self.p - other.p|) / sqr(self.p - other.p)"
        )));
    },
    double_loop: |stars| {
        double_loop(stars, |masses, r2| {
            -G * masses * (2.0 * r2.sqrt()).sin() / r2 / r2.sqrt()
        });
    },
};

pub const WITH_ATAN2: Law = Law {
    name: "with `atan2`",
    install: |scene| {
        scene.force_field(ForceField::each_pair(formula!(
            "-{G} * atan2(0.1 * sqr(self.p - other.p), self.mass * other.mass) / sqr(self.p - other.p)"
        )));
    },
    double_loop: |stars| {
        double_loop(stars, |masses, r2| {
            -G * (0.1 * r2).atan2(masses) / r2 / r2.sqrt()
        });
    },
};

pub const WITH_LN: Law = Law {
    name: "with `ln`",
    install: |scene| {
        scene.force_field(ForceField::each_pair(formula!(
            "-{G} * self.mass * other.mass * ln(2 * |self.p - other.p|) / sqr(self.p - other.p)"
        )));
    },
    double_loop: |stars| {
        double_loop(stars, |masses, r2| {
            -G * masses * (2.0 * r2.sqrt()).ln() / r2 / r2.sqrt()
        });
    },
};

/// `law` takes the product of the masses and the distance squared, and gives force over distance.
fn double_loop(stars: &mut [Star], law: impl Fn(f64, f64) -> f64) {
    for star in stars.iter_mut() {
        star.force = [0.0; 2];
    }
    let mut rest = stars;
    while let Some((a, others)) = rest.split_first_mut() {
        for b in others.iter_mut() {
            let (dx, dy) = (b.x - a.x, b.y - a.y);
            let scale = law(a.mass * b.mass, dx * dx + dy * dy);
            a.force = [a.force[0] - scale * dx, a.force[1] - scale * dy];
            b.force = [b.force[0] + scale * dx, b.force[1] + scale * dy];
        }
        rest = others;
    }
}

impl Law {
    /// Starts the scene, and checks that its forces are those of the double loop.
    pub fn start(&self, stars: &mut [Star], threads: usize) -> Simulation {
        let mut scene = scene(stars);
        (self.install)(&mut scene);
        let sim = scene.threads(threads).start().unwrap();
        (self.double_loop)(stars);
        for (body, star) in sim.world().bodies().zip(stars) {
            let [x, y] = star.force;
            let error = (body.cofm().force() - Vector::new(x, y, 0.0)).magnitude();
            assert!(error < 1e-13, "{} is off by {error:e} N", self.name);
        }
        sim
    }
}

/// Each star repels some 19 others, which are within 2.5 m.
pub fn soft_gas(count: usize) -> Simulation {
    let mut scene = scene(&stars(count));
    let law = formula!("self.mass * other.mass * sqr(2.5 - |self.p - other.p|)");
    scene.force_field(ForceField::each_pair(law).within(2.5));
    scene.start().unwrap()
}

/// A one-body field that reads sums over all bodies.
pub fn thermostat(count: usize) -> Simulation {
    let mut scene = scene(&stars(count));
    scene.force_field(ForceField::each_body(
        formula!("self.mass * (groupcofm(0).x - self.p.x) + self.v.x * (1/kinetic() - 1)"),
        formula!("self.mass * (groupcofm(0).y - self.p.y) + self.v.y * (1/kinetic() - 1)"),
        0.0,
    ));
    scene.start().unwrap()
}
