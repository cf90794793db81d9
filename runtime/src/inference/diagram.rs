//! Turns the graph into one decision diagram for each variable that matters.
//!
//! A variable that is read in one place only becomes part of its reader. A test whose outcome makes no
//! difference goes, and equal tests are one. In a root, a failure is no outcome but a dead end.

use rustc_hash::FxHashMap;

use super::graph::{FAILURE, Graph, NodeId, Source, Target};

/// Where an edge leads. The tests of a diagram lead only to earlier ones.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Next {
    Test(u32),
    /// The index of an outcome.
    End(u32),
    /// The run does not count.
    Dead,
    /// No run comes here.
    Never,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Test {
    /// A source, or the variable of another diagram.
    pub read: NodeId,
    pub edges: Box<[Next]>,
}

pub(super) struct Diagram {
    pub variable: NodeId,
    pub tests: Vec<Test>,
    pub start: Next,
}

pub(super) struct Network {
    /// The roots come first.
    pub diagrams: Vec<Diagram>,
    pub places: FxHashMap<NodeId, usize>,
}

impl Network {
    pub fn new(graph: &Graph, roots: &[NodeId]) -> Self {
        let mut diagrams: Vec<_> = roots.iter().map(|&it| Diagram::new(graph, it, true)).collect();
        let (mut places, mut done) = (FxHashMap::default(), 0);
        while let Some(diagram) = diagrams.get(done) {
            let reads: Vec<_> = diagram.tests.iter().map(|test| test.read).collect();
            for read in reads.into_iter().filter(|&read| graph.source(read).is_none()) {
                places.entry(read).or_insert_with(|| {
                    diagrams.push(Diagram::new(graph, read, false));
                    diagrams.len() - 1
                });
            }
            done += 1;
        }
        Self { diagrams, places }
    }
}

/// A target, and the index of the call within which it is met.
type Point = (Target, usize);

/// A variable that runs in the place of a read.
struct Call {
    variable: NodeId,
    /// The bind that reads it, and the call that this is in. The diagram's own variable has none.
    caller: Option<(NodeId, usize)>,
}

struct Builder<'a> {
    graph: &'a Graph,
    is_root: bool,
    calls: Vec<Call>,
    entered: FxHashMap<(NodeId, usize), usize>,
    done: FxHashMap<Point, Next>,
    tests: Vec<Test>,
    numbers: FxHashMap<Test, u32>,
}

impl Diagram {
    fn new(graph: &Graph, variable: NodeId, is_root: bool) -> Self {
        let (entered, done, tests, numbers) = Default::default();
        let calls = vec![Call { variable, caller: None }];
        let mut builder = Builder { graph, is_root, calls, entered, done, tests, numbers };
        let start = (Target::Bind(variable), 0);
        let mut pending = vec![start];
        while let Some(&point) = pending.last() {
            if builder.done.contains_key(&point) {
                pending.pop();
            } else if let Some(next) = builder.next(point, &mut pending) {
                builder.done.insert(point, next);
            }
        }
        Self { variable, start: builder.done[&start], tests: builder.tests }
    }
}

impl Builder<'_> {
    /// What a point stands for, if the points after it are done. If not, they become pending.
    fn next(&mut self, (target, call): Point, pending: &mut Vec<Point>) -> Option<Next> {
        let graph = self.graph;
        let bind = match target {
            Target::Bind(bind) => bind,
            Target::End(leaf) => {
                let Call { variable, caller } = self.calls[call];
                let Ok(outcome) = graph.leaves(variable).binary_search(&leaf) else {
                    return Some(Next::Never);
                };
                return match caller {
                    Some((bind, call)) => self.after(bind, outcome, call, pending),
                    None if self.is_root && leaf == FAILURE => Some(Next::Dead),
                    None => Some(Next::End(outcome as u32)),
                };
            }
        };
        let read = graph.bind(bind).0;
        let (source, count) = (graph.source(read), graph.count(read));
        if source.is_none() && count > 1 && graph.node(read).reads == 1 {
            let inner = *self.entered.entry((bind, call)).or_insert_with(|| {
                self.calls.push(Call { variable: read, caller: Some((bind, call)) });
                self.calls.len() - 1
            });
            return self.at((Target::Bind(read), inner), pending);
        }
        let edges: Vec<_> = (0..count).map(|it| self.after(bind, it, call, pending)).collect();
        let edges: Box<[Next]> = edges.into_iter().collect::<Option<_>>()?;
        let mut possible = edges.iter().copied().filter(|&next| next != Next::Never);
        let first = possible.next().unwrap_or(Next::Never);
        let counts = matches!(source, Some(Source::Weight(_) | Source::Token(..)));
        if possible.all(|next| next == first)
            && (!counts || matches!(first, Next::Dead | Next::Never))
        {
            return Some(first);
        }
        let number = self.numbers.entry(Test { read, edges }).or_insert_with_key(|test| {
            self.tests.push(test.clone());
            self.tests.len() as u32 - 1
        });
        Some(Next::Test(*number))
    }

    fn after(
        &self,
        bind: NodeId,
        outcome: usize,
        call: usize,
        pending: &mut Vec<Point>,
    ) -> Option<Next> {
        let time = self.graph.node(self.calls[call].variable).time;
        match self.graph.bind(bind).1.get(outcome) {
            Some(edge) if edge.time <= time => self.at((edge.target, call), pending),
            _ => Some(Next::Never),
        }
    }

    fn at(&self, point: Point, pending: &mut Vec<Point>) -> Option<Next> {
        let next = self.done.get(&point).copied();
        pending.extend(next.is_none().then_some(point));
        next
    }
}
