//! Version 1 of a snapshot's contents, and its migration.
//!
//! It kept everything by row: the null object, then the ground and the bodies by ID, and other
//! objects in the order built. Its contacts name convex pieces that may since be cut otherwise, so
//! they are left unread, and worked out afresh. Nothing here may change.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use super::keys::Keys;
use super::schema::{self, Contacts, Course, Identity, Pile, Subject, Values};
use super::writing;
use crate::base::{Digest, ObjectKind, Vector, Warning, inserted, sort_seldom};
use crate::model::{Builder, Model, Varying};
use crate::numerics::by_named_keys;
use crate::scene::Scene;
use crate::simulation::{Recording, Simulation};
use crate::stepping::Stats;
use crate::world::FIRST_BODY;

#[derive(Deserialize)]
pub(super) struct Contents {
    pub identity: Identity,
    probes: Vec<f64>,
    moment: Moment,
    recording: Recording,
}

#[derive(Deserialize)]
struct Moment {
    frame: u64,
    progress: Progress,
    clock: Clock,
    settled_properties: Vec<f64>,
    results: Results,
    as_evaluated: Option<Results>,
    stats: Stats,
    warnings: Warnings,
    has_stopped: bool,
}

#[derive(Deserialize)]
struct Progress {
    time: f64,
    state: Vec<[f64; 6]>,
    step: f64,
    length: f64,
    chatters: bool,
    modes: Modes,
    crowd: Memory,
}

#[derive(Deserialize)]
struct Modes {
    is_on: Vec<bool>,
    memory: Vec<f64>,
    ghosts: Vec<[usize; 2]>,
    skins: Vec<([usize; 2], f64)>,
}

#[derive(Deserialize)]
struct Memory {
    bodies: Vec<usize>,
    patience: u32,
    backoff: u32,
    is_large: bool,
    forces: Forces,
}

#[derive(Deserialize)]
struct Forces {
    reactions: Reactions,
    resting_under: Option<Vec<Vector>>,
}

#[derive(Deserialize)]
struct Reactions {
    on_bodies: Vec<Vector>,
    loads: Vec<Vector>,
    contacts: Vec<ContactReading>,
}

#[derive(Deserialize)]
struct Clock {
    origin: f64,
    frames: u64,
}

#[derive(Deserialize)]
struct Results {
    accelerations: Vec<Vector>,
    inputs: Vec<f64>,
    outputs: Vec<[f64; 5]>,
    readings: Readings,
}

#[derive(Deserialize)]
struct Readings {
    fields: [Vec<Vector>; 4],
    points: Vec<PointReading>,
    constraints: Vec<ConstraintReading>,
    ends: Vec<Vector>,
    contacts: Vec<ContactReading>,
}

#[derive(Deserialize)]
struct PointReading {
    a: Vector,
    force: Vector,
}

#[derive(Deserialize)]
struct ConstraintReading {
    da: Vector,
    force: Vector,
}

#[derive(Deserialize)]
struct ContactReading {
    pair: [usize; 2],
    normal: [Vector; 2],
    friction: [Vector; 2],
}

#[derive(Deserialize)]
struct Warnings {
    list: Vec<Warning>,
    seen: BTreeSet<String>,
}

impl Contents {
    pub fn time(&self) -> f64 {
        self.moment.progress.time
    }

    pub fn frame(&self) -> u64 {
        self.moment.frame
    }

