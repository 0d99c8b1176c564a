//! Works the report's controls in a real browser: `cargo test --test browser`.

mod driver;

use driver::Browser;
use formula_sim::prelude::*;
use serde_json::json;

const NAME: &str = "<b>car</b>";
const CAR: &str = "#film [data-body] :is(polygon, circle)";
const PICTURE: &str = "#film > svg";
const HOME: char = '\u{E011}';
const END: char = '\u{E010}';

/// A car of 4 m that drives 2 km in 4 s, paused on its first frame.
fn road() -> Browser {
    let mut scene = Scene::new();
    scene.add(Body::rectangle(4.0, 1.5).velocity(500.0, 0.0).name(NAME));
    let mut sim = scene.start().unwrap();
    let mut report = Report::new(&sim);
    while sim.time() < 4.0 {
        sim.step().unwrap();
        report.record(&sim);
    }
    let browser = Browser::showing(&report.html());
    browser.press("#frame", END);
    browser.press("#frame", HOME);
    browser
}

#[track_caller]
fn assert_at(found: [f64; 3], [x, y]: [f64; 2], pixels: f64) {
    assert!(
        (found[0] - x).hypot(found[1] - y) <= pixels,
        "{found:?} is not at {x}, {y}"
    );
}

#[test]
fn it_plays_scrubs_zooms_and_pans() {
    let browser = road();
    let [x, y, _] = browser.place(CAR);
    browser.press("#frame", END);
    assert_eq!(browser.value("clock.value"), "t = 4 s");
    let metre = (browser.place(CAR)[0] - x) / 2000.0;
    browser.press("#frame", HOME);
    browser.click("#play");
    while browser.value("clock.value") == "t = 0 s" {}
    browser.click("#play");
    assert_eq!(browser.value("play.textContent"), "Play");
    browser.press("#frame", HOME);

    // The wheel zooms by e³ about the pointer, which is up to a pixel off the car.
    browser.scroll([x, y], -900);
    let zoom = 3_f64.exp();
    let near = browser.place(CAR);
    assert_at(
        near,
        [x.floor() + x.fract() * zoom, y.floor() + y.fract() * zoom],
        2.0,
    );
    assert!((near[2] - 4.0 * metre * zoom).abs() < 3.0, "{near:?}");
    browser.drag([500.0, 200.0], [800.0, 240.0]);
    assert_at(browser.place(CAR), [near[0] + 300.0, near[1] + 40.0], 0.5);
    let origin = "[...document.querySelectorAll('.grid text[text-anchor]')].find(it => it.textContent == '0 m').getBoundingClientRect()";
    let label = browser.value(&format!("{origin}.x + {origin}.width / 2"));
    assert!((label.as_f64().unwrap() - near[0] - 300.0).abs() < 1.5);
    browser.click("#zoom-in");
    assert!((browser.place(CAR)[2] - 8.0 * metre * zoom).abs() < 3.0);
    browser.click("#zoom-out");
    assert_at(browser.place(CAR), [near[0] + 300.0, near[1] + 40.0], 0.5);
    browser.click("#fit");
    assert_at(browser.place(CAR), [x, y], 0.1);
    assert_eq!(browser.console(), json!([]));
}

#[test]
fn it_follows_a_body_that_is_chosen_or_clicked() {
    let browser = road();
    let ([x, y, _], [car_x, car_y, dot]) = (browser.place(PICTURE), browser.place(CAR));
    assert_eq!(
        browser.value("follow.options[1].text"),
        format!("Follow {NAME}")
    );
    browser.click("#follow option:last-child");
    for key in [END, HOME] {
        browser.press("#frame", key);
        assert_at(browser.place(CAR), [x, y], 0.5);
        assert!(browser.place("#film [data-body] polygon")[2] > 2.0 * dot);
    }
    browser.drag([x, y + 60.0], [x + 50.0, y + 60.0]);
    assert_eq!(browser.value("follow.value"), "");
    browser.click("#fit");
    browser.drag([car_x, car_y], [car_x, car_y]);
    browser.press("#frame", END);
    assert_at(browser.place(CAR), [x, y], 0.5);
    assert_eq!(browser.console(), json!([]));
}

#[test]
fn a_mode_swings_by_itself() {
    let mut scene = Scene::new();
    let bob = scene.add(Body::circle(0.1).at(0.0, -1.0));
    scene.add(Rod::new(GROUND, bob));
    let sim = scene
        .gravity(Gravity::vertical(9.81))
        .equilibrium()
        .unwrap();
    let mut report = Report::new(&sim);
    report.add_modes(&sim, &sim.modes().unwrap());
    let browser = Browser::showing(&report.html());
    let swing = ".modes figure:last-child";
    let [left, right] = [0.81, 0.01].map(|time| {
        browser.value(&format!("(it => (it.pauseAnimations(), it.setCurrentTime({time})))(document.querySelector('{swing} svg'))"));
        browser.place(&format!("{swing} [data-body] circle"))[0]
    });
    assert!(right - left > 20.0, "{left} to {right}");
    assert_eq!(browser.console(), json!([]));
}
