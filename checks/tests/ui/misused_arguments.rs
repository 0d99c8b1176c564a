use formula_sim::formula;

fn main() {
    let _ = formula!("{k}*t", 2.0);
    let _ = formula!("2*t", k = 2.0);
    let _ = formula!("{k}*t", k = 2.0, k = 3.0);
}
