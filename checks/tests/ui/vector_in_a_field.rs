use formula_sim::prelude::*;

fn main() {
    let mut scene = Scene::new();
    scene.force_field(ForceField::each_pair(formula!("self.p - other.p")));
}
