//! Chooses which of the unilaterals that are neither closing nor parting press, stick and slide.

use super::active_set::{Active, ActiveSet, ClosedPoint, FrictionState, Unilateral};
use super::complementarity::Complementarity;
use super::constraints::{Constraints, UnilateralRows};
use super::contacts::bodies_in_doubt;
use super::impacts::{self, Impact, SPARKS};
use super::projection::{Projection, factor_without_friction};
use super::{Fallback, Halt};
use crate::base::{Vec2, Vector};
use crate::numerics::{Choice, Failure, Friction, Load, Rank, Unknown};

/// Stilling one point is taken to end no slip more than this many times as fast.
const LEVERAGE: f64 = 1e3;
/// Projection may carry a slide past its end by this many allowed errors. It has stopped all the
/// same, and static friction must have its turn.
const OVERRUN: f64 = 30.0;

/// The relative speed below which a point is at rest, given the speeds and accelerations around.
type RestingSpeed = fn(&UnilateralRows, f64, f64) -> f64;

/// Keeps the unilaterals that press, each with its friction, and stills what speed they had left.
pub(super) fn choose(
    problem: &mut Complementarity<'_>,
    projection: &mut Projection,
    active: &mut ActiveSet,
    motion: &mut [f64],
) -> Result<(), Halt> {
    let (model, touching) = (problem.model, std::mem::take(&mut active.unilaterals));
    // A drive may part a contact more slowly than the lowest bounce. It cannot be stilled.
    let resting_speeds: [RestingSpeed; 2] = [UnilateralRows::lowest_bounce, UnilateralRows::still];
    for resting_speed in resting_speeds {
        find_forces(
            problem,
            projection,
            active.joints_with(&touching),
            motion,
            resting_speed,
        )?;
        let solved = touching.iter().zip(&problem.pivoting.unknowns);
        active.unilaterals = solved.filter_map(as_solved).collect();
        active.precision = problem.pivoting.precision;
        if active.unilaterals.is_empty() {
            return Ok(());
        }
        factor_without_friction(model, problem.work, active.all())?;
        let stilled = projection.fit_velocities(model, problem.work, motion);
        if stilled.is_ok() {
            note_creep(&problem.work.constraints, &projection.velocity, active);
            return Ok(());
        }
    }
    Err(bodies_in_doubt(
        model,
        problem.work,
        active,
        Fallback::Undecided,
    ))
}

/// Solves for the forces, and first for the impulses of any jam that leaves no finite ones.
fn find_forces(
    problem: &mut Complementarity<'_>,
    projection: &mut Projection,
    touching: Active<'_>,
    motion: &mut [f64],
    resting_speed: RestingSpeed,
) -> Result<(), Halt> {
    let (model, time) = (problem.model, problem.work.world().time);
    for spark in SPARKS {
        problem.work.apply_forces(model)?;
        problem.work.write_equations(model, touching)?;
        (problem.work.world().bodies).velocities(&mut projection.velocity);
        let stilled = stilled(problem, &projection.velocity, resting_speed);
        guess(
            problem,
            touching.unilaterals,
            [&projection.velocity, &stilled],
            resting_speed,
        );
        let free = problem.work.acceleration.clone();
        let Err(failure) = problem.solve(&free, &mut Vec::new(), |row| row.bias) else {
            return Ok(());
        };
        let rubs =
            |it: &Unknown| it.keeps_sign && it.coefficient() > 0.0 && it.cone.load != Load::Fixed;
        if !problem.pivoting.unknowns.iter().any(rubs) {
            return Err(problem.halt_for(&failure));
        }
        impacts::resolve(problem, Impact::Jam(spark), touching.unilaterals, motion)?;
        problem.work.kinematics.pose(model, time, motion)?;
    }
    Err(match problem.halt_for(&Failure::Undecided) {
        Halt::Crowded(bodies, Fallback::Undecided) => Halt::Crowded(bodies, Fallback::Painleve),
        halt => halt,
    })
}

/// The `velocity` were every point at rest that counts as such. A slip that this ends is none: it is
/// part of a bounce too low to follow.
fn stilled(
    problem: &mut Complementarity<'_>,
    velocity: &[Vector],
    resting_speed: RestingSpeed,
) -> Vec<Vector> {
    let (constraints, mut stilled) = (&mut problem.work.constraints, velocity.to_vec());
    let (equations, mut stirs, mut creeps) = (&mut constraints.solver.equations, false, false);
    for (rows, &pull) in constraints.unilaterals.iter().zip(&problem.accelerations) {
        rows.cone.release(equations);
        for row in rows.cone.normals.clone() {
            let (speed, speeds) = (
                equations.speed(row, velocity).abs(),
                equations.magnitude(row, velocity),
            );
            equations.rows[row].is_enforced = speed <= resting_speed(rows, speeds, pull);
            stirs |= equations.rows[row].is_enforced && speed > 0.0;
        }
        let (slip, speeds) = rows.slip(equations, velocity);
        creeps |= (rows.still(speeds, pull)..LEVERAGE * resting_speed(rows, speeds, pull))
            .contains(&slip.length());
    }
    if stirs && creeps {
        (constraints.solver).factor(&problem.work.kinematics.inverse_mass, Rank::Once);
        (constraints.solver).enforce(&mut stilled, |row| row.rate, Choice::Any);
    }
    stilled
}

