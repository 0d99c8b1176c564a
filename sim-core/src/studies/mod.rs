//! Questions put to a scene: where it rests, how it vibrates, what fits and what is best.

mod coordinates;
mod equilibrium;
mod fit;
mod linearised;
mod mode;
mod obstacles;
mod optimum;
mod path;
mod relaxation;
mod slack;
mod spectrum;
mod stride;
mod study;
mod tension;
mod trials;

pub use self::fit::Fit;
pub use self::mode::Mode;
pub use self::optimum::Optimum;
pub use self::study::{Progress, Study};
use crate::base::Error;
use crate::scene::Scene;
use crate::simulation::Simulation;

impl Scene {
    /// Checks the scene and returns its simulation at frame 0.
    ///
    /// # Errors
    /// Lists every problem found, each with its object.
    pub fn start(&self) -> Result<Simulation, Error> {
        Simulation::start(self)
    }

    /// Like [`start`](Self::start), with everything at rest where the forces of time 0 balance.
    ///
    /// It is the stable rest that the scene would creep to from its starting positions. A motion
    /// that no force drives or resists stays as it is. Variables settle too, and no event fires on
    /// the way.
    ///
    /// # Errors
    /// As for [`start`](Self::start), and if there is no rest. The message names what runs away.
    pub fn equilibrium(&self) -> Result<Simulation, Error> {
        equilibrium::find(self)
    }
}

impl Simulation {
    /// The small vibrations about the present state, the lowest first.
    ///
    /// Taut ropes and contacts that press are held as they are. Tension counts as stiffness.
    ///
    /// # Errors
    /// If a force is not finite near this state, or there are too many bodies.
    pub fn modes(&self) -> Result<Vec<Mode>, Error> {
        spectrum::of_simulation(self)
    }
}
