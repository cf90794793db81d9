//! Follows every edge that a run of the model may take, depth first, within a budget.
//!
//! A bind is explored after the variable that it reads is finished. It is visited again when a new
//! way to it allows more than the [`Facts`] of the earlier ones did.

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{Fact, Facts};
use super::graph::{Edge, Kind, Leaf, NodeId, Target};
use super::step::{Progress, Step, Stepper};
use crate::Machine;
use crate::eval::{Frame, Reason};
use crate::memory::{Collector, Value};

/// After so many changes to a bind's facts, each that would change again is dropped.
const PATIENCE: u8 = 3;

/// What a step costs, where looking at an edge costs 1.
const STEP_COST: u64 = 8;

/// A step that takes more, in time slices or in words, may be a loop that no run comes to.
const MOST_INTERRUPTS: u32 = 500;
const MOST_WORDS: u64 = 1 << 24;

/// A larger model gets a larger budget, so that time stays linear on a chain.
pub(super) struct Budget {
    pub steps: u64,
    pub steps_per_draw: u64,
    /// Whether it gives up on a long step, and on a model that seems to have no end.
    pub is_wary: bool,
}

/// Of a wary budget.
const MOST_STEPS: u64 = 2_000_000;

pub(super) enum Pause {
    Finished,
    Interrupted,
    /// As in [`Progress`].
    Enters(Reason, Value, Frame),
    Unruly,
    OverBudget,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    /// It is new, or its facts have changed.
    #[default]
    Due,
    OnStack,
    Done,
}

#[derive(Default)]
struct Notes {
    state: State,
    facts: Option<Facts>,
    changes: u8,
    /// Of a finished variable: what each outcome implies.
    implied: Box<[Facts]>,
}

/// A bind on the stack. It follows all its edges first, and then visits where they lead.
struct Visit {
    bind: NodeId,
    next: usize,
    descends: bool,
}

pub(super) struct Explorer {
    pub stepper: Stepper,
    pub root: NodeId,
    budget: Budget,
    notes: Vec<Notes>,
    stack: Vec<Visit>,
    /// The step that runs, with the interrupts that it has met and the words allocated before it.
    step: Option<(Step, u32, u64)>,
    spent: u64,
    addresses: FxHashSet<u32>,
    counted_draws: usize,
    weighed_words: usize,
}

impl Explorer {
    pub fn new(stepper: Stepper, root: NodeId, budget: Budget) -> Self {
        let (notes, stack, addresses) = Default::default();
        Self {
            stepper,
            root,
            budget,
            notes,
            stack,
            step: None,
            spent: 0,
            addresses,
            counted_draws: 0,
            weighed_words: 0,
        }
    }

    pub fn steps(&self) -> u64 {
        self.spent / STEP_COST
    }

    /// How many it has found.
    pub fn draws(&self) -> u64 {
        self.addresses.len() as u64
    }

    /// Hands the running step the answer of the inner search that it has entered.
    pub fn answer(&mut self, value: Value) {
        self.step.iter_mut().for_each(|(step, ..)| step.value = value);
    }

    pub fn advance(&mut self, m: &mut Machine) -> Pause {
        loop {
            if let Err(pause) = self.go_on(m) {
                return pause;
            }
            if self.is_over_budget() || self.is_too_large(m) {
                return Pause::OverBudget;
            }
        }
    }

    fn is_over_budget(&mut self) -> bool {
        self.addresses.extend(&self.stepper.draws[self.counted_draws..]);
        self.counted_draws = self.stepper.draws.len();
        let Budget { steps, steps_per_draw, is_wary } = self.budget;
        self.steps() > steps + steps_per_draw * self.addresses.len() as u64
            || is_wary && self.steps() > MOST_STEPS
    }

