//! One step of exploring: gives a bind's frame one outcome, and runs it to its end or its next read.
//!
//! At a read the frames are cut apart. Each becomes a bind that reads the one above it, and a thunk
//! under evaluation becomes a variable. So no result that depends on a draw stays in the heap, and
//! equal frames are one bind however they were reached.
//!
//! A *then* frame is handed the outcome. A *retry* frame looks for it in the variable's cell, so it is
//! supposed there for the time of the step. The frames of a thunk that may have seen a supposition
//! say nothing about it in general, and it starts afresh.
//!
//! Overlapping rules make a choice even where only one applies. So a choice is a variable too, whose
//! outcome is that of the one side which has a value.

use rustc_hash::FxHashMap;

use super::addresses::Address;
use super::graph::{AMBIGUITY, CERTAIN, FAILURE, Graph, Kind, Leaf, Node, NodeId, Source, Target};
use super::request::{FAILED, HEAD, Request, is_variable, sees_failure};
use super::terms::{Term, Terms, weighs};
use crate::Machine;
use crate::eval::{Branch, Frame, Reason};
use crate::memory::{Collector, Value};
use crate::options::Side;

/// A variable, and the index of an outcome.
type Supposition = (NodeId, u32);

/// What makes a bind the one it is.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    read: NodeId,
    frame: Term,
    needs_head: bool,
    /// What a *retry* frame has read before, and will read again.
    supposed: Box<[Supposition]>,
}

/// The values behind a node.
struct Body {
    key: Option<Key>,
    frame: Frame,
    /// What stands for it in the heap, or the empty list.
    cell: Value,
    weighs: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Ending {
    Failure,
    Value(Value),
    Error(Value),
    /// Both sides of a choice have a value.
    Ambiguity,
}

/// A step that has begun.
pub(super) struct Step {
    bind: NodeId,
    supposed: Vec<Supposition>,
    branch: Branch,
    pub value: Value,
}

pub(super) enum Progress {
    Arrived(Target),
    /// The driver has to serve an interrupt.
    Interrupted,
    /// The driver has to go on from an unwinding with this value, as far as this one frame.
    Enters(Reason, Value, Frame),
    /// It has done what only a search can: forked, bound, waited or acted.
    Unruly,
}

/// A course that conditions the query.
pub(super) struct Condition {
    address: Address,
    pub root: NodeId,
    pub complaint: Value,
}

pub(super) struct Stepper {
    serial: u32,
    /// The newest level without a supposition.
    base: u32,
    pub graph: Graph,
    /// How many variables are finished.
    pub time: u32,
    pub endings: Vec<Ending>,
    pub conditions: Vec<Condition>,
    /// The address of each draw, in the order in which they were found.
    pub draws: Vec<Address>,
    bodies: Vec<Body>,
    terms: Terms,
    binds: FxHashMap<Key, NodeId>,
    sources: FxHashMap<Source, NodeId>,
    of_thunks: FxHashMap<Term, NodeId>,
    leaves: FxHashMap<(Term, bool, bool), Leaf>,
}

impl Stepper {
    pub fn new(serial: u32, base: u32) -> Self {
        let mut stepper = Self {
            serial,
            base,
            graph: Graph::default(),
            time: 0,
            endings: vec![Ending::Failure, Ending::Ambiguity],
            conditions: Vec::new(),
            draws: Vec::new(),
            bodies: Vec::new(),
            terms: Terms::new(base),
            binds: FxHashMap::default(),
            sources: FxHashMap::default(),
            of_thunks: FxHashMap::default(),
            leaves: FxHashMap::default(),
        };
        stepper.source(Source::Certain);
        stepper
    }

    /// The bind that runs a frame which waits for nothing.
    pub fn start(&mut self, m: &mut Machine, frame: Frame) -> NodeId {
        self.bind(m, CERTAIN, frame, true, None)
    }

