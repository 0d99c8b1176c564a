//! The benchmarks' scenes in rapier.

use formula_sim::Vector as Motion;
use rapier2d_f64::parry::{bounding_volume::BoundingVolume, query::contact};
use rapier2d_f64::prelude::*;

use crate::linkage::{self, Linkage};

/// rapier takes a moment of 0 to mean that a body cannot turn.
const LEAST_MOMENT: f64 = 1e-9;

/// rapier's ways to hold a pin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Joints {
    Impulse,
    /// Reduced coordinates, which cannot close a loop.
    Multibody,
}

pub struct Rapier {
    world: PhysicsWorld,
    bodies: Vec<RigidBodyHandle>,
}

impl Rapier {
    /// With steps of 1 ms.
    pub fn linkage(linkage: &Linkage, joints: Joints) -> Self {
        let mut world = PhysicsWorld::new();
        world.gravity = Vector::new(0.0, -linkage::GRAVITY);
        world.integration_parameters.dt = 1e-3;
        world.integration_parameters.max_ccd_substeps = 0;
        let ground = world.insert_body(RigidBodyBuilder::fixed());
        let mut bodies = Vec::new();
        for link in &linkage.links {
            let mass = MassProperties::new(Vector::ZERO, link.mass, link.moment.max(LEAST_MOMENT));
            let body = RigidBodyBuilder::dynamic()
                .additional_mass_properties(mass)
                .translation(Vector::new(link.p.x, link.p.y))
                .rotation(link.p.r)
                .linvel(Vector::new(link.v.x, link.v.y))
                .angvel(link.v.r)
                .can_sleep(false);
            bodies.push(world.insert_body(body));
        }
        for &(a, b, at) in &linkage.hinges {
            let (a, b) = (a.map_or(ground, |a| bodies[a]), bodies[b]);
            let local = |body: RigidBodyHandle| {
                world.bodies[body]
                    .position()
                    .inverse_transform_point(at.into())
            };
            let pin = RevoluteJointBuilder::new()
                .local_anchor1(local(a))
                .local_anchor2(local(b));
            if joints == Joints::Multibody {
                let handle = world.insert_multibody_joint(a, b, pin).unwrap();
                let (tree, _) = world.multibody_joints.get_mut(handle).unwrap();
                // It damps its joints unless told not to.
                tree.damping_mut().fill(0.0);
            } else {
                world.insert_impulse_joint(a, b, pin);
            }
        }
        Self { world, bodies }
    }

    /// Copies circles and rectangles at rest, of which the first few are `fixed`. With rapier's
    /// defaults they fall asleep.
    pub fn shapes(scene: &formula_sim::World, fixed: usize) -> Self {
        let mut world = PhysicsWorld::new();
        let mut bodies = Vec::new();
        for original in scene.bodies() {
            let collider = match original.radius() {
                0.0 => ColliderBuilder::cuboid(0.5 * original.width(), 0.5 * original.height()),
                radius => ColliderBuilder::ball(radius),
            };
            let collider = collider
                .mass(original.mass())
                .friction(original.staticfric())
                .restitution(original.elasticity())
                .restitution_combine_rule(CoefficientCombineRule::Min);
            let body = match bodies.len() < fixed {
                true => RigidBodyBuilder::fixed(),
                false => RigidBodyBuilder::dynamic(),
            };
            let p = original.p();
            let body = body.translation(Vector::new(p.x, p.y)).rotation(p.r);
            bodies.push(world.insert(body, collider).0);
        }
        Self { world, bodies }
    }

    /// The depth of the deepest overlap of two shapes, in metres.
    pub fn overlap(&self) -> f64 {
        let all: Vec<_> = (self.world.colliders.iter())
            .map(|(_, it)| (it, it.compute_aabb()))
            .collect();
        let mut deepest = 0.0_f64;
        for (index, (a, bounds)) in all.iter().enumerate() {
            for (b, _) in all[..index].iter().filter(|it| it.1.intersects(bounds)) {
                let found = contact(a.position(), a.shape(), b.position(), b.shape(), 0.0);
                deepest = deepest.max(found.unwrap().map_or(0.0, |it| -it.dist));
            }
        }
        deepest
    }

    pub fn run_for(&mut self, seconds: f64) {
        for _ in 0..(seconds / self.world.integration_parameters.dt).round() as u64 {
            self.world.step();
        }
    }

    /// Each body's position and velocity.
    pub fn state(&self) -> Vec<[Motion; 2]> {
        let motion = |&handle| {
            let body: &RigidBody = &self.world.bodies[handle];
            let (p, v) = (body.center_of_mass(), body.linvel());
            [
                Motion::new(p.x, p.y, body.rotation().angle()),
                Motion::new(v.x, v.y, body.angvel()),
            ]
        };
        self.bodies.iter().map(motion).collect()
    }
}
