#![deny(deprecated)] // Makes the warnings fail the build, so that they are recorded.
use formula_sim::formula;

fn main() {
    let _ = formula!("body[1.5].mass");
    let _ = formula!("constraintforce(5, 1, 2)");
}
