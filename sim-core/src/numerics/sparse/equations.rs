//! Constraint equations, over blocks of three coordinates: two lengths and an angle.

use std::ops::Range;

use crate::base::{Vec2, Vector};

/// The diagonal of a block's inverse mass matrix: 0 where multipliers do not move it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct InverseMass {
    pub linear: f64,
    pub angular: f64,
}

impl InverseMass {
    /// The acceleration that a force gives, or the change of velocity that an impulse does.
    #[inline(always)]
    pub fn times(self, force: Vector) -> Vector {
        Vector::from_parts(force.linear() * self.linear, force.r * self.angular)
    }

    #[inline(always)]
    pub fn moves(self) -> bool {
        self.linear > 0.0
    }
}

/// One block's part in an equation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub block: usize,
    /// The gradient by the block's x, y and angle. It is also the force, and the torque about the
    /// mass centre, that a unit multiplier applies.
    pub jacobian: Vector,
    /// The part of that torque which is not the force's moment.
    pub couple: f64,
}

/// An equation `C = 0`, with `C' = J·v + rate` and `C'' = J·a + bias`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub terms: Range<usize>,
    /// `C`, or 0 for an equation between velocities.
    pub error: f64,
    pub rate: f64,
    pub bias: f64,
    /// How large the coordinates are from which `error` comes. It sets the rounding.
    pub size: f64,
    /// Whether it is known to keep `C` itself, and not only a rate.
    pub sets_position: bool,
    /// Whether it keeps only `C''`, so that `rate` merely cancels the present speed.
    pub sets_acceleration: bool,
    /// A row that is not enforced is only watched, and its multiplier is 0.
    pub is_enforced: bool,
    /// Each unit of this row's multiplier also puts `friction` on the row `tangent`.
    pub friction: f64,
    pub tangent: usize,
    /// An enforced row yields: its result is minus its multiplier, times this share of its diagonal.
    pub softness: f64,
}

impl Row {
    /// What takes the place of `rate` for a velocity that is to last a whole step: the chord's.
    pub fn chord_rate(&self, step: f64) -> f64 {
        self.rate + self.bias * step * if self.sets_acceleration { 1.0 } else { 0.5 }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Equations {
    pub rows: Vec<Row>,
    pub terms: Vec<Term>,
}

impl Equations {
    pub fn clear(&mut self) {
        self.rows.clear();
        self.terms.clear();
    }

    #[inline]
    pub fn terms_of(&self, row: usize) -> &[Term] {
        &self.terms[self.rows[row].terms.clone()]
    }

    /// Takes a row and the next, which have the same blocks, as axes, and turns them by a unit vector.
    pub fn turn(&mut self, first: usize, by: Vec2) {
        let mix =
            |x: &mut f64, y: &mut f64| (*x, *y) = (by.x * *x + by.y * *y, by.x * *y - by.y * *x);
        let [x, y, ..] = &mut self.rows[first..] else {
            return;
        };
        mix(&mut x.rate, &mut y.rate);
        mix(&mut x.bias, &mut y.bias);
        let (xs, ys) = self.terms[x.terms.start..y.terms.end].split_at_mut(x.terms.len());
        for (x, y) in xs.iter_mut().zip(ys) {
            let (a, b) = (x.jacobian, y.jacobian);
            (x.jacobian, y.jacobian) = (a * by.x + b * by.y, b * by.x - a * by.y);
            mix(&mut x.couple, &mut y.couple);
        }
    }

    /// `J·motion` for one row.
    #[inline]
    pub fn along(&self, row: usize, motion: &[Vector]) -> f64 {
        let terms = self.terms_of(row).iter();
        terms.fold(0.0, |sum, term| sum + term.jacobian.dot(motion[term.block]))
    }

    /// `C'` for one row.
    #[inline]
    pub fn speed(&self, row: usize, velocity: &[Vector]) -> f64 {
        self.along(row, velocity) + self.rows[row].rate
    }

    /// The sum of the sizes of the parts of `J·motion`, which sets its rounding.
    pub fn magnitude(&self, row: usize, motion: &[Vector]) -> f64 {
        self.terms_of(row).iter().fold(0.0, |sum, term| {
            let (jacobian, motion) = (term.jacobian, motion[term.block]);
            let linear = (jacobian.x.abs() + jacobian.y.abs()) * (motion.x.abs() + motion.y.abs());
            sum + linear + (jacobian.r * motion.r).abs()
        })
    }
}
