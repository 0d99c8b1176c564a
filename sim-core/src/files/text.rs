//! From a file's bytes to its text, and from that text to a message.

use std::borrow::Cow;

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
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((likely_encoding(bytes), 0));
    let text: String = match encoding == UTF_8 {
        true => (bytes[mark..].split_inclusive(|byte| b"\r\n".contains(byte)))
            .map(line_of)
            .collect(),
        false => encoding.decode(bytes).0.into(),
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
    let legacy = |_| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    str::from_utf8(bytes).map_or_else(legacy, Cow::Borrowed)
}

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
    } else {
        UTF_8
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
