use formula_sim::formula;

fn main() {
    let _ = formula!("max(t, 1, 2)");
    let _ = formula!("section(1)");
    let _ = formula!("sin");
}
