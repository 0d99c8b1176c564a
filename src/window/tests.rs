//! Drives the window's controls as a user would.

use eframe::egui::accesskit::Role;
use eframe::egui::{self, Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::{SIZE, Session, Window};
use crate::drawing::{Colour, Vec2};
use crate::launch::Launch;
use crate::prelude::*;

type User = Harness<'static, Window>;

/// `thrust` and `kick` push a free 2 kg puck along x. It starts at the height `start`.
fn open() -> User {
    let mut scene = Scene::new();
    let thrust = scene.add(Input::slider("thrust", 0.0..=10.0, 4.0));
    let start = scene.add(Input::text("start", 0.0));
    let kick = scene.add(Input::button("kick"));
    let puck = Body::circle(0.2).mass(2.0).name("puck");
    let puck = scene.add(puck.at(0.0, formula!("input[{start}]")));
    let push = formula!("input[{thrust}] + 100 * input[{kick}] + 0 * sqrt(input[{start}] + 5)");
    scene.add(Force::new(puck, push, 0.0));
    let notch = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.5, 0.2), (0.0, 1.0)];
    let notch = scene.add(Body::polygon(notch).at(-2.0, 1.0).no_collisions());
    scene.add(Spring::new(
        Point::global(GROUND, -1.5, -1.0),
        Point::local(notch, 0.5, 0.0),
    ));
    scene.add(Meter::new("motion").y("speed", formula!("body[{puck}].v.x")));
    open_on(scene)
}

fn open_on(scene: Scene) -> User {
    let launch = Launch {
        scene,
        snapshot: None,
        starts_at_rest: false,
        until: 1.0,
    };
    let window = Window::new(Session::new(launch, &[]).unwrap());
    let user = Harness::builder().with_size(SIZE).with_step_dt(0.02);
    user.build_ui_state(|ui, window: &mut Window| window.show(ui), window)
}

fn press(user: &mut User, label: &str) {
    user.get_by_label(label).click();
    user.run_steps(2);
}

fn step(user: &mut User, frames: u32) {
    (0..frames).for_each(|_| press(user, "Step"));
}

fn slide(user: &mut User, label: &str, value: f64) {
    user.get_by_role_and_label(Role::Slider, label)
        .set_value_accesskit(value);
    user.run_steps(2);
}

fn type_in(user: &mut User, text: &str) {
    user.get_by_role(Role::TextInput).focus();
    user.run_steps(2);
    user.key_press_modifiers(Modifiers::COMMAND, Key::A);
    user.get_by_role(Role::TextInput).type_text(text);
    user.key_press(Key::Enter);
    user.run_steps(3);
}

fn mouse(user: &mut User, pos: Pos2, pressed: bool) {
    user.hover_at(pos);
    user.event(Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    });
    user.step();
}

fn pixel(user: &User, x: f64, y: f64) -> Pos2 {
    user.state()
        .canvas
        .view
        .unwrap()
        .pixel(Vec2::new(x, y), Vec2::ZERO)
}

fn click_at(user: &mut User, x: f64, y: f64) {
    let pos = pixel(user, x, y);
    mouse(user, pos, true);
    mouse(user, pos, false);
    user.run_steps(2);
}

fn sim(user: &User) -> &Simulation {
    user.state().session.sim()
}

#[track_caller]
fn assert_state(user: &User, time: f64, speed: f64) {
    let found = [sim(user).time(), sim(user).world().body(4).v().x];
    let error = (found[0] - time).abs() + (found[1] - speed).abs();
    assert!(error < 1e-12, "{found:?}");
}

#[test]
fn run_pause_step_and_reset() {
    let mut user = open();
    step(&mut user, 3);
    assert_state(&user, 0.06, 0.12);
    user.get_by_label("speed = 0.12");

    press(&mut user, "Run");
    user.run_steps(5);
    press(&mut user, "Pause");
    let paused = sim(&user).time();
    user.run_steps(5);
    assert!(paused > 0.1 && sim(&user).time() == paused);

    press(&mut user, "Run");
    user.run_steps(120);
    assert_state(&user, 1.0, 2.0);
    step(&mut user, 1);
    assert_state(&user, 1.02, 2.04);
    press(&mut user, "Reset");
    assert_state(&user, 0.0, 0.0);
}

#[test]
fn a_slider_acts_at_once_and_outlasts_a_reset() {
    let mut user = open();
    step(&mut user, 1);
    slide(&mut user, "thrust", 10.0);
    step(&mut user, 1);
    assert_state(&user, 0.04, 0.04 + 0.1);
    press(&mut user, "Reset");
    step(&mut user, 1);
    assert_state(&user, 0.02, 0.1);
}

#[test]
fn a_click_on_a_button_counts_for_one_frame() {
    let mut user = open();
    press(&mut user, "kick");
    step(&mut user, 2);
    assert_state(&user, 0.04, 0.08 + 1.0);
}

#[test]
fn a_text_box_shapes_the_start_and_refuses_words() {
    let mut user = open();
    type_in(&mut user, "-1.5");
    assert_eq!(sim(&user).world().body(4).p().y, -1.5);
    type_in(&mut user, "high");
    user.get_by_label("This is not a number.");
    assert_eq!(sim(&user).world().input(2), -1.5);
}

#[test]
fn a_failed_step_is_shown_and_can_be_cured() {
    let mut user = open();
    step(&mut user, 1);
    type_in(&mut user, "-9");
    press(&mut user, "Run");
    user.run_steps(3);
    user.get_by_label_contains("Error: at t = 0.02 s");
    type_in(&mut user, "0");
    step(&mut user, 1);
    assert_state(&user, 0.04, 0.08);
    assert!(user.query_by_label_contains("Error").is_none());
}

