//! The nodes that one node of a random graph reaches. Both sides start from a list of edges, and
//! index it: Ascent by hashing, and the graph for Curry by sorting.

use std::sync::Arc;

use crate::cpu_time::Criterion;

const NODES: i64 = 50_000;
const EDGES: usize = 100_000;

ascent::ascent! {
    struct Datalog;
    relation edge(i64, i64);
    relation reach(i64);
    reach(y) <-- reach(x), edge(x, y);
}

/// The edges from a node are those from its start to the next node's.
pub struct Graph {
    starts: Vec<u32>,
    targets: Vec<i64>,
}

impl Graph {
    fn new(edges: &[(i64, i64)]) -> Self {
        let mut starts = vec![0; NODES as usize + 1];
        edges.iter().for_each(|edge| starts[edge.0 as usize] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut targets = vec![0; edges.len()];
        for &(from, to) in edges {
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        Self { starts, targets }
    }
}

curry_lang::curry! {
    #[rust(Graph)] external data Graph

    successors :: Graph -> Int -> [Int]
    successors external

    {-# TABLE reach #-}
    reach :: Graph -> Int -> Int
    reach graph x = x ? anyOf (successors graph (reach graph x))
}

fn successors(graph: &Graph, node: i64) -> &[i64] {
    &graph.targets[graph.starts[node as usize] as usize..graph.starts[node as usize + 1] as usize]
}

fn with_ascent(edges: &[(i64, i64)]) -> Vec<i64> {
    let mut program =
        Datalog { edge: edges.to_vec(), reach: vec![(edges[0].0,)], ..Datalog::default() };
    program.run();
    program.reach.iter().map(|row| row.0).collect()
}

fn with_curry(edges: &[(i64, i64)]) -> Vec<i64> {
    reach(Arc::new(Graph::new(edges)), edges[0].0).all_values().unwrap()
}

pub fn measure(criterion: &mut Criterion) {
    let mut seed = 2_u64;
    let mut node = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as i64 % NODES
    };
    let edges: Vec<_> = (0..EDGES).map(|_| (node(), node())).collect();
    let mut expected = with_ascent(&edges);
    expected.sort_unstable();
    assert!(expected.len() > NODES as usize / 2 && with_curry(&edges) == expected);
    let mut group = criterion.benchmark_group("reachability on 100,000 edges");
    group.sample_size(20);
    group.bench_function("Ascent", |bencher| bencher.iter(|| with_ascent(&edges)));
    group.bench_function("tabled", |bencher| bencher.iter(|| with_curry(&edges)));
}
