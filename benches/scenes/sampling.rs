//! Repeats a measurement, and prints its least and its median time.

use std::time::{Duration, Instant};

/// It goes on until it has both this many samples and this much time.
const ENOUGH: (usize, Duration) = (5, Duration::from_secs(1));

/// Does nothing if the command line has words, and none of them is part of `name`.
pub fn report(name: &str, mut sample: impl FnMut() -> Duration) {
    let words: Vec<String> = std::env::args()
        .skip(1)
        .filter(|it| !it.starts_with('-'))
        .collect();
    if !words.is_empty() && !words.iter().any(|word| name.contains(word)) {
        return;
    }
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < ENOUGH.0 || start.elapsed() < ENOUGH.1 {
        times.push(sample());
    }
    times.sort();
    let (least, median) = (times[0], times[times.len() / 2]);
    println!("{name}: least {least:.2?}, median {median:.2?}");
}
