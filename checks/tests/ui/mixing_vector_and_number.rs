use formula_sim::formula;

fn main() {
    let _ = formula!("body[3].p - 34.5");
    let _ = formula!("body[3].p > 44.0");
    let _ = formula!("body[2].a.x + body[2].v");
}
