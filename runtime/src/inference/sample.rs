//! Likelihood weighting on the diagrams, for a model that may be too wide to eliminate.
//!
//! A draw is made only among the outcomes after which the run can still count, and the run's weight is
//! multiplied by their probability. For an observed node of a network, that is its likelihood.

use rustc_hash::FxHashMap;

use super::diagram::{Diagram, Network, Next};
use super::graph::{Graph, NodeId, Source};
use super::solve::{Answer, Solver};
use super::weight::{Scaled, Weight};

/// A variable or a source, and the outcomes that it is allowed.
struct Aim {
    read: NodeId,
    allowed: Vec<bool>,
    /// For each test of its diagram, once needed: whether it can lead to those, and its own aim.
    tests: Vec<(bool, Option<usize>)>,
    diagram: Option<usize>,
}

pub(super) struct Sampler {
    network: Network,
    roots: usize,
    runs_left: u64,
    /// The state of SplitMix64.
    seed: u64,
    /// The outcomes that every run which counts has.
    required: FxHashMap<NodeId, Vec<bool>>,
    aims: Vec<Aim>,
    known_aims: FxHashMap<(NodeId, Vec<bool>), usize>,
    /// The outcome of each node, and the run in which it had that.
    drawn: Vec<(u64, u32)>,
    /// For each outcome of the query, the sum of the weights and that of their squares.
    sums: Vec<Option<[Scaled; 2]>>,
}

impl Sampler {
    pub fn new(graph: &Graph, roots: &[NodeId], seed: u64, runs: u64) -> Self {
        let network = Network::new(graph, roots);
        let mut required = FxHashMap::default();
        network.diagrams[..roots.len()].iter().for_each(|root| require(root, &mut required));
        let whole = |(place, &read): (usize, &NodeId)| {
            let allowed = vec![true; graph.count(read)];
            Aim::new(read, allowed, Some(place), &network)
        };
        Self {
            aims: roots.iter().enumerate().map(whole).collect(),
            network,
            roots: roots.len(),
            runs_left: runs,
            seed,
            required,
            known_aims: FxHashMap::default(),
            drawn: vec![(0, 0); graph.nodes.len()],
            sums: vec![None; graph.count(roots[0])],
        }
    }

    /// Uniform from 0 to 1.
    fn random(&mut self) -> f64 {
        self.seed = self.seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.seed ^ self.seed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) >> 11) as f64 / (1u64 << 53) as f64
    }

    /// The outcome of a root in this run, unless the run does not count.
    fn run(&mut self, graph: &Graph, root: usize, weight: &mut Scaled) -> Option<u32> {
        let run = self.runs_left;
        let mut stack = vec![(root, root, self.network.diagrams[root].start)];
        while let Some((aim, diagram, at)) = stack.pop() {
            let place = match at {
                Next::Test(place) => place as usize,
                Next::End(outcome) if stack.is_empty() => return Some(outcome),
                Next::End(outcome) => {
                    self.drawn[self.aims[aim].read as usize] = (run, outcome);
                    continue;
                }
                Next::Dead | Next::Never => return None,
            };
            let read = self.network.diagrams[diagram].tests[place].read;
            let outcome = match (graph.source(read), self.drawn[read as usize]) {
                (Some(Source::Weight(likelihood)), _) => {
                    *weight = weight.times(&Scaled::of(likelihood));
                    0
                }
                (_, (when, outcome)) if when == run => outcome as usize,
                (Some(Source::Draw(_, weights)), _) => {
                    let inner = self.inner_aim(aim, diagram, place);
                    let point = self.random();
                    let allowed = self.aims[inner].allowed.iter().zip(weights).enumerate();
                    let mut choices =
                        allowed.filter(|it| *it.1.0).map(|it| (it.0, Scaled::of(it.1.1)));
                    let total = choices.clone().map(|it| it.1).reduce(|a, b| a.plus(&b))?;
                    let (last, mut sum) = (choices.next_back()?.0, 0.0);
                    let passes = |(_, part): &(usize, Scaled)| {
                        sum += part.over(&total).probability();
                        point < sum
                    };
                    let outcome = choices.find(passes).map_or(last, |it| it.0);
                    *weight = weight.times(&total);
                    self.drawn[read as usize] = (run, outcome as u32);
                    outcome
                }
                (Some(_), _) => 0,
                (None, _) => {
                    let inner = self.inner_aim(aim, diagram, place);
                    let of_inner = self.aims[inner].diagram?;
                    stack.push((aim, diagram, at));
                    stack.push((inner, of_inner, self.network.diagrams[of_inner].start));
                    continue;
                }
            };
            stack.push((aim, diagram, self.network.diagrams[diagram].tests[place].edges[outcome]));
        }
        None
    }

    /// The aim for what a test reads.
    fn inner_aim(&mut self, aim: usize, diagram: usize, place: usize) -> usize {
        if let Some(known) = self.aims[aim].tests[place].1 {
            return known;
        }
        let test = &self.network.diagrams[diagram].tests[place];
        let mut allowed: Vec<_> =
            test.edges.iter().map(|&edge| self.aims[aim].is_met_by(edge)).collect();
        let required = self.required.get(&test.read).into_iter().flatten();
        allowed.iter_mut().zip(required).for_each(|(allowed, required)| *allowed &= required);
        let inner =
            *self.known_aims.entry((test.read, allowed)).or_insert_with_key(|(read, allowed)| {
                let diagram = self.network.places.get(read).copied();
                self.aims.push(Aim::new(*read, allowed.clone(), diagram, &self.network));
                self.aims.len() - 1
            });
        self.aims[aim].tests[place].1 = Some(inner);
        inner
    }
}

