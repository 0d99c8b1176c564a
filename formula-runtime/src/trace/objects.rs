//! The primitives that read the world, under their names in the language.
//!
//! What is read of an object with a constant ID becomes leaves of the state where it can. The rest
//! become calls of the world.

use sim_core::plumbing::Place;
use sim_core::{BodyId, BodyRef, IdOf, InputId, OutputId, PointRef, VariableId, Vector, World};

use super::motion;
use super::term::Term::{self, Body, Constraint, Number, Output, Point};
use super::term::{Path, Start};
use crate::functions::{rand, stream};
use sim_core::plumbing::graph::ReadClass::{self, Held, Lagged, Sampled};
use sim_core::plumbing::graph::{Graph, Leaf, Node, Property, lookup};

const COLUMNS: [&str; 5] = ["x", "y1", "y2", "y3", "y4"];
const PROPERTIES: [(&str, Property); 9] = [
    ("mass", Property::Mass),
    ("moment", Property::Moment),
    ("charge", Property::Charge),
    ("staticfric", Property::StaticFriction),
    ("kineticfric", Property::KineticFriction),
    ("elasticity", Property::Elasticity),
    ("width", Property::Width),
    ("height", Property::Height),
    ("radius", Property::Radius),
];

/// Where a formula is traced.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'w> {
    pub world: &'w World,
    pub place: Place,
    /// `self` and `other`; `None` for the null body.
    pub bodies: [Option<BodyId>; 2],
}

/// One use of a primitive.
pub(super) struct Application<'a> {
    pub graph: &'a mut Graph,
    pub setting: Setting<'a>,
    pub name: &'a str,
    pub arguments: &'a [Term],
}

impl<'a> Application<'a> {
    /// `None` if there is no such primitive, for these arguments.
    pub fn apply(&mut self) -> Option<Term> {
        self.object()
            .or_else(|| self.lowered())
            .or_else(|| self.called())
    }

    /// The primitives that give an object.
    fn object(&mut self) -> Option<Term> {
        Some(match (self.name, self.arguments) {
            ("ground", []) => self.body_with(Some(sim_core::GROUND)),
            ("self", []) => self.body_with(self.setting.bodies[0]),
            ("other", []) => self.body_with(self.setting.bodies[1]),
            ("body", &[Number(id)]) => Body(Path::new(Start::Body, id)),
            ("point", &[Number(id)]) => Point(Path::new(Start::Point, id)),
            ("constraint", &[Number(id)]) => Constraint(id),
            ("output", &[Number(id)]) => Output(id),
            ("body", &[Point(path)]) => match self.fixed_body(path) {
                Some(body) => self.body_with(body.id()),
                None => Body(path),
            },
            ("cofm", &[Body(path)]) => Point(path.to_centre()),
            ("p1", &[Constraint(id)]) => Point(Path::new(Start::FirstEnd, id)),
            ("p2", &[Constraint(id)]) => Point(Path::new(Start::SecondEnd, id)),
            _ => return None,
        })
    }

    /// What can be said in leaves other than calls. `None` too if an ID is not constant.
    fn lowered(&mut self) -> Option<Term> {
        let is_velocity = usize::from(self.name == "v");
        Some(match (self.name, self.arguments) {
            ("time", []) => Number(self.graph.leaf(Leaf::Time)),
            ("input", &[Number(id)]) => Number(match whole(self.graph.as_constant(id)?) {
                Some(id) => self.graph.leaf(Leaf::Input(InputId::new(id))),
                None => self.graph.constant(0.0),
            }),
            ("variable", &[Number(id)]) => Number(match whole(self.graph.as_constant(id)?) {
                Some(id) => self.graph.leaf(Leaf::Variable(VariableId::new(id))),
                None => self.graph.constant(0.0),
            }),
            ("lookup", &[Number(id), Number(x)]) => {
                let id = self.graph.as_constant(id)?;
                Number(lookup(self.graph, self.setting.world, id, x))
            }
            ("p" | "v", &[Body(path)]) => {
                Term::Vector(motion::of_body(self.graph, self.fixed_body(path)?)[is_velocity])
            }
            ("p" | "v", &[Point(path)]) => {
                Term::Vector(motion::of_point(self.graph, self.fixed_point(path)?)?[is_velocity])
            }
            ("offset", &[Point(path)]) => {
                let offset: [f64; 3] = self.fixed_point(path)?.offset().into();
                Term::Vector(offset.map(|component| self.graph.constant(component)))
            }
            ("length", &[Constraint(id)]) => {
                let constraint = self.setting.world.constraint(self.graph.as_constant(id)?);
                Number(motion::distance(
                    self.graph,
                    constraint.p1(),
                    constraint.p2(),
                )?)
            }
            ("length", &[Body(a), Body(b)]) => {
                let (a, b) = (self.fixed_body(a)?, self.fixed_body(b)?);
                Number(match a.id().and(b.id()) {
                    Some(_) => motion::distance(self.graph, a.cofm(), b.cofm())?,
                    None => self.graph.constant(0.0),
                })
            }
            (_, &[Body(path)]) => {
                let which = self.property()?;
                Number(match self.fixed_body(path)?.id() {
                    Some(body) => self.graph.leaf(Leaf::Property { body, which }),
                    None => self.graph.constant(0.0),
                })
            }
            _ => return None,
        })
    }

