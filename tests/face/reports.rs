//! The page and the pictures.

use formula_sim::prelude::*;
use roxmltree::{Document, Node};

use crate::program::{Folder, assert_near};
use crate::scenes::{HOSTILE, fall, hostile, workshop};

fn report_of(scene: &Scene, frames: u32) -> Report {
    let mut sim = scene.start().unwrap();
    let mut report = Report::new(&sim);
    for _ in 0..frames {
        sim.step().unwrap();
        report.record(&sim);
    }
    report
}

fn tagged<'d>(picture: &'d Document<'_>, tag: &str) -> Vec<Node<'d, 'd>> {
    picture
        .descendants()
        .filter(|node| node.has_tag_name(tag))
        .collect()
}

fn texts(svg: &str) -> Vec<String> {
    let picture = Document::parse(svg).unwrap();
    let texts = tagged(&picture, "text");
    texts
        .iter()
        .filter_map(Node::text)
        .map(|text| text.trim().into())
        .collect()
}

fn points(node: Node<'_, '_>, attribute: &str) -> Vec<[f64; 2]> {
    let pairs = node.attribute(attribute).unwrap().trim().split([' ', ';']);
    let pairs = pairs.map(|pair| <[&str; 2]>::from(pair.split_once(',').unwrap()));
    pairs.map(|pair| pair.map(|n| n.parse().unwrap())).collect()
}

/// The points of the plot's longest line.
fn curve(svg: &str) -> Vec<[f64; 2]> {
    let picture = Document::parse(svg).unwrap();
    let lines = tagged(&picture, "polyline")
        .into_iter()
        .map(|line| points(line, "points"));
    lines.max_by_key(Vec::len).unwrap()
}

#[test]
fn a_waiting_body_is_not_drawn() {
    let mut scene = Scene::new();
    scene.add(
        Body::circle(1.0)
            .name("late")
            .active_when(formula!("t > 0.03")),
    );
    scene.add(Body::circle(1.0).name("never").active_when(0.0));
    let svg = report_of(&scene, 3).animation_svg();
    assert!(svg.contains(">late<") && svg.contains("values=\"0;0;1;1\""));
    assert!(!svg.contains(">never<"));
}

#[test]
fn the_animation_shows_the_motion_to_scale() {
    let svg = report_of(&fall(), 100).animation_svg();
    let picture = Document::parse(&svg).unwrap();
    let metre: f64 = tagged(&picture, "circle")[0]
        .attribute("r")
        .unwrap()
        .parse()
        .unwrap();
    let places = points(tagged(&picture, "animateTransform")[0], "values");
    assert_eq!(places.len(), 101);
    for (place, frame) in places.iter().zip(0..) {
        let fallen = 5.0 * (f64::from(frame) / 50.0).powi(2);
        // Coordinates are rounded to a tenth of a pixel.
        assert_near(place[1] - places[0][1], fallen * metre, 0.1 + 0.05 * fallen);
    }
}

#[test]
fn each_sort_of_constraint_has_a_look_of_its_own() {
    type Add = fn(&mut Scene, BodyId);
    fn hook() -> Point {
        Point::global(GROUND, 0.0, 1.0)
    }
    let sorts: [Add; 17] = [
        |_, _| (),
        |s, b| _ = s.add(Spring::new(hook(), b)),
        |s, b| _ = s.add(Damper::new(hook(), b)),
        |s, b| _ = s.add(Rod::new(hook(), b)),
        |s, b| _ = s.add(Rope::new(hook(), b)),
        |s, b| _ = s.add(Separator::new(hook(), b)),
        |s, b| _ = s.add(Actuator::new(hook(), b, Drive::force(0.0))),
        |s, b| {
            _ = s.add(Pulley::new([
                hook(),
                Point::global(GROUND, 1.0, 1.0),
                Point::local(b, 0.0, 0.0),
            ]))
        },
        |s, b| _ = s.add(Pin::new(GROUND, b, 0.0, 0.0)),
        |s, b| _ = s.add(RigidJoint::new(GROUND, b, 0.0, 0.0)),
        |s, b| _ = s.add(Motor::new(GROUND, b, 0.0, 0.0, Drive::force(0.0))),
        |s, b| _ = s.add(Slot::new(GROUND, b, 0.0, 0.0, 0.0)),
        |s, b| _ = s.add(Slot::new(GROUND, b, 0.0, 0.0, 0.0).keyed()),
        |s, b| _ = s.add(TorsionSpring::new(GROUND, b)),
        |s, b| _ = s.add(TorsionDamper::new(GROUND, b)),
        |s, b| _ = s.add(Force::new(b, 1.0, 0.0)),
        |s, b| _ = s.add(Torque::new(b, 1.0)),
    ];
    let pictures = sorts.map(|add| {
        let mut scene = Scene::new();
        let wheel = scene.add(Body::circle(2.0));
        add(&mut scene, wheel);
        report_of(&scene, 0).animation_svg()
    });
    assert_eq!(
        std::collections::BTreeSet::from(pictures).len(),
        sorts.len()
    );
}

