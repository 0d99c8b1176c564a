//! The Rust expression of each term. `__x` is the runtime's `Scope`.

use super::captures::Captures;
use super::pairs;
use super::plan::{BlockId, FUNCTION_BODY, Plan};
use super::sections::{Section, Sections};
use super::template::{fill, literal};
use crate::compiler::check::{Capture, TermId, TermKind, Typed};
use crate::compiler::table::{Entry, Kind, Parameter, Role, Type};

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
    captures: &'a Captures<'a>,
    plan: &'a Plan,
    sections: Sections,
    code: Vec<Code>,
    /// The statements of each section.
    statements: [String; 3],
    /// The `let` statements at the start of each block inside those.
    blocks: Vec<Code>,
    /// The type of each value that one section keeps for a later one.
    kept: Vec<String>,
    kept_count: usize,
}

impl<'a> Writer<'a> {
    /// Writes all the terms of the plan.
    pub fn new(
        typed: &'a Typed,
        captures: &'a Captures<'a>,
        plan: &'a Plan,
        sections: Sections,
    ) -> Self {
        let mut kept_count = 0;
        for &term in &plan.order {
            kept_count += usize::from(sections.is_kept[term] || plan.uses[term].random_call > 0);
        }
        let mut writer = Self {
            typed,
            captures,
            plan,
            sections,
            code: vec![Code::default(); plan.uses.len()],
            statements: Default::default(),
            blocks: vec![Code::default(); plan.owners.len()],
            kept: Vec::new(),
            kept_count,
        };
        for &term in &plan.order {
            writer.code[term] = writer.write(term);
            writer.name_if_needed(term);
        }
        writer
    }

    /// The statements that the terms need. Those of `last`, the latest section, always run.
    pub fn statements(&self, last: TermId) -> String {
        let last = self.sections.of[last] as usize;
        let mut all = String::new();
        for (flag, statements) in ["reads_world", "reads_captures"]
            .iter()
            .zip(&self.statements[..last])
        {
            if !statements.is_empty() {
                all += &format!("if __x.{flag}{{{statements}}}");
            }
        }
        all + &self.statements[last]
    }

