use formula_sim::formula;

fn main() {
    let _ = formula!("|body[2].a");
    let _ = formula!("max(sin(t, 2)");
    let _ = formula!("sin(t))");
}
