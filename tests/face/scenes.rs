//! The scenes that these tests share.

use formula_sim::prelude::*;

/// Names that a page, a picture or a spreadsheet might take for code.
pub const HOSTILE: [&str; 5] = [
    "<script>alert(1)</script>",
    "=1+1",
    "a \"b\", c; d & e",
    "]]><!--\u{1}\n\u{FFFF}",
    "น้ำ \\ 'é'",
];

pub fn named(name: &str) -> Scene {
    match name {
        "fall" => fall(),
        "doomed" => doomed(),
        "hostile" => hostile(),
        "busy" => busy(),
        "empty" => Scene::new(),
        "broken" => {
            let mut scene = fall();
            scene.add(Body::circle(-1.0).name("inside out"));
            scene
        }
        "suspect" => {
            let mut scene = fall();
            scene.add(Meter::new("lost").y("x", formula!("body[99].p.x")));
            scene
        }
        _ => panic!("there is no scene called {name}"),
    }
}

/// `y = height - g·t²/2`
pub fn fall() -> Scene {
    let mut scene = Scene::new();
    let g = scene.add(Input::slider("g", 0.0..=20.0, 10.0));
    let height = scene.add(Input::text("start height", 100.0));
    scene.add(Input::button("kick"));
    scene.add(Input::table("wind", [(0.0, 1.0)]));
    scene.gravity(Gravity::vertical(formula!("input[{g}]")));
    let ball = scene.add(Body::circle(1.0).at(0.0, formula!("input[{height}]")));
    scene.add(Meter::new("ball").y("y", formula!("body[{ball}].p.y")));
    scene.duration(2.0);
    scene
}

/// Its force stops being a number at the time `doom`.
fn doomed() -> Scene {
    let mut scene = fall();
    let doom = scene.add(Input::text("doom", 0.51));
    let pebble = scene.add(Body::particle(1.0));
    let force = formula!("if(t < input[{doom}], 0, sqrt(-1))");
    scene.add(Force::new(pebble, force, 0.0));
    scene
}

pub fn hostile() -> Scene {
    let mut scene = Scene::new();
    scene.duration(0.1);
    for (name, x) in HOSTILE.into_iter().zip([0.0, 1.0, 2.0, 3.0, 4.0]) {
        let input = scene.add(Input::text(name, 1.0));
        scene.add(Body::circle(0.1).at(x, 0.0).name(name));
        let meter = Meter::new(name).x(name, formula!("t"));
        scene.add(meter.y(name, formula!("input[{input}] < 2")).y(name, 1.0));
    }
    scene
}

/// It has every kind of state that a frame hands to the next.
pub fn busy() -> Scene {
    busy_with(40.0, 3.0, 2.0)
}

pub fn busy_with(stiffness: f64, captured: f64, captured_in_field: f64) -> Scene {
    let mut scene = Scene::new();
    scene.seed(7).duration(2.0).gravity(Gravity::vertical(9.81));
    let gap = scene.add(Input::slider("gap", 0.5..=2.0, 1.0));
    let wind = scene.add(Input::table("wind", [(0.0, 0.0), (0.5, 2.0), (1.3, -1.0)]));
    let a = scene.add(Body::circle(0.1).mass(formula!("1 + 0.1*t")).at(0.0, 2.0));
    let b = Body::rectangle(0.3, 0.2).mass(1.0).spin(2.0);
    let b = scene.add(b.at(formula!("input[{gap}]"), 2.0));
    let shaker = Body::circle(0.05).anchored().no_collisions();
    let shaker = scene.add(shaker.at(formula!("0.2 * t * (2 - t)"), 3.0));
    scene.add(Spring::new(shaker, a).stiffness(stiffness));
    let spring = scene.add(Spring::new(a, Point::local(b, 0.1, 0.05)));
    let law = formula!("{captured_in_field} * self.mass * (0.01*other.a.y + input[{gap}])");
    scene.force_field(ForceField::each_pair(law));
    let gust = formula!("{captured} * rand() + input[{wind}] - 0.1 * body[{a}].a.x");
    scene.add(Force::new(b, gust, formula!("0.01 * output[50].y1")));
    let meter = Meter::new("busy")
        .y("peak", formula!("max(output[50].y1, |body[{b}].v|)"))
        .y("pair", formula!("constraintforce(10008, {a}, {b}).x"))
        .y("spring", formula!("constraintforce({spring}).x * rand()"))
        .y("undefined", formula!("sqrt(0.3 - t)"));
    scene.add_as(50, meter);
    scene
}
