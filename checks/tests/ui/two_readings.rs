use formula_sim::formula;

fn main() {
    let _ = formula!("1/2t");
    let _ = formula!("body[1].weight");
    let _ = formula!("=ATAN2(1, t)");
}
