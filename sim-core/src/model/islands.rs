//! Groups of free bodies that touch or are tied to each other.

use super::Model;
use crate::base::refill;

/// Disjoint sets of body rows, by union-find. An anchored body belongs to none, so it links nothing.
#[derive(Default)]
pub(crate) struct Islands {
    parents: Vec<usize>,
}

const ANCHORED: usize = usize::MAX;

impl Islands {
    /// The islands that constraints alone make.
    pub fn of_constraints(model: &Model) -> Self {
        let mut islands = Self::apart(model, |row| {
            model.members.get(row).is_some_and(|it| it.is_free)
        });
        for installed in &model.constraints {
            islands.join_all(&installed.bodies);
        }
        islands
    }

    /// An island for each body or variable that `is_free`.
    pub fn apart(model: &Model, is_free: impl Fn(usize) -> bool) -> Self {
        let parents = (0..model.members.len() + model.variables.len())
            .map(|row| if is_free(row) { row } else { ANCHORED });
        let parents = parents.collect();
        Self { parents }
    }

    /// Makes it `count` islands of one, which may stand for anything.
    pub fn restart(&mut self, count: usize) {
        refill(&mut self.parents, 0..count);
    }

    pub fn join_all(&mut self, bodies: &[usize]) {
        if let Some(&first) = bodies.iter().find(|&&body| self.parents[body] != ANCHORED) {
            bodies.iter().for_each(|&other| self.join([first, other]));
        }
    }

    /// The row that stands for a body's island.
    pub fn root(&mut self, mut body: usize) -> Option<usize> {
        if self.parents[body] == ANCHORED {
            return None;
        }
        while self.parents[body] != body {
            self.parents[body] = self.parents[self.parents[body]];
            body = self.parents[body];
        }
        Some(body)
    }

    pub fn join(&mut self, [a, b]: [usize; 2]) {
        if let (Some(a), Some(b)) = (self.root(a), self.root(b)) {
            self.parents[a.max(b)] = a.min(b);
        }
    }

    /// By body row: how many of `bodies` are in its island.
    pub fn count(&mut self, bodies: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut counts = vec![0; self.parents.len()];
        for root in bodies.filter_map(|body| self.root(body)) {
            counts[root] += 1;
        }
        let count = |body| self.root(body).map_or(0, |root| counts[root]);
        (0..counts.len()).map(count).collect()
    }

    /// Joins the bodies of `contacts`, and returns those of each island with more than `most`.
    pub fn with_more_contacts_than(
        &mut self,
        most: usize,
        contacts: impl Iterator<Item = [usize; 2]>,
    ) -> Vec<usize> {
        let mut free_sides = Vec::new();
        for [a, b] in contacts {
            self.join([a, b]);
            free_sides.push(if self.parents[a] == ANCHORED { b } else { a });
        }
        let counts = self.count(free_sides.into_iter());
        let is_over = |&body: &usize| counts[body] > most;
        (0..counts.len()).filter(is_over).collect()
    }
}
