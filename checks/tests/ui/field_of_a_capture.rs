use formula_sim::formula;

fn main() {
    let ball = 1;
    let _ = formula!("{ball}.p");
}
