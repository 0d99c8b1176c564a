#![deny(deprecated)] // Makes the warnings fail the build, so that they are recorded.
use formula_sim::formula;

fn main() {
    let _ = formula!("if(0 < t <= 1, 50, 100)");
}
