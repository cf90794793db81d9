//! Questions about what mentions what, among types or among functions.

use curryc_core::{Name, OrderedMap, OrderedSet};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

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
        let mut graph = DiGraph::<Name, ()>::new();
        self.users.keys().for_each(|&name| _ = graph.add_node(name));
        for (used, users) in self.users.values().enumerate() {
            for user in users.iter().filter_map(|user| self.users.get_index_of(user)) {
                graph.add_edge(NodeIndex::new(user), NodeIndex::new(used), ());
            }
        }
        let components = kosaraju_scc(&graph).into_iter().enumerate();
        let nodes =
            components.flat_map(|(number, nodes)| nodes.into_iter().zip(std::iter::repeat(number)));
        nodes.map(|(node, number)| (graph[node], number)).collect()
    }
}