    /// The type that names those in `__x.kept`.
    pub fn kept(&self) -> String {
        pairs::nested_type(&self.kept)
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

    fn write(&mut self, term: TermId) -> Code {
        let typed = self.typed;
        let rust = match (&typed.terms[term].kind, typed.terms[term].constant) {
            (TermKind::Apply(entry, arguments), None) => {
                return self.application(term, entry, arguments);
            }
            (TermKind::Capture(capture), _) => return self.capture(capture),
            (_, constant) => literal(constant.unwrap_or_default()),
        };
        Code {
            rust,
            ..Code::default()
        }
    }

    fn capture(&self, capture: &Capture) -> Code {
        let index = self.captures.index(capture);
        let stored = pairs::element("__x.captures", index, self.captures.used.len());
        let is_lazy = self.captures.used[index].is_lazy;
        Code {
            rust: if is_lazy {
                format!("__x.number({stored})")
            } else {
                stored
            },
            is_test: false,
            depth: usize::from(is_lazy),
        }
    }

    fn application(&mut self, term: TermId, entry: &Entry, arguments: &[TermId]) -> Code {
        let (mut written, mut depth) = (Vec::with_capacity(3), 0);
        for (place, &argument) in arguments.iter().enumerate() {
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
            let call = self.plan.uses[term].random_call;
            let stream = format!("__rt::stream(__x.world,__x.place,{call}u64)");
            written.push(self.keep(Section::World, "u64", &stream));
        }
        Code {
            rust: self.filled(term, entry, arguments, &written),
            is_test: entry.is_test,
            depth: depth + 1,
        }
    }

    fn filled(
        &self,
        term: TermId,
        entry: &Entry,
        arguments: &[TermId],
        written: &[String],
    ) -> String {
        if entry.role == Role::Power
            && let Some(unrolled) = self.typed.terms[arguments[1]]
                .constant
                .and_then(unrolled_power)
        {
            return fill(&unrolled, written);
        }
        let takes_values = || (entry.parameters.iter()).all(|it| matches!(it, Parameter::Value(_)));
        match self.sections.of[term] {
            Section::Body => fill(entry.rust_in_loop, written),
            Section::Captures if entry.rust != entry.rust_in_loop && takes_values() => {
                let names: Vec<String> = (0..written.len()).map(|i| format!("__a.{i}")).collect();
                let [once, looped] =
                    [entry.rust, entry.rust_in_loop].map(|rust| fill(rust, &names));
                format!(
                    "({{let __a=({},);if __x.in_loop(){{{looped}}}else{{{once}}}}})",
                    written.join(",")
                )
            }
            _ => fill(entry.rust, written),
        }
    }

    /// The statements that only this argument of `term` needs, if there are any.
    fn own_block(&self, term: TermId, place: usize) -> Option<&Code> {
        let uses = &self.plan.uses[term];
        let block: BlockId = uses.argument_blocks[place];
        (block != uses.home && !self.blocks[block].rust.is_empty()).then(|| &self.blocks[block])
    }

    fn name_if_needed(&mut self, term: TermId) {
        let (depth, is_shared) = (self.code[term].depth, self.plan.uses[term].count > 1);
        if self.sections.is_kept[term] {
            let Code { rust, is_test, .. } = std::mem::take(&mut self.code[term]);
            let marker = if is_test {
                "bool"
            } else {
                kept_type(self.typed.terms[term].gives)
            };
            let rust = self.keep(self.sections.of[term], marker, &rust);
            self.code[term] = Code {
                rust,
                is_test,
                depth: 0,
            };
            return;
        }
        let is_call =
            matches!(self.typed.terms[term].kind, TermKind::Apply(entry, _) if entry.is_call);
        if is_call || (is_shared && depth > 0) || depth >= MAX_DEPTH {
            self.bind(term);
        }
    }

    /// Moves the term's code into a variable.
    fn bind(&mut self, term: TermId) {
        let (code, name) = (&mut self.code[term], format!("__v{term}"));
        let home = self.plan.uses[term].home;
        let block = &mut self.blocks[home];
        let statements = match home {
            FUNCTION_BODY => &mut self.statements[self.sections.of[term] as usize],
            _ => &mut block.rust,
        };
        *statements += &format!("let {name}={};", code.rust);
        block.depth = block.depth.max(code.depth);
        (code.rust, code.depth) = (name, 0);
    }

    /// Has `section` store a value, and gives the Rust that reads it.
    fn keep(&mut self, section: Section, marker: &str, rust: &str) -> String {
        let slot = pairs::element("__x.kept", self.kept.len(), self.kept_count);
        self.kept.push(marker.to_owned());
        self.statements[section as usize] += &format!("{slot}={rust};");
        slot
    }
}

/// What stands for a kept value of this type, to the runtime's trait `Keep`.
fn kept_type(kept: Type) -> &'static str {
    match kept {
        Type::Number | Type::Object(Kind::Input | Kind::Variable) => "f64",
        Type::Vector | Type::Vertex => "__rt::Vector",
        Type::Object(Kind::Body) => "__rt::KeptBody",
        Type::Object(Kind::Point) => "__rt::KeptPoint",
        Type::Object(Kind::Constraint) => "__rt::KeptConstraint",
        Type::Object(Kind::Output) => "__rt::KeptOutput",
    }
}

/// Small whole and half powers are multiplications and a square root, which vectorise.
fn unrolled_power(exponent: f64) -> Option<String> {
    let halves = exponent * 2.0;
    (halves.fract() == 0.0 && exponent.abs() <= HIGHEST_UNROLLED_POWER)
        .then(|| format!("$rt::power_in_halves::<{}>($0)", halves as i32))
}
