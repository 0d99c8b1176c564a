//! Small pieces of English that messages share.

use std::cmp::Reverse;

use super::excerpt::visible;

const LONGEST_QUOTE: usize = 72;
/// A reading is there to be copied, so it is cut later.
const LONGEST_READING: usize = 200;

/// `text` on one line, with each run of white space as one space.
pub fn one_line(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ")
}

/// A piece of the user's text in backticks, with its middle cut out if it is long.
pub fn quote(text: &str) -> String {
    quote_up_to(LONGEST_QUOTE, text)
}

/// The same for text that the user may write in place of their own.
pub fn reading(text: &str) -> String {
    quote_up_to(LONGEST_READING, text)
}

fn quote_up_to(longest: usize, text: &str) -> String {
    let letters: Vec<char> = one_line(text).chars().map(visible).collect();
    if letters.len() <= longest {
        return format!("`{}`", String::from_iter(letters));
    }
    let head = String::from_iter(&letters[..longest / 2]);
    let tail = String::from_iter(&letters[letters.len() - longest / 2..]);
    format!("`{head}...{tail}`")
}

/// `a, b and c`, with `conjunction` before the last item.
pub fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        last
    } else {
        format!("{} {conjunction} {last}", items.join(", "))
    }
}

/// The candidates that `name` most likely misspells, if any are close.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let tolerance = name.chars().count().min(12) / 3;
    let shared_start = |candidate: &str| {
        name.chars()
            .zip(candidate.chars())
            .take_while(|(a, b)| a == b)
            .count()
    };
    let mut close: Vec<_> = candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= 2 * tolerance.max(1))
        .map(|candidate| (strsim::osa_distance(name, candidate), candidate))
        // Two letters are too few for an edit distance, but may be a name that lost one.
        .filter(|&(distance, candidate)| {
            distance <= tolerance || (distance, name.len(), candidate.len()) == (1, 2, 3)
        })
        .map(|(distance, candidate)| ((distance, Reverse(shared_start(candidate))), candidate))
        .collect();
    close.sort_unstable();
    close.dedup();
    let closest = close.iter().take_while(|(rank, _)| *rank == close[0].0);
    closest.map(|&(_, candidate)| candidate).collect()
}
