//! Ctrl-C, and the termination signal with which a cluster ends a job.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock};
use std::thread::JoinHandle;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// What shells report for a program stopped by Ctrl-C.
pub(super) const EXIT_CODE: u8 = 130;
/// `timeout` sends its signal twice, which must not count as impatience.
const GRACE: Duration = Duration::from_secs(1);
const POLL: Duration = Duration::from_millis(100);

#[derive(Default)]
struct Flags {
    stop_is_asked: Arc<AtomicBool>,
    /// Whether a signal ends the program, as it would without a handler.
    is_fatal: Arc<AtomicBool>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags::default();
    for signal in [SIGINT, SIGTERM] {
        // Where the system refuses a handler, the signal keeps its usual effect.
        let _ = flag::register_conditional_default(signal, flags.is_fatal.clone())
            .and_then(|_| flag::register(signal, flags.stop_is_asked.clone()));
    }
    flags
});

/// While it lives, a signal asks the run to stop. A later one ends the program, in case the frame
/// in hand takes too long.
pub(super) struct Interrupts {
    /// Dropping the sender wakes the thread, which then ends.
    timer: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Interrupts {
    pub fn watch() -> Self {
        FLAGS.stop_is_asked.store(false, Ordering::Relaxed);
        FLAGS.is_fatal.store(false, Ordering::Relaxed);
        let (sender, receiver) = mpsc::channel();
        let timer = std::thread::Builder::new().spawn(move || {
            let wait = |time| receiver.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            while !FLAGS.stop_is_asked.load(Ordering::Relaxed) && wait(POLL) {}
            wait(GRACE);
            FLAGS.is_fatal.store(true, Ordering::Relaxed);
        });
        let timer = timer.ok().map(|thread| (sender, thread));
        Self { timer }
    }

    pub fn stop_is_asked(&self) -> bool {
        FLAGS.stop_is_asked.load(Ordering::Relaxed)
    }
}

impl Drop for Interrupts {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.timer.take() {
            drop(sender);
            let _ = thread.join();
        }
        FLAGS.is_fatal.store(true, Ordering::Relaxed);
    }
}
