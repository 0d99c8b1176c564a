//! What a name that the language lacks was meant to be.

use super::borrowed::{is_id, translation};
use super::fields::likely_owner;
use crate::compiler::check::reading::Reading;
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::{list, nearest, quote};
use crate::compiler::span::Span;
use crate::compiler::syntax::{Bracket, NodeId, Word, is_rust_name};
use crate::compiler::table::habits::{self, Origin};
use crate::compiler::table::{self, Form, Kind, Type};

const BODY: Type = Type::Object(Kind::Body);

pub fn unknown_word(reading: &Reading<'_>, node: NodeId, word: &Word) -> Diagnostic {
    let what = match word.bracket() {
        None => "name",
        Some(Bracket::Square) if word.origin != Origin::Mathematica => "kind of object",
        Some(_) => "function",
    };
    let message = format!("unknown {what} {}", quote(word.span.of(reading.text)));
    let mistake = Diagnostic::new(word.span, message);
    match word.arguments {
        None => unknown_variable(reading, mistake, node, word),
        Some(_) => unknown_call(reading, mistake, node, word),
    }
}

/// `np.log(t)` or `std::f64::consts::PI`, where `module` is all before the last name.
pub fn qualified_word(
    reading: &Reading<'_>,
    node: NodeId,
    word: &Word,
    module: Span,
) -> Diagnostic {
    let mistake = Diagnostic::new(module, "the names in a formula have no module before them");
    let translated = match word.arguments {
        None => habits::name(&word.name, word.origin)
            .map(|habit| reading.translate(mistake.clone(), node, habit, &[])),
        Some(_) => translation(
            reading,
            &mistake,
            node,
            (&word.name, word.origin),
            word.values(),
        ),
    };
    translated.unwrap_or_else(|| {
        let is_ours = table::word(&word.name)
            .iter()
            .any(|row| row.form == Form::Call && row.parameters.len() == word.values().len());
        match is_ours {
            true => mistake
                .help(format!("remove {}", quote(module.of(reading.text))))
                .remove(module),
            false if word.arguments.is_some() => mistake.note(known_words(Form::Call)),
            false => mistake.help(format!(
                "pass a Rust value by name: {}",
                quote(&format!(
                    "formula!(\"{{k}}\", k = {})",
                    word.span.of(reading.text)
                ))
            )),
        }
    })
}

pub fn rust_value(reading: &Reading<'_>, word: &Word) -> Diagnostic {
    let written = word.span.of(reading.text);
    Diagnostic::new(
        word.span,
        format!("the Rust value {} needs braces", quote(written)),
    )
    .respell(&format!("{{{written}}}"))
}

/// The words of ours that `name` may misspell.
pub fn misspelled<'a>(name: &str, ours: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    match habits::is_known_elsewhere(name) {
        true => Vec::new(),
        false => nearest(name, ours),
    }
}

fn unknown_variable(
    reading: &Reading<'_>,
    mistake: Diagnostic,
    node: NodeId,
    word: &Word,
) -> Diagnostic {
    let (name, written) = (word.name.as_str(), word.span.of(reading.text));
    let field = reading.tree.field_of(node);
    let owner = field.and_then(|field| likely_owner(&field.name));
    let from_rust = match owner {
        Some(kind) => format!("{}[{{{written}}}]", kind.name()),
        None => format!("{{{written}}}"),
    };
    if reading.is_named(word) {
        return match owner {
            Some(_) => mistake.respell(&from_rust),
            None => rust_value(reading, word),
        };
    }
    let habit = habits::name(name, word.origin);
    if let Some(habit) = habit.filter(|habit| habit.is_sure) {
        return reading.translate(mistake, node, habit, &[]);
    }
    let mut readings = other_readings(word, written, field.is_some());
    readings.extend(
        habit
            .iter()
            .flat_map(|habit| habit.readings)
            .map(|&ours| ours.to_owned()),
    );
    if !is_rust_name(written) {
        return mistake.ask(readings);
    }
    if !readings.is_empty() {
        readings.push(from_rust);
        return mistake
            .note("braces take the value of a Rust variable, once, when the formula is made")
            .ask(readings);
    }
    if word.origin == Origin::Spreadsheet && is_cell(written) {
        return mistake
            .note("a formula has no cells: a value comes from Rust, as `{k}`, or from `input[n]`");
    }
    let mistake = match (name, body_field(name).filter(|_| name.len() > 1)) {
        ("g", _) => mistake.note("gravity has no name of its own: on Earth it is `9.81`"),
        (_, Some(path)) => mistake.note(format!(
            "a body's is `body[n]{path}`, or `self{path}` in a force field"
        )),
        _ if reading.tree.nodes.len() == 1 => mistake.note(
            "a formula is compiled with your program, so its text cannot come from a variable",
        ),
        _ => mistake,
    };
    let what = if owner.is_some() {
        "a handle from Rust"
    } else {
        "a Rust variable"
    };
    mistake
        .help(format!("if it is {what}, write {}", quote(&from_rust)))
        .replace(word.span, from_rust)
}

