use formula_sim::prelude::*;

fn main() {
    let mut scene = Scene::new();
    scene.stop_when("t > 1");
    scene.force_field(ForceField::each_pair("self.mass"));
}
