//! Ctrl-C, and the termination signal with which a cluster ends a job.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{SigId, flag, low_level};

/// What shells report for a program stopped by Ctrl-C.
pub(super) const EXIT_CODE: u8 = 130;
/// `timeout` sends its signal twice, which must not count as impatience.
const GRACE: Duration = Duration::from_secs(1);
const POLL: Duration = Duration::from_millis(100);

/// What the signals do between runs. A handler cannot be taken off again, so where a signal used
/// to end the program, or the system does not say, ours goes on doing that.
struct Host {
    /// Each signal, and whether the program had made arrangements for it, if the system says.
    signals: [(c_int, Option<bool>); 2],
    is_between_runs: Arc<AtomicBool>,
    runs: Mutex<usize>,
}

static HOST: LazyLock<Host> = LazyLock::new(|| {
    let signals = [SIGINT, SIGTERM].map(|signal| (signal, is_caught_or_ignored(signal)));
    let is_between_runs = Arc::new(AtomicBool::new(true));
    for (signal, _) in signals.into_iter().filter(|it| it.1 != Some(true)) {
        // Where the system refuses a handler, the signal keeps its usual effect.
        let _ = flag::register_conditional_default(signal, is_between_runs.clone());
    }
    Host {
        signals,
        is_between_runs,
        runs: Mutex::new(0),
    }
});

fn is_caught_or_ignored(signal: c_int) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = |key| {
        let digits = status.lines().find_map(|line| line.strip_prefix(key))?;
        u128::from_str_radix(digits.trim(), 16).ok()
    };
    Some((mask("SigCgt:")? | mask("SigIgn:")?) >> (signal - 1) & 1 == 1)
}

impl Host {
    fn count_runs(&self, change: isize) {
        let mut runs = self.runs.lock().unwrap_or_else(PoisonError::into_inner);
        *runs = runs.saturating_add_signed(change);
        self.is_between_runs.store(*runs == 0, Ordering::SeqCst);
    }
}

/// While it lives, a signal asks the run to stop. A later one ends the program, in case the frame
/// in hand takes too long, unless the program has a handler of its own.
pub(super) struct Interrupts {
    stop_is_asked: Arc<AtomicBool>,
    actions: Vec<SigId>,
    /// Dropping the sender wakes the thread, which then ends.
    timer: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Interrupts {
    pub fn watch() -> Self {
        let [stop_is_asked, is_fatal] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
        let mut actions = Vec::new();
        for (signal, is_arranged) in HOST.signals {
            if is_arranged != Some(true) {
                actions.extend(flag::register_conditional_default(signal, is_fatal.clone()));
            }
            actions.extend(flag::register(signal, stop_is_asked.clone()));
        }
        HOST.count_runs(1);
        let ((sender, receiver), is_asked) = (mpsc::channel(), stop_is_asked.clone());
        let timer = std::thread::Builder::new().spawn(move || {
            let wait = |time| receiver.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            while !is_asked.load(Ordering::Relaxed) && wait(POLL) {}
            is_fatal.store(wait(GRACE), Ordering::Relaxed);
        });
        Self {
            stop_is_asked,
            actions,
            timer: timer.ok().map(|thread| (sender, thread)),
        }
    }

    pub fn stop_is_asked(&self) -> bool {
        self.stop_is_asked.load(Ordering::Relaxed)
    }
}

impl Drop for Interrupts {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.timer.take() {
            drop(sender);
            let _ = thread.join();
        }
        HOST.count_runs(-1);
        for &action in &self.actions {
            low_level::unregister(action);
        }
    }
}
