//! The force field whose law the user writes.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::cut_off::{CutOff, span};
use super::machine::Machine;
use super::{Field, FieldPlan, each_body, each_pair, near_pairs};
use crate::base::{Each, Vector};
use crate::elements::site::Site;
use crate::quantity::{
    AnyNumber, BodyLaw, Description, EachBody, EachPair, FieldExpression, IsNumber, PairLaw, Pass,
    Place, Traceable,
};
use crate::world::{PairForce, World};

/// A custom force field, for [`Scene::force_field`](crate::Scene::force_field).
#[derive(Clone, Debug)]
#[must_use = "give it to `Scene::force_field`"]
pub struct ForceField {
    pub(crate) plan: Arc<dyn FieldPlan>,
}

impl ForceField {
    /// A force at each body's mass centre, and a torque. The formulas may name `self`.
    pub fn each_body(fx: impl BodyLaw, fy: impl BodyLaw, torque: impl BodyLaw) -> Self {
        let plan = Arc::new(OnEachBody {
            laws: (Arc::new(fx), Arc::new(fy), Arc::new(torque)),
            places: [Place::default(); 3],
        });
        Self { plan }
    }

    /// A force along the line between each two mass centres, equal and opposite on the two
    /// bodies; negative attracts. It is evaluated once a pair, and `self` has the lower ID.
    pub fn each_pair(force: impl PairLaw) -> Self {
        let plan = Arc::new(OnEachPair {
            law: Arc::new(force),
            place: Place::default(),
            cut_off: None,
        });
        Self { plan }
    }

    /// Cuts an [`each_pair`](Self::each_pair) field off: pairs whose mass centres are more than
    /// `distance` apart exert nothing, and cost nothing. A law that falls to 0 there is the
    /// quickest to follow.
    ///
    /// Starting the scene fails unless the distance is positive and finite, and the field is
    /// between pairs.
    pub fn within(self, distance: f64) -> Self {
        let plan = self.plan.within(CutOff(distance));
        let plan = plan.unwrap_or_else(|| Arc::new(WithNoPairs(self.plan)));
        Self { plan }
    }
}

/// A one-body field that was given a cut-off.
#[derive(Debug)]
struct WithNoPairs(Arc<dyn FieldPlan>);

impl FieldPlan for WithNoPairs {
    fn build(&self, site: &mut Site<'_>) -> Arc<dyn Field> {
        site.problem("acts on each body alone, but `within` is only for `each_pair`");
        self.0.build(site)
    }

    fn within(&self, _: CutOff) -> Option<Arc<dyn FieldPlan>> {
        Some(Arc::new(Self(self.0.clone())))
    }
}

struct OnEachBody<X, Y, R> {
    laws: (Arc<X>, Arc<Y>, Arc<R>),
    places: [Place; 3],
}

impl<X: BodyLaw, Y: BodyLaw, R: BodyLaw> FieldPlan for OnEachBody<X, Y, R> {
    fn build(&self, site: &mut Site<'_>) -> Arc<dyn Field> {
        let laws = self.laws.clone();
        let places = [
            site.law("x_force", described::<EachBody, _>(&laws.0)),
            site.law("y_force", described::<EachBody, _>(&laws.1)),
            site.law("torque", described::<EachBody, _>(&laws.2)),
        ];
        Arc::new(Self { laws, places })
    }
}

impl<X: BodyLaw, Y: BodyLaw, R: BodyLaw> Field for OnEachBody<X, Y, R> {
    fn apply(&self, world: &World, _: f64, machine: &mut Machine, out: &mut [Vector]) {
        let x = self.laws.0.prepare_for_passes(world, self.places[0]);
        let y = self.laws.1.prepare_for_passes(world, self.places[1]);
        let r = self.laws.2.prepare_for_passes(world, self.places[2]);
        let null = world.null_body();
        each_body::apply(
            world,
            machine,
            out,
            #[inline(always)]
            move |body, pass| {
                let (x, y, r) = (
                    x(body, null, pass),
                    y(body, null, pass),
                    r(body, null, pass),
                );
                Vector::new(x.number(), y.number(), r.number())
            },
        );
    }
}

struct OnEachPair<Law> {
    law: Arc<Law>,
    place: Place,
    cut_off: Option<CutOff>,
}

impl<Law: PairLaw> FieldPlan for OnEachPair<Law> {
    fn build(&self, site: &mut Site<'_>) -> Arc<dyn Field> {
        let place = site.law("force", described::<EachPair, _>(&self.law));
        let cut_off = self.cut_off.map(|it| it.checked(site));
        let law = self.law.clone();
        Arc::new(Self {
            law,
            place,
            cut_off,
        })
    }

    fn within(&self, cut_off: CutOff) -> Option<Arc<dyn FieldPlan>> {
        let (law, cut_off) = (self.law.clone(), Some(cut_off));
        Some(Arc::new(Self {
            law,
            cut_off,
            ..*self
        }))
    }
}

impl<Law: PairLaw> Field for OnEachPair<Law> {
    fn apply(&self, world: &World, _: f64, machine: &mut Machine, out: &mut [Vector]) {
        let law = self.law.prepare_for_passes(world, self.place);
        if let Some(cut_off) = self.cut_off {
            return near_pairs::apply(world, machine, out, cut_off, &|pairs| {
                for pair in pairs {
                    let [a, b] = pair.rows.each(|row| world.body_in(row as usize));
                    pair.force *= law(a, b, &mut Pass::careful()).number();
                }
            });
        }
        each_pair::apply(
            world,
            machine,
            out,
            #[inline(always)]
            move |a, b, pass| law(a, b, pass).number(),
        );
    }

    fn cut_off(&self) -> Option<CutOff> {
        self.cut_off
    }

    fn pair_force(self: Arc<Self>) -> Option<Arc<dyn PairForce>> {
        Some(self)
    }
}

impl<Law: PairLaw> PairForce for OnEachPair<Law> {
    fn between(&self, world: &World, [a, b]: [usize; 2]) -> f64 {
        if (self.cut_off).is_some_and(|it| !it.includes(span(world, [a, b]).length())) {
            return 0.0;
        }
        self.law.prepare(world, self.place)(world.body_in(a), world.body_in(b)).number()
    }
}

impl<X, Y, R> fmt::Debug for OnEachBody<X, Y, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("each_body(..)")
    }
}

impl<Law> fmt::Debug for OnEachPair<Law> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("each_pair(..)")
    }
}

/// Lets a law be listed and checked with the scene's other formulas.
fn described<Scope: 'static, Law>(law: &Arc<Law>) -> Arc<dyn AnyNumber>
where
    Law: FieldExpression<Scope, Gives: IsNumber> + Send + Sync + 'static,
{
    Arc::new(OnNullBodies(law.clone(), PhantomData))
}

struct OnNullBodies<Scope, Law>(Arc<Law>, PhantomData<fn(Scope)>);

impl<Scope, Law> AnyNumber for OnNullBodies<Scope, Law>
where
    Law: FieldExpression<Scope, Gives: IsNumber> + Send + Sync,
{
    fn evaluate(&self, world: &World, place: Place) -> f64 {
        self.0.prepare(world, place)(world.null_body(), world.null_body()).number()
    }

    fn tell(&self, description: &mut Description<'_>) {
        self.0.describe(description);
    }

    fn as_formula(&self) -> Option<&dyn Traceable> {
        self.0.traceable()
    }
}
