//! Building the text that a message offers in place of the user's.

use crate::compiler::check::reading::Reading;
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::{list, quote};
use crate::compiler::syntax::{NodeId, NodeKind, Operator, Word};
use crate::compiler::table::habits::Habit;
use crate::compiler::table::{self, Form, Kind, Type};

/// "a vector has the fields `x`, `y` and `r`"
pub fn fields_of(owner: Type) -> String {
    let names = table::fields_of(owner).map(|field| match field.form {
        Form::Indexed => format!("`{}[n]`", field.name),
        _ => format!("`{}`", field.name),
    });
    format!(
        "{} has the fields {}",
        owner.with_article(),
        list(names, "and")
    )
}

/// The likely ways from what was `given` to what is `wanted`.
pub fn conversions(given: Type, wanted: Type) -> &'static [&'static str] {
    use Kind::{Body, Constraint, Output, Point};
    use Type::{Number, Object, Vector, Vertex};
    match (given, wanted) {
        (Vector, Number) => &["#0.x", "#0.y", "|$0|"],
        (Vertex, Number) => &["#0.x", "#0.y"],
        (Vertex, Vector) => &["vector(#0.x, #0.y)"],
        (Number, Vector) => &["vector($0, 0)", "vector(0, $0)"],
        (Object(Body | Point), Number) => &["#0.p.x", "#0.p.y"],
        (Object(Body | Point), Vector) => &["#0.p", "#0.v"],
        (Object(Constraint), Number) => &["#0.length", "#0.force.x"],
        (Object(Constraint), Vector) => &["#0.dp", "#0.force"],
        (Object(Output), Number) => &["#0.y1"],
        (Object(Point), Object(Body)) => &["#0.body"],
        (Object(Constraint), Object(Body)) => &["#0.p1.body", "#0.p2.body"],
        _ => &[],
    }
}

/// A reading without the parentheses that it needs only beside an operator.
fn bare<'a>(template: &str, filled: &'a str) -> &'a str {
    match template.starts_with('(') {
        true => &filled[1..filled.len() - 1],
        false => filled,
    }
}

impl Reading<'_> {
    /// Puts the text of `nodes` for each `$0` of `template`, their atoms for each `#0`, and the
    /// bodies that they are or name for each `@0`.
    pub fn fill(&self, template: &str, nodes: &[NodeId]) -> String {
        let mut filled = String::new();
        let mut rest = template;
        while let Some(at) = rest.find(['$', '#', '@']) {
            let node = nodes[usize::from(rest.as_bytes()[at + 1] - b'0')];
            let written = self.written(node);
            filled += &rest[..at];
            filled += &match rest.as_bytes()[at] {
                b'#' if !self.tree.is_atom(node) => format!("({written})"),
                b'@' if !self.is(node, Type::Object(Kind::Body)) => format!("body[{written}]"),
                _ => written.to_owned(),
            };
            rest = &rest[at + 2..];
        }
        filled + rest
    }

    /// Each `rand()` is a number of its own, so a template must not repeat one.
    fn copies_chance(&self, template: &str, nodes: &[NodeId]) -> bool {
        nodes.iter().enumerate().any(|(place, &node)| {
            let uses =
                ['$', '#', '@'].map(|mark| template.matches(&format!("{mark}{place}")).count());
            uses.iter().sum::<usize>() > 1 && self.tree.draws_random_numbers(node)
        })
    }

    /// Offers the filled `template`, which is sure to be what was meant, in place of `node`.
    pub fn offer(
        &self,
        mistake: Diagnostic,
        node: NodeId,
        template: &str,
        nodes: &[NodeId],
    ) -> Diagnostic {
        if self.copies_chance(template, nodes) {
            return mistake.note(
                "writing it out would repeat `rand()`, which gives another number each time",
            );
        }
        let filled = self.fill(template, nodes);
        let bare = bare(template, &filled);
        let mistake = mistake.help(format!("write {}", quote(bare)));
        // The type of an argument can change the reading, so its own mistake is mended first.
        if nodes.iter().any(|&node| self.type_of(node).is_err()) {
            return mistake;
        }
        let span = self.tree.span(node);
        match self
            .tree
            .parent(node)
            .map(|parent| (parent, self.tree.kind(parent)))
        {
            Some((parent, NodeKind::Parentheses(_))) => {
                mistake.replace(self.tree.span(parent), filled)
            }
            None | Some((_, NodeKind::Word(_))) => mistake.replace(span, bare),
            _ => mistake.replace(span, filled),
        }
    }

    /// Asks which of the filled `templates` was meant, if any.
    pub fn ask(&self, mistake: Diagnostic, templates: &[&str], nodes: &[NodeId]) -> Diagnostic {
        mistake.ask(
            templates
                .iter()
                .filter(|template| !self.copies_chance(template, nodes))
                .map(|template| bare(template, &self.fill(template, nodes)).to_owned()),
        )
    }

    /// Says what `habit` is in this language.
    pub fn translate(
        &self,
        mut mistake: Diagnostic,
        node: NodeId,
        habit: &Habit,
        nodes: &[NodeId],
    ) -> Diagnostic {
        mistake.notes.extend(habit.note.map(str::to_owned));
        match habit.is_sure {
            true => self.offer(mistake, node, habit.readings[0], nodes),
            false => self.ask(mistake, habit.readings, nodes),
        }
    }

    /// Asks how to get what is `wanted` from `node`: only its author can tell.
    pub fn convert(
        &self,
        mistake: Diagnostic,
        node: NodeId,
        given: Type,
        wanted: Type,
    ) -> Diagnostic {
        match (given, wanted, self.tree.kind(node)) {
            (Type::Number, Type::Vector, &NodeKind::Field(base, _))
                if self.is(base, Type::Vector) =>
            {
                self.ask(mistake, &["$0"], &[base])
            }
            (Type::Number | Type::Vector, ..) => {
                self.ask(mistake, conversions(given, wanted), &[node])
            }
            _ => self.ask(
                mistake.note(fields_of(given)),
                conversions(given, wanted),
                &[node],
            ),
        }
    }

    /// `t(t + 1)` is a product, but `x(t)` is a function, `p(2)` an index, and `1/t(t + 1)` either
    /// of two quotients. `factor` is the right spelling of what stands before the brackets.
    pub fn product(
        &self,
        mistake: Diagnostic,
        node: NodeId,
        word: &Word,
        factor: &str,
    ) -> Diagnostic {
        let &[inner] = word.values() else {
            return mistake;
        };
        let is_sum = matches!(
            self.tree.kind(inner),
            NodeKind::Binary {
                operator: Operator::Plus | Operator::Minus,
                ..
            }
        );
        let is_below = self.tree.parent(node).is_some_and(|parent| {
            matches!(*self.tree.kind(parent), NodeKind::Binary {
                operator: Operator::Divide | Operator::Remainder | Operator::Power, right, ..
            } if right == node)
        });
        let product = format!("{factor}*({})", self.written(inner));
        match is_sum {
            _ if is_below => mistake.ask([&product, &format!("({product})")]),
            true => mistake
                .help("to multiply, write `*`")
                .replace(word.span, format!("{factor}*")),
            false => mistake.ask([product]),
        }
    }
}
