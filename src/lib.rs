//! 2D physics simulation, driven by compiled formulas.
