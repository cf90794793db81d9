//! Gives equal numbers to equal parts of the heap, so that two ways to one state are seen to meet.
//!
//! A thunk is its code and its arguments, and keeps its number when it is evaluated. Each object is
//! looked at once. Equal numbers mean equal behaviour, but not the other way round.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::evidence::names_evidence;
use super::request::is_variable;
use crate::Machine;
use crate::eval::{Branch, Frame, Info, Reason};
use crate::memory::{Collector, Value, id};

/// The word of an immediate value, which is odd, or a number with [`WEIGHS`] below it.
pub(super) type Term = u64;

/// Set in a term from which evidence may come.
const WEIGHS: Term = 2;

/// The mark of an object whose parts are being numbered.
const UNFINISHED: Term = 0;

/// Results of thunks that lead in a circle end here.
const LONGEST_WAY: usize = 1 << 20;

pub(super) fn weighs(term: Term) -> bool {
    term & 3 == WEIGHS
}

#[derive(Default)]
pub(super) struct Terms {
    /// Results of later levels than this are suppositions, and are not seen.
    base: u32,
    /// Each shape that has been seen, after its length and its term.
    shapes: Vec<u64>,
    /// Where each begins, by its hash, or by the next one that is free.
    starts: FxHashMap<u64, usize>,
    of_objects: FxHashMap<Value, Term>,
    count: u64,
    /// The addresses of the functions that have given something other than a number.
    no_arithmetic: FxHashSet<u64>,
}

fn address(info: &'static Info) -> u64 {
    std::ptr::from_ref(info).addr() as u64
}

fn is_number(value: Value) -> bool {
    !value.is_special() && (value.is_small() || value.is_record(id::FLOAT))
}

/// The values in an object that is compared by them. Any other is equal only to itself.
fn parts(object: Value) -> Option<&'static [Value]> {
    if object.is_special() {
        return object.info().is_thunk().then(|| object.as_cell().words_from(1));
    }
    if object.header().is_raw() {
        return Some(&[]);
    }
    (object.record_id() <= id::CLOSURE && !object.is_frozen()).then(|| object.fields())
}

impl Terms {
    pub fn new(base: u32) -> Self {
        Self { base, ..Self::default() }
    }

    pub fn of_frame(&mut self, m: &mut Machine, frame: Frame) -> Term {
        let mut shape = vec![address(frame.function()) | 2 | u64::from(frame.is_retry()) << 2];
        shape.extend(frame.arguments().iter().map(|&argument| self.of(m, argument)));
        let is_weighing = frame.function().weighs() || shape[1..].iter().copied().any(weighs);
        self.of_shape(&shape, is_weighing)
    }

    pub fn of(&mut self, m: &mut Machine, value: Value) -> Term {
        // Each object that is being numbered, with the place of its first part in `shapes`.
        let mut open: Vec<(Value, usize)> = Vec::new();
        let mut shapes: Vec<u64> = Vec::new();
        let mut next = value;
        loop {
            let object = self.settled(m, next);
            match self.known(object) {
                Some(term) => shapes.push(term),
                None => {
                    self.of_objects.insert(object, UNFINISHED);
                    shapes.push(0);
                    open.push((object, shapes.len()));
                }
            }
            next = loop {
                let Some(&(object, first)) = open.last() else { return shapes[0] };
                if let Some(&part) = parts(object).and_then(|it| it.get(shapes.len() - first)) {
                    break part;
                }
                open.pop();
                let term = self.finish(m, object, &mut shapes, first - 1);
                shapes.truncate(first - 1);
                shapes.push(term);
            };
        }
    }

    /// Follows the results of cells. It stops at the first one with a number, unless they lead to
    /// something smaller than a thunk.
    fn settled(&self, m: &Machine, mut value: Value) -> Value {
        let mut numbered = None;
        for _ in 0..LONGEST_WAY {
            if !value.is_special() {
                break;
            }
            let found = m.search.look_up(value);
            if found.result().is_pending() || found.level() > self.base {
                break;
            }
            numbered = numbered.or(self.of_objects.contains_key(&value).then_some(value));
            value = found.result();
        }
        if !value.is_pointer() || is_number(value) { value } else { numbered.unwrap_or(value) }
    }

