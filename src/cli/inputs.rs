//! The scene's inputs, as the command line names, lists, sets and sweeps them.

use sim_core::plumbing::view::{InputKind, InputView, inputs_of};
use sim_core::{InputId, Scene};

use crate::drawing::shortened;
use crate::drawing::ticks::significant;

pub(super) fn help(inputs: &[InputView]) -> String {
    let names: Vec<String> = inputs.iter().map(|i| shortened(&i.name, 200)).collect();
    let Some(width) = names.iter().map(|name| name.chars().count()).max() else {
        return "This scene has no inputs.".into();
    };
    let lines = inputs.iter().zip(&names).map(|(input, name)| {
        let [value, id] = [significant(input.value, 15), input.id.to_string()];
        let description = match &input.kind {
            InputKind::Slider(range) => {
                let [low, high] = [range.start(), range.end()].map(|&end| significant(end, 15));
                format!("slider from {low} to {high} [default: {value}]")
            }
            InputKind::Text => format!("any number [default: {value}]"),
            InputKind::Button => format!("button, 0 or 1 [default: {value}]"),
            InputKind::Table => "table, which cannot be set".into(),
        };
        format!("\n  {name:width$}  {id}  {description}")
    });
    "Inputs:".to_owned() + &lines.collect::<String>()
}

/// The input and value of `--set NAME=VALUE`.
pub(super) fn setting(scene: &Scene, text: &str) -> Result<(InputId, f64), String> {
    let parse = || {
        let (name, value) = text.rsplit_once('=').ok_or("write it as NAME=VALUE")?;
        let input = find(scene, name)?.id;
        Ok((input, value_for(scene, input, value)?))
    };
    parse().map_err(|problem: String| format!("--set {}: {problem}", shortened(text, 100)))
}

/// The input of `--vary NAME`.
pub(super) fn varied(scene: &Scene, name: &str) -> Result<InputId, String> {
    let input = find(scene, name)?;
    match input.kind {
        InputKind::Slider(_) | InputKind::Text => Ok(input.id),
        _ => Err("only a slider or a text box can be varied".into()),
    }
}

/// Evenly spaced values of one input.
#[derive(Clone)]
pub(super) struct Sweep {
    pub input: InputId,
    pub name: String,
    ends: [f64; 2],
    pub count: u64,
}

impl Sweep {
    pub fn parse(scene: &Scene, text: &str) -> Result<Self, String> {
        const FORM: &str = "write it as NAME=FROM:TO:COUNT";
        let parse = || {
            let (name, range) = text.rsplit_once('=').ok_or(FORM)?;
            let [from, to, count] = range.split(':').collect::<Vec<_>>()[..] else {
                return Err(FORM.into());
            };
            let InputView { id, name, .. } = find(scene, name)?;
            let count = count.trim().parse().ok().filter(|&count| count > 0);
            Ok(Self {
                input: id,
                name,
                ends: [value_for(scene, id, from)?, value_for(scene, id, to)?],
                count: count.ok_or("COUNT must be a whole number, 1 or more")?,
            })
        };
        parse().map_err(|problem: String| format!("--sweep {}: {problem}", shortened(text, 100)))
    }

    pub fn value(&self, index: u64) -> f64 {
        let ([from, to], last) = (self.ends, self.count - 1);
        if index == 0 || index == last {
            return if index == 0 { from } else { to };
        }
        let share = index as f64 / last as f64;
        let value = from * (1.0 - share) + to * share;
        // 0.30000000000000004 stands for the 0.3 that a user would give to `--set`.
        let noise = 4.0 * f64::EPSILON * from.abs().max(to.abs());
        let round = (1..=15).filter_map(|digits| significant(value, digits).parse().ok());
        let tidy = ([0.0].into_iter().chain(round)).find(|v: &f64| (v - value).abs() <= noise);
        tidy.unwrap_or(value).clamp(from.min(to), from.max(to))
    }
}

/// The input with this name, or failing that, with this name in other letter case or this ID.
fn find(scene: &Scene, name: &str) -> Result<InputView, String> {
    let inputs = inputs_of(scene);
    let loose = name.trim().to_lowercase();
    let tests: [&dyn Fn(&&InputView) -> bool; 3] = [
        &|input| input.name == name,
        &|input| input.name.trim().to_lowercase() == loose,
        &|input| input.id.to_string() == loose,
    ];
    for test in tests {
        match inputs.iter().filter(test).collect::<Vec<_>>()[..] {
            [] => {}
            [input] => return Ok(input.clone()),
            [first, second, ..] => {
                let (first, second) = (first.id, second.id);
                return Err(format!(
                    "several inputs have that name: write {first} or {second} in its place"
                ));
            }
        }
    }
    let names: Vec<String> = inputs.iter().map(|i| format!("{:?}", i.name)).collect();
    let known = match names.is_empty() {
        true => "it has none".into(),
        false => format!("it has {}", shortened(&names.join(", "), 300)),
    };
    Err(format!("the scene has no input named {name:?}; {known}"))
}

fn value_for(scene: &Scene, input: InputId, text: &str) -> Result<f64, String> {
    let value = text.trim().replace('−', "-").parse().map_err(|_| {
        let hint = text.contains(',').then_some(": write a decimal point");
        format!("{text:?} is not a number{}", hint.unwrap_or_default())
    })?;
    let accepted = scene.clone().set_input(input, value);
    accepted.map(|()| value).map_err(|error| error.to_string())
}
