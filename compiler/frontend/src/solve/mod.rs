//! Solves class constraints, and records how: that is the dictionary.
//!
//! A constraint is solved by one that a signature gives, or else by the most specific instance that
//! matches. It stays open while an unknown in it could change that choice. Solving never binds an
//! unknown, except through a functional dependency.

pub mod coherence;
pub mod instances;
pub mod table;

use std::cell::Cell;
use std::rc::Rc;

use curryc_core::{Name, Symbol, Var};
use curryc_syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Environment;
use crate::interface::Class;
use crate::limits::TYPE_SIZE;
use crate::solve::instances::{Choice, Instances, Matcher};
use crate::solve::table::{Level, Namer, Node, Predicate, Table, Ty};
use crate::typed::Dictionary;
use crate::types::Constraint;

/// A place for the dictionary of one constraint.
#[derive(Clone, Copy)]
pub struct Slot(pub u32);

enum Evidence {
    Open,
    Parameter(Var),
    /// The superclass at that position among those of the class.
    Superclass(Name, usize, Slot),
    Instance(Name, Vec<Slot>),
    /// The dictionaries of these slots, in a row.
    Others(Vec<Slot>),
}

#[derive(Clone)]
pub struct Wanted {
    pub predicate: Predicate,
    pub slot: Slot,
    /// Which function of a binding group wants it. Functions share no dictionary parameters.
    pub owner: usize,
    pub origin: Rc<Origin>,
}

/// What the program needs, and why. Several wanted constraints may come from one.
pub struct Origin {
    pub predicate: Predicate,
    pub span: Span,
    pub reason: Reason,
    steps: Cell<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Use(Symbol),
    Number,
    Annotation,
    /// With its name, unless it is `_`.
    FreeVariable(Option<Symbol>),
    OmittedField(Symbol),
    FunctionalPattern,
    Repeated(Symbol),
    Do,
    FailablePattern,
    /// An instance of that class needs it.
    Instance(Name),
}

impl Origin {
    /// Whether solving it has taken more steps than the limit allows.
    pub fn is_endless(&self) -> bool {
        self.steps.get() > TYPE_SIZE
    }

    fn step(&self) -> bool {
        self.steps.set(self.steps.get() + 1);
        !self.is_endless()
    }
}

/// A functional dependency at the arguments of some constraint.
pub struct Determination {
    pub class: Name,
    /// Its position among the dependencies of the class.
    pub index: usize,
    pub from: Vec<Ty>,
    pub to: Vec<Ty>,
}

pub struct Solver<'a> {
    pub environment: &'a Environment,
    pub instances: &'a Instances,
    pub table: Table,
    pub level: Level,
    /// What the signatures around the current expression give, with superclasses.
    pub givens: Vec<(Predicate, Slot)>,
    evidence: Vec<Evidence>,
}

impl<'a> Solver<'a> {
    pub fn new(environment: &'a Environment, instances: &'a Instances) -> Self {
        let (table, givens, evidence) = Default::default();
        Self { environment, instances, table, level: 0, givens, evidence }
    }

    pub fn fresh(&mut self) -> Ty {
        self.table.add(Node::Unknown(self.level))
    }

    pub fn unknowns(&mut self, count: usize) -> Vec<Ty> {
        (0..count).map(|_| self.fresh()).collect()
    }

    pub fn rigid(&mut self, names: &[Symbol]) -> Vec<Ty> {
        names.iter().map(|&name| self.table.add(Node::Rigid(self.level, Some(name)))).collect()
    }

    pub fn predicate(
        &mut self,
        constraint: &Constraint,
        variables: &[Symbol],
        types: &[Ty],
    ) -> Predicate {
        let arguments = self.table.import_all(&constraint.arguments, variables, types);
        Predicate { class: constraint.class, arguments }
    }

    pub fn constraint(&self, predicate: &Predicate, namer: &mut Namer) -> Constraint {
        let arguments = predicate.arguments.iter().map(|&ty| namer.export(&self.table, ty));
        Constraint { class: predicate.class, arguments: arguments.collect() }
    }

