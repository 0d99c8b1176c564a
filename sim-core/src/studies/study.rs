//! What a search over a scene's inputs is asked, and what every search finds.

use std::fmt;

use crate::base::{Error, ErrorKind, IdOf, InputId};
use crate::elements::{Control, Item, missing_input};
use crate::numerics::Interval;
use crate::scene::Scene;

/// A search for the inputs that fit measured data, or that give the best result.
///
/// It runs the scene many times, on all of the scene's [`threads`](Scene::threads), and gives the
/// same answer on any number. It goes downhill from the inputs' values, so it finds the optimum
/// that is near them. A run that fails only rules out its own values.
#[must_use = "a study does nothing until `fit`, `minimise` or `maximise` is called"]
pub struct Study<'a> {
    pub(super) scene: Scene,
    /// The IDs, as given.
    inputs: Vec<f64>,
    pub(super) starts_at_rest: bool,
    pub(super) keeps_unconverged: bool,
    pub(super) on_progress: Box<dyn Fn(&Progress) + Sync + 'a>,
    pub(super) is_called_off: Box<dyn Fn() -> bool + Sync + 'a>,
}

/// How far a [`Study`] has got.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The runs so far.
    pub runs: u64,
    /// The best value, or the least sum of squares, so far.
    pub best: f64,
}

impl<'a> Study<'a> {
    /// A study of the scene as it is now.
    pub fn new(scene: &Scene) -> Self {
        Self {
            scene: scene.clone(),
            inputs: Vec::new(),
            starts_at_rest: false,
            keeps_unconverged: false,
            on_progress: Box::new(|_| ()),
            is_called_off: Box::new(|| false),
        }
    }

    /// Lets the search change an input. It starts from the input's value, and stays in a slider's
    /// range.
    pub fn vary(mut self, input: impl IdOf<InputId>) -> Self {
        self.inputs.push(input.number());
        self
    }

    /// Starts each run from the scene's [`equilibrium`](Scene::equilibrium).
    pub fn at_equilibrium(mut self) -> Self {
        self.starts_at_rest = true;
        self
    }

    /// Gives the best so far, with a warning, in place of the error of a search that does not
    /// converge.
    pub fn keep_unconverged(mut self) -> Self {
        self.keeps_unconverged = true;
        self
    }

    /// Calls `show` every few runs.
    pub fn on_progress(mut self, show: impl Fn(&Progress) + Sync + 'a) -> Self {
        self.on_progress = Box::new(show);
        self
    }

    /// Ends the search with the best so far once `condition` holds. It is asked on every frame.
    pub fn stop_if(mut self, condition: impl Fn() -> bool + Sync + 'a) -> Self {
        self.is_called_off = Box::new(condition);
        self
    }

    pub(super) fn varied(&self) -> Result<Vec<Varied>, Error> {
        let mut all: Vec<Varied> = Vec::new();
        for &number in &self.inputs {
            let found = self
                .scene
                .objects
                .iter()
                .find_map(|(id, entry)| match &entry.0 {
                    Item::Input(input) if f64::from(*id) == number => Some((InputId(*id), input)),
                    _ => None,
                });
            let (id, input) = found.ok_or_else(|| missing_input(number))?;
            let label = format!("{id} {:?}", input.name());
            if let Some(problem) = input.problem(&label) {
                return Err(Error::in_scene(vec![problem]));
            }
            let (low, high) = match &input.control {
                Control::Slider(range) => (*range.start(), *range.end()),
                Control::Text => (f64::MIN, f64::MAX),
                _ => {
                    return Err(misuse(format!(
                        "{label} cannot be varied: only a slider or a text box can"
                    )));
                }
            };
            if all.iter().all(|other| other.id != id) {
                let (value, interval) = (input.value, Interval::around(input.value, low, high));
                all.push(Varied {
                    id,
                    name: input.name().to_owned(),
                    label,
                    value,
                    interval,
                });
            }
        }
        match all.is_empty() {
            true => Err(misuse(
                "the study has nothing to change: name an input with `vary`",
            )),
            false => Ok(all),
        }
    }
}

impl fmt::Debug for Study<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Study").field("inputs", &self.inputs)).finish_non_exhaustive()
    }
}

pub(super) fn misuse(problem: impl Into<String>) -> Error {
    Error::new(ErrorKind::Argument, problem)
}

#[derive(Clone, Debug)]
pub(super) struct Varied {
    pub id: InputId,
    pub name: String,
    /// Its ID and name.
    pub label: String,
    pub value: f64,
    pub interval: Interval,
}

/// What every search finds.
#[derive(Clone, Debug)]
pub(super) struct Found {
    pub varied: Vec<Varied>,
    pub has_converged: bool,
    pub runs: u64,
    pub warnings: Vec<String>,
}

impl Found {
    #[track_caller]
    pub fn place_of(&self, input: impl IdOf<InputId>) -> usize {
        let place = (self.varied.iter()).position(|it| Some(it.id.0) == input.whole());
        place.unwrap_or_else(|| panic!("the study did not vary input[{}]", input.number()))
    }
}

/// Gives a result with a `found` field what every search has.
macro_rules! search_result {
    ($result:ident) => {
        impl $result {
            /// The value found for an input.
            ///
            /// # Panics
            /// If the study did not vary it.
            #[track_caller]
            pub fn input(&self, input: impl $crate::IdOf<$crate::InputId>) -> f64 {
                self.found.varied[self.found.place_of(input)].value
            }

            /// Each input that was varied, with its name and the value found.
            pub fn inputs(&self) -> impl Iterator<Item = ($crate::InputId, &str, f64)> {
                (self.found.varied.iter()).map(|it| (it.id, &*it.name, it.value))
            }

            /// Whether the search came to its end. It can be false only with
            /// [`stop_if`](crate::Study::stop_if) or
            /// [`keep_unconverged`](crate::Study::keep_unconverged).
            pub fn converged(&self) -> bool {
                self.found.has_converged
            }

            /// How many runs it took.
            pub fn runs(&self) -> u64 {
                self.found.runs
            }

            /// What is suspect about the result, each as a sentence.
            pub fn warnings(&self) -> &[String] {
                &self.found.warnings
            }
        }
    };
}
pub(super) use search_result;
