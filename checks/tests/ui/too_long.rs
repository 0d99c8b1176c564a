use formula_sim::formula;

fn main() {
    let _ = formula!("body[1].mass*body[1].p.x + body[2].mass*body[2].p.x +
                      body[3].mass*body[3].p.x + body[4].mass*body[4].p.x +
                      body[5].mass*body[5].p.x + body[6].mass*body[6].p.x +
                      body[7].mass*body[7].p.x + body[8].mass*body[8].p.x +
                      body[9].mass*body[9].p.x + body[10].mass*body[10].p.x");
}
