use formula_sim::formula;

fn main() {
    let k = 50.0;
    let _ = formula!("-k * body[1].p.x");
}
