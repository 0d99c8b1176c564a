//! The closure by which a formula tells its source, and what it reads.

use std::collections::BTreeSet;

use super::writer::Writer;
use super::{Location, switches};
use crate::compiler::check::{Capture, Stage, TermId, Typed};
use crate::compiler::table::{Reads, Role};

/// The bits of `sim_core::plumbing::Reads`, which this crate cannot name.
fn bit(reads: Reads) -> u8 {
    match reads {
        Reads::Nothing | Reads::Objects => 0,
        Reads::Time => 1,
        Reads::Frame => 2,
        Reads::State => 4,
        Reads::Results => 8,
        Reads::Input => 16,
    }
}

/// A call of a method of the runtime's `Notes`, whose first argument is an ID.
struct Mention {
    method: &'static str,
    id: TermId,
    column: Option<u8>,
}

fn mentions(typed: &Typed) -> Vec<Mention> {
    let mention =
        |(term, entry, arguments): (TermId, &crate::compiler::table::Entry, &[TermId])| match entry
            .role
        {
            Role::Column(column) => Some(Mention {
                method: "column",
                id: typed.looked_up(arguments[0])?.1,
                column: Some(column),
            }),
            _ => typed.looked_up(term).map(|(kind, id)| Mention {
                method: kind.name(),
                id,
                column: None,
            }),
        };
    typed.applications().filter_map(mention).collect()
}

pub fn write(typed: &Typed, captures: &[&Capture], text: &str, location: &Location) -> String {
    let stage = |term: TermId| typed.terms[term].stage;
    let (fixed, mut computed): (Vec<_>, Vec<_>) = mentions(typed)
        .into_iter()
        .partition(|mention| stage(mention.id) == Stage::Fixed);
    let computes_ids = !computed.is_empty();
    // An ID that depends on `self` has no one value to tell.
    computed.retain(|mention| stage(mention.id) == Stage::World);
    let switches = switches::find(typed);

    let reads = typed
        .applications()
        .fold(0, |bits, (_, entry, _)| bits | bit(entry.reads));
    let Location { file, line, column } = location;
    let mut body = format!("__n.source({text:?},{file:?},{line}u32,{column}u32,{reads}u8);");
    body += &statements(typed, captures, &fixed, &[]);
    if computes_ids {
        body += "__n.computes_ids();";
    }
    if !computed.is_empty() || !switches.is_empty() {
        body += &format!(
            "for __w in __n.world(){{{}}}",
            statements(typed, captures, &computed, &switches)
        );
    }
    format!("|__n,__f,__c|{{{body}}}")
}

fn statements(
    typed: &Typed,
    captures: &[&Capture],
    mentions: &[Mention],
    switches: &[switches::Switch],
) -> String {
    let ids = mentions.iter().map(|mention| mention.id);
    let wanted: Vec<TermId> = ids
        .chain(switches.iter().flat_map(switches::Switch::terms))
        .collect();
    if wanted.is_empty() && switches.is_empty() {
        return String::new();
    }
    let writer = Writer::new(typed, captures, &wanted);
    let mentioned = mentions
        .iter()
        .map(|Mention { method, id, column }| match column {
            Some(column) => format!("__n.{method}({},{column}usize);", writer.id(*id)),
            None => format!("__n.{method}({});", writer.id(*id)),
        });
    let switched = switches
        .iter()
        .map(|switch| format!("__n.switch_at({});", switch.time(&writer)));
    let mut seen = BTreeSet::new();
    let calls: String = mentioned
        .chain(switched)
        .filter(|call| seen.insert(call.clone()))
        .collect();
    format!("{{{}{calls}}}", writer.before_loop)
}
