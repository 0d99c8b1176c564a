use formula_sim::formula;

fn main() {
    let _ = formula!("");
    let _ = formula!("2*t +");
}
