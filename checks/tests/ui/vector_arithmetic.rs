use formula_sim::formula;

fn main() {
    let _ = formula!("body[1].v/2");
    let _ = formula!("body[1].v*body[2].v");
    let _ = formula!("if(t > 1, body[1].v, body[2].v)");
}
