//! Text and numbers as HTML and SVG take them.

use std::fmt::{self, Write};

use crate::drawing::shortened;

pub(super) const FONT: &str = "system-ui, Helvetica, Arial, sans-serif";

/// Appends formatted text to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        use std::fmt::Write as _;
        let _ = write!($out, $($format)*);
    }};
}
pub(super) use put;

/// A user's text, cut to this many characters, and safe in an element or an attribute.
pub(super) struct Text<'t>(pub &'t str, pub usize);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        shortened(self.0, self.1).chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            c => f.write_char(c),
        })
    }
}

/// A coordinate to this many decimals, in as few characters as it takes.
pub(super) struct Short(pub f64, pub i32);

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Browsers draw in single precision, and stop at a number that is not finite.
        const FARTHEST: f64 = 1e7;
        let (value, scale) = (self.0.clamp(-FARTHEST, FARTHEST), 10_f64.powi(self.1));
        let value = if value.is_nan() { 0.0 } else { value };
        write!(f, "{}", (value * scale).round() / scale + 0.0)
    }
}