#[test]
fn scrubbing_goes_back_and_a_step_from_there_starts_a_new_future() {
    let mut user = open();
    step(&mut user, 5);
    slide(&mut user, "Frame", 2.0);
    assert_state(&user, 0.04, 0.08);
    slide(&mut user, "Frame", 5.0);
    assert_state(&user, 0.1, 0.2);
    slide(&mut user, "Frame", 1.0);
    slide(&mut user, "thrust", 0.0);
    step(&mut user, 1);
    assert_state(&user, 0.04, 0.04);
    let plotted = user.state().session.charts[0].curves[0].points(100);
    assert_eq!(
        plotted.iter().map(|point| point[0]).collect::<Vec<_>>(),
        [0.0, 0.02, 0.04]
    );
}

#[test]
fn a_click_shows_an_objects_identifier_and_values() {
    let mut user = open();
    step(&mut user, 2);
    click_at(&mut user, -0.1, -0.1);
    user.get_by_label("body[4]");
    user.get_by_label("0.08");
    click_at(&mut user, -1.5, 0.0);
    user.get_by_label("constraint[7]");
    user.get_by_label("spring");
    click_at(&mut user, -1.9, 1.5);
    user.get_by_label("body[6]");
    click_at(&mut user, -1.5, 1.8);
    assert_eq!(user.state().canvas.selection, None);
}

#[test]
fn dragging_pans_and_zooming_keeps_the_point_under_the_pointer() {
    let mut user = open();
    let (origin, shift) = (pixel(&user, 0.0, 0.0), vec2(-60.0, 25.0));
    let metre = pixel(&user, 1.0, 0.0).x - origin.x;
    mouse(&mut user, origin, true);
    user.hover_at(origin + shift);
    user.step();
    mouse(&mut user, origin + shift, false);
    user.event(Event::Zoom(2.0));
    user.run_steps(2);
    assert!(pixel(&user, 0.0, 0.0).distance(origin + shift) < 0.01);
    assert!(pixel(&user, 1.0, 0.0).distance(origin + shift + vec2(2.0 * metre, 0.0)) < 0.01);
    press(&mut user, "Fit view");
    assert_eq!(pixel(&user, 0.0, 0.0), origin);
}

#[test]
fn arrows_point_along_the_velocity_and_the_force() {
    let arrow_in = |user: &User, colour: Colour| {
        user.output()
            .shapes
            .iter()
            .find_map(|clipped| match clipped.shape {
                egui::Shape::LineSegment { points, stroke }
                    if stroke.color == super::ink(colour) =>
                {
                    Some((points[1] - points[0]).normalized())
                }
                _ => None,
            })
    };
    let mut user = open();
    step(&mut user, 1);
    for (label, colour) in [
        ("Velocities", super::canvas::VELOCITY),
        ("Forces", Colour::FORCE),
    ] {
        assert_eq!(arrow_in(&user, colour), None);
        press(&mut user, label);
        assert_eq!(arrow_in(&user, colour), Some(vec2(1.0, 0.0)));
    }
}

#[test]
fn scenes_of_any_scale_and_meters_of_any_value_can_be_shown() {
    for size in [0.0_f64, 1e-300, 1e-12, 1e15, 1.7e308] {
        let mut scene = Scene::new();
        let reach = size.min(1e150);
        scene.add(Input::slider("<b>", 0.0..=size, size));
        scene.add(
            Body::rectangle(1.0, 1.0)
                .at(reach, 0.0)
                .velocity(0.0, reach),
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
        let mut user = open_on(scene);
        press(&mut user, "Velocities");
        step(&mut user, 4);
        user.get_by_label("t = 0.08 s");
        user.get_by_label("y = NaN");
        assert_eq!(sim(&user).world().input(1), size);
    }
    let mut user = open_on(Scene::new());
    step(&mut user, 1);
    user.get_by_label("t = 0.02 s");
}

#[test]
fn a_followed_body_stays_in_the_middle_until_the_view_is_fitted() {
    let mut user = open();
    click_at(&mut user, 0.0, 0.0);
    press(&mut user, "Follow");
    step(&mut user, 20);
    let middle = user.state().canvas.view.unwrap().screen.center();
    // The puck has gone 2·t²/2.
    assert!(pixel(&user, 0.16, 0.0).distance(middle) < 0.01);
    press(&mut user, "Fit view");
    assert!(pixel(&user, 0.16, 0.0).distance(middle) > 10.0);
}

#[test]
fn scrubbing_brings_back_variables_and_events() {
    let mut scene = Scene::new();
    let count = scene.add(Variable::new("count", 7.0));
    scene.add(
        crate::Event::when(formula!("t > 0.05"))
            .set(count, 19.0)
            .name("jump"),
    );
    let mut user = open_on(scene);
    let shows = |user: &User| ["7", "19", "jump"].map(|it| user.query_by_label(it).is_some());
    step(&mut user, 4);
    assert_eq!(shows(&user), [false, true, true]);
    slide(&mut user, "Frame", 2.0);
    assert_eq!(shows(&user), [true, false, false]);
    step(&mut user, 1);
    assert_eq!(shows(&user), [false, true, true]);
    assert_eq!(
        user.state().session.marks.tallies().next().unwrap().count,
        1
    );
}
