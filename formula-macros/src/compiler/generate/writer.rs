//! The Rust expression of each term.

use std::collections::HashMap;
use std::fmt::Write;

use crate::compiler::check::{Capture, Stage, TermId, TermKind, Typed};
use crate::compiler::table::{Entry, Parameter, Role};

/// A deeper expression goes into a variable, since rustc recurses on expressions.
const MAX_DEPTH: usize = 48;
/// Longer code that is needed twice goes into a variable, so that the output stays linear.
const LONGEST_REPEATED: usize = 120;
/// Up to here, multiplying loses only a few units in the last place against `powf`.
const HIGHEST_UNROLLED_POWER: f64 = 12.5;

#[derive(Clone, Default)]
struct Code {
    rust: String,
    is_test: bool,
    depth: usize,
}

pub struct Writer<'a> {
    typed: &'a Typed,
    code: Vec<Code>,
    variables: HashMap<String, usize>,
    random_streams: usize,
    /// The statements that do not depend on `self` or `other`.
    pub before_loop: String,
    pub in_loop: String,
}

pub fn literal(value: f64) -> String {
    match value {
        f64::INFINITY => "(1f64/0f64)".to_owned(),
        f64::NEG_INFINITY => "(-1f64/0f64)".to_owned(),
        _ if value.is_nan() => "(0f64/0f64)".to_owned(),
        _ if value.is_sign_negative() => format!("({value:?}f64)"),
        _ => format!("{value:?}f64"),
    }
}

impl<'a> Writer<'a> {
    /// Writes the `wanted` terms, and all that they are made of. `captures` is sorted.
    pub fn new(typed: &'a Typed, captures: &[&Capture], wanted: &[TermId]) -> Self {
        let mut uses = vec![0_usize; typed.terms.len()];
        for &term in wanted {
            uses[term] += 1;
        }
        for term in (0..uses.len()).rev() {
            if let Some((_, arguments)) = typed
                .applied(term)
                .filter(|_| uses[term] > 0 && typed.terms[term].constant.is_none())
            {
                arguments.iter().for_each(|&argument| uses[argument] += 1);
            }
        }
        let mut writer = Self {
            typed,
            code: vec![Code::default(); uses.len()],
            variables: HashMap::new(),
            random_streams: 0,
            before_loop: String::new(),
            in_loop: String::new(),
        };
        for term in (0..uses.len()).filter(|&term| uses[term] > 0) {
            writer.code[term] = writer.write(term, captures);
            let Code { rust, depth, .. } = &writer.code[term];
            if *depth >= MAX_DEPTH || (uses[term] > 1 && rust.len() > LONGEST_REPEATED) {
                writer.bind(term);
            }
        }
        writer
    }

    /// The term as an `f64`, or as the vector or object that it is.
    pub fn number(&self, term: TermId) -> String {
        let Code { rust, is_test, .. } = &self.code[term];
        if *is_test {
            format!("(if {rust}{{1f64}}else{{0f64}})")
        } else {
            rust.clone()
        }
    }

    /// The term as something that the world takes for an ID.
    pub fn id(&self, term: TermId) -> String {
        match self.typed.terms[term].constant {
            Some(id) if f64::from(id as u32) == id => format!("{}u32", id as u32),
            _ => self.number(term),
        }
    }

    fn condition(&self, term: TermId) -> String {
        let Code { rust, is_test, .. } = &self.code[term];
        if *is_test {
            rust.clone()
        } else {
            format!("({rust} != 0f64)")
        }
    }

    fn write(&mut self, term: TermId, captures: &[&Capture]) -> Code {
        let typed = self.typed;
        let rust = match (&typed.terms[term].kind, typed.terms[term].constant) {
            (TermKind::Apply(entry, arguments), None) => {
                return self.application(term, entry, arguments);
            }
            (TermKind::Capture(capture), _) => format!(
                "__c.{}",
                captures.partition_point(|earlier| *earlier < capture)
            ),
            (_, constant) => literal(constant.unwrap_or_default()),
        };
        Code {
            rust,
            ..Code::default()
        }
    }

    fn application(&mut self, term: TermId, entry: &Entry, arguments: &[TermId]) -> Code {
        let in_loop = self.typed.terms[term].stage == Stage::Body;
        let mut written = Vec::new();
        for (parameter, &argument) in entry.parameters.iter().zip(arguments) {
            let given = &self.typed.terms[argument];
            if in_loop && given.stage < Stage::Body && given.constant.is_none() {
                self.bind(argument);
            }
            written.push(match parameter {
                Parameter::Condition => self.condition(argument),
                Parameter::Id(_) => self.id(argument),
                _ => self.number(argument),
            });
        }
        if entry.role == Role::Random {
            self.random_streams += 1;
            written.push(self.variable(
                format!("__rt::stream(__w,__p,{}u64)", self.random_streams),
                Stage::World,
            ));
        }
        let unrolled = (entry.role == Role::Power)
            .then(|| unrolled_power(self.typed.terms[arguments[1]].constant?))
            .flatten();
        let template = unrolled.as_deref().unwrap_or(if in_loop {
            entry.rust_in_loop
        } else {
            entry.rust
        });
        let depth = arguments
            .iter()
            .map(|&argument| self.code[argument].depth)
            .max()
            .unwrap_or(0)
            + 1;
        Code {
            rust: fill(template, &written),
            is_test: entry.is_test,
            depth,
        }
    }

    fn bind(&mut self, term: TermId) {
        let rust = std::mem::take(&mut self.code[term].rust);
        self.code[term].rust = self.variable(rust, self.typed.terms[term].stage);
        self.code[term].depth = 0;
    }

    /// The name of a variable that holds `rust`. Equal code shares one.
    fn variable(&mut self, rust: String, stage: Stage) -> String {
        let next = self.variables.len();
        let statements = if stage == Stage::Body {
            &mut self.in_loop
        } else {
            &mut self.before_loop
        };
        let number = self.variables.entry(rust).or_insert_with_key(|rust| {
            let _ = write!(statements, "let __v{next}={rust};");
            next
        });
        format!("__v{number}")
    }
}

/// Small whole and half powers are multiplications and a square root, which vectorise.
fn unrolled_power(exponent: f64) -> Option<String> {
    let halves = exponent * 2.0;
    (halves.fract() == 0.0 && exponent.abs() <= HIGHEST_UNROLLED_POWER)
        .then(|| format!("$rt::power_in_halves::<{}>($0)", halves as i32))
}

fn fill(template: &str, arguments: &[String]) -> String {
    let mut pieces = template.split('$');
    let mut rust = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.as_bytes()[0] {
            digit @ b'0'..=b'9' => {
                rust.extend([&arguments[usize::from(digit - b'0')], &piece[1..]])
            }
            _ => rust.extend(["__", piece]),
        }
    }
    rust
}
