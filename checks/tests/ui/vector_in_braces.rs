use formula_sim::prelude::*;

fn main() {
    let mut scene = Scene::new();
    let velocity = formula!("body[1].v");
    scene.stop_when(formula!("{velocity} > 2"));
}
