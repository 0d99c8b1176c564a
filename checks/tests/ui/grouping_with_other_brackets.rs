use formula_sim::formula;

fn main() {
    let _ = formula!("[1+2]*3");
    let _ = formula!("{3+2}*4");
}
