//! Why an island goes to time-stepping, and the warning that says so.

use super::contacts::MOST_CONTACTS;
use crate::base::{Topic, Warnings, listed};
use crate::model::Model;

/// Bodies past this many are only counted.
const MOST_NAMED: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fallback {
    ManyContacts,
    ManyEvents,
    Painleve,
    Undecided,
    Intrusion,
    /// They touch a crowd, which has had its warning.
    Contagion,
}

impl Fallback {
    /// Warns of the bodies in `rows`, unless the `crowd` that they are in has had a warning.
    pub fn warn(self, model: &Model, rows: &[usize], crowd: &[usize], at: f64, to: &mut Warnings) {
        let topic = |&row: &usize| Topic::Crowd(model.members[row].id);
        let is_known = |row| to.topics.contains(&topic(row));
        let is_old = self == Self::Contagion && crowd.iter().any(is_known);
        let new: Vec<usize> = crowd.iter().filter(|it| !is_known(it)).copied().collect();
        if !(is_old || new.is_empty() || rows.iter().any(is_known)) {
            to.add(at, self.message(model, &new));
        }
        to.topics.extend(new.iter().map(topic));
    }

    fn message(self, model: &Model, rows: &[usize]) -> String {
        let named = rows.iter().take(MOST_NAMED);
        let mut names: Vec<String> = named.map(|&row| model.label(row).into()).collect();
        names
            .extend((rows.len() > MOST_NAMED).then(|| format!("{} more", rows.len() - MOST_NAMED)));
        let reason = match self {
            Self::ManyContacts => &format!("there are more than {MOST_CONTACTS} contacts"),
            Self::ManyEvents => "the events are too many to follow one by one",
            Self::Painleve => "no finite force agrees with sliding friction (Painlevé's paradox)",
            Self::Undecided => "no way was found to press, stick and slide that obeys every law",
            Self::Intrusion => "one body has leapt or been forced into another",
            Self::Contagion => "of a contact with a crowd",
        };
        format!(
            "time-stepping takes over for {}, because {reason}. While this crowd lasts, the \
             tolerance does not apply to it: the motion is first order, in steps of up to 5 ms, and \
             forces are averages over a frame",
            listed(&names)
        )
    }
}
