//! One round of the simplifier over the whole program.
//!
//! A function is simplified when it is first called, so a caller always sees finished callees. One
//! that is mentioned while it is still open breaks a cycle, and is never inlined.

use std::rc::Rc;

use curryc_core::{Function, Name, OrderedSet, Program};
use rustc_hash::FxHashMap;

use super::state::Simplifier;
use super::store::{Rewrites, State, Store, Template};
use super::summary::Summary;
use super::traverse::HUGE_SIZE;
use crate::declarations::{Constructors, Names};
use crate::graph::{Acts, CallGraph, for_each_call, roots};
use crate::usage;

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
        let entry = &mut store.entries[index];
        (entry.uses, entry.runs_once) = (node.uses + 2 * usize::from(node.is_root), node.runs_once);
        (entry.heat, entry.acts, entry.leads_to_loop) =
            (node.heat, node.acts > Acts::Never, node.leads_to_loop);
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

impl Store<'_> {
    /// Simplifies the function if that is still to do. An open function has no template.
    pub fn prepare(&mut self, index: usize) -> Option<Rc<Template>> {
        let template = match std::mem::replace(&mut self.entries[index].state, State::Open) {
            State::Open => return None,
            State::Done(template) => template,
            State::Waiting(function) => {
                self.open.push(index);
                let template = self.finish(*function, index);
                self.open.pop();
                Rc::new(template)
            }
        };
        self.entries[index].state = State::Done(Rc::clone(&template));
        Some(template)
    }

    fn finish(&mut self, mut function: Function, index: usize) -> Template {
        const MOST_TRAVERSALS: usize = 6;
        let mut analysis = usage::analyse(&mut function);
        for _ in 0..MOST_TRAVERSALS {
            Simplifier::run(self, &mut function, &analysis, index);
            let before = std::mem::replace(&mut analysis, usage::analyse(&mut function));
            if before.fingerprint == analysis.fingerprint || before.size > HUGE_SIZE {
                break;
            }
        }
        let summary = Summary::of(&function, &analysis.usages, self);
        Template { function, usages: analysis.usages, summary }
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

    fn is_open_copy(&self, index: usize) -> bool {
        let entry = &self.entries[index];
        matches!(entry.state, State::Open) && entry.original != index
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
