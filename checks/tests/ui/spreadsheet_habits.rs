use formula_sim::formula;

fn main() {
    let _ = formula!("=2*t");
    let _ = formula!("max(t; 1)");
    let _ = formula!("3,14*t");
}
