use formula_sim::formula;

fn main() {
    let _ = formula!("2t");
}
