//! How far each step toward rest goes, and when the rest is reached. Lengths are in scenes.

use super::coordinates::Coordinate;
use super::linearised::{Linearised, Links};
use super::path::{greatest_turn, unobstructed};
use super::relaxation::Relaxation;
use crate::base::{ErrorKind, Fault, largest};
use crate::dynamics::{Projection, Workspace};
use crate::model::Model;
use crate::stepping::Progress;

/// How far a step may go at first, and at least.
const REACHES: [f64; 2] = [0.01, 1e-13];
/// A step below this share of the reach is Newton's own, and says how far away the rest is.
const UNHINDERED: f64 = 0.01;
/// Such a step ends the search if it is this short, or of the second length and no longer shrinks.
const NEGLIGIBLE: [f64; 2] = [1e-12, 1e-8];
/// A resultant below this share of the forces in it is their rounding.
const ROUNDING: f64 = 1e-14;
/// The most that a step turns a body or an equation, in radians: as far as they are nearly linear.
const MOST_TURN: f64 = 0.4;
/// It is halved once this many steps have wanted more.
const LONG_TURNS: f64 = 100.0;
/// At the least, links are damped as if they carried all the unbalanced force. A chain of 1,000
/// can crumple at a quarter of that.
const FIRMNESS: [f64; 2] = [1.0, 100.0];
/// The push that topples an unstable balance.
const PUSH: f64 = 1e-3;
/// After this many short steps along a ridge, the balance is toppled without waiting for its crest.
const MOST_ON_A_RIDGE: u32 = 8;
/// A balance that is back after this many pushes, each way in turn, is propped on both sides.
const MOST_FUTILE_PUSHES: u32 = 4;
/// In seconds: the frame with which the scene is let go, where no step suggests one.
pub(super) const USUAL_FRAME: f64 = 0.02;

/// What a round has done to the state.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Move {
    Rest,
    Step,
    /// It is to be let go, with a first frame of this many seconds.
    Release(f64),
}

#[derive(Default)]
pub(super) struct Strider {
    /// The scene's, in metres.
    pub size: f64,
    /// How far the next step may go.
    pub reach: f64,
    last_step: Vec<f64>,
    last_length: f64,
    /// How hard kinks are damped. It follows how far the steps want to turn.
    firmness: f64,
    long_turns: u32,
    slides: usize,
    rounds_on_a_ridge: u32,
    /// The state in which the latest push was given.
    pushed_at: Vec<f64>,
    futile_pushes: u32,
    links: Links,
    projection: Projection,
}

impl Strider {
    pub fn new(size: f64) -> Self {
        Self {
            size,
            reach: REACHES[0],
            firmness: FIRMNESS[0],
            last_length: f64::INFINITY,
            ..Self::default()
        }
    }

    /// After a step that has failed.
    pub fn shorten(&mut self) {
        self.reach = 0.25 * self.reach.min(self.last_length);
    }

    pub fn is_stuck(&self) -> bool {
        self.reach < REACHES[1]
    }

    pub fn is_propped(&self) -> bool {
        self.futile_pushes >= MOST_FUTILE_PUSHES
    }

    /// Moves a state in which every body has stopped.
    pub fn advance(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        progress: &mut Progress,
    ) -> Result<Move, Fault> {
        // A switch that has been closed in on holds by itself from now on.
        let slides = progress.active.branches.sliding.len();
        if slides > std::mem::replace(&mut self.slides, slides) {
            self.reach = self.reach.max(REACHES[0]);
        }
        let mut links = std::mem::take(&mut self.links);
        let here = Linearised::new(model, work, progress, self.size, &mut links);
        let chosen = here.and_then(|mut here| self.choose(&mut here, &mut progress.motion));
        self.links = links;
        chosen
    }