/// What a name could be besides a Rust variable.
fn other_readings(word: &Word, written: &str, has_field: bool) -> Vec<String> {
    let name = word.name.as_str();
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let numbered = Kind::ALL
        .into_iter()
        .find(|kind| stem != name && kind.name() == stem.trim_end_matches('_'));
    if let Some(kind) = numbered {
        return vec![format!("{}[{}]", kind.name(), &name[stem.len()..])];
    }
    if habits::names_motion(name) {
        let template = habits::field(BODY, name)
            .map_or(format!("#0.{}", name.trim_matches('_')), |habit| {
                habit.readings[0].to_owned()
            });
        return ["body[n]", "self"]
            .map(|body| template.replace("#0", body))
            .to_vec();
    }
    if written == "TAU" {
        return vec!["(2*pi)".to_owned()];
    }
    let fitting =
        table::words().filter(|row| row.parameters.is_empty() && (row.gives == BODY) == has_field);
    let mut readings = Vec::from_iter(run_together(written));
    readings.extend(
        misspelled(name, fitting.map(|row| row.name))
            .into_iter()
            .map(str::to_owned),
    );
    readings
}

/// `wt`, `sin30` and `sin2t`, where an operator or brackets are missing inside the name.
fn run_together(written: &str) -> Option<String> {
    let before_time = written.strip_suffix('t');
    let head = before_time.unwrap_or(written);
    let stem = head.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let factors = [&head[stem.len()..], &written[head.len()..]];
    if table::takes_count(stem, 1) {
        return Some(format!("{stem}({})", factors.join("*").trim_matches('*')));
    }
    match before_time? {
        "d" | "Δ" => None,
        "pi" => Some("pi*t".to_owned()),
        factor => habits::is_symbol(factor).then(|| format!("{{{factor}}}*t")),
    }
}

/// `A1`
fn is_cell(written: &str) -> bool {
    let column = written.trim_end_matches(|letter: char| letter.is_ascii_digit());
    column.len() <= 2
        && column != written
        && column.bytes().all(|letter| letter.is_ascii_uppercase())
}

/// The fields that read from a body what `name` surely stands for.
fn body_field(name: &str) -> Option<String> {
    if let Some(field) = table::field(BODY, name) {
        return Some(format!(".{}", field.name));
    }
    let habit = habits::field(BODY, name).filter(|habit| habit.is_sure)?;
    habit.readings[0].strip_prefix("#0").map(str::to_owned)
}

fn unknown_call(
    reading: &Reading<'_>,
    mistake: Diagnostic,
    node: NodeId,
    word: &Word,
) -> Diagnostic {
    let (name, values) = (word.name.as_str(), word.values());
    let written = word.span.of(reading.text);
    let is_indexed = word.bracket() == Some(Bracket::Square);
    if reading.is_named(word) && !is_indexed {
        return reading.product(mistake, node, word, &format!("{{{written}}}"));
    }
    if let Some(translated) = translation(reading, &mistake, node, (name, word.origin), values) {
        return translated;
    }
    if let Some(looked_up) = lookup(reading, &mistake, node, word) {
        return looked_up;
    }
    let form = if is_indexed && word.origin != Origin::Mathematica {
        Form::Indexed
    } else {
        Form::Call
    };
    let fitting = table::words()
        .filter(|row| row.form != Form::Plain && row.parameters.len() == values.len());
    let similar = misspelled(name, fitting.map(|row| row.name));
    if !similar.is_empty() {
        return mistake.ask(similar);
    }
    match values {
        // `k(t - 1)` may be a product, but `u(t - 1)` is a step.
        &[inner] if !is_indexed && habits::is_symbol(name) && is_rust_name(written) => mistake
            .note("a formula cannot call a function of yours")
            .ask([format!("{{{written}}}*({})", reading.written(inner))]),
        _ => mistake.note(known_words(form)),
    }
}

/// `spring[2]` and `velocity(1)`.
fn lookup(
    reading: &Reading<'_>,
    mistake: &Diagnostic,
    node: NodeId,
    word: &Word,
) -> Option<Diagnostic> {
    let (name, &[id]) = (word.name.as_str(), word.values()) else {
        return None;
    };
    if !(is_id(reading, id) || reading.is(id, BODY) || reading.type_of(id).is_err()) {
        return None;
    }
    // Early versions of the language called a body a mass.
    let has_field = || {
        reading
            .tree
            .field_of(node)
            .is_some_and(|field| likely_owner(&field.name).is_some())
    };
    if let Some(kind) = habits::kind(name).or((name == "mass" && has_field()).then_some(Kind::Body))
    {
        return Some(reading.offer(
            mistake.clone(),
            node,
            &format!("{}[$0]", kind.name()),
            &[id],
        ));
    }
    let (templates, is_sure) = match (table::field(BODY, name), habits::field(BODY, name)) {
        (Some(field), _) => (vec![format!("@0.{}", field.name)], true),
        (_, Some(habit)) => {
            let of_body = |template: &&str| template.replace("#0", "@0");
            (habit.readings.iter().map(of_body).collect(), habit.is_sure)
        }
        _ => return None,
    };
    // `v(1)` may as well be a velocity at the time 1, and `x[1]` an element of an array.
    let names_a_body = reading.is(id, BODY) || name == "mass";
    Some(match is_sure && names_a_body {
        true => reading.offer(mistake.clone(), node, &templates[0], &[id]),
        false => reading.ask(
            mistake.clone(),
            &Vec::from_iter(templates.iter().map(String::as_str)),
            &[id],
        ),
    })
}

fn known_words(form: Form) -> String {
    let of_form = table::words().filter(|row| row.form == form);
    let mut known: Vec<String> = of_form.map(|row| format!("`{}`", row.name)).collect();
    known.sort();
    known.dedup();
    let plural = if form == Form::Call {
        "functions"
    } else {
        "kinds"
    };
    format!("the {plural} are {}", list(known, "and"))
}
