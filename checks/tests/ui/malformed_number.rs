use formula_sim::formula;

fn main() {
    let _ = formula!("1e999");
    let _ = formula!("1.2.3");
}
