use formula_sim::prelude::*;

fn main() {
    let mut scene = Scene::new();
    scene.force_field(ForceField::each_body(formula!("other.mass"), 0.0, 0.0));
}
