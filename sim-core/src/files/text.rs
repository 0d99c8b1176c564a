//! From a file's bytes to its text, and from that text to a message.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How the files that are not plain text start, and what they are.
const FOREIGN: [(&[u8], &str); 4] = [
    (b"PK\x03\x04", "a workbook or an archive"),
    (b"\xD0\xCF\x11\xE0", "a workbook"),
    (b"\xFF\xFE\0\0", "UTF-32 text"),
    (b"\0\0\xFE\xFF", "UTF-32 text"),
];

/// The text, with `\n` ending its lines, or what the file is instead.
pub(super) fn text_of(bytes: &[u8]) -> Result<String, &'static str> {
    if let Some((_, what)) = FOREIGN.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(what);
    }
    // A byte-order mark overrides the guess.
    let (text, ..) = likely_encoding(bytes).decode(bytes);
    // Loggers pad their files with zeros, and DOS ended them with Ctrl-Z.
    let text = text.trim_end_matches(['\0', '\x1A']);
    if text.contains('\0') {
        return Err("not text");
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Digits are the same in every code page, so a wrong guess among those changes no number.
fn likely_encoding(bytes: &[u8]) -> &'static Encoding {
    let units = || bytes.chunks_exact(2).filter(|unit| unit != &[0, 0]);
    let is_mostly_zero = |half: usize| {
        let zeros = units().filter(|unit| unit[half] == 0).count();
        2 * zeros > units().count()
    };
    if is_mostly_zero(1) {
        UTF_16LE
    } else if is_mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Text from a file, as a message shows it.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
