use formula_sim::formula;

fn main() {
    let _ = formula!("sinn(t)");
    let _ = formula!("tme + 1");
    let _ = formula!("bessel(0, t)");
}
