//! Which side of each switch the formulas are held on.

use crate::graph::SwitchId;

reusing_memory! {
    #[derive(Debug, Default)]
    pub(crate) struct Branches {
        /// By switch: the sign or the whole number that it is taken to have. Empty until chosen.
        pub held: Vec<f64>,
        pub sliding: Vec<Sliding>,
    }
}

/// A switch that the motion is pushed toward from both sides. In Filippov's solution it follows the
/// switching surface, under the mix of the two sides' forces that keeps it there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sliding {
    /// It is held on the lower of its two branches.
    pub switch: SwitchId,
    pub above: f64,
    /// The share of the upper branch in the mix, from 0 to 1.
    pub weight: f64,
    /// Whether the forces act on the argument's second derivative, and not on its first.
    pub is_second_order: bool,
    /// How much that derivative grew from the lower branch to the upper when the slide began. It is
    /// 0 while the weight is being tried, not solved for.
    pub gain: f64,
}

impl Branches {
    pub fn slide_on(&self, switch: SwitchId) -> Option<usize> {
        self.sliding.iter().position(|it| it.switch == switch)
    }
}
