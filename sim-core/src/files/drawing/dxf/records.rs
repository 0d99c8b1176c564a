//! Cuts a DXF file into records. Its lines come in pairs, a group code and a value, and code 0
//! starts a record.

use crate::base::Vec2;
use crate::files::text::quoted;

pub(super) struct Record<'t> {
    /// Such as `LINE`.
    pub kind: &'t str,
    pub line: usize,
    pub groups: Vec<(i32, &'t str)>,
}

pub(super) fn records(text: &str) -> Result<Vec<Record<'_>>, String> {
    let (mut lines, mut records) = (text.lines().map(str::trim).zip(1..), Vec::<Record>::new());
    while let Some((code, line)) = lines.find(|(code, _)| !code.is_empty()) {
        let code: i32 = code.parse().map_err(|_| match records.is_empty() {
            true => "it is neither a DXF nor an SVG file".into(),
            false => format!("line {line} is damaged: {} is no group code", quoted(code)),
        })?;
        match (code, lines.next(), records.last_mut()) {
            (0, Some(("EOF", _)), _) => return Ok(records),
            (0, Some((kind, line)), _) => {
                let groups = Vec::new();
                records.push(Record { kind, line, groups });
            }
            (_, Some((value, _)), Some(record)) => record.groups.push((code, value)),
            _ => {}
        }
    }
    match records.last() {
        None => Err("it is neither a DXF nor an SVG file".into()),
        Some(last) if last.kind == "ENDSEC" => Ok(records),
        Some(last) => Err(format!(
            "it is cut off after line {}: save it again",
            last.line
        )),
    }
}

/// Errors here and below are the end of a sentence about the record.
pub(super) fn number(value: &str) -> Result<f64, String> {
    let number = value.parse().ok().filter(|it: &f64| it.is_finite());
    number.ok_or_else(|| format!("has {} where a number belongs", quoted(value)))
}

impl<'t> Record<'t> {
    pub fn texts(&self, code: i32) -> impl Iterator<Item = &'t str> {
        self.groups
            .iter()
            .filter(move |it| it.0 == code)
            .map(|it| it.1)
    }

    pub fn text(&self, code: i32) -> Option<&'t str> {
        self.texts(code).next()
    }

    pub fn numbers(&self, code: i32) -> Result<Vec<f64>, String> {
        self.texts(code).map(number).collect()
    }

    pub fn number_or(&self, code: i32, default: f64) -> Result<f64, String> {
        self.text(code).map_or(Ok(default), number)
    }

    pub fn number(&self, code: i32) -> Result<f64, String> {
        number(
            self.text(code)
                .ok_or_else(|| format!("lacks its group {code}"))?,
        )
    }

    /// A whole number, which is 0 unless it is given.
    pub fn whole(&self, code: i32) -> Result<i64, String> {
        Ok(self.number_or(code, 0.0)? as i64)
    }

    /// The point whose x has this code.
    pub fn point(&self, code: i32) -> Result<Vec2, String> {
        Ok(Vec2::new(self.number(code)?, self.number(code + 10)?))
    }

    /// Likewise, with 0 for what is not given.
    pub fn offset(&self, code: i32) -> Result<Vec2, String> {
        Ok(Vec2::new(
            self.number_or(code, 0.0)?,
            self.number_or(code + 10, 0.0)?,
        ))
    }

    /// Makes a whole sentence of a fault.
    pub fn blame(&self, fault: String) -> String {
        format!(
            "the {} on line {} {fault}",
            self.kind.escape_debug(),
            self.line
        )
    }
}
