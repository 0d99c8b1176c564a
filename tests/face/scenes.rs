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
        "workshop" => workshop(),
        "swarm" => {
            let mut scene = fall();
            for x in 0..600 {
                scene.add(Body::particle(1.0).at(f64::from(x), 0.0));
            }
            scene.force_field(ForceField::each_pair(formula!("self.mass * other.mass")));
            scene.duration(0.02);
            scene
        }
        "hung" => hung(),
        // Only its first value of `g` lets a run end. Any other leaves a file to say that it has begun.
        "stuck" => {
            let mut scene = fall();
            scene.duration(1e12).stop_when(|world: &World| {
                let is_first = world.input(1) == 10.0;
                if !is_first && world.frame() == 1.0 {
                    std::fs::write("begun", "").unwrap();
                }
                is_first
            });
            scene
        }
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

/// A kilogram on a spring, which rests at `y = -1 - 10/k`.
fn hung() -> Scene {
    let mut scene = Scene::new();
    let k = scene.add(Input::slider("k", 1.0..=400.0, 100.0));
    let bob = scene.add(Body::particle(1.0).at(0.0, -1.0).name(HOSTILE[0]));
    scene.add(Spring::new(GROUND, bob).stiffness(formula!("input[{k}]")));
    let meter = Meter::new("bob").y("y", formula!("body[{bob}].p.y"));
    scene.add(meter.y("miss", formula!("sqr(body[{bob}].p.y + 1.25)")));
    scene.gravity(Gravity::vertical(10.0)).duration(0.1);
    scene
}

/// Its force stops being a number at the time `doom`.
fn doomed() -> Scene {
    let mut scene = fall();
    let doom = scene.add(Input::text("doom", 0.51));
    let pebble = scene.add(Body::particle(1.0));
    let force = formula!(
        #[allow(not_a_number)]
        "if(t < input[{doom}], 0, sqrt(-1))"
    );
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

/// One of every sort of constraint, and a ball and a block that land on a floor.
pub fn workshop() -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81)).duration(2.0);
    let ground = |x: f64, y: f64| Point::global(GROUND, x, y);
    let mut weight =
        |x: f64, y: f64| scene.add(Body::circle(0.15).mass(1.0).no_collisions().at(x, y));
    let [sprung, swung, roped, propped, pushed] = [0.0, 1.4, 2.4, 3.1, 4.0].map(|x| weight(x, 3.0));
    let [light, heavy, bead] = [(5.0, 2.8), (5.8, 3.3), (0.0, 1.0)].map(|(x, y)| weight(x, y));
    scene.add(Spring::new(ground(-0.3, 4.0), sprung));
    scene.add(Damper::new(ground(0.3, 4.0), sprung));
    scene.add(Rod::new(ground(1.1, 4.0), swung).active_when(formula!("t < 1.9")));
    scene.add(
        Rope::new(ground(1.9, 3.3), roped)
            .length(0.9)
            .elasticity(0.6),
    );
    scene.add(Separator::new(ground(3.1, 2.2), propped).length(0.5));
    let stroke = Drive::velocity(formula!("0.5 * sin(4*t)"));
    scene.add(Actuator::new(ground(4.0, 4.0), pushed, stroke));
    let over = [ground(5.0, 4.0), ground(5.8, 4.0)].map(|point| scene.add(point));
    let ends = [light, heavy].map(|body| scene.add(Point::local(body, 0.0, 0.0)));
    scene.add(Pulley::new([ends[0], over[0], over[1], ends[1]]));
    scene.add(Force::new(heavy, 0.0, formula!("-2 * cos(4*t)")));
    let valley = [(-0.2, 1.3), (0.0, 1.0), (0.5, 0.7), (1.0, 1.0), (1.2, 1.3)];
    scene.add(Slot::curved(GROUND, bead, 0.0, 1.0, valley));

    let mut bar = |x: f64| {
        scene.add(
            Body::rectangle(0.6, 0.2)
                .mass(1.0)
                .no_collisions()
                .at(x, 1.2),
        )
    };
    let [driver, geared, hinged, welded, sliding] = [1.9, 2.7, 3.7, 4.2, 5.4].map(&mut bar);
    scene.add(Motor::new(GROUND, driver, 1.9, 1.2, Drive::velocity(2.0)));
    scene.add(Pin::new(GROUND, geared, 2.7, 1.2));
    scene.add(Gear::new(driver, geared, 2.0));
    scene.add(Pin::new(GROUND, hinged, 3.7, 1.2));
    scene.add(TorsionSpring::new(GROUND, hinged).stiffness(20.0));
    scene.add(RigidJoint::new(hinged, welded, 3.95, 1.2));
    scene.add(Slot::new(GROUND, sliding, 5.4, 1.2, -0.02));
    scene.add(TorsionDamper::new(GROUND, sliding));
    scene.add(Torque::new(sliding, formula!("sin(3*t)")));

    let floor = scene.add(Body::rectangle(7.0, 0.2).at(2.8, -0.6).anchored());
    let ball = scene.add(
        Body::circle(0.15)
            .at(0.5, 0.0)
            .velocity(2.0, 0.0)
            .name("ball"),
    );
    let hook = [
        (0.0, 0.0),
        (0.6, 0.0),
        (0.6, 0.15),
        (0.15, 0.15),
        (0.15, 0.4),
        (0.0, 0.4),
    ];
    scene.add(
        Body::polygon(hook)
            .at(2.0, -0.3)
            .angle(0.2)
            .velocity(0.5, 0.0),
    );
    let meter = Meter::new("ball").y("x", formula!("body[{ball}].p.x"));
    scene.add(meter.y("support", formula!("normalforce({floor}, {ball}).y")));
    scene
}

/// A heap that settles, with many contacts at once.
pub fn heap() -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    scene.add(Body::rectangle(8.0, 0.2).at(0.0, -0.1).anchored());
    for index in 0..30_u8 {
        let (x, y) = (f64::from(index % 6), f64::from(index / 6));
        let body = match index % 2 {
            0 => Body::rectangle(0.2, 0.2),
            _ => Body::circle(0.1),
        };
        scene.add(body.at(0.21 * x + 0.03 * y, 0.11 + 0.21 * y));
    }
    scene
}
