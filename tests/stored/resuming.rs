//! Opening each file, and going on from it.

use formula_sim::prelude::*;

use crate::files::{self, Stored};
use crate::reading::{beyond, changed, forces, kept, motion};
use crate::scenes;

/// Opens every file, and lists all that `check` finds wrong with any.
#[track_caller]
fn assert_of_every_file(check: impl Fn(&Stored, Simulation) -> Result<Vec<String>, Error>) {
    let mut report = String::new();
    for stored in files::all() {
        let checked = stored
            .open_in(&(stored.case.scene)())
            .and_then(|sim| check(&stored, sim));
        for problem in checked.unwrap_or_else(|error| vec![error.to_string()]) {
            report += &format!("\n{}: {problem}", stored.label());
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn an_old_file_opens_with_its_bodies_inputs_meters_and_recording_unchanged() {
    assert_of_every_file(|stored, sim| Ok(changed(&kept(&sim), &stored.reading("kept"))));
}

#[test]
fn an_old_file_opens_with_the_forces_of_its_frame() {
    assert_of_every_file(|stored, sim| {
        Ok(beyond(
            scenes::EVENTS.forces.unwrap(),
            &forces(&sim),
            &stored.reading("forces"),
        ))
    });
}

#[test]
fn an_old_file_runs_on_to_the_result_of_its_release() {
    assert_of_every_file(|stored, mut sim| {
        let (saved_rows, tolerance) = (sim.recording().len(), stored.case.tolerance);
        scenes::run_on(&mut sim)?;
        let expected = stored.reading("later motion");
        let mut problems = beyond(tolerance.motion, &motion(&sim, saved_rows), &expected);
        if let Some(tolerance) = tolerance.forces {
            problems.extend(beyond(
                tolerance,
                &forces(&sim),
                &stored.reading("later forces"),
            ));
        }
        Ok(problems)
    });
}

/// How a run that goes through a file at this frame differs from one that does not.
fn changed_by_a_break(scene: &Scene, mut unbroken: Simulation) -> Result<Vec<String>, Error> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("snapshot.json");
    unbroken.snapshot().save(&path)?;
    let mut resumed = scene.resume(&Snapshot::load(&path)?)?;
    let compare = |a: &Simulation, b: &Simulation| {
        [changed(&kept(a), &kept(b)), changed(&forces(a), &forces(b))].concat()
    };
    let at_once = compare(&resumed, &unbroken);
    scenes::run_on(&mut unbroken)?;
    scenes::run_on(&mut resumed)?;
    Ok([at_once, compare(&resumed, &unbroken)].concat())
}

#[test]
fn a_fresh_file_resumes_bit_for_bit() {
    let mut report = String::new();
    for case in scenes::all() {
        let checked = changed_by_a_break(&(case.scene)(), case.at_the_saved_frame());
        for problem in checked.unwrap_or_else(|error| vec![error.to_string()]) {
            report += &format!("\n{}: {problem}", case.name);
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn an_old_file_that_is_saved_again_resumes_bit_for_bit() {
    assert_of_every_file(|stored, sim| changed_by_a_break(&(stored.case.scene)(), sim));
}
