#![deny(deprecated)] // Makes the warnings fail the build, so that they are recorded.
use formula_sim::formula;

fn main() {
    let _ = formula! { 1 + exp(-t^2) + sqrt(-1) };
    let _ = formula! { sin(t/T) };
    let _ = formula! { #[deny(instant_equality)] if(t = 1, 1000, 0) };
}
