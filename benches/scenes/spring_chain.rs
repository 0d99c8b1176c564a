//! A row of 1 kg particles on stiff, damped springs, 1 m long and fixed at one end.

use std::f64::consts::PI;

use formula_sim::prelude::*;

/// The lowest mode's undamped frequency, in rad/s. The springs stiffen with their number to keep it.
const FREQUENCY: f64 = 10.0;
/// Each link's damping over its stiffness, in seconds.
const RELAXATION: f64 = 0.02;
/// How far the free end starts from rest, in metres.
const AMPLITUDE: f64 = 0.001;

pub struct SpringChain {
    pub links: usize,
}

impl SpringChain {
    /// At rest in the shape of its lowest mode.
    pub fn scene(&self) -> Scene {
        let stiffness = (0.5 * FREQUENCY / (0.5 * self.wavenumber()).sin()).powi(2);
        let spacing = 1.0 / self.links as f64;
        let (mut scene, mut last) = (Scene::new(), GROUND);
        for link in 1..=self.links {
            let body = scene.add(Body::particle(1.0).at(self.position(link, 0.0), 0.0));
            scene.add(
                Spring::new(last, body)
                    .stiffness(stiffness)
                    .rest_length(spacing),
            );
            scene.add(Damper::new(last, body).coefficient(RELAXATION * stiffness));
            last = body;
        }
        scene
    }

    /// The closed form, for the particles from 1.
    pub fn position(&self, link: usize, time: f64) -> f64 {
        let decay = 0.5 * RELAXATION * FREQUENCY * FREQUENCY;
        let ringing = (FREQUENCY * FREQUENCY - decay * decay).sqrt();
        let (sin, cos) = (ringing * time).sin_cos();
        let swing = (-decay * time).exp() * (cos + decay / ringing * sin);
        link as f64 / self.links as f64
            + AMPLITUDE * swing * (link as f64 * self.wavenumber()).sin()
    }

    fn wavenumber(&self) -> f64 {
        PI / (2 * self.links + 1) as f64
    }
}
