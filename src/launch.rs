//! How the command line and the window start a run.

use sim_core::{Error, InputId, Scene, Simulation, Snapshot};

/// Where a run starts, and when it ends.
#[derive(Clone)]
pub(crate) struct Launch {
    pub scene: Scene,
    pub snapshot: Option<Snapshot>,
    pub starts_at_rest: bool,
    pub until: f64,
}

impl Launch {
    /// The first frame, with these inputs set.
    pub fn start(&self, settings: &[(InputId, f64)]) -> Result<Simulation, Error> {
        let Some(snapshot) = &self.snapshot else {
            let scene = self.scene_with(settings)?;
            return if self.starts_at_rest {
                scene.equilibrium()
            } else {
                scene.start()
            };
        };
        let mut sim = self.scene.resume(snapshot)?;
        (settings.iter()).try_for_each(|&(input, value)| sim.set_input(input, value))?;
        Ok(sim)
    }

    /// An input may shape the scene, so it is set before the start.
    pub fn scene_with(&self, settings: &[(InputId, f64)]) -> Result<Scene, Error> {
        let mut scene = self.scene.clone();
        (settings.iter()).try_for_each(|&(input, value)| scene.set_input(input, value))?;
        Ok(scene)
    }

    pub fn is_over(&self, sim: &Simulation) -> bool {
        sim.stopped() || sim.time() >= self.until
    }
}
