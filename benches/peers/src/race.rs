//! Times rivals in turn and keeps the best time of each, since other work only ever adds time.

use std::time::{Duration, Instant};

/// Calls `round` for about `seconds`, and at least once. Returns the least of each of its times.
pub fn race<Times: AsMut<[Duration]>>(seconds: f64, mut round: impl FnMut() -> Times) -> Times {
    let (start, mut best) = (Instant::now(), round());
    while start.elapsed().as_secs_f64() < seconds {
        for (best, time) in best.as_mut().iter_mut().zip(round().as_mut()) {
            *best = (*time).min(*best);
        }
    }
    best
}
