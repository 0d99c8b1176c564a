//! Building the text that a message offers in place of the user's.

use crate::compiler::check::reading::Reading;
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::{list, quote};
use crate::compiler::syntax::{NodeId, NodeKind};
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

/// The fields that most likely lead from what was `given` to what is `wanted`.
pub fn path(given: Type, wanted: Type) -> Option<&'static str> {
    use Kind::{Body, Constraint, Output, Point};
    use Type::{Number, Object, Vector, Vertex};
    Some(match (given, wanted) {
        (Vector | Vertex, Number) => ".x",
        (Object(Body | Point), Number) => ".p.x",
        (Object(Body | Point), Vector) => ".p",
        (Object(Constraint), Number) => ".length",
        (Object(Constraint), Vector) => ".dp",
        (Object(Output), Number) => ".y1",
        (Object(Point), Object(Body)) => ".body",
        (Object(Constraint), Object(Body)) => ".p1.body",
        _ => return None,
    })
}

impl Reading<'_> {
    /// The text of `node`, in parentheses unless any operator can stand beside it as it is.
    pub fn atom(&self, node: NodeId) -> String {
        let written = self.written(node);
        if self.tree.is_atom(node) {
            written.to_owned()
        } else {
            format!("({written})")
        }
    }

    /// Puts the text of `nodes` for each `$0` of `template`, and their atoms for each `#0`.
    pub fn fill(&self, template: &str, nodes: &[NodeId]) -> String {
        let mut filled = String::new();
        let mut rest = template;
        while let Some(at) = rest.find(['$', '#']) {
            let node = nodes[usize::from(rest.as_bytes()[at + 1] - b'0')];
            filled += &rest[..at];
            match rest.as_bytes()[at] {
                b'#' => filled += &self.atom(node),
                _ => filled += self.written(node),
            }
            rest = &rest[at + 2..];
        }
        filled + rest
    }

    /// Offers the filled `template` in place of `node`.
    pub fn offer(
        &self,
        mistake: Diagnostic,
        node: NodeId,
        template: &str,
        nodes: &[NodeId],
    ) -> Diagnostic {
        let filled = self.fill(template, nodes);
        let bare = if template.starts_with('(') {
            &filled[1..filled.len() - 1]
        } else {
            &filled
        };
        let replacement = if node == self.tree.root() {
            bare
        } else {
            &filled
        };
        mistake
            .help(format!("write {}", quote(bare)))
            .replace(self.tree.span(node), replacement)
    }

    pub fn append(&self, mistake: Diagnostic, node: NodeId, fields: &str) -> Diagnostic {
        let span = self.tree.span(node);
        if self.tree.is_atom(node) {
            mistake.insert(span.end, fields)
        } else {
            mistake.wrap(span, "(", format!("){fields}"))
        }
    }

    /// Says how to get what is `wanted` from `node`, and mends it the likeliest way.
    pub fn convert(
        &self,
        mistake: Diagnostic,
        node: NodeId,
        given: Type,
        wanted: Type,
    ) -> Diagnostic {
        let mistake = match (given, wanted) {
            (Type::Number, Type::Vector) => return self.number_to_vector(mistake, node),
            (Type::Number, _) => mistake,
            (Type::Vector, Type::Number) => mistake.help(TAKE_A_COMPONENT),
            (Type::Vector, _) => mistake,
            _ => mistake.help(format!("read one of its fields: {}", fields_of(given))),
        };
        match path(given, wanted) {
            Some(fields) => self.append(mistake, node, fields),
            None => mistake,
        }
    }

    fn number_to_vector(&self, mistake: Diagnostic, node: NodeId) -> Diagnostic {
        match self.tree.kind(node) {
            NodeKind::Field(base, field)
                if self.type_of(*base).is_ok_and(|owner| owner == Type::Vector) =>
            {
                mistake
                    .help(format!("for the whole vector, leave out `.{}`", field.name))
                    .replace(self.tree.span(node), self.written(*base))
            }
            _ => mistake.help("a vector is made with `vector(x, y)`").wrap(
                self.tree.span(node),
                "vector(",
                ", 0)",
            ),
        }
    }
}

pub const TAKE_A_COMPONENT: &str =
    "take one component with `.x`, `.y` or `.r`, or the magnitude with `|..|`";