    /// Whether code can come to the node again and again.
    pub fn has_cell(&self, node: NodeId) -> bool {
        self.bodies[node as usize].cell != Value::NIL
    }

    /// Where an edge leads, if no code has to run for it.
    pub fn shortcut(&self, bind: NodeId, outcome: usize) -> Option<Target> {
        let leaf = *self.graph.leaves(self.graph.bind(bind).0).get(outcome)?;
        let frame = self.bodies[bind as usize].frame;
        let passes = match self.endings[leaf as usize] {
            Ending::Value(_) => frame.is_of(&HEAD),
            Ending::Failure => !sees_failure(frame),
            Ending::Error(_) | Ending::Ambiguity => true,
        };
        passes.then_some(Target::End(leaf))
    }

    pub fn begin(&mut self, m: &mut Machine, bind: NodeId, outcome: usize) -> Step {
        let Body { key, frame, .. } = &self.bodies[bind as usize];
        let (frame, key) = (*frame, key.as_ref().expect("only a bind has edges"));
        let (mut supposed, read) = (key.supposed.to_vec(), key.read);
        let below = if key.needs_head {
            Frame::then(&mut m.memory, Frame::NONE, &HEAD, &[])
        } else {
            Frame::NONE
        };
        if frame.is_retry() && read != CERTAIN {
            supposed.push((read, outcome as u32));
        }
        for &(variable, outcome) in &supposed {
            let (cell, value) = (self.cell(m, variable), self.value(variable, outcome as usize));
            m.search.suppose(&mut m.memory, cell, value);
        }
        let branch = Branch::of(frame.copied_onto(&mut m.memory, below));
        Step { bind, supposed, branch, value: self.value(read, outcome) }
    }

    /// Leaves another branch in the evaluator than it found there.
    pub fn run(&mut self, m: &mut Machine, step: &mut Step) -> Progress {
        while !m.interrupted() {
            m.evaluator.switch(step.branch, step.value);
            m.resume_frames();
            let (reason, request) = (m.evaluator.take_reason(), m.inference.request.take());
            (step.branch, step.value) = (m.evaluator.branch(), m.evaluator.value());
            if reason == Reason::Resume && request.is_none() {
                continue;
            }
            let is_plain = m.evaluator.threads() == Value::NIL
                && m.evaluator.handlers() == Frame::NONE
                && !m.search.has_decided_after(self.base);
            let frames = m.evaluator.continuation();
            let progress = match (reason, request) {
                _ if !is_plain => Some(Progress::Unruly),
                (Reason::Finished, _) => Some(self.end(m, Ending::Value(step.value))),
                (Reason::Raise, _) => Some(self.end(m, Ending::Error(step.value))),
                (Reason::Fail, _) => Some(Progress::Arrived(Target::End(FAILURE))),
                // An inner search would outlive the suppositions that it has seen.
                (Reason::Enter, _) if !step.supposed.is_empty() => {
                    self.cut(m, step, None, false, frames)
                }
                (Reason::Enter, _) | (_, Some(Request::Driver)) => {
                    step.branch = Branch::of(frames.next());
                    return Progress::Enters(reason, step.value, frames);
                }
                (Reason::Fork, _) => {
                    let choice = self.choice(m, step.value);
                    self.cut(m, step, Some(choice), true, frames)
                }
                (_, Some(Request::Read(source))) => {
                    let source = self.source(source);
                    self.cut(m, step, Some(source), false, frames)
                }
                (_, Some(Request::Variable(node))) => self.cut(m, step, Some(node), true, frames),
                (_, Some(Request::Ambiguity)) => Some(Progress::Arrived(Target::End(AMBIGUITY))),
                (_, Some(Request::Condition { address, course, complaint })) => {
                    self.condition(m, address, course, complaint);
                    None
                }
                _ => Some(Progress::Unruly),
            };
            if let Some(progress) = progress {
                m.search.retract(self.base);
                return progress;
            }
        }
        Progress::Interrupted
    }