    /// Its tables grow by doubling, and a collection copies what it holds.
    fn is_too_large(&mut self, m: &mut Machine) -> bool {
        let words = self.words();
        if words < self.weighed_words + self.weighed_words / 8 + (1 << 16) {
            return false;
        }
        self.weighed_words = words;
        m.memory.afford(3 * words).is_err()
    }

    fn go_on(&mut self, m: &mut Machine) -> Result<(), Pause> {
        if self.step.is_some() {
            return self.run_step(m);
        }
        if m.interrupted() {
            return Err(Pause::Interrupted);
        }
        self.notes.resize_with(self.stepper.graph.nodes.len(), Notes::default);
        let Some(&Visit { bind, next, descends }) = self.stack.last() else {
            let conditions = self.stepper.conditions.iter().map(|condition| condition.root);
            let root = conditions.chain([self.root]).find(|&root| !self.is_finished(root));
            return self.finish(root.ok_or(Pause::Finished)?);
        };
        let (read, edges) = self.stepper.graph.bind(bind);
        if !self.is_finished(read) {
            return self.finish(read);
        }
        let (count, edge) = (self.stepper.graph.count(read), edges.get(next).copied());
        self.spent += 1;
        if next == count && descends {
            self.notes[bind as usize].state = State::Done;
            self.stack.pop();
        } else if next == count {
            self.stack.pop();
            self.stack.push(Visit { bind, next: 0, descends: true });
        } else if descends {
            self.pass();
            if let Some(Edge { target: Target::Bind(target), .. }) = edge {
                self.visit(target)?;
            }
        } else if let Some(edge) = edge.filter(|edge| edge.is_followed()) {
            self.arrive(edge)?;
        } else if self.facts_after(bind, next).is_none() {
            self.pass();
        } else if let Some(target) = self.stepper.shortcut(bind, next) {
            self.arrive(Edge { target, time: self.stepper.time })?;
        } else {
            self.spent += STEP_COST;
            self.step = Some((self.stepper.begin(m, bind, next), 0, m.memory.allocated_words()));
        }
        Ok(())
    }

    fn run_step(&mut self, m: &mut Machine) -> Result<(), Pause> {
        let Some((step, interrupts, words)) = &mut self.step else { return Ok(()) };
        match self.stepper.run(m, step) {
            Progress::Arrived(target) => {
                self.step = None;
                self.notes.resize_with(self.stepper.graph.nodes.len(), Notes::default);
                self.arrive(Edge { target, time: self.stepper.time })
            }
            Progress::Interrupted => {
                *interrupts += 1;
                let is_long = *interrupts > MOST_INTERRUPTS
                    || m.memory.allocated_words() - *words > MOST_WORDS;
                Err(if is_long && self.budget.is_wary {
                    Pause::OverBudget
                } else {
                    Pause::Interrupted
                })
            }
            Progress::Enters(reason, value, frame) => Err(Pause::Enters(reason, value, frame)),
            Progress::Unruly => Err(Pause::Unruly),
        }
    }

    fn pass(&mut self) {
        self.stack.last_mut().into_iter().for_each(|visit| visit.next += 1);
    }

    /// Notes where the current edge leads.
    fn arrive(&mut self, edge: Edge) -> Result<(), Pause> {
        let Some(&Visit { bind, next, .. }) = self.stack.last() else { return Ok(()) };
        let graph = &mut self.stepper.graph;
        let count = graph.count(graph.bind(bind).0);
        if let Kind::Bind { edges, .. } = &mut graph.nodes[bind as usize].kind {
            edges.resize(count, Edge::UNFOLLOWED);
            edges[next] = edge;
        }
        self.pass();
        match (edge.target, self.facts_after(bind, next)) {
            (Target::Bind(target), Some(facts)) => self.reach(target, facts),
            _ => Ok(()),
        }
    }

