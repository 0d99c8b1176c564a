use formula_sim::formula;

fn main() {
    let _ = formula!("body[3] + point[3]");
    let _ = formula!("point[7].v + body[3]");
}
