//! The passes in their order, for a module and for a goal.

use curryc_core::{Name, Symbol, VarSupply};
use curryc_syntax::ast::Extension;
use curryc_syntax::{Diagnostic, Sources, Span, ast};

use super::unused;
use crate::interface::{Import, TopLevel};
use crate::report::Report;
use crate::resolve::Resolved;
use crate::resolve::tree;
use crate::scope::{Scope, imports};
use crate::solve::instances::Instances;
use crate::solve::table::Predicate;
use crate::solve::{Solver, coherence};
use crate::types::Type;
use crate::{Environment, declare, derive, infer, resolve, typed};

/// Fills in the open module of the environment. `extends` is the module whose top level it continues.
///
/// There is a tree for a draft, or if the declarations have no error. It is well typed if nothing has one.
pub fn module(
    module: &ast::Module,
    extends: Option<Symbol>,
    environment: &mut Environment,
    sources: &Sources,
    report: &mut Report,
) -> Option<typed::Module> {
    let name = environment.own().name;
    let mut imports: Vec<_> =
        module.imports.iter().map(|import| imports::resolve(import, environment, report)).collect();
    let prelude = Symbol::from("Prelude");
    let has_prelude = name == prelude
        || extends.is_some()
        || imports.iter().any(|import| import.module == prelude);
    if !has_prelude && !module.pragmas.enables(Extension::NoImplicitPrelude) {
        imports.push(Import {
            module: prelude,
            qualifier: prelude,
            only_qualified: false,
            selected: None,
        });
    }
    super::older::adapt(module, &mut imports, environment, report);
    environment.own().top_level = TopLevel { extends, imports, defaults: None }.into();
    report.stop_at(report.errors())?;

    let mut declared = declare::module(module, environment, sources, report);
    report.stop_at(report.errors())?;

    let mut variables = VarSupply::default();
    let mut instances = Instances::visible(environment, name);
    coherence::check(&declared.instances, environment, &instances, report);
    report.stop_at(report.errors())?;

    let mut derivations =
        derive::instances(&declared.data_types, environment, &mut instances, sources, report);
    check_defaults(&declared.defaults, environment, &instances, report);
    let errors_of_instances = report.errors();
    let Resolved { mut stages, broken, mentions } =
        resolve::module(declared.functions, &Scope::new(environment, name), &mut variables, report);
    report.stop_at(errors_of_instances)?;

    // Derived methods call helpers that the Prelude of another system lacks. It is never run.
    if name == prelude && !environment.own().bundled {
        derivations.clear();
    }
    let selectors = derive::selectors(&declared.data_types, environment, &mut variables);
    // They have no errors and no text, so a draft does without them.
    let wanted = if report.draft.is_some() { &[] } else { &derivations[..] };
    let methods = derive::methods(wanted, environment, &mut variables);
    stages.extend(selectors.into_iter().chain(methods).map(|function| vec![function]));
    let derived = derivations.iter().map(|derivation| (derivation.instance, derivation.span));
    declared.instances.extend(derived);
    let mut context = infer::Context::new(&instances, &mut variables, report);
    let tree = infer::module(stages, broken, &declared.instances, environment, &mut context);
    if report.checkpoint().is_some() && report.draft.as_ref().is_none_or(|it| it.spans.is_empty()) {
        unused::operations(&tree, &mentions, environment.own(), report);
    }
    Some(tree)
}

fn check_defaults(
    defaults: &[(Type, Span)],
    environment: &Environment,
    instances: &Instances,
    report: &mut Report,
) {
    for (ty, span) in defaults {
        let mut solver = Solver::new(environment, instances);
        let arguments = vec![solver.table.import(ty, &[], &[])];
        if solver.holds(Predicate { class: Name::prelude("Num"), arguments }).is_none() {
            report.error(
                Diagnostic::error(format!("`{ty}` cannot be a default type"))
                    .label(*span, "it is no instance of `Num`"),
            );
        }
    }
}

/// Resolves a goal at the top level of `scope`, and hands it to `infer`.
pub fn goal<T>(
    goal: &ast::Goal,
    scope: Symbol,
    environment: &Environment,
    report: &mut Report,
    infer: impl FnOnce(&tree::Goal, &Environment, &mut infer::Context) -> T,
) -> Option<T> {
    let mut variables = VarSupply::default();
    let goal = resolve::goal(goal, &Scope::new(environment, scope), &mut variables, report);
    report.checkpoint()?;
    let instances = Instances::visible(environment, scope);
    let mut context = infer::Context::new(&instances, &mut variables, report);
    let inferred = infer(&goal, environment, &mut context);
    report.checkpoint().map(|()| inferred)
}
