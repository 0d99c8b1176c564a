//! Newton's law and the balance of energy, on seeded random linkages that have stops, friction,
//! drives and contacts. The variables `FIRST` and `MACHINES` choose other seeds.

use fastrand::Rng;
use formula_sim::ErrorKind;
use formula_sim::prelude::*;

use crate::random_linkages::within;
use crate::support::assert_vector;
use crate::{energy, on_earth};

/// In joules, in one frame. These machines have tens of joules.
const MOST_GAIN: f64 = 1e-6;

struct Machine {
    scene: Scene,
    bodies: Vec<BodyId>,
    constraints: Vec<ConstraintId>,
    /// Each integrates the power of a drive or a spring.
    works: Vec<VariableId>,
    /// Whether a drive sets a motion. It may then lock, and do work in an impact.
    is_forced: bool,
}

impl Machine {
    /// Up to six bodies over a floor, each in a cell of its own and tied to an earlier one.
    fn new(random: &mut Rng) -> Self {
        let mut scene = on_earth();
        let floor = Body::rectangle(400.0, 1.0)
            .at(0.0, -0.5)
            .friction(1.0, 1.0)
            .elasticity(1.0);
        let floor = scene.add(floor.anchored());
        let mut machine = Self {
            scene,
            bodies: vec![floor],
            constraints: vec![ConstraintId::GRAVITY],
            works: Vec::new(),
            is_forced: false,
        };
        let mut places = vec![(0.0, 2.5)];
        for cell in 0..random.u32(2..=6) {
            let (x, y) = (f64::from(cell % 3) - 1.0, f64::from(cell / 3) + 0.6);
            let [vx, vy, spin, angle] = [0; 4].map(|_| within(random, 2.0));
            let [width, height, mass, kinetic, bounce] = [0; 5].map(|_| random.f64());
            let shape = match random.u32(..3) {
                0 => Body::circle(0.15 + 0.2 * width),
                _ => Body::rectangle(0.3 + 0.5 * width, 0.1 + 0.3 * height),
            };
            let body = shape
                .at(x, y)
                .angle(angle)
                .velocity(vx, vy)
                .spin(spin)
                .mass(0.2 + 3.0 * mass);
            let body = body
                .friction(1.2 * kinetic, kinetic)
                .elasticity((1.2 * bounce - 0.3).max(0.0));
            let (body, parent) = (machine.scene.add(body), random.usize(..places.len()));
            let pair = [
                if parent == 0 {
                    GROUND
                } else {
                    machine.bodies[parent]
                },
                body,
            ];
            let kind = random.u32(..12);
            machine.tie(random, pair, [places[parent], (x, y)], kind);
            if kind < 4 && random.bool() {
                let kind = random.u32(8..12);
                machine.tie(random, pair, [places[parent], (x, y)], kind);
            }
            machine.bodies.push(body);
            places.push((x, y));
        }
        machine
    }

    fn tie(&mut self, random: &mut Rng, [a, b]: [BodyId; 2], places: [(f64, f64); 2], kind: u32) {
        let [(x, y), (u, v)] =
            places.map(|(x, y)| (x + within(random, 0.3), y + within(random, 0.3)));
        let (p1, p2, k) = (
            Point::global(a, x, y),
            Point::global(b, u, v),
            within(random, 2.0),
        );
        let [low, high, bounce, mu] = [-1.0, 1.0, 0.8, 0.5].map(|most| most * random.f64());
        let (scene, (mx, my)) = (&mut self.scene, (0.5 * (x + u), 0.5 * (y + v)));
        let slot = |slot: Slot| {
            slot.limits(low, high)
                .elasticity(bounce)
                .friction(1.2 * mu, mu)
        };
        let motor = |drive| Motor::new(a, b, mx, my, drive);
        let c = match kind {
            0 => scene.add(Pin::new(a, b, mx, my).limits(low, high).elasticity(bounce)),
            1 => scene.add(
                Pin::new(a, b, mx, my)
                    .limits(2.0 * low, 2.0 * high)
                    .friction(1.2 * mu, mu, 0.05),
            ),
            2 => scene.add(slot(Slot::new(a, b, u, v, k))),
            3 => scene.add(slot(Slot::curved(
                a,
                b,
                u,
                v,
                [(u - 2.0, v + k), (u, v), (u + 2.0, v)],
            ))),
            4 => scene.add(slot(Slot::new(a, b, u, v, k).keyed())),
            5 => scene.add(
                motor(Drive::force(k))
                    .limits(low, high)
                    .friction(mu, mu, 0.05),
            ),
            6 => scene.add(motor(Drive::position(formula!("0.2*sin({k}*t)")))),
            7 => scene.add(RigidJoint::new(a, b, mx, my)),
            8 => scene.add(Rod::new(p1, p2)),
            9 => scene.add(Rope::new(p1, p2).elasticity(bounce)),
            10 => scene.add(Spring::new(p1, p2).rest_length(1.0)),
            _ => scene.add(FloorFriction::new(p2, 20.0 * mu)),
        };
        self.constraints.push(c);
        self.is_forced |= kind == 6;
        if let 5 | 6 | 10 = kind {
            let work = scene.add(Variable::new("work", 0.0));
            match kind {
                5 => scene.rate(work, formula!("{k} * constraint[{c}].dv.r")),
                6 => scene.rate(
                    work,
                    formula!("constraintforce({c}).r * constraint[{c}].dv.r"),
                ),
                _ => scene.rate(
                    work,
                    formula!("constraintforce({c}).x * constraint[{c}].dv.x"),
                ),
            };
            self.works.push(work);
        }
    }