    fn condition(&mut self, m: &mut Machine, address: Address, course: Value, complaint: Value) {
        if self.conditions.iter().all(|known| known.address != address) {
            let frame = m.course_frame(course, false);
            let root = self.start(m, frame);
            self.conditions.push(Condition { address, root, complaint });
        }
    }

    /// Makes binds of the frames that wait for `read`, which they see in a cell or are handed. If
    /// that is only what the step has supposed, the step goes on.
    fn cut(
        &mut self,
        m: &mut Machine,
        step: &mut Step,
        mut read: Option<NodeId>,
        mut is_in_cell: bool,
        top: Frame,
    ) -> Option<Progress> {
        let mut frames: Vec<_> = top.frames().collect();
        let outermost = frames.iter().rposition(|frame| frame.as_update().is_some());
        if let Some(place) = outermost.filter(|_| !step.supposed.is_empty()) {
            let thunk = frames[place].as_update()?.cell();
            if !is_variable(thunk) {
                read = Some(self.variable(m, thunk, None));
            }
            frames.drain(..=place);
            is_in_cell = true;
        }
        let Some(mut read) = read else { return Some(Progress::Unruly) };
        if step.supposed.iter().any(|&(variable, _)| variable == read) {
            let rest = frames.first().copied().unwrap_or(Frame::NONE);
            (step.branch, step.value) = (Branch::of(rest), self.cell(m, read));
            return None;
        }
        let needs_head =
            self.bodies[step.bind as usize].key.as_ref().is_some_and(|it| it.needs_head);
        for (place, &frame) in frames.iter().enumerate() {
            if let Some(update) = frame.as_update() {
                if !is_variable(update.cell()) {
                    read = self.variable(m, update.cell(), Some(read));
                }
                is_in_cell = true;
                continue;
            }
            if frame.is_retry() && !is_in_cell {
                return Some(Progress::Unruly);
            }
            if is_in_cell || !frame.is_of(&HEAD) {
                let needs_head = frames.get(place + 1).map_or(needs_head, |next| {
                    next.as_update().is_some() || next.function().has_demand()
                });
                read = self.bind(m, read, frame, needs_head, Some(step));
            }
            is_in_cell = false;
        }
        let is_cut = !is_in_cell && self.graph.source(read).is_none();
        Some(if is_cut { Progress::Arrived(Target::Bind(read)) } else { Progress::Unruly })
    }

    /// Makes a thunk a variable: the one of an equal thunk, or else `computation`, or a fresh start.
    fn variable(&mut self, m: &mut Machine, thunk: Value, computation: Option<NodeId>) -> NodeId {
        let term = self.terms.of(m, thunk);
        let known = self.of_thunks.get(&term).copied();
        let node = known.or(computation).unwrap_or_else(|| {
            let arguments = thunk.as_cell().words_from(1);
            let frame = Frame::retry(&mut m.memory, Frame::NONE, thunk.info(), arguments);
            self.start(m, frame)
        });
        self.of_thunks.insert(term, node);
        self.stand_for(m, thunk, node)
    }

    fn choice(&mut self, m: &mut Machine, choice: Value) -> NodeId {
        let [left, right] = [Side::Left, Side::Right].map(|side| {
            let frame = m.returning_frame(choice.side(side));
            self.start(m, frame)
        });
        let right = self.cell(m, right);
        let frame = m.otherwise_frame(right);
        let node = self.bind(m, left, frame, true, None);
        self.stand_for(m, choice, node)
    }

    /// The cell may be older than the query, so it is changed only for the query's own search.
    fn stand_for(&mut self, m: &mut Machine, cell: Value, variable: NodeId) -> NodeId {
        let own = self.cell(m, variable);
        m.search.record_on(self.base, &mut m.memory, cell, own);
        variable
    }