    /// The same in version 2, for a simulation of its own scene. `None` if it names a missing row.
    pub fn migrate(
        &self,
        scene: &Scene,
        sim: &Simulation,
        keys: &Keys<'_>,
    ) -> Option<schema::Contents> {
        let (model, moment) = (keys.model, &self.moment);
        let (modes, crowd) = (&moment.progress.modes, &moment.progress.crowd);
        let reactions = &crowd.forces.reactions;
        let motion = |(row, &[x, y, r, vx, vy, vr]): (usize, &[f64; 6])| {
            (
                keys.body_id(row),
                [Vector::new(x, y, r), Vector::new(vx, vy, vr)],
            )
        };
        // A field had no probe if any of its laws was a plain number.
        let is_probed = |&(id, number): &(u32, u32)| {
            number > 0
                || !(model.staged.iter()).any(|f| f.place.object() == id && f.source.is_none())
        };
        let probes = writing::probes(sim).map(|probe| probe.0).filter(is_probed);
        let topics = [
            ("chatter", Subject::Chatter),
            ("redundancy", Subject::Redundancy),
            ("crushed", Subject::Crushed),
            ("stop_when", Subject::StopWhen),
        ];
        let roles = (model.formulas.iter()).map(|f| (&*f.role, Subject::Formula(f.place.key())));
        let warned_of =
            (topics.into_iter().chain(roles)).filter(|it| moment.warnings.seen.contains(it.0));
        Some(schema::Contents {
            scene: writing::identity(model),
            probes: inserted(probes.zip(self.probes.iter().copied())),
            run: Course {
                time: moment.progress.time,
                frame: moment.frame,
                clock: (moment.clock.origin, moment.clock.frames),
                has_stopped: moment.has_stopped,
                next_step: moment.progress.step,
                extent: moment.progress.length,
                chatters: moment.progress.chatters,
                reuses_evaluation: false,
                stiffness: Default::default(),
                allowance: None,
                gaits: Default::default(),
            },
            bodies: inserted(model.rows().zip(&moment.progress.state).map(motion)),
            properties: properties(scene, keys, &moment.settled_properties),
            joints: (keys.constraints).keyed(
                modes
                    .is_on
                    .iter()
                    .copied()
                    .zip(modes.memory.iter().copied()),
            ),
            released: (modes.ghosts.iter().map(|&pair| body_ids(model, pair)))
                .collect::<Option<_>>()?,
            offsets: Default::default(),
            waiting: Vec::new(),
            shown: moment.results.migrate(keys)?,
            seen: (moment.as_evaluated.as_ref().unwrap_or(&moment.results)).migrate(keys)?,
            // No pieces have the hash 0, so these say only that there were overlaps.
            contacts: Contacts {
                overlaps: modes.skins.iter().map(|it| ([(0, 0); 2], it.1)).collect(),
                ..Contacts::default()
            },
            switches: schema::Switches::default(),
            variables: Default::default(),
            events: Default::default(),
            firings: Vec::new(),
            crowd: Pile {
                bodies: (crowd
                    .bodies
                    .iter()
                    .map(|&row| Some(model.members.get(row)?.id)))
                .collect::<Option<_>>()?,
                patience: crowd.patience,
                backoff: crowd.backoff,
                is_large: crowd.is_large,
                on_bodies: keys.bodies.keyed(reactions.on_bodies.iter().copied()),
                on_ends: keys.ends.keyed(reactions.loads.iter().copied()),
                contacts: contact_forces(model, &reactions.contacts)?,
                resting_under: crowd.forces.resting_under.clone(),
            },
            stats: moment.stats,
            warnings: moment.warnings.list.clone(),
            warned_of: warned_of.map(|(_, subject)| subject).collect(),
            recording: self.recording.clone(),
        })
    }
}

impl Results {
    fn migrate(&self, keys: &Keys<'_>) -> Option<Values> {
        let readings = &self.readings;
        let fields = readings
            .fields
            .iter()
            .map(|it| keys.bodies.keyed(it.iter().copied()));
        let accelerations = [Vector::ZERO; 2].iter().chain(&self.accelerations);
        // An end that was given as a body had no point but the mass centre. The new ones come last.
        let added = keys.world.points.iter().skip(readings.points.len());
        let points =
            (readings.points.iter()).chain(added.map_while(|it| readings.points.get(it.body)));
        Some(Values {
            inputs: keys.inputs.keyed(self.inputs.iter().copied()),
            meters: keys.meters.keyed(self.outputs.iter().copied()),
            accelerations: keys.bodies.keyed(accelerations.copied()),
            fields: inserted([10002, 10004, 10006, 10008].into_iter().zip(fields)),
            points: keys.points.keyed(points.map(|it| [it.a, it.force])),
            constraints: (keys.links)
                .keyed(readings.constraints.iter().map(|it| [it.da, it.force])),
            ends: keys.ends.keyed(readings.ends.iter().copied()),
            contacts: contact_forces(keys.model, &readings.contacts)?,
        })
    }
}

fn body_ids(model: &Model, [a, b]: [usize; 2]) -> Option<[u32; 2]> {
    Some([model.members.get(a)?.id, model.members.get(b)?.id])
}

