//! The formula compiler of formula-sim.
