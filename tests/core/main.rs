//! The world, its force fields and the integrator, through the public API.
//!
//! `cargo test --test core -- --nocapture published closed_forms` prints the measured errors.

mod allocation;
mod bad_scenes;
mod bodies;
mod closed_forms;
mod cut_off;
mod driven;
mod events;
mod failures;
mod fields;
mod inputs;
mod kernels;
mod lag;
mod loads;
mod meters;
mod published;
mod recording;
mod repeatability;
mod rough_forces;
mod running;
mod scales;
mod sliding;
mod support;
mod switches;
mod variables;
