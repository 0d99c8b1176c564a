//! `output[n]`.

/// A meter's columns: `x`, then `y1` to `y4`.
pub(crate) const COLUMNS: usize = 5;

/// A meter as formulas see it. A column that it lacks reads 0.
#[derive(Clone, Copy, Debug)]
pub struct OutputRef<'w> {
    columns: &'w [f64; COLUMNS],
}

impl<'w> OutputRef<'w> {
    #[inline(always)]
    pub(crate) fn new(columns: &'w [f64; COLUMNS]) -> Self {
        Self { columns }
    }

    /// The `x` column.
    #[inline(always)]
    pub fn x(self) -> f64 {
        self.columns[0]
    }

    /// The first `y` column.
    #[inline(always)]
    pub fn y1(self) -> f64 {
        self.columns[1]
    }

    /// The second `y` column.
    #[inline(always)]
    pub fn y2(self) -> f64 {
        self.columns[2]
    }

    /// The third `y` column.
    #[inline(always)]
    pub fn y3(self) -> f64 {
        self.columns[3]
    }

    /// The fourth `y` column.
    #[inline(always)]
    pub fn y4(self) -> f64 {
        self.columns[4]
    }
}
