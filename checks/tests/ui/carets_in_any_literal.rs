use formula_sim::formula;

fn main() {
    let _ = formula!(r#"2*t + zeta(t, 1)"#);
    let _ = formula!("2\x2at\t+ \u{3c0}*body[1].mas");
    let _ = formula!("2×π − 質量*t");
    let _ = formula!("body[1].p.x
                      + body[2].pos.x
                      + body[3].p.x");
}
