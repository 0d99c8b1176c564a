//! The `formula!` macro.

/// Compiles a formula, written in the language of Working Model 2D, to Rust.
///
/// The text is parsed and type-checked when your program is built. The result is a
/// [`Formula`](crate::Formula), which goes wherever a scene takes a physical number, and runs as
/// fast as the same expression written by hand.
///
/// ```
/// use formula_sim::formula;
///
/// let weight = formula!("-9.81 * body[1].mass");
/// assert_eq!(weight.text(), "-9.81 * body[1].mass");
/// assert_eq!(size_of_val(&weight), 0);
/// ```
///
/// # Rust values
///
/// As in `format!`, `{name}` takes a variable or a named argument. Its value is copied when the
/// formula is made. Where an ID stands it is a handle of that kind or an integer; elsewhere, a
/// number. Another formula that gives a number can stand for either.
///
/// ```
/// # use formula_sim::formula;
/// let (ball, stiffness) = (1, 50.0);
/// let pull = formula!("-{k} * body[{ball}].p.x", k = 2.0 * stiffness);
/// ```
///
/// # Without quotes
///
/// In braces, the formula needs no quotes. Each error then underlines its own tokens.
///
/// ```
/// # use formula_sim::formula;
/// let (ball, k) = (1, 50.0);
/// let pull = formula! { -{k} * body[{ball}].p.x };
/// assert_eq!(pull.text(), "-{k} * body[{ball}].p.x");
/// ```
///
/// # Lints
///
/// `#[allow(..)]`, `#[warn(..)]` or `#[deny(..)]` before the text sets the level of a lint, such as
/// `power_precedence`, `dimension_mismatch` or `too_long`.
///
/// ```
/// # use formula_sim::formula;
/// let thirty_six = formula!(#[allow(power_precedence)] "2*3^2");
/// ```
///
/// `docs/language.md` describes the whole language, and `docs/errors.md` its errors and lints.
#[macro_export]
macro_rules! formula {
    ($($formula:tt)*) => {
        $crate::__private::compile_formula!($crate $($formula)*)
    };
}

#[cfg(doctest)]
#[doc = include_str!("../docs/language.md")]
struct LanguagePage;

#[cfg(doctest)]
#[doc = include_str!("../docs/errors.md")]
struct ErrorsPage;