    fn known(&mut self, object: Value) -> Option<Term> {
        if !object.is_pointer() {
            return Some(object.bits());
        }
        match self.of_objects.get(&object) {
            Some(&term) if term != UNFINISHED => return Some(term),
            None if parts(object).is_some() => return None,
            _ => {}
        }
        // It is frozen data, or else part of a cycle or opaque, and what it leads to is not known.
        let term = self.fresh(object.is_special() || !object.is_frozen());
        self.of_objects.insert(object, term);
        Some(term)
    }

    /// `shapes` holds room for the object's header at `start`, and then the terms of its parts.
    fn finish(
        &mut self,
        m: &mut Machine,
        object: Value,
        shapes: &mut Vec<u64>,
        start: usize,
    ) -> Term {
        if let Some(&term) = self.of_objects.get(&object).filter(|&&term| term != UNFINISHED) {
            return term;
        }
        let term = if let Some(number) = self.computed(m, object) {
            self.of(m, number)
        } else {
            let is_weighing =
                names_evidence(object) || shapes[start + 1..].iter().copied().any(weighs);
            shapes[start] = if object.is_special() {
                address(object.info())
            } else {
                u64::from(object.record_id()) << 1 | 1
            };
            if !object.is_special() && object.header().is_raw() {
                shapes.extend(object.fields().iter().map(|word| word.bits()));
            }
            self.of_shape(&shapes[start..], is_weighing)
        };
        self.of_objects.insert(object, term);
        term
    }

    /// Evaluates a thunk of plain arithmetic, since `(0 + 1) - 1` and `(0 - 1) + 1` are one state.
    /// It runs under an interrupt, so it ends at its first loop or thunk. The interrupt stays.
    fn computed(&mut self, m: &mut Machine, thunk: Value) -> Option<Value> {
        if !thunk.is_special()
            || is_variable(thunk)
            || self.no_arithmetic.contains(&address(thunk.info()))
        {
            return None;
        }
        let arguments = || thunk.as_cell().words_from(1).iter().map(|it| it.shortened());
        if arguments().any(Value::is_special) || !arguments().any(is_number) {
            return None;
        }
        let arguments: Vec<_> = arguments().collect();
        let (branch, value) = (m.evaluator.branch(), m.evaluator.value());
        let outer = m.search.take_dependency();
        let call = Frame::retry(&mut m.memory, Frame::NONE, thunk.info(), &arguments);
        m.evaluator.switch(Branch::of(call), Value::NIL);
        m.limits.signal().interrupt();
        m.resume_frames();
        let has_returned = m.evaluator.take_reason() == Reason::Resume
            && m.evaluator.continuation() == Frame::NONE;
        let result = m.evaluator.value();
        let is_lasting = m.search.dependency() == 0;
        m.inference.request = None;
        m.evaluator.switch(branch, value);
        m.search.set_dependency(outer);
        if has_returned && is_lasting && is_number(result) {
            thunk.set_permanently(result);
            return Some(result);
        }
        if has_returned {
            self.no_arithmetic.insert(address(thunk.info()));
        }
        None
    }

    fn of_shape(&mut self, shape: &[u64], is_weighing: bool) -> Term {
        let mut hash = FxBuildHasher.hash_one(shape);
        while let Some(&start) = self.starts.get(&hash) {
            if self.shapes[start + 2..][..self.shapes[start] as usize] == *shape {
                return self.shapes[start + 1];
            }
            hash = hash.wrapping_add(1);
        }
        let term = self.fresh(is_weighing);
        self.starts.insert(hash, self.shapes.len());
        self.shapes.extend([shape.len() as u64, term].iter().chain(shape));
        term
    }

    fn fresh(&mut self, is_weighing: bool) -> Term {
        self.count += 1;
        self.count << 2 | if is_weighing { WEIGHS } else { 0 }
    }

    /// The collector replaces an evaluated thunk by its result, which inherits the older number.
    pub fn trace(&mut self, collector: &mut Collector) {
        let objects: Vec<_> = self.of_objects.drain().collect();
        for (mut object, term) in objects {
            collector.visit(&mut object);
            if object.is_pointer() && !is_number(object) {
                let known = self.of_objects.entry(object).or_insert(term);
                *known = term.min(*known);
            }
        }
    }

    /// About what its tables take.
    pub fn words(&self) -> usize {
        3 * (self.of_objects.capacity() + self.starts.capacity()) + self.shapes.len()
    }
}
