//! Ends the inference of a binding: decides which constraints it takes as dictionaries.
//!
//! A variable is *inner* if it belongs to the level that ends. A constraint without inner variables
//! passes on to the binding around. One with an inner variable that the binding's type does not
//! show is ambiguous, unless that variable has a default.

use std::rc::Rc;

use curryc_core::{Name, OrderedSet, Symbol, Var};
use curryc_syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Assumption, Binder, Inference, Polytype, RecursiveUse, TOP};
use crate::solve::instances::Choice;
use crate::solve::table::{Node, Predicate, Ty};
use crate::solve::{Reason, Wanted};
use crate::types::Scheme;

/// One of the bindings that are generalised together.
pub struct Member {
    pub binder: Option<Binder>,
    pub ty: Ty,
    pub wanted: Vec<Wanted>,
    pub uses: Vec<RecursiveUse>,
}

/// Where a known type comes from.
#[derive(Clone, Copy)]
pub enum Promise {
    Signature(Symbol, Span),
    Annotation(Span),
    DefaultMethod(Symbol),
    Instance(Name),
}

impl Inference<'_> {
    /// Runs `check` on the type of a scheme, with its variables rigid and its context given.
    pub(super) fn check_against<T>(
        &mut self,
        scheme: &Scheme,
        promise: Promise,
        check: impl FnOnce(&mut Self, Ty) -> T,
    ) -> (T, Rc<Polytype>, Vec<Var>) {
        self.solver.level += 1;
        let variables = self.solver.rigid(&scheme.variables);
        let context = scheme
            .context
            .iter()
            .map(|c| self.solver.predicate(c, &scheme.variables, &variables))
            .collect();
        let ty = self.solver.table.import(&scheme.ty, &scheme.variables, &variables);
        let polytype = Polytype { variables, context, ty };
        let (givens, earlier) = (self.solver.givens.len(), self.wanted.len());
        let dictionaries = self.assume(&polytype.context);
        let checked = check(self, ty);
        let wanted = self.wanted.split_off(earlier);
        let open = self.settle(wanted, &polytype.variables);
        self.pass_on(open, Some((promise, &polytype)));
        self.solver.givens.truncate(givens);
        self.solver.level -= 1;
        (checked, Rc::new(polytype), dictionaries)
    }

    /// Gives a context, with a new parameter for each dictionary.
    fn assume(&mut self, context: &[Predicate]) -> Vec<Var> {
        let parameter = |predicate| {
            let var = self.variables.fresh("#dict");
            self.solver.assume(predicate, var);
            var
        };
        context.iter().map(parameter).collect()
    }

    /// Hands open constraints to the binding around, and reports those that it could not solve.
    fn pass_on(&mut self, open: Vec<Wanted>, promise: Option<(Promise, &Polytype)>) {
        for wanted in open {
            match self.inner(&wanted.predicate.arguments).is_empty() {
                true => self.wanted.push(wanted),
                false if self.solve_by_terms(&wanted) => {}
                false => self.unsolved(&wanted, promise),
            }
        }
    }

    /// Ends the current level. Gives the scheme and the dictionary parameters of each member. They
    /// take none unless they may be `overloaded`.
    pub(super) fn generalise(
        &mut self,
        mut members: Vec<Member>,
        overloaded: bool,
    ) -> Vec<(Rc<Polytype>, Vec<Var>)> {
        let mut wanted = Vec::new();
        for (owner, member) in members.iter_mut().enumerate() {
            wanted.extend(member.wanted.drain(..).map(|wanted| Wanted { owner, ..wanted }));
        }
        let visible: Vec<Ty> = members.iter().map(|member| member.ty).collect();
        let open = self.settle(wanted, &visible);
        if !overloaded {
            open.iter().for_each(|wanted| self.keep_outside(&wanted.predicate.arguments));
        }
        let (own, others): (Vec<_>, _) =
            open.into_iter().partition(|wanted| self.can_quantify(wanted));
        self.pass_on(others, None);
        let polytypes = self.polytypes(&visible, &own);
        for wanted in own {
            members[wanted.owner].wanted.push(wanted);
        }
        let mut targets = FxHashMap::default();
        for (member, polytype) in members.iter().zip(&polytypes) {
            polytype.variables.iter().for_each(|&variable| self.solver.table.quantify(variable));
            if let Some(binder) = member.binder {
                self.assumptions.insert(binder, Assumption::Inferred(polytype.clone()));
                targets.insert(binder, polytype.clone());
            }
        }
        let general = members.into_iter().zip(polytypes).map(|(member, polytype)| {
            let dictionaries = self.discharge(member, &polytype, &targets);
            (polytype, dictionaries)
        });
        let general = general.collect();
        self.solver.level -= 1;
        general
    }

    /// Whether a constraint has inner variables, and some type for them might satisfy it.
    fn can_quantify(&self, wanted: &Wanted) -> bool {
        let (table, predicate) = (&self.solver.table, &wanted.predicate);
        let is_variable = |&ty: &Ty| !matches!(table.head(ty), Node::Constructor(_));
        !self.inner(&predicate.arguments).is_empty()
            && !wanted.origin.is_endless()
            && (predicate.arguments.iter().any(is_variable)
                || matches!(self.solver.choose(predicate), Choice::Undecided))
    }

    /// For each type, its inner variables and the constraints on nothing but those.
    fn polytypes(&mut self, types: &[Ty], constraints: &[Wanted]) -> Vec<Rc<Polytype>> {
        let mut seen = FxHashSet::default();
        let predicates = constraints.iter().map(|wanted| &wanted.predicate);
        let predicates: Vec<&Predicate> =
            predicates.filter(|p| seen.insert(self.solver.key(p))).collect();
        let dependencies = self.dependencies(constraints);
        let mut by_variable: FxHashMap<Ty, Vec<(&Predicate, OrderedSet<Ty>)>> =
            FxHashMap::default();
        for predicate in predicates {
            let inner = self.inner(&predicate.arguments);
            if let Some(&first) = inner.first() {
                by_variable.entry(first).or_default().push((predicate, inner));
            }
        }
        let polytype = |&ty: &Ty| {
            let variables = determined(self.inner(&[ty]), &dependencies);
            let on_them =
                variables.iter().filter_map(|variable| by_variable.get(variable)).flatten();
            let context = on_them
                .filter(|(_, inner)| inner.is_subset(&variables))
                .map(|&(predicate, _)| predicate.clone());
            let context = self.solver.without_implied(context.collect());
            Rc::new(Polytype { variables: variables.into_iter().collect(), context, ty })
        };
        types.iter().map(polytype).collect()
    }

    /// Solves a member's constraints, and those of its recursive calls, from its new parameters.
    fn discharge(
        &mut self,
        member: Member,
        polytype: &Polytype,
        targets: &FxHashMap<Binder, Rc<Polytype>>,
    ) -> Vec<Var> {
        let mut wanted = member.wanted;
        for call in member.uses {
            let Some(target) = targets.get(&call.target) else {
                self.recursive_uses.push(call);
                continue;
            };
            let first = wanted.len();
            wanted.extend(
                target
                    .context
                    .iter()
                    .map(|p| self.solver.wanted(p.clone(), call.span, Reason::Use(call.name))),
            );
            self.solver
                .forward(call.slot, wanted[first..].iter().map(|wanted| wanted.slot).collect());
        }
        let givens = self.solver.givens.len();
        let dictionaries = self.assume(&polytype.context);
        let mut open = self.solver.simplify(wanted);
        // What remains is about variables that only other members show. Here they are ambiguous.
        let mut unknowns = FxHashMap::default();
        for wanted in &mut open {
            for variable in self.inner(&wanted.predicate.arguments) {
                if !polytype.variables.contains(&variable) {
                    unknowns.entry(variable).or_insert_with(|| self.solver.fresh());
                }
            }
            wanted.predicate = self.solver.copy(&wanted.predicate, &unknowns);
        }
        if let Some(binder) = member.binder.filter(|_| !unknowns.is_empty()) {
            self.defaulted.insert(binder, unknowns);
        }
        let open = self.settle(open, &polytype.variables);
        self.pass_on(open, None);
        self.solver.givens.truncate(givens);
        dictionaries
    }

    /// Solves what can be solved, and defaults or reports the inner unknowns that `visible` does not
    /// decide. Gives the remaining constraints.
    pub(super) fn settle(&mut self, wanted: Vec<Wanted>, visible: &[Ty]) -> Vec<Wanted> {
        let mut open = self.solver.simplify(wanted);
        if self.solver.level == TOP && !self.number_patterns.is_empty() {
            self.default_patterns(&mut open);
            open = self.solver.simplify(open);
        }
        while !open.is_empty() && !self.solver.table.is_overflown() {
            let dependencies = self.dependencies(&open);
            let decided_outside: Vec<Ty> =
                determined(OrderedSet::default(), &dependencies).into_iter().collect();
            self.keep_outside(&decided_outside);
            let mut shown = self.inner(visible);
            shown.extend(decided_outside);
            let shown = determined(shown, &dependencies);
            let mentioned = open.iter().flat_map(|wanted| self.inner(&wanted.predicate.arguments));
            let ambiguous: OrderedSet<Ty> =
                mentioned.filter(|variable| !shown.contains(variable)).collect();
            if ambiguous.is_empty() {
                break;
            } else if !self.apply_defaults(&ambiguous, &open, &dependencies) {
                return self.without_ambiguous(open, &ambiguous);
            }
            open = self.solver.simplify(open);
        }
        open
    }

    /// Reports the ambiguous constraints, except those that what is learnt outside may still solve.
    fn without_ambiguous(
        &mut self,
        mut open: Vec<Wanted>,
        ambiguous: &OrderedSet<Ty>,
    ) -> Vec<Wanted> {
        let (table, level) = (&self.solver.table, self.solver.level);
        for Wanted { predicate, .. } in &open {
            let variables = table.variables(&predicate.arguments);
            if variables.iter().any(|&(variable, own)| own < level && table.is_unknown(variable)) {
                variables
                    .iter()
                    .filter(|(v, _)| ambiguous.contains(v))
                    .for_each(|&(v, _)| table.lower(v, level - 1));
            }
        }
        let (all, mut reported) = (open.clone(), OrderedSet::default());
        open.retain(|wanted| {
            let variable =
                self.inner(&wanted.predicate.arguments).into_iter().find(|v| ambiguous.contains(v));
            match variable {
                Some(variable) if !reported.insert(variable) => {}
                Some(variable) if self.can_quantify(wanted) => {
                    self.ambiguous(wanted, variable, &all)
                }
                Some(_) if self.solve_by_terms(wanted) => {}
                Some(_) => self.unsolved(wanted, None),
                None => {}
            }
            variable.is_none()
        });
        open
    }

    pub(super) fn inner(&self, types: &[Ty]) -> OrderedSet<Ty> {
        let variables = self.solver.table.variables(types).into_iter();
        variables
            .filter(|&(_, level)| level >= self.solver.level)
            .map(|(variable, _)| variable)
            .collect()
    }

    fn keep_outside(&self, types: &[Ty]) {
        types.iter().for_each(|&ty| self.solver.table.lower(ty, self.solver.level - 1));
    }

    fn dependencies(&mut self, constraints: &[Wanted]) -> Vec<Dependency> {
        let rules: Vec<_> = constraints
            .iter()
            .flat_map(|wanted| self.solver.determinations(&wanted.predicate))
            .collect();
        rules
            .iter()
            .map(|rule| Dependency { from: self.inner(&rule.from), to: self.inner(&rule.to) })
            .collect()
    }
}

/// A functional dependency between inner variables.
pub struct Dependency {
    from: OrderedSet<Ty>,
    pub to: OrderedSet<Ty>,
}

/// Some variables, and all that they decide.
fn determined(mut known: OrderedSet<Ty>, dependencies: &[Dependency]) -> OrderedSet<Ty> {
    loop {
        let before = known.len();
        for dependency in dependencies.iter().chain(dependencies.iter().rev()) {
            if dependency.from.is_subset(&known) {
                known.extend(&dependency.to);
            }
        }
        if known.len() == before {
            return known;
        }
    }
}
