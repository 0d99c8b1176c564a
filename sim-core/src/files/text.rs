//! From a file's bytes to its text, and from that text to a message.

use std::borrow::Cow;

/// How the files that are not plain text start, and what they are.
const FOREIGN: [(&[u8], &str); 4] = [
    (b"PK\x03\x04", "a workbook or an archive"),
    (b"\xD0\xCF\x11\xE0", "a workbook"),
    (b"\xFF\xFE\0\0", "UTF-32 text"),
    (b"\0\0\xFE\xFF", "UTF-32 text"),
];

/// Windows-1252 from byte 0x80 to 0x9F. Each other byte is the code point of its own number.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

enum Encoding {
    Utf8,
    /// With how two bytes make a code unit.
    Utf16(fn([u8; 2]) -> u16),
}

/// The text, with `\n` ending its lines, or what the file is instead.
pub(super) fn text_of(bytes: &[u8]) -> Result<String, &'static str> {
    if let Some((_, what)) = FOREIGN.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(what);
    }
    let (encoding, bytes) = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => (Encoding::Utf8, rest),
        [0xFF, 0xFE, rest @ ..] => (Encoding::Utf16(u16::from_le_bytes), rest),
        [0xFE, 0xFF, rest @ ..] => (Encoding::Utf16(u16::from_be_bytes), rest),
        _ => (likely_encoding(bytes), bytes),
    };
    let text: String = match encoding {
        Encoding::Utf8 => (bytes.split_inclusive(|byte| b"\r\n".contains(byte)))
            .map(line_of)
            .collect(),
        Encoding::Utf16(unit) => {
            let (pairs, odd) = bytes.as_chunks();
            let broken = odd.iter().map(|_| char::REPLACEMENT_CHARACTER as u16);
            let units: Vec<u16> = pairs.iter().copied().map(unit).chain(broken).collect();
            String::from_utf16_lossy(&units)
        }
    };
    // Loggers pad their files with zeros, and DOS ended them with Ctrl-Z.
    let text = text.trim_end_matches(['\0', '\x1A']);
    if text.contains('\0') {
        return Err("not text");
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Two programs may each have written lines of one file, in their own encodings. Digits are the
/// same in every code page, and a unit that comes out garbled is refused.
fn line_of(bytes: &[u8]) -> Cow<'_, str> {
    let character = |&byte: &u8| {
        let own = byte
            .checked_sub(0x80)
            .and_then(|it| WINDOWS_1252.chars().nth(it.into()));
        own.unwrap_or(byte.into())
    };
    let legacy = |_| bytes.iter().map(character).collect();
    str::from_utf8(bytes).map_or_else(legacy, Cow::Borrowed)
}

fn likely_encoding(bytes: &[u8]) -> Encoding {
    let units = || bytes.chunks_exact(2).filter(|unit| unit != &[0, 0]);
    let is_mostly_zero = |half: usize| {
        let zeros = units().filter(|unit| unit[half] == 0).count();
        2 * zeros > units().count()
    };
    if is_mostly_zero(1) {
        Encoding::Utf16(u16::from_le_bytes)
    } else if is_mostly_zero(0) {
        Encoding::Utf16(u16::from_be_bytes)
    } else {
        Encoding::Utf8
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

#[cfg(test)]
mod tests {
    use super::text_of;

    #[test]
    fn a_line_that_is_not_utf_8_is_windows_1252() {
        let text = text_of(b"\xC2\xB0\n\x80\x89\x96\x9F\xB5\xFF");
        assert_eq!(text.unwrap(), "°\n€‰–Ÿµÿ");
    }

    #[test]
    fn broken_utf_16_shows_where_it_is_broken() {
        let text = text_of(b"\xFE\xFF\xD8\x35\xDC\x61\xD8\x35\x001\x00");
        assert_eq!(text.unwrap(), "\u{1D461}\u{FFFD}1\u{FFFD}");
    }
}
