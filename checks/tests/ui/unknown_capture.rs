use formula_sim::formula;

fn main() {
    let stiffness = 50.0;
    let _ = formula!("{stifness} * t");
}
