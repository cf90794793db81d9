//! Orders definitions so that each comes after those that it uses.

use std::hash::Hash;

use curryc_core::OrderedSet;
use petgraph::graph::{DiGraph, NodeIndex};

/// Nodes that all reach each other.
pub struct Component<T> {
    /// In the order in which they were given.
    pub members: Vec<T>,
    /// False only for one node that does not use itself.
    pub cyclic: bool,
}

/// Keeps the order of `nodes` as far as it can. Ignores an edge to anything else.
pub fn components<T: Copy + Eq + Hash>(
    nodes: impl IntoIterator<Item = T>,
    uses: impl Fn(&T) -> Vec<T>,
) -> Vec<Component<T>> {
    let nodes: OrderedSet<T> = nodes.into_iter().collect();
    let mut graph = DiGraph::<(), ()>::new();
    let indices: Vec<NodeIndex> = nodes.iter().map(|_| graph.add_node(())).collect();
    for (node, &from) in nodes.iter().zip(&indices) {
        // The search visits the newest edge first.
        for to in uses(node).iter().rev().filter_map(|used| nodes.get_index_of(used)) {
            graph.add_edge(from, indices[to], ());
        }
    }
    let component = |mut found: Vec<NodeIndex>| {
        found.sort();
        let cyclic = found.len() > 1 || found.iter().any(|&node| graph.contains_edge(node, node));
        Component { members: found.iter().map(|node| nodes[node.index()]).collect(), cyclic }
    };
    petgraph::algo::tarjan_scc(&graph).into_iter().map(component).collect()
}
