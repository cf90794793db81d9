//! Writes the diagrams as factors.
//!
//! A diagram is cut into layers, each of which reads one variable. The test at which a run stands
//! between two layers is an unknown, and a layer is a factor of that before it, the variable, and
//! that after it. Draws that nothing else reads need no unknown: they are the weights of a layer.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::addresses::Address;
use super::diagram::{Diagram, Network, Next};
use super::factor::{Factor, TooWide, Unknown};
use super::graph::{Graph, NodeId, Source, Token};
use super::weight::{Number, Weight};

#[derive(Clone, Default)]
pub(super) struct About {
    pub count: usize,
    /// A draw that it comes from.
    pub address: Option<Address>,
    /// If it is the token at this position of the query's value.
    pub position: Option<u32>,
}

pub(super) struct Problem<W> {
    pub unknowns: Vec<About>,
    /// Each with the time at which the query came to it.
    pub factors: Vec<(Factor<W>, u32)>,
    /// The factors in which one unknown is a function of the others, each after those of the others.
    pub functions: Vec<(usize, Unknown)>,
    /// The outcome of the first root.
    pub result: Unknown,
    /// Those that occur at each position, in ascending order, with their unknown.
    pub tokens: BTreeMap<u32, (Vec<Token>, Unknown)>,
}

/// What a layer reads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Variable(NodeId),
    Position(u32),
    Chance,
}

struct Encoder<'a, W> {
    graph: &'a Graph,
    network: &'a Network,
    /// The variables in the order in which the roots' layers come to them, each after those it reads.
    times: FxHashMap<NodeId, u32>,
    problem: Problem<W>,
    of_variables: FxHashMap<NodeId, Unknown>,
    /// How many tests read each source, in all diagrams.
    readers: FxHashMap<NodeId, usize>,
    rows_left: u64,
}

/// The first `roots` diagrams are those of roots. Tokens are unknowns only if it `spells`. On failure
/// it gives the unknowns so far.
pub(super) fn encode<W: Weight>(
    graph: &Graph,
    network: &Network,
    roots: usize,
    spells: bool,
    most_rows: u64,
) -> Result<Problem<W>, (TooWide, Vec<About>)> {
    let (unknowns, factors, tokens, of_variables, readers, times) = Default::default();
    let problem = Problem { unknowns, factors, functions: Vec::new(), result: 0, tokens };
    let mut encoder =
        Encoder { graph, network, times, problem, of_variables, readers, rows_left: most_rows };
    for test in network.diagrams.iter().flat_map(|diagram| &diagram.tests) {
        *encoder.readers.entry(test.read).or_default() += 1;
        if let (Some(Source::Token(position, token)), true) = (graph.source(test.read), spells) {
            encoder.problem.tokens.entry(*position).or_default().0.push(token.clone());
        }
    }
    for (&position, (tokens, unknown)) in &mut encoder.problem.tokens {
        tokens.sort_unstable();
        tokens.dedup();
        *unknown = encoder.problem.unknowns.len() as Unknown;
        encoder.problem.unknowns.push(About {
            count: tokens.len(),
            address: None,
            position: Some(position),
        });
    }
    let mut results = Vec::new();
    for (place, diagram) in network.diagrams.iter().enumerate() {
        let mut draws = diagram.tests.iter().filter_map(|test| encoder.address(test.read));
        let address = draws.next();
        results.push(encoder.unknown(graph.count(diagram.variable), address));
        if place >= roots {
            encoder.of_variables.insert(diagram.variable, results[place]);
        }
    }
    let mut of_roots = 0;
    for (place, (diagram, &result)) in network.diagrams.iter().zip(&results).enumerate() {
        if let Err(too_wide) = encoder.diagram(diagram, result, place < roots) {
            return Err((too_wide, encoder.problem.unknowns));
        }
        if place < roots {
            of_roots = encoder.problem.factors.len();
        }
    }
    let Problem { functions, factors, .. } = &mut encoder.problem;
    functions.sort_by_key(|&(place, _)| if place < of_roots { u32::MAX } else { factors[place].1 });
    Ok(Problem { result: results[0], ..encoder.problem })
}