    /// In each reader, `x` holds the values of the arguments' nodes, in order.
    #[rustfmt::skip]
    fn called(&mut self) -> Option<Term> {
        Some(match (self.name, self.arguments) {
            ("frame", []) => self.number(Held, |w, _| w.frame()),
            ("rand", &[Number(call)]) => self.random(self.graph.as_constant(call)? as u64),
            ("kinetic", []) => self.number(Sampled, |w, _| w.kinetic()),
            ("groupcofm", [_]) => self.vector(Sampled, |w, x| w.groupcofm(x[0])),
            ("input", [_]) => self.number(Sampled, |w, x| w.input(x[0])),
            ("variable", [_]) => self.number(Sampled, |w, x| w.variable(x[0])),
            ("lookup", [_, _]) => self.number(Sampled, |w, x| w.lookup(x[0], x[1])),

            ("p", &[Body(b)]) => self.vector(Sampled, move |w, x| b.route.body(w, x[0]).p()),
            ("v", &[Body(b)]) => self.vector(Sampled, move |w, x| b.route.body(w, x[0]).v()),
            ("a", &[Body(b)]) => self.vector(Lagged, move |w, x| b.route.body(w, x[0]).a()),
            (_, &[Body(b)]) => {
                let which = self.property()?;
                self.number(Sampled, move |w, x| which.of(b.route.body(w, x[0])))
            }
            ("vertex", &[Body(b), _]) => {
                let class = self.fixed_body(b).and_then(BodyRef::id).map_or(Sampled, ReadClass::Vertex);
                self.vector(class, move |w, x| b.route.body(w, x[0]).vertex(x[1]))
            }
            ("section", &[Body(b), _]) => self.number(Sampled, move |w, x| b.route.body(w, x[0]).section(Vector::new(x[1], x[2], 0.0))),
            ("length", &[Body(a), Body(b)]) => self.number(Sampled, move |w, x| a.route.body(w, x[0]).length_to(b.route.body(w, x[1]))),
            ("normalforce", &[Body(a), Body(b)]) => self.vector(Lagged, move |w, x| a.route.body(w, x[0]).normalforce(b.route.body(w, x[1]))),
            ("frictionforce", &[Body(a), Body(b)]) => self.vector(Lagged, move |w, x| a.route.body(w, x[0]).frictionforce(b.route.body(w, x[1]))),

            ("p", &[Point(p)]) => self.vector(Sampled, move |w, x| p.route.point(w, x[0]).p()),
            ("v", &[Point(p)]) => self.vector(Sampled, move |w, x| p.route.point(w, x[0]).v()),
            ("a", &[Point(p)]) => self.vector(Lagged, move |w, x| p.route.point(w, x[0]).a()),
            ("offset", &[Point(p)]) => self.vector(Sampled, move |w, x| p.route.point(w, x[0]).offset()),
            ("force", &[Point(p)]) => self.vector(Lagged, move |w, x| p.route.point(w, x[0]).force()),

            ("length", [Constraint(_)]) => self.number(Sampled, |w, x| w.constraint(x[0]).length()),
            ("dp", [_]) => self.vector(Sampled, |w, x| w.constraint(x[0]).dp()),
            ("dv", [_]) => self.vector(Sampled, |w, x| w.constraint(x[0]).dv()),
            ("da", [_]) => self.vector(Lagged, |w, x| w.constraint(x[0]).da()),
            ("force", [Constraint(_)]) => self.vector(Lagged, |w, x| w.constraint(x[0]).force()),
            ("constraintforce", &[_, Body(b)]) => self.vector(Lagged, move |w, x| w.constraint(x[0]).force_on(b.route.body(w, x[1]))),
            ("constraintforce", &[_, Body(a), Body(b)]) => {
                self.vector(Lagged, move |w, x| w.constraint(x[0]).force_between(a.route.body(w, x[1]), b.route.body(w, x[2])))
            }

            (_, &[Output(id)]) => self.column(id)?,
            _ => return None,
        })
    }

