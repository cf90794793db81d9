//! Questions about what mentions what, among types or among functions.

use std::iter::repeat;

use curryc_core::graph::components_of;
use curryc_core::{Name, OrderedMap, OrderedSet};

#[derive(Default)]
pub struct Mentions {
    /// For each name, those that mention it.
    users: OrderedMap<Name, Vec<Name>>,
}

impl Mentions {
    pub fn add(&mut self, user: Name, used: Name) {
        self.users.entry(used).or_default().push(user);
    }

    /// Some names, and all that lead to one of them.
    pub fn leading_to(&self, mut names: OrderedSet<Name>) -> OrderedSet<Name> {
        let mut next = 0;
        while let Some(name) = names.get_index(next) {
            names.extend(self.users.get(name).into_iter().flatten());
            next += 1;
        }
        names
    }

    /// Numbers the names that are mentioned. Two have one number if each leads to the other.
    pub fn components(&self) -> OrderedMap<Name, usize> {
        let users = |name: &Name| self.users[name].clone();
        let components = components_of(self.users.keys().copied(), users).into_iter().enumerate();
        components.flat_map(|(number, it)| it.members.into_iter().zip(repeat(number))).collect()
    }
}