#[test]
fn a_constraint_is_hidden_while_it_is_switched_off() {
    let svg = report_of(&workshop(), 100).animation_svg();
    // The rod lets go at 1.9 s, which is frame 95.
    let shown = [["1"; 95].join(";"), ["0"; 6].join(";")].join(";");
    let picture = Document::parse(&svg).unwrap();
    assert!(
        tagged(&picture, "animate")
            .iter()
            .any(|a| a.attribute("values") == Some(&shown))
    );
}

#[test]
fn a_plot_shows_the_meter_on_labelled_axes() {
    let svg = report_of(&fall(), 100).plot_svgs().next().unwrap().1;
    for label in ["ball", "time (s)", "y", "0.5", "2", "80", "100"] {
        assert!(
            texts(&svg).contains(&label.into()),
            "{label} in {:?}",
            texts(&svg)
        );
    }
    let curve = curve(&svg);
    let (first, last) = (curve[0], curve[100]);
    for [x, y] in curve {
        let share = (x - first[0]) / (last[0] - first[0]);
        assert_near(y - first[1], share * share * (last[1] - first[1]), 3.0);
    }
}

#[test]
fn the_page_stands_alone_and_lists_the_formulas() {
    let html = report_of(&fall(), 10).html();
    assert_eq!(html.matches("<svg").count(), 2);
    assert!(html.contains("<code>body[{ball}].p.y</code>"));
    let html = html.replace("http://www.w3.org/2000/svg", "");
    for outside in ["http", "src=", "href=", "url(", "@import"] {
        assert!(!html.contains(outside), "{outside}");
    }
}

#[test]
fn names_stay_text_in_the_page_and_the_pictures() {
    let mut report = report_of(&hostile(), 3).title(HOSTILE[0]);
    report.note(HOSTILE[0]);
    let html = report.html();
    assert_eq!(
        [
            html.matches("<script").count(),
            html.matches("</script").count()
        ],
        [1, 1]
    );
    assert!(html.contains("&lt;script&gt;alert(1)") && !html.contains("<!--"));
    let drawn = texts(&report.animation_svg());
    assert_eq!(report.plot_svgs().count(), HOSTILE.len());
    for (name, svg) in report.plot_svgs() {
        let shown = name
            .trim_end_matches(['\u{1}', '\n', '\u{FFFF}'])
            .to_owned();
        assert!(texts(&svg).contains(&shown), "{shown}");
        assert!(drawn.contains(&shown), "{shown} in {drawn:?}");
    }
}

#[test]
fn a_long_run_is_thinned_but_keeps_its_peaks() {
    let mut scene = Scene::new();
    scene.add(Meter::new("spike").y("y", formula!("sin(t) + 99 * (frame() = 12345)")));
    let report = report_of(&scene, 30_000);
    let curve = curve(&report.plot_svgs().next().unwrap().1);
    assert!(curve.len() < 6500);
    let peak = curve.iter().min_by(|a, b| a[1].total_cmp(&b[1])).unwrap();
    let share = (peak[0] - curve[0][0]) / (curve[curve.len() - 1][0] - curve[0][0]);
    assert_near(share, 12345.0 / 30000.0, 1e-3);
    assert!(
        report
            .html()
            .contains(&format!("<td>{:.4}</td>", 99.0 + 246.9_f64.sin()))
    );
}

#[test]
fn a_page_of_many_bodies_meters_and_frames_is_under_five_megabytes() {
    for (count, meters, frames) in [(200, 40, 1500), (8000, 400, 20)] {
        let mut scene = Scene::new();
        for index in (0..count).map(f64::from) {
            let body = Body::rectangle(1.0, 0.5)
                .no_collisions()
                .at(index % 50.0, index / 50.0);
            scene.add(body.velocity(index.sin(), index.cos()).spin(1.0));
        }
        for _ in 0..meters {
            let noise = formula!("rand()");
            scene.add(
                Meter::new("<".repeat(300))
                    .y("a", noise)
                    .y("b", noise)
                    .y("c", noise),
            );
        }
        let html = report_of(&scene, frames).html();
        assert!(
            (1_000_000..5_000_000).contains(&html.len()),
            "{}",
            html.len()
        );
        assert_eq!(html.contains("only a sample of the objects"), count == 8000);
        assert_eq!(html.contains("more meters are left out"), meters == 400);
    }
}