    fn column(&mut self, id: Node) -> Option<Term> {
        let column = COLUMNS.iter().position(|&name| name == self.name)?;
        let meter = self.graph.as_constant(id).and_then(whole);
        let class = meter.map_or(Lagged, |id| ReadClass::Meter(OutputId::new(id), column));
        Some(self.number(class, move |world, [id, ..]| {
            let meter = world.output(id);
            [meter.x(), meter.y1(), meter.y2(), meter.y3(), meter.y4()][column]
        }))
    }

    fn random(&mut self, call: u64) -> Term {
        let Setting { place, bodies, .. } = self.setting;
        let ids = bodies.map(|body| self.graph.constant(id_of(body)));
        let name = format!("rand {place:?} {call}");
        Number(
            self.graph
                .call(name, Held, &ids, move |world, [this, other, _]| {
                    rand(
                        stream(world, place, call),
                        world.body(this),
                        world.body(other),
                    )
                }),
        )
    }

    fn property(&self) -> Option<Property> {
        let named = PROPERTIES.iter().find(|&&(name, _)| name == self.name);
        named.map(|&(_, which)| which)
    }

    fn body_with(&mut self, id: Option<BodyId>) -> Term {
        Body(Path::new(Start::Body, self.graph.constant(id_of(id))))
    }

    fn fixed_point(&self, path: Path) -> Option<PointRef<'a>> {
        Some(
            path.route
                .point(self.setting.world, self.graph.as_constant(path.id)?),
        )
    }

    fn fixed_body(&self, path: Path) -> Option<BodyRef<'a>> {
        self.fixed_point(path).map(PointRef::body)
    }

    fn number(
        &mut self,
        class: ReadClass,
        reader: impl Fn(&World, [f64; 3]) -> f64 + Send + Sync + 'static,
    ) -> Term {
        Number(self.call(0, class, reader))
    }

    fn vector(
        &mut self,
        class: ReadClass,
        reader: impl Fn(&World, [f64; 3]) -> Vector + Copy + Send + Sync + 'static,
    ) -> Term {
        Term::Vector([0, 1, 2].map(|axis| {
            self.call(axis, class, move |world, given| {
                <[f64; 3]>::from(reader(world, given))[axis]
            })
        }))
    }

    fn call(
        &mut self,
        axis: usize,
        class: ReadClass,
        reader: impl Fn(&World, [f64; 3]) -> f64 + Send + Sync + 'static,
    ) -> Node {
        let (mut name, mut nodes) = (format!("{} {axis}", self.name), Vec::new());
        for argument in self.arguments {
            match *argument {
                Number(node) | Constraint(node) | Output(node) => nodes.push(node),
                Term::Vector([x, y, _]) => nodes.extend([x, y]),
                Body(path) | Point(path) => {
                    let is_point = matches!(argument, Point(_));
                    name += &format!(" {:?} {is_point}", path.route);
                    nodes.push(path.id);
                }
            }
        }
        self.graph.call(name, class, &nodes, reader)
    }
}

/// The ID, unless no object can have it.
fn whole(id: f64) -> Option<u32> {
    IdOf::<BodyId>::whole(id)
}

fn id_of(body: Option<BodyId>) -> f64 {
    body.map_or(f64::NAN, |body| body.id().into())
}
