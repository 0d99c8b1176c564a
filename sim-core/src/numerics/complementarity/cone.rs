//! A friction cone, and the guesses that are made about it.

use std::ops::Range;

use crate::base::{Each, Vec2};
use crate::numerics::sparse::{Equations, Solver};

/// Up to two one-sided rows, and the friction that goes with them or with a joint.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cone {
    pub normals: Range<usize>,
    pub tangent: Option<usize>,
    /// The coefficients of friction: static, then kinetic.
    pub coefficients: [f64; 2],
    pub load: Load,
}

/// What a coefficient multiplies to give the friction's limit.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Load {
    /// The sum of the normals' multipliers.
    #[default]
    Normals,
    /// The length of the multipliers of one or two rows that always hold.
    Bearing(Range<usize>),
    /// 1. This friction takes any direction in a plane: the tangent's row and the one after it.
    Fixed,
}

impl Cone {
    pub fn tangents(&self) -> Range<usize> {
        let count = 1 + usize::from(self.load == Load::Fixed);
        self.tangent.map_or(0..0, |first| first..first + count)
    }

    pub fn rows(&self) -> impl Iterator<Item = usize> + use<> {
        self.normals.clone().chain(self.tangents())
    }

    /// A vector of what `value` gives for its tangents.
    pub fn along_tangents(&self, value: impl Fn(usize) -> f64) -> Vec2 {
        vector(self.tangents(), value)
    }

    /// The multipliers of the rows on which its friction bears, if they are a joint's.
    pub fn bearing(&self, multipliers: &[f64]) -> Option<Vec2> {
        match &self.load {
            Load::Bearing(rows) => Some(vector(rows.clone(), |row| multipliers[row])),
            _ => None,
        }
    }

    pub fn load_of(&self, multipliers: &[f64]) -> f64 {
        match self.load {
            Load::Normals => multipliers[self.normals.clone()].iter().sum(),
            _ => self.bearing(multipliers).map_or(1.0, Vec2::length),
        }
    }

    /// Takes its rows, and its friction, out of the equations that are solved.
    pub fn release(&self, equations: &mut Equations) {
        let (cone, friction) = (self.clone(), Friction::Unused);
        Unknown {
            cone,
            friction,
            ..Unknown::default()
        }
        .impose(equations);
    }

    /// Whether its load is a single multiplier that may take either sign.
    pub fn has_sides(&self) -> bool {
        matches!(&self.load, Load::Bearing(rows) if rows.len() == 1)
    }

    /// The size of the multipliers that meet in the friction's limit.
    pub fn scale(&self, solver: &Solver) -> f64 {
        let scale = |rows: Range<usize>| rows.map(|row| solver.force_scale(row)).sum::<f64>();
        let load = match &self.load {
            Load::Normals => scale(self.normals.clone()),
            Load::Bearing(rows) => scale(rows.clone()),
            Load::Fixed => 1.0,
        };
        self.coefficients[0] * load + scale(self.tangents())
    }
}

fn vector(mut rows: Range<usize>, value: impl Fn(usize) -> f64) -> Vec2 {
    Vec2::from([(); 2].each(|()| rows.next().map_or(0.0, &value)))
}

/// A guess at what a tangent's multiplier does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Friction {
    #[default]
    Sticking,
    /// It stays 0 until the tangent would slip.
    Unused,
    /// It is as large as it can be, with this sign.
    AtLimit(f64),
}

/// The choices to make for one cone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unknown {
    pub cone: Cone,
    /// For each normal: whether it may press, whether it does, and a multiplier it has anyway.
    pub may_press: [bool; 2],
    pub is_pressed: [bool; 2],
    pub preload: [f64; 2],
    pub friction: Friction,
    /// The direction of a bearing's load, or that to which a plane's first tangent has been turned.
    pub heading: Heading,
    /// Whether friction is kinetic.
    pub has_slipped: bool,
    /// Whether the slip has a direction already, which no force can change at once.
    pub keeps_sign: bool,
    pub presses: u32,
    pub has_changed: bool,
}

/// A unit vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Heading(pub Vec2);

impl Default for Heading {
    fn default() -> Self {
        Self(Vec2::X)
    }
}

