use formula_sim::formula;

fn main() {
    let _ = formula!(#[deny(power_precedence)] "exp(-t^2)");
}
