//! The functions of one round, with the copies that it has made and what it may still spend.

use std::rc::Rc;

use curryc_core::{Expr, Function, Heat, Name, OrderedSet};
use rustc_hash::FxHashMap;

use super::summary::Summary;
use crate::declarations::{Constructors, Names};
use crate::graph::Acts;
use crate::heat::acts;
use crate::terms::is_small;
use crate::usage::Usage;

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

/// A finished function.
pub struct Template {
    pub function: Function,
    pub usages: Vec<Usage>,
    pub summary: Summary,
}

pub enum State {
    Waiting(Box<Function>),
    Open,
    Done(Rc<Template>),
}

pub struct Entry {
    pub state: State,
    pub name: Name,
    pub arity: usize,
    /// The positions of its evaluated parameters.
    pub evaluated: Vec<usize>,
    pub uses: usize,
    pub is_loop_breaker: bool,
    pub runs_once: bool,
    /// As the call graph has these three.
    pub heat: Heat,
    pub acts: bool,
    pub leads_to_loop: bool,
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

/// The outermost node of an argument, with the number of its own arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    Function(Name, usize),
    Constructor(Name, usize),
}

pub struct Store<'p> {
    pub constructors: &'p Constructors,
    pub names: &'p mut Names,
    pub evaluated_fields: &'p OrderedSet<(Name, usize)>,
    pub rewrites: Rewrites,
    pub budget: usize,
    pub entries: Vec<Entry>,
    pub indices: FxHashMap<Name, usize>,
    pub copies: FxHashMap<(usize, Purpose), usize>,
    /// The functions that are being simplified, outermost first.
    pub open: Vec<usize>,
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
            heat: Heat::Hot,
            acts: false,
            leads_to_loop: false,
            original: index,
            parts: 1,
            fusions: 0,
            is_useless: false,
            state: State::Waiting(Box::new(function)),
        });
        index
    }

    /// Adds what was a part of a function with that heat. Unless it acts, a loop may come to call it.
    pub fn add_part(&mut self, function: Function, heat: Heat) {
        let acts = heat < Heat::Hot && self.may_act(&function.body);
        let index = self.add(function);
        let entry = &mut self.entries[index];
        (entry.heat, entry.acts) = (if acts { Heat::Cold } else { heat.max(Heat::Warm) }, acts);
    }

    pub fn may_act(&self, expr: &Expr) -> bool {
        !is_small(expr, usize::MAX, |part| match part {
            Expr::Call(name, _) => self.index(*name).is_none_or(|it| !self.entries[it].acts),
            _ => acts(part) == Acts::Never,
        })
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

    pub fn is_fusing(&self) -> bool {
        self.open.iter().any(|&open| self.entries[open].parts > 1)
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
        let Entry { original, parts, heat, acts, leads_to_loop, .. } = self.entries[source];
        let entry = &mut self.entries[copy];
        (entry.original, entry.parts) = (original, parts);
        (entry.heat, entry.acts, entry.leads_to_loop) = (heat, acts, leads_to_loop);
        self.copies.insert((source, purpose), copy);
        copy
    }
}
