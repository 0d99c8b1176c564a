use formula_sim::formula;

fn main() {
    const TEXT: &str = "2*t";
    let _ = formula!();
    let _ = formula!(TEXT);
    let _ = formula!(concat!("2", "*t"));
    let _ = formula!(b"2*t");
}
