use formula_sim::formula;

fn main() {
    let _ = formula!("sinn(2t) + body[1].vx");
}
