//! A formula drawn with carets under one part. On stable Rust no span can point inside a literal.

use crate::compiler::span::Span;
use unicode_width::UnicodeWidthStr;

/// A line with more characters than this is cut down to the part around its carets.
const WIDEST_LINE: usize = 100;
/// The characters kept on each side of the carets when a line is cut.
const MARGIN: usize = 30;
/// The unmarked lines shown on each side of the marked ones.
const CONTEXT_LINES: usize = 3;
const MOST_LINES: usize = 12;

/// The character to print for `letter`, such that it takes a known width on one line.
pub fn visible(letter: char) -> char {
    match letter {
        _ if letter.is_whitespace() => ' ',
        '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => '\u{fffd}',
        '\u{ad}' | '\u{feff}' => '\u{fffd}',
        _ if letter.is_control() => '\u{fffd}',
        _ => letter,
    }
}

/// The lines of `text` around `span`, each marked line followed by its carets.
pub fn draw(text: &str, span: Span) -> Vec<String> {
    let lines = non_blank_lines(text);
    let first = lines.iter().position(|line| span.start <= line.end);
    let first = first.unwrap_or(lines.len().saturating_sub(1));
    let last = lines.iter().rposition(|line| line.start < span.end);
    let last = last.unwrap_or(first).max(first);
    let from = first.saturating_sub(CONTEXT_LINES);
    let to = lines
        .len()
        .min(last + CONTEXT_LINES + 1)
        .min(from + MOST_LINES);

    let mut drawing = Vec::new();
    if from > 0 {
        drawing.push("...".to_owned());
    }
    for (index, &line) in lines.iter().enumerate().take(to).skip(from) {
        let start = span.start.clamp(line.start, line.end);
        let marked = Span::new(start, span.end.clamp(start, line.end));
        let (letters, carets) = draw_line(text, line, marked);
        drawing.push(letters);
        if (first..=last).contains(&index) {
            drawing.push(carets);
        }
    }
    if to < lines.len() {
        drawing.push("...".to_owned());
    }
    drawing
}

/// Each line without the white space around it, whose depth is only that of the Rust code.
fn non_blank_lines(text: &str) -> Vec<Span> {
    let mut lines = Vec::new();
    let mut start = 0;
    for line in text.split('\n') {
        let indent = line.len() - line.trim_start().len();
        if indent < line.len() {
            lines.push(Span::new(start + indent, start + line.trim_end().len()));
        }
        start += line.len() + 1;
    }
    lines
}

fn draw_line(text: &str, line: Span, marked: Span) -> (String, String) {
    let letters = |start, end| -> Vec<char> { text[start..end].chars().map(visible).collect() };
    let mut before = letters(line.start, marked.start);
    let mut under = letters(marked.start, marked.end);
    let mut after = letters(marked.end, line.end);
    if before.len() + under.len() + after.len() > WIDEST_LINE {
        cut(&mut before, 0, MARGIN);
        cut(&mut under, MARGIN, MARGIN);
        cut(&mut after, MARGIN, 0);
    }
    let [before, under, after] = [before, under, after].map(String::from_iter);
    let carets = " ".repeat(before.width()) + &"^".repeat(under.width().max(1));
    (before + &under + &after, carets)
}

/// Keeps `head` letters at the start and `tail` at the end, with dots for the rest.
fn cut(letters: &mut Vec<char>, head: usize, tail: usize) {
    if letters.len() > head + tail + 3 {
        letters.splice(head..letters.len() - tail, ['.'; 3]);
    }
}
