use formula_sim::prelude::*;

fn main() {
    let mut scene = Scene::new();
    scene.add(Meter::new("ball").y("speed", formula!("body[1].v")));
}
