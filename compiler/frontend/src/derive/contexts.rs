//! Finds the contexts of derived instances.
//!
//! All start empty, and grow until each covers what its fields and its superclasses need. That ends,
//! since a context may constrain only variables, or a variable applied to distinct others.

use std::collections::BTreeSet;

use curryc_core::{Name, OrderedSet, Symbol};
use curryc_syntax::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Class, Derivation};
use crate::Environment;
use crate::interface::Instance;
use crate::report::Report;
use crate::solve::instances::Instances;
use crate::solve::table::{Namer, Predicate};
use crate::solve::{Reason, Solver};
use crate::types::{Constraint, Type};

/// Gives the derivations that are possible. The other implicit ones are removed from the module.
pub fn infer(
    mut derivations: Vec<Derivation>,
    environment: &mut Environment,
    instances: &mut Instances,
    report: &mut Report,
) -> Vec<Derivation> {
    let mut dropped = FxHashSet::default();
    let mut refused = FxHashSet::default();
    // For each instance, the derivations to look at again when it changes.
    let mut users: FxHashMap<Name, Vec<usize>> = FxHashMap::default();
    let mut pending: BTreeSet<usize> = (0..derivations.len()).collect();
    while let Some(index) = pending.pop_first() {
        let derivation = &derivations[index];
        if refused.contains(&derivation.instance) {
            continue;
        }
        let needs = needs(derivation, environment, instances);
        let entry = &mut environment.own().instances[&derivation.instance.name];
        let changed = match needs {
            Some(Ok(needs)) => {
                needs.used.iter().for_each(|&used| users.entry(used).or_default().push(index));
                needs.add_to(&mut entry.instance)
            }
            Some(Err(diagnostic)) if derivation.requested => {
                report.error(diagnostic);
                refused.insert(derivation.instance);
                false
            }
            _ => {
                instances.remove(derivation.instance, entry);
                refused.insert(derivation.instance);
                dropped.insert(derivation.instance.name)
            }
        };
        if changed {
            pending.extend(users.remove(&derivation.instance).unwrap_or_default());
        }
    }
    derivations.retain(|derivation| !refused.contains(&derivation.instance));
    environment.own().instances.retain(|name, _| !dropped.contains(name));
    derivations
}

struct Needs {
    context: Vec<Constraint>,
    structural: bool,
    /// The instances that this rests on.
    used: Vec<Name>,
}

impl Needs {
    /// Whether that changes the instance.
    fn add_to(self, instance: &mut Instance) -> bool {
        let before = (instance.context.len(), instance.structural);
        let mut context: OrderedSet<Constraint> =
            instance.context.drain(..).chain(self.context).collect();
        let position =
            |variable: &Symbol| instance.variables.iter().position(|other| other == variable);
        context.sort_by_cached_key(|c| {
            c.arguments.iter().flat_map(Type::variables).next().and_then(|v| position(&v))
        });
        instance.context.extend(context);
        instance.structural &= self.structural;
        before != (instance.context.len(), instance.structural)
    }
}

/// What an instance needs, given the contexts so far.
fn needs(
    derivation: &Derivation,
    environment: &Environment,
    instances: &Instances,
) -> Option<Result<Needs, Diagnostic>> {
    let instance = environment.instance(derivation.instance)?;
    let definition = environment.type_definition(derivation.data_type)?;
    let (class, variables) = (instance.head.class, &instance.variables);
    let mut solver = Solver::new(environment, instances);
    let rigid = solver.rigid(variables);
    let head = solver.predicate(&instance.head, variables, &rigid);
    let fields: OrderedSet<&Type> =
        definition.constructors().iter().flat_map(|c| &c.fields).collect();
    let mut predicates = Vec::new();
    for field in fields {
        predicates.push(Predicate {
            class,
            arguments: vec![solver.table.import(field, variables, &rigid)],
        });
    }
    predicates.extend(solver.superclasses(&head));
    let wanted = predicates
        .into_iter()
        .map(|p| solver.wanted(p, derivation.span, Reason::Instance(class)))
        .collect();
    let open = solver.simplify(wanted);
    let open = solver.without_implied(open.into_iter().map(|wanted| wanted.predicate).collect());
    let mut namer = Namer::of(&solver.table, &rigid);
    let mut context = Vec::new();
    for predicate in &open {
        let constraint = solver.constraint(predicate, &mut namer);
        if solver.table.is_overflown() || !is_simple(&constraint, variables) {
            return Some(Err(impossible(derivation, instance, &constraint)));
        }
        context.push(constraint);
    }
    let is_structural = |name| environment.instance(name).is_some_and(|used| used.structural);
    let structural =
        solver.instances_used().all(is_structural) && context.iter().all(|c| c.class == class);
    Some(Ok(Needs {
        context,
        structural: structural || derivation.class == Class::Data,
        used: solver.instances_used().collect(),
    }))
}

fn is_simple(constraint: &Constraint, parameters: &[Symbol]) -> bool {
    let mut seen = FxHashSet::default();
    let mut simple = !constraint.arguments.is_empty();
    for argument in &constraint.arguments {
        argument.walk(&mut |part| {
            simple &= matches!(part, Type::Variable(name, _) if parameters.contains(name) && seen.insert(*name));
        });
    }
    simple
}

fn impossible(derivation: &Derivation, instance: &Instance, missing: &Constraint) -> Diagnostic {
    let (class, name) = (instance.head.class.name, derivation.data_type.name);
    let diagnostic = Diagnostic::error(format!("`{class}` cannot be derived for `{name}`"))
        .label(derivation.span, format!("there is no instance `{missing}`"));
    match &missing.arguments[..] {
        [ty] if ty.constructor() == Some(derivation.data_type)
            && missing.class != instance.head.class =>
        {
            diagnostic.help(format!("derive `{}` too", missing.class.name))
        }
        [ty] if ty.as_function().is_some() => {
            diagnostic.note("a field holds a function").help("write the instance yourself")
        }
        [Type::Constructor(field, _)] if field.module != "Prelude" => {
            diagnostic.help(format!("derive `{}` for `{}` too", missing.class.name, field.name))
        }
        _ => diagnostic.help("write the instance yourself"),
    }
}
