//! One round of the simplifier over the whole program.
//!
//! A function is simplified when it is first called, so a caller always sees finished callees. One
//! that is mentioned while it is still open breaks a cycle, and is never inlined.

use std::rc::Rc;

use curryc_core::{Function, Name, OrderedSet, Program};
use rustc_hash::FxHashMap;

use super::specialise::Shape;
use super::summary::Summary;
use super::{HUGE_SIZE, Simplifier};
use crate::declarations::{Constructors, Names};
use crate::graph::{CallGraph, for_each_call, roots};
use crate::usage::{self, Usage};

/// Which copies of functions a round may make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rewrites {
    /// None, as is right once some parameters or fields are marked as evaluated.
    Local,
    /// Those for known functions and further arguments.
    Specialise,
    /// Those, and fusions.
    Fuse,
    /// Those, and copies that take the fields of a product. They pay once the product is strict.
    Unpack,
}

/// `budget` is how much new code the round may make.
pub fn simplify(
    program: &mut Program,
    graph: &CallGraph,
    constructors: &Constructors,
    names: &mut Names,
    budget: usize,
    rewrites: Rewrites,
) {
    let functions = std::mem::take(&mut program.functions);
    let mut store = Store {
        constructors,
        names,
        evaluated_fields: &program.evaluated_fields,
        rewrites,
        budget,
        entries: Vec::new(),
        indices: FxHashMap::default(),
        copies: FxHashMap::default(),
        open: Vec::new(),
    };
    for (function, node) in functions.into_values().zip(&graph.nodes) {
        let index = store.add(function);
        store.entries[index].uses = node.uses + 2 * usize::from(node.is_root);
        store.entries[index].runs_once = node.runs_once;
    }
    for component in &graph.components {
        // A function that calls itself breaks a cycle anyway, so it goes first.
        let mut order = component.clone();
        order
            .sort_by_key(|&index| (!graph.nodes[index].calls_itself, graph.nodes[index].uses == 1));
        order.into_iter().for_each(|index| drop(store.prepare(index)));
    }
    let functions = store.reached_from(roots(program).collect());
    program.functions = functions.into_iter().map(|function| (function.name, function)).collect();
}

/// A finished function.
pub struct Template {
    pub function: Function,
    pub usages: Vec<Usage>,
    pub summary: Summary,
}

enum State {
    Waiting(Box<Function>),
    Open,
    Done(Rc<Template>),
}

pub struct Entry {
    state: State,
    pub name: Name,
    pub arity: usize,
    /// The positions of its evaluated parameters.
    pub evaluated: Vec<usize>,
    pub uses: usize,
    pub is_loop_breaker: bool,
    pub runs_once: bool,
    /// The function that it is a copy of, or itself.
    pub original: usize,
    /// How many functions were fused into it.
    pub parts: usize,
    /// In how many open functions it is being fused.
    pub fusions: usize,
    /// Whether it turned out to be no better than the call that it was made for.
    pub is_useless: bool,
}

/// What a copy of a function was made for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Purpose {
    /// The shapes of some arguments, by position, and a number of further arguments.
    Shapes(Vec<(usize, Shape)>, usize),
    /// The position of an argument, and the function that produces it.
    Producer(usize, usize),
}

pub struct Store<'p> {
    pub constructors: &'p Constructors,
    pub names: &'p mut Names,
    evaluated_fields: &'p OrderedSet<(Name, usize)>,
    pub rewrites: Rewrites,
    budget: usize,
    pub entries: Vec<Entry>,
    indices: FxHashMap<Name, usize>,
    pub copies: FxHashMap<(usize, Purpose), usize>,
    /// The functions that are being simplified, outermost first.
    open: Vec<usize>,
}

