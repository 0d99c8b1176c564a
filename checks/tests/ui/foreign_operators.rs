use formula_sim::formula;

fn main() {
    let _ = formula!("t == 1");
    let _ = formula!("t > 1 && t < 2");
    let _ = formula!("t < 1 || t > 2");
    let _ = formula!("3*t**2");
    let _ = formula!("t > 1 ? 20 : 0");
}
