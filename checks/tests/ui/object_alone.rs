use formula_sim::formula;

fn main() {
    let _ = formula!("body[1]");
    let _ = formula!("body[1].vertex[2]");
}
