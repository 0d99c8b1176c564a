//! The typed world and the physics of formula-sim.
