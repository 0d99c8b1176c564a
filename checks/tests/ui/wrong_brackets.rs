use formula_sim::formula;

fn main() {
    let _ = formula!("body(3).mass");
    let _ = formula!("sin[t]");
    let _ = formula!("mass[1]");
}
