//! The Rust expression of each term.

use super::plan::{BlockId, FUNCTION_BODY, Plan};
use crate::compiler::check::{Capture, Stage, TermId, TermKind, Typed};
use crate::compiler::table::{Entry, Parameter, Role};

/// A deeper expression goes into a variable, since rustc recurses on expressions.
const MAX_DEPTH: usize = 48;
/// Up to here, multiplying loses only a few units in the last place against `powf`.
const HIGHEST_UNROLLED_POWER: f64 = 12.5;

#[derive(Clone, Default)]
struct Code {
    rust: String,
    is_test: bool,
    /// 0 for a literal or a name.
    depth: usize,
}

pub struct Writer<'a> {
    typed: &'a Typed,
    plan: Plan,
    code: Vec<Code>,
    /// The `let` statements at the start of each block.
    blocks: Vec<Code>,
    random_streams: usize,
    /// The statements that depend on `self` or `other`.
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
        let plan = Plan::new(typed, wanted);
        let mut writer = Self {
            typed,
            code: vec![Code::default(); plan.uses.len()],
            blocks: vec![Code::default(); plan.parents.len()],
            plan,
            random_streams: 0,
            in_loop: String::new(),
        };
        for term in writer.plan.order() {
            writer.code[term] = writer.write(term, captures);
            let depth = writer.code[term].depth;
            let is_shared = writer.plan.uses[term].count > 1 && depth > 0;
            let is_call = typed.applied(term).is_some_and(|(entry, _)| entry.is_call);
            if is_shared || is_call || depth >= MAX_DEPTH {
                writer.bind(term);
            }
        }
        writer
    }

    /// The statements that do not depend on `self` or `other`.
    pub fn before_loop(&self) -> &str {
        &self.blocks[FUNCTION_BODY].rust
    }

    fn code(&self, term: TermId) -> &Code {
        &self.code[self.plan.uses[term].first]
    }

    /// The term as an `f64`, or as the vector or object that it is.
    pub fn number(&self, term: TermId) -> String {
        let Code { rust, is_test, .. } = self.code(term);
        if *is_test {
            format!("(if {rust}{{1f64}}else{{0f64}})")
        } else {
            rust.clone()
        }
    }

    /// The term as something that the world takes for an ID.
    fn id(&self, term: TermId) -> String {
        match self.typed.terms[term].constant {
            Some(id) if f64::from(id as u32) == id => format!("{}u32", id as u32),
            _ => self.number(term),
        }
    }

    fn condition(&self, term: TermId) -> String {
        let Code { rust, is_test, .. } = self.code(term);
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
        let (mut written, mut depth) = (Vec::new(), 0);
        for (place, &argument) in arguments.iter().enumerate() {
            if in_loop
                && self.typed.terms[argument].stage < Stage::Body
                && self.code(argument).depth > 0
            {
                self.bind(self.plan.uses[argument].first);
            }
            let mut rust = match entry.parameters[place] {
                Parameter::Condition => self.condition(argument),
                Parameter::Id(_) => self.id(argument),
                _ => self.number(argument),
            };
            depth = depth.max(self.code(argument).depth);
            if let Some(block) = self.own_block(term, place) {
                rust = format!("{{{}{rust}}}", block.rust);
                depth = depth.max(block.depth);
            }
            written.push(rust);
        }
        if entry.role == Role::Random {
            self.random_streams += 1;
            let call = self.random_streams;
            self.blocks[FUNCTION_BODY].rust +=
                &format!("let __r{call}=__rt::stream(__w,__p,{call}u64);");
            written.push(format!("__r{call}"));
        }
        let unrolled = match entry.role {
            Role::Power => self.typed.terms[arguments[1]]
                .constant
                .and_then(unrolled_power),
            _ => None,
        };
        let template = if in_loop {
            entry.rust_in_loop
        } else {
            entry.rust
        };
        let is_name = matches!(entry.role, Role::This | Role::Other);
        Code {
            rust: fill(unrolled.as_deref().unwrap_or(template), &written),
            is_test: entry.is_test,
            depth: if is_name { 0 } else { depth + 1 },
        }
    }

    /// The statements that only this argument of `term` needs, if there are any.
    fn own_block(&self, term: TermId, place: usize) -> Option<&Code> {
        let uses = &self.plan.uses[term];
        let block: BlockId = uses.argument_blocks[place];
        (block != uses.home && self.blocks[block].depth > 0).then(|| &self.blocks[block])
    }

    /// Moves the term's code into a variable.
    fn bind(&mut self, term: TermId) {
        let (code, name) = (&mut self.code[term], format!("__v{term}"));
        let block = &mut self.blocks[self.plan.uses[term].home];
        let statements = match self.typed.terms[term].stage {
            Stage::Body => &mut self.in_loop,
            _ => &mut block.rust,
        };
        *statements += &format!("let {name}={};", code.rust);
        block.depth = block.depth.max(code.depth);
        (code.rust, code.depth) = (name, 0);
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
