use formula_sim::prelude::*;

fn main() {
    let mut scene = Scene::new();
    let push = scene.add(Input::slider("push", 0.0..=1.0, 0.5));
    scene.stop_when(formula!("t > {push}"));
    scene.stop_when(formula!("t > {end}", end = "soon"));
}