fn contact_forces(
    model: &Model,
    readings: &[ContactReading],
) -> Option<Vec<schema::ContactForces>> {
    let forces = |it: &ContactReading| Some((body_ids(model, it.pair)?, it.normal, it.friction));
    readings.iter().map(forces).collect()
}

/// The properties stood in the order added, but each body's after those of the bodies that their
/// formulas named. Naming a point did not count.
fn properties(scene: &Scene, keys: &Keys<'_>, values: &[f64]) -> schema::ByPart<f64> {
    let added: BTreeMap<u32, usize> = inserted(scene.objects.iter().map(|it| it.0).zip(0..));
    let mut bodies: Vec<&[Varying]> = keys.model.varying.chunk_by(|a, b| a.row == b.row).collect();
    let turn = |body: &[Varying]| added.get(&keys.body_id(body[0].row));
    sort_seldom(&mut bodies, |a, b| turn(a).cmp(&turn(b)));
    let names = |body: &&[Varying]| {
        let formulas = body.iter().filter_map(Varying::formula);
        let objects = formulas.flat_map(|formula| formula.facts(keys.world).objects);
        let ids = objects.filter(|(kind, _)| *kind == ObjectKind::Body);
        ids.map(|(_, id)| keys.world.body(id).row()).collect()
    };
    let ordered = by_named_keys(&bodies, |body| body[0].row, names);
    let ordered = ordered.into_iter().copied().flatten();
    let key = |it: &Varying| (keys.body_id(it.row), it.property as u32 + 1);
    inserted(ordered.map(key).zip(values.iter().copied()))
}

/// The hash that version 1 gave each object of a scene. It took in the words that messages then
/// had for each parameter and kind of constraint.
pub(super) fn fingerprints(scene: &Scene, sim: &Simulation) -> BTreeMap<u32, u64> {
    let (model, world) = (&sim.model, sim.world());
    let mut all: BTreeMap<u32, Digest> = BTreeMap::new();
    let mut add = |id: u32, more: &dyn Fn(Digest) -> Digest| {
        let digest = all.entry(id).or_insert(Digest::new());
        *digest = more(*digest);
    };
    let mut columns = model.columns.iter();
    for object in Builder::parameters_of(scene).chunk_by(|a, b| a.0 == b.0) {
        let (mut digest, mut coordinates) = (Digest::new(), 0..);
        for (_, key, quantity) in object {
            let mut numbered = |word| {
                let count = coordinates.next().unwrap_or(0);
                format!("{word} {} {}", count / 2 + 1, ["x", "y"][count % 2])
            };
            let words = match *key {
                "vertices" => numbered("vertex"),
                "path" => numbered("point"),
                "column" => format!("column {:?}", columns.next().map_or("", |it| &it.label)),
                "active_when" => "`active_when`".into(),
                key => key.replace('_', " "),
            };
            digest = quantity.added_to(digest.text(&words));
        }
        add(object[0].0, &|hash| hash.whole(digest.0));
    }
    let id_in = |row: usize| model.members[row].id;
    for member in &model.members[FIRST_BODY..] {
        add(member.id, &|hash| {
            hash.whole(member.is_free).whole(member.collides)
        });
    }
    for &[first, second] in &model.exempt_pairs {
        add(id_in(first), &|hash| hash.whole(id_in(second)));
    }
    for installed in &model.constraints {
        add(installed.id, &|hash| {
            hash.text(&installed.kind.key.replace('_', " "))
        });
        for &point in &world.ends[installed.ends.clone()] {
            let (body, arm) = (id_in(world.points[point].body), world.points[point].arm);
            add(installed.id, &|hash| {
                hash.whole(body).numbers(arm.to_array())
            });
        }
    }
    for (id, input) in &model.inputs {
        let rows = || {
            input
                .as_table()
                .into_iter()
                .flat_map(|table| table.0.iter())
        };
        add(*id, &|hash| {
            hash.text(input.name())
                .numbers(rows().flat_map(|&(t, v)| [t, v]))
        });
    }
    for column in &model.columns {
        add(column.id, &|hash| {
            hash.text(&column.meter).whole(column.index as u64)
        });
    }
    inserted(all.into_iter().map(|(id, hash)| (id, hash.0)))
}