impl Aim {
    fn new(read: NodeId, allowed: Vec<bool>, diagram: Option<usize>, network: &Network) -> Self {
        let mut aim = Self { read, allowed, tests: Vec::new(), diagram };
        for test in diagram.iter().flat_map(|&place| &network.diagrams[place].tests) {
            aim.tests.push((test.edges.iter().any(|&edge| aim.is_met_by(edge)), None));
        }
        aim
    }

    fn is_met_by(&self, next: Next) -> bool {
        match next {
            Next::Test(test) => self.tests[test as usize].0,
            Next::End(outcome) => self.allowed[outcome as usize],
            Next::Dead | Next::Never => false,
        }
    }
}

/// Notes what the tests allow through which every run of a root passes.
fn require(root: &Diagram, required: &mut FxHashMap<NodeId, Vec<bool>>) {
    // The first test that an edge from those seen so far leads to, or `None` for an end.
    let mut farthest = if let Next::Test(start) = root.start { Some(start) } else { None };
    for (place, test) in root.tests.iter().enumerate().rev() {
        let is_open = |edge: &Next| matches!(edge, Next::Test(_) | Next::End(_));
        if farthest == Some(place as u32) {
            let allowed = required.entry(test.read).or_insert_with(|| vec![true; test.edges.len()]);
            allowed.iter_mut().zip(&test.edges).for_each(|(it, edge)| *it &= is_open(edge));
        }
        for edge in test.edges.iter().filter(|edge| is_open(edge)) {
            farthest = farthest.min(if let Next::Test(next) = *edge { Some(next) } else { None });
        }
    }
}

impl Solver for Sampler {
    fn advance(&mut self, graph: &Graph) -> Option<Answer> {
        if self.runs_left == 0 {
            let leaves = graph.leaves(self.aims[0].read).iter().zip(&self.sums);
            let outcomes =
                leaves.filter_map(|(&leaf, &sums)| Some((leaf, sums?.map(Weight::number).into())));
            return Some(Answer::Weights { outcomes: outcomes.collect(), likeliest: None });
        }
        let mut weight = Scaled::one();
        let outcome =
            (0..self.roots).rev().try_fold(0, |_, root| self.run(graph, root, &mut weight));
        if let Some(outcome) = outcome {
            let (sums, square) = (&mut self.sums[outcome as usize], weight.times(&weight));
            *sums =
                Some(sums.map_or([weight, square], |[a, b]| [a.plus(&weight), b.plus(&square)]));
        }
        self.runs_left -= 1;
        None
    }
}
