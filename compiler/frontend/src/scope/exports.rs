//! What a module exports.

use curryc_core::{Name, Symbol};
use curryc_syntax::ast::{Export, Ident, Item, Members};
use curryc_syntax::{Diagnostic, Span};

use super::Scope;
use super::imports::{drop_lone_constructor, with_members};
use crate::environment::namespace::Namespace;
use crate::interface::Exports;
use crate::report::Report;

/// Needs every name that the module defines. Without a list, those are what it exports.
pub fn resolve(
    module: Symbol,
    list: Option<&[Export]>,
    scope: &Scope,
    report: &mut Report,
) -> Exports {
    let everything = [Export::Module(Ident { name: module, span: Span::NOWHERE })];
    let mut exports = Exports::default();
    for export in list.unwrap_or(&everything) {
        let (entities, span) = match export {
            Export::Item(item) => (item_entities(item, scope, report), item.path.span),
            Export::Module(name) => (module_entities(*name, scope, report), name.span),
        };
        for (namespace, entity) in entities {
            let earlier = *exports.of_mut(namespace).entry(entity.name).or_insert(entity.module);
            if earlier != entity.module {
                let name = entity.name;
                report.error(
                    Diagnostic::error(format!("two different things are exported as `{name}`"))
                        .label(span, format!("exports `{entity}`, after `{earlier}.{name}`"))
                        .help("export only one, or hide the other where it is imported"),
                );
            }
        }
    }
    exports
}

fn item_entities(item: &Item, scope: &Scope, report: &mut Report) -> Vec<(Namespace, Name)> {
    if item.members != Members::Absent {
        let what = "the exported type or class ";
        let Some(owner) = scope.find(Namespace::Type, what, item.path, report) else {
            return Vec::new();
        };
        let in_scope = |member| scope.reaches(Namespace::Value, member);
        return with_members(owner, item, in_scope, scope.environment, report);
    }
    let is_type = !scope.meanings(Namespace::Type, item.path).is_empty();
    let is_value = !scope.meanings(Namespace::Value, item.path).is_empty();
    let mut entities = Vec::new();
    for (namespace, wanted) in [
        (Namespace::Type, is_type),
        (Namespace::Value, !is_type || is_value && !scope.is_constructor(item.path)),
    ] {
        if wanted && let Some(entity) = scope.find(namespace, "the export ", item.path, report) {
            entities.push((namespace, entity));
        }
    }
    drop_lone_constructor(&mut entities, item, scope.environment, report);
    entities
}

/// What the module defines, or else what comes unqualified from the imports of that name.
fn module_entities(module: Ident, scope: &Scope, report: &mut Report) -> Vec<(Namespace, Name)> {
    let own = scope.layers.first().filter(|own| own.name == module.name);
    let imports = scope.imports.iter();
    let imports: Vec<_> = imports
        .filter(|(import, _)| [import.qualifier, import.module].contains(&module.name))
        .collect();
    if own.is_none() && imports.is_empty() {
        let message = format!("the module `{module}` is exported, but not imported");
        let diagnostic = Diagnostic::error(message).at(module.span);
        report.misspelt(
            diagnostic.help(format!("write `import {module}`")),
            module.name,
            scope.qualifiers(),
        );
    }
    let mut entities = Vec::new();
    for namespace in Namespace::BOTH {
        let defined = own.into_iter().flat_map(|own| own.defined(namespace));
        entities.extend(defined.map(|name| (namespace, Name { module: module.name, name })));
        for (_, names) in imports.iter().filter(|(import, _)| !import.only_qualified) {
            let imported = names.of(namespace).iter();
            entities.extend(imported.map(|(&name, &module)| (namespace, Name { module, name })));
        }
    }
    entities
}
