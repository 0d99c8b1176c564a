#![deny(deprecated)] // Makes the warnings fail the build, so that they are recorded.
use formula_sim::formula;

fn main() {
    let _ = formula!("0.5*body[1].mass*body[1].v.x^2");
    let _ = formula!("exp(-t^2)");
}
