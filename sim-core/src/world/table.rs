//! Reads a table between its rows.

/// The line that holds once `passed` rows are behind: where it starts, its width, its value there
/// and its rise. It is level before the first row and after the last.
#[inline]
pub(crate) fn segment(rows: &[(f64, f64)], passed: usize) -> [f64; 4] {
    match (rows.get(passed.wrapping_sub(1)), rows.get(passed)) {
        (Some(&(x0, y0)), Some(&(x1, y1))) => [x0, x1 - x0, y0, y1 - y0],
        (Some(&(x, y)), None) | (None, Some(&(x, y))) => [x, f64::INFINITY, y, 0.0],
        (None, None) => [0.0, f64::INFINITY, 0.0, 0.0],
    }
}

#[inline]
pub(crate) fn interpolate(rows: &[(f64, f64)], x: f64) -> f64 {
    let [start, width, value, rise] = segment(rows, rows.partition_point(|row| row.0 <= x));
    value + rise * ((x.clamp(f64::MIN, f64::MAX) - start) / width)
}
