//! Which type variables a use decides: those of the type, and those that depend on them.

use std::collections::BTreeSet;

use curryc_core::{OrderedSet, Symbol};
use curryc_syntax::{Diagnostic, Span};

use crate::Environment;
use crate::limits::TYPE_SIZE;
use crate::report::Report;
use crate::types::{Constraint, Scheme, Type};

/// The `known` variables, and those that functional dependencies in the context derive from them.
pub fn determined(
    known: impl IntoIterator<Item = Symbol>,
    context: &[Constraint],
    environment: &Environment,
) -> OrderedSet<Symbol> {
    // Only the variables of an argument count. The types of superclasses can double at each step.
    type Variables = BTreeSet<Symbol>;
    let outline = |constraint: &Constraint, meaning: &dyn Fn(Symbol) -> Variables| {
        let arguments = constraint.arguments.iter().map(Type::variables);
        let arguments =
            arguments.map(|variables| variables.into_iter().flat_map(meaning).collect());
        (constraint.class, arguments.collect::<Vec<Variables>>())
    };
    let mut implied: OrderedSet<_> = context
        .iter()
        .map(|constraint| outline(constraint, &|variable| [variable].into()))
        .collect();
    let mut rules = Vec::new();
    for next in 0..TYPE_SIZE {
        let Some((class, arguments)) = implied.get_index(next).cloned() else { break };
        let Some((class, parameters)) = environment.class(class) else { continue };
        let meaning = |variable| {
            let argument = parameters.iter().zip(&arguments).find(|(other, _)| **other == variable);
            argument.map(|(_, variables)| variables.clone()).unwrap_or_default()
        };
        implied.extend(class.superclasses.iter().map(|superclass| outline(superclass, &meaning)));
        let at = |positions: &[usize]| -> Vec<Symbol> {
            positions.iter().flat_map(|&position| &arguments[position]).copied().collect()
        };
        rules.extend(class.dependencies.iter().map(|rule| (at(&rule.from), at(&rule.to))));
    }
    let mut known: OrderedSet<Symbol> = known.into_iter().collect();
    while let Some(index) =
        rules.iter().position(|(from, _)| from.iter().all(|v| known.contains(v)))
    {
        known.extend(rules.swap_remove(index).1);
    }
    known
}

/// Refuses a constraint on a variable that no use of the type can decide.
pub fn check_determined(
    scheme: &Scheme,
    span: Span,
    environment: &Environment,
    report: &mut Report,
) {
    if scheme.context.is_empty() {
        return;
    }
    let known = determined(scheme.ty.variables(), &scheme.context, environment);
    for constraint in &scheme.context {
        let mut variables = constraint.arguments.iter().flat_map(Type::variables);
        if let Some(variable) = variables.find(|variable| !known.contains(variable)) {
            return report.error(
                Diagnostic::error(format!(
                    "no use could decide the `{variable}` of `{constraint}`"
                ))
                .label(span, format!("`{variable}` does not occur in `{}`", scheme.ty))
                .help(format!("mention `{variable}` in the type, or do without the constraint")),
            );
        }
    }
}