    fn check_newton(&self, sim: &Simulation) {
        for &body in &self.bodies[1..] {
            let ties = self
                .constraints
                .iter()
                .map(|c| sim.eval(formula!("constraintforce({c}, {body})")));
            let contacts = self.bodies.iter().map(|a| {
                sim.eval(formula!(
                    "normalforce({a}, {body}) + frictionforce({a}, {body})"
                ))
            });
            let add = |(sum, size): (Vector, f64), f: Vector| (sum + f, size + f.magnitude());
            let (sum, size) = ties.chain(contacts).fold((Vector::ZERO, 1.0), add);
            let (body, a) = (sim.world().body(body), sim.world().body(body).a());
            assert_vector(
                sum,
                [body.mass() * a.x, body.mass() * a.y, body.moment() * a.r],
                1e-9 * size,
            );
        }
    }

    /// Runs for 2 s, and returns the warning of a crowd, or else of an impact without friction.
    fn check(&self) -> Result<Option<String>, Error> {
        let mut sim = self.scene.start()?;
        sim.step()?;
        let balance = |world: &World| {
            energy(world) - self.works.iter().map(|&it| world.variable(it)).sum::<f64>()
        };
        while sim.time() < 2.0 && sim.stats().crowd_frames == 0 {
            let (before, impacts) = (balance(sim.world()), sim.stats().impacts);
            sim.step()?;
            // The readings of contacts include their frame's impulses, and this one has none.
            sim.step_toward(sim.time() + 1e-11)?;
            if sim.stats().crowd_frames == 0 {
                self.check_newton(&sim);
            }
            let is_smooth = sim.stats().impacts == impacts && sim.stats().crowd_frames == 0;
            let gain = balance(sim.world()) - before;
            let is_accounted = is_smooth || !self.is_forced && sim.stats().crowd_frames == 0;
            assert!(
                gain < MOST_GAIN || !is_accounted,
                "{gain} J gained at {} s",
                sim.time()
            );
        }
        let mut warnings = sim.warnings().iter().map(ToString::to_string);
        Ok(warnings.rfind(|it| it.contains("time-stepping") || it.contains("left out")))
    }
}

#[test]
fn random_machines_obey_the_laws_and_seldom_need_time_stepping() {
    let count = std::env::var("MACHINES").map_or(100, |it| it.parse().unwrap());
    let (mut crowds, mut locks, mut failures) = (0, 0, Vec::new());
    for seed in std::env::var("FIRST").map_or(0, |it| it.parse().unwrap())..count {
        let machine = Machine::new(&mut Rng::with_seed(seed));
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| machine.check())) {
            Ok(Ok(None)) => {}
            Ok(Ok(Some(warning))) => {
                println!("seed {seed}: {}", warning.split(". While").next().unwrap());
                crowds += u64::from(warning.contains("time-stepping"));
            }
            Ok(Err(error)) if machine.is_forced && error.kind() == ErrorKind::Mechanism => {
                println!("seed {seed}: {error}");
                locks += 1;
            }
            other => {
                println!(
                    "seed {seed} FAILED: {:?}",
                    other.ok().map(|it| it.map_err(|error| error.to_string()))
                );
                failures.push(seed);
            }
        }
    }
    println!("of {count} machines, {crowds} were time-stepped and {locks} were driven into a lock");
    assert_eq!(failures, [0; 0]);
    // One in fifty. These motions are chaotic, so a small sample gets three standard deviations more.
    let most = count as f64 / 50.0;
    assert!(crowds as f64 <= most + 3.0 * most.sqrt() * f64::from(count < 1000));
}