    fn choose(&mut self, here: &mut Linearised<'_>, state: &mut Vec<f64>) -> Result<Move, Fault> {
        let all = here.coordinates.all.clone();
        let mut relaxation = Relaxation::new(here, self.reach, self.firmness)?;
        let (length, drive) = (relaxation.length(&all), dot(&here.forces, &relaxation.step));
        if !drive.is_finite() {
            return Err(Fault::new(
                ErrorKind::Value,
                "the forces are too large".into(),
            ));
        }
        let gross: f64 = (here.gross.iter().zip(&relaxation.step))
            .map(|(f, u)| f * u.abs())
            .sum();
        let rounding = ROUNDING * largest(all.iter().map(|it| state[it.component] / it.span));
        let is_short = length < UNHINDERED * self.reach;
        let has_stalled = length <= NEGLIGIBLE[1] + rounding && length > 0.7 * self.last_length;
        let is_balanced = drive.abs() <= ROUNDING * gross && length * UNHINDERED <= NEGLIGIBLE[1]
            || is_short && (length <= NEGLIGIBLE[0] || has_stalled);
        let may_topple = relaxation.is_unstable && !self.is_propped();
        self.rounds_on_a_ridge = (self.rounds_on_a_ridge + 1) * u32::from(may_topple && is_short);
        let is_push = may_topple && (is_balanced || self.rounds_on_a_ridge > MOST_ON_A_RIDGE);
        if is_push {
            relaxation.topple(&all, self.push(&all, state));
        } else if is_balanced {
            // Even so short a step matters to the force of a stiff spring.
            let share = f64::from(length <= NEGLIGIBLE[0]);
            *state = here.coordinates.moved(state, &relaxation.step, share);
            return Ok(Move::Rest);
        }
        self.limit(here, state, &mut relaxation)?;
        if let Some(end) = unobstructed(here, &mut self.projection, state, relaxation)? {
            *state = end;
            return Ok(Move::Step);
        }
        let step = std::mem::take(&mut self.last_step);
        if is_push {
            // As a velocity, so that what is propped stays, and the rest still topples.
            for (it, change) in all.iter().zip(step).filter(|it| it.0.axis.is_some()) {
                state[it.component + 3] = change / (it.weight * USUAL_FRAME);
            }
            return Ok(Move::Release(USUAL_FRAME));
        }
        // A quarter of the time that the forces would take to go as far.
        let frame = (dot(&step, &step) / (8.0 * dot(&here.forces, &step))).sqrt();
        Ok(Move::Release(if frame.is_normal() {
            frame
        } else {
            USUAL_FRAME
        }))
    }

    /// The length of the next push, which is negative to push the other way.
    fn push(&mut self, all: &[Coordinate], state: &[f64]) -> f64 {
        let is_back = |it: &Coordinate| {
            let near = |then: &f64| (state[it.component] - then).abs() < PUSH * PUSH * it.span;
            self.pushed_at.get(it.component).is_some_and(near)
        };
        self.futile_pushes = (self.futile_pushes + 1) * u32::from(all.iter().all(is_back));
        (self.pushed_at, self.last_step, self.rounds_on_a_ridge) = (state.to_vec(), Vec::new(), 0);
        PUSH * (-1.0_f64).powi(self.futile_pushes as i32)
    }

    /// Makes the step the last one, cut to the reach. That grows, unless the step undoes much of
    /// the one before, which must then have overshot.
    fn limit(
        &mut self,
        here: &mut Linearised<'_>,
        state: &[f64],
        relaxation: &mut Relaxation,
    ) -> Result<(), Fault> {
        let (length, last) = (relaxation.length(&here.coordinates.all), &self.last_step);
        let has_overshot = length > NEGLIGIBLE[1].min(0.3 * self.reach)
            && dot(&relaxation.step, last) < -0.5 * dot(last, last);
        if has_overshot {
            self.reach = 0.5 * self.reach.min(self.last_length);
        }
        relaxation.scale((self.reach / length).min(1.0));
        let turn = greatest_turn(here, state, &relaxation.step)?;
        let change = (turn / MOST_TURN).clamp(0.5, 2.0);
        self.firmness = (self.firmness * change).clamp(FIRMNESS[0], FIRMNESS[1]);
        // The limit tightens, so that no cycle of steps can live on it.
        self.long_turns += u32::from(turn > MOST_TURN);
        let most = MOST_TURN / (1.0 + f64::from(self.long_turns) / LONG_TURNS);
        relaxation.scale((most / turn).min(1.0));
        self.last_length = relaxation.length(&here.coordinates.all);
        self.last_step.clone_from(&relaxation.step);
        if !has_overshot && self.last_length > 0.3 * self.reach {
            self.reach *= 2.0;
        }
        Ok(())
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
