//! Chooses types for ambiguous variables.
//!
//! A number takes the first default type that has all of its classes. A variable on which the choice
//! has little bearing, one that needs only `Data`, is a `Bool`. In a goal every variable has a default.

use curryc_core::{Name, OrderedMap, OrderedSet};
use curryc_syntax::Diagnostic;

use super::Inference;
use super::generalise::Dependency;
use crate::solve::table::{Node, Predicate, Ty};
use crate::solve::{Reason, Wanted};
use crate::types::{Constraint, Type};

impl Inference<'_> {
    /// Tells whether it has chosen any. Numbers go first, and among them those that no functional
    /// dependency would decide.
    pub(super) fn apply_defaults(
        &mut self,
        ambiguous: &OrderedSet<Ty>,
        open: &[Wanted],
        dependencies: &[Dependency],
    ) -> bool {
        let dependent: OrderedSet<Ty> =
            dependencies.iter().flat_map(|dependency| &dependency.to).copied().collect();
        let mut turns: [Vec<_>; 3] = Default::default();
        for (variable, wanted) in self.by_variable(open) {
            if ambiguous.contains(&variable) {
                let numeric = wanted.iter().any(|wanted| self.is_numeric(&wanted.predicate));
                let turn = if numeric { usize::from(dependent.contains(&variable)) } else { 2 };
                let candidates =
                    if numeric { self.defaults.to_vec() } else { self.other_defaults(&wanted) };
                turns[turn].push((variable, wanted, candidates));
            }
        }
        turns.iter().any(|turn| {
            turn.iter()
                .filter(|(variable, wanted, candidates)| self.choose(*variable, wanted, candidates))
                .count()
                > 0
        })
    }

    /// The constraints on nothing but one unknown.
    fn by_variable<'b>(&self, open: &'b [Wanted]) -> OrderedMap<Ty, Vec<&'b Wanted>> {
        let mut constraints: OrderedMap<Ty, Vec<&Wanted>> = OrderedMap::default();
        for wanted in open {
            if let [argument] = wanted.predicate.arguments[..]
                && let (variable, Node::Unknown(_)) = self.solver.table.find(argument)
            {
                constraints.entry(variable).or_default().push(wanted);
            }
        }
        constraints
    }

    /// If `variable` is a number, a constraint on it that each default type misses. Else nothing.
    pub(super) fn misfits(&mut self, variable: Ty, open: &[Wanted]) -> Vec<Constraint> {
        let wanted = self.by_variable(open).swap_remove(&variable).unwrap_or_default();
        if !wanted.iter().any(|wanted| self.is_numeric(&wanted.predicate)) {
            return Vec::new();
        }
        let misfit = |default: &Type| {
            let ty = self.solver.table.import(default, &[], &[]);
            let mut classes = wanted.iter().map(|wanted| wanted.predicate.class);
            let class = classes.find(|&class| {
                self.solver.holds(Predicate { class, arguments: vec![ty] }).is_none()
            })?;
            Some(Constraint { class, arguments: vec![default.clone()] })
        };
        self.defaults.iter().map(misfit).collect::<Option<_>>().unwrap_or_default()
    }

    fn is_numeric(&mut self, predicate: &Predicate) -> bool {
        let number = Name::prelude("Num");
        predicate.class == number
            || self.solver.closure(predicate).iter().any(|(implied, _)| implied.class == number)
    }

    fn other_defaults(&self, wanted: &[&Wanted]) -> Vec<Type> {
        let is_indifferent = |wanted: &&Wanted| {
            let class = wanted.predicate.class;
            class == Name::prelude("Data")
                || !self.solver.instances.with_head(class, None).is_empty()
        };
        let is_free = |wanted: &&Wanted| matches!(wanted.origin.reason, Reason::FreeVariable(_));
        let mut names = Vec::new();
        if wanted.iter().all(is_indifferent) || self.in_goal && wanted.iter().any(is_free) {
            names.push("Bool");
        }
        if self.in_goal {
            names.extend(["Int", "Float", "Bool", "IO", "()"]);
        }
        names.into_iter().map(Type::prelude).collect()
    }

    /// Binds a variable to the first candidate that meets its constraints, if one does.
    fn choose(&mut self, variable: Ty, wanted: &[&Wanted], candidates: &[Type]) -> bool {
        candidates.iter().any(|candidate| {
            let ty = self.solver.table.import(candidate, &[], &[]);
            let mut classes = wanted.iter().map(|wanted| wanted.predicate.class);
            classes
                .all(|class| self.solver.holds(Predicate { class, arguments: vec![ty] }).is_some())
                && self.solver.table.unify(variable, ty).is_ok()
        })
    }

    /// Makes each number in a pattern an `Int`, unless it has to be a `Float`.
    pub(super) fn default_patterns(&mut self, open: &mut Vec<Wanted>) {
        let (constraints, candidates) = (self.by_variable(open), super::standard_defaults());
        let mut patterns = std::mem::take(&mut self.number_patterns);
        patterns.retain(|pattern| {
            let (ty, node) = self.solver.table.find(pattern.predicate.arguments[0]);
            if let Node::Unknown(_) = node {
                let wanted = constraints.get(&ty).map_or(&[][..], Vec::as_slice);
                return self.choose(ty, wanted, &candidates) || self.choose(ty, &[], &candidates);
            }
            let fits = ["Int", "Float"].iter().any(|name| self.solver.table.has_head(ty, name));
            if !fits && !self.clashed {
                self.error(|this| this.not_a_number_pattern(pattern, ty));
            }
            fits
        });
        open.extend(patterns);
    }

    fn not_a_number_pattern(&self, pattern: &Wanted, ty: Ty) -> Diagnostic {
        let [shown] = self.shown([ty]);
        let diagnostic =
            Diagnostic::error(format!("a number cannot match a value of type `{shown}`"))
                .label(pattern.origin.span, "in a pattern, a number is an `Int` or a `Float`");
        match self.solver.table.head(ty) {
            Node::Constructor(name) if name.module == "Prelude" => diagnostic,
            _ => diagnostic.help("for another type of number, compare with `==` in a guard"),
        }
    }
}
