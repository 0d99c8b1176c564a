//! The threads, vector instructions and scratch memory that the kernels run on.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex};
use std::time::{Duration, Instant};

use pulp::Arch;
use rayon_core::{Scope, ThreadPool, ThreadPoolBuilder};

use super::each_pair::Band;
use super::near_pairs::Wave;
use super::neighbours::Neighbours;

/// How long the caller stays awake for its helpers. Waking again can take as long as a chunk.
const VIGIL: Duration = Duration::from_micros(500);

/// The vector instructions that force fields and crowds use. Results are the same on each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstructionSet {
    /// What every processor of the build's target has.
    Baseline,
    /// x86-64 AVX2.
    Avx2,
    /// x86-64 AVX-512.
    Avx512,
}

pub(crate) struct Machine {
    pub arch: Arch,
    pub workers: Workers,
    pub bands: Vec<Band>,
    pub(super) neighbours: Neighbours,
    pub(super) shares: Wave,
}

impl Machine {
    /// The widest instructions that the processor has, on `threads` threads or, for 0, every core.
    pub fn new(threads: usize) -> Self {
        Self {
            arch: Arch::new(),
            workers: Workers {
                threads,
                pool: None,
            },
            bands: Vec::new(),
            neighbours: Neighbours::default(),
            shares: Wave::default(),
        }
    }

    /// Switches to `set`, if the processor has it.
    pub fn select(&mut self, set: InstructionSet) -> bool {
        let arch = match set {
            InstructionSet::Baseline => Some(Arch::Scalar),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => pulp::x86::V3::try_new().map(Arch::V3),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => pulp::x86::V4::try_new().map(Arch::V4),
            #[cfg(not(target_arch = "x86_64"))]
            _ => None,
        };
        self.arch = arch.unwrap_or(self.arch);
        arch.is_some()
    }
}

/// Threads that start only when a large field first needs them.
pub(crate) struct Workers {
    threads: usize,
    pool: Option<Arc<ThreadPool>>,
}

impl Workers {
    /// Calls `work` with each chunk of `items` and that chunk's index.
    pub fn for_each_chunk<T: Send>(
        &mut self,
        items: &mut [T],
        size: usize,
        work: &(dyn Fn(usize, &mut [T]) + Sync),
    ) {
        // A caller that is on a pool of its own lends us that one.
        let is_lent = self.threads == 0 && rayon_core::current_thread_index().is_some();
        if self.threads != 1 && self.pool.is_none() && items.len() > size && !is_lent {
            self.start();
        }
        if self.threads == 1 || items.len() <= size {
            let chunks = items.chunks_mut(size).enumerate();
            return chunks.for_each(|(index, chunk)| work(index, chunk));
        }
        let helpers = self.threads_in_all().min(items.len().div_ceil(size)) - 1;
        let queue = Mutex::new(items.chunks_mut(size).enumerate());
        let next = || queue.lock().ok()?.next();
        let drain = || std::iter::from_fn(next).for_each(|(index, chunk)| work(index, chunk));
        let busy = AtomicUsize::new(helpers);
        match &self.pool {
            Some(pool) => pool.in_place_scope(|scope| share(scope, &busy, &drain)),
            None => rayon_core::in_place_scope(|scope| share(scope, &busy, &drain)),
        }
    }

    fn start(&mut self) {
        // rayon's global pool is the host's to set up, and panics where threads are refused.
        static EVERY_CORE: LazyLock<Option<Arc<ThreadPool>>> = LazyLock::new(|| pool_of(0));
        if self.threads == 0 {
            self.pool = EVERY_CORE.clone();
            self.threads = (self.pool.as_ref()).map_or(1, |pool| pool.current_num_threads());
            return;
        }
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        // More threads than this only get in each other's way.
        let count = self.threads.min(4 * cores);
        self.pool = pool_of(count - 1);
        self.threads = if self.pool.is_some() { count } else { 1 };
    }

    fn threads_in_all(&self) -> usize {
        match self.threads {
            0 => rayon_core::current_num_threads(),
            threads => threads,
        }
    }
}

/// `None` where the system refuses threads. One gives the same results.
fn pool_of(threads: usize) -> Option<Arc<ThreadPool>> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    pool.ok().map(Arc::new)
}

/// Runs `drain` on `busy` helpers and on this thread, which starts while they are still waking.
fn share<'s>(scope: &Scope<'s>, busy: &'s AtomicUsize, drain: &'s (dyn Fn() + Sync)) {
    for _ in 0..busy.load(Ordering::Relaxed) {
        scope.spawn(move |_| {
            drain();
            busy.fetch_sub(1, Ordering::Relaxed);
        });
    }
    drain();
    let start = Instant::now();
    while busy.load(Ordering::Relaxed) > 0 && start.elapsed() < VIGIL {
        std::thread::yield_now();
    }
}
