//! Finds the parts of a definition that only an encapsulated search evaluates.
//!
//! A function encloses an argument if each use of the parameter ends in a primitive that searches. So
//! `allValues` and whatever is written over it need no list. A set function hands its arguments back
//! to the search around it.

use curryc_core::{Behaviour, Name, Operation, Var};
use curryc_syntax::Span;
use rustc_hash::FxHashMap;

use super::Functions;
use crate::lower::{External, built_in};
use crate::typed::{Binding, Body, Definition, Expr, ExprKind, Part, Pattern, PatternKind};

/// Which search makes the choices of an expression.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    Enclosed,
    /// That of the expression around it.
    Passed,
    /// The one outside the set function around it.
    Escaped,
}

/// The fates of each function's arguments.
#[derive(Default)]
pub struct Capsules(FxHashMap<Name, Vec<Fate>>);

/// The arguments in a definition that are not just passed. Each comes before those inside it.
pub struct Fates(Vec<(Span, Fate)>);

impl Fates {
    pub fn of(&self, part: Part) -> Fate {
        let span = match part {
            Part::Expr(expr) => expr.span,
            Part::Pattern(pattern) => pattern.span,
            Part::Binding(Binding::Function(_, definition)) => definition.span,
            Part::Binding(Binding::Free(.., span)) => *span,
            Part::Binding(_) => return Fate::Passed,
        };
        self.0.iter().rfind(|(outer, _)| outer.contains(span)).map_or(Fate::Passed, |it| it.1)
    }
}

impl Capsules {
    pub fn fates(&mut self, definition: &Definition, functions: &mut Functions) -> Fates {
        let mut fates = Vec::new();
        definition.walk(|part| {
            if let Part::Expr(expr) = part
                && let Some((name, arguments)) = call(expr)
            {
                let all = arguments.iter().map(|it| it.span).zip(self.arguments(name, functions));
                fates.extend(all.filter(|(_, fate)| *fate != Fate::Passed));
            }
        });
        Fates(fates)
    }

    fn arguments(&mut self, name: Name, functions: &mut Functions) -> Vec<Fate> {
        if let Some(known) = self.0.get(&name) {
            return known.clone();
        }
        // A recursive call passes its arguments.
        self.0.insert(name, Vec::new());
        let fates = match built_in(functions.0, name) {
            // It gets the search as an argument, which is beyond what is followed here.
            _ if name == Name::new("Control.Search.AllValues", "startSearch") => {
                vec![Fate::Passed, Fate::Enclosed]
            }
            Some(External::Operation(Operation::Outside)) => vec![Fate::Passed, Fate::Escaped],
            Some(External::Operation(it)) if it.behaviour() == Behaviour::Searches => {
                vec![Fate::Enclosed]
            }
            _ => (functions.get(name))
                .map_or_else(Vec::new, |it| self.parameters(&it.definition, functions)),
        };
        self.0.insert(name, fates.clone());
        fates
    }

    fn parameters(&mut self, definition: &Definition, functions: &mut Functions) -> Vec<Fate> {
        let [rule] = &definition.rules[..] else { return Vec::new() };
        // `f = g` is `f x = g x`.
        if let Body::Plain(body) = &rule.right.body
            && let Some((name, given)) = call(body).filter(|_| rule.patterns.is_empty())
        {
            return self.arguments(name, functions).into_iter().skip(given.len()).collect();
        }
        let fates = self.fates(definition, functions);
        let mut uses: FxHashMap<Var, Fate> = FxHashMap::default();
        definition.walk(|part| {
            if let Part::Expr(Expr { kind: ExprKind::Local(var, _), .. }) = part {
                let fate = uses.entry(*var).or_insert(Fate::Enclosed);
                *fate = fates.of(part).max(*fate);
            }
        });
        let fate = |pattern: &Pattern| match pattern.kind {
            PatternKind::Variable(var) => uses.get(&var).copied().unwrap_or(Fate::Passed),
            _ => Fate::Passed,
        };
        rule.patterns.iter().map(fate).collect()
    }
}

/// The top-level function that an expression applies, also by `$`, and its arguments.
fn call(expr: &Expr) -> Option<(Name, Vec<&Expr>)> {
    match &expr.kind {
        ExprKind::Global(name, _) => Some((*name, Vec::new())),
        ExprKind::Apply(function, arguments) => match (call(function)?.0, &arguments[..]) {
            (apply, [function, last]) if apply.name == "$" && apply.module == "Prelude" => {
                let (name, first) = call(function)?;
                Some((name, first.into_iter().chain([last]).collect()))
            }
            (name, _) => Some((name, arguments.iter().collect())),
        },
        _ => None,
    }
}