impl Unknown {
    pub fn coefficient(&self) -> f64 {
        self.cone.coefficients[usize::from(self.has_slipped)]
    }

    pub fn normals(&self) -> Range<usize> {
        self.cone.normals.clone()
    }

    /// The most friction that `multipliers` allow.
    pub(super) fn limit(&self, multipliers: &[f64]) -> f64 {
        self.coefficient() * self.cone.load_of(multipliers)
    }

    /// The first tangent's row, if friction can act along it.
    pub fn rubbing(&self) -> Option<usize> {
        let is_loaded = self.is_pressed != [false; 2]
            || self.preload != [0.0; 2]
            || self.cone.load != Load::Normals;
        (self.cone.tangent).filter(|_| is_loaded && self.cone.coefficients[0] > 0.0)
    }

    /// The first tangent's row, if friction holds it still.
    pub(super) fn sticking(&self) -> Option<usize> {
        (self.rubbing()).filter(|_| self.friction == Friction::Sticking)
    }

    /// The signed coefficient, or 0 unless friction is at its limit.
    pub(super) fn drag(&self) -> f64 {
        match self.friction {
            Friction::AtLimit(sign) => sign * self.coefficient(),
            Friction::Sticking | Friction::Unused => 0.0,
        }
    }

    /// Marks the rows that its guesses make active, and the friction that each brings.
    pub fn impose(&self, equations: &mut Equations) {
        let (rows, drag) = (&mut equations.rows, self.drag());
        let tangent = self.cone.tangent.unwrap_or_default();
        for (row, is_pressed) in rows[self.normals()].iter_mut().zip(self.is_pressed) {
            (row.is_enforced, row.friction, row.tangent) = (is_pressed, drag, tangent);
        }
        for row in &mut rows[self.cone.tangents()] {
            (row.is_enforced, row.softness) = (self.sticking().is_some(), 0.0);
        }
        if let Load::Bearing(loaded) = &self.cone.load {
            for (row, share) in rows[loaded.clone()]
                .iter_mut()
                .zip(self.heading.0.to_array())
            {
                (row.friction, row.tangent) = (drag * share, tangent);
            }
        }
    }

    /// Puts friction at its limit, in a direction that is given along its tangents.
    pub fn slip(&mut self, direction: Vec2, equations: &mut Equations) {
        self.friction = match self.cone.tangent.filter(|_| self.cone.load == Load::Fixed) {
            Some(tangent) => {
                let turn = direction.normalize_or(Vec2::X);
                equations.turn(tangent, turn);
                self.heading.0 = self.heading.0.rotate(turn).normalize();
                Friction::AtLimit(1.0)
            }
            None => Friction::AtLimit(direction.x.signum()),
        };
    }

    /// Makes a normal press. `slip` gives the present result on a row.
    pub(super) fn press(&mut self, point: usize, slip: impl Fn(usize) -> f64) {
        let is_free = !self.keeps_sign && self.friction != Friction::Unused;
        let starts_rubbing = |_: &usize| is_free && self.rubbing().is_none();
        if let Some(tangent) = self.cone.tangent.filter(starts_rubbing) {
            // Sticking and slipping are tried in turn, as either may end in a pull. What slips
            // already is first let slip on, since a wedge could also jam.
            self.presses += 1;
            self.friction = match self.presses.is_multiple_of(2) != self.has_slipped {
                true => Friction::AtLimit(-slip(tangent).signum()),
                false => Friction::Sticking,
            };
        }
        self.is_pressed[point] = true;
    }

    /// Makes any guess, which gets the search out of a cycle. `pick` gives a number below a limit.
    pub(super) fn shuffle(&mut self, mut pick: impl FnMut(usize) -> usize) {
        for point in 0..self.normals().len() {
            self.is_pressed[point] = self.may_press[point] && pick(3) > 0;
        }
        if let Load::Bearing(_) = self.cone.load {
            self.heading.0 *= [1.0, -1.0][pick(2)];
        }
        if !self.keeps_sign {
            let [forward, backward] = [1.0, -1.0].each(Friction::AtLimit);
            let choices = if self.cone.load == Load::Fixed { 2 } else { 3 };
            self.friction = [Friction::Sticking, forward, backward][pick(choices)];
        }
    }
}
