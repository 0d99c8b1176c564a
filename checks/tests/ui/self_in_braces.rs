use formula_sim::prelude::*;

fn main() {
    let mut scene = Scene::new();
    let drag = formula!("-self.v.x");
    scene.add(Meter::new("ball").y("drag", formula!("2*{drag}")));
}
