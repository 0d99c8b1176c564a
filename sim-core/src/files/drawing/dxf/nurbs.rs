//! The curves of a DXF spline, which is a non-uniform rational B-spline.

use super::records::Record;
use crate::base::{Affine, Vec2};
use crate::files::drawing::sketch::Stroke;
use crate::geometry::{Scrutiny, chain, fit};

/// The highest that CAD programs offer.
const HIGHEST_DEGREE: usize = 25;

/// The error is the end of a sentence about the spline.
pub(super) fn stroke(record: &Record<'_>) -> Result<Stroke, String> {
    let (xs, ys, knots) = (
        record.numbers(10)?,
        record.numbers(20)?,
        record.numbers(40)?,
    );
    let (count, degree) = (xs.len(), record.whole(71)?.max(0) as usize);
    let mut weights = record.numbers(41)?;
    if weights.is_empty() {
        weights.resize(count, 1.0);
    }
    if count == 0 {
        return Err(
            "has no control points, and programs differ on the curve through fit points: \
                    convert it to control points"
                .into(),
        );
    } else if !(1..=HIGHEST_DEGREE).contains(&degree) || count <= degree || ys.len() != count {
        return Err(format!(
            "has {count} control points, which do not make a degree of {degree}"
        ));
    } else if knots.len() != count + degree + 1 || !knots.is_sorted() {
        return Err(format!(
            "needs {} knots in rising order",
            count + degree + 1
        ));
    } else if weights.len() != count || weights.iter().any(|&it| it <= 0.0) {
        return Err(format!("needs {count} positive weights"));
    }
    let mut stroke = Vec::new();
    for span in (degree..count).filter(|&span| knots[span] < knots[span + 1]) {
        // Measured from nearby, a small span far out on the page keeps its digits.
        let (first, origin) = (span - degree, Vec2::new(xs[span], ys[span]));
        let control = |i: usize| (Vec2::new(xs[i], ys[i]) - origin).extend(1.0) * weights[i];
        let knot = |i: usize| (knots[first + i] - knots[span]) / (knots[span + 1] - knots[span]);
        // De Boor's algorithm.
        let point = |u: f64| {
            let mut points: [_; HIGHEST_DEGREE + 1] =
                std::array::from_fn(|i| control(first + i.min(degree)));
            for level in 1..=degree {
                for i in (level..=degree).rev() {
                    let share = (u - knot(i)) / (knot(i + degree + 1 - level) - knot(i));
                    points[i] = points[i - 1].lerp(points[i], share);
                }
            }
            points[degree].truncate() / points[degree].z
        };
        let curves = fit(&point, Scrutiny::SMOOTH)?;
        stroke.extend(chain::mapped(&curves, Affine::from_translation(origin))?);
    }
    Ok(stroke)
}
