use formula_sim::formula;

fn main() {
    let _ = formula!(#[allow(power_precedance)] "2*3^2");
    let _ = formula!(#[inline] "2*t");
}
