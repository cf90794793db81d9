//! Dependency order.

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// Definitions that depend on each other, in ascending order.
pub struct Component {
    pub members: Vec<usize>,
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
