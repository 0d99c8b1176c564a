//! The formulas of a scene as one graph of scalar operations, for the solver to reason about.
//!
//! A [`Graph`] is built once, when the scene starts. Equal expressions are one [`Node`], so a
//! condition that two formulas share is one [`Switch`]. A [`Root`] is the part that some formulas
//! need, and is what gets evaluated.
//!
//! Every jump and kink is a switch. The caller keeps each switch's branch, in a slice of `f64`
//! indexed by [`SwitchId`]. While the branches are held, every node is a smooth function of its
//! leaves, also past the point at which a branch should change. The exception is a function
//! carried out of its domain: `sqrt(max(x, 0))` is NaN for a negative `x` on the branch of a
//! positive one. [`Root::free_value`] has the formula's own value there.

mod angle;
mod builder;
mod dependence;
mod enclosures;
mod interval;
mod jet;
mod jets;
mod leaf;
mod lookup;
mod node;
mod operation;
mod root;
mod rule;
mod store;
mod survey;
mod switch;
mod values;

pub use dependence::Dependence;
pub use interval::{Enclosure, Interval};
pub use jet::Jet;
pub use leaf::{Leaf, Property, Read, ReadClass, ReadId};
pub use lookup::lookup;
pub use node::Node;
pub use root::{Root, Scratch};
pub use rule::Rule;
pub use store::Graph;
pub use switch::{Choice, Switch, SwitchId, SwitchKind};
