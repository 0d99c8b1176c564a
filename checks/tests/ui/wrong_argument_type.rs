use formula_sim::formula;

fn main() {
    let _ = formula!("sin(body[1].p)");
    let _ = formula!("length(constraint[1], 2)");
}