    /// A copy with some variables replaced.
    pub fn copy(&mut self, predicate: &Predicate, replacements: &FxHashMap<Ty, Ty>) -> Predicate {
        let arguments = predicate.arguments.iter().map(|&ty| self.table.copy(ty, replacements));
        Predicate { class: predicate.class, arguments: arguments.collect() }
    }

    pub fn slot(&mut self) -> Slot {
        self.evidence.push(Evidence::Open);
        Slot(self.evidence.len() as u32 - 1)
    }

    pub fn wanted(&mut self, predicate: Predicate, span: Span, reason: Reason) -> Wanted {
        let origin = Origin { predicate: predicate.clone(), span, reason, steps: Cell::new(0) };
        Wanted { predicate, slot: self.slot(), owner: 0, origin: Rc::new(origin) }
    }

    /// Lets a slot stand for the dictionaries of others.
    pub fn forward(&mut self, slot: Slot, others: Vec<Slot>) {
        self.evidence[slot.0 as usize] = Evidence::Others(others);
    }

    /// Appends what a slot stands for. An open one, which only an error leaves, stands for nothing.
    pub fn dictionaries(&self, slot: Slot, dictionaries: &mut Vec<Dictionary>) {
        match &self.evidence[slot.0 as usize] {
            Evidence::Open => {}
            Evidence::Parameter(var) => dictionaries.push(Dictionary::Parameter(*var)),
            &Evidence::Superclass(class, index, subclass) => {
                self.dictionaries(subclass, dictionaries);
                let of = dictionaries.pop().map(Box::new);
                dictionaries.extend(of.map(|of| Dictionary::Superclass { class, index, of }));
            }
            Evidence::Others(slots) => {
                slots.iter().for_each(|&slot| self.dictionaries(slot, dictionaries))
            }
            Evidence::Instance(name, slots) => {
                let mut context = Vec::new();
                slots.iter().for_each(|&slot| self.dictionaries(slot, &mut context));
                dictionaries.push(Dictionary::Instance(*name, context));
            }
        }
    }

    /// Every instance that has solved a constraint so far.
    pub fn instances_used(&self) -> impl Iterator<Item = Name> {
        self.evidence.iter().filter_map(|evidence| match evidence {
            Evidence::Instance(name, _) => Some(*name),
            _ => None,
        })
    }

    /// Equal exactly for predicates that are equal now.
    pub fn key(&self, predicate: &Predicate) -> (Name, Vec<Ty>) {
        (predicate.class, self.table.key(&predicate.arguments))
    }

    /// A working copy of the Prelude may lack a class that the syntax needs, or give it other parameters.
    fn class(&self, predicate: &Predicate) -> Option<(&'a Class, &'a [Symbol])> {
        self.environment
            .class(predicate.class)
            .filter(|(_, parameters)| parameters.len() == predicate.arguments.len())
    }

    pub fn superclasses(&mut self, predicate: &Predicate) -> Vec<Predicate> {
        let Some((class, parameters)) = self.class(predicate) else {
            return Vec::new();
        };
        class
            .superclasses
            .iter()
            .map(|c| self.predicate(c, parameters, &predicate.arguments))
            .collect()
    }

    /// A predicate and then, once each, all that it implies. Each of those comes with the position
    /// of a subclass in the list, and its own position among the superclasses of that.
    pub fn closure(&mut self, predicate: &Predicate) -> Vec<(Predicate, Option<(usize, usize)>)> {
        let mut closure = vec![(predicate.clone(), None)];
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while next < closure.len() && closure.len() <= TYPE_SIZE {
            for (index, superclass) in self.superclasses(&closure[next].0).into_iter().enumerate() {
                if seen.insert(self.key(&superclass)) {
                    closure.push((superclass, Some((next, index))));
                }
            }
            next += 1;
        }
        if next < closure.len() {
            self.table.overflow();
        }
        closure
    }