impl Store<'_> {
    pub fn add(&mut self, function: Function) -> usize {
        let index = self.entries.len();
        let parameters = &function.parameters;
        let evaluated =
            (0..parameters.len()).filter(|&at| function.evaluated.contains(&parameters[at]));
        self.indices.insert(function.name, index);
        self.entries.push(Entry {
            name: function.name,
            arity: parameters.len(),
            evaluated: evaluated.collect(),
            uses: 1,
            is_loop_breaker: false,
            runs_once: false,
            original: index,
            parts: 1,
            fusions: 0,
            is_useless: false,
            state: State::Waiting(Box::new(function)),
        });
        index
    }

    pub fn index(&self, name: Name) -> Option<usize> {
        self.indices.get(&name).copied()
    }

    pub fn arity(&self, name: Name) -> usize {
        self.index(name).map_or(0, |index| self.entries[index].arity)
    }

    pub fn template(&self, name: Name) -> Option<&Template> {
        match &self.entries[self.index(name)?].state {
            State::Done(template) => Some(template),
            State::Waiting(_) | State::Open => None,
        }
    }

    /// Whether a call of it continues the recursion that is being simplified.
    pub fn is_being_unfolded(&self, name: Name) -> bool {
        let entry = self.index(name).map(|index| &self.entries[index]);
        entry.is_some_and(|entry| matches!(entry.state, State::Open) || entry.fusions > 0)
    }

    pub fn is_being_fused(&self, name: Name) -> bool {
        self.index(name).is_some_and(|index| self.entries[index].fusions > 0)
    }

    pub fn has_evaluated_fields(&self, constructor: Name) -> bool {
        !self.evaluated_fields.is_empty()
            && (0..self.constructors.arity(constructor))
                .any(|at| self.is_evaluated_field(constructor, at))
    }

    pub fn is_evaluated_field(&self, constructor: Name, position: usize) -> bool {
        !self.evaluated_fields.is_empty()
            && self.evaluated_fields.contains(&(constructor, position))
    }

    pub fn mention(&mut self, index: usize) {
        let entry = &mut self.entries[index];
        entry.is_loop_breaker |= matches!(entry.state, State::Open);
    }

    pub fn spend(&mut self, cost: usize) -> bool {
        self.budget.checked_sub(cost).map(|left| self.budget = left).is_some()
    }

    /// The copy of `source` for `purpose`, if it has been made. Counts one more use of it.
    pub fn reuse(&mut self, source: usize, purpose: &Purpose) -> Option<usize> {
        let copy = *self.copies.get(&(source, purpose.clone()))?;
        self.entries[copy].uses += 1;
        self.mention(copy);
        Some(copy)
    }

    /// Marks `copy` as useless if it has outgrown the functions that it replaces, or if it closes
    /// no loop and still calls one of them: then it has only unrolled the first turn.
    pub fn judge(&mut self, copy: usize, replaced: &[&Template]) {
        let Some(template) = self.prepare(copy) else { return };
        let (mut goes_on, mut loops) = (false, self.entries[copy].is_loop_breaker);
        for_each_call(&template.function.body, &mut |callee, _| {
            goes_on |= replaced.iter().any(|it| it.function.name == callee);
            loops |= self.index(callee).is_some_and(|it| self.is_open_copy(it));
        });
        let expected: usize = replaced.iter().map(|it| it.summary.cost).sum();
        let is_bloated = template.summary.cost > 40 + expected * 3 / 2;
        self.entries[copy].is_useless = is_bloated || (goes_on && !loops);
    }

    pub fn is_fusing(&self) -> bool {
        self.open.iter().any(|&open| self.entries[open].parts > 1)
    }

    fn is_open_copy(&self, index: usize) -> bool {
        let entry = &self.entries[index];
        matches!(entry.state, State::Open) && entry.original != index
    }

    /// Pays for one more copy of `source`, unless copies seem to beget copies without end.
    pub fn pay_for_copy(&mut self, source: usize, cost: usize) -> bool {
        const DEEPEST_NESTING: usize = 4;
        let original = self.entries[source].original;
        let nesting = self.open.iter().filter(|&&open| self.entries[open].original == original);
        nesting.count() < DEEPEST_NESTING && self.spend(cost)
    }

    pub fn add_copy(&mut self, source: usize, purpose: Purpose, function: Function) -> usize {
        let copy = self.add(function);
        self.entries[copy].original = self.entries[source].original;
        self.entries[copy].parts = self.entries[source].parts;
        self.copies.insert((source, purpose), copy);
        copy
    }

    /// Simplifies the function if that is still to do. An open function has no template.
    pub fn prepare(&mut self, index: usize) -> Option<Rc<Template>> {
        let template = match std::mem::replace(&mut self.entries[index].state, State::Open) {
            State::Open => return None,
            State::Done(template) => template,
            State::Waiting(function) => {
                self.open.push(index);
                let template = self.finish(*function, self.entries[index].runs_once);
                self.open.pop();
                Rc::new(template)
            }
        };
        self.entries[index].state = State::Done(Rc::clone(&template));
        Some(template)
    }

    fn finish(&mut self, mut function: Function, runs_once: bool) -> Template {
        const MOST_TRAVERSALS: usize = 6;
        let mut analysis = usage::analyse(&mut function);
        for _ in 0..MOST_TRAVERSALS {
            Simplifier::run(self, &mut function, &analysis, runs_once);
            let before = std::mem::replace(&mut analysis, usage::analyse(&mut function));
            if before.fingerprint == analysis.fingerprint || before.size > HUGE_SIZE {
                break;
            }
        }
        let summary = Summary::of(&function, &analysis.usages, self);
        Template { function, usages: analysis.usages, summary }
    }

    fn reached_from(mut self, mut pending: Vec<Name>) -> Vec<Function> {
        let mut reached = OrderedSet::default();
        while let Some(name) = pending.pop() {
            if let Some(index) = self.index(name)
                && reached.insert(index)
                && let Some(template) = self.prepare(index)
            {
                for_each_call(&template.function.body, &mut |callee, _| pending.push(callee));
            }
        }
        let take =
            |index: usize| match std::mem::replace(&mut self.entries[index].state, State::Open) {
                State::Done(template) => Rc::into_inner(template).map(|template| template.function),
                State::Waiting(_) | State::Open => None,
            };
        reached.into_iter().filter_map(take).collect()
    }
}
