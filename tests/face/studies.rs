//! Studies on the command line, and their parts of the report.

use std::f64::consts::TAU;

use formula_sim::prelude::*;
use roxmltree::Document;

use crate::program::{Folder, assert_near, parse_csv, run};
use crate::scenes::HOSTILE;

/// The numbers on the line of a printed table that starts with `name`.
#[track_caller]
fn numbers(table: &str, name: &str) -> Vec<f64> {
    let line = table
        .lines()
        .find_map(|line| line.strip_prefix(&format!("  {name}  ")));
    let words = line
        .unwrap_or_else(|| panic!("{name} in {table}"))
        .split_whitespace();
    words.filter_map(|word| word.parse().ok()).collect()
}

/// The pictures of a page, each of which must be sound.
fn pictures(html: &str) -> Vec<&str> {
    let starts = html
        .match_indices("<svg xmlns")
        .map(|(start, _)| &html[start..]);
    let all = starts.map(|rest| &rest[..rest.find("</svg>").unwrap() + "</svg>".len()]);
    all.inspect(|svg| drop(Document::parse(svg).unwrap()))
        .collect()
}

#[test]
fn a_run_starts_at_rest_and_lists_and_animates_its_modes() {
    let folder = Folder::new();
    let out = folder
        .run("hung --equilibrium --modes --report a.html")
        .success();
    assert_eq!(numbers(&out, HOSTILE[0]), [0.0, -1.1, 0.0]);
    assert_near(numbers(&out, "1")[0], f64::sqrt(10.0 / 1.1) / TAU, 1e-6);
    assert_near(numbers(&out, "2")[0], 10.0 / TAU, 1e-6);
    let html = folder.read("a.html");
    let modes = &pictures(&html)[..2];
    assert!(
        modes[1].contains("Mode 2: 1.5915 Hz") && modes.iter().all(|it| it.contains("<animate"))
    );
    assert_eq!(html.matches("<script").count(), 1);

    let rows = parse_csv(&run("hung --equilibrium --modes --csv -").success()).1;
    assert!(rows.iter().all(|row| (row[1] + 1.1).abs() < 1e-10));
    for row in parse_csv(&run("hung --equilibrium --sweep k=10:40:4 --csv -").success()).1 {
        assert_near(row[2], -1.0 - 10.0 / row[0], 1e-10);
    }
    run("fall --equilibrium").assert_refusal(1, "runs away");
}

#[test]
fn a_page_animates_each_of_a_hundred_modes() {
    let (mut scene, mut last) = (Scene::new(), GROUND);
    for y in (1..=50).map(f64::from) {
        let bead = scene.add(Body::particle(1.0).at(0.0, -y));
        scene.add(Spring::new(last, bead).stiffness(1e4));
        last = bead;
    }
    let sim = scene
        .gravity(Gravity::vertical(9.81))
        .equilibrium()
        .unwrap();
    let mut report = Report::new(&sim);
    report.add_modes(&sim, &sim.modes().unwrap());
    let html = report.html();
    assert_eq!(
        pictures(&html)
            .iter()
            .filter(|it| it.contains("<animate"))
            .count(),
        100
    );
    assert!(html.len() < 5_000_000);
}

#[test]
fn a_fit_reads_its_table_and_is_drawn_over_it() {
    let folder = Folder::new();
    // 50 - 3·t²/2, and errors that no such curve can take up.
    folder.write(
        "a.csv",
        "n;t (ms);y\n1;0;50\n2;1000;48,6\n3;1000,001;48,4\n4;3000;36,5\n",
    );
    let args = [
        "fall",
        "--fit=ball",
        "--data=a.csv",
        "--columns",
        "t (ms)",
        "y",
        "--vary=g",
        "--vary=start height",
        "--report=a.html",
    ];
    let out = folder.start(&args).finish().success();
    assert_near(numbers(&out, "g")[0], 3.0, 1e-5);
    assert_near(numbers(&out, "start height")[0], 50.0, 1e-5);
    // The residuals' variance is 0.01, and the times' t²/2 have a sum of squares of 13.1875.
    assert_near(numbers(&out, "g")[1], f64::sqrt(0.01 / 13.1875), 1e-5);
    let html = folder.read("a.html");
    let [fit, residuals] = [0, 1].map(|index| pictures(&html)[index]);
    assert!(fit.contains("Plot: ball.y") && residuals.contains("Plot: Residuals"));
    assert_eq!(residuals.matches("<circle").count(), 4);
    assert!(html.contains("standard error") && html.contains("to 3 s"));
    let missing = folder.run("fall --fit ball --vary g --data b.csv");
    missing.assert_refusal(1, "b.csv: cannot read it");
}

#[test]
fn an_optimum_is_printed_and_one_that_is_not_reached_fails() {
    let out = run("hung --equilibrium --minimise bob.miss --vary k").success();
    assert_near(numbers(&out, "k")[0], 40.0, 1e-5);
    let endless = run("fall --until 0 --maximize y --vary input[2]");
    assert_eq!(endless.code, Some(1));
    assert!(endless.out.contains("has not converged"), "{endless:?}");
    run("hung --minimise bob --vary k").assert_refusal(2, "could be any of");
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_ends_a_search_with_the_best_so_far() {
    let folder = Folder::new();
    let mut running = folder.start(&["stuck", "--minimise=ball", "--vary=g"]);
    while folder.count_files() == 0 {
        assert!(running.child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    running.signal("INT");
    let finished = running.finish();
    assert_eq!(
        (finished.code, numbers(&finished.out, "g")),
        (Some(130), vec![10.0])
    );
    assert!(finished.err.contains("was stopped"), "{finished:?}");
}

#[test]
fn a_sweep_has_a_page_with_its_curves_or_its_map() {
    let folder = Folder::new();
    folder.run("doomed --sweep doom=1.01:4.01:4 --report a.html");
    let html = folder.read("a.html");
    assert!(html.contains("4 of 4 runs done. 1 failed") && html.contains("error with doom=1.01"));
    assert_eq!(pictures(&html)[0].matches("<circle").count(), 3 + 1);

    folder
        .run("fall --sweep g=0:1:2 --sweep input[2]=0:4:3 --report a.svg")
        .success();
    let map = folder.read("a.svg");
    let picture = Document::parse(&map).unwrap();
    let cells = |fill| {
        let mut paths = picture
            .descendants()
            .filter(|it| it.attribute("fill") == Some(fill));
        paths.next().unwrap().attribute("d").unwrap().to_owned()
    };
    // The lowest value is at the bottom right, and the highest at the top left.
    assert!(
        cells("#440154").starts_with("M263 206.67h185")
            && cells("#fde725").starts_with("M78 44h185")
    );
    assert!(map.contains(">start height<") && map.contains(">-2<"));
}
