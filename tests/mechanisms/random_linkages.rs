//! Newton's laws, from the forces that formulas report, on seeded random linkages.

use fastrand::Rng;
use formula_sim::prelude::*;

use crate::on_earth;
use crate::support::assert_vector;

pub fn within(random: &mut Rng, reach: f64) -> f64 {
    reach * (2.0 * random.f64() - 1.0)
}

fn random_constraint(
    scene: &mut Scene,
    random: &mut Rng,
    [a, b]: [BodyId; 2],
    kind: u32,
) -> ConstraintId {
    let [x, y, u, v, k] = [0; 5].map(|_| within(random, 2.0));
    let (p1, p2) = (Point::global(a, x, y), Point::global(b, u, v));
    match kind {
        0 => scene.add(Pin::new(a, b, x, y)),
        1 => scene.add(RigidJoint::new(a, b, x, y)),
        2 => scene.add(Slot::new(a, b, x, y, k)),
        3 => scene.add(Slot::new(a, b, x, y, k).keyed()),
        4 => scene.add(Slot::curved(
            a,
            b,
            x,
            y,
            [(x - 2.0, y + k), (x, y), (x + 2.0, y + u)],
        )),
        5 => scene.add(Motor::new(
            a,
            b,
            x,
            y,
            Drive::position(formula!("0.2*sin({k}*t)")),
        )),
        6 => scene.add(Motor::new(a, b, x, y, Drive::force(k))),
        7 => scene.add(Gear::new(a, b, k)),
        8 => scene.add(Actuator::new(p1, p2, Drive::velocity(0.1))),
        9 => scene.add(Rod::new(p1, p2)),
        10 => scene.add(Rope::new(p1, p2).elasticity(0.5)),
        11 => scene.add(Separator::new(p1, p2)),
        12 => scene.add(Pulley::new([p1, Point::global(GROUND, k, 5.0), p2])),
        13 => scene.add(Spring::new(p1, p2).rest_length(1.0)),
        _ => scene.add(Damper::new(p1, p2)),
    }
}

#[test]
fn mass_times_acceleration_is_the_sum_of_the_reported_forces() {
    for seed in 0..150 {
        let (mut scene, random) = (on_earth(), &mut Rng::with_seed(seed));
        let (mut bodies, mut constraints) = (vec![GROUND], vec![ConstraintId::GRAVITY]);
        for _ in 0..random.usize(1..7) {
            let [x, y, angle, vx, spin] = [0; 5].map(|_| within(random, 2.0));
            let body = Body::rectangle(1.0, 0.5)
                .mass(0.2 + 3.0 * random.f64())
                .at(x, y)
                .angle(angle);
            let body = scene.add(body.velocity(vx, 0.0).spin(spin).no_collisions());
            let (parent, kind) = (bodies[random.usize(..bodies.len())], random.u32(..15));
            constraints.push(random_constraint(&mut scene, random, [parent, body], kind));
            // A passive second tie closes a loop. On driven or welded bodies it could lock.
            if matches!(kind, 0 | 2 | 4 | 9) {
                let kind = random.u32(9..15);
                constraints.push(random_constraint(&mut scene, random, [parent, body], kind));
            }
            bodies.push(body);
        }
        let mut sim = scene.start().unwrap_or_else(|e| panic!("seed {seed}: {e}"));
        for _ in 0..25 {
            for &body in &bodies[1..] {
                let forces = constraints
                    .iter()
                    .map(|c| sim.eval(formula!("constraintforce({c}, {body})")));
                let (sum, size) = forces.fold((Vector::ZERO, 1.0), |(sum, size), f| {
                    (sum + f, size + f.magnitude())
                });
                let body = sim.world().body(body);
                let inertia = [
                    body.mass() * body.a().x,
                    body.mass() * body.a().y,
                    body.moment() * body.a().r,
                ];
                assert_vector(sum, inertia, 1e-10 * size);
                assert_vector(body.cofm().force(), inertia, 1e-10 * size);
            }
            sim.step().unwrap_or_else(|e| panic!("seed {seed}: {e}"));
        }
        assert_eq!(sim.stats().crowd_frames, 0, "seed {seed}");
    }
}
