//! 2D physics simulation, driven by compiled formulas.

mod formula;

pub use formula_runtime::Formula;

/// What `formula!` expands to. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use formula_macros::compile_formula;
    pub use formula_runtime::generated::*;
}