    /// What holds after an edge, unless it cannot be taken.
    fn facts_after(&self, bind: NodeId, outcome: usize) -> Option<Facts> {
        let (graph, none) = (&self.stepper.graph, Facts::default());
        let read = graph.bind(bind).0;
        let own = self.stepper.has_cell(read).then(|| Fact::new(read, graph.count(read), outcome));
        let implied = self.notes[read as usize].implied.get(outcome).unwrap_or(&none);
        Facts::together(own, [implied, self.notes[bind as usize].facts.as_ref().unwrap_or(&none)])
    }

    /// A computation that comes to itself again does not end.
    fn reach(&mut self, bind: NodeId, facts: Facts) -> Result<(), Pause> {
        let notes = &mut self.notes[bind as usize];
        if notes.state == State::OnStack {
            return Err(Pause::Unruly);
        }
        match &mut notes.facts {
            None => notes.facts = Some(facts),
            Some(known) => {
                let is_hasty = notes.changes >= PATIENCE && notes.state == State::Done;
                if known.widen(&facts, is_hasty) && notes.state == State::Done {
                    (notes.state, notes.changes) = (State::Due, notes.changes.saturating_add(1));
                }
            }
        }
        Ok(())
    }

    /// Tells whether it has put the bind on the stack.
    fn visit(&mut self, bind: NodeId) -> Result<bool, Pause> {
        let state = &mut self.notes[bind as usize].state;
        match *state {
            State::Done => return Ok(false),
            State::OnStack => return Err(Pause::Unruly),
            State::Due => *state = State::OnStack,
        }
        self.stack.push(Visit { bind, next: 0, descends: false });
        Ok(true)
    }

    fn is_finished(&self, node: NodeId) -> bool {
        let graph = &self.stepper.graph;
        graph.source(node).is_some() || graph.node(node).outcomes.is_some()
    }

    /// Starts to explore a variable, or if that is done gathers its outcomes.
    fn finish(&mut self, variable: NodeId) -> Result<(), Pause> {
        self.reach(variable, Facts::default())?;
        if self.visit(variable)? {
            return Ok(());
        }
        let mut outcomes: FxHashMap<Leaf, Facts> = FxHashMap::default();
        let (mut seen, mut pending) = (FxHashSet::default(), vec![variable]);
        while let Some(bind) = pending.pop() {
            if self.notes[bind as usize].state == State::OnStack {
                return Err(Pause::Unruly);
            }
            let (read, edges) = self.stepper.graph.bind(bind);
            self.spent += edges.len() as u64;
            for (outcome, edge) in edges.iter().enumerate().filter(|(_, it)| it.is_followed()) {
                match edge.target {
                    Target::Bind(next) => pending.extend(seen.insert(next).then_some(next)),
                    Target::End(leaf) => {
                        let facts = self.facts_after(bind, outcome).unwrap_or_default();
                        let entry =
                            outcomes.entry(leaf).and_modify(|it| _ = it.widen(&facts, false));
                        entry.or_insert(facts);
                    }
                }
            }
            self.stepper.graph.nodes[read as usize].reads += 1;
        }
        let mut outcomes: Vec<_> = outcomes.into_iter().collect();
        outcomes.sort_unstable_by_key(|&(leaf, _)| leaf);
        let (leaves, implied): (Vec<_>, Vec<_>) = outcomes.into_iter().unzip();
        self.notes[variable as usize].implied = implied.into();
        let node = &mut self.stepper.graph.nodes[variable as usize];
        (node.outcomes, node.time) = (Some(leaves.into()), self.stepper.time);
        self.stepper.time += 1;
        Ok(())
    }

    /// Lets go of all but the graph and what the answer needs.
    pub fn rest(&mut self) {
        self.notes = Vec::new();
        self.stepper.finish();
    }

    pub fn trace(&mut self, collector: &mut Collector) {
        self.stepper.trace(collector);
        self.step.iter_mut().for_each(|(step, ..)| step.trace(collector));
    }

    pub fn words(&self) -> usize {
        self.stepper.words() + 24 * self.notes.len()
    }
}