impl<W: Weight> Encoder<'_, W> {
    fn unknown(&mut self, count: usize, address: Option<Address>) -> Unknown {
        self.problem.unknowns.push(About { count, address, position: None });
        self.problem.unknowns.len() as Unknown - 1
    }

    fn sized(&self, unknown: Unknown) -> (Unknown, usize) {
        (unknown, self.problem.unknowns[unknown as usize].count)
    }

    fn address(&self, read: NodeId) -> Option<Address> {
        match self.graph.source(read) {
            Some(Source::Draw(address, _)) => Some(*address),
            _ => self.problem.unknowns[*self.of_variables.get(&read)? as usize].address,
        }
    }

    fn diagram(
        &mut self,
        diagram: &Diagram,
        result: Unknown,
        is_root: bool,
    ) -> Result<(), TooWide> {
        let mut time = if is_root { 0 } else { self.time_of(diagram.variable) };
        let Next::Test(start) = diagram.start else {
            let end = if let Next::End(end) = diagram.start { Some(end as usize) } else { None };
            let factor = Factor::new([self.sized(result)], end.map(|end| ([end], W::one())))?;
            self.problem.factors.push((factor, time));
            return Ok(());
        };
        // The edges into each test that no layer has taken yet, and the tests left for each subject.
        let mut waiting = vec![0; diagram.tests.len()];
        let mut left: FxHashMap<Subject, usize> = FxHashMap::default();
        for test in &diagram.tests {
            *left.entry(self.subject(test.read)).or_default() += 1;
            for &edge in &test.edges {
                if let Next::Test(next) = edge {
                    waiting[next as usize] += 1;
                }
            }
        }
        let (mut states, mut before) = (vec![Next::Test(start)], self.unknown(1, None));
        loop {
            let ready = |state: &Next| match *state {
                Next::Test(test) if waiting[test as usize] == 0 => {
                    Some(&diagram.tests[test as usize])
                }
                _ => None,
            };
            let reads: Vec<_> = states.iter().map(|state| Some(ready(state)?.read)).collect();
            let (subject, taken) = self.choose(&reads, &left);
            let read = reads.iter().zip(&taken).find_map(|(read, &it)| read.filter(|_| it));
            let read = read.expect("some test is ready, as there is no cycle");
            let unknown = self.unknown_of(subject, read)?;
            let count = self.sized(unknown).1;

            let mut rows: Vec<(usize, usize, Next, W)> = Vec::new();
            for (place, &state) in states.iter().enumerate() {
                let (Next::Test(test), true) = (state, taken[place]) else {
                    rows.extend((0..count).map(|value| (place, value, state, W::one())));
                    continue;
                };
                let test = &diagram.tests[test as usize];
                left.entry(self.subject(test.read)).and_modify(|left| *left -= 1);
                let entries = self.entries(subject, test.read);
                for (&edge, (value, weight)) in test.edges.iter().zip(entries) {
                    if let Next::Test(next) = edge {
                        waiting[next as usize] -= 1;
                    }
                    if matches!(edge, Next::Test(_) | Next::End(_)) {
                        rows.push((place, value, edge, weight));
                    }
                }
            }
            self.rows_left = (self.rows_left.checked_sub(rows.len() as u64))
                .ok_or(TooWide { unknowns: vec![before, unknown], rows: rows.len() as u64 })?;

            let is_last = rows.iter().all(|row| matches!(row.2, Next::End(_)));
            let (mut places, mut later) = (FxHashMap::default(), Vec::new());
            let mut number = |next: Next| match next {
                Next::End(outcome) if is_last => outcome as usize,
                _ => *places.entry(next).or_insert_with(|| {
                    later.push(next);
                    later.len() - 1
                }),
            };
            let rows: Vec<_> =
                rows.into_iter().map(|(a, b, c, w)| ([a, b, number(c)], w)).collect();
            let address = self.address(read).or(self.problem.unknowns[before as usize].address);
            let after = if is_last { result } else { self.unknown(later.len(), address) };
            let factor = Factor::new([before, unknown, after].map(|it| self.sized(it)), rows)?;
            if matches!(subject, Subject::Variable(_)) {
                time = if is_root { self.time_of(read) } else { time };
                let is_unknown = self.sized(after).1 > 1;
                self.problem
                    .functions
                    .extend(is_unknown.then_some((self.problem.factors.len(), after)));
            }
            self.problem.factors.push((factor, time));
            if is_last {
                return Ok(());
            }
            (states, before) = (later, after);
        }
    }

    fn time_of(&mut self, variable: NodeId) -> u32 {
        let mut pending = vec![(variable, false)];
        while let Some((variable, has_waited)) = pending.pop() {
            match self.network.places.get(&variable) {
                _ if self.times.contains_key(&variable) => {}
                Some(&place) if !has_waited => {
                    pending.push((variable, true));
                    pending.extend(
                        self.network.diagrams[place].tests.iter().map(|it| (it.read, false)),
                    );
                }
                _ => _ = self.times.insert(variable, self.times.len() as u32),
            }
        }
        self.times[&variable]
    }

    fn subject(&self, read: NodeId) -> Subject {
        match self.graph.source(read) {
            None | Some(Source::Draw(..)) => Subject::Variable(read),
            Some(Source::Token(position, _)) if !self.problem.tokens.is_empty() => {
                Subject::Position(*position)
            }
            Some(_) => Subject::Chance,
        }
    }

    /// The next layer, and which of the states it takes. `reads` has what each ready one reads.
    /// Best is a subject that is then done with.
    fn choose(
        &self,
        reads: &[Option<NodeId>],
        left: &FxHashMap<Subject, usize>,
    ) -> (Subject, Vec<bool>) {
        let subjects = || reads.iter().flatten().map(|&read| self.subject(read));
        let mut ready: FxHashMap<Subject, usize> = FxHashMap::default();
        subjects().for_each(|subject| *ready.entry(subject).or_default() += 1);
        let is_chance = |subject| match subject {
            Subject::Variable(read) => {
                self.graph.source(read).is_some() && ready[&subject] == self.readers[&read]
            }
            Subject::Position(_) => false,
            Subject::Chance => true,
        };
        let chosen = (subjects().any(is_chance).then_some(Subject::Chance))
            .or_else(|| subjects().find(|subject| ready[subject] == left[subject]))
            .or_else(|| subjects().next())
            .unwrap_or(Subject::Chance);
        let is_taken = |read| match self.subject(read) {
            subject if chosen == Subject::Chance => is_chance(subject),
            subject => subject == chosen,
        };
        (chosen, reads.iter().map(|read| read.is_some_and(is_taken)).collect())
    }

    /// A draw that is read in several layers gets an unknown, with its weights as a factor.
    fn unknown_of(&mut self, subject: Subject, read: NodeId) -> Result<Unknown, TooWide> {
        Ok(match (subject, self.graph.source(read)) {
            (Subject::Position(position), _) => self.problem.tokens[&position].1,
            (Subject::Variable(_), _) if self.of_variables.contains_key(&read) => {
                self.of_variables[&read]
            }
            (Subject::Variable(_), Some(Source::Draw(address, weights))) => {
                let unknown = self.unknown(weights.len(), Some(*address));
                let rows = shares(weights).into_iter().enumerate().map(|(value, it)| ([value], it));
                let factor = Factor::new([self.sized(unknown)], rows)?;
                self.problem.factors.push((factor, 0));
                self.of_variables.insert(read, unknown);
                unknown
            }
            _ => self.unknown(1, None),
        })
    }

    /// For each edge of a test: the value of the layer's unknown with which it is taken, and its weight.
    fn entries(&self, subject: Subject, read: NodeId) -> Vec<(usize, W)> {
        match (subject, self.graph.source(read)) {
            (Subject::Chance, Some(Source::Draw(_, weights))) => {
                shares(weights).into_iter().map(|share| (0, share)).collect()
            }
            (_, Some(Source::Weight(weight))) => vec![(0, W::of(weight))],
            (Subject::Position(position), Some(Source::Token(_, token))) => {
                vec![(self.problem.tokens[&position].0.partition_point(|it| it < token), W::one())]
            }
            _ => (0..self.graph.count(read)).map(|outcome| (outcome, W::one())).collect(),
        }
    }
}

/// A draw that no run comes to must not change the total weight. But exploring may have computed its
/// table from values that do not go together, and then that does not sum to 1.
fn shares<W: Weight>(weights: &[Number]) -> Vec<W> {
    let weights: Vec<_> = weights.iter().map(W::of).collect();
    match weights.iter().cloned().reduce(|sum, weight| sum.plus(&weight)) {
        Some(total) if total.compare(&W::one()).is_ne() => {
            weights.iter().map(|weight| weight.over(&total)).collect()
        }
        _ => weights,
    }
}
