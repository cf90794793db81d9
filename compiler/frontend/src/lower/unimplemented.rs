//! The externals that a program reaches and that nothing implements.
//!
//! Libraries for other Curry systems declare many, and most runs call none. So each is a warning, and
//! becomes code that raises an error.

use curryc_core::{Expr, Name, Operation, OrderedSet, Primitive, Program};
use curryc_syntax::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::build;
use crate::Environment;

/// Needs a linked program, whose functions are in the order in which they were reached.
pub fn replace_unimplemented(environment: &Environment, program: &mut Program) -> Vec<Diagnostic> {
    let mut externals = OrderedSet::default();
    for function in program.functions.values_mut() {
        if let Expr::Primitive(Primitive::Foreign(name), _) = function.body {
            externals.insert(name);
            let message = format!("nothing implements the external operation `{name}`");
            function.body = build::operation(Operation::Error, vec![build::string(&message)]);
        }
    }
    if externals.is_empty() {
        return Vec::new();
    }
    let callers = first_callers(program);
    externals.into_iter().filter_map(|name| warning(environment, name, &callers)).collect()
}

/// Whether a module that is loaded declares an external that would draw the warning.
pub fn has_unimplemented(environment: &Environment) -> bool {
    environment.modules().any(|module| !module.code.externals.is_empty())
}

/// For each function, the first that mentions it, if that one comes earlier.
fn first_callers(program: &Program) -> FxHashMap<Name, Name> {
    let mut callers = FxHashMap::default();
    for (position, function) in program.functions.values().enumerate() {
        function.body.walk(|expr| {
            if let Expr::Call(name, _) = expr
                && program.functions.get_index_of(name).is_some_and(|other| other > position)
            {
                callers.entry(*name).or_insert(function.name);
            }
        });
    }
    callers
}

fn warning(
    environment: &Environment,
    name: Name,
    callers: &FxHashMap<Name, Name>,
) -> Option<Diagnostic> {
    let declared: Span = *environment.module(name.module)?.code.externals.get(&name.name)?;
    let mut warning =
        Diagnostic::hazard(format!("nothing implements the external operation `{}`", name.name))
            .label(declared, "a call of it raises an error");
    let callers = std::iter::successors(callers.get(&name), |caller| callers.get(caller));
    let written = callers.filter(|&&caller| environment.value(caller).is_some());
    let path: Vec<_> = written.take(5).map(|caller| format!("`{}`", caller.name)).collect();
    if !path.is_empty() {
        warning = warning.note(format!("it is needed by {}", path.join(", which is needed by ")));
    }
    Some(warning.help("give it rules, or implement it in Rust and build a crate with `--lib`"))
}
