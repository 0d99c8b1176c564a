use formula_sim::prelude::*;

fn main() {
    let mut scene = Scene::new();
    scene.add(Meter::new("ball").y("mass", formula!("self.mass")));
}
