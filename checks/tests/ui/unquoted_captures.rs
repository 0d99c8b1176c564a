use formula_sim::prelude::*;

fn main() {
    let stiffness = 50.0;
    let ball = Scene::new().add(Body::circle(0.1));
    let _ = formula! { {stifness} * t + {stifness} };
    let _ = formula! { body[{ball}].p.x * {ball} };
    let _ = formula! { {stiffness} * t, damping = 2.0 };
}
