//! Finds the stored files, and writes those of a new scene or version.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use formula_sim::prelude::*;

use crate::reading::{self, Reading};
use crate::scenes::{self, Case};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");

/// The two files of one case, in one version's folder.
pub struct Stored {
    pub case: Case,
    folder: PathBuf,
}

impl Stored {
    pub fn label(&self) -> String {
        format!(
            "{}/{}",
            self.folder.file_name().unwrap().display(),
            self.case.name
        )
    }

    fn paths(&self) -> [PathBuf; 2] {
        ["json", "read.json"].map(|ending| self.folder.join(format!("{}.{ending}", self.case.name)))
    }

    pub fn open_in(&self, scene: &Scene) -> Result<Simulation, Error> {
        scene.resume(&Snapshot::load(&self.paths()[0])?)
    }

    /// One part of what the release that saved it read.
    pub fn reading(&self, part: &str) -> Reading {
        let text = fs::read_to_string(&self.paths()[1]).unwrap();
        let mut parts: BTreeMap<String, Reading> = serde_json::from_str(&text).unwrap();
        parts.remove(part).unwrap()
    }

    /// Fails, and changes nothing, if either file exists.
    fn write(&self) -> io::Result<()> {
        if self.paths().iter().any(|path| path.exists()) {
            return Err(io::ErrorKind::AlreadyExists.into());
        }
        let mut sim = self.case.at_the_saved_frame();
        let snapshot = serde_json::to_string_pretty(&sim.snapshot())?;
        let mut parts = BTreeMap::from([
            ("kept", reading::kept(&sim)),
            ("forces", reading::forces(&sim)),
        ]);
        let saved_rows = sim.recording().len();
        scenes::run_on(&mut sim).map_err(io::Error::other)?;
        parts.insert("later motion", reading::motion(&sim, saved_rows));
        if self.case.tolerance.forces.is_some() {
            parts.insert("later forces", reading::forces(&sim));
        }
        let texts = [snapshot, serde_json::to_string_pretty(&parts)?];
        fs::create_dir_all(&self.folder)?;
        for (path, text) in self.paths().iter().zip(texts) {
            writeln!(File::create_new(path)?, "{text}")?;
        }
        Ok(())
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
}

fn version_folders() -> BTreeSet<PathBuf> {
    let is_version =
        |path: &PathBuf| (path.file_name().unwrap().to_string_lossy()).starts_with("version_");
    entries(Path::new(ROOT)).filter(is_version).collect()
}

fn cases_in(folder: PathBuf) -> impl Iterator<Item = Stored> {
    scenes::all().into_iter().map(move |case| Stored {
        case,
        folder: folder.clone(),
    })
}

/// A scene that is newer than a version has no files in its folder.
pub fn all() -> Vec<Stored> {
    let cases = version_folders().into_iter().flat_map(cases_in);
    let found: Vec<_> = cases.filter(|stored| stored.paths()[0].exists()).collect();
    assert!(!found.is_empty(), "there are no snapshots in {ROOT}");
    found
}

fn write_missing_files_of_the_present_version() {
    let snapshot = serde_json::to_value(Scene::new().start().unwrap().snapshot()).unwrap();
    let folder = Path::new(ROOT).join(format!("version_{}", snapshot["version"]));
    for stored in cases_in(folder).filter(|stored| !stored.paths()[0].exists()) {
        stored
            .write()
            .unwrap_or_else(|error| panic!("{}: {error}", stored.label()));
    }
}

#[test]
fn every_scene_has_files_and_every_file_a_scene() {
    if std::env::var_os("STORE_NEW_SNAPSHOTS").is_some() {
        write_missing_files_of_the_present_version();
    }
    let stored = all();
    for Case { name, .. } in scenes::all() {
        assert!(
            stored.iter().any(|s| s.case.name == name),
            "{name} has no stored snapshot"
        );
    }
    let used: BTreeSet<_> = stored.iter().flat_map(Stored::paths).collect();
    let present: BTreeSet<_> = version_folders().iter().flat_map(|f| entries(f)).collect();
    let unmatched: Vec<_> = used.symmetric_difference(&present).collect();
    assert!(unmatched.is_empty(), "missing or unused: {unmatched:?}");
}

#[test]
fn the_writer_refuses_to_overwrite_either_file() {
    for existing in 0..2 {
        let folder = tempfile::tempdir().unwrap();
        let stored = cases_in(folder.path().into()).next().unwrap();
        let path = &stored.paths()[existing];
        fs::write(path, "old").unwrap();
        assert_eq!(
            stored.write().unwrap_err().kind(),
            io::ErrorKind::AlreadyExists
        );
        assert_eq!(fs::read_to_string(path).unwrap(), "old");
        assert_eq!(entries(folder.path()).count(), 1);
    }
}