    /// A frame that is tried again as it was keeps what the step has supposed for it.
    fn bind(
        &mut self,
        m: &mut Machine,
        read: NodeId,
        frame: Frame,
        needs_head: bool,
        step: Option<&Step>,
    ) -> NodeId {
        let term = self.terms.of_frame(m, frame);
        let is_same = |step: &&Step| {
            self.bodies[step.bind as usize].key.as_ref().is_some_and(|key| key.frame == term)
        };
        let supposed = step.filter(is_same).map_or(&[][..], |step| &step.supposed).into();
        let key = Key { read, frame: term, needs_head, supposed };
        if let Some(&node) = self.binds.get(&key) {
            return node;
        }
        let weighs = weighs(term) || self.bodies[read as usize].weighs;
        let frame = frame.copied_onto(&mut m.memory, Frame::NONE);
        let body = Body { key: Some(key.clone()), frame, cell: Value::NIL, weighs };
        let node = self.add(Kind::Bind { read, edges: Vec::new() }, body);
        self.binds.insert(key, node);
        node
    }

    fn source(&mut self, source: Source) -> NodeId {
        if let Some(&node) = self.sources.get(&source) {
            return node;
        }
        if let Source::Draw(address, _) = source {
            self.draws.push(address);
        }
        let body = Body { key: None, frame: Frame::NONE, cell: Value::NIL, weighs: false };
        let node = self.add(Kind::Source(source.clone()), body);
        self.sources.insert(source, node);
        node
    }

    fn add(&mut self, kind: Kind, body: Body) -> NodeId {
        self.graph.nodes.push(Node { kind, outcomes: None, time: self.time, reads: 0 });
        self.bodies.push(body);
        self.bodies.len() as NodeId - 1
    }

    fn cell(&mut self, m: &mut Machine, node: NodeId) -> Value {
        let body = &mut self.bodies[node as usize];
        if body.cell == Value::NIL {
            body.cell = m.variable_cell(self.serial, node, body.weighs);
        }
        body.cell
    }

    /// A source hands over the index.
    fn value(&self, node: NodeId, outcome: usize) -> Value {
        match self.graph.leaves(node).get(outcome).map(|&leaf| self.endings[leaf as usize]) {
            Some(Ending::Value(value)) => value,
            Some(_) => FAILED,
            None => Value::index(outcome),
        }
    }

    fn end(&mut self, m: &mut Machine, ending: Ending) -> Progress {
        let (Ending::Value(value) | Ending::Error(value)) = ending else {
            return Progress::Arrived(Target::End(FAILURE));
        };
        let is_error = matches!(ending, Ending::Error(_));
        let key = (self.terms.of(m, value), value.is_special(), is_error);
        let leaf = *self.leaves.entry(key).or_insert_with(|| {
            self.endings.push(ending);
            self.endings.len() as Leaf - 1
        });
        Progress::Arrived(Target::End(leaf))
    }

    /// Lets go of all but what the answer needs.
    pub fn finish(&mut self) {
        (self.bodies, self.terms) = Default::default();
        (self.binds, self.sources, self.of_thunks, self.leaves) = Default::default();
    }

    pub fn trace(&mut self, collector: &mut Collector) {
        self.terms.trace(collector);
        for body in &mut self.bodies {
            collector.visit(&mut body.frame);
            collector.visit(&mut body.cell);
        }
        for ending in &mut self.endings {
            if let Ending::Value(value) | Ending::Error(value) = ending {
                collector.visit(value);
            }
        }
        self.conditions.iter_mut().for_each(|it| collector.visit(&mut it.complaint));
    }

    /// About what it holds outside the heap.
    pub fn words(&self) -> usize {
        self.terms.words()
            + 16 * self.graph.nodes.len()
            + 32 * self.bodies.len()
            + 2 * self.endings.len()
    }
}

impl Step {
    pub fn trace(&mut self, collector: &mut Collector) {
        self.branch.visit(collector);
        collector.visit(&mut self.value);
    }
}
