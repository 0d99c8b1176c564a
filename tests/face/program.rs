//! Runs a scene program as a process: this test binary, started again on `scene_program`.

use std::io::{BufRead, BufReader, Read};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, ExitCode, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::SIGTERM;
use tempfile::TempDir;

/// If this is set, the program goes on after its run, and gets a termination signal.
pub const HOST: &str = "HOST_PROGRAM";
const REQUEST: &str = "SCENE_AND_ARGS";

#[test]
#[ignore = "other tests start it, as a process"]
fn scene_program() {
    let Ok(request) = std::env::var(REQUEST) else {
        return;
    };
    let args: Vec<String> = serde_json::from_str(&request).unwrap();
    let host = std::env::var(HOST).unwrap_or_default();
    let is_handled = Arc::new(AtomicBool::new(false));
    if host == "with a handler" {
        signal_hook::flag::register(SIGTERM, is_handled.clone()).unwrap();
    }
    let code = formula_sim::run_with_args(crate::scenes::named(&args[0]), &args);
    if !host.is_empty() {
        signal_hook::low_level::raise(SIGTERM).unwrap();
        assert!(is_handled.load(Ordering::SeqCst));
    }
    let number = (0..=u8::MAX).find(|&number| ExitCode::from(number) == code);
    std::process::exit(number.unwrap().into());
}

/// An empty folder to run in.
pub struct Folder(TempDir);

pub struct Running {
    pub child: Child,
    out: Option<BufReader<ChildStdout>>,
}

#[derive(Debug)]
pub struct Finished {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

/// Runs a scene's name and its flags, as they would be typed.
pub fn run(line: &str) -> Finished {
    Folder::new().run(line)
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    pub fn count_files(&self) -> usize {
        self.0.path().read_dir().unwrap().count()
    }

    pub fn run(&self, line: &str) -> Finished {
        self.start(&line.split(' ').collect::<Vec<_>>()).finish()
    }

    pub fn start(&self, args: &[&str]) -> Running {
        self.start_with(&[], args)
    }

    pub fn start_with(&self, environment: &[(&str, &str)], args: &[&str]) -> Running {
        let mut child = Command::new(std::env::current_exe().unwrap())
            .args(["--exact", "program::scene_program", "--ignored", "--quiet"])
            .env(REQUEST, serde_json::to_string(args).unwrap())
            .envs(environment.iter().copied())
            .env_remove("DISPLAY")
            .current_dir(&self.0)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let out = child.stdout.take().map(BufReader::new);
        let mut running = Running { child, out };
        while running.line() != "running 1 test\n" {}
        running
    }
}

impl Running {
    pub fn line(&mut self) -> String {
        let mut line = String::new();
        assert_ne!(self.out.as_mut().unwrap().read_line(&mut line).unwrap(), 0);
        line
    }

    pub fn close_output(&mut self) {
        self.out = None;
    }

    #[cfg(unix)]
    pub fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.child.id());
        assert!(
            Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
    }

    pub fn finish(mut self) -> Finished {
        let (mut out, mut err) = (String::new(), String::new());
        if let Some(reader) = &mut self.out {
            reader.read_to_string(&mut out).unwrap();
        }
        let mut reader = self.child.stderr.take().unwrap();
        reader.read_to_string(&mut err).unwrap();
        let code = self.child.wait().unwrap().code();
        Finished { code, out, err }
    }
}

/// A failed test must not leave an endless run behind.
impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Finished {
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.code, Some(0), "{self:?}");
        self.out
    }

    /// Checks that it failed with this code, and one line that holds these words.
    #[track_caller]
    pub fn assert_refusal(&self, code: i32, words: &str) {
        assert_eq!(self.code, Some(code), "{self:?}");
        assert_eq!(self.err.lines().count(), 1, "{self:?}");
        assert!(self.err.starts_with("error: "), "{self:?}");
        assert!(self.err.contains(words), "{words} in {self:?}");
    }
}

/// The header and the numbers of CSV text, with NaN for an empty cell.
pub fn parse_csv(text: &str) -> (Vec<String>, Vec<Vec<f64>>) {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let header = reader.headers().unwrap().iter().map(Into::into).collect();
    let number = |cell: &str| {
        if cell.is_empty() {
            f64::NAN
        } else {
            cell.parse().unwrap()
        }
    };
    let rows = reader
        .records()
        .map(|row| row.unwrap().iter().map(number).collect());
    (header, rows.collect())
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}
