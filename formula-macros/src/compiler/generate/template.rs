//! Filling in the templates of the table's rows, and writing Rust's literals.

/// Replaces each `$` and what follows it, as `Entry::rust` describes.
pub fn fill(template: &str, arguments: &[String]) -> String {
    let mut filled = String::with_capacity(64);
    let (bytes, mut copied, mut at) = (template.as_bytes(), 0, 0);
    while at < bytes.len() {
        if bytes[at] == b'$' {
            let (replacement, replaced) = match bytes[at + 1] {
                digit @ b'0'..=b'9' => (arguments[usize::from(digit - b'0')].as_str(), 2),
                b'w' => ("__x.world", 2),
                b'p' => ("&mut __x.pass", 2),
                b's' => ("__x.this()", 2),
                b'o' => ("__x.other()", 2),
                _ => ("__", 1),
            };
            filled += &template[copied..at];
            filled += replacement;
            copied = at + replaced;
        }
        at += 1;
    }
    filled + &template[copied..]
}

pub fn literal(value: f64) -> String {
    match value {
        f64::INFINITY => "(1f64/0f64)".to_owned(),
        f64::NEG_INFINITY => "(-1f64/0f64)".to_owned(),
        _ if value.is_nan() => "(0f64/0f64)".to_owned(),
        _ if value.is_sign_negative() => format!("({value:?}f64)"),
        _ => format!("{value:?}f64"),
    }
}
