use formula_sim::formula;

fn main() {
    let _ = formula!("body[2].|a|");
    let _ = formula!("|body[2]|.a");
    let _ = formula!("|body[2].a.x|");
}
