use formula_sim::formula;

fn main() {
    let _ = formula! { 2*body[1].vx + sine(t) };
    let _ = formula! { 1 + (body[1].p > 2) };
    let _ = formula! { 3,14*t };
    let _ = formula! {
        t + 1
            + 2t
    };
    let _ = formula! { 1 + |body[1].v };
}
