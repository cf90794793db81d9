//! Warns of operations that nothing outside the module can reach.

use curryc_core::Name;
use curryc_syntax::Diagnostic;
use curryc_syntax::ast::Warning;
use rustc_hash::FxHashSet;

use crate::Interface;
use crate::report::Report;
use crate::resolve::Mentions;
use crate::typed::{self, Role};
use crate::types::Type;

/// Needs the types, because properties, contracts and generators are reached by `curryc test`.
pub fn operations(tree: &typed::Module, mentions: &Mentions, own: &Interface, report: &mut Report) {
    let is_root = |function: &&typed::Function| {
        let name = function.name.name;
        function.role != Role::Operation
            || own.exports.values.get(&name) == Some(&own.name)
            || name == "main"
            || name.starts_with('_')
            || ["'pre", "'post", "'spec"].iter().any(|contract| name.ends_with(contract))
            || name.starts_with("gen") && gives_search_tree(&function.definition.scheme.ty)
            || own.values.get(&name).is_some_and(|value| value.is_property())
    };
    let mut pending: Vec<Name> = tree.functions.iter().filter(is_root).map(|it| it.name).collect();
    let mut reached: FxHashSet<Name> = pending.iter().copied().collect();
    while let Some(user) = pending.pop() {
        pending.extend(
            mentions.get(&user).into_iter().flatten().filter(|&&used| reached.insert(used)),
        );
    }
    // Lowering and the runtime call on more of the Prelude than it exports.
    for function in
        tree.functions.iter().filter(|it| !reached.contains(&it.name) && own.name != "Prelude")
    {
        report.warn(
            Warning::UnusedBindings,
            Diagnostic::warning(format!("`{}` is never used", function.name.name))
                .label(function.definition.span, "neither exported nor reached from an export")
                .help("export it or remove it"),
        );
    }
}

fn gives_search_tree(ty: &Type) -> bool {
    ty.parameters_and_result().1.constructor().is_some_and(|result| result.name == "SearchTree")
}
