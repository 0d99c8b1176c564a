use formula_sim::formula;

fn main() {
    const TEXT: &str = "2*t";
    let _ = formula!();
    let _ = formula!(TEXT);
    let _ = formula!(2.0);
}