#[test]
fn odd_values_and_scales_still_give_sound_pictures() {
    for size in [0.0_f64, 1e-300, 1e-12, 1.0, 1e15, 1.7e308] {
        let mut scene = Scene::new();
        scene.add(
            Body::particle(1.0)
                .at(size.min(1e150), 0.0)
                .velocity(0.0, size.min(1e150)),
        );
        let meter = Meter::new("odd").y("swing", formula!("{size} * cos(60*t)"));
        scene.add(meter.y("gaps", formula!("1 / (frame() % 3)")));
        scene.add(Meter::new("flat").x("x", size).y("y", size));
        scene.add(Meter::new("nothing").y(
            "y",
            formula!(
                #[allow(not_a_number)]
                "sqrt(-1)"
            ),
        ));
        scene.add(Meter::new("no columns"));
        for frames in [0, 10] {
            let report = report_of(&scene, frames);
            for svg in report
                .plot_svgs()
                .map(|(_, svg)| svg)
                .chain([report.animation_svg()])
            {
                let svg = svg.replace("indefinite", "");
                assert!(
                    !svg.contains("NaN") && !svg.contains("inf"),
                    "{size}: {svg}"
                );
                Document::parse(&svg).unwrap();
            }
        }
    }
    Document::parse(&report_of(&Scene::new(), 2).animation_svg()).unwrap();
}

#[test]
fn the_command_line_writes_the_page_or_the_animation() {
    let folder = Folder::new();
    folder.run("fall --report a.html").success();
    folder.run("fall --report a.svg").success();
    let report = report_of(&fall(), 100).title("Fall");
    assert_eq!(folder.read("a.html"), report.html());
    assert_eq!(folder.read("a.svg"), report.animation_svg());
}

#[test]
fn events_are_marked_and_listed_with_variables_and_captures() {
    let (mut scene, gain) = (Scene::new(), 2.5);
    let level = scene.add(Variable::new("level <b>", 0.0));
    scene.rate(level, formula!("{gain}"));
    scene.add(Event::when(formula!("variable[1] > 1.025")).name("full <i>"));
    scene.add(Event::every(0.01).name("tick"));
    scene.add(Meter::new("tank").y("level", formula!("variable[1]")));
    let report = report_of(&scene, 50);
    let page = report.html();
    let parts = [
        "full &lt;i&gt;</td><td>0.41<",
        "(101 in all)",
        "level &lt;b&gt;</td><td>0 → 2.5",
        "with gain = 2.5",
    ];
    for part in parts {
        assert!(page.contains(part), "{part}");
    }
    let labels = texts(&report.plot_svgs().next().unwrap().1);
    assert!(labels.contains(&"full <i>".into()) && !labels.contains(&"tick".into()));
}

#[test]
fn an_outline_is_drawn_on_its_curves_with_its_holes_left_open() {
    let mut scene = Scene::new();
    scene.add(Body::outline(
        Outline::circle(1.0).hole(Outline::circle(0.5)),
    ));
    let svg = report_of(&scene, 1).animation_svg();
    let picture = Document::parse(&svg).unwrap();
    let mut paths = tagged(&picture, "path").into_iter();
    let ring = paths.find(|it| it.attribute("fill-rule") == Some("evenodd"));
    let radii = |points: &str| -> Vec<f64> {
        let numbers = points.trim_end_matches('Z').split([' ', ',']);
        let numbers: Vec<f64> = numbers.map(|it| it.parse().unwrap()).collect();
        numbers.chunks(2).map(|it| it[0].hypot(it[1])).collect()
    };
    let loops = ring.unwrap().attribute("d").unwrap().split('M');
    let loops: Vec<_> = loops.skip(1).map(radii).collect();
    assert_eq!(loops.len(), 2);
    for (radii, share) in loops.iter().zip([1.0, 0.5]) {
        assert!(radii.len() > 100);
        (radii.iter()).for_each(|&it| assert_near(it, share * loops[0][0], 0.15));
    }
}
