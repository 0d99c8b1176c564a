use formula_sim::prelude::*;

fn main() {
    let mut scene = Scene::new();
    let end = 2.0;
    scene.stop_when(formula!("t >> {end} + {delay}", delay = end / 2.0));
}
