#![deny(deprecated)] // Makes the warnings fail the build, so that they are recorded.
use formula_sim::formula;

fn main() {
    let _ = formula!("t^1/2");
    let _ = formula!("10% + t");
}
