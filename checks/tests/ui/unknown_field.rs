use formula_sim::formula;

fn main() {
    let _ = formula!("body[1].position");
    let _ = formula!("body[1].vx");
    let _ = formula!("point[1].colour");
    let _ = formula!("t.x");
}