    /// Leaves out each predicate that is an earlier one, or a superclass of another.
    pub fn without_implied(&mut self, mut predicates: Vec<Predicate>) -> Vec<Predicate> {
        let mut redundant = FxHashSet::default();
        for predicate in &predicates {
            let closure = self.closure(predicate);
            redundant.extend(closure[1..].iter().map(|(implied, _)| self.key(implied)));
        }
        predicates.retain(|predicate| redundant.insert(self.key(predicate)));
        predicates
    }

    /// Gives a predicate and its superclasses, from a dictionary parameter.
    pub fn assume(&mut self, predicate: &Predicate, parameter: Var) {
        let first = self.givens.len();
        for (implied, path) in self.closure(predicate) {
            let slot = self.slot();
            self.evidence[slot.0 as usize] =
                path.map_or(Evidence::Parameter(parameter), |(subclass, index)| {
                    let (subclass, of) = &self.givens[first + subclass];
                    Evidence::Superclass(subclass.class, index, *of)
                });
            self.givens.push((implied, slot));
        }
    }

    /// Solves what can be solved. Gives the rest, in order and without repetitions.
    pub fn simplify(&mut self, mut wanted: Vec<Wanted>) -> Vec<Wanted> {
        loop {
            wanted = self.reduce(wanted);
            if self.table.is_overflown() || !self.improve(&wanted) {
                return wanted;
            }
        }
    }

    /// Whether instances alone satisfy a predicate.
    pub fn holds(&mut self, predicate: Predicate) -> Option<Dictionary> {
        let wanted = self.wanted(predicate, Span::NOWHERE, Reason::Number);
        let (slot, mut dictionaries) = (wanted.slot, Vec::new());
        if self.simplify(vec![wanted]).is_empty() {
            self.dictionaries(slot, &mut dictionaries);
        }
        dictionaries.pop()
    }

    fn reduce(&mut self, mut pending: Vec<Wanted>) -> Vec<Wanted> {
        let mut open = Vec::new();
        let mut seen: FxHashMap<_, Slot> = FxHashMap::default();
        pending.reverse();
        while let Some(wanted) = pending.pop() {
            if let Some(evidence) = self.solve_one(&wanted, &mut pending) {
                self.evidence[wanted.slot.0 as usize] = evidence;
            } else if wanted.origin.is_endless() {
                pending.retain(|other| !Rc::ptr_eq(&other.origin, &wanted.origin));
                open.push(Wanted { predicate: wanted.origin.predicate.clone(), ..wanted });
            } else {
                let first =
                    *seen.entry((wanted.owner, self.key(&wanted.predicate))).or_insert(wanted.slot);
                match first.0 == wanted.slot.0 {
                    true => open.push(wanted),
                    false => self.forward(wanted.slot, vec![first]),
                }
            }
        }
        open
    }

    fn solve_one(&mut self, wanted: &Wanted, pending: &mut Vec<Wanted>) -> Option<Evidence> {
        let Predicate { class, arguments } = &wanted.predicate;
        for (given, slot) in self.givens.iter().filter(|(given, _)| given.class == *class) {
            if self.table.key(&given.arguments) == self.table.key(arguments) {
                return Some(Evidence::Others(vec![*slot]));
            }
        }
        let Choice::One(instance, found) = self.choose(&wanted.predicate) else { return None };
        if !wanted.origin.step() {
            return None;
        }
        let types: Vec<Ty> =
            found.into_iter().map(|ty| ty.unwrap_or_else(|| self.fresh())).collect();
        let slots: Vec<Slot> = instance.context.iter().map(|_| self.slot()).collect();
        for (constraint, &slot) in instance.context.iter().zip(&slots).rev() {
            let predicate = self.predicate(constraint, &instance.variables, &types);
            pending.push(Wanted {
                predicate,
                slot,
                owner: wanted.owner,
                origin: wanted.origin.clone(),
            });
        }
        Some(Evidence::Instance(instance.name, slots))
    }

