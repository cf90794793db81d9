//! Dependency order.

use std::hash::Hash;

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::OrderedSet;

/// Definitions that depend on each other, in the order in which they were given.
pub struct Component<T = usize> {
    pub members: Vec<T>,
    /// Whether a member depends on itself, directly or not.
    pub cyclic: bool,
}

/// Groups the definitions `0..count`. An edge leads from a user to what it uses, and each group comes
/// after those that it uses.
pub fn components(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Vec<Component> {
    let mut graph = DiGraph::<(), ()>::with_capacity(count, 0);
    for _ in 0..count {
        graph.add_node(());
    }
    for (user, used) in edges {
        graph.add_edge(NodeIndex::new(user), NodeIndex::new(used), ());
    }
    let component = |nodes: Vec<NodeIndex>| {
        let cyclic = nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]);
        let mut members: Vec<usize> = nodes.into_iter().map(NodeIndex::index).collect();
        members.sort_unstable();
        Component { members, cyclic }
    };
    tarjan_scc(&graph).into_iter().map(component).collect()
}

/// Like [`components`], for definitions of any type. Keeps the order of `nodes` as far as it can, and
/// ignores the use of anything else.
pub fn components_of<T: Copy + Eq + Hash>(
    nodes: impl IntoIterator<Item = T>,
    uses: impl Fn(&T) -> Vec<T>,
) -> Vec<Component<T>> {
    let nodes: OrderedSet<T> = nodes.into_iter().collect();
    let mut edges = Vec::new();
    for (user, node) in nodes.iter().enumerate() {
        // The search visits the newest edge first.
        edges.extend(
            uses(node).iter().rev().filter_map(|used| Some((user, nodes.get_index_of(used)?))),
        );
    }
    let named = |Component { members, cyclic }: Component| Component {
        members: members.into_iter().map(|index| nodes[index]).collect(),
        cyclic,
    };
    components(nodes.len(), edges).into_iter().map(named).collect()
}