fn guess(
    problem: &mut Complementarity<'_>,
    touching: &[Unilateral],
    [velocity, stilled]: [&[Vector]; 2],
    resting_speed: RestingSpeed,
) {
    let (constraints, tolerance) = (
        &mut problem.work.constraints,
        problem.work.kinematics.tolerance,
    );
    problem.pivoting.unknowns.clear();
    for (place, unilateral) in touching.iter().enumerate() {
        let (heading, pull) = (
            constraints.heading(unilateral.origin),
            problem.accelerations[place],
        );
        let (equations, rows) = (
            &mut constraints.solver.equations,
            &constraints.unilaterals[place],
        );
        let (slip, speeds) = rows.slip(equations, velocity);
        let least = match rows.cone.load {
            Load::Fixed => resting_speed(rows, speeds, pull),
            _ if has_reversed(unilateral, slip) => {
                let error = rows
                    .cone
                    .tangents()
                    .map(|row| tolerance.speed_error(equations, row, speeds));
                rows.still(speeds, pull) + OVERRUN * error.sum::<f64>()
            }
            _ => rows.still(speeds, pull),
        };
        let slips =
            slip.length() > least && rows.slip(equations, stilled).0.dot(slip.normalize()) > least;
        let mut unknown = Unknown {
            cone: rows.cone.clone(),
            has_slipped: slips,
            keeps_sign: slips,
            friction: match unilateral.friction {
                FrictionState::Impending { sign } => Friction::AtLimit(sign),
                FrictionState::Starting => Friction::AtLimit(1.0),
                FrictionState::Unused => Friction::Unused,
                _ => Friction::Sticking,
            },
            heading,
            ..Unknown::default()
        };
        if slips {
            unknown.slip(-slip, equations);
        }
        for (point, (row, old)) in unknown.normals().zip(unilateral.points()).enumerate() {
            let resting = resting_speed(rows, equations.magnitude(row, velocity), pull);
            unknown.may_press[point] = equations.speed(row, velocity).abs() <= resting;
            unknown.is_pressed[point] = unknown.may_press[point] && old.is_pressed;
        }
        problem.pivoting.unknowns.push(unknown);
    }
}

/// Whether it was sliding, and now slips the way that its friction pushed.
fn has_reversed(unilateral: &Unilateral, slip: Vec2) -> bool {
    matches!(unilateral.friction, FrictionState::Sliding { sign, .. } if sign * slip.x > 0.0)
}

/// The unilateral with only its points that press, if any do. Friction acts at the first.
fn as_solved((unilateral, unknown): (&Unilateral, &Unknown)) -> Option<Unilateral> {
    let points = unilateral.points().zip(unknown.is_pressed);
    let mut pressed = points.filter(|it| it.1).map(|(&point, _)| ClosedPoint {
        is_pressed: true,
        ..point
    });
    let friction = match unknown.friction {
        _ if unknown.cone.coefficients[0] == 0.0 => FrictionState::Frictionless,
        Friction::Sticking => FrictionState::Sticking,
        Friction::Unused => FrictionState::Unused,
        Friction::AtLimit(_)
            if unknown.has_slipped && !unknown.keeps_sign && unknown.cone.load == Load::Fixed =>
        {
            FrictionState::Starting
        }
        Friction::AtLimit(sign) if unknown.has_slipped => {
            FrictionState::Sliding { sign, creep: 0.0 }
        }
        Friction::AtLimit(sign) => FrictionState::Impending { sign },
    };
    let points = [pressed.next(), pressed.next()];
    (points[0].is_some() || unknown.cone.load != Load::Normals).then_some(Unilateral {
        origin: unilateral.origin,
        points,
        friction,
        heading: unknown.heading,
    })
}

fn note_creep(constraints: &Constraints, velocity: &[Vector], active: &mut ActiveSet) {
    for (unilateral, rows) in active.unilaterals.iter_mut().zip(&constraints.unilaterals) {
        if let FrictionState::Sliding { sign, creep } = &mut unilateral.friction
            && let Some(tangent) = rows.cone.tangent
        {
            let equations = &constraints.solver.equations;
            if rows.cone.load == Load::Fixed {
                let against = -rows.slip(equations, velocity).0.normalize_or(-Vec2::X);
                unilateral.heading.0 = constraints.heading(unilateral.origin).0.rotate(against);
            } else {
                *creep = (*sign * equations.speed(tangent, velocity)).max(0.0);
            }
        }
    }
}