    pub fn choose(&self, predicate: &Predicate) -> Choice<'a> {
        self.instances.choose(predicate, &self.table, self.environment)
    }

    /// The functional dependencies of a predicate and of its superclasses.
    pub fn determinations(&mut self, predicate: &Predicate) -> Vec<Determination> {
        let closure = self.closure(predicate);
        closure.iter().flat_map(|(implied, _)| self.own_determinations(implied)).collect()
    }

    fn own_determinations(&self, predicate: &Predicate) -> Vec<Determination> {
        let Predicate { class, arguments } = predicate;
        let at =
            |positions: &[usize]| positions.iter().map(|&position| arguments[position]).collect();
        let dependencies =
            self.class(predicate).into_iter().flat_map(|(class, _)| &class.dependencies);
        let determinations = dependencies.enumerate().map(|(index, dependency)| Determination {
            class: *class,
            index,
            from: at(&dependency.from),
            to: at(&dependency.to),
        });
        determinations.collect()
    }

    /// Unifies what functional dependencies say is equal, and tells whether that was news. Where
    /// they conflict, the constraint stays unsolved and is reported as that.
    fn improve(&mut self, wanted: &[Wanted]) -> bool {
        let mut known: Option<FxHashMap<_, Vec<Ty>>> = None;
        let mut learnt = false;
        for wanted in wanted.iter().filter(|wanted| !wanted.origin.is_endless()) {
            for rule in self.determinations(&wanted.predicate) {
                let key =
                    |rule: &Determination| (rule.class, rule.index, self.table.key(&rule.from));
                let known = known.get_or_insert_with(|| {
                    let given =
                        self.givens.iter().flat_map(|(given, _)| self.own_determinations(given));
                    given.map(|rule| (key(&rule), rule.to)).collect()
                });
                let earlier = known.entry(key(&rule)).or_insert_with(|| rule.to.clone()).clone();
                let news =
                    self.equate(&rule.to, |_| Some(earlier)) | self.improve_by_instance(&rule);
                learnt |= news && wanted.origin.step();
            }
        }
        learnt
    }

    fn equate(&mut self, types: &[Ty], others: impl FnOnce(&mut Self) -> Option<Vec<Ty>>) -> bool {
        let watch = self.table.watch();
        for (&ty, other) in types.iter().zip(others(self).unwrap_or_default()) {
            let _conflict = self.table.unify(ty, other);
        }
        self.table.has_learnt(watch)
    }

    fn improve_by_instance(&mut self, rule: &Determination) -> bool {
        self.equate(&rule.to, |this| {
            let dependency = &this.environment.class(rule.class)?.0.dependencies[rule.index];
            let first =
                dependency.from.iter().position(|&position| position == 0).map(|i| rule.from[i]);
            let candidates =
                this.instances.candidates(rule.class, first.map(|ty| this.table.head(ty)));
            let (instance, found) = candidates.into_iter().find_map(|name| {
                let instance = this.environment.instance(name)?;
                let mut matcher = Matcher::new(&this.table, &instance.variables);
                let patterns =
                    dependency.from.iter().map(|&position| &instance.head.arguments[position]);
                (matcher.all(patterns, &rule.from) == Some(true))
                    .then_some((instance, matcher.found))
            })?;
            let types: Vec<Ty> =
                found.into_iter().map(|ty| ty.unwrap_or_else(|| this.fresh())).collect();
            let decided = dependency.to.iter().map(|&position| &instance.head.arguments[position]);
            Some(decided.map(|ty| this.table.import(ty, &instance.variables, &types)).collect())
        })
    }
}

impl Environment {
    /// The dictionary for a constraint without variables, if the instances in `scope` give one.
    pub fn dictionary(&self, scope: Symbol, constraint: &Constraint) -> Option<Dictionary> {
        let instances = Instances::visible(self, scope);
        let mut solver = Solver::new(self, &instances);
        let predicate = solver.predicate(constraint, &[], &[]);
        solver.holds(predicate)
    }
}
