#![deny(deprecated)] // Makes the warnings fail the build, so that they are recorded.
use formula_sim::formula;

fn main() {
    let _ = formula!("body[1].p.x + body[1].v.x");
}
